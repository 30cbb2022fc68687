"""A figure laid out again for a phone: one or two panels to a row, and its words wrapped.

The panels are moved, not made again, and each is measured once. A layout engine would measure
each twice, and could not let the figure grow to hold its wrapped text.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from dsgelib.display.lettering import Lettering, named_ticks

# All lengths are in inches, and the page shows an inch as 100 pixels.
PHONE_WIDTH = 3.6
_EDGE, _GAP, _BAR = 0.05, 0.1, 0.12
_ROOM = PHONE_WIDTH - 2 * _EDGE
_NAMES = 1.15  # the most that the names beside a panel may take


@dataclass
class _Cell:
    """A panel, with its twin if it has two vertical axes."""

    axes: list[Any]
    was: Bbox
    bars: list[Any] = field(default_factory=list)
    legends: list[Any] = field(default_factory=list)
    height: float = 0
    margins: Any = None  # left, bottom, right, top


def _cells(figure: Any) -> list[_Cell]:
    found: dict[tuple[float, ...], _Cell] = {}
    bars = [axes for axes in figure.axes if axes.get_label() == "<colorbar>"]
    inches = figure.transFigure - figure.dpi_scale_trans
    for axes in (axes for axes in figure.axes if axes.get_visible() and axes not in bars):
        box = axes.get_position(original=True).transformed(inches)
        found.setdefault(tuple(box.bounds), _Cell([], box)).axes.append(axes)
    cells = [cell for cell in found.values() if cell.axes[0].axison or _has_content(cell.axes[0])]
    for bar in bars:
        corner = bar.get_position().transformed(inches).max
        min(cells, key=lambda cell: np.hypot(*(cell.was.max - corner))).bars.append(bar)
    return cells


def _has_content(axes: Any) -> bool:
    return bool(axes.has_data() or axes.texts or axes.get_legend())


def _columns(cells: list[_Cell]) -> int:
    """Two only for many plain panels: notes, names and keys need the whole width."""
    is_plain = all(
        not (cell.bars or cell.axes[1:] or axes.texts or axes.get_legend())
        and not any(named_ticks(x) and len(x.get_majorticklocs()) for x in (axes.xaxis, axes.yaxis))
        for cell in cells
        for axes in cell.axes
    )
    return 2 if is_plain and len(cells) > 3 and not _is_stack(cells) else 1


def _is_stack(cells: list[_Cell]) -> bool:
    return all(cell.was.overlaps(cells[0].was.expanded(1, 1e3)) for cell in cells)


def _share_labels(pen: Lettering, cells: list[_Cell], columns: int) -> None:
    """Panels have new neighbours, so none can rely on the labels of its old ones."""
    panels = [cell.axes[0] for cell in cells]
    across = [panel.xaxis.label for panel in panels if panel.get_xlabel()]
    is_common = len({label.get_text() for label in across}) == 1
    words, size = (across[0].get_text(), across[0].get_fontsize()) if across else ("", 0)
    for k, (cell, panel) in enumerate(zip(cells, panels, strict=True)):
        if is_common and len(across) < len(panels):
            is_last = columns == 1 or k >= len(panels) - columns
            pen.set(panel.xaxis.label, text=words * is_last, fontsize=size)
        sharing = panel.get_shared_x_axes(), panel.get_shared_y_axes()
        for axis, shared in zip((panel.xaxis, panel.yaxis), sharing, strict=True):
            if len(shared.get_siblings(panel)) > len(cell.axes):
                pen.show_ticks(axis)
        row = [x.axes[0] for x in cells if abs(x.was.y0 - cell.was.y0) < 0.01]
        if k % columns == 0 and sharing[1].joined(panel, row[0]) and not panel.get_ylabel():
            first = row[0].yaxis.label
            pen.set(panel.yaxis.label, text=first.get_text(), fontsize=first.get_fontsize())


def _place(pen: Lettering, cell: _Cell, x: float, y: float, width: float) -> None:
    """Put the panel's lower left corner at (x, y), in a box `width` wide with its colour bars."""
    to_figure = pen.figure.dpi_scale_trans - pen.figure.transFigure
    boxes = [(axes, x, width - 2 * _BAR * bool(cell.bars)) for axes in cell.axes]
    for axes, left, wide in [*boxes, *((bar, x + width - _BAR, _BAR) for bar in cell.bars)]:
        axes.set_position(Bbox.from_bounds(left, y, wide, cell.height).transformed(to_figure))


def _width_left(pen: Lettering, cell: _Cell, room: float) -> float:
    """About how wide the panel can be, beside the labels of its vertical axes."""
    panel = cell.axes[0]
    pen.wrap_ticks(panel.yaxis, _NAMES)
    pen.wrap(panel.yaxis.label, max(cell.was.height, 1.1) + 0.2)
    labels = panel.get_yticklabels() if panel.axison else []
    beside = sorted(labels, key=lambda label: len(label.get_text()))[-1:]
    beside += [panel.yaxis.label] * bool(panel.get_ylabel())
    taken = sum(pen.size(text)[0] + 0.08 for text in beside)
    return max(room - 0.1 - taken - 0.6 * bool(cell.axes[1:] or cell.bars), 0.5)


