"""Series as a pandas table on consecutive periods, and months made into quarters."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dsgelib.data.files import clean
from dsgelib.data.limits import MAX_CELLS, too_many_cells
from dsgelib.data.periods import Date
from dsgelib.errors import DataError, listed, unknown, warn

UNDATED = Date(1)  # the first of periods that are only numbered
_CODES = {"monthly": "M", "quarterly": "Q", "annual": "Y"}
_METHODS = ("mean", "sum", "last")


def on_periods(series: dict[str, dict[Date, float]]) -> pd.DataFrame:
    first = min(min(column) for column in series.values())
    count = max(max(column) for column in series.values()).ordinal - first.ordinal + 1
    if count * len(series) > 10 * MAX_CELLS:
        raise too_many_cells()
    values = np.full((count, len(series)), np.nan)
    for at, column in enumerate(series.values()):
        values[[date.ordinal - first.ordinal for date in column], at] = [*column.values()]
    index: pd.Index = pd.RangeIndex(1, count + 1)
    if first != UNDATED:
        index = pd.period_range(str(first), periods=count, freq=_CODES[first.frequency])
    return pd.DataFrame(values, index.rename("period"), list(series))


def check_aggregate(aggregate: object, frequency: str | None) -> None:
    methods = aggregate.values() if isinstance(aggregate, Mapping) else [aggregate]
    if not all(isinstance(method, str) and method in _METHODS for method in methods):
        raise DataError(
            "aggregate= must be 'mean', 'sum' or 'last', or a dict with one of them for each "
            f"series, not {aggregate!r}."
        )
    if frequency not in (None, "quarterly"):
        raise DataError("aggregate= makes quarters of months. Leave out frequency=.")


def to_quarters(months: pd.DataFrame, aggregate: str | Mapping[str, str]) -> pd.DataFrame:
    """A quarter that lacks a month it needs is missing: two months' sum would look like a slump."""
    if isinstance(aggregate, str):
        aggregate = dict.fromkeys(months, aggregate)
    methods = {clean(str(name)): method for name, method in aggregate.items()}
    for name in methods:
        if name not in months:
            raise DataError(unknown("series", name, months))
    if lacking := [repr(name) for name in months if name not in methods]:
        raise DataError(f"aggregate= does not say how to treat {listed(lacking)}. Add each to it.")
    quarters = pd.period_range(*months.index[[0, -1]].asfreq("Q"), name="period")
    whole = pd.period_range(quarters[0].asfreq("M", "start"), quarters[-1].asfreq("M", "end"))
    threes = months.reindex(whole).to_numpy().reshape(len(quarters), 3, -1)
    ways = {"mean": threes.mean(axis=1), "sum": threes.sum(axis=1), "last": threes[:, 2]}
    values = np.column_stack([ways[methods[name]][:, at] for at, name in enumerate(months)])
    if (partial := (np.isnan(values) & ~np.isnan(threes).all(axis=1)).any(axis=1)).any():
        warn(f"A month is missing in {listed(quarters[partial], 4)}, so a value there is NaN.")
    return pd.DataFrame(values, quarters, months.columns)
