"""Answers for the chapter on monetary policy, from closed forms and not from the solver."""

from dsgelib.course.answers import new_keynesian as sticky
from dsgelib.course.answers.new_keynesian import BETA, SIGMA, slope
from dsgelib.papers.exercises import Answer

ANSWERS = {
    "1": sticky.ANSWERS["3"],
    "2": sticky.ANSWERS["4"],
    "3": Answer(
        lambda: 1 / (1.06 - 1),
        r"differentiate $\log(R - 1) - \log R$ with respect to $\log R$.",
    ),
    "4": Answer(
        lambda: 1 + 2 * SIGMA * (1 + BETA) / slope(),
        "sweep over a wide range first, or let each variable change its sign every quarter.",
    ),
}
