"""Warnings about a file that can be read, but may not mean what it says."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from dsgelib.data.files import Cell
from dsgelib.data.layout import Table
from dsgelib.data.numbers import readings
from dsgelib.data.periods import Date, as_text
from dsgelib.errors import listed, warn

_LONG_GAP = 5  # years
_SOLAR_BOUNDARY = re.compile(r"(19|20)\d\d[-/](0?[369]|12)[-/](19|2[0-3])\b")


def warn_of_dates(table: Table, series: Collection[dict[Date, int]]) -> None:
    """One warning at most, however many series a long table has."""
    if doubt := next(filter(None, (_about_dates(table, dated) for dated in series)), None):
        warn(doubt)


def warn_of_widths(table: Table, rows: list[int]) -> None:
    """A lost cell, or a comma in a number, moves the rest of its line to other columns."""
    if not table.sheet.widths:
        return
    widths = {row: table.sheet.widths[row] for row in rows if table.has_numbers(row)}
    if len(counts := Counter(widths.values())) < 2:
        return
    [(usual, _)] = counts.most_common(1)
    row = next(row for row, width in widths.items() if width != usual)
    warn(
        f"There are {widths[row]} cells in {table.place(row)}, and {usual} in most rows. Check "
        "that its numbers are in the right columns: write a missing value as an empty cell, and "
        "put a number that has a comma in quotation marks."
    )


def _about_dates(table: Table, dated: dict[Date, int]) -> str | None:
    rows = list(dated.values())
    shuffled = rows not in (sorted(rows), sorted(rows, reverse=True))
    gaps = [
        (after.year - before.year, dated[before], dated[after])
        for before, after in pairwise(dated)
        if after.ordinal - before.ordinal > 1
    ]
    if gaps and (shuffled or max(gaps)[0] > _LONG_GAP):
        _, one, other = max(gaps)
        return (
            f"No period lies between {table.labels[one]!r} in {table.place(one)} and "
            f"{table.labels[other]!r} in {table.place(other)}. Is a date mistyped?"
        )
    if all(_SOLAR_BOUNDARY.match(table.labels[row]) for row in rows):
        return (
            f"{table.labels[rows[0]]!r} in {table.place(rows[0])} is read as {next(iter(dated))}, "
            "the period that holds that day. If the days mark Solar Hijri periods, the dates may "
            "be one period off: write them like 1369Q1."
        )
    return None


def warn_of_unread(columns: dict[str, list[Cell]]) -> None:
    """Remarks go without a word, but not what may be numbers in an unknown form."""
    for name, column in columns.items():
        texts = {as_text(cell) for cell in column} - {""}
        if len(texts) > 1 and all(re.search("[0-9]", x) and not readings(x) for x in texts):
            message = (
                f"Left out {name!r}, whose cells, such as {min(texts)[:60]!r}, are not numbers."
            )
            warn(f"{message} To confirm, pass columns=.")


def warn_of_zeros(series: dict[str, list[float]]) -> None:
    """Statistical tables often print 0 for figures that are not out yet."""
    suspects = []
    for name, column in series.items():
        values = [value for value in column if not math.isnan(value)]
        before = values[: values.index(0)] if 0 in values else []
        if len(set(before)) > 1 and min(before) > 10 and not any(values[len(before) :]):
            suspects.append(repr(name))
    if suspects:
        message = f"These series end in zeros: {listed(suspects, 3)}."
        warn(f"{message} If 0 means missing, pass missing=0.")
