"""`read_data`: a file of time series as a table of numbers on Gregorian periods."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from dsgelib.data import frames, grids, layout, long_tables
from dsgelib.data.doubts import warn_of_dates, warn_of_widths, warn_of_zeros
from dsgelib.data.files import clean
from dsgelib.data.finding import table_in
from dsgelib.data.layout import JOIN, Table
from dsgelib.data.periods import Date
from dsgelib.data.rows import months_as_quarters, of_one_frequency, one_row_each
from dsgelib.data.series import missing_marks, read_series
from dsgelib.errors import DataError, listed, unknown, warn
from dsgelib.validation import checked_call

_VALUE = ("value", "obs_value", "مقدار")
_CHOICES = {
    "frequency": ("monthly", "quarterly", "annual"),
    "calendar": ("solar", "gregorian"),
    "decimal": (".", ","),
    "repeated": ("first", "last"),
}


@checked_call
def read_data(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    columns: str | Sequence[str] | None = None,
    date: str | Sequence[str] | None = None,
    start: str | int | None = None,
    frequency: str | None = None,
    calendar: str | None = None,
    header: int | Sequence[int] | None = None,
    skip_rows: int | Iterable[int] | None = None,
    missing: str | float | Iterable[str | float] | None = None,
    repeated: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    by: str | Sequence[str] | None = None,
    aggregate: str | Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read monthly, quarterly or annual series from a text file, a workbook or MATLAB's data.

    An ordinary file needs no option. An ambiguous one raises a `DataError` that names the row and
    the option that settles it.

    Parameters
    ----------
    path : str or Path
        A .csv, .tsv, .xlsx, .xls, .ods, .mat or .m file. Nothing in a .m file is run.
    sheet : str, optional
        The sheet of a workbook that has several tables.
    columns : str or list of str, optional
        The series to read; the others are not looked at.
    date : str or list of str, optional
        The column of dates, or the columns of the year and its quarter or month.
    start : str or int, optional
        The first period, for a file with no dates. 1 numbers the periods 1, 2, 3.
    frequency : str, optional
        "monthly", "quarterly" or "annual": the rows to keep when the file has several kinds.
    calendar : str, optional
        "solar" or "gregorian", for years of two digits.
    header : int or list of int, optional
        The row of names, or several rows to join. Rows count from 1.
    skip_rows : int or list of int, optional
        Rows to leave out.
    missing : str, float or a list of them, optional
        Texts or numbers that stand for a missing value.
    repeated : str, optional
        "first" or "last": the row to keep when a period is repeated.
    decimal : str, optional
        "." or ",", when no number in the file shows which it is.
    encoding : str, optional
        The code page, if it is not Unicode or Windows-1256.
    by : str or list of str, optional
        In a long table, the columns that say which series a row belongs to.
    aggregate : str or dict, optional
        Make quarters of months: "mean" for prices and rates, "sum" for flows, "last" for stocks,
        or a dict with one of these for each series.

    Returns
    -------
    DataFrame
        It has a sorted Gregorian `PeriodIndex` without gaps: 1369Q1 is 1990Q2, and the year 1369 is
        1990. A missing value is NaN. With ``start=1``, or from a .m or .mat file with no dates,
        the index is 1, 2, 3.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "prices.csv")
    ...     _ = path.write_text("quarter;cpi\\n1369Q1;2,5\\n1369Q2;2,6")
    ...     read_data(path)["cpi"].to_dict()
    {Period('1990Q2', 'Q-DEC'): 2.5, Period('1990Q3', 'Q-DEC'): 2.6}
    """
    chosen = {"frequency": frequency, "calendar": calendar, "decimal": decimal}
    for option, value in (chosen | {"repeated": repeated}).items():
        if value is not None and value not in _CHOICES[option]:
            allowed = " or ".join(map(repr, _CHOICES[option]))
            raise DataError(f"{option}= must be {allowed}, not {value!r}.")
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"read_data needs the path of a file, not a {type(path).__name__}.")
    date_names = _several("date", date, str)
    if len(date_names) > 2:
        raise DataError("date= takes one column, or two: the year and the quarter.")
    skipped = set(_several("skip_rows", skip_rows, int))
    absent = _several("missing", missing, str | int | float)
    wanted = [clean(name) for name in _several("columns", columns, str)]
    headings = _several("header", header, int)
    keys = None if by is None else _several("by", by, str)
    if aggregate is not None:
        frames.check_aggregate(aggregate, frequency)
    try:
        table = table_in(
            Path(path).expanduser(),
            encoding,
            sheet=sheet,
            wanted=wanted,
            date=date_names,
            start=start,
            frequency=frequency if aggregate is None else "monthly",
            calendar=calendar,
            skipped=skipped,
            marks=missing_marks(absent),
        )
        unfold = frequency != "annual" and start is None
        table, rows, names = _rows_and_names(table, headings, wanted, unfold)
        if aggregate is not None:
            frequency = "monthly"
            if not any(date and date.month for date in table.column.dates):
                raise DataError("The file has no monthly rows. Leave out aggregate=.")
        elif repeated and frequency != "monthly":  # a quarter's first or last month stands for it
            table = months_as_quarters(table)
        rows = of_one_frequency(table, rows, frequency)
        series = _series(table, rows, names, wanted, keys, repeated, absent, decimal)
        frame = frames.on_periods(series)
        return frame if aggregate is None else frames.to_quarters(frame, aggregate)
    except DataError as error:
        raise DataError(f"{Path(path).name or path}: {error}") from None


