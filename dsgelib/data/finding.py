"""The one dated table in a file, whatever its format and however many sheets it has."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from dsgelib.data import arrays, downloads
from dsgelib.data.files import Sheet, clean, read_bytes, sheets_in
from dsgelib.data.frames import UNDATED
from dsgelib.data.layout import Table, undated_table
from dsgelib.data.matfile import read_mat
from dsgelib.data.numbers import readings
from dsgelib.data.periods import Date, as_text, read_column, read_month
from dsgelib.data.script import Variables, read_matrix, read_script
from dsgelib.data.short_years import dated_table
from dsgelib.encoding import wide_encoding
from dsgelib.errors import DataError, listed, unknown, warn

_WITH_UNIT = re.compile(r"[$€£] ?[\d.,]+|[\d.,]+ [^\W\d]+")


def table_in(
    path: Path,
    encoding: str | None,
    *,
    sheet: str | None,
    wanted: list[str],
    date: list[str],
    start: str | int | None,
    frequency: str | None,
    calendar: str | None,
    skipped: set[int],
    marks: frozenset[str],
) -> Table:
    content = read_bytes(path)
    first = None if start is None else _period(start, frequency, calendar)
    if variables := _variables(content, path):
        sheets = [_without(arrays.as_sheet(variables, wanted, date), skipped)]
        if not first and not date:
            if given := arrays.first_period(variables):
                first = _period(given, "monthly" if "m" in given.lower() else None, calendar)
            else:
                date = arrays.date_names(sheets[0])
                first = None if date and _has_dates(sheets[0], date, calendar) else UNDATED
    else:
        sheets = [_without(each, skipped) for each in sheets_in(content, encoding)]
    sheets = _with_numbers(downloads.without_notes(_named(sheets, sheet)))
    if first:
        tables = [undated_table(each, first, skipped, marks) for each in sheets]
    else:
        if date:
            sheets = [s for s in sheets if any(clean(date[0]) in row for row in s.rows)] or sheets
        tables = [table for each in sheets if (table := _dated(each, date, calendar))]
        tables = [table for table in tables if table.column.steps] or tables
    if len(tables) > 1:
        titles = [repr(table.sheet.name) for table in tables]
        raise DataError(
            f"Several sheets hold a table: {listed(titles)}. Choose one, as in sheet={titles[0]}."
        )
    if not tables or not tables[0].column.count:
        raise _no_dates(sheets, date, calendar)
    return tables[0]


def _variables(content: bytes, path: Path) -> Variables | None:
    if content.startswith((b"MATLAB ", b"# Created by Octave", b"Octave-1-")):
        return read_mat(content)
    if path.suffix.lower() == ".m":
        return read_script(_code(content), lambda name: _loaded(path.parent / name))
    return read_mat(content) if path.suffix.lower() == ".mat" and b"\0" in content else None


def _code(content: bytes) -> str:
    """Only comments can be in another code page, so none need be named."""
    return content.decode(wide_encoding(content, 1 / 8) or "utf-8-sig", "replace")


def _loaded(path: Path) -> dict[str, Any]:
    try:
        if path.suffix.lower() in ("", ".mat"):
            return read_mat(read_bytes(path.with_suffix(path.suffix or ".mat"))).values
        return {path.stem: read_matrix(_code(read_bytes(path)))}
    except DataError as error:
        raise DataError(f"It loads {path.name}. {error}") from None


def _period(start: str | int, frequency: str | None, calendar: str | None) -> Date:
    if (text := clean(str(start))) == "1":
        return UNDATED
    month = read_month(text, calendar)
    if frequency == "monthly" and month:
        return month
    if not (first := read_column([text], calendar).dates[0]):
        others = ", and leave out calendar=" if calendar else ""
        raise DataError(
            f"start={start!r} is not a period. Write it like '1369Q1' or '1990'{others}."
        )
    if month and "m" in text.lower() and not frequency:
        warn(f"The rows are read as quarters from {first}. For months, pass frequency='monthly'.")
    return first


def _without(sheet: Sheet, skipped: set[int]) -> Sheet:
    numbered = enumerate(sheet.rows, sheet.first_row)
    return replace(sheet, rows=[[""] * len(row) if n in skipped else row for n, row in numbered])


def _named(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is None:
        return sheets
    titles = [sheet.name for sheet in sheets if sheet.name]
    if clean(str(name)) not in titles:
        advice = "" if titles else " Only a workbook has sheets. Leave out sheet=."
        raise DataError(unknown("sheet", name, titles) + advice)
    return [sheets[titles.index(clean(str(name)))]]


def _with_numbers(sheets: list[Sheet]) -> list[Sheet]:
    if kept := [s for s in sheets if any(readings(cell) for row in s.rows for cell in row)]:
        return kept
    texts = [as_text(cell) for sheet in sheets for row in sheet.rows for cell in row]
    advice = ""
    if any(sum(bool(readings(word)) for word in text.split(maxsplit=3)) > 1 for text in texts):
        advice = " In a text file, put commas, semicolons or tabs between the cells."
    elif amount := next(filter(_WITH_UNIT.fullmatch, texts), ""):
        advice = f" Write numbers with no unit, unlike {amount[:40]!r}."
    raise DataError(f"The file has no cell that is a number.{advice}")


def _dated(sheet: Sheet, date: list[str], calendar: str | None) -> Table | None:
    wide = None if date else downloads.wide_table(sheet, calendar)
    return wide or dated_table(sheet, date, calendar)


def _has_dates(sheet: Sheet, date: list[str], calendar: str | None) -> bool:
    with suppress(DataError):
        table = dated_table(sheet, date, calendar)
        if table and table.column.steps:
            return 2 * table.column.count >= sum(map(table.has_numbers, range(len(table.labels))))
    return False


def _no_dates(sheets: list[Sheet], date: list[str], calendar: str | None) -> DataError:
    """Offer a calendar only after trying it."""
    sheet = sheets[0]
    rows = enumerate(sheet.rows, sheet.first_row)
    row, cells = next((n, cells) for n, cells in rows if any(map(readings, cells)))
    others = [c for c in ("solar", "gregorian") if c != calendar and _has_dates(sheet, date, c)]
    options = " or ".join(f"calendar={other!r}" for other in others)
    example = "1990Q1" if calendar == "gregorian" else "1369Q1"
    advice = (
        f"If the file has no dates, give its first period, as in start={example!r}, or number the "
        "periods with start=1."
    )
    if others:
        short = f"If years have two digits, pass {options}. {advice}"
        advice = f"Pass {options}." if calendar else short
    return DataError(
        f"No column holds dates like 1369Q1, 1990Q2 or 1369; row {row} starts with "
        f"{as_text(cells[0])[:40]!r}. {advice}"
    )
