"""Figures of the settings that were chosen to give a claim, each beside the baseline."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from dsgelib import papers
from dsgelib.display.plots import plot_irfs
from dsgelib.display.style import COLOURS, PAGE_WIDTH, Figure, figure
from dsgelib.markup.tables import number_cell
from dsgelib.papers import survey
from dsgelib.papers.balance_of_payments.checks import loss, loss_share
from dsgelib.papers.exchange_pressure.checks import FIGURE_3
from dsgelib.papers.trade_balance.checks import smallest
from dsgelib.papers.trade_balance.sweeps import OUTCOMES, SWEEPS
from dsgelib.papers.trade_balance.tables import TITLES
from dsgelib.replicate.measures import Response, Setting

_HATCHES = ("", "////", "....")
_PLAIN_BOX = {"facecolor": "white", "linewidth": 0, "pad": 0}
_TRADE_SHOCKS = {
    "e_x": "Non-oil exports",
    "e_oil": "Oil",
    "e_fc": "Consumer goods",
    "e_fi": "Capital goods",
    "e_fn": "Inputs",
}


def settings(name: str, *claims: str) -> dict[str, Setting]:
    """The baseline, then the setting that was fitted to each claim that fails there."""
    paper = papers.get(name)
    found = {search.claims: search for search in survey.fitted(name)}
    chosen = {"Baseline": Setting(paper)}
    for claim in claims:
        if search := found.get((claim,)):
            assert search.reading, f"No setting gives {claim}."
            chosen[f"Fitted to {claim}"] = Setting(paper, search.reading, search.values)
    return chosen


def _bars(
    chosen: Mapping[str, Setting], measure: Callable[[Setting], pd.DataFrame], title: str, unit: str
) -> Figure:
    """One panel for each setting, one group of bars for each row, one bar for each column."""
    tables = {label: measure(setting) for label, setting in chosen.items()}
    rows, columns = next(iter(tables.values())).shape
    size = (PAGE_WIDTH, 1.5 + rows * (0.14 + 0.13 * columns) + 0.2 * (columns > 1))
    alt = f"{title}. Panels: {'; '.join(tables)}."
    made, _ = figure(alt, 1, len(tables), size, sharex=True, sharey=True)
    axes: list[Any] = list(made.axes)
    height = 0.8 / columns
    for panel, (label, table) in zip(axes, tables.items(), strict=True):
        for k, (name, column) in enumerate(table.items()):
            places = np.arange(rows) + height * (k - (columns - 1) / 2)
            look = {"color": COLOURS[k], "hatch": _HATCHES[k], "edgecolor": "white"}
            drawn = panel.barh(places, column, height, label=name, linewidth=0, **look)
            numbers = [number_cell(x) for x in column]
            panel.bar_label(drawn, numbers, padding=3, size=8, bbox=_PLAIN_BOX)
        panel.set_title(label, fontsize=10)
        panel.set_yticks(range(rows), table.index)
        panel.set_xlabel(unit, fontsize=9)
        panel.margins(x=0.16)
        panel.grid(False)
    axes[0].invert_yaxis()
    made.suptitle(title, fontsize=11.5)
    if columns > 1:
        handles = axes[0].get_legend_handles_labels()
        made.legend(*handles, loc="outside lower center", ncols=columns, frameon=False)
    return made


def fade_outs(setting: Setting) -> pd.DataFrame:
    rules = {"Rule 1 (pressure)": "pressure", "Rule 2 (exchange rate)": "exchange_rate"}
    columns = {
        label: [Response("e_de", regime)(name).fade_out.of(setting) for name in FIGURE_3]
        for label, regime in rules.items()
    }
    return pd.DataFrame(columns, ["Pressure", "Inflation", "Output", "Investment"])


def plot_fade_outs(title: str) -> Figure:
    return _bars(settings("exchange_pressure", "EP-31"), fade_outs, title, "Quarter of fade-out")


def plot_interbank(title: str) -> Figure:
    """One reading is the nearest for all three claims that fail."""
    experiments = {"rate +1 point": ("e_i", "rate"), "base growth +1 point": ("e_mu", "money")}
    scenarios = {
        label.replace("IB-10", "IB-10, IB-23 and IB-32"): pd.DataFrame(
            {
                f"{variable}: {words}": 100 * setting.solve(regime).irf(shock, 24, 0.01)[name]
                for words, (shock, regime) in experiments.items()
                for name, variable in {"y": "Output", "pi": "Inflation"}.items()
            }
        )
        for label, setting in settings("interbank", "IB-10").items()
    }
    return plot_irfs(scenarios, title=title, unit="Per cent from steady state")


def plot_fiscal_oil(title: str) -> Figure:
    panels = {
        "Private investment, after public": ("e_ig", "inv"),
        "Current spending, after oil revenue": ("e_oil", "cg"),
    }
    scenarios = {
        label: pd.DataFrame(
            {
                words: 100 * setting.solve("rule").irf(shock, 20)[name]
                for words, (shock, name) in panels.items()
            }
        )
        for label, setting in settings("fiscal_oil", "FO-51", "FO-85").items()
    }
    return plot_irfs(scenarios, title=title, unit="Per cent from steady state", period="quarter")


def managed_over_best_rival(setting: Setting) -> pd.DataFrame:
    """Each regime at the point of its sweep where that variable is calmest."""
    calmest = pd.DataFrame(
        {name: {TITLES[x]: smallest(name, x).of(setting) for x in OUTCOMES} for name in SWEEPS}
    )
    return (calmest["managed"] / calmest[["peg", "float"]].min(axis=1)).to_frame("ratio")


def plot_regimes(title: str) -> Figure:
    chosen = settings("trade_balance", "TB-105")
    made = _bars(chosen, managed_over_best_rival, title, "Managed rate ÷ best other regime")
    for panel in made.axes:
        panel.axvline(1, color="black", linewidth=0.8, linestyle=":", zorder=0)
    return made


def import_losses(setting: Setting) -> pd.DataFrame:
    shocks = list(_TRADE_SHOCKS.items())[2:]
    return pd.Series({words: 1e4 * loss(shock).of(setting) for shock, words in shocks}).to_frame()


def plot_import_losses(title: str) -> Figure:
    chosen = settings("balance_of_payments", "BP-75", "BP-76")
    return _bars(chosen, import_losses, title, "Loss × 10,000")


def loss_shares(setting: Setting) -> pd.DataFrame:
    terms = {"rer": "Real exchange rate", "y": "GDP", "pi": "Inflation"}
    columns = {
        words: [round(100 * loss_share(name, shock).of(setting)) for shock in _TRADE_SHOCKS]
        for name, words in terms.items()
    }
    return pd.DataFrame(columns, list(_TRADE_SHOCKS.values()))


def plot_loss_shares(title: str) -> Figure:
    chosen = settings("balance_of_payments", "BP-80")
    return _bars(chosen, loss_shares, title, "Per cent of the loss")
