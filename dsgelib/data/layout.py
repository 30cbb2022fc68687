"""Where the table is in a sheet: its date column, its rows of data and its header."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dsgelib.data.files import Cell, Sheet, clean
from dsgelib.data.numbers import MISSING, readings
from dsgelib.data.periods import Column, Date, as_month, as_quarter, as_text, is_year, read_column
from dsgelib.errors import DataError, listed, unknown, warn

JOIN = " | "  # between the parts of a name that is made of several
DATE_HEADING = re.compile(
    r"dates?|time(line)?|periods?|(year|quarter|month)s?|تاریخ|دوره|سال|فصل|ماه", re.IGNORECASE
)

_SUMMARY = re.compile(r"(total|sum|average|mean|جمع|مجموع|کل|میانگین|متوسط)\b", re.IGNORECASE)
_DATE_NAME = re.compile(
    r"date|time|period|month|quarter|year|obs|تاریخ|دوره|سال|فصل", re.IGNORECASE
)
_LATE_MONTHS = {str(month) for month in range(5, 13)}
_ROWS_TO_JUDGE = 400  # enough to tell a column of dates from one of numbers


@dataclass(frozen=True)
class Table:
    """A sheet with its dates found. Rows and columns count from 0."""

    sheet: Sheet
    date_columns: tuple[int, ...]
    labels: list[str]  # each row's date, as it is written
    column: Column
    sideways: bool = False  # the file has its periods across the top
    origins: Sequence[int] = ()  # each row's place in the sheet, if the table has been reshaped

    def number(self, row: int) -> int:
        return (self.origins[row] if self.origins else row) + self.sheet.first_row

    def place(self, row: int) -> str:
        number = self.number(row)
        return f"column {letters(number - 1)}" if self.sideways else f"row {number}"

    def line(self, at: int) -> str:
        return f"row {at + 1}" if self.sideways else f"column {letters(at)}"

    def skip(self, *rows: int) -> str:
        if self.sideways:
            return "delete that column" if len(rows) == 1 else "delete those columns"
        numbers = [self.number(row) for row in rows]
        if len(numbers) > 3 and numbers[-1] - numbers[0] == len(numbers) - 1:
            return f"pass skip_rows=range({numbers[0]}, {numbers[-1] + 1})"
        return f"pass skip_rows={numbers[:50]}"

    def is_title(self, at: int) -> bool:
        """True for a line above the periods, or after a blank line, with nothing under them."""
        if not self.sideways:
            return False
        rows = self.sheet.rows
        if any(row[at] != "" for row, date in zip(rows, self.column.dates, strict=True) if date):
            return False
        return at < self.date_columns[0] or all(row[at - 1] == "" for row in rows)

    def has_numbers(self, row: int) -> bool:
        cells = enumerate(self.sheet.rows[row])
        return any(readings(cell) for at, cell in cells if at not in self.date_columns)


def letters(column: int) -> str:
    """A spreadsheet's name for a column: A, B, ..., AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def find_table(sheet: Sheet, date: Sequence[str], calendar: str | None) -> Table | None:
    """The table under the most convincing dates, which may also run across the top."""
    if date:
        return _dated(sheet, tuple(_named_column(sheet, name) for name in date), calendar)
    upright = _best_dates(sheet, calendar)
    if upright and upright.column.steps > 1:
        return upright
    turned = Sheet(sheet.name, [list(c) for c in zip(*sheet.rows, strict=True)], sheet.separator)
    across = _best_dates(turned, calendar)
    if across and across.column.steps > (1 if upright else 0):
        return replace(across, sideways=True)
    return upright


def sideways_table(turned: Sheet, at: int, calendar: str | None) -> Table:
    return replace(_dated(turned, (at,), calendar), sideways=True)


