"""Boxes and arrows: who pays whom, or what moves what."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyArrowPatch
from matplotlib.transforms import Bbox

from dsgelib.display.lettering import filled
from dsgelib.display.reflow import PHONE_WIDTH
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure
from dsgelib.validation import chosen

_GAP = 0.5  # inches between two opposite arrows, at their middle
_PHONE_HEIGHT, _PHONE_TITLE, _PHONE_LABEL = 6.2, 40, 12  # inches; letters in a line
_LIFTS = (
    0.12,
    -0.12,
    0.22,
    -0.22,
    0.32,
    -0.32,
    0.42,
    -0.42,
)  # inches off an arrow that is too short
_STEPS = (0, 0.05, -0.05, 0.1, -0.1, 0.15, -0.15, 0.2, -0.2, 0.25, -0.25)  # along an arrow


def flow_diagram(
    boxes: Mapping[str, tuple[float, float]],
    flows: Sequence[Sequence[Any]],
    title: str,
    *,
    height: float = 4.4,
    highlight: Sequence[str] = (),
) -> Figure:
    """Boxes, with an arrow for each flow between them.

    Parameters
    ----------
    boxes : dict
        The (x, y) place of each box, in any units, under its text.
    flows : list of tuple
        Each is (from, to, label). A fourth item bends it (0.2 is a gentle curve), and a fifth puts
        the label that far along it, from 0 to 1. Two opposite flows bend apart unasked.
    title : str
    height : float, optional
        In inches.
    highlight : list of str, optional
        The boxes to draw in another colour.

    Returns
    -------
    Figure

    Examples
    --------
    >>> boxes = {"Firms": (0, 0), "Households": (1, 0)}
    >>> flow_diagram(boxes, [("Firms", "Households", "wages")], "Pay")
    <Figure: Pay. Firms to Households: wages.>
    """
    for flow in flows:
        chosen(flow[:2], boxes, "box")
    arrows = "; ".join(f"{a} to {b}" + f": {label}" * bool(label) for a, b, label, *_ in flows)
    alt = " ".join(f"{title}. {arrows}.".split())
    places = np.array(list(boxes.values()), float)
    spread = np.ptp(places, axis=0)
    shares = np.where(spread > 0, (places - places.min(axis=0)) / np.maximum(spread, 1e-9), 0.5)
    at = dict(zip(boxes, (0.85, 0.5) + shares * (PAGE_WIDTH - 1.7, height - 1.35), strict=True))
    made = _drawn(alt, title, (PAGE_WIDTH, height), at, flows, highlight)

    def turned() -> Figure:
        """A quarter turn clockwise, so that the long side runs down the screen."""
        heading = filled(title, _PHONE_TITLE)
        top = 0.2 * len(heading.splitlines())
        room = PHONE_WIDTH - 1.1, _PHONE_HEIGHT - 0.9
        spots = (0.55, 0.45) + np.column_stack([shares[:, 1], 1 - shares[:, 0]]) * room
        size = PHONE_WIDTH, _PHONE_HEIGHT + top
        return _drawn(alt, heading, size, dict(zip(boxes, spots, strict=True)), flows, highlight)

    made.redraw_narrow = turned
    return made


def _drawn(
    alt: str,
    title: str,
    size: tuple[float, float],
    at: Mapping[str, np.ndarray],
    flows: Sequence[Sequence[Any]],
    highlight: Sequence[str],
) -> Figure:
    (width, height), is_narrow = size, size[0] < PAGE_WIDTH
    made, panel = figure(alt, size=size)
    made.set_layout_engine("none")
    made.suptitle(title, fontsize=10.5 if is_narrow else 11.5, y=1 - 0.08 / height)
    # One unit is one inch, so that a bend has the same shape in the data as on the page.
    panel.set(position=(0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
    panel.set_axis_off()
    renderer = FigureCanvasAgg(made).get_renderer()
    points, pad = (8.5, 0.35) if is_narrow else (10, 0.55)

    def write(place: np.ndarray, words: str, **look: Any) -> Any:
        words = filled(words, _PHONE_LABEL) if is_narrow else words
        text = panel.text(*place, words, ha="center", va="center", **look)
        half = text.get_window_extent(renderer).width / made.dpi / 2 + 0.06
        text.set_x(np.clip(place[0], half, width - half))
        return text

    frames = {}
    for name, place in at.items():
        fill, edge = ("#fbe3d2", COLOURS[1]) if name in highlight else ("#e3f0f8", COLOURS[0])
        box = {"boxstyle": f"round,pad={pad}", "facecolor": fill, "edgecolor": edge}
        text = write(place, name, fontsize=points, bbox=box, zorder=3)
        text.update_bbox_position_size(renderer)
        frames[name] = text.get_bbox_patch()
    pairs = {(a, b) for a, b, *_ in flows}
    for source, target, label, *rest in flows:
        start, end = at[source], at[target]
        apart = _GAP / np.linalg.norm(end - start) if (target, source) in pairs else 0
        bend = rest[0] if rest else apart
        along = rest[1] if len(rest) > 1 else 0.5
        style: dict[str, Any] = {
            "arrowstyle": "-|>",
            "mutation_scale": 13,
            "color": GREY,
            "linewidth": 1.1,
        }
        ends = {
            "patchA": frames[source],
            "patchB": frames[target],
            "connectionstyle": f"arc3,rad={bend}",
        }
        panel.add_patch(FancyArrowPatch(tuple(start), tuple(end), zorder=4, **ends, **style))
        control = (start + end) / 2 + bend * (end - start)[::-1] * (1, -1)
        shares = (
            np.clip(along + np.array(_STEPS), 0.1, 0.9)[:, None]
            if is_narrow
            else np.array([[along]])
        )
        spots = (1 - shares) ** 2 * start + 2 * shares * (1 - shares) * control + shares**2 * end
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        text = write(spots[0], label, fontsize=max(points - 1, 8), bbox=backing, zorder=5)
        if is_narrow and label:
            _keep_clear(
                text, [*spots, *(spots[0] + (0, lift) for lift in _LIFTS)], len(at), renderer
            )
    return made


def _keep_clear(text: Any, spots: list[np.ndarray], boxes: int, renderer: Any) -> None:
    """Move a label to the first of the spots where it covers least of the other words."""
    dpi, width = text.figure.dpi, text.figure.get_figwidth()
    others = [x.get_window_extent(renderer) for x in (*text.axes.texts[:-1], *text.figure.texts)]
    # The first texts are the boxes, which need room at their sides for the head of an arrow.
    others = [
        x.padded(dpi * (0.24 if k < boxes else 0.04), 0.05 * dpi) for k, x in enumerate(others)
    ]
    own, here = text.get_window_extent(renderer), np.array(text.get_position())
    half = own.width / dpi / 2 + 0.04

    def covered(spot: np.ndarray) -> float:
        moved = own.translated(*(spot - here) * dpi)
        return sum(box.width * box.height for x in others if (box := Bbox.intersection(moved, x)))

    inside = [np.array([np.clip(x, half, width - half), y]) for x, y in spots]
    text.set_position(min(inside, key=covered))
