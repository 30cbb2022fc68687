"""The chapter's figures."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution
from dsgelib.display.diagrams import flow_diagram
from dsgelib.display.plots import capitalised, finish, panels, plot_irfs, regions
from dsgelib.display.style import COLOURS, GREY, Figure, figure
from dsgelib.papers.balance_of_payments import tables
from dsgelib.papers.balance_of_payments.calibration import SHOCK_SIZES, TRADE_SHOCKS
from dsgelib.papers.balance_of_payments.labels import FUND_LABELS, LABELS, OF_GDP

IMPORT_SHOCKS = ["e_fc", "e_fi", "e_fn"]


def economy() -> Figure:
    """Who pays whom."""
    boxes = {
        "Households": (0, 1),
        "Firms": (1, 1),
        "Three kinds\nof importer": (1, 2),
        "Exporters": (2, 1),
        "Rest of\nthe world": (3, 2),
        "Government": (1, 0),
        "Central bank": (3, 0),
    }
    households, firms, importers, exporters, world, government, bank = boxes
    flows = [
        (households, firms, "home goods", 0.3),
        (firms, households, "wages, rent", 0.3),
        (households, importers, "consumption and\ncapital goods", -0.3),
        (firms, importers, "inputs"),
        (importers, world, "import bill"),
        (world, exporters, "non-oil\nexports"),
        (exporters, firms, "goods"),
        (world, bank, "oil revenue\nin dollars"),
        (bank, government, "rials for the oil revenue, and credit"),
        (government, firms, "purchases"),
        (government, households, "transfers\nless taxes", -0.3),
    ]
    return flow_diagram(boxes, flows, "Who pays whom", highlight=[importers, exporters])


def channels() -> Figure:
    """The channels that the equations give."""
    boxes = {
        "Oil\nexports": (0, 2),
        "Cost of\nexporting": (0, 1),
        "Three costs\nof importing": (0, 0),
        "Trade\nbalance": (1, 1),
        "Reserves": (2, 2),
        "Foreign\ncash": (2, 1),
        "Exchange\nrate": (3, 2),
        "Inflation\nand GDP": (3, 0),
    }
    oil, export_cost, import_cost, trade, reserves, cash, rate, outcome = boxes
    flows = [
        (oil, trade, "revenue"),
        (export_cost, trade, "sales"),
        (import_cost, trade, "import bill"),
        (import_cost, outcome, "prices of goods, capital and inputs"),
        (trade, reserves, "adds to"),
        (trade, outcome, "net exports"),
        (reserves, rate, "the bank's\nrule"),
        (rate, cash, "expected\nreturn"),
        (cash, reserves, "takes from"),
        (rate, outcome, "import prices,\nexport sales"),
    ]
    title = "How a trade shock travels in our model"
    return flow_diagram(boxes, flows, title, highlight=[oil, export_cost, import_cost])


def responses(
    scenarios: Solution | Mapping[str, Solution], shock: str, variables: str, heading: str = ""
) -> Figure:
    """Responses to a trade shock of the paper's size. `variables` are names between spaces."""
    size, labels = SHOCK_SIZES[shock], LABELS | FUND_LABELS
    of_gdp = " (%\N{NO-BREAK SPACE}of\N{NO-BREAK SPACE}GDP)"
    titles = {
        name: capitalised(labels[name].meaning) + of_gdp * (labels[name].unit == OF_GDP)
        for name in variables.split()
    }
    event = f"{100 * abs(size):.0f}% {'rise' if size > 0 else 'fall'} in {TRADE_SHOCKS[shock]}"
    return plot_irfs(
        scenarios,
        shock,
        titles,
        size=size,
        scale=100,
        unit="Per cent from steady state",
        period="quarter",
        title=f"{heading}: a {event}" if heading else f"A {event}",
    )