def _several(option: str, value: Any, kind: Any) -> list[Any]:
    if value is None:
        return []
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    items = [item.tolist() if hasattr(item, "tolist") else item for item in items]  # from NumPy
    if not all(isinstance(item, kind) for item in items):
        wanted = {str: "column names", int: "row numbers"}.get(kind, "texts or numbers")
        raise DataError(f"{option}= takes {wanted}, not {value!r}.")
    return items


def _rows_and_names(
    table: Table, header: list[int], wanted: list[str], unfold: bool
) -> tuple[Table, list[int], list[str]]:
    if unfold and not header:
        table = grids.with_named_parts(table)
    rows = layout.data_rows(table, header)
    names = layout.column_names(table, rows[0], header)
    if wanted and all(names.count(name) == 1 for name in wanted):
        return table, rows, names
    if not header:
        names = layout.distinct_names(table, rows, names)
    if unfold and (listing := grids.unfolded(table, rows, names)):
        warn_of_widths(table, rows)
        return listing, [*range(1, len(listing.labels))], [*map(str, listing.sheet.rows[0])]
    return table, rows, names


def _series(
    table: Table,
    rows: list[int],
    names: list[str],
    wanted: list[str],
    by: list[str] | None,
    repeated: str | None,
    absent: list[str | float],
    decimal: str | None,
) -> dict[str, dict[Date, float]]:
    keys = long_tables.key_columns(table, rows, names, by)
    groups = every = long_tables.groups(table, rows, keys)
    # In a long table, columns= names either the series that come out or the file's own columns.
    picked = wanted if keys and not set(wanted) <= set(names) else []
    if picked:
        starts = {*picked, *(name.rpartition(JOIN)[0] for name in picked)}
        groups = {key: own for key, own in groups.items() if key in starts}
        if not groups:
            raise DataError(unknown("series", picked[0], every))
    dated = {k: one_row_each(table, v, names, repeated) for k, v in groups.items()}
    kept = [row for own in dated.values() for row in own.values()]
    read = [] if picked else wanted
    values = read_series(table, kept, names, read, keys, absent, decimal)
    if keys and not read:
        values = _without_descriptions(values)
    elif by is None and not keys and len(values) == 1:
        long_tables.warn_of_blocks(table, rows, names, *values)
    position = {row: at for at, row in enumerate(kept)}
    series = {
        JOIN.join(filter(None, [key, name * (len(values) > 1)])) or name: {
            date: column[position[row]] for date, row in own.items()
        }
        for key, own in dated.items()
        for name, column in values.items()
    }
    for name in picked:
        if name not in series:
            raise DataError(unknown("series", name, series))
    series = {name: series[name] for name in picked or series}
    warn_of_zeros({name: [*column.values()] for name, column in series.items()})
    warn_of_dates(table, dated.values())
    warn_of_widths(table, kept)
    return series


def _without_descriptions(values: dict[str, list[float]]) -> dict[str, list[float]]:
    """Beside a long table's column of values, other numbers describe them: a scale, a base year."""
    main = [name for name in values if name.lower() in _VALUE]
    if len(main) != 1:
        return values
    if others := [repr(x) for x in values if x not in main and pd.notna(values[x]).any()]:
        warn(f"Left out {listed(others)}, beside the values. To confirm, pass columns={main[0]!r}.")
    return {main[0]: values[main[0]]}
