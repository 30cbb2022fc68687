"""The answers behind the chapter's self-checks."""

from collections.abc import Callable

from scipy.optimize import brentq

from dsgelib import papers
from dsgelib.errors import SolutionError
from dsgelib.papers.exercises import Answer


def _cash_response() -> float:
    values = papers.load("interbank").parameters
    return -1 / (values["sigma_m"] * (values["R_d"] - 1))


def _loan_rate_with_reserves_returned() -> float:
    return 100 * (papers.load("interbank", reading="reserves_returned").parameters["R_l"] - 1)


def _crossing(function: Callable[[float], float], low: float, high: float) -> float:
    return brentq(function, low, high, xtol=1e-5)


def _adjustment_cost_that_raises_the_loan_rate() -> float:
    model = papers.load("interbank")
    return _crossing(lambda psi: model.solve(psi=psi).irf("e_i", 1).loc[1, "i_l"], 0, 50)


def _least_response_to_debt() -> float:
    model = papers.load("interbank", "money")

    def solves(phi_b: float) -> float:
        try:
            model.solve(phi_b=phi_b)
        except SolutionError:
            return -1
        return 1

    return _crossing(solves, 0, 2)


def _loss_ratio() -> float:
    money, rate = (
        papers.load("interbank", regime).solve().loss("pi^2 + 0.5*y^2", shocks="e_oil")
        for regime in ("money", "rate")
    )
    return money / rate


ANSWERS = {
    "1": Answer(_cash_response, r"Write the net rate as $R^d - 1$ before you take logs."),
    "2": Answer(
        _loan_rate_with_reserves_returned,
        "Each rial of deposits now costs its interest, less the reserves that come back.",
    ),
    "3": Answer(
        _adjustment_cost_that_raises_the_loan_rate,
        "Find where the first row of `irf` has `i_l` equal to zero.",
    ),
    "4": Answer(
        _least_response_to_debt, 'Load `regime="money"` and read the `status` column of a sweep.'
    ),
    "5": Answer(_loss_ratio, 'Pass `shocks="e_oil"` to `loss`, so that other shocks are left out.'),
}
