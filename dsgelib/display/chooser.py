"""A slider over results that were computed beforehand. chooser.js draws them."""

from __future__ import annotations

import html
import json
import math
from collections.abc import Mapping
from importlib import resources
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from dsgelib.errors import ModelError, listed
from dsgelib.markup.tables import Shown, escaped, html_table, number_cell

MOST_PANELS, MOST_LINES, MOST_NUMBERS = 9, 4, 50_000
_TABLE_POINTS = 3


def choose(
    label: str,
    results: Mapping[Any, pd.DataFrame | Mapping[str, pd.DataFrame]],
    *,
    start: object = None,
    unit: str | Mapping[str, str] = "",
) -> Shown:
    """A slider that chooses among results which you have already computed.

    Parameters
    ----------
    label : str
        What the slider sets. All text is shown as it is, without TeX.
    results : dict
        For each position in order (a number or a name), a DataFrame, or a dict of DataFrames to
        compare as named lines. Each column is a panel. The index, which all must share, is the
        horizontal axis, and its name is that axis's label. NaN leaves a gap.
    start : optional
        The opening position. The default is the first.
    unit : str or dict, optional
        The unit of all panels, or of some by name.

    Returns
    -------
    Shown
        It shows itself in a notebook. Where scripts may not run, it is a table.

    Examples
    --------
    >>> import pandas as pd
    >>> t = pd.RangeIndex(9, name="Quarter")
    >>> paths = {rho: pd.DataFrame({"Oil": rho**t}, t) for rho in (0.5, 0.7, 0.9)}
    >>> choose("Persistence", paths, start=0.7)
    <slider of 3 positions: Persistence>
    """
    lines, first, values = _stacked(results)
    positions = [_name(position) for position in results]
    names = [str(name) for name in first.columns]
    units = dict.fromkeys(first.columns, unit) if isinstance(unit, str) else unit
    if strangers := [str(name) for name in units if name not in first.columns]:
        raise ModelError(f"unit names {listed(strangers)}, but the panels are {listed(names)}.")
    x = first.index.to_numpy(float)
    panels = [
        {"title": str(name), "unit": str(units.get(name, "")), **_scaled(values[..., k])}
        for k, name in enumerate(first.columns)
    ]
    data: dict[str, Any] = {
        "label": str(label),
        "positions": positions,
        "start": 0 if start is None else _position(start, positions),
        "lines": lines,
        "across": str(first.index.name or ""),
        "x": [_tidy(point) for point in x],
        "ticks": [
            tick for tick in _ticks(x[0], x[-1], (x % 1 == 0).all()) if x[0] <= tick <= x[-1]
        ],
        "panels": panels,
    }
    style, script = (
        resources.files(__package__).joinpath(f"chooser.{kind}").read_text(encoding="utf-8")
        for kind in ("css", "js")
    )
    text = html.escape(json.dumps(data, separators=(",", ":")), quote=False).replace("'", "&#39;")
    return Shown(
        f"<div class=\"dsge-chooser\" data-results='{text}'><style>{style}</style>"
        f"<details open><summary>{escaped(label)}: some of the numbers</summary>"
        "<p>The slider needs scripts. In JupyterLab, run the cell or trust the notebook.</p>"
        f"{''.join(_table(data, panel) for panel in panels)}</details></div>"
        f"<script>{script}</script>",
        f"<slider of {len(positions)} positions: {label}>",
    )


def _stacked(results: object) -> tuple[list[str], pd.DataFrame, np.ndarray]:
    """The lines' names, one table, and all numbers by position, line, row and panel."""
    if not isinstance(results, Mapping) or len(results) < 2:
        raise ModelError("results must be a dict with a DataFrame for each of two or more values.")
    groups = {key: x if isinstance(x, Mapping) else {"": x} for key, x in results.items()}
    lines = list(next(iter(groups.values())))
    tables = []
    for key, group in groups.items():
        if not group or not all(isinstance(table, pd.DataFrame) for table in group.values()):
            raise ModelError(f"The result for {key!r} is not a DataFrame or a dict of them.")
        if set(group) != set(lines):
            raise ModelError(f"The result for {key!r} does not have the lines of the first.")
        tables += [group[line] for line in lines]
        first = tables[0]
        for table in group.values():
            if not (table.index.equals(first.index) and table.columns.equals(first.columns)):
                raise ModelError(f"The result for {key!r} has another index or other columns.")
            if not all(kind.kind in "biuf" for kind in table.dtypes):
                raise ModelError(f"The result for {key!r} has a column that is not numbers.")
            if np.isinf(table.to_numpy(float)).any():
                raise ModelError(f"The result for {key!r} has an infinite value.")
    x = first.index
    if (
        x.dtype.kind not in "iuf"
        or len(x) < 2
        or not (np.isfinite(x).all() and min(np.diff(x)) > 0)
    ):
        raise ModelError("The results' index must be two or more numbers that rise.")
    for count, most, what in [
        (first.shape[1], MOST_PANELS, "panels"),
        (len(lines), MOST_LINES, "lines"),
        (first.size * len(tables), MOST_NUMBERS, "numbers"),
    ]:
        if not 1 <= count <= most:
            raise ModelError(f"A slider shows from 1 to {most} {what}, and these are {count}.")
    values = np.array([table.to_numpy(float) for table in tables])
    return list(map(str, lines)), first, values.reshape(len(groups), len(lines), *first.shape)


def _scaled(values: np.ndarray) -> dict[str, Any]:
    """One axis for all positions, and the numbers rounded to less than a pixel of it."""
    known = values[~np.isnan(values)]
    low, high = (known.min(), known.max()) if known.size else (0.0, 0.0)
    if high - low < 1e-9 * max(1, abs(high)):  # a constant, but for rounding error
        low, high = round(low, 6) - 1, round(high, 6) + 1
    digits = 4 - math.ceil(math.log10(_tidy(high - low)))
    # Rounding twice keeps a value such as 0.125 from flipping with the last bit.
    rounded = values.round(digits + 4).round(digits) + 0.0
    return {
        "ticks": _ticks(round(low, digits), round(high, digits)),
        "values": np.where(np.isnan(rounded), np.array(None), rounded).tolist(),
    }


def _ticks(low: float, high: float, whole: bool = False) -> list[float]:
    found = MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    return [_tidy(round(tick, 14)) for tick in found]


def _tidy(number: float) -> float:
    return float(f"{number:.10g}") + 0.0


def _name(position: object) -> str:
    return number_cell(position, 6) if isinstance(position, float) else str(position)


def _position(start: object, positions: list[str]) -> int:
    if _name(start) not in positions:
        raise ModelError(f"start is {start!r}, but the positions are {listed(positions)}.")
    return positions.index(_name(start))


def _table(data: dict[str, Any], panel: dict[str, Any]) -> str:
    """A panel at a few points, for a screen reader and for a page without scripts."""
    points = np.unique(np.linspace(0, len(data["x"]) - 1, _TABLE_POINTS).astype(int))
    header = [data["label"], *(f"{data['across']} {data['x'][k]:g}".strip() for k in points)]
    rows = [
        [f"{position}, {line}" if line else position]
        + [math.nan if values[k] is None else values[k] for k in points]
        for position, group in zip(data["positions"], panel["values"], strict=True)
        for line, values in zip(data["lines"], group, strict=True)
    ]
    return html_table(header, rows, ", ".join(filter(None, [panel["title"], panel["unit"]])), 6)
