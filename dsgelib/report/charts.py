"""Which figures a step has. A table over time is drawn by its shape, whatever its command."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.stats import gaussian_kde

from dsgelib.display.style import COLOURS, GREY
from dsgelib.errors import listed
from dsgelib.estimate.diagnostics import brooks_gelman
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.priors import density
from dsgelib.report.marks import SMALL, WIDE, Chart, Look, Panel, Shape, area, line
from dsgelib.report.tables import NOISE, meaning, number
from dsgelib.run.records import Step

_BAND = Look(width=0, opacity=0.2)
_THIN, _TOTAL = Look(width=1.1), Look("#000000", 1.0)
_INITIAL = Look(GREY, 1.0, True)
_OVER_DATA = ("data", "smoothed_variables", "smoothed_shocks", "shock_decomposition")
_FILLS = (*COLOURS[:6], "#7a2e00", "#f0e442", "#332288", "#999933")
_REST = "#bbbbbb"
_LONG = 60  # periods, beyond which a panel is wide


def responses(step: Step, shock: str) -> Chart:
    table = step.irfs[shock]
    peaks = table.abs().max()
    is_still = peaks <= max(1e-10 * peaks.max(), 1e-15)
    x = table.index.to_numpy(float)
    panels = [
        Panel(name, meaning(step, name), [line(x, table[name].to_numpy(), Look())], level=0)
        for name in table.columns[~is_still]
    ]
    caption = f"{step.units}. Periods run across, and 1 is the impact."
    if sd := step.parameters.get(shock):
        caption += f" The shock's standard deviation is {sd:.4g}."
    if is_still.any():
        caption += f" No response: {listed(table.columns[is_still], 100)}."
    return Chart(f"irf_{shock}", _titled(step, "Responses to", shock), caption, panels)


def _titled(step: Step, words: str, name: str) -> str:
    label = meaning(step, name)
    return f"{words} {name}" + (f" ({label})" if label else "")


def over_time(step: Step, name: str, title: str, table: pd.DataFrame) -> Chart:
    is_dated = not pd.api.types.is_numeric_dtype(table.index)
    x = np.arange(len(table), dtype=float) if is_dated else table.index.to_numpy(float)
    chart = Chart(name, title, "Periods run across.", [])
    is_response = name.startswith("bayesian_irf")
    if is_response:
        chart.caption = f"{step.units}. Periods run across, and 1 is the impact."
    elif name in _OVER_DATA:
        chart.caption = "Periods run across, and 1 is the first observation in the data file."
    if has_start := not is_dated and x[0] == 0:
        chart.caption = "Periods run across. Period 0 is before any shock or news, and 1 is the "
        chart.caption += "first that is solved for."
    still = []
    for variable in table.columns.unique(0):
        part, size = table[variable], WIDE if is_dated or len(x) > _LONG else SMALL
        values = part.to_numpy(float)
        if _is_constant(values):
            still.append(f"{variable} at {number(values.flat[0], noise=NOISE)}")
            continue
        if isinstance(part, pd.Series):
            shapes = [line(x, part.to_numpy(float), _THIN if len(x) > _LONG else Look())]
        elif list(part) == ["lower", "mean", "upper"]:
            low, mean, high = part.to_numpy(float).T
            shapes = [area(x, low, high, _BAND), line(x, mean, Look())]
            chart.legend = {"mean": Look(), "band": _BAND}
        elif part.columns[-1] == "smoothed":
            (shapes, chart.legend), size = _stacked(x, part), WIDE
        else:
            chart.legend = {str(k): _numbered(j) for j, k in enumerate(part)}
            shapes = [line(x, part[k].to_numpy(float), chart.legend[str(k)]) for k in part]
        if has_start and np.isfinite(start := values.flat[0]):
            shapes.insert(0, line(x[[0, -1]], np.full(2, start), _INITIAL))
            chart.legend["level in period 0"] = _INITIAL
        level = 0 if is_response or ((values < 0).any() and (values > 0).any()) else None
        dates = list(map(str, table.index)) if is_dated else None
        label = meaning(step, variable)
        chart.panels.append(Panel(str(variable), label, shapes, size, level, dates))
    if still:
        chart.caption += f" Not drawn, since constant: {', '.join(still)}."
    return chart


def _is_constant(values: np.ndarray) -> bool:
    """But for rounding error."""
    if len(values) < 2 or not np.isfinite(values).all():
        return False
    return bool(np.ptp(values) <= max(1e-10 * np.abs(values).max(), NOISE))


def _numbered(k: int, width: float = 1.4, opacity: float = 1) -> Look:
    return Look(COLOURS[k % len(COLOURS)], width, k >= len(COLOURS), opacity)


def _stacked(x: np.ndarray, part: pd.DataFrame) -> tuple[list[Shape], dict[str, Look]]:
    """Bars above and below zero. Each layer covers the inner part of the one painted before."""
    bars, total = part.iloc[:, :-1], part.iloc[:, -1]
    colours = [*(_FILLS[k % len(_FILLS)] for k in range(bars.shape[1] - 1)), _REST]
    # Beyond the palette, the colours come again in paler shades.
    colours = [_paler(c, k // len(_FILLS)) if c != _REST else c for k, c in enumerate(colours)]
    looks = [Look(colour, 0) for colour in colours]
    values = bars.to_numpy(float)
    low, high = (np.repeat(side.cumsum(1), 2, 0) for side in (values.clip(max=0), values.clip(0)))
    edges = np.column_stack([x - 0.5, x + 0.5]).ravel()
    shapes = [area(edges, low[:, k], high[:, k], looks[k]) for k in reversed(range(len(looks)))]
    legend = dict(zip(map(str, bars), looks, strict=True)) | {"smoothed": _TOTAL}
    return [*shapes, line(x, total.to_numpy(float), _TOTAL)], legend


def _paler(colour: str, times: int) -> str:
    return "#" + bytes(round(255 - (255 - c) / 2**times) for c in bytes.fromhex(colour[1:])).hex()


def posteriors(step: Step, draws: Draws) -> list[Chart]:
    """The densities, and two views of convergence."""
    prior_look, mode_look = Look(GREY, 1.2, True), Look(COLOURS[1], 1.0)
    marked = "mode" if step.titles["mode"].endswith("mode") else "starting value"
    legend = {"prior": prior_look, "posterior": Look(), marked: mode_look}
    densities = Chart("posteriors", "Priors and posteriors", "", [], legend)
    densities.caption = "Each parameter's value runs across, and its density up."
    looks = {f"chain {k + 1}": _numbered(k, 0.6, 0.75) for k in range(len(draws.values))}
    traces = Chart("traces", "The chains' paths", "", [], looks)
    widths = {"all chains together": Look(), "average within a chain": Look(COLOURS[1], 1.4, True)}
    settling = Chart("brooks_gelman", "Brooks-Gelman diagnostic", "", [], widths)
    settling.caption = (
        "The width of the 80% interval, against the draws kept in each chain. The two lines meet "
        "and level off when the chains have converged."
    )
    count = draws.values.shape[1]
    kept = np.unique(np.linspace(0, count - 1, 150).astype(int))
    traces.caption = (
        f"{len(kept)} evenly spaced draws of the {count:,} kept in each chain. Chains that have "
        "converged cover the same range, with no drift."
    )
    for name, chains in zip(draws.priors, np.moveaxis(draws.values, 2, 0), strict=True):
        label, prior, sample = (
            meaning(step, name),
            density(name, draws.priors[name]),
            chains.ravel(),
        )
        mode = step.tables["mode"].loc[name, "mode"]
        # The tail of a prior on a shock's size is too long to show.
        ends = prior.quantile(np.array([0.02, 0.8 if "inv" in prior.shape else 0.98]))
        own = np.quantile(sample, [0.0005, 0.9995])
        low, high = min(*ends, *own, mode), max(*ends, *own, mode)
        # A narrow posterior would fall between the points of one even grid.
        grid = np.union1d(_around(low, high, 0.05), _around(own[0], own[1], 0.15))
        before = np.exp([prior.log_pdf(value) for value in grid])
        some = sample[:: max(1, len(sample) // 5000)]
        after = gaussian_kde(some)(grid) * (before > 0) if np.ptp(some) else 0 * grid
        top = max(after.max(), np.quantile(before, 0.9))
        shapes = [
            Shape(np.r_[grid, grid[-1], grid[0]], np.r_[after, 0, 0], _BAND),
            line(grid, np.where(before <= 2 * top, before, np.nan), prior_look),
            line(grid, after, Look()),
            Shape(np.full(2, mode), np.array([0, top]), mode_look),
        ]
        densities.panels.append(Panel(name, label, shapes, level=0, has_scale=False))
        paths = zip(chains, looks.values(), strict=True)
        traces.panels.append(Panel(name, label, [line(kept + 1.0, y[kept], k) for y, k in paths]))
        x, *found = brooks_gelman(chains)
        shapes = [line(x, y, look) for y, look in zip(found, widths.values(), strict=True)]
        settling.panels.append(Panel(name, label, shapes, level=0))
    return [densities, traces, *[settling] * (len(draws.values) > 1)]


def _around(low: float, high: float, margin: float) -> np.ndarray:
    return np.linspace(low - margin * (high - low), high + margin * (high - low), 60)
