"""`read_data`: a file of time series as a table of numbers on Gregorian periods."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from dsgelib.data import arrays, layout
from dsgelib.data.doubts import warn_of_rows, warn_of_unread, warn_of_zeros
from dsgelib.data.files import Cell, Sheet, clean, read_bytes, sheets_in
from dsgelib.data.layout import Table
from dsgelib.data.matfile import read_mat
from dsgelib.data.numbers import MISSING, decimal_mark, readings
from dsgelib.data.periods import Date, as_text, read_column
from dsgelib.data.script import Variables, read_script
from dsgelib.encoding import wide_encoding
from dsgelib.errors import DataError, listed, unknown
from dsgelib.validation import checked_call

_CHOICES = {
    "frequency": ("quarterly", "annual"),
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
) -> pd.DataFrame:
    """Read quarterly or annual series from a CSV, TSV or xlsx file.

    An ordinary file needs no option. An ambiguous one raises a `DataError` that names the row and
    the option that settles it.

    Parameters
    ----------
    path : str or Path
        The file.
    sheet : str, optional
        The sheet of a workbook that has several tables.
    columns : str or list of str, optional
        The series to read; the others are not looked at.
    date : str or list of str, optional
        The column of dates, or the columns of year and quarter.
    start : str, optional
        The first period, for a file with no dates.
    frequency : str, optional
        "quarterly" or "annual": the rows to keep when the file has both.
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

    Returns
    -------
    DataFrame
        It has a sorted Gregorian `PeriodIndex` without gaps: 1369Q1 is 1990Q2, and the year 1369 is
        1990. A missing value is NaN.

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
    try:
        content = read_bytes(Path(path).expanduser())
        if variables := _variables(content, Path(path).suffix.lower()):
            sheets = [arrays.as_sheet(variables, _several("columns", columns, str), date_names)]
            if start is None and not date_names:
                start = arrays.first_period(variables)
        else:
            sheets = sheets_in(content, encoding)
        sheets = [_without(s, skipped) for s in sheets]
        table = _choose_table(sheets, sheet, date_names, start, calendar, skipped, _marks(absent))
        rows = layout.data_rows(table)
        names = layout.column_names(table, rows[0], _several("header", header, int))
        dated = _one_row_each(table, rows, frequency, repeated)
        values = _series(table, dated, names, _several("columns", columns, str), absent, decimal)
    except DataError as error:
        raise DataError(f"{Path(path).name or path}: {error}") from None
    warn_of_rows(table, dated)
    return _frame(list(dated), values)


def _variables(content: bytes, suffix: str) -> Variables | None:
    if content.startswith((b"MATLAB ", b"# Created by Octave", b"Octave-1-")):
        return read_mat(content)
    if suffix == ".m":  # only its comments can be in another code page
        return read_script(content.decode(wide_encoding(content, 1 / 8) or "utf-8-sig", "replace"))
    return read_mat(content) if suffix == ".mat" and b"\0" in content else None


def _several(option: str, value: Any, kind: Any) -> list[Any]:
    if value is None:
        return []
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    items = [item.tolist() if hasattr(item, "tolist") else item for item in items]  # from NumPy
    if not all(isinstance(item, kind) for item in items):
        wanted = {str: "column names", int: "row numbers"}.get(kind, "texts or numbers")
        raise DataError(f"{option}= takes {wanted}, not {value!r}.")
    return items


def _marks(absent: list[str | float]) -> frozenset[str]:
    return MISSING | {clean(mark).lower() for mark in absent if isinstance(mark, str)}


def _without(sheet: Sheet, skipped: set[int]) -> Sheet:
    rows = [[""] * len(r) if n in skipped else r for n, r in enumerate(sheet.rows, 1)]
    return replace(sheet, rows=rows)  # type: ignore[arg-type]


def _choose_table(
    sheets: list[Sheet],
    name: str | None,
    date: list[str],
    start: str | int | None,
    calendar: str | None,
    skipped: set[int],
    marks: frozenset[str],
) -> Table:
    if name is not None:
        titles = [sheet.name for sheet in sheets if sheet.name]
        if clean(str(name)) not in titles:
            raise DataError(unknown("sheet", name, titles))
        sheets = [sheets[titles.index(clean(str(name)))]]
    sheets = [s for s in sheets if any(readings(cell) for row in s.rows for cell in row)]
    if not sheets:
        raise DataError(
            "The file has no cell that is a number. In a text file, put commas, semicolons or "
            "tabs between the cells."
        )
    if start is None:
        if date:
            sheets = [s for s in sheets if any(clean(date[0]) in row for row in s.rows)] or sheets
        tables = [table for s in sheets if (table := layout.find_table(s, date, calendar))]
        tables = [table for table in tables if table.column.steps] or tables
    elif (
        first := Date(1)
        if str(start) == "1"
        else read_column([clean(str(start))], calendar).dates[0]
    ):
        tables = [layout.undated_table(sheet, first, skipped, marks) for sheet in sheets]
    else:
        raise DataError(f"start={start!r} is not a period. Write it like '1369Q1' or '1990'.")
    if len(tables) > 1:
        titles = [repr(table.sheet.name) for table in tables]
        raise DataError(f"Several sheets hold a table: {listed(titles)}. Choose one with sheet=.")
    if not tables or not tables[0].column.count:
        row, cells = next((n, r) for n, r in enumerate(sheets[0].rows, 1) if any(map(readings, r)))
        raise DataError(
            f"No column holds dates like 1369Q1, 1990Q2 or 1369; row {row} starts with "
            f"{as_text(cells[0])[:40]!r}. If years have two digits, pass calendar='solar' or "
            "'gregorian'. If the file has no dates, give its first period, as in start='1369Q1'."
        )
    return tables[0]


