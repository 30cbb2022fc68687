"""Impulse responses, sweeps and determinacy maps as figures."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution
from dsgelib.core.sweeps import UNIQUE
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure, literal
from dsgelib.display.wording import (
    DEVIATION,
    capitalised as capitalised,
    deviations,
    in_another_script,
    period_label,
    shock_title,
)
from dsgelib.errors import ModelError, listed
from dsgelib.validation import checked_call, chosen

_MOST_PANELS = 36
_STATUS_COLOURS = {UNIQUE: "#cfe6f4", "indeterminate": COLOURS[4], "explosive": "#7a2e00"}


def panels(alt: str, titles: Sequence[str], columns: int | None = None) -> tuple[Figure, list[Any]]:
    """A grid with one titled panel for each title."""
    if not 0 < len(titles) <= _MOST_PANELS:
        raise ModelError(f"A figure holds 1 to {_MOST_PANELS} panels: choose them with variables=.")
    columns = columns or (2 if len(titles) == 4 else min(len(titles), 3))
    rows = math.ceil(len(titles) / columns)
    size = (PAGE_WIDTH if columns > 1 else 5.6, 1.25 + 1.75 * rows)
    made, grid = figure(alt, rows, columns, size, squeeze=False)
    for spare in grid.flat[len(titles) :]:
        spare.remove()
    for panel, title in zip(grid.flat, titles, strict=False):
        wrapped = textwrap.fill(title, 84 // columns)
        panel.set_title(literal(wrapped), fontsize=10)
        panel.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    return made, list(grid.flat[: len(titles)])


def over_periods(panel: Any) -> None:
    """Make a panel one of responses: a line at zero, and whole periods across."""
    panel.axhline(0, color=GREY, linewidth=0.7, linestyle="-")
    panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 4, 5, 10]))
    panel.margins(x=0.02)


def finish(made: Figure, title: str, across: str, up: str, lines: Mapping[str, Any]) -> Figure:
    """Add the title, the axis labels and the legend that the panels share."""
    if title:
        made.suptitle(literal(textwrap.fill(title, round(11 * made.get_figwidth()))), fontsize=11.5)
    made.supylabel(
        literal(textwrap.fill(up, round(11 * made.get_figheight()))), fontsize=10, ha="left"
    )
    columns = made.axes[0].get_gridspec().ncols  # type: ignore[union-attr]
    for panel in made.axes[-columns:]:
        panel.set_xlabel(literal(across), fontsize=9)
    if lines:
        labels = [literal(label) for label in lines]
        per_row = max(1, min(len(labels), 84 // (8 + max(map(len, labels)))))
        made.legend(
            lines.values(), labels, loc="outside lower center", ncols=per_row, frameon=False
        )
    return made


@checked_call
def plot_irfs(
    scenarios: Model | Solution | pd.DataFrame | Mapping[str, Model | Solution | pd.DataFrame],
    shock: str | None = None,
    variables: Sequence[str] | Mapping[str, str] | None = None,
    periods: int = 20,
    size: float | None = None,
    *,
    scale: float = 1,
    unit: str = DEVIATION,
    period: str = "period",
    title: str | None = None,
    columns: int | None = None,
) -> Figure:
    """The responses to a shock, one panel for each variable and one line for each scenario.

    Parameters
    ----------
    scenarios : Model, Solution, DataFrame or a dict of them
        A table is like that of `Solution.irf`. A dict overlays several, and its keys name the
        lines.
    shock : str, optional
        It may be left out if the model has only one.
    variables : list of str or dict, optional
        Those to show, or a dict from them to their panels' titles. The default is all.
    periods, size : optional
        As for `Solution.irf`.
    scale : float, optional
        The responses are multiplied by this, such as 100 for per cent.
    unit, period : str, optional
        What the responses are then measured in, and what a period is called. The default unit
        says whether a nonlinear model's variables are in logs or in levels.
    title : str, optional
        The default names the shock and its size. An empty one leaves it out.
    columns : int, optional
        How many panels stand side by side.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import dsgelib
    >>> model = dsgelib.Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> plot_irfs({"fast": model, "slow": model.solve(rho=0.9)}, "e", title="Two speeds")
    <Figure: Two speeds. Panels: x. Lines: fast; slow.>
    """
    named = scenarios if isinstance(scenarios, Mapping) else {"": scenarios}
    tables, models, heading = {}, [], "Responses"
    meanings: dict[str, str] = {}
    for label, scenario in reversed(list(named.items())):
        solution = scenario.solve() if isinstance(scenario, Model) else scenario
        if isinstance(solution, Solution):
            models.append(model := solution.model)
            hit = model.shocks[0] if shock is None and len(model.shocks) == 1 else shock
            tables[label] = solution.irf(hit, periods, size)  # type: ignore[arg-type]
            meanings |= {name: capitalised(model.label(name).meaning) for name in model.variables}
            sd = solution.linear.shock_sd[model.shocks.index(str(hit))]
            heading = shock_title(model, str(hit), size, sd)
        elif isinstance(solution, pd.DataFrame):
            tables[label] = solution
        else:
            raise ModelError(f"Cannot plot a {type(solution).__name__}: give models or solutions.")
    names = chosen(variables, (name for label in named for name in tables[label]), "variable")
    meanings |= variables if isinstance(variables, Mapping) else {}
    titles = [meanings.get(name) or str(name) for name in names]
    title = heading if title is None else title
    compared = f" Lines: {'; '.join(map(str, named))}." if len(named) > 1 else ""
    alt = f"{title or heading}. Panels: {listed(titles, 36)}.{compared}"
    made, axes = panels(alt, titles, columns)
    lines = {}
    for panel, name in zip(axes, names, strict=True):
        over_periods(panel)
        for label in named:
            path = tables[label].get(name, pd.Series(dtype=float)) * scale
            [line] = panel.plot(path.where(~(path.abs() < 1e-10), 0.0), linewidth=1.8)
            lines[label] = line
    up = name_units(axes, models, names, scale, unit)
    return finish(made, title, period_label(period), up, lines if compared else {})


def name_units(
    axes: Sequence[Any], models: Sequence[Model], names: Sequence[str], scale: float, unit: str
) -> str:
    """The label that the panels share. Where their units differ, each gets its own as well."""
    if unit != DEVIATION:
        return unit
    shared, each = deviations(models, list(names), scale)
    for panel, label in zip(axes, each, strict=False):
        panel.set_ylabel(label, fontsize=9)
    return shared


def plot_sweep(
    sweeps: pd.DataFrame | Mapping[str, pd.DataFrame],
    variables: Sequence[str] | Mapping[str, str] | None = None,
    *,
    title: str = "",
    unit: str = "Standard deviation",
    across: str | None = None,
    log: bool = False,
    columns: int | None = None,
) -> Figure:
    """Results of `sweep`, one panel for each column. A cross marks a value that does not solve.

    Parameters
    ----------
    sweeps : DataFrame or a dict of them
        A dict overlays several.
    variables, title, columns : optional
        As for `plot_irfs`.
    unit, across : str, optional
        The labels of the vertical and the horizontal axis. The second may hold TeX.
    log : bool, optional
        Use a log scale on the vertical axis.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import dsgelib
    >>> model = dsgelib.Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 1})
    >>> plot_sweep(dsgelib.sweep(model, rho=[0.5, 0.9, 1.1]))
    <Figure: Standard deviation as rho varies. Panels: x.>
    """
    named = sweeps if isinstance(sweeps, Mapping) else {"": sweeps}
    first = next(iter(named.values()))
    names = chosen(variables, (c for x in named.values() for c in x if c != "status"), "column")
    titles = [variables[name] if isinstance(variables, Mapping) else name for name in names]
    formula = across if across and across.count("$") > 1 else ""
    across = across if across and not formula else str(first.index.name)
    own_words = [text for text in (unit, across) if in_another_script(text)]
    title = title or (" – ".join(own_words) or f"{unit} as {across} varies")
    made, axes = panels(f"{title}. Panels: {listed(titles, 36)}.", titles, columns)
    lines: dict[str, Any] = {}
    crosses: dict[str, Any] = {}
    for panel, name in zip(axes, names, strict=True):
        for row, (label, table) in enumerate(named.items()):
            marker = "o" if len(table) < 25 else ""
            [line] = panel.plot(
                table.get(name, table.index.to_series() * np.nan), marker=marker, markersize=3.5
            )
            lines |= {label: line} if label else {}
            if len(failed := table.index[table["status"] != UNIQUE]):
                heights = np.full(len(failed), 0.04 + 0.06 * row)
                style = {"marker": "x", "linestyle": "", "color": line.get_color()}
                [cross] = panel.plot(
                    failed, heights, transform=panel.get_xaxis_transform(), **style
                )
                crosses.setdefault("no unique stable solution", cross)
        if log:
            panel.set_yscale("log")
    finish(made, title, across, unit, lines | crosses)
    for panel in axes:
        if formula and panel.get_xlabel():
            panel.xaxis.label.set_text(formula)
    return made


def regions(panel: Any, kinds: pd.DataFrame, colours: Mapping[str, str]) -> list[Patch]:
    """Colour each cell by its kind, with columns across and the index up. Returns a legend."""
    codes, shades = kinds.map(list(colours).index), ListedColormap(list(colours.values()))
    panel.pcolormesh(kinds.columns, kinds.index, codes, cmap=shades, vmin=-0.5, vmax=shades.N - 0.5)
    return [Patch(color=colour, label=kind) for kind, colour in colours.items()]


def plot_determinacy(
    statuses: pd.DataFrame, *, title: str = "", across: str | None = None, up: str | None = None
) -> Figure:
    """Where a model has a unique stable solution, as coloured regions.

    Parameters
    ----------
    statuses : DataFrame
        A result of `determinacy_map`.
    title : str, optional
    across, up : str, optional
        The labels of the axes. They may hold TeX.

    Returns
    -------
    Figure
    """
    kinds = sorted(set(statuses.to_numpy().flat), key=lambda kind: (kind != UNIQUE, kind))
    spare = iter((GREY, COLOURS[3], COLOURS[2], COLOURS[6], COLOURS[0]))
    colours = {kind: _STATUS_COLOURS.get(kind) or next(spare) for kind in kinds}
    x, y = statuses.columns, statuses.index
    title = title or "Where the model has a unique stable solution"
    made, panel = figure(
        f"{title}, over {x.name} and {y.name}. Regions: {listed(kinds)}.", size=(6.2, 4)
    )
    patches = regions(panel, statuses, colours)
    panel.set(
        xlabel=across or x.name,
        ylabel=up or y.name,
        xlim=(x.min(), x.max()),
        ylim=(y.min(), y.max()),
    )
    panel.set_title(literal(title), fontsize=11.5)
    made.legend(handles=patches, loc="outside lower center", ncols=len(kinds), frameon=False)
    return made
