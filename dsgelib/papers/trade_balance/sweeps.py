"""The sweeps behind Tables 4 to 6: one coefficient for each regime."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from dsgelib.core.model import Model
from dsgelib.core.solution import solve
from dsgelib.errors import SolutionError
from dsgelib.papers.trade_balance.calibration import SHOCKS
from dsgelib.replicate.measures import ZERO, Setting

INSTRUMENTS = ("i", "fr", "de")
OUTCOMES = ("nx", "x", "pi", "rer", "d")
ROWS = INSTRUMENTS + OUTCOMES
_ROUNDING = 1e-13  # of a variance, as a share of the largest in the same model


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


# The tables do not depend on the shocks' sizes, and most readings change one regime alone. So a
# search or a multiverse meets the same sweep many times. A failure is kept as its kind.
_Table = tuple[np.ndarray, tuple[float, ...]]
_TABLES: dict[Hashable, _Table | str] = {}
_KEPT_TABLES = 8192


def unit_variances(setting: Setting, regime: str, variable: str) -> np.ndarray:
    """The variance that each shock of size one causes (columns), at each point that solves (rows).

    An error if no point solves.
    """
    table, _ = setting.cached(("sweep", regime), lambda: _table(setting, regime))
    return table[:, :, ROWS.index(variable)]


def unsolved(setting: Setting, regime: str) -> tuple[float, ...]:
    """The points of the sweep that have no unique stable solution. An error if all are such."""
    return setting.cached(("sweep", regime), lambda: _table(setting, regime))[1]


def volatilities(setting: Setting, regime: str, variable: str) -> np.ndarray:
    """The standard deviation at each point that solves, at the setting's sizes of the shocks."""
    sizes = np.array([setting.values.get(name, shock.value) for name, shock in SHOCKS.items()])
    return np.sqrt(unit_variances(setting, regime, variable)[:, sizes > 0] @ sizes[sizes > 0] ** 2)


def _table(setting: Setting, regime: str) -> _Table:
    model = setting.model(regime)
    own = {name: record.value for name, record in model.statement.records.items()}
    # The float's `h1` is swept, and a draw of it must not move the managed rate's printed one.
    ignored = {*SHOCKS, "h1", "kappa4"}
    changes = {k: v for k, v in setting.overrides(regime).items() if k not in ignored}
    key = (regime, *model.equations.values(), *(own | changes).items())
    if key not in _TABLES:
        if len(_TABLES) >= _KEPT_TABLES:
            del _TABLES[next(iter(_TABLES))]
        _TABLES[key] = _solved_points(model, SWEEPS[regime], changes)
    if isinstance(table := _TABLES[key], str):
        raise SolutionError(f"No point of the sweep solves in the regime {regime!r}.", table)
    return table


def _solved_points(model: Model, sweep: Sweep, changes: dict[str, float]) -> _Table | str:
    columns = [model.variables.index(name) for name in ROWS]
    units = np.eye(len(model.shocks))[[model.shocks.index(name) for name in SHOCKS], :, None]
    points, failed, kind = [], [], ""
    for value in sweep.values:
        try:
            moments = solve(model, changes | {sweep.coefficient: value}, explain=False).stationary
        except SolutionError as failure:
            kind = failure.kind
            failed.append(value)
        else:
            points.append([moments.autocovariances(e)[0].diagonal()[columns] for e in units])
    if not points:
        return kind
    # A ratio of two rounding errors would be taken for a bound, and differ between machines.
    largest = np.nan_to_num(points).max(axis=(1, 2), keepdims=True)
    is_zero = np.array(points) < np.maximum(ZERO**2, _ROUNDING * largest)
    # A unit root's NaN is an unbounded volatility: it must not hide the other points' minimum.
    table = np.where(is_zero, 0, np.nan_to_num(points, nan=np.inf))
    return table, tuple(failed)


def spread(regime: str, smallest: float, largest: float) -> float:
    """The range in per cent: of the smallest value in Table 6, and of the largest in the others."""
    base = smallest if regime == "float" else largest
    return round(100 * (largest - smallest) / base, 4) if 0 < base < math.inf else math.nan
