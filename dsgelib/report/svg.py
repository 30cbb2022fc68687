"""A chart as SVG: a panel at a time for the page, which reflows them, and whole for a file."""

from __future__ import annotations

import math
import textwrap
from html import escape

import numpy as np

from dsgelib.display.style import GREY
from dsgelib.report.marks import FONT, SMALL, Chart, Look, Panel, Shape, Text
from dsgelib.report.tables import printable

_GRAIN = 10  # places are whole tenths, which keeps a path short


def _path(shape: Shape) -> str:
    points = np.rint(np.column_stack([shape.x, shape.y]) * _GRAIN).astype(int)
    moves = " ".join(map(str, np.diff(points, axis=0).ravel().tolist())).replace(" -", "-")
    colour, width, is_dashed, opacity = shape.look
    look = f'stroke="{colour}" stroke-width="{width * _GRAIN:g}"' if width else f'fill="{colour}"'
    look += ' stroke-dasharray="40 35"' * is_dashed + f' opacity="{opacity}"' * (opacity < 1)
    return f'<path d="M{points[0, 0]} {points[0, 1]}l{moves}" {look}/>'


def _marks(shapes: list[Shape], texts: list[Text]) -> str:
    words = "".join(
        f'<text x="{x:.0f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'
        for x, y, text, anchor in texts
    )
    return (
        f'<g transform="scale({1 / _GRAIN})" fill="none" stroke-linejoin="round" '
        f'stroke-linecap="round">{"".join(map(_path, shapes))}</g>'
        f'<g font-size="{FONT}" fill="{GREY}">{words}</g>'
    )


def panel_svg(panel: Panel, title: str) -> str:
    box = 'viewBox="0 0 {} {}"'.format(*panel.size)
    label = escape(f"{title}: {panel.name}")
    return f'<svg {box} role="img" aria-label="{label}">{_marks(*panel.drawn)}</svg>'


def _key(x: float, y: float, look: Look) -> Shape:
    if look.width:
        return Shape(
            x + np.array([1, 19]), np.full(2, y), look._replace(width=max(look.width, 1.4))
        )
    return Shape(x + np.array([1, 19, 19, 1]), y + np.array([-4, -4, 4, 4]), look)


def key_svg(look: Look) -> str:
    return f'<svg viewBox="0 0 20 10" aria-hidden="true">{_marks([_key(0, 5, look)], [])}</svg>'


class Sheet:
    """Some of a chart's panels, with its title, legend and caption, laid out for a file."""

    def __init__(self, chart: Chart, panels: list[Panel]) -> None:
        self.shapes: list[Shape] = []
        self.texts: list[Text] = []
        self.headings: list[Text] = []
        across, down = panels[0].size
        columns = min(len(panels), 3 if panels[0].size == SMALL else 2)
        self.width = max(columns * across, 420) + 16
        left = (self.width - columns * across) / 2
        y = self._write(self.headings, chart.title, self.width / 2, 6, self.width) + 8
        for row in range(math.ceil(len(panels) / columns)):
            placed = list(enumerate(panels[row * columns : (row + 1) * columns]))
            top = y
            for k, panel in placed:
                middle = left + (k + 0.55) * across
                end = self._write(self.headings, panel.name, middle, top, across)
                y = max(y, self._write(self.headings, panel.meaning, middle, end, across))
            for k, panel in placed:
                x, (shapes, texts) = left + k * across, panel.drawn
                self.shapes += [Shape(a + x, b + y + 3, look) for a, b, look in shapes]
                self.texts += [Text(a + x, b + y + 3, *rest) for a, b, *rest in texts]
            y += down + 10
        x = 16
        for label, look in chart.legend.items():
            room = 34 + 0.6 * FONT * len(label)
            x, y = (16, y + 15) if x > 16 and x + room > self.width else (x, y)
            self.shapes.append(_key(x, y + 6, look))
            self.texts.append(Text(x + 24, y + 10, printable(label), "start"))
            x += room
        y += 16 * bool(chart.legend)
        self.height = self._write(self.texts, chart.caption, self.width / 2, y, self.width) + 10

    @staticmethod
    def _write(texts: list[Text], text: str, x: float, y: float, width: float) -> float:
        for part in textwrap.wrap(printable(text), int(width / (0.62 * FONT))):
            y += 13
            texts.append(Text(x, y, part, "middle"))
        return y

    def svg(self) -> bytes:
        headings = _marks([], self.headings).replace(f'fill="{GREY}"', 'fill="#000"', 1)
        size = f'width="{self.width:g}" height="{self.height:g}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {self.width:g} '
            f'{self.height:g}" font-family="DejaVu Sans, Tahoma, sans-serif">'
            f'<rect {size} fill="#fff"/>{_marks(self.shapes, self.texts)}{headings}</svg>\n'
        ).encode()
