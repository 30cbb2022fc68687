"""What a sweep's volatilities can be, whatever the sizes of the shocks.

At one point of a sweep, a ratio of two variances lies between the ratios that the shocks give one
at a time. But a table's cell is the smallest or the largest over several points, and a mix of
shocks can then go further than any one alone. Variances are linear in the shocks' variances, so a
linear programme finds the exact bounds.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dsgelib.papers.trade_balance.calibration import SHOCKS
from dsgelib.papers.trade_balance.sweeps import unit_variances
from dsgelib.replicate.bounds import Range
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.wording import named

Bounds = tuple[float, float]


@dataclass(frozen=True)
class Cell:
    """The "smallest" or "largest" standard deviation over the sweeps of one or more regimes.

    `points` keeps a part of each sweep, as the ends of a slice.
    """

    end: str
    variable: str
    regimes: tuple[str, ...]
    points: tuple[int, int | None] = (0, None)

    def variances(self, setting: Setting) -> np.ndarray:
        tables = (unit_variances(setting, regime, self.variable) for regime in self.regimes)
        return np.concatenate([table[slice(*self.points)] for table in tables])


def ratio_bounds(setting: Setting, above: Cell, below: Cell) -> Bounds:
    """The least and the most that one cell over another can be."""

    def bounds() -> Bounds:
        top, bottom = ((cell.variances(setting).tobytes(), cell.end) for cell in (above, below))
        if not (top[0] and bottom[0]):
            return 0, math.inf
        low, inverse = _least(*top, *bottom), _least(*bottom, *top)
        return math.sqrt(low), 1 / math.sqrt(inverse) if inverse else math.inf

    return setting.cached((above, below), bounds)


@lru_cache(maxsize=2**16)
def _least(above: bytes, above_end: str, below: bytes, below_end: str) -> float:
    """The least ratio of variances. The tables come as bytes, so that the result can be kept."""
    top, bottom = (np.frombuffer(table).reshape(-1, len(SHOCKS)) for table in (above, below))
    # A point with a unit root is the largest for any sizes, and is never the smallest.
    is_bounded, has_bound = np.isfinite(top).all(axis=1), np.isfinite(bottom).all(axis=1)
    if not (has_bound.all() if below_end == "largest" else has_bound.any()):
        return 0
    if not (is_bounded.all() if above_end == "largest" else is_bounded.any()):
        return math.inf
    top, bottom = top[is_bounded], bottom[has_bound]
    # The ratio is the least over pairs of groups: one's largest over the other's smallest.
    tops = top[None] if above_end == "largest" else top[:, None]
    bottoms = bottom[None] if below_end == "smallest" else bottom[:, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        alone = tops.max(axis=1)[:, None] / bottoms.min(axis=1)
        pairs = np.fmin.reduce(tops[:, None, :, None] / bottoms[None, :, None], axis=-1)
    least = float(np.fmin.reduce(alone, axis=None, initial=math.inf))
    # No mix of shocks goes below its floor, so most groups need no linear programme.
    floors = np.fmax.reduce(pairs, axis=(2, 3), initial=0)
    for at in np.argsort(floors, axis=None):
        k, j = divmod(at, len(bottoms))
        if floors[k, j] < least * (1 - 1e-6):
            least = min(least, _least_mix(tops[k], bottoms[j]))
    return least


def _least_mix(top: np.ndarray, bottom: np.ndarray) -> float:
    """The least u for which some weights give top @ w <= u and bottom @ w >= 1 in every row."""
    from scipy.optimize import LinearConstraint, milp

    # The solver's tolerances are absolute, so bring both sides and every shock to a size near one.
    moving = bottom.any(axis=0)
    top, bottom = (table[:, moving] / bottom[:, moving].max(axis=0) for table in (top, bottom))
    unit = top.max(axis=0).min() or 1
    rows = np.block([[-top / unit, np.ones((len(top), 1))], [bottom, np.zeros((len(bottom), 1))]])
    floors = np.repeat([0, 1], [len(top), len(bottom)])
    found = milp(np.eye(rows.shape[1])[-1], constraints=LinearConstraint(rows, floors))
    return max(unit * found.fun, 0) if found.success else math.inf


def ratio(label: str, above: Cell, below: Cell) -> Range:
    return Range(label, lambda setting: ratio_bounds(setting, above, below))


def trend(regime: str, variable: str) -> Range:
    """The end of the sweep over its start."""
    label = f"the standard deviation of {named(variable)} at the end of the sweep over its start"
    last, first = (Cell("largest", variable, (regime,), at) for at in ((-1, None), (0, 1)))
    return ratio(label, last, first)


def is_constant(setting: Setting, regime: str, variable: str) -> bool:
    return not unit_variances(setting, regime, variable).any()


def spread_bounds(setting: Setting, regime: str, variable: str, of_smallest: bool) -> Bounds:
    """The least and the most that the spread can be, in per cent of the smallest or the largest."""
    if is_constant(setting, regime, variable):
        return 0, 0
    ends = (Cell(end, variable, (regime,)) for end in ("largest", "smallest"))
    ratios = [max(x, 1) for x in ratio_bounds(setting, *ends)]
    low, high = (round(100 * (x - 1 if of_smallest else 1 - 1 / x), 4) for x in ratios)
    return low, high
