"""What the World Bank and the IMF put around their tables."""

from __future__ import annotations

import re
from dataclasses import replace

from dsgelib.data.files import Cell, Sheet
from dsgelib.data.layout import DATE_HEADING, Table, sideways_table
from dsgelib.data.numbers import readings
from dsgelib.data.periods import as_text, read_column
from dsgelib.errors import warn

_NOTES_SHEET = re.compile(r"Metadata - .*|.* - Metadata|Tooltip")
_ABOVE = ("Data Source", "Last Updated Date")
_BELOW = ("Data from database:", "International Monetary Fund, World Economic Outlook", "©IMF")
_DESCRIBES = re.compile(r"(country|series|indicator)([ _](name|code))?|subject descriptor", re.I)
_NOTES = re.compile(r".*notes|base year|scale.*", re.IGNORECASE)
_LAST_ACTUAL = ("Estimates Start After", "LATEST_ACTUAL_ANNUAL_DATA")


def without_notes(sheets: list[Sheet]) -> list[Sheet]:
    """The sheets of data, with the lines of credit above and below them made blank."""
    kept = []
    for sheet in [s for s in sheets if not _NOTES_SHEET.fullmatch(s.name)] or sheets:
        rows, ended = list(sheet.rows), False
        for at, row in enumerate(rows):
            first = as_text(row[0]) if row else ""
            # The same words may be a title, which has no numbers above it.
            if not ended and first.startswith(_BELOW) and not any(row[1:3]):
                ended = any(readings(cell) for above in rows[:at] for cell in above)
            if ended or (at < 4 and first in _ABOVE and not any(row[2:])):
                rows[at] = [""] * len(row)
        kept.append(replace(sheet, rows=rows))
    return kept


def wide_table(sheet: Sheet, calendar: str | None) -> Table | None:
    """A row for each country and indicator, under a heading that ends in the periods.

    The heading settles what a search could get wrong: among thousands of rows, some column of
    codes or of years will look like dates.
    """
    for top, cells in enumerate(sheet.rows[:10]):
        heading = [as_text(cell) for cell in cells]
        if any(map(_DESCRIBES.fullmatch, heading)):
            dates = read_column(heading, calendar).dates
            if not any(dates) or any(map(DATE_HEADING.fullmatch, heading)):
                return None
            first = next(at for at, date in enumerate(dates) if date)
            columns = [list(column) for column in zip(*sheet.rows, strict=True)]
            for at, name in enumerate(heading):
                below = columns[at][top + 1 :]
                if name in _LAST_ACTUAL:
                    _warn_of_forecasts(name, below, max(date.year for date in dates if date))
                codes = at < first and any(map(readings, below))
                if codes or name in _LAST_ACTUAL or _NOTES.fullmatch(name):
                    columns[at] = [""] * len(sheet.rows)
            order = list(range(len(columns)))
            if not any(map(_DESCRIBES.fullmatch, heading[:first])):  # the names come last
                order.sort(key=lambda at: dates[at] is not None)
            turned = Sheet(sheet.name, [columns[at] for at in order], sheet.separator)
            return replace(sideways_table(turned, top, calendar), origins=order)
    return None


def _warn_of_forecasts(name: str, cells: list[Cell], last: int) -> None:
    years = [date.year for date in read_column(cells, "gregorian").dates if date]
    if years and min(years) < last:
        warn(
            f"Some values after {min(years)} are the IMF's estimates or forecasts, not data. "
            f"The column {name!r} gives the year for each series."
        )
