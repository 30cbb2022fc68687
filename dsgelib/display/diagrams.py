"""Boxes and arrows: who pays whom, or what moves what."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyArrowPatch

from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure
from dsgelib.validation import chosen

_GAP = 0.5  # inches between two opposite arrows, at their middle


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
    made, panel = figure(" ".join(f"{title}. {arrows}.".split()), size=(PAGE_WIDTH, height))
    made.set_layout_engine("none")
    made.suptitle(title, fontsize=11.5, y=1 - 0.08 / height)
    # One unit is one inch, so that a bend has the same shape in the data as on the page.
    panel.set(position=(0, 0, 1, 1), xlim=(0, PAGE_WIDTH), ylim=(0, height))
    panel.set_axis_off()
    places = np.array(list(boxes.values()), float)
    spread = np.ptp(places, axis=0)
    shares = np.where(spread > 0, (places - places.min(axis=0)) / np.maximum(spread, 1e-9), 0.5)
    at = dict(zip(boxes, (0.85, 0.5) + shares * (PAGE_WIDTH - 1.7, height - 1.35), strict=True))

    frames = {}
    for name, place in at.items():
        fill, edge = ("#fbe3d2", COLOURS[1]) if name in highlight else ("#e3f0f8", COLOURS[0])
        box = {"boxstyle": "round,pad=0.55", "facecolor": fill, "edgecolor": edge}
        text = panel.text(*place, name, ha="center", va="center", fontsize=10, bbox=box, zorder=3)
        text.update_bbox_position_size(FigureCanvasAgg(made).get_renderer())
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
        spot = (1 - along) ** 2 * start + 2 * along * (1 - along) * control + along**2 * end
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        panel.text(*spot, label, ha="center", va="center", fontsize=9, bbox=backing, zorder=5)
    return made
