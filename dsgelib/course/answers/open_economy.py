"""Answers for the open-economy chapter. Only the last needs the solver."""

from dsgelib.course.open_economy import open_economy
from dsgelib.papers.exercises import Answer

ALPHA_C, ETA_C, ETA_X = 0.2, 1.5, 1.5


def _weight_with_steadiest_inflation() -> float:
    model = open_economy()
    weights = [n / 10 for n in range(11)]
    return min(weights, key=lambda omega: model.solve(omega=omega).std(shocks="e_b")["pi"])


ANSWERS = {
    "1": Answer(
        lambda: -ETA_C * (1 - ALPHA_C) * 10,
        "imports depend on their price relative to the CPI, and the CPI rises too.",
    ),
    "2": Answer(
        lambda: ALPHA_C * ((ETA_X - 1) / (1 - ALPHA_C) + ETA_C),
        "count the change in the terms of trade as well as the two quantities.",
    ),
    "3": Answer(
        lambda: -1 - 4 * 0.5,
        "start from where the dollar settles, and go back one quarter at a time.",
    ),
    "4": Answer(
        _weight_with_steadiest_inflation,
        "turn off the other two shocks, and compare the standard deviations of `pi`.",
    ),
}
