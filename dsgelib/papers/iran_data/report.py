"""Tables and figures that set the stored draws beside the paper's Table 1."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.display.plots import capitalised, finish, panels
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure
from dsgelib.estimate.draws import Draws
from dsgelib.papers.fiscal_oil.calibration import TABLE_1
from dsgelib.papers.iran_data import trends

# A posterior returns its prior if it moved less than the first, and kept this much of its width.
SMALL_SHIFT, SAME_WIDTH = 0.5, 0.8

Summaries = Mapping[str, pd.DataFrame]


def returns_prior(summary: pd.DataFrame) -> pd.Series:
    """For each row of `Draws.summary`, whether the data left the prior almost as it was."""
    return (summary["shift"].abs() < SMALL_SHIFT) & summary["width ratio"].between(
        SAME_WIDTH, 1 / SAME_WIDTH
    )


def covers_table_1(summary: pd.DataFrame) -> pd.Series:
    """Whether the paper's estimate lies in our 90% interval."""
    printed = pd.Series({name: TABLE_1[name].estimate for name in summary.index})
    return printed.between(summary["5%"], summary["95%"])


def estimates(summary: pd.DataFrame) -> dict[str, list[float]]:
    """In Table 1's order: the mean, the 90% interval, and whether it only returns the prior."""
    rows = summary[["mean", "5%", "95%"]].map(lambda x: float(f"{x:.4g}"))
    return {
        name: [*rows.loc[name], bool(returns_prior(summary)[name])]
        for name in TABLE_1
        if name in rows.index
    }


def beside_table_1(summaries: Summaries, *names: str) -> pd.DataFrame:
    """Means and 90% intervals, with a dagger on those that return their prior."""
    chosen = list(names or TABLE_1)
    columns = {
        "Meaning": [f"{TABLE_1[name].meaning}, `{name}`" for name in chosen],
        "Paper's prior mean": [f"{TABLE_1[name].prior_mean:g}" for name in chosen],
        "Paper's estimate": [f"{TABLE_1[name].estimate:g}" for name in chosen],
    }
    for kind, summary in summaries.items():
        rows = summary.assign(mark=np.where(returns_prior(summary), "†", "")).loc[chosen]
        columns[f"Ours, {kind}"] = [
            f"{mean:.3f}{mark} [{low:.2f},\u00a0{high:.2f}]"
            for mean, mark, low, high in rows[["mean", "mark", "5%", "95%"]].to_numpy()
        ]
    return pd.DataFrame(columns)


def convergence(runs: Mapping[str, Draws], summaries: Summaries) -> pd.DataFrame:
    columns = {}
    for kind, run in runs.items():
        state, summary = run.sampler, summaries[kind]
        columns[f"{kind} priors"] = {
            "chains": f"{len(run.values)}",
            "steps of each chain, after the warm-up": f"{state.steps - state.warmup:,}",
            "draws stored from each chain": f"{run.values.shape[1]}",
            "share of proposals accepted": f"{run.acceptance.mean():.2f}",
            "proposals with no unique solution": f"{sum(run.rejected.values())}",
            "largest R-hat": f"{summary['R-hat'].max():.3f}",
            "smallest effective sample size": f"{round(summary['ESS'].min(), -1):,.0f}",
            "peaks found": f"{run.peak_shares.shape[1]}",
        }
    return pd.DataFrame(columns)


def spreads(runs: Mapping[str, Draws], model: Model) -> pd.DataFrame:
    """Standard deviations in per cent: in the data, and in the model (the median over draws)."""
    notes = next(iter(runs.values())).notes
    names = list(notes["sd"])
    columns = {"data": pd.Series(notes["sd"]), "Table 1": model.solve().std()[names]}
    for kind, run in runs.items():
        rows = run.to_frame().iloc[::20].to_dict("records")
        columns[kind] = pd.DataFrame([model.solve(**row).std()[names] for row in rows]).median()
    return (100 * pd.DataFrame(columns)).rename(lambda name: model.label(name).meaning)


