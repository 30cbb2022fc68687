"""From MATLAB's variables to a sheet: each vector is a series, as it is in Dynare."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import Any

import numpy as np

from dsgelib.data.files import Cell, Sheet, clean
from dsgelib.data.layout import DATE_HEADING
from dsgelib.data.limits import MAX_CELLS, too_many_cells
from dsgelib.data.script import RUN_IT, Unknown, Variables
from dsgelib.errors import DataError, listed, unknown, warn


def first_period(variables: Variables) -> str | None:
    """The date that a file saved by Dynare gives its first row. 1Y and 1Q1 stand for no date."""
    given = variables.values.get("INIT__")
    return clean(given) if isinstance(given, str) and re.match(r"\d{4}", given) else None


def date_names(sheet: Sheet) -> list[str]:
    """The vectors whose names say that they hold dates: one, or the year and its part."""
    names = [str(name) for name in sheet.rows[0] if DATE_HEADING.fullmatch(str(name))]
    return sorted(names, key=lambda name: not name.lower().startswith("year"))[:2]


def as_sheet(variables: Variables, wanted: list[str], dates: list[str]) -> Sheet:
    """The names, and the values below. `wanted` may leave out variables that fail."""
    series, others = _series(variables)
    for name in wanted + dates:
        if name not in series:
            raise (
                _refused(name, others)
                if name in others
                else DataError(unknown("series", name, series))
            )
    if wanted:
        length = len(series[wanted[0]])
        timeline = [n for n in series if DATE_HEADING.fullmatch(n) and len(series[n]) == length]
        series = {name: series[name] for name in (dates or timeline) + wanted}
    elif not series:
        if others:
            raise _refused(list(others)[-1], others)
        raise DataError("The file defines no vector of numbers, such as y = [0.1; 0.3; 0.2];")
    lengths = Counter(map(len, series.values()))
    if len(lengths) > 1:
        usual = max(lengths, key=lambda length: (lengths[length], length))
        fitting = [name for name in series if len(series[name]) == usual]
        odd = next(name for name in series if name not in fitting)
        raise DataError(
            f"{fitting[0]!r} has {usual} values and {odd!r} has {len(series[odd])}, so their "
            f"periods cannot be matched. Read those of one length, with columns={fitting[:12]}."
        )
    if others and not wanted:
        reasons = [f"{name!r} ({reason})" for name, reason in others.items()]
        warn(f"Left out {listed(reasons, 3)}. To confirm, name the series with columns=.")
    for name, cells in series.items():
        if endless := [n for n, cell in enumerate(cells, 1) if cell in (math.inf, -math.inf)]:
            raise DataError(
                f"Value {endless[0]} of {name!r} is infinite. Correct it, or write NaN."
            )
    rows = [list(row) for row in zip(*series.values(), strict=True)]
    return Sheet("", [list(series), *rows], first_row=0)


def _series(variables: Variables) -> tuple[dict[str, list[Cell]], dict[str, str]]:
    """The series, and why each other variable that might hold data is not one."""
    values = dict(variables.values)
    names, table = values.get("NAMES__"), values.get("DATA__")
    if isinstance(names, list) and isinstance(table, np.ndarray) and len(names) == table.shape[1]:
        values |= {str(name): table[:, [at]] for at, name in enumerate(names)}
    series: dict[str, list[Cell]] = {}
    others, cells = {}, 0
    for name, value in values.items():
        if name.endswith("__"):
            continue
        if isinstance(value, Unknown):
            others[name] = value.reason
        elif isinstance(value, list):
            if DATE_HEADING.fullmatch(name) and all(isinstance(text, str) for text in value):
                series[name] = [clean(text) for text in value]
            elif not all(isinstance(text, str) for text in value):
                others[name] = "it is a cell array"
        elif isinstance(value, np.ndarray) and value.size > 1:
            if (cells := cells + value.size) > 2 * MAX_CELLS:
                raise too_many_cells()
            if 1 in value.shape:
                series[name] = _cells(value)
            elif name not in variables.used:
                series |= {f"{name}(:,{n})": _cells(x) for n, x in enumerate(value.T, 1)}
    return series, others


def _cells(vector: np.ndarray) -> list[Any]:
    return ["NaN" if math.isnan(x) else float(x) for x in vector.ravel().tolist()]


def _refused(name: str, others: dict[str, str]) -> DataError:
    plain = "In MATLAB or Octave, make each series a vector and save them with save -v7."
    advice = RUN_IT if others[name].startswith("line") else plain
    return DataError(f"{name!r} cannot be read: {others[name]}. {advice}")
