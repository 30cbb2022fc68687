"""Answers for the scorecard chapter."""

import numpy as np
from scipy.optimize import brentq

from dsgelib import papers
from dsgelib.papers import survey
from dsgelib.papers.exercises import Answer


def _robust_at_99_per_cent() -> float:
    card = survey.scorecard()
    return float(((card["verdict"] == "reproduced") & (card["robustness"] >= 0.99)).sum())


def _tax_response_that_flips_deposits() -> float:
    model = papers.load("interbank", "money")
    return brentq(lambda x: model.solve(phi_b=x).irf("e_mu").loc[5:12, "d"].mean(), 1.2, 5)


def _robust_and_never_lost() -> float:
    card = survey.scorecard("interbank").set_index("id")
    lost = (papers.by_reading("interbank") == "not reproduced").any(axis=1)
    return float(((card["standing"] == "robust") & ~lost).sum())


def _per_cent_above_the_edge() -> float:
    """By counting evenly spaced values, and not from the lengths of the two intervals."""
    return float(100 * (np.linspace(0.2, 0.6, 40_000) > 0.45).mean())


ANSWERS = {
    "1": Answer(
        _robust_at_99_per_cent,
        "keep the rows that are reproduced. `robustness` is a share, not a per cent.",
        tolerance=0,
    ),
    "2": Answer(
        _tax_response_that_flips_deposits,
        'use `regime="money"` and the shock `e_mu`. Periods five to twelve are `.loc[5:12]`.',
    ),
    "3": Answer(
        _robust_and_never_lost,
        'a cell that says "no solution" does not count as a loss.',
        tolerance=0,
    ),
    "5": Answer(
        _per_cent_above_the_edge,
        "the draws are spread evenly, so ask how much of the range lies above the edge.",
    ),
}