def peaks_by_trend() -> pd.DataFrame:
    """The stored peaks of the loose posterior: a column for each treatment of the trend."""
    return pd.DataFrame(json.loads(Path(__file__).with_name(trends.FILE_NAME).read_text("utf-8")))


def plot_series(data: pd.DataFrame, model: Model, title: str) -> Figure:
    titles = [f"{capitalised(model.label(name).meaning)}, {name}" for name in data]
    made, axes = panels(f"{title}. One panel for each series.", titles)
    for panel, name in zip(axes, data, strict=True):
        panel.axhline(0, color=GREY, linewidth=0.7, linestyle="-")
        panel.plot(100 * data[name], "-", color=COLOURS[0], linewidth=1.2)
    return finish(made, title, "Quarter", "Per cent from steady state", {})


def plot_learning(summaries: Summaries) -> Figure:
    """For each parameter, how far the data moved its prior and how much they narrowed it."""
    title = "What the Iranian data did to each prior"
    alt = f"{title}. Few of the tight priors narrow; many of the loose ones move or narrow."
    made, (moved, narrowed) = figure(alt, 1, 2, (PAGE_WIDTH, 9), sharey=True)
    names = list(list(summaries.values())[-1].sort_values("width ratio").index)
    moved.axvspan(-SMALL_SHIFT, SMALL_SHIFT, color=GREY, alpha=0.18, linewidth=0)
    band = narrowed.axvspan(SAME_WIDTH, 1 / SAME_WIDTH, color=GREY, alpha=0.18, linewidth=0)
    lines = {}
    for (kind, summary), colour, marker in zip(summaries.items(), COLOURS, "oD", strict=False):
        style = {"color": colour, "marker": marker, "linestyle": "", "markersize": 4.5}
        moved.plot(summary.loc[names, "shift"], range(len(names)), **style)
        [lines[f"{kind} priors"]] = narrowed.plot(
            summary.loc[names, "width ratio"], range(len(names)), **style
        )
    moved.set_xscale("symlog", linthresh=1)
    moved.set_xticks(ticks := [-10, -3, -1, 0, 1, 3, 10], [f"{x:g}" for x in ticks])
    narrowed.set_xscale("log")
    narrowed.set_xticks(ratios := [0.1, 0.25, 0.5, 1, 2, 4], [f"{x:g}" for x in ratios])
    moved.set_yticks(range(len(names)), names)
    moved.set(ylim=(len(names) - 0.3, -0.7), xlabel="Shift, in prior standard deviations")
    narrowed.set_xlabel("Posterior's width over the prior's")
    for panel in (moved, narrowed):
        panel.minorticks_off()
    made.suptitle(title, fontsize=11.5)
    lines["almost unchanged"] = band
    made.legend(lines.values(), lines, loc="outside lower center", ncols=3, frameon=False)
    return made


def plot_money_shocks(run: Draws) -> Figure:
    """The draws of the two shocks that enter the money rule, by chain."""
    title = "Iranian data, loose priors: two shocks that do the same job"
    alt = f"{title}. Where one shock lasts, the other is brief."
    made, (lasting, large) = figure(alt, 1, 2, (PAGE_WIDTH, 4))
    for chain, draws in run.to_frame().groupby("chain"):
        style = {"color": COLOURS[chain], "markersize": 3.5, "alpha": 0.6}
        lasting.plot(draws["rho_pistar"], draws["rho_v"], ".", label=f"chain {chain + 1}", **style)
        large.plot(100 * draws["e_pistar"], 100 * draws["e_v"], ".", **style)
    names = {"xlabel": "Inflation target shock", "ylabel": "Money supply shock"}
    lasting.set(xlim=(0, 1), ylim=(0, 1), title="Persistence", **names)
    large.set(xlim=(0, None), ylim=(0, None), title="Standard deviation, points", **names)
    made.suptitle(title, fontsize=11.5)
    lasting.legend(frameon=False, markerscale=2.5, loc="upper right")
    return made