def undated_table(sheet: Sheet, first: Date, skipped: set[int], marks: frozenset[str]) -> Table:
    """The table of a file without dates: consecutive periods from `first`.

    Every row counts, even one with no number, since leaving it out would misdate the rest.
    """

    def is_data(cells: list[Cell]) -> bool:
        texts = {as_text(cell).lower() for cell in cells} - {""}
        return any(map(readings, cells)) or bool(texts and texts <= marks)

    filled = [row for row, cells in enumerate(sheet.rows) if is_data(cells)]
    first_number = next(row for row in filled if any(map(readings, sheet.rows[row])))
    rows = [row for row in range(filled[0], filled[-1] + 1) if row + sheet.first_row not in skipped]
    for cells in list(zip(*(sheet.rows[row] for row in rows), strict=True))[:60]:
        own = read_column([c for c in cells[:_ROWS_TO_JUDGE] if not readings(c)], None)
        known = [date for date in own.dates if date]
        if own.steps and known[0] > known[-1]:
            raise DataError(f"The dates from row {rows[0] + 1} run backwards. Leave out start=.")
    dates: list[Date | None] = [None] * len(sheet.rows)
    for count, row in enumerate(rows):
        filler = "" if row > first_number else "-"  # dashes may only underline the names
        if not any(as_text(cell).strip(filler) for cell in sheet.rows[row]):
            raise DataError(
                f"Row {row + 1} is empty, and the file has no dates to show whether it is a "
                f"period. If it is, write NA in it; if not, pass skip_rows=[{row + 1}]."
            )
        dates[row] = first.later(count)
    return Table(sheet, (), [str(date or "") for date in dates], Column(dates, len(rows)))


def _named_column(sheet: Sheet, name: str) -> int:
    for row in sheet.rows[:_ROWS_TO_JUDGE]:
        if clean(name) in row:
            return row.index(clean(name))
    top = max(sheet.rows[:20], key=lambda row: sum(map(_is_name, row)), default=[])
    raise DataError(unknown("column", name, [as_text(cell) for cell in top if cell != ""]))


def _best_dates(sheet: Sheet, calendar: str | None) -> Table | None:
    top = Sheet(sheet.name, [row for row in sheet.rows if any(row)][:_ROWS_TO_JUDGE])
    width = len(top.rows[0]) if top.rows else 0
    edges = [at for at in range(width) if at < 60 or at >= width - 10]
    years = [at for at in edges if any(is_year(row[at]) for row in top.rows)]
    choices: list[tuple[int, ...]] = [(at,) for at in edges]
    choices += [(at, at + side) for at in years for side in (1, -1, 2) if 0 <= at + side < width]

    def merit(table: Table) -> tuple[int, bool, int]:
        return table.column.steps, _is_named(table), table.column.count

    tables = [table for at in choices if _is_convincing(table := _dated(top, at, calendar))]
    if not tables:
        return None
    best = max(tables, key=merit)
    others = [t for t in tables if not set(t.date_columns) & set(best.date_columns)]
    table = _dated(sheet, best.date_columns, calendar)
    twins = [t for t in others if t.column.steps == best.column.steps > 0 or _is_timeline(t)]
    for twin in twins:
        _check_agreement(table, _dated(sheet, twin.date_columns, calendar))
    columns = best.date_columns + tuple(at for twin in twins for at in twin.date_columns)
    return Table(sheet, columns, table.labels, table.column)


def _is_named(table: Table) -> bool:
    return any(_DATE_NAME.search(label) for label in table.labels[:20])


def _is_timeline(table: Table) -> bool:
    """True for the dates of a second table beside the first, which may be shorter."""
    return _is_named(table) and 2 * table.column.steps >= table.column.count


def _is_convincing(table: Table) -> bool:
    """Numbers near 1400 or 2000 can pass for dates one by one, but not in sequence."""
    column = table.column
    dated = [label for label, date in zip(table.labels, column.dates, strict=True) if date]
    if len(table.date_columns) == 2:
        firsts = [row[table.date_columns[0]] for row in table.sheet.rows]
        whole = sum(
            c != "" and not is_year(c) for c, d in zip(firsts, column.dates, strict=True) if d
        )
        return column.steps > column.count // 2 >= whole  # whole dates need no second column
    if any(not readings(label) for label in dated):
        return True
    if dated and _is_named(table):
        return True
    numbers = sum(bool(readings(label)) for label in table.labels)
    return column.steps > 0 and column.steps >= numbers // 3


def _check_agreement(table: Table, twin: Table) -> None:
    for row, (one, other) in enumerate(zip(table.column.dates, twin.column.dates, strict=True)):
        if one and other and one != other:
            names = [_heading(each) for each in (table, twin)]
            advice = "Correct one, or give each table its own file or sheet."
            if all(names) and names[0] != names[1]:
                advice = f"If every series follows one, pass date={names[0]} or date={names[1]}."
            raise DataError(
                f"Row {row + 1} has two dates that disagree: {table.labels[row]!r} is {one} and "
                f"{twin.labels[row]!r} is {other}. {advice}"
            )


