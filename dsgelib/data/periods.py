"""Dates in their usual spellings, Solar Hijri or Gregorian, as Gregorian periods.

One cell is often ambiguous (is 1369.03 a month or a quarter?) where its column is not. So each
cell gets a reading in every style that fits it, and the column takes the style that fits best.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

from dsgelib.data.files import Cell

SOLAR_YEARS = range(1250, 1500)
GREGORIAN_YEARS = range(1700, 2200)
SOLAR_OFFSET = 621  # the year 1369 began in March 1990

ANY = "any"  # the style of a cell that can be read in one way only
_MONTHLY = "monthly "  # before a style in which a month stands for itself


def _numbered(words: str) -> dict[str, int]:
    return {word: n for n, group in enumerate(words.split(), 1) for word in group.split("|")}


_SEASONS = _numbered("بهار|spring تابستان|summer پاییز|پائیز|پایز|autumn|fall زمستان|winter")
_ORDINALS = _numbered(
    "اول|نخست|i|first|1st دوم|ii|second|2nd سوم|iii|third|3rd چهارم|iv|fourth|4th"
)
_MONTHS = _numbered("فروردین اردیبهشت خرداد تیر مرداد شهریور مهر آبان|ابان آذر|اذر دی بهمن اسفند")
_MONTHS |= _numbered("january february march april may june july august september|sept october "
                     "november december")  # fmt: skip
_MONTHS |= {name[:3]: month for name, month in _MONTHS.items() if name.isascii()}
_QUARTER_WORDS = {"q", "qtr", "quarter", "فصل", "ف", "ماهه"}
_FILLERS = {"سال", "سه", "ی", "year", "y", "of", "fy"}
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)? ?(am|pm|z|[-+]\d\d:?\d\d)?$")
_FOOTNOTE = re.compile(r"( ?(\*+|\(\d\)|\^\d|\([a-z]\)|\[yr\d{4}\]))+$")


class Date(NamedTuple):
    """A Gregorian month; a quarter when `month` is 0; a year when `quarter` is 0 too."""

    year: int
    quarter: int = 0
    month: int = 0

    def __str__(self) -> str:
        if self.month:
            return f"{self.year}-{self.month:02}"
        return f"{self.year}Q{self.quarter}" if self.quarter else str(self.year)

    @property
    def frequency(self) -> str:
        return "monthly" if self.month else "quarterly" if self.quarter else "annual"

    @property
    def ordinal(self) -> int:
        if self.month:
            return 12 * self.year + self.month - 1
        return 4 * self.year + self.quarter - 1 if self.quarter else self.year

    def later(self, periods: int) -> Date:
        year, part = divmod(self.ordinal + periods, 12 if self.month else 4)
        if self.month:
            return Date(year, part // 3 + 1, part + 1)
        return Date(year, part + 1) if self.quarter else Date(self.year + periods)


@dataclass(frozen=True)
class Column:
    """The dates of a column (None where a cell is not one), and how convincing they are."""

    dates: list[Date | None]
    steps: int  # neighbouring dates that are one period apart
    rival: list[Date | None] | None = None  # another reading that fits as well

    @property
    def count(self) -> int:
        return sum(date is not None for date in self.dates)


def as_text(cell: Cell) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else cell


def read_column(cells: Sequence[Cell], calendar: str | None) -> Column:
    """Read a column in the style that makes most of its cells consecutive dates."""
    options = [_styles(as_text(cell), calendar) for cell in cells]
    styles = sorted({style for found in options for style in found})
    if not any("fraction" in found and ANY not in found for found in options):
        styles = [style for style in styles if style != "fraction"]  # so 1370 is a whole year
    columns: list[Column] = []
    monthly: list[Column] = []
    for style in styles:
        dates = [found.get(style, found.get(ANY)) for found in options]
        known = [date for date in dates if date]
        steps = sum(abs(a.ordinal - b.ordinal) == 1 for a, b in pairwise(known))
        column = Column(dates, steps)
        if not style.startswith(_MONTHLY):
            columns.append(column)
        # Days of one month differ as text, and are not monthly data.
        elif steps and len(set(known)) >= 0.9 * len(set(compress(cells, dates))):
            monthly.append(column)
    if not columns:
        return Column([None] * len(cells), 0)

    def merit(column: Column) -> int:
        return column.count + column.steps + len(set(column.dates) - {None})

    # 1990.1, 1990.2, 1990.3 fit both ways, and are quarters.
    if monthly and max(map(merit, monthly)) > max(map(merit, columns)):
        columns = monthly
    best = max(columns, key=merit)
    rivals = [c.dates for c in columns if merit(c) == merit(best) and c.dates != best.dates]
    return Column(best.dates, best.steps, rivals[0] if rivals else None)


def read_month(text: str, calendar: str | None) -> Date | None:
    """One date alone, as a month. With no column around it, `read_column` gives its quarter."""
    return _styles(text, calendar).get(_MONTHLY + "month")


def is_year(cell: Cell) -> bool:
    text = as_text(cell).removesuffix(".0")
    return bool(re.fullmatch(r"\d{4}", text)) and _date(text, 0, None) is not None


def as_quarter(cell: Cell) -> str | None:
    """A cell that names a quarter but no year, in a form that can follow a year."""
    text = as_text(cell).removesuffix(".0")
    if re.fullmatch("0?[1-4]", text):
        return f"q{text}"
    named = not re.fullmatch(r"[\W\d]*", text) and _styles(f"1400 {text}", None).get(ANY)
    return text if named and named.quarter else None


def as_month(cell: Cell) -> str | None:
    """A cell that names a month but no year, such as Jan, M1 or مهر."""
    text = as_text(cell)
    named = text.lower().rstrip(".") in _MONTHS or re.fullmatch("[mM](0?[1-9]|1[0-2])", text)
    return text if named else None


def is_solar(date: str) -> bool:
    return bool(_styles(date, "solar")) and not _styles(date, "gregorian")


def whole_year(digits: str, calendar: str | None) -> int:
    """96 is 1396 or 1996, and both 01 and 101 are 1401 or 2001."""
    year = int(digits)
    if calendar is None or len(digits) not in (2, 3) or year >= 150:
        return year
    century, turn = (1300, 30) if calendar == "solar" else (1900, 45)
    return century + year + 100 * (year < turn)


@lru_cache(maxsize=100_000)
def _styles(text: str, calendar: str | None) -> dict[str, Date]:
    if len(text) > 40:
        return {}
    text = _FOOTNOTE.sub("", text.lower())
    if grouped := re.fullmatch(r"([12])[,. ٬'’]([0-9]{3})", text):  # a year formatted as an amount
        text = grouped[1] + grouped[2]
    if duration := re.fullmatch(r"([0-9]{4}:[0-9]{2}):00", text):  # 1369:1, saved by Excel
        text = duration[1]
    text = re.sub(r"(\b3[ \u200c]?|سه)ماهه", " ماهه", text)  # "three-month", not the third quarter
    if len(bare := _TIME_OF_DAY.sub("", text)) >= 8:
        text = bare
    if re.search(r"[^\w\s\u200c:./,،٫_'-]", text):
        return {}
    tokens = re.findall(r"[1-4](?:st|nd|rd|th)|[0-9]+|[^\W0-9_]+", text)
    numbers = [token for token in tokens if re.fullmatch("[0-9]+", token)]
    words = [token for token in tokens if token not in numbers and token not in _FILLERS]
    if not numbers or text.startswith("-"):
        return {}
    found = _worded(numbers, words, calendar) if words else _numeric(numbers, calendar)
    return {style: date for style, date in found.items() if date}


def _worded(numbers: list[str], words: list[str], calendar: str | None) -> dict[str, Date | None]:
    year = max(reversed(numbers), key=len)
    rest = list(numbers)
    rest.remove(year)
    names = [word for word in words if word not in _QUARTER_WORDS]
    if not names and len(rest) == 1 and 1 <= int(rest[0]) <= 4:
        return {ANY: _date(year, int(rest[0]), calendar)}
    if len(names) != 1:
        return {}
    name = names[0]
    if name in _ORDINALS and not rest:
        return {ANY: _date(year, _ORDINALS[name], calendar)}
    if name in _SEASONS and not rest:
        season, whole = _SEASONS[name], _date(year, 0, calendar)
        if not whole or whole.year != int(year):
            return {ANY: _date(year, season, calendar)}
        if season < 4:
            return {ANY: Date(whole.year, season + 1)}
        return {"winter first": Date(whole.year, 1), "winter last": Date(whole.year + 1, 1)}
    if name in _MONTHS and len(rest) <= 1:
        return _monthly("month", year, _MONTHS[name], calendar)
    if name == "m" and len(rest) == 1:
        return _monthly("month", year, int(rest[0]), calendar)
    return {}


def _numeric(numbers: list[str], calendar: str | None) -> dict[str, Date | None]:
    if len(numbers) == 1:
        digits = numbers[0]
        if len(digits) == 4:
            return {ANY: _date(digits, 0, calendar), "fraction": _date(digits, 1, calendar)}
        if len(digits) == 5 and 22_000 <= int(digits) < 60_000:  # a spreadsheet's count of days
            day = datetime.date(1899, 12, 30) + datetime.timedelta(int(digits))
            return _monthly("serial", str(day.year), day.month, calendar)
        if len(digits) not in (5, 6, 8):
            return {}
        numbers = [part for part in (digits[:4], digits[4:6], digits[6:]) if part]
    if len(numbers) == 3:
        first, second, last = numbers
        found = {}
        if len(first) == 4 and int(last) <= 31:
            return _monthly("month", first, int(second), calendar)
        if calendar == "solar" and int(last) <= 31:  # 96/01/15
            found = _monthly("year first", first, int(second), calendar)
        if len(first) == 4 or max(int(first), int(second)) > 31:
            return found
        found |= _monthly("month", last, int(second), calendar)
        return found | _monthly("month first", last, int(first), calendar)
    if len(numbers) != 2:
        return {}
    year, part = numbers if len(numbers[0]) >= len(numbers[1]) else numbers[::-1]
    if len(year) != 4 and len(part) != 1:
        return {}
    found = _monthly("month", year, int(part), calendar)
    decimal = _monthly("decimal month", year, int(part.ljust(2, "0")), calendar)
    found |= {style: date for style, date in decimal.items() if not style.startswith("year")}
    if 1 <= int(part) <= 4:
        found["quarter"] = _date(year, int(part), calendar)
    if (fraction := float(f"0.{part}") * 4).is_integer():
        found["fraction"] = _date(year, int(fraction) + 1, calendar)
    if int(part) == 0:
        found["year"] = _date(year, 0, calendar)
    if len(part) > 1 and int(part) in (int(year) + 1, (int(year) + 1) % 100):
        found["split year"] = _date(year, 0, calendar)
    return found


def _monthly(style: str, year: str, month: int, calendar: str | None) -> dict[str, Date | None]:
    """A month stands for itself, its quarter or its year, as the column's other dates show."""
    if not 1 <= month <= 12:
        return {}
    quarter = _date(year, (month + 2) // 3, calendar)
    return {
        style: quarter,
        _MONTHLY + style: quarter and Date(*quarter[:2], 3 * quarter.quarter - 2 + (month - 1) % 3),
        f"year by {style} {month}": _date(year, 0, calendar),
    }


def _date(digits: str, quarter: int, calendar: str | None) -> Date | None:
    year = whole_year(digits, calendar)
    if year in SOLAR_YEARS and calendar != "gregorian":
        # The Iranian year starts about 21 March, so its first quarter is mostly April to June.
        year += SOLAR_OFFSET
        return Date(year + quarter // 4, quarter % 4 + 1) if quarter else Date(year)
    if year in GREGORIAN_YEARS and calendar != "solar":
        return Date(year, quarter)
    return None
