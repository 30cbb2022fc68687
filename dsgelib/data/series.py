"""The numbers in a table's columns."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from itertools import pairwise

from dsgelib.data import layout
from dsgelib.data.doubts import warn_of_unread
from dsgelib.data.files import Cell, clean
from dsgelib.data.layout import Table
from dsgelib.data.numbers import MISSING, decimal_mark, readings
from dsgelib.data.periods import as_text
from dsgelib.errors import DataError, unknown


def missing_marks(absent: list[str | float]) -> frozenset[str]:
    return MISSING | {clean(mark).lower() for mark in absent if isinstance(mark, str)}


def read_series(
    table: Table,
    rows: list[int],
    names: list[str],
    wanted: list[str],
    keys: Collection[int],
    absent: list[str | float],
    decimal: str | None,
) -> dict[str, list[float]]:
    """Each column of numbers, or each wanted one, with a value for every one of `rows`."""
    marks = missing_marks(absent)
    cells = {
        at: ["" if as_text(c := table.sheet.rows[row][at]).lower() in marks else c for row in rows]
        for at in range(len(names))
        if at not in table.date_columns and at not in keys and not table.is_title(at)
    }
    known = dict.fromkeys(names[at] for at in cells if names[at])
    for name in wanted:
        if name not in known:
            raise DataError(unknown("series", name, known))
    shown = decimal_mark(cell for column in cells.values() for cell in column)
    chosen = {
        at: column
        for at, column in cells.items()
        if (names[at] in wanted if wanted else _is_series(names[at], column))
    }
    layout.check_one_header(table, rows, chosen)
    if not wanted:
        rest = [at for at in cells if names[at] and at not in chosen]
        warn_of_unread({names[at]: cells[at] for at in rest if not layout.is_code(names[at])})
    found: dict[str, list[float]] = {}
    for at, column in chosen.items():
        if not (name := names[at]):
            row = next(row for row, cell in zip(rows, column, strict=True) if cell != "")
            named = [names[at] for at in chosen if names[at]]
            raise DataError(
                f"In {table.place(row)} there is a number under no name ({table.line(at)}). "
                "Check that each name stands above its own numbers. Then write the missing name"
                + (f", or read the others with columns={named[:12]}." if named else ".")
            )
        if name in found:
            header = layout.distinct_header(table, min(rows), chosen)
            raise DataError(
                f"Two {'rows' if table.sideways else 'columns'} are called {name!r}. Rename one"
                + (f", or join the headings with header={header}." if header else ".")
            )
        mark = decimal or decimal_mark(column) or shown
        pairs = zip(rows, column, strict=True)
        values = [_number(table, row, name, cell, mark, bool(decimal)) for row, cell in pairs]
        if None in values:
            raise _not_numbers(table, name, rows, column, values)
        found[name] = [math.nan if x is None or x in absent else x for x in values]
    if not found:
        raise DataError("The table has dates but no numbers beside them.")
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


def _number(
    table: Table, row: int, name: str, cell: Cell, mark: str | None, firm: bool
) -> float | None:
    if cell == "":
        return math.nan
    found, text = readings(cell), as_text(cell)[:60]
    if mark in found:
        return found[mark]
    if not found or firm:
        return None
    # Semicolons between cells are the sign of a locale in which 1.234 may be a thousand.
    plain_point = "." in text and table.sheet.separator != ";"
    if len(set(found.values())) == 1 or plain_point:
        return next(iter(found.values()))
    raise DataError(
        f"In {table.place(row)}, {name!r} has {text!r}, which is {found['.']:g} with "
        f"decimal='.' and {found[',']:g} with decimal=','. Pass one of them."
    )


def _not_numbers(
    table: Table, name: str, rows: list[int], column: list[Cell], values: list[float | None]
) -> DataError:
    faults = [at for at, value in enumerate(values) if value is None]
    texts = list(dict.fromkeys(as_text(column[at]) for at in faults))
    others = "or name only other series in columns="
    if all(readings(column[at]) for at in faults):
        advice = "Correct it, or leave out decimal=."
    elif len(texts) <= 5 and max(map(len, texts)) <= 60:
        advice = f"Correct it, read it as missing with missing={texts}, {others}."
    else:
        advice = f"Correct each such cell, {others}."
    return DataError(
        f"In {table.place(rows[faults[0]])}, {name!r} has {texts[0][:60]!r}, which is not a "
        f"number. {advice}"
    )
