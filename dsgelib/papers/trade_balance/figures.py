"""Figures for the chapter and the report. The two diagrams follow the paper's prose, unscaled."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.display.diagrams import flow_diagram
from dsgelib.display.plots import plot_sweep
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure
from dsgelib.papers.trade_balance.sweeps import OUTCOMES
from dsgelib.papers.trade_balance.tables import TITLES, printed

Point = tuple[float, float]
_BEFORE, _AFTER, _RULE = COLOURS[0], COLOURS[5], COLOURS[2]
_GAP, _INFLATION, _RATE = "Output gap $x$", r"Inflation $\pi$", "Real exchange rate $q$"
_SWEPT = {"kappa4": "κ₄, response to reserves", "h1": "h₁, response to inflation"}


def economy() -> Figure:
    """Who pays whom."""
    traded, local = "Firms making\ntraded goods (H)", "Firms making\nnon-traded goods (N)"
    abroad, bank = "Rest of\nthe world", "Central bank"
    boxes = {local: (0, 2), traded: (2, 2), "Households": (0.75, 0.9), bank: (0, 0), abroad: (2, 0)}
    flows = [
        ("Households", local, "spending"),
        (local, "Households", "wages,\nprofits"),
        ("Households", traded, "spending"),
        (traded, "Households", "wages, profits"),
        (abroad, traded, "payments\nfor exports"),
        ("Households", abroad, "payments for imports,\nloans $d$"),
        (bank, "Households", "new money"),
        (bank, abroad, "purchases of reserves $R$"),
    ]
    return flow_diagram(boxes, flows, "Who pays whom", highlight=[bank])


def sweeps(tables: Mapping[str, pd.DataFrame], title: str) -> Figure:
    """The five outcomes and reserves along a sweep, without any that is zero throughout."""
    largest = pd.concat(tables.values())[[*OUTCOMES, "fr"]].max()
    moving = {name: TITLES[name] for name in largest.index[largest > 1e-8]}
    across = _SWEPT.get(str(next(iter(tables.values())).index.name))
    made = plot_sweep(tables, moving, title=f"{title}, with all shocks of size 0.01", across=across)
    for panel, name in zip(made.axes, moving, strict=True):
        # Start from zero, and leave the strip below it to the crosses.
        panel.set_ylim(-0.2 * largest[name], 1.08 * largest[name])
        panel.set_yticks([tick for tick in panel.get_yticks() if 0 <= tick <= 1.08 * largest[name]])
    return made


def against_paper(tables: Mapping[str, pd.DataFrame], regime: str) -> Figure:
    """Each outcome along a sweep, over its smallest value, on the band that the paper prints."""
    spreads = printed(regime)["spread"] / 100
    # The float's table divides its range by the smallest value, and the others by the largest.
    tops = 1 + spreads if regime == "float" else 1 / (1 - spreads)
    names = list(OUTCOMES)
    relative = {
        reading: table.assign(**{name: table[name] / table[name].min() for name in names})
        for reading, table in tables.items()
    }
    made = plot_sweep(
        relative,
        {name: TITLES[name] for name in names},
        title="Shaded: the range that the paper reports",
        unit="s.d. over its lowest",
        across=_SWEPT.get(str(next(iter(tables.values())).index.name)),
    )
    for panel, name in zip(made.axes, names, strict=True):
        panel.axhspan(1, tops[name], color=_RULE, alpha=0.25, linewidth=0, zorder=0)
        top = max(tops[name], *(table[name].max() for table in relative.values()))
        # Leave the strip below one to the crosses.
        panel.set_ylim(1 - 0.25 * (top - 1), top + 0.08 * (top - 1))
        panel.set_yticks([1, top])
        panel.yaxis.set_major_formatter("{x:.3g}")
    return made


def _panel(panel: Any, title: str, across: str, up: str, box: tuple[float, ...]) -> None:
    panel.set(xlabel=across, ylabel=up, xlim=box[:2], ylim=box[2:], xticks=[], yticks=[])
    panel.set_title(title, fontsize=10)


def _curve(panel: Any, name: str, at: Point, slope: float, ends: Point, colour: str) -> None:
    """A straight line through the point `at`, named at its second end."""
    x = np.array(ends)
    y = at[1] + slope * (x - at[0])
    panel.plot(x, y, color=colour, linestyle="-", linewidth=1.6)
    side = "left" if x[1] > x[0] else "right"
    panel.text(x[1], y[1], f" {name} ", ha=side, va="center", fontsize=9)


def _path(panel: Any, points: Mapping[str, Point], offset: Point = (7, -11)) -> None:
    """Named points, with an arrow from each to the next."""
    places = list(points.values())
    for name, place in points.items():
        panel.plot(*place, "o", color="black", markersize=4.5, zorder=4)
        panel.annotate(name, place, offset, textcoords="offset points", weight="bold")
    arrow = {"arrowstyle": "-|>", "color": COLOURS[1], "linewidth": 1.8, "shrinkA": 4, "shrinkB": 4}
    for start, end in pairwise(places):
        panel.annotate("", end, start, arrowprops=arrow)


def _levels(panel: Any, across: Mapping[float, str], up: Mapping[float, str]) -> None:
    panel.set_xticks(list(across), list(across.values()))
    panel.set_yticks(list(up), list(up.values()))


def _trade(panel: Any, start: Point, title: str) -> None:
    _panel(panel, title, _INFLATION, _RATE, (0, 8, -1.5, 5.5))
    _curve(panel, "TB", (2, 0), 1.1, (1, 6.6), _BEFORE)
    _path(panel, {"E": start, "F": (2, 0)})
    panel.text(0.6, 3.8, "surplus", color=GREY)
    panel.text(5.8, -0.9, "deficit", color=GREY)


def monetary_policy() -> Figure:
    """The paper's Figure 1."""
    made, ((demand, prices), (exchange, trade)) = figure(
        "A higher real rate opens a negative gap, the Phillips curve"
        " shifts down, and inflation and the real exchange rate fall until trade is balanced.",
        2,
        2,
        (PAGE_WIDTH, 6),
    )
    _panel(demand, "(a) The rate rises, then eases", _GAP, "Real interest rate $r$", (-3, 2, 0, 6))
    _curve(demand, "IS", (0, 2), -1, (-2.8, 1.3), _BEFORE)
    _path(demand, {"M": (-2, 4), "N": (0, 2)}, (5, 5))
    _levels(demand, {0: "0"}, {2: "$r^s$", 4: "$r_c$"})

    _panel(prices, "(b) A slump lowers inflation", _GAP, _INFLATION, (-3, 2.4, 0, 8))
    _curve(prices, "NKPC$_1$", (0, 6), 1, (-2.8, 1.1), _BEFORE)
    _curve(prices, "NKPC$_2$", (0, 4), 1, (-2.8, 1.1), _AFTER)
    _curve(prices, "MR", (0, 2), -1, (-2.8, 1.3), _RULE)
    _path(prices, {"B": (0, 6), "C": (-2, 4), "A": (0, 2)}, (-4, 8))
    _levels(prices, {0: "0"}, {2: r"$\pi^T$", 6: r"$\pi_1$"})

    _panel(exchange, "(c) The real exchange rate follows", _INFLATION, _RATE, (0, 8, -1.5, 5.5))
    _curve(exchange, "AE", (2, 0), 0.5, (0.5, 7), _BEFORE)
    _path(exchange, {"S": (6, 2), "P": (2, 0)})
    _trade(trade, (6, 2), "(d) The deficit closes")
    for panel in (exchange, trade):
        _levels(panel, {2: r"$\pi^T$", 6: r"$\pi_1$"}, {0: "$q_1$", 2: "$q_2$"})
    return made


