"""Numbers as they are typed: decimal points, commas and slashes, and thousands separators."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from dsgelib.data.files import Cell

MISSING = frozenset(
    ["", "-", "--", "---", ".", "..", "...", "na", "n/a", "n.a", "n.a.", "#n/a", "nan", "null"]
) | {"no data"}

_SIGNED = re.compile(r"\((?P<a>[\d.,].*)\)|- ?(?P<b>.+)|(?P<c>.+?) ?-|\+?(?P<plus>.+)")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<mark>[{thousands} '’٬])\d{{3}}(?:(?P=mark)\d{{3}})*|\d*"
    return re.compile(
        rf"(?P<whole>{whole})(?:[{decimal}٫/](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def readings(cell: Cell) -> dict[str, float]:
    """The cell's value under each decimal mark, "." or ",", that makes it a number.

    The Persian marks (the slash and U+066B) are decimal under both.
    """
    if isinstance(cell, float):
        return {".": cell, ",": cell} if math.isfinite(cell) else {}
    return _text_readings(cell) if len(cell) <= 60 else {}


@lru_cache(maxsize=100_000)
def _text_readings(text: str) -> dict[str, float]:
    signed = _SIGNED.fullmatch(text.replace("،", ",").strip("%٪ "))
    if not signed:
        return {}
    sign, digits = "" if signed["plus"] else "-", signed[signed.lastgroup or 0]
    found = {}
    for decimal, pattern in _PATTERNS.items():
        match = pattern.fullmatch(digits)
        if match and (match["whole"] or match["part"]):
            whole = re.sub(r"\D", "", match["whole"])
            value = float(f"{sign}{whole}.{match['part'] or ''}{match['power'] or ''}")
            if math.isfinite(value):
                found[decimal] = value
    return found


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that these cells prove, as 12.5 does and 1.234 does not."""
    proved: set[str] = set()
    persian = False
    for cell in cells:
        if isinstance(cell, str) and (found := readings(cell)):
            persian = persian or "/" in cell or "٫" in cell
            if len(found) == 1:
                proved.update(found)
    if not proved and persian:
        return "."  # beside Persian decimals, a comma groups thousands
    return proved.pop() if len(proved) == 1 else None