def _measure(pen: Lettering, cell: _Cell, room: float, width: float) -> None:
    """Wrap the cell's words, and find how far they stand out from the panel."""
    panel = cell.axes[0]
    has_rows = named_ticks(panel.yaxis) and len(panel.get_yticks()) > 3
    shape = min(1, width / cell.was.width) ** (0.25 if panel.texts else 0.45)
    cell.height = cell.was.height if has_rows else max(cell.was.height * shape, 1.1)
    if room > 2 and panel.texts:
        cell.height = max(cell.height, 1.9)
    if has_rows:
        labels = panel.get_yticklabels()
        lines = max((label.get_text().count("\n") + 1 for label in labels), default=1)
        cell.height = max(cell.height, 0.15 * lines * len(labels))
    _place(pen, cell, 0, 0, width)
    for axes in (*cell.axes, *cell.bars):
        for title in (text for text in axes.get_children() if _is_title(axes, text)):
            pen.set(title, fontsize=min(10 if room > 2 else 9, title.get_fontsize()))
            pen.wrap(title, width + 0.12)
        pen.wrap(axes.xaxis.label, width)
        pen.wrap(axes.yaxis.label, cell.height + 0.2)
        for note in axes.texts:
            pen.wrap(note, 0.6 * width)
        if (legend := axes.get_legend()) and legend.get_visible() and legend.texts:
            cell.legends.append(pen.legend(legend, room))
    if panel.axison:
        pen.space_ticks(panel.xaxis, width)
    boxes = [x.get_tightbbox(pen.renderer, for_layout_only=True) for x in (*cell.axes, *cell.bars)]
    reach = Bbox.union(boxes).extents / pen.figure.dpi
    cell.margins = np.maximum((reach - (0, 0, width, cell.height)) * (-1, -1, 1, 1), 0)
    cell.margins[2] = max(cell.margins[2], 0.08)  # a tick may come to stand at the very end


def _is_title(axes: Any, child: Any) -> bool:
    titles = {axes.get_title(side) for side in ("left", "center", "right")} - {""}
    return isinstance(child, Text) and child not in axes.texts and child.get_text() in titles


@contextlib.contextmanager
def for_a_phone(figure: Any) -> Iterator[Any]:
    """Inside this, a figure that has been drawn once is narrow. Afterwards it is as it was."""
    with contextlib.ExitStack() as undo:
        pen = Lettering(figure, RendererAgg(1, 1, figure.dpi), undo)
        cells = _cells(figure)
        undo.callback(figure.set_layout_engine, figure.get_layout_engine() or "none")
        figure.set_layout_engine("none")
        undo.callback(figure.set_size_inches, figure.get_size_inches().copy())
        for axes in figure.axes:
            undo.callback(axes.set_in_layout, axes.get_in_layout())
            undo.callback(axes.set_position, axes.get_position(original=True).frozen())
        _arrange(pen, cells)
        yield figure


def _headings(pen: Lettering, is_tall: bool) -> tuple[list[Any], list[Any]]:
    """The figure's own texts and legends: those to stand above the panels, and those below."""
    figure = pen.figure
    title, up, below = list[Any](), list[Any](), list[Any]()
    for text in [text for text in figure.texts if text.get_text() and text.get_visible()]:
        words = text.get_text()
        is_title, is_up = words == figure.get_suptitle(), words == figure.get_supylabel()
        pen.set(text, fontsize=min(10.5 if is_title else 9, text.get_fontsize()))
        if is_up:  # up the side of a tall figure, it would be off the screen most of the time
            pen.set(text, text=f"↑ {' '.join(words.split())}")
        (title if is_title else up if is_up else below).append(pen.block(text, _ROOM))
    legends = [pen.legend(x, _ROOM) for x in figure.legends if x.texts and x.get_visible()]
    return ([*title, *legends, *up], below) if is_tall else ([*title, *up], [*below, *legends])


def _arrange(pen: Lettering, cells: list[_Cell]) -> None:
    figure, columns = pen.figure, _columns(cells)
    room = (_ROOM - _GAP * (columns - 1)) / columns
    above, below = _headings(pen, len(cells) > columns)
    if not _is_stack(cells):
        _share_labels(pen, cells, columns)
    width = min((_width_left(pen, cell, room) for cell in cells), default=room)
    for cell in cells:
        _measure(pen, cell, room, width)

    # Work down from the top. The figure's height is known only at the end.
    depth, blocks, tops = _EDGE, [], []

    def add(some: list[Any]) -> None:
        nonlocal depth
        for block in some:
            blocks.append((block, depth))
            depth += pen.size(block)[1] + _GAP

    add(above)
    for row in (cells[k : k + columns] for k in range(0, len(cells), columns)):
        depth += max(cell.margins[3] for cell in row)
        tops += [depth] * len(row)
        depth += max(cell.height + cell.margins[1] for cell in row) + _GAP
        add(keys := [legend for cell in row for legend in cell.legends])
        depth += _GAP * bool(keys)
    add(below)
    height = depth - _GAP + _EDGE
    figure.set_size_inches(PHONE_WIDTH, height)
    for block, top in blocks:
        corner = _EDGE / PHONE_WIDTH, 1 - top / height
        if isinstance(block, Text):
            block.set_position(corner)
        else:
            block.set_bbox_to_anchor(corner, figure.transFigure)
    for k, (cell, top) in enumerate(zip(cells, tops, strict=True)):
        left, _, right, _ = np.max([x.margins for x in cells[k % columns :: columns]], axis=0)
        x = _EDGE + k % columns * (room + _GAP) + left
        _place(pen, cell, x, height - top - cell.height, max(room - left - right, 0.5))
