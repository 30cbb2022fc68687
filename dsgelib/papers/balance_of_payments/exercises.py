"""The answers behind the chapter's self-checks."""

from scipy.optimize import brentq, minimize_scalar

from dsgelib.papers.balance_of_payments import PAPER, tables
from dsgelib.papers.balance_of_payments.equations import LOSS
from dsgelib.papers.exercises import Answer


def _demand_for_dollar_deposits() -> float:
    values = PAPER.model().parameters
    discounted = 1.02 * values["beta"]
    return discounted / (1 - discounted) / values["sigma_ms"]


def _oil_shock_behind_table_4() -> float:
    target, model = tables.printed()["loss"]["e_oil"], PAPER.model()
    return brentq(lambda sd: model.solve(e_oil=sd).loss(LOSS, "e_oil") - target, 0.01, 100)


def _share_where_the_ranking_turns() -> float:
    def lead(alpha_n: float) -> float:
        losses = tables.losses(PAPER.model().solve(s_c=0.6, alpha_n=alpha_n))
        return losses["e_fc"] - losses["e_fn"]

    return brentq(lead, 0.05, 0.3)


def _best_reaction_to_output() -> float:
    def loss(phi_y: float) -> float:
        return PAPER.model().solve(phi_y=phi_y).loss(LOSS, "e_oil")

    return minimize_scalar(loss, bounds=(-3, 0)).x


def _buffer_in_quarters_of_oil() -> float:
    solution = PAPER.model("oil_fund", "cash_flow").solve(saved=1, payout=0.01)
    return 2 * solution.std(shocks="e_oil")["fund"] / solution.parameters["oil_y"]


ANSWERS = {
    "1": Answer(
        _demand_for_dollar_deposits,
        r"In the steady state the holding cost is $1 - \beta R^*$. By what share does it fall?",
    ),
    "2": Answer(
        _oil_shock_behind_table_4,
        "In a linear model, a variance grows with the square of the shock's standard deviation.",
    ),
    "3": Answer(
        _share_where_the_ranking_turns,
        r"Look for a zero of the difference between the two losses, with $s_c$ held at 0.6.",
    ),
    "4": Answer(
        _best_reaction_to_output, "Keep only the oil shock in the loss, with shocks=.", 0.05
    ),
    "5": Answer(
        _buffer_in_quarters_of_oil,
        "The fund is measured in quarters of GDP. Divide by the share of oil in GDP.",
    ),
}
