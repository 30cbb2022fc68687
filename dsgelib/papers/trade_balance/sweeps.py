"""The sweeps behind Tables 4 to 6: one coefficient for each regime."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from dsgelib.core.solution import variances
from dsgelib.errors import SolutionError
from dsgelib.replicate.measures import ZERO, Setting

INSTRUMENTS = ("i", "fr", "de")
OUTCOMES = ("nx", "x", "pi", "rer", "d")
ROWS = INSTRUMENTS + OUTCOMES


@dataclass(frozen=True)
class Sweep:
    """`first_claim` numbers the table's first cell. Its cells follow row by row, three to a row."""

    table: int
    coefficient: str
    values: tuple[float, ...]
    first_claim: int

    def claim_ids(self, variable: str) -> list[str]:
        """The claims on the smallest volatility, the largest, and the spread."""
        return [f"TB-{self.first_claim + 3 * ROWS.index(variable) + n}" for n in range(3)]


def _steps(first: float, last: float) -> tuple[float, ...]:
    return tuple(fifths / 5 for fifths in range(round(5 * first), round(5 * last) + 1))


SWEEPS = {
    "managed": Sweep(4, "kappa4", _steps(-0.8, 1.2), 15),
    "peg": Sweep(5, "kappa4", _steps(-0.8, 0.8), 39),
    "float": Sweep(6, "h1", _steps(1, 2.4), 63),
}


def volatilities(setting: Setting, regime: str, variable: str) -> np.ndarray:
    """The standard deviation at each point of the sweep that solves. An error if none does."""
    table = setting.cached(("sweep", regime), lambda: _solved_points(setting, regime))
    return table[:, ROWS.index(variable)]


def _solved_points(setting: Setting, regime: str) -> np.ndarray:
    sweep, names = SWEEPS[regime], setting.model(regime).variables
    columns, rows, kind = [names.index(name) for name in ROWS], [], ""
    for value in sweep.values:
        try:
            solution = setting.solve(regime, **{sweep.coefficient: value})
        except SolutionError as failure:
            kind = failure.kind
        else:
            rows.append(np.sqrt(variances(solution)[columns]))
    if not rows:
        raise SolutionError(f"No point of the sweep solves in the regime {regime!r}.", kind)
    # A unit root's NaN is an unbounded volatility: it must not hide the other points' minimum.
    return np.where(np.array(rows) < ZERO, 0, np.nan_to_num(rows, nan=np.inf))


def spread(regime: str, smallest: float, largest: float) -> float:
    """The range in per cent: of the smallest value in Table 6, and of the largest in the others."""
    base = smallest if regime == "float" else largest
    return round(100 * (largest - smallest) / base, 4) if 0 < base < math.inf else math.nan
