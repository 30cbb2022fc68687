"""Answers for the chapter on monetary policy, from closed forms and not from the solver."""

from dsgelib.course.answers import new_keynesian as sticky
from dsgelib.course.answers.new_keynesian import BETA, SIGMA, slope
from dsgelib.papers.exercises import Answer

EPSILON, RHO_U = 6, 0.5


def _inflation_bias(wanted_gap: float) -> float:
    return wanted_gap / (EPSILON + (1 - BETA) / slope())


ANSWERS = {
    "1": sticky.ANSWERS["3"],
    "2": sticky.ANSWERS["4"],
    "3": Answer(
        lambda: _inflation_bias(wanted_gap=5),
        "find the bank's new first-order condition, and use the Phillips curve with constant "
        "inflation.",
    ),
    "4": Answer(
        lambda: RHO_U + SIGMA * (1 - RHO_U) * EPSILON,
        "put the condition for discretion into the IS curve, and solve for the nominal rate.",
    ),
}