def exchange_rate_policy() -> Figure:
    """The paper's Figure 2."""
    made, (exchange, prices, trade) = figure(
        "The bank lowers the nominal exchange rate, the AE curve shifts"
        " down, the gap and inflation fall along the Phillips curve, and the deficit closes.",
        1,
        3,
        (PAGE_WIDTH, 3.3),
    )
    _panel(exchange, "(a) The bank shifts AE down", _INFLATION, _RATE, (0, 9, -1.5, 5.5))
    _curve(exchange, "AE$_1$", (4, 2.2), 0.3, (0.5, 7.4), _BEFORE)
    _curve(exchange, "AE$_2$", (2, 0), 0.3, (0.5, 7.4), _AFTER)
    _curve(exchange, "CR", (2, 0), 1.1, (1, 6.4), _RULE)
    _path(exchange, {"S": (6, 2.8), "P": (4, 2.2), "R": (2, 0)}, (4, -13))

    _panel(prices, "(b) Excess demand ends", _GAP, _INFLATION, (-1, 3.8, 0, 8))
    _curve(prices, "NKPC", (0, 2), 2, (-0.7, 2.5), _BEFORE)
    _path(prices, {"A": (2, 6), "B": (0, 2)})
    _levels(prices, {0: "0"}, {})
    _trade(trade, (6, 2.8), "(c) The deficit closes")
    return made
