"""Titles, labels and legends, wrapped to a width for as long as a figure is drawn for a phone."""

from __future__ import annotations

import itertools
import math
import re
from contextlib import ExitStack
from typing import Any

from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator, ScalarFormatter

_WORD = re.compile(r"(?:(?<!\\)\$[^$]+\$|\S)+")  # a formula stays whole
_KEY = 0.5  # inches that a legend's key and its gaps take


def _letters(text: str) -> int:
    return len(re.sub(r"\\[A-Za-z]+", "x", re.sub(r"[${}^_]", "", text)))


def filled(text: str, letters: float) -> str:
    lines: list[str] = []
    for word in _WORD.findall(text):
        if lines and _letters(f"{lines[-1]} {word}") <= letters:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return "\n".join(lines)


def named_ticks(axis: Any) -> bool:
    """Whether the ticks were chosen one by one, as names are, so that none may be left out."""
    return isinstance(axis.get_major_locator(), FixedLocator) or axis.get_units() is not None


class Lettering:
    """Changes a figure's artists, and puts everything back when `undo` closes."""

    def __init__(self, figure: Any, renderer: Any, undo: ExitStack) -> None:
        self.figure, self.renderer, self.undo = figure, renderer, undo

    def set(self, artist: Any, **properties: Any) -> None:
        for name, value in properties.items():
            self.undo.callback(getattr(artist, f"set_{name}"), getattr(artist, f"get_{name}")())
            getattr(artist, f"set_{name}")(value)

    def size(self, artist: Any) -> tuple[float, float]:
        """In inches."""
        box = artist.get_window_extent(self.renderer)
        return box.width / self.figure.dpi, box.height / self.figure.dpi

    def wrapped(self, words: str, like: Text, room: float) -> str:
        probe = Text(text=words, fontproperties=like.get_fontproperties(), figure=self.figure)
        if not words or self.size(probe)[0] <= room:
            return words
        letters = math.inf
        while letters > 4:
            probe.set_text(text := filled(words, letters))
            if (width := self.size(probe)[0]) <= room:
                break
            longest = max(map(_letters, text.splitlines()))
            letters = min(letters - 1, longest * room / width)
        return text

    def wrap(self, text: Text, room: float) -> None:
        self.set(text, text=self.wrapped(text.get_text(), text, room))

    def block(self, like: Text, room: float, **look: Any) -> Text:
        """A level copy of the text, which takes its place."""
        words = self.wrapped(like.get_text(), like, room)
        font = {"fontproperties": like.get_fontproperties(), "color": like.get_color()}
        made: Text = self.figure.text(0, 0, words, va="top", **font, **look)
        self.undo.callback(made.remove)
        self.set(like, visible=False)
        return made

    def legend(self, old: Legend, room: float) -> Legend:
        """A copy in as many columns as fit, which takes its place."""
        for text in (*old.texts, old.get_title()):
            self.set(text, fontsize=min(9, float(text.get_fontsize())))
        widths = [self.size(text)[0] for text in old.texts]
        labels = [
            self.wrapped(text.get_text(), text, room - _KEY)
            if width > room - _KEY
            else text.get_text()
            for text, width in zip(old.texts, widths, strict=True)
        ]
        fits = room // (_KEY + max(widths))
        made = Legend(
            self.figure,
            old.legend_handles,  # type: ignore[arg-type]
            labels,
            loc="upper left",
            ncols=max(1, min(int(fits), len(labels))),
            title=self.wrapped(old.get_title().get_text(), old.get_title(), room) or None,
            title_fontsize=9,
            fontsize=old.texts[0].get_fontsize(),
            labelcolor=[text.get_color() for text in old.texts],
            handlelength=old.handlelength,
            alignment="left",
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            labelspacing=0.3,
            columnspacing=1,
        )
        self.undo.callback(self.figure.add_artist(made).remove)
        self.set(old, visible=False)
        return made

    def show_ticks(self, axis: Any) -> None:
        """Number an axis that relied on its neighbour's numbers."""
        side = "labelbottom" if axis.axis_name == "x" else "labelleft"
        if axis.get_visible() and not axis.get_ticklabels():
            self.undo.callback(axis.set_tick_params, **{side: False})
            axis.set_tick_params(**{side: True})
            self.set(axis.get_offset_text(), visible=True)

    def wrap_ticks(self, axis: Any, room: float) -> None:
        labels = axis.get_ticklabels() if named_ticks(axis) else []
        texts = [self.wrapped(label.get_text(), label, room) for label in labels]
        if texts != [label.get_text() for label in labels]:
            self.set(axis, major_locator=FixedLocator(axis.get_majorticklocs()))
            self.set(axis, major_formatter=FixedFormatter(texts))

    def space_ticks(self, axis: Any, room: float) -> None:
        """Keep the labels along the foot of a panel apart."""
        low, high = sorted(axis.get_view_interval())

        def labels() -> list[Text]:
            return [x for x in axis.get_ticklabels() if low <= x.get_position()[0] <= high]

        def collide() -> bool:
            boxes = [x.get_window_extent(self.renderer) for x in labels() if x.get_text()]
            boxes.sort(key=lambda box: box.x0)
            return any(b.x0 - a.x1 < 0.04 * self.figure.dpi for a, b in itertools.pairwise(boxes))

        if not collide() or labels()[0].get_rotation():
            return
        if named_ticks(axis):
            self.wrap_ticks(axis, 0.9 * room / len(labels()))
        elif axis.get_scale() == "linear" and type(axis.get_major_formatter()) is ScalarFormatter:
            whole = all(x == round(x) for x in axis.get_majorticklocs())
            self.set(axis, major_locator=MaxNLocator(3, integer=whole, steps=[1, 2, 5, 10]))
        if collide():
            points = labels()[0].get_fontsize()
            self.undo.callback(axis.set_tick_params, labelrotation=0, labelsize=points)
            upright = 50 * room / len(labels())  # the size at which they just stand side by side
            axis.set_tick_params(labelrotation=90, labelsize=max(6, min(float(points), upright)))