def _heading(table: Table) -> str:
    """The names above the date columns, as date= takes them."""
    first = next(row for row, date in enumerate(table.column.dates) if date)
    for cells in reversed(table.sheet.rows[:first]):
        if all(map(_is_name, names := [cells[at] for at in table.date_columns])):
            return repr(names if names[1:] else names[0])
    return ""


def _dated(sheet: Sheet, columns: tuple[int, ...], calendar: str | None) -> Table:
    """Read dates from one column or from two. A quarter with no year takes the last one seen."""
    labels, year, headings = [], "", []
    parts = {as_text(row[columns[-1]]).removesuffix(".0").lstrip("0").lower() for row in sheet.rows}
    in_months = len(parts & _LATE_MONTHS) > 2 or bool(parts & {"month", "ماه"})
    for at, row in enumerate(sheet.rows):
        first, last = row[columns[0]], row[columns[-1]]
        if is_year(first):
            year = as_text(first).removesuffix(".0")
            headings.append(at)
        if len(columns) == 2 and _SUMMARY.match(as_text(last)):
            labels.append(as_text(last))
        elif len(columns) == 2 and last != "" and (is_year(first) or first == ""):
            month = as_month(f"m{as_text(last).removesuffix('.0')}") if in_months else None
            part = month or as_quarter(last) or as_month(last) or as_text(last) + "?"
            labels.append(f"{year} {part}".strip())
        elif len(columns) == 1 and year and not readings(first) and _is_part(first):
            labels.append(f"{year} {first}")
        else:
            labels.append(as_text(first))
    for at in headings:  # a year alone on its row only introduces the quarters below it
        alone = sum(cell != "" for cell in sheet.rows[at]) == 1
        if alone and at + 1 < len(labels) and labels[at + 1].startswith(labels[at] + " "):
            labels[at] = ""
    return Table(sheet, columns, labels, read_column(labels, calendar))


def _is_part(cell: Cell) -> bool:
    return bool(as_quarter(cell) or as_month(cell))


def data_rows(table: Table, header: Sequence[int]) -> list[int]:
    """The dated rows. Numbers without a date are refused unless they are clearly not data."""
    dates, labels = table.column.dates, table.labels
    filled = [row for row, date in enumerate(dates) if date and table.has_numbers(row)]
    if not filled:
        raise DataError("The table has dates but no numbers beside them.")
    first, last = filled[0], filled[-1]
    while first > 0 and dates[first - 1]:
        first -= 1
    while last + 1 < len(dates) and dates[last + 1]:
        last += 1
    if rival := table.column.rival:
        row = next(row for row, date in enumerate(dates) if date != rival[row])
        raise DataError(
            f"The date {labels[row]!r} in {table.place(row)} could be {dates[row] or 'a note'} or "
            f"{rival[row] or 'a note'}. Write dates like 1369Q1 or 1369M01."
        )
    wrong, left_out = [], []
    for row, label in enumerate(labels):
        if dates[row] or not table.has_numbers(row) or _SUMMARY.match(label) or row + 1 in header:
            continue
        cells = table.sheet.rows[row]
        if row < first and sum(map(_is_name, cells)) > sum(bool(readings(c)) for c in cells):
            continue  # a header or a title with a number in it
        datelike = re.search(r"\d{3}", label) or (row > last and as_quarter(label))
        if first < row < last or datelike or (not label and row == last + 1):
            wrong.append(row)
        else:
            left_out.append(row)
    if wrong:
        label = labels[wrong[0]]
        fault = f"{label!r} is not a date" if label else "there are numbers but no date"
        more = f", and so in {len(wrong) - 1} more" if wrong[1:] else ""
        raise DataError(
            f"In {table.place(wrong[0])}, {fault}{more}. Correct it, or {table.skip(*wrong)}."
        )
    if left_out:
        places = listed(map(table.place, left_out), 3)
        warn(f"Left out {places}, with numbers but no date. To confirm, {table.skip(*left_out)}.")
    rows = [row for row in range(first, last + 1) if dates[row]]
    _check_carried_years(table, rows)
    return rows


