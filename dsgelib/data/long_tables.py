"""A long table holds several series one under another, and a column says which is which."""

from __future__ import annotations

import re
from collections import Counter
from itertools import accumulate, groupby

from dsgelib.data.files import clean
from dsgelib.data.layout import JOIN, Table, is_code
from dsgelib.data.numbers import readings
from dsgelib.data.periods import as_text
from dsgelib.errors import DataError, unknown, warn

_NAMES_SERIES = re.compile(
    r"(series|variable|indicator|country|ref_area)([ _]?(name|code|id))?"
    r"|(نام )?(سری|متغیر|شاخص|کشور)",
    re.IGNORECASE,
)
_MOST_TO_TRY = 40  # columns


def key_columns(table: Table, rows: list[int], names: list[str], by: list[str] | None) -> list[int]:
    """The columns that tell the series apart; none for an ordinary table."""
    if by is not None:
        for name in by:
            if clean(name) not in names:
                raise DataError(unknown("column", name, filter(None, names)))
        return [names.index(clean(name)) for name in by]
    dates = [table.column.dates[row] for row in rows]
    texts = text_columns(table, rows)
    chosen: list[int] = []
    keys: list[tuple[str, ...]] = [()] * len(rows)
    for at in sorted(texts, key=lambda at: (is_code(names[at]), not _is_key(names[at]))):
        finer = [(*key, text) for key, text in zip(keys, texts[at], strict=True)]
        if _is_key(names[at]) and not is_code(names[at]):
            splits = len(set(finer)) > len(set(keys))
        else:
            # A remark on a revised row also tells two rows apart, but not many such pairs.
            before, after = (len(set(zip(k, dates, strict=True))) for k in (keys, finer))
            needed = 1 if chosen or _is_key(names[at]) else max(2, len(rows) // 5)
            splits = after - before >= needed and 2 * len(set(finer)) <= len(rows)
        if splits:
            chosen, keys = [*chosen, at], finer
    return sorted(chosen)


def _is_key(name: str) -> bool:
    return bool(_NAMES_SERIES.fullmatch(name))


def text_columns(table: Table, rows: list[int]) -> dict[int, list[str]]:
    """The columns that may name series: text from the first row on, and no number."""
    cells = table.sheet.rows
    places = [
        at
        for at, first in enumerate(cells[rows[0]])
        if first != "" and at not in table.date_columns and not readings(first)
    ]
    columns = {at: _carried(table, rows, at) for at in places[:_MOST_TO_TRY]}
    return {at: texts for at, texts in columns.items() if not any(map(readings, set(texts)))}


def _carried(table: Table, rows: list[int], at: int) -> list[str]:
    """A name that is written once, as in a merged cell, holds until the next."""
    texts = (as_text(table.sheet.rows[row][at]) for row in rows)
    return list(accumulate(texts, lambda above, text: text or above, initial=""))[1:]


def groups(table: Table, rows: list[int], keys: list[int]) -> dict[str, list[int]]:
    """The rows of each series, under its name."""
    columns = [_carried(table, rows, at) for at in keys]
    found: dict[str, list[int]] = {}
    for row, *parts in zip(rows, *columns, strict=True):
        if keys and not any(parts):
            raise DataError(f"In {table.place(row)}, no series is named. Write its name there.")
        found.setdefault(JOIN.join(parts), []).append(row)
    spellings: dict[str, str] = {}
    for name in found:
        if (other := spellings.setdefault(name.casefold().rstrip("."), name)) != name:
            warn(f"{other!r} and {name!r} are read as two series. If one is a slip, correct it.")
            break
    return found


def separating(table: Table, rows: list[int], names: list[str], one: int, other: int) -> list[str]:
    """The name of a column, such as one of numeric codes, that would leave no period repeated."""
    cells, dates = table.sheet.rows, [table.column.dates[row] for row in rows]
    for at, name in enumerate(names[:_MOST_TO_TRY]):
        if name and at not in table.date_columns and cells[one][at] != cells[other][at]:
            texts = _carried(table, rows, at)
            sizes = Counter(texts)
            unique = len(set(zip(texts, dates, strict=True))) == len(rows)
            if unique and min(sizes.values()) > 1 and "" not in sizes:
                return [name]
    return []


def warn_of_blocks(table: Table, rows: list[int], names: list[str], series: str) -> None:
    """Series whose periods do not overlap look just like one series with remarks."""
    for at, texts in text_columns(table, rows).items():
        blocks = [(text, len(list(run))) for text, run in groupby(texts)]
        if names[at] and len(set(texts)) == len(blocks) > 1 and min(n for _, n in blocks) > 1:
            warn(
                f"{series!r} is read as one series, though {names[at]!r} changes from "
                f"{blocks[0][0]!r} to {blocks[1][0]!r} in {table.place(rows[blocks[0][1]])}. "
                f"To split it, pass by={names[at]!r}; to confirm, pass by=[]."
            )
            return
