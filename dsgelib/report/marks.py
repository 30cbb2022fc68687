"""A panel's data as lines, areas and text at fixed places, which SVG and PDF both draw.

A Matplotlib axes takes a tenth of a second, and a medium model has hundreds of panels.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from dsgelib.display.style import COLOURS, GREY

FONT = 10.5
SMALL, WIDE = (200, 124), (336, 150)
_FAINT = "#e3e6ea"
_MOST_POINTS = 800


class Look(NamedTuple):
    """A line of some `width`, or a filled area if that is zero."""

    colour: str = COLOURS[0]
    width: float = 1.7
    is_dashed: bool = False
    opacity: float = 1.0


class Shape(NamedTuple):
    x: np.ndarray
    y: np.ndarray
    look: Look


class Text(NamedTuple):
    x: float
    y: float
    text: str
    anchor: str


@dataclass
class Panel:
    """`dates` name the whole numbers across, from 0. A `level` is marked, and kept in view."""

    name: str
    meaning: str
    shapes: list[Shape]
    size: tuple[int, int] = SMALL
    level: float | None = None
    dates: list[str] | None = None
    has_scale: bool = True

    @cached_property
    def drawn(self) -> tuple[list[Shape], list[Text]]:
        """The marks in the panel's own box, with y downwards."""
        width, height = self.size
        shapes = [part for shape in self.shapes for part in _finite_parts(shape)]
        if not shapes:
            return [], [Text(width / 2, height / 2, "no values", "middle")]
        xs = np.concatenate([shape.x for shape in shapes])
        ys = np.concatenate(
            [shape.y for shape in shapes] + [[self.level]] * (self.level is not None)
        )
        (x0, x1), (y0, y1) = _span(xs, 0), _span(ys, 0.06)
        levels = _ticks(y0, y1, 5) if self.has_scale else {}
        left = max(14, 7 + 0.6 * FONT * max(map(len, levels.values()), default=0))
        left, right, top, bottom = max(left, 36 * self.has_scale), width - 12, 5, height - 17

        def across(x: np.ndarray) -> np.ndarray:
            return left + (x - x0) / (x1 - x0) * (right - left)

        def up(y: np.ndarray) -> np.ndarray:
            return bottom - (y - y0) / (y1 - y0) * (bottom - top)

        def rule(level: float, colour: str) -> Shape:
            return Shape(np.array([left, right]), up(np.full(2, level)), Look(colour, 0.7))

        rules = [rule(level, _FAINT) for level in levels]
        rules += [] if self.level is None else [rule(self.level, GREY)]
        texts = [Text(left - 4, float(up(np.array(y))) + 3.5, levels[y], "end") for y in levels]
        for x, text in self._dates(x0, x1, bool((xs == xs.round()).all())).items():
            half = 0.3 * FONT * len(text)
            at = min(max(float(across(np.array(x))), half), width - half)
            texts.append(Text(at, height - 4, text, "middle"))
        return rules + [Shape(across(x), up(y), look) for x, y, look in shapes], texts

    def _dates(self, low: float, high: float, is_whole: bool) -> dict[float, str]:
        if self.dates is None:
            ticks = _ticks(low, high, 4, is_whole or high - low > 4)
            return ticks if max(map(len, ticks.values())) < 6 else _ticks(low, high, 3, is_whole)
        step = 4 * math.ceil(len(self.dates) / 16) if len(self.dates) > 4 else 1
        return {k: self.dates[k] for k in range(0, len(self.dates), step)}


@dataclass
class Chart:
    """A figure: its panels share a `legend`, and the `caption` says what the axes measure."""

    name: str
    title: str
    caption: str
    panels: list[Panel]
    legend: dict[str, Look] = field(default_factory=dict)


def line(x: np.ndarray, y: np.ndarray, look: Look) -> Shape:
    """A long series keeps the highest and lowest point of each stretch, so it looks the same."""
    if len(x) > _MOST_POINTS:
        stretches = np.array_split(np.arange(len(x)), _MOST_POINTS // 2)
        ends = [(k[0] + y[k].argmin(), k[0] + y[k].argmax()) for k in stretches]
        kept = np.unique([0, *np.ravel(ends), len(x) - 1])
        x, y = x[kept], y[kept]
    return Shape(x, y, look)


def area(x: np.ndarray, low: np.ndarray, high: np.ndarray, look: Look) -> Shape:
    below, above = line(x, low, look), line(x, high, look)
    if len(x) == 1:
        return Shape(np.r_[x, x], np.r_[low, high], look._replace(width=8))
    return Shape(np.r_[below.x, above.x[::-1]], np.r_[below.y, above.y[::-1]], look)


def _finite_parts(shape: Shape) -> list[Shape]:
    """A line breaks at a missing value. A point that is left alone becomes a dot."""
    x, y, look = shape
    known = np.flatnonzero(np.isfinite(y))
    if not look.width:
        return [Shape(x[known], y[known], look)] if len(known) else []
    return [
        Shape(x[k], y[k], look)
        if len(k) > 1
        else Shape(x[[*k, *k]], y[[*k, *k]], look._replace(width=4))
        for k in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
        if len(k)
    ]


def _span(values: np.ndarray, margin: float) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    if high - low <= max(1e-10 * abs(high), 1e-14):  # constant, but for rounding error
        room = abs(high) / 10 if abs(high) > 1e-14 and margin else 1
        return low - room, high + room
    return low - margin * (high - low), high + margin * (high - low)


def _ticks(low: float, high: float, count: int, is_whole: bool = False) -> dict[float, str]:
    found = MaxNLocator(count, steps=[1, 2, 5, 10], integer=is_whole).tick_values(low, high)
    step = found[1] - found[0]
    inside = [0.0 if abs(x) < step / 1e6 else x for x in found if low <= x <= high]
    texts = (
        f"{x:.12g}" if abs(x) < 1e6 else np.format_float_scientific(x, 11, trim="-") for x in inside
    )
    short = (text.replace("e-0", "e-").replace("e+0", "e").replace("-", "−") for text in texts)
    return dict(zip(inside, short, strict=True))
