"""Figures of an estimation: priors against posteriors, convergence, bands and history."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from scipy.stats import gaussian_kde

from dsgelib.core.model import Model
from dsgelib.display.plots import finish, name_units, over_periods, panels
from dsgelib.display.style import COLOURS, DASHES, Figure, figure, literal
from dsgelib.display.wording import (
    DEVIATION,
    capitalised,
    in_another_script,
    period_label,
    shock_title,
)
from dsgelib.errors import DsgeError, listed
from dsgelib.estimate.diagnostics import brooks_gelman
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.priors import density
from dsgelib.validation import Names, chosen, finite

Runs = Draws | Mapping[str, Draws]

_MOST_SHOCKS = 6  # in a decomposition; the rest are added up


def _named(runs: Runs) -> dict[str, Draws]:
    named = dict(runs) if isinstance(runs, Mapping) else {"": runs}
    if not named or not all(isinstance(run, Draws) for run in named.values()):
        raise DsgeError("Give the result of Posterior.sample, or a dict of such results.")
    return named


def _parameters(runs: dict[str, Draws], parameters: Names) -> list[str]:
    known = (name for run in runs.values() for name in run.priors)
    names = chosen(parameters, known, "estimated parameter")
    if len(names) > 36:
        raise DsgeError(
            f"{len(names)} parameters do not fit a figure: choose some with parameters=."
        )
    return names


def _chains(run: Draws, name: str) -> np.ndarray:
    return run.to_frame()[name].to_numpy().reshape(run.values.shape[:2])


def plot_posteriors(
    runs: Runs,
    parameters: Names = None,
    *,
    marks: Mapping[str, float] | None = None,
    marked: str = "given value",
    title: str = "Priors and posteriors",
) -> Figure:
    """Each parameter's prior (dashed) and posterior (filled).

    Parameters
    ----------
    runs : Draws or a dict of them
        A dict overlays several.
    parameters : str or list of str, optional
        Those to show. The default is all.
    marks : dict, optional
        A value of each parameter at which to draw a line.
    marked : str, optional
        What those values are.
    title : str, optional

    Returns
    -------
    Figure
    """
    named = _named(runs)
    names = _parameters(named, parameters)
    made, axes = panels(f"{title}. Panels: {listed(names, 36)}.", names)
    lines: dict[str, Any] = {}
    for panel, name in zip(axes, names, strict=True):
        having = {label: run for label, run in named.items() if name in run.priors}
        priors = {label: density(name, run.priors[name]) for label, run in having.items()}
        samples = {label: _chains(run, name).ravel() for label, run in having.items()}
        ends = [np.quantile(sample, [0.001, 0.999]) for sample in samples.values()]
        # The tail of a prior on a shock's size is too long to show.
        for prior in priors.values():
            ends.append(prior.quantile(np.array([0.02, 0.8 if "inv" in prior.shape else 0.98])))
        if marks is not None and name in marks:
            ends.append(np.full(2, mark := finite(marks[name], f"The mark of {name!r}")))
            lines[marked] = panel.axvline(mark, color="black", linewidth=1.1, linestyle=":")
        low, high = np.min(ends), np.max(ends)
        grid = np.linspace(low - 0.06 * (high - low), high + 0.06 * (high - low), 400)
        for label, sample in samples.items():
            colour, prefix = COLOURS[list(named).index(label) % 7], f"{label} ".lstrip()
            before = np.exp([priors[label].log_pdf(x) for x in grid])
            after = gaussian_kde(sample)(grid) * (before > 0) if np.ptp(sample) else 0 * grid
            [lines[f"{prefix}prior"]] = panel.plot(grid, before, "--", color=colour, linewidth=1.2)
            [lines[f"{prefix}posterior"]] = panel.plot(
                grid, after, "-", color=colour, linewidth=1.8
            )
            panel.fill_between(grid, after, color=colour, alpha=0.18, linewidth=0)
        panel.set(yticks=[], ylim=(0, None), xlim=(grid[0], grid[-1]))
        panel.xaxis.set_major_locator(MaxNLocator(4))
    return finish(made, title, "Value", "Density", lines)


def plot_convergence(run: Draws, parameters: Names = None) -> Figure:
    """The Brooks-Gelman plot. Its two lines meet and level off when the chains have converged.

    Parameters
    ----------
    run : Draws
    parameters : str or list of str, optional
        Those to show. The default is all.

    Returns
    -------
    Figure

    References
    ----------
    Brooks and Gelman (1998).
    """
    if not isinstance(run, Draws):
        raise DsgeError("Give one result of Posterior.sample.")
    names = _parameters({"": run}, parameters)
    title = "Brooks-Gelman diagnostic"
    made, axes = panels(f"{title}. Panels: {listed(names, 36)}.", names)
    lines = {}
    for panel, name in zip(axes, names, strict=True):
        draws, pooled, within = brooks_gelman(_chains(run, name))
        [lines["all chains together"]] = panel.plot(draws, pooled, linewidth=1.8)
        [lines["average within a chain"]] = panel.plot(draws, within, linewidth=1.8)
        panel.set_ylim(0, 1.15 * max(pooled.max(initial=0), 1e-300))
    return finish(made, title, "Draws kept in each chain", "Width of the 80% interval", lines)


def plot_bands(
    runs: Runs,
    model: Model,
    shock: str,
    variables: Names = None,
    periods: int = 20,
    size: float | None = None,
    *,
    probability: float = 0.9,
    scale: float = 1,
    unit: str = DEVIATION,
    period: str = "period",
    title: str | None = None,
) -> Figure:
    """Median responses with their credible bands.

    Parameters
    ----------
    runs : Draws or a dict of them
        A dict overlays several.
    model : Model
        The model that was estimated.
    probability : float, optional
        The share of the draws inside the band.
    shock, variables, periods, size, scale, unit, period, title
        As for `plot_irfs`.

    Returns
    -------
    Figure
    """
    named = _named(runs)
    bands = {k: run.irf(model, shock, periods, size, probability) for k, run in named.items()}
    names = chosen(variables, model.variables, "variable")
    titles = [capitalised(model.label(name).meaning) or name for name in names]
    title, share = title or shock_title(model, shock, size), f"{100 * probability:.3g}%"
    title += f" ({share})" if in_another_script(title) else f": median and {share} band"
    made, axes = panels(f"{title}. Panels: {listed(titles, 36)}.", titles)
    lines: dict[str, Any] = {}
    for panel, name in zip(axes, names, strict=True):
        over_periods(panel)
        for i, (label, table) in enumerate(bands.items()):
            band, colour = table[name].mask(table[name].abs() < 1e-12, 0) * scale, COLOURS[i % 7]
            panel.fill_between(
                band.index, band["lower"], band["upper"], color=colour, alpha=0.2, lw=0
            )
            [line] = panel.plot(
                band["median"], color=colour, linestyle=DASHES[i % 7], linewidth=1.8
            )
            lines |= {label: line} if label else {}
    up = name_units(axes, [model], names, scale, unit)
    return finish(made, title, period_label(period), up, lines)


def plot_decomposition(
    parts: pd.DataFrame,
    *,
    scale: float = 1,
    unit: str = DEVIATION,
    title: str = "Historical decomposition",
) -> Figure:
    """What each shock added to a variable as stacked bars, and their sum as a line.

    Parameters
    ----------
    parts : DataFrame
        A result of `Posterior.decomposition`.
    scale, unit, title : optional
        As for `plot_irfs`.

    Returns
    -------
    Figure
    """
    if not isinstance(parts, pd.DataFrame) or parts.empty or (parts.dtypes != "float").any():
        raise DsgeError("Give the table that Posterior.decomposition returns.")
    parts = parts[parts.abs().sum().sort_values(ascending=False, kind="stable").index] * scale
    if parts.shape[1] > _MOST_SHOCKS + 1:
        rest = parts.iloc[:, _MOST_SHOCKS:].sum(axis=1).rename("the rest")
        parts = pd.concat([parts.iloc[:, :_MOST_SHOCKS], rest], axis=1)
    made, panel = figure(f"{title}. Bars: {listed(parts.columns)}.", size=(7.6, 4))
    at, above, below = np.arange(len(parts)), np.zeros(len(parts)), np.zeros(len(parts))
    lines: dict[str, Any] = {}
    for colour, (name, part) in zip((*COLOURS[:6], "#bbbbbb"), parts.items(), strict=False):
        base = np.where(part > 0, above, below)
        lines[str(name)] = panel.bar(at, part, 0.9, base, color=colour, linewidth=0)
        above, below = above + part.clip(lower=0).to_numpy(), below + part.clip(upper=0).to_numpy()
    [lines["total"]] = panel.plot(at, parts.sum(axis=1), "-", color="black", linewidth=1.3)
    ticks = at[:: 4 * max(1, len(at) // 32)]
    panel.set_xticks(ticks, [literal(parts.index[i]) for i in ticks])
    panel.use_sticky_edges = False
    panel.margins(x=0.01)
    return finish(made, title, "Period", unit, lines)
