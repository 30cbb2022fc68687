"""Answers for Iran's economy in charts. None uses the chapter's own filter."""

import math

import pandas as pd

from dsgelib.data import detrend
from dsgelib.papers.exercises import Answer


def _base_growth(oil: float, saved: float, resold: float, lent: float, base: float) -> float:
    return 100 * (oil * (1 - saved) * (1 - resold) + lent) / base


def _middle_cycle(peak: float, smoothing: float) -> float:
    """Of the three points 0, `peak`, 0."""
    return peak * 4 * smoothing / (1 + 6 * smoothing)


def _cycle_before_a_fall() -> float:
    return detrend(pd.Series([0.0] * 15 + [-10.0] * 15), "hp", 6.25).iloc[14]


ANSWERS = {
    "1": Answer(
        lambda: math.log(2) / math.log(1.2),
        "Each year adds the same amount to the log of prices. How much must the log rise in all?",
    ),
    "2": Answer(
        lambda: _base_growth(oil=200, saved=0.2, resold=0.75, lent=30, base=1000),
        "Count the dollars that the central bank buys and keeps, and add its loans.",
    ),
    "3": Answer(
        lambda: _middle_cycle(peak=13, smoothing=2),
        "By symmetry the trend has the same value at both ends, so there are only two unknowns. "
        "The cycle is the data less the trend.",
    ),
    "4": Answer(
        _cycle_before_a_fall,
        "The cycle is the series less its trend, and Python counts the years from zero.",
    ),
}
