"""Which rows stand for which periods: one frequency, and one row for each period."""

from __future__ import annotations

from dataclasses import replace

from dsgelib.data import long_tables
from dsgelib.data.layout import Table
from dsgelib.data.periods import Date
from dsgelib.errors import DataError, listed, warn

TO_QUARTERS = "aggregate='mean' for prices and rates, 'sum' for flows, or 'last' for stocks"


def months_as_quarters(table: Table) -> Table:
    dates = [date and Date(date.year, date.quarter) for date in table.column.dates]
    return replace(table, column=replace(table.column, dates=dates))


def of_one_frequency(table: Table, rows: list[int], frequency: str | None) -> list[int]:
    kinds: dict[str, list[int]] = {}
    for row in rows:
        if date := table.column.dates[row]:
            kinds.setdefault(date.frequency, []).append(row)
    if frequency is None and len(kinds) > 1:
        words = {"annual": "years", "quarterly": "quarters", "monthly": "months"}
        examples = [
            f"{word} ({table.labels[kinds[kind][0]]!r} in {table.place(kinds[kind][0])})"
            for kind, word in words.items()
            if kind in kinds
        ]
        options = " or ".join(f"frequency={kind!r}" for kind in reversed(words) if kind in kinds)
        raise DataError(f"The file mixes {' and '.join(examples)}. Choose with {options}.")
    if frequency == "quarterly" and frequency not in kinds and "monthly" in kinds:
        raise DataError(f"The data are monthly. To make quarters of them, pass {TO_QUARTERS}.")
    if frequency and frequency not in kinds:
        options = " or ".join(f"frequency={kind!r}" for kind in kinds)
        raise DataError(f"The file has no {frequency} rows. Pass {options}.")
    return kinds[frequency] if frequency else rows


def one_row_each(
    table: Table, rows: list[int], names: list[str], repeated: str | None
) -> dict[Date, int]:
    kept: dict[Date, int] = {}
    twice: list[tuple[Date, int, int]] = []
    for row in rows:
        if date := table.column.dates[row]:
            if date in kept:
                twice.append((date, kept[date], row))
            if date not in kept or repeated == "last":
                kept[date] = row
    if twice and not repeated:
        date, one, other = twice[0]
        raise DataError(
            f"The period {date} is repeated: {table.labels[one]!r} in {table.place(one)} and "
            f"{table.labels[other]!r} in {table.place(other)}. {_remedy(table, rows, names, twice)}"
        )
    if len(periods := dict.fromkeys(date for date, _, _ in twice)) > 1:
        warn(
            f"Kept the {repeated} row of each of {listed(periods, 3)}, and left out {len(twice)} "
            "rows. If these belong to another series, the result joins the two."
        )
    return dict(sorted(kept.items()))


def _remedy(
    table: Table, rows: list[int], names: list[str], twice: list[tuple[Date, int, int]]
) -> str:
    """Only advice that fits this file: keeping one row of each pair would join two series."""
    date, one, other = twice[0]
    again = sorted({row for _, _, row in twice})
    keep = "repeated='first' or repeated='last'"
    if date.month:
        keep = f"frequency='monthly' and {keep}"
    if table.labels[one] != table.labels[other] and len(twice) > 1:
        return f"Weekly and daily data are not read. To keep one row of each period, pass {keep}."
    if len({date for date, _, _ in twice}) == 1 and len(twice) == 1:
        return f"Correct it, {table.skip(other)}, or keep one with {keep}."
    if column := long_tables.separating(table, rows, names, one, other):
        return f"If {column[0]!r} tells the series apart, pass by={column[0]!r}."
    if again == rows[rows.index(other) :] and not table.sideways:
        first, last = table.number(other), table.number(rows[-1])
        return (
            "A second table seems to start there. Give each its own file or sheet, or read the "
            f"first with skip_rows=range({first}, {last + 1})."
        )
    return (
        f"In all, {len(twice)} rows repeat a period. If they are other series, add a column called "
        "series that names each. If they are quarters or months, add a column that numbers them. "
        f"If they are copies or revisions, keep one with {keep}."
    )
