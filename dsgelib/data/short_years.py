"""Years written without their century: 98, 99, and then 00, 100 or 1400."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from dsgelib.data.files import Cell, Sheet
from dsgelib.data.layout import DATE_HEADING, Table, find_table
from dsgelib.data.periods import as_text, is_solar, is_year, whole_year

_TO_TRY = 20  # columns, and rows


def dated_table(sheet: Sheet, date: Sequence[str], calendar: str | None) -> Table | None:
    """Like `find_table`. Short years take the given calendar, or that of the whole years."""
    table = find_table(sheet, date, calendar)
    if table and table.column.count and not calendar:
        dated = list(zip(table.labels, table.column.dates, strict=True))
        if not any(not when and re.search(r"\d\d", label) for label, when in dated):
            return table
        calendar = "solar" if is_solar(next(text for text, when in dated if when)) else "gregorian"
        table = _better(table, find_table(sheet, date, calendar))
    if table and (table.column.steps or date):
        places = [(table.sideways, table.date_columns[0])]
    else:
        places = [(sideways, at) for sideways in (False, True) for at in range(_TO_TRY)]
    lines = [(place, _line(sheet, *place)) for place in places]
    lines.sort(key=lambda line: not any(DATE_HEADING.fullmatch(as_text(c)) for c in line[1][:20]))
    for (sideways, at), cells in lines:
        own = calendar or _calendar_of(cells)
        if own and (years := _whole_years(cells, own)):
            rows = [list(row) for row in sheet.rows]
            for along, year in years.items():
                rows[at if sideways else along][along if sideways else at] = str(year)
            found = _better(table, find_table(replace(sheet, rows=rows), date, own))
            if found is not table:
                return found
    return table


def _better(table: Table | None, other: Table | None) -> Table | None:
    if not table or not other:
        return table or other
    more = other.column.count > table.column.count and other.column.steps > table.column.steps
    return other if more else table


def _calendar_of(cells: list[Cell]) -> str | None:
    whole = next((as_text(cell) for cell in cells if is_year(cell)), None)
    return whole and ("solar" if is_solar(whole) else "gregorian")


def _line(sheet: Sheet, sideways: bool, at: int) -> list[Cell]:
    if sideways:
        return sheet.rows[at] if at < len(sheet.rows) else []
    return [row[at] for row in sheet.rows if at < len(row)]


def _whole_years(cells: list[Cell], calendar: str) -> dict[int, int]:
    """The year of each cell, if the cells count on as years do."""
    texts = {at: as_text(cell).removesuffix(".0") for at, cell in enumerate(cells)}
    texts = {at: t for at, t in texts.items() if re.fullmatch("[0-9]{1,3}", t) or is_year(t)}
    if all(len(text) == 4 for text in texts.values()):
        return {}
    # A spreadsheet makes 0, 1, 2 of 00, 01, 02. With no 99 beside them, they only number the rows.
    turns = any({int(a), int(b)} == {99, 0} for a, b in pairwise(texts.values()))
    if not turns and any(len(text) == 1 for text in texts.values()):
        return {}
    years = {at: whole_year(text.zfill(2), calendar) for at, text in texts.items()}
    moves = [abs(a - b) for a, b in pairwise(years.values()) if a != b]
    return years if 2 * moves.count(1) >= len(moves) > 0 else {}
