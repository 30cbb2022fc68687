"""A table with a row for each year and a column for each quarter or month, made into a list."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from dsgelib.data.files import Cell, Sheet
from dsgelib.data.layout import Table
from dsgelib.data.numbers import readings
from dsgelib.data.periods import SOLAR_OFFSET, as_month, as_quarter, as_text, is_solar, read_column
from dsgelib.errors import listed, warn

_AS_ANNUAL = "To read each column as an annual series, pass frequency='annual'."


def with_named_parts(table: Table) -> Table:
    """Write Q1 to Q4, or M1 to M12, for a heading of bare numbers, which would pass for data."""
    dates = table.column.dates
    top = next(row for row, date in enumerate(dates) if date) - 1
    if top < 0 or any(date and date.quarter for date in dates):
        return table
    cells = list(table.sheet.rows[top])
    numbers = {at: found["."] for at, c in enumerate(cells) if "." in (found := readings(c))}
    if len(numbers) not in (4, 12) or [*numbers.values()] != [*range(1, len(numbers) + 1)]:
        return table
    word = "quarters" if len(numbers) == 4 else "months"
    warn(
        f"The headings 1 to {len(numbers)} in {table.place(top)} are read as {word}. "
        f"{_AS_ANNUAL[:-1]} and header={top + 1}."
    )
    for at, number in numbers.items():
        cells[at] = f"{word[0].upper()}{number:g}"
    rows = [*table.sheet.rows[:top], cells, *table.sheet.rows[top + 1 :]]
    return replace(table, sheet=replace(table.sheet, rows=rows))


def unfolded(table: Table, rows: list[int], names: list[str]) -> Table | None:
    """The same numbers with a row for each period, under one row of names. None if no grid."""
    dates = [date for row in rows if (date := table.column.dates[row])]
    grids = _grids({at: name for at, name in enumerate(names) if at not in table.date_columns})
    if not grids or any(date.quarter for date in dates):
        return None
    cells = table.sheet.rows
    taken = {*table.date_columns, *(at for grid in grids.values() for at in grid.values())}
    others = [at for at in range(len(names)) if at not in taken]
    annual = [at for at in others if any(readings(cells[row][at]) for row in rows)]
    if left_out := [repr(names[at]) for at in annual if names[at]]:
        warn(f"Left out {listed(left_out)}, with one value a year. {_AS_ANNUAL}")
    texts = [at for at in others if at not in annual]
    listing: list[list[Cell]] = [["", *(names[at] for at in texts), *grids]]
    origins = [0]
    for row, date in zip(rows, dates, strict=True):
        year = date.year - SOLAR_OFFSET * is_solar(table.labels[row])
        for part in next(iter(grids.values())):
            values = [cells[row][grid[part]] for grid in grids.values()]
            listing.append([f"{year} {part}", *(cells[row][at] for at in texts), *values])
            origins.append(table.origins[row] if table.origins else row)
    labels = [as_text(row[0]) for row in listing]
    sheet = Sheet(table.sheet.name, listing, table.sheet.separator)
    return Table(sheet, (0,), labels, read_column(labels, None), table.sideways, origins)


def _grids(names: dict[int, str]) -> dict[str, dict[str, int]]:
    """For each series, the column of each part of the year. "gdp Q1" belongs to the series gdp."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for at, name in names.items():
        if name.lower() == "q5":  # so these are quintiles
            return {}
        series, _, last = name.replace("_", " ").rpartition(" ")
        for prefix, part in (("", name), (name[: len(series)], last)):
            if not readings(part) and (as_quarter(part) or as_month(part)):
                if part in found[prefix or "value"]:
                    return {}
                found[prefix or "value"][part] = at
                break
    whole = {name: grid for name, grid in found.items() if _is_whole_year(list(grid))}
    return whole if len({frozenset(grid) for grid in whole.values()}) == 1 else {}


def _is_whole_year(parts: list[str]) -> bool:
    named = as_quarter if len(parts) == 4 else as_month
    return len(parts) in (4, 12) and all(map(named, parts))