def table_4(solution: Solution) -> Figure:
    """The five losses, printed and computed, on one logarithmic scale."""
    made, panel = figure(
        "The loss under each of the five shocks, in the paper and in our model, on a log scale.",
        size=(6.8, 3.1),
    )
    names = [capitalised(name) for name in TRADE_SHOCKS.values()]
    paper, ours = 1e4 * tables.printed()["loss"], 1e4 * tables.losses(solution)
    panel.hlines(names, ours, paper, color="#bbbbbb", linestyle="-")
    panel.plot(ours, names, "o", linestyle="", label="ours, with shocks of s.d. 10%")
    panel.plot(paper, names, "s", linestyle="", label="the paper's Table 4, sizes not printed")
    panel.set(xscale="log", xlabel="Loss × 10,000 (log scale)")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.invert_yaxis()
    made.suptitle("The same leaders, on a very different scale", fontsize=11.5)
    made.legend(loc="outside lower center", ncols=2, frameon=False)
    return made


def losses_by_share(model: Model) -> Figure:
    """The five losses as each of the two import shares varies."""
    grids = {"s_c": np.linspace(0.1, 0.9, 17), "alpha_n": np.linspace(0.05, 0.4, 15)}
    title = "The five losses as the mix of imports changes"
    made, axes = panels(
        f"{title}: one line for each shock, on a log scale.",
        ["Consumption goods replace capital goods", "Inputs replace final goods"],
    )
    made.set_figheight(4.1)
    lines = {}
    for panel, (name, grid) in zip(axes, grids.items(), strict=True):
        table = pd.DataFrame([1e4 * tables.losses(model.solve(**{name: x})) for x in grid], grid)
        for shock, meaning in TRADE_SHOCKS.items():
            [lines[meaning]] = panel.plot(table[shock], linewidth=1.8)
        panel.axvline(model.parameters[name], color=GREY, linewidth=0.8, linestyle="-")
        panel.set(yscale="log", ylim=(5e-4, 3))
        panel.yaxis.set_major_formatter("{x:g}")
    finish(made, title, "", "Loss × 10,000 (log scale)", lines)
    for panel, name in zip(axes, grids, strict=True):
        label = model.label(name)
        panel.set_xlabel(f"${label.tex}$, {label.meaning}", fontsize=9)
    return made


def rankings(model: Model, s_c: Sequence[float], alpha_n: Sequence[float]) -> pd.DataFrame:
    """The five shocks from the costliest down, with `alpha_n` by row and `s_c` by column."""

    def order(**shares: float) -> tuple[str, ...]:
        return tuple(tables.losses(model.solve(**shares)).sort_values(ascending=False).index)

    return pd.DataFrame([[order(s_c=x, alpha_n=y) for x in s_c] for y in alpha_n], alpha_n, s_c)


def ranking_map(model: Model, orders: pd.DataFrame) -> Figure:
    """Which import shock costs most, for a result of `rankings`."""
    title = "Which import shock costs most?"
    made, panel = figure(f"{title} A map over the two import shares.", size=(6.2, 4))
    shades = dict(zip(IMPORT_SHOCKS, ["#bfe5d8", "#f2dde9", "#fae8c4"], strict=True))
    regions(panel, costliest := orders.map(lambda order: min(shades, key=order.index)), shades)
    x, y = np.meshgrid(orders.columns, orders.index)
    names = ["Consumption goods\n(the paper's answer)", "Capital goods", "Intermediate inputs"]
    for shock, name in zip(shades, names, strict=True):
        if (inside := costliest.to_numpy() == shock).any():
            panel.text(x[inside].mean(), y[inside].mean(), name, ha="center", va="center")
    here = model.parameters["s_c"], model.parameters["alpha_n"]
    panel.axhline(here[1], color=GREY, linewidth=0.9, linestyle="--", label="the paper's Table 3")
    panel.plot(*here, "o", color=COLOURS[6], linestyle="", label="our baseline")
    across, up = (model.label(name) for name in ("s_c", "alpha_n"))
    panel.set(xlabel=f"${across.tex}$, {across.meaning}", ylabel=f"${up.tex}$, {up.meaning}")
    panel.set_title(title, fontsize=11.5)
    made.legend(loc="outside lower center", ncols=2, frameon=False)
    return made
