"""The answers behind the chapter's self-checks."""

import numpy as np

from dsgelib.core.policy import discretion, optimal_rule
from dsgelib.papers.exercises import Answer
from dsgelib.papers.fiscal_oil import PAPER
from dsgelib.papers.fiscal_oil.equations import LOSS


def _oil_over_projects() -> float:
    solution = PAPER.model().solve()
    return solution.irf("e_oil", 1)["y"].iloc[0] / solution.irf("e_ig", 1)["y"].iloc[0]


def _break_even_productivity() -> float:
    from scipy.optimize import brentq

    model = PAPER.model(reading="time_to_build")

    def excess(eta: float) -> float:
        path, values = model.solve(eta=eta).irf("e_ig", 400), model.parameters
        return values["beta"] ** np.arange(400) @ (path["y"] - values["ig_y"] * path["ig"])

    return brentq(excess, 0, 0.5)


def _output_when_money_is_costly() -> float:
    free = PAPER.model().without("money_rule")
    solution = discretion(free, f"{LOSS} + 0.1*mu^2", ["mu"], "beta")
    return 100 * solution.irf("e_m", 1)["y"].iloc[0]


def _best_response_to_output() -> float:
    return optimal_rule(PAPER.model(), LOSS, {"omega_y": (-4, 0)}).coefficients["omega_y"]


ANSWERS = {
    "1": Answer(
        _oil_over_projects,
        "Both shocks enter one equation. Compare their coefficients and their sizes.",
    ),
    "3": Answer(
        _break_even_productivity,
        'Load `reading="time_to_build"`, and find the root of the multiplier minus one.',
    ),
    "4": Answer(
        _output_when_money_is_costly,
        "Remove `money_rule`, add the new term to the loss, and give the answer in per cent.",
    ),
    "5": Answer(
        _best_response_to_output,
        "Give `optimal_rule` bounds for `omega_y` alone, so that the rest keep their values.",
    ),
}
