"""Answers for the estimation chapter, from closed forms and not from the filter or the sampler."""

import math

from dsgelib.papers.exercises import Answer


def _log_normal(x: float, variance: float) -> float:
    return -(math.log(2 * math.pi * variance) + x * x / variance) / 2


ANSWERS = {
    "1": Answer(
        lambda: _log_normal(1, 1 / (1 - 0.5**2)) + _log_normal(2 - 0.5**2 * 1, 1 + 0.5**2),
        hint="The first observation has the stationary variance. The third period is forecast "
        "from the first, so two shocks enter its error.",
        tolerance=0.003,
    ),
    "2": Answer(
        lambda: (1 - 0.26**2) * (1 / 0.01**2 - 1 / 0.02**2),
        hint="Precisions add. To halve the standard deviation, the data must bring three times "
        "the prior's precision.",
    ),
}