def _check_carried_years(table: Table, rows: list[int]) -> None:
    """A year written once is carried down, which is wrong unless it is beside its first row."""
    for above, row in pairwise(rows):
        one, other = table.column.dates[above], table.column.dates[row]
        year = table.labels[row][:4]
        carried = table.date_columns and year not in as_text(
            table.sheet.rows[row][table.date_columns[0]]
        )
        same_year = carried and year == table.labels[above][:4]
        if (
            same_year
            and one
            and other
            and abs(one.ordinal - other.ordinal) == (11 if one.month else 3)
        ):
            raise DataError(
                f"A new year seems to start in {table.place(row)}, but none is written there. "
                "Write each year beside the first of its periods."
            )


def check_one_header(table: Table, rows: list[int], columns: Collection[int]) -> None:
    """Refuse new names part of the way down: the numbers under them are other series."""
    cells, first = table.sheet.rows, min(rows)
    above = {(at, row[at]) for row in cells[:first] for at in columns}
    for row in range(first, max(rows)):
        if table.column.dates[row] or table.has_numbers(row):
            continue
        for at in columns:
            name = as_text(cells[row][at])
            if _is_name(name) and name.lower() not in MISSING and (at, name) not in above:
                raise DataError(
                    f"In {table.place(row)}, {name!r} seems to head a second table. Give each "
                    f"table its own file or sheet; if it is only a note, {table.skip(row)}."
                )


def column_names(table: Table, first_row: int, header: Sequence[int]) -> list[str]:
    """The name above each column: "" where the header has none, letters if there is no header."""
    rows = table.sheet.rows
    if header:
        if not all(1 <= number <= first_row for number in header):
            raise DataError(f"header= must name rows above the data, which start in row "
                            f"{first_row + 1}.")  # fmt: skip
        *groups, names = [[as_text(cell) for cell in rows[number - 1]] for number in header]
        for group in reversed(groups):
            over = ""
            for at, name in enumerate(names):
                over = group[at] or over  # a merged cell keeps its text in its first column
                names[at] = f"{over} {name}".strip() if name or group[at] else ""
        return names

    def merit(row: int) -> tuple[int, bool, bool, int]:
        names = {cell for cell in rows[row] if _is_name(cell)}
        touches_data = all(any(cells) for cells in rows[row:first_row])
        return len(names), bool(_DATE_NAME.search(table.labels[row])), touches_data, -row

    above = [
        row
        for row in range(max(0, first_row - 100), first_row)
        if any(_is_name(cell) for at, cell in enumerate(rows[row]) if at not in table.date_columns)
    ]
    if not above:
        return [letters(at) for at in range(len(rows[0]))]
    return [as_text(cell) for cell in rows[max(above, key=merit)]]


def distinct_names(table: Table, rows: list[int], names: list[str]) -> list[str]:
    """Where names repeat, join as many headings as it takes, such as country and indicator."""
    cells = table.sheet.rows
    series = [at for at in range(len(names)) if at not in table.date_columns]
    series = [at for at in series if any(cells[row][at] != "" for row in rows) or names[at]]
    series = [at for at in series if not table.is_title(at)]
    if len({names[at] for at in series}) == len(series):
        return names
    headings = cells[max(0, rows[0] - 100) : rows[0]]
    headings = [row for row in headings if all(_is_name(row[at]) for at in series)]
    headings.sort(key=lambda row: any(is_code(as_text(row[at])) for at in table.date_columns))
    joined: list[tuple[Cell, ...]] = [()] * len(series)
    for row in headings:
        longer = [(*name, row[at]) for name, at in zip(joined, series, strict=True)]
        joined = longer if len(set(longer)) > len(set(joined)) else joined
    if len(set(joined)) < len(series):
        return names
    found = dict(zip(series, joined, strict=True))
    return [JOIN.join(map(as_text, found.get(at, [name]))) for at, name in enumerate(names)]


def distinct_header(table: Table, first_row: int, columns: Collection[int]) -> list[int]:
    """Two rows of headings that together give each column its own name, if there are such."""
    for top in reversed(range(max(1, first_row - 5), first_row)):
        names = column_names(table, first_row, [top, top + 1])
        if len({names[at] for at in columns} - {""}) == len(columns):
            return [top, top + 1]
    return []


def is_code(heading: str) -> bool:
    return bool(re.search(r"(^|[ _.])(code|id|iso)$", heading, re.IGNORECASE))


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d]", cell)) and not readings(cell)
