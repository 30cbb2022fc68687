"""The numbers in a table's columns."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable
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
        values = [_number(table, cell, mark, bool(decimal)) for cell in column]
        if None in values:
            faults = {row: c for row, c, x in zip(rows, column, values, strict=True) if x is None}
            raise _refusal(table, name, faults, chosen.values(), bool(decimal))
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


def _number(table: Table, cell: Cell, mark: str | None, firm: bool) -> float | None:
    if cell == "":
        return math.nan
    found = readings(cell)
    if mark in found:
        return found[mark]
    # Semicolons between cells are the sign of a locale in which 1.234 may be a thousand.
    plain_point = "." in as_text(cell) and table.sheet.separator != ";"
    if found and not firm and (len(set(found.values())) == 1 or plain_point):
        return next(iter(found.values()))
    return None


def _refusal(
    table: Table, name: str, faults: dict[int, Cell], columns: Iterable[list[Cell]], firm: bool
) -> DataError:
    row, cell = next(iter(faults.items()))
    said = f"In {table.place(row)}, {name!r} has {as_text(cell)[:60]!r}"
    if not (found := readings(cell)):
        texts = list(dict.fromkeys(as_text(c) for c in faults.values() if not readings(c)))
        few = len(texts) <= 5 and max(map(len, texts)) <= 60
        as_missing = f" read it as missing with missing={texts}," * few
        return DataError(
            f"{said}, which is not a number. Correct it,{as_missing} or name only other series "
            "in columns=."
        )
    proofs = {next(iter(r)): c for column in columns for c in column if len(r := readings(c)) == 1}
    if len(proofs) == 2:  # so that neither value of decimal= would read the file
        return DataError(
            f"{said}, and the file has two decimal marks, as in {proofs['.']!r} and "
            f"{proofs[',']!r}. Write its numbers with one."
        )
    if firm:
        [mark] = found
        return DataError(f"{said}, which has another decimal mark. Pass decimal={mark!r}.")
    return DataError(
        f"{said}, which is {found['.']:g} with decimal='.' and {found[',']:g} with decimal=','. "
        "Pass one of them."
    )
