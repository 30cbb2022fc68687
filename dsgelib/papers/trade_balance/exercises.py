"""Answers to the chapter's numerical exercises."""

from scipy.optimize import brentq

from dsgelib.core.policy import optimal_rule
from dsgelib.papers.exercises import Answer
from dsgelib.papers.trade_balance import PAPER
from dsgelib.papers.trade_balance.sweeps import OUTCOMES
from dsgelib.papers.trade_balance.tables import printed


def _managed_spread() -> float:
    return float(printed("managed").loc[list(OUTCOMES), "spread"].mean())


def _neutral_elasticity() -> float:
    model = PAPER.model("float", "rederived")
    return brentq(lambda eta: model.solve(eta=eta).irf("e_i", 1, 0.01).loc[1, "nx"], 0.6, 1.56)


def _power_of_intervention() -> float:
    solution = PAPER.model("managed", "rederived").solve(lam=0.5, k_d=0.1)
    impact = solution.irf("e_de", 1, 0.01).loc[1]
    return float(impact["rer"] / impact["fr"])


def _forceful_peg() -> float:
    bounds = {"kappa0": (-0.9, 0.9), "kappa1": (-10, 10), "kappa2": (-3, 3), "kappa3": (-3, 3)}
    loss = "pi^2 + 0.5*x^2 + 0.5*nx^2 + 0.01*fr^2"
    return 1e4 * optimal_rule(PAPER.model("peg", "rederived"), loss, bounds).loss


ANSWERS = {
    "1": Answer(_managed_spread, "Average the last five rows, and leave out the instruments."),
    "3": Answer(
        _neutral_elasticity,
        "Use the re-derived float, and give the shock a size: its standard deviation is zero.",
    ),
    "4": Answer(
        _power_of_intervention,
        "Divide the impact on `rer` by the impact on `fr`, with both parameters changed.",
    ),
    "6": Answer(_forceful_peg, "Widen the bounds of `kappa1` alone, and multiply the loss by 1e4."),
}
