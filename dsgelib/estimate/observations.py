"""From a user's table to the array that the filter reads, with the usual mistakes refused."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from dsgelib.data.files import clean
from dsgelib.data.filtered import filter_behind
from dsgelib.data.periods import read_column
from dsgelib.errors import DataError, listed, unknown, warn

Observables = str | Sequence[str] | Mapping[str, str] | None


def observed_table(
    data: object, observables: Observables, variables: Sequence[str]
) -> pd.DataFrame:
    """The observed series as floats, each under its variable's name."""
    if isinstance(data, pd.Series):
        data = data.to_frame()
    if not isinstance(data, pd.DataFrame):
        raise DataError(
            f"The data must be a pandas DataFrame, not a {type(data).__name__}. "
            "Read a file with dsgelib.read_data."
        )
    columns = _columns(observables, data)
    present = [str(column) for column in data.columns]
    for name, column in columns.items():
        if name not in variables:
            raise DataError(
                unknown("variable", name, variables) + " Name the columns to observe, as in "
                "observables=['y'] or observables={'y': 'the column'}."
            )
        if column not in list(data.columns):
            raise DataError(
                unknown("column of data", column, present) + f" The observables are "
                f"{listed(columns)}; to observe others, pass observables=."
            )
        if list(data.columns).count(column) > 1:
            raise DataError(f"The data have two columns called {column!r}.")
        if list(columns.values()).count(column) > 1:
            raise DataError(f"observables= gives the column {column!r} to two variables.")
    _check_order(data.index)
    series = {name: _numbers(column, data[column]) for name, column in columns.items()}
    _warn_if_filtered(series)
    return pd.DataFrame(series, index=data.index)


def _warn_if_filtered(series: Mapping[str, np.ndarray]) -> None:
    found = [f"{name} ({how!r})" for name, x in series.items() if (how := filter_behind(x))]
    if found:
        warn(
            f"These series were filtered by detrend: {listed(found)}. The model's variables are "
            "not filtered, so the estimates will be biased, above all those of persistence. Use "
            "detrend(data, 'linear'), or detrend(data, 'difference') with an observed growth rate "
            "in the model, as in dy = y - y(-1)."
        )


def _columns(observables: Observables, data: pd.DataFrame) -> dict[str, str]:
    if observables is None:
        observables = list(dict.fromkeys(data.columns))
    if not isinstance(observables, Iterable):
        raise DataError(f"observables= must be a list of names, not {observables!r}.")
    names = (
        observables.replace(",", " ").split() if isinstance(observables, str) else list(observables)
    )
    if not names:
        raise DataError("There is no series to observe.")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise DataError(f"observables= lists {repeated[0]!r} more than once.")
    if isinstance(observables, Mapping):
        return dict(observables)
    return {str(name): name for name in names}


def _check_order(index: pd.Index) -> None:
    if len(index) < 2:
        return
    if isinstance(index, pd.PeriodIndex):
        faults = np.diff(index.asi8) != 1
    elif isinstance(index, pd.DatetimeIndex):
        # Months differ in length and weekends skip two days, so only a much longer step is a gap.
        days = np.asarray((index[1:] - index[:-1]) / pd.Timedelta(days=1))
        faults = ~(days > 0) | (days > 1.5 * np.median(days) + 7)
    elif index.dtype.kind in "iuf":
        faults = index[1:] < index[:-1]
    elif all(isinstance(label, str) for label in index):
        dates = read_column([clean(label) for label in index], None).dates
        if None in dates:
            return
        steps = np.diff([date.ordinal for date in dates if date])
        faults = (steps < 0) | (steps > 1)
    else:
        return
    if faults.any():
        at = int(faults.argmax())
        raise DataError(
            f"In the data, {index[at + 1]} follows {index[at]}. Rows must be consecutive periods, "
            "oldest first. Keep a period with no data as a row of NaN; do not drop it."
        )


def _numbers(column: str, series: pd.Series) -> np.ndarray:
    if series.dtype.kind in "Mmc":
        raise DataError(f"The column {column!r} does not hold real numbers.")
    values = pd.to_numeric(series, errors="coerce").to_numpy(float, na_value=np.nan)
    if (bad := ~(np.abs(values) < 1e100) & series.notna().to_numpy()).any():
        at = int(bad.argmax())
        raise DataError(
            f"In period {series.index[at]}, {column!r} is {str(series.iloc[at])[:40]!r}, which is "
            "not a finite number. Use NaN for a missing value."
        )
    if np.isnan(values).all():
        raise DataError(f"The column {column!r} has no observations.")
    return values
