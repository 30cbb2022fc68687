"""Answers for the chapter on optimal policy, from closed forms and not from the solver."""

from dsgelib.course.answers.new_keynesian import BETA, SIGMA, THETA, slope
from dsgelib.papers.exercises import Answer

EPSILON, RHO_U = 6, 0.5


def _cost_of_dispersion(inflation: float) -> float:
    return 100 * EPSILON / 2 * THETA / ((1 - THETA) * (1 - BETA * THETA)) * inflation**2


def _inflation_bias(wanted_gap: float) -> float:
    return wanted_gap / (EPSILON + (1 - BETA) / slope())


def _best_simple_rule(persistence: float) -> float:
    """It makes x = -epsilon*pi/(1 - beta*rho), the best of all paths proportional to the shock."""
    return persistence + SIGMA * (1 - persistence) * EPSILON / (1 - BETA * persistence)


ANSWERS = {
    "1": Answer(
        lambda: _cost_of_dispersion(inflation=0.01),
        "find the discounted sum of the variance of prices, and turn it into dispersion.",
    ),
    "2": Answer(
        lambda: _inflation_bias(wanted_gap=5),
        "find the bank's new first-order condition, and use the Phillips curve with constant "
        "inflation.",
    ),
    "3": Answer(
        lambda: RHO_U + SIGMA * (1 - RHO_U) * EPSILON,
        "put the condition for discretion into the IS curve, and solve for the nominal rate.",
    ),
    "4": Answer(
        lambda: _best_simple_rule(persistence=0.8),
        "set `rho_u` with `calibrate`, and count only the cost-push shock.",
    ),
}