def _one_row_each(
    table: Table, rows: list[int], frequency: str | None, repeated: str | None
) -> dict[Date, int]:
    dates = {row: date for row in rows if (date := table.column.dates[row])}
    kinds = {
        "quarterly": [row for row, date in dates.items() if date.quarter],
        "annual": [row for row, date in dates.items() if not date.quarter],
    }
    if frequency is None and all(kinds.values()):
        quarter, year = kinds["quarterly"][0], kinds["annual"][0]
        raise DataError(
            f"The file mixes years ({table.labels[year]!r} in {table.place(year)}) and quarters "
            f"({table.labels[quarter]!r} in {table.place(quarter)}). "
            "Choose with frequency='quarterly' or frequency='annual'."
        )
    if frequency and not kinds[frequency]:
        raise DataError(f"The file has no {frequency} rows. Leave out frequency=.")
    kept: dict[Date, int] = {}
    for row in kinds[frequency] if frequency else rows:
        date = dates[row]
        if date in kept and repeated is None:
            one, other = table.labels[kept[date]], table.labels[row]
            hint = "" if one == other else " Monthly data must first be made quarterly."
            if not date.quarter:
                hint = " If another column holds the quarter, name both: date=['year', 'quarter']."
            raise DataError(
                f"The period {date} is repeated: {one!r} in {table.place(kept[date])} and "
                f"{other!r} in {table.place(row)}. Correct it, {table.skip(row)}, or keep one "
                f"with repeated='first' or repeated='last'.{hint}"
            )
        if date not in kept or repeated == "last":
            kept[date] = row
    return dict(sorted(kept.items()))


def _series(
    table: Table,
    dated: dict[Date, int],
    names: list[str],
    wanted: list[str],
    absent: list[str | float],
    decimal: str | None,
) -> dict[str, list[float]]:
    rows, wanted = list(dated.values()), [clean(name) for name in wanted]
    marks = _marks(absent)
    cells = {
        at: ["" if as_text(c := table.sheet.rows[row][at]).lower() in marks else c for row in rows]
        for at, name in enumerate(names)
        if at not in table.date_columns
    }
    for name in wanted:
        if name not in (known := [names[at] for at in cells if names[at]]):
            raise DataError(unknown("series", name, known))
    shown = decimal_mark(cell for column in cells.values() for cell in column)
    chosen = [
        at for at in cells if (names[at] in wanted if wanted else _is_series(names[at], cells[at]))
    ]
    layout.check_one_header(table, rows, chosen)
    if not wanted:
        warn_of_unread({names[at]: cells[at] for at in cells if names[at] and at not in chosen})
    found: dict[str, list[float]] = {}
    for at in chosen:
        name, column = names[at], cells[at]
        if not name:
            row = next(row for row, cell in zip(rows, column, strict=True) if cell != "")
            raise DataError(
                f"In {table.place(row)} there is a number under no name (column "
                f"{layout.letters(at)}). Check that each name stands above its own numbers. Then "
                "name the series with columns=, or their row with header=."
            )
        if name in found:
            raise DataError(
                f"Two columns are called {name!r}. Rename one, or give the rows that hold the "
                "names, as in header=[1, 2]."
            )
        mark = decimal or decimal_mark(column) or shown
        pairs = zip(rows, column, strict=True)
        values = [_number(table, row, name, cell, mark, bool(decimal)) for row, cell in pairs]
        found[name] = [math.nan if value in absent else value for value in values]
    if not found:
        raise DataError("The table has dates but no numbers beside them.")
    warn_of_zeros(found)
    return {name: found[name] for name in wanted or found}


def _is_series(name: str, column: list[Cell]) -> bool:
    """False for remarks, for row numbers and for the empty space around the table."""
    texts = [as_text(cell) for cell in column if cell != ""]
    if not name or name in ("ردیف", "#"):
        counter = sorted(int(text) for text in texts if re.fullmatch("[0-9]{1,6}", text))
        if len(counter) == len(column) > 1 and all(b - a == 1 for a, b in pairwise(counter)):
            return False
    if not texts:
        return bool(name)
    return any(readings(text) or re.match(r"\W*\d[\d.,/]*( |$)", text) for text in texts)


def _number(table: Table, row: int, name: str, cell: Cell, mark: str | None, firm: bool) -> float:
    if cell == "":
        return math.nan
    found, text = readings(cell), as_text(cell)[:60]
    if mark in found:
        return found[mark]
    if not found or firm:
        raise DataError(
            f"In {table.place(row)}, {name!r} has {text!r}, which is not a number. Correct it, "
            f"read it as missing with missing=[{text!r}], or choose other series with columns=."
        )
    # Semicolons between cells are the sign of a locale in which 1.234 may be a thousand.
    plain_point = "." in text and table.sheet.separator != ";"
    if len(set(found.values())) == 1 or plain_point:
        return next(iter(found.values()))
    raise DataError(
        f"In {table.place(row)}, {name!r} has {text!r}, which is {found['.']:g} with "
        f"decimal='.' and {found[',']:g} with decimal=','. Pass one of them."
    )


def _frame(dates: list[Date], values: dict[str, list[float]]) -> pd.DataFrame:
    frequency = "Q" if dates[0].quarter else "Y"
    offsets = [date.ordinal - dates[0].ordinal for date in dates]
    index: pd.Index = pd.RangeIndex(1, offsets[-1] + 2, name="period")
    if dates[0].year != 1:
        index = pd.period_range(str(dates[0]), periods=len(index), freq=frequency, name="period")
    return pd.DataFrame(values, index=index[offsets], dtype=float).reindex(index)
