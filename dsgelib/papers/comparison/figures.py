"""The comparison chapter's figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from dsgelib.display.plots import finish, panels, plot_irfs
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure
from dsgelib.papers.comparison import draws, search
from dsgelib.papers.comparison.members import SIZES, START, VARIABLES, load, models

_TITLES = {
    "money_shock": f"A money shock of {SIZES['money_shock']:g} point for one period",
    "oil_shock": f"Oil revenue rises by {SIZES['oil_shock']:g} per cent",
}
_RULES = ("own", "common")
_BANDS = (0, 5, 10, 25, 50, 100)
_PAPER, _SIZE = "balance_of_payments", "sd_other"


def responses(
    shock: str, periods: int = 12, *, variables: Sequence[str] = tuple(VARIABLES)
) -> Figure:
    """The common `variables` (rows) under the models' own rules and the common one (columns)."""
    paths: dict[str, dict[str, pd.Series]] = {}
    for rule in _RULES:
        for key, model in models(rule, shock).items():
            path = model.solve().irf(shock, periods, SIZES[shock]).filter(list(VARIABLES))
            paths.setdefault(key, {}).update({f"{x} {rule}": path[x] for x in path})
    titles = {
        f"{name} {rule}": f"{VARIABLES[name].meaning.capitalize()}: {rule} rule"
        for name in variables
        for rule in _RULES
    }
    made = plot_irfs(
        {key: pd.DataFrame(columns) for key, columns in paths.items()},
        variables=titles,
        unit="Per cent from steady state (inflation and money growth: points a period)",
        title=_TITLES[shock],
        columns=len(_RULES),
    )
    for own, common in zip(made.axes[::2], made.axes[1::2], strict=True):
        ends = (*own.get_ylim(), *common.get_ylim())
        for panel in (own, common):
            panel.set_ylim(min(ends), max(ends))
    return made


def landscapes(losses: pd.DataFrame) -> Figure:
    """Contours of the excess loss over the two coefficients, in each model and at its worst."""
    cost = search.excess(losses)
    cost["The worst of them"] = cost.max(axis=1)
    title = "How much each rule loses against the model's own best"
    alt = f"{title}: contours over the responses to inflation and output, one panel a model."
    made, axes = panels(alt, list(cost))
    made.set_figheight(5.8)
    mark = {"linestyle": "", "clip_on": False, "zorder": 5, "markeredgecolor": "white"}
    for panel, name in zip(axes, cost, strict=True):
        surface = cost[name].clip(upper=1e4).unstack("on_inflation")
        colours = ["#08519c", "#3182bd", "#6baed6", "#b3d3e8", "#deebf7", "#ffffff"]
        bands = panel.contourf(
            surface.columns, surface.index, surface, _BANDS, colors=colours, extend="max"
        )
        failed = cost.index[np.isinf(cost[name])].to_frame().to_numpy().T
        [none] = panel.plot(*failed, "x", color=GREY, markersize=2.5, linestyle="")
        [best] = panel.plot(*cost[name].idxmin(), "*", color=COLOURS[1], markersize=14, **mark)
        [first] = panel.plot(*START.values(), "o", color="black", markersize=7, **mark)
        panel.set_title(name, fontsize=10, pad=10)
    marks = {"Best rule in this panel": best, "Starting rule": first, "No unique solution": none}
    finish(made, title, "Response to inflation", "Response to output", marks)
    # Added last, or `finish` would take the bar for a panel and label it.
    made.colorbar(bands, ax=axes, label="Excess loss, per cent", shrink=0.8)
    return made


def switching_on(rules: Mapping[str, draws.Rule]) -> Figure:
    """Each rule's worst excess loss as the balance-of-payments model's unused shocks grow."""
    worst = draws.along(_PAPER, _SIZE)
    title = "What happens when the shocks that one model leaves out are switched on"
    alt = f"{title}: each rule's worst excess loss against the size of those shocks."
    made, [panel] = panels(alt, [""])
    made.set_size_inches(PAGE_WIDTH, 4)
    lines = {}
    for name, rule in rules.items():
        label = name + f" ({rule[0]:g}, {rule[1]:g})".replace("-", "−")
        [lines[label]] = panel.plot(100 * worst.columns, worst.loc[rule], linewidth=2)
    stated = 100 * load(_PAPER).parameters[_SIZE]
    lines["The size in that model's chapter"] = panel.axvline(stated, color=GREY, linestyle=":")
    panel.set_ylim(bottom=0)
    panel.locator_params(axis="y", nbins=8)
    panel.margins(x=0.02)
    across = "Standard deviation of those shocks in the balance-of-payments model, per cent"
    return finish(made, title, across, "Worst excess loss, per cent", lines)
