"""Our responses, with what the paper says of each drawn on it."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from dsgelib.display.plots import capitalised, over_periods, panels
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, literal
from dsgelib.errors import ModelError, NoValueError, SolutionError, listed
from dsgelib.replicate.checks import Mark
from dsgelib.replicate.measures import Path, Setting
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.scorecard import judge
from dsgelib.replicate.wording import in_words, named
from dsgelib.validation import checked_call, chosen, whole

_AGREES, _DIFFERS, _MIXED = "#00734f", "#b33a00", "#7a5c00"
_CURVES: list[dict[str, Any]] = [
    {"color": COLOURS[0], "linestyle": "-", "linewidth": 1.9, "zorder": 3},
    {"color": "#8e4d9e", "linestyle": "--", "linewidth": 1.7, "zorder": 3},
]
_RIVAL: dict[str, Any] = {"color": GREY, "linestyle": ":", "linewidth": 1.3}
_COLUMNS, _LETTERS = 2, 40


@dataclass
class _Panel:
    """Each thing that is said of a path, with whether it holds in each reading, if testable."""

    path: Path
    said: dict[str, tuple[Mark, dict[int, bool | None]]] = field(default_factory=dict)


def _collect(settings: list[Setting], shock: str, regime: str) -> list[_Panel]:
    paper, found = settings[0].paper, dict[tuple[str, str], _Panel]()
    outcomes = [[judge(setting, claim) for claim in paper.claims] for setting in settings]
    for k, own in enumerate(outcomes):
        for at, mark in ((at, mark) for at, outcome in enumerate(own) for mark in outcome.marks):
            path = mark.measure.path
            if not (path and (response := path.response) and response.shock == shock):
                continue
            if (response.regime or next(iter(paper.regimes))) == regime:
                panel = found.setdefault((path.label, str(response.changes)), _Panel(path))
                holds = panel.said.setdefault(mark.says, (mark, {}))[1]
                untestable = {j: None for j, x in enumerate(outcomes) if x[at].holds is None}
                holds |= untestable | {j: x for j, x in holds.items() if x is not None}
                if k not in untestable:
                    holds[k] = mark.holds
    return list(found.values())


def _curve(path: Path, setting: Setting, periods: int) -> np.ndarray:
    try:
        values = path.of(setting)[:periods]
    except (SolutionError, NoValueError):
        return np.full(periods, np.nan)
    return np.where(np.abs(values) < 1e-10, 0.0, values)


def _draw(axes: Any, mark: Mark, colour: str, curve: np.ndarray) -> dict[str, Any]:
    """Draw the mark, and return the look of its key."""
    periods = len(curve)
    first, last = mark.measure.periods or (int(np.argmax(np.nan_to_num(np.abs(curve)))) + 1,) * 2
    if mark.kind in "+-" and mark.measure.when:
        marker, height = ("^", 0.93) if mark.kind == "+" else ("v", 0.07)
        edge = {"transform": axes.get_xaxis_transform(), "color": colour, "clip_on": False}
        if mark.measure.periods:
            axes.plot([first, last], [height] * 2, linestyle="-", linewidth=1, **edge)
            axes.plot((first + last) / 2, height, marker=marker, markersize=8, zorder=4, **edge)
        return {"marker": marker if mark.measure.periods else ""}
    if mark.kind == "size":
        middle, room = (mark.low + mark.high) / 2, (mark.high - mark.low) / 2
        look = {"color": colour, "marker": "D", "markersize": 5, "capsize": 3, "zorder": 4}
        axes.errorbar((first + last) / 2, middle, room, linestyle="", **look)
        return {"marker": "D", "markersize": 5}
    if mark.kind == "date":
        ends = max(mark.low, 1) - 0.3, min(mark.high, periods) + 0.3
        axes.axvspan(*ends, color=colour, alpha=0.11, linewidth=0)
        return {"marker": "s", "alpha": 0.3}
    return {"marker": ""}


@checked_call
def plot_claims(
    paper: Paper,
    shock: str,
    regime: str | None = None,
    variables: Sequence[str] | None = None,
    periods: int = 16,
    *,
    readings: Sequence[str] | None = None,
    title: str | None = None,
) -> Figure:
    """Our responses to a shock, with the paper's claims drawn on them.

    A triangle marks a stated sign, a diamond a stated size, and a band a stated date. The bar
    through a diamond and the width of a band are what the verdict rule allows. Under each panel,
    a tick or a cross for each curve says whether it agrees, and a question mark that the claim
    is untestable in that reading.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.
    shock : str
    regime : str, optional
        The default is the paper's first.
    variables : list of str, optional
        Those to show. The default is every variable of which the paper says something.
    periods : int, optional
    readings : list of str, optional
        One or two readings to draw. The default is the baseline and the closest reading.
    title : str, optional
        The default names the shock and its size.

    Returns
    -------
    Figure
    """
    [regime] = chosen(regime or next(iter(paper.regimes)), paper.regimes, "regime")
    wanted = [readings] if isinstance(readings, str) else readings or (BASELINE, paper.closest)
    drawn = list(dict.fromkeys(map(paper.combined, wanted)))
    if len(drawn) > len(_CURVES):
        raise ModelError(f"Give one or two readings, not {len(drawn)}.")
    settings, periods = [Setting(paper, x) for x in drawn], whole(periods, "periods", 2, 120)
    chosen(shock, settings[0].model(regime).shocks, "shock")
    if not (found := _collect(settings, shock, regime)):
        raise ModelError(
            f"The paper makes no claim about the responses to {shock!r} in {regime!r}."
        )
    names = chosen(variables, (panel.path.variable for panel in found), "variable with a claim")
    found = [panel for name in names for panel in found if panel.path.variable == name]

    def words(text: str) -> str:
        return re.sub(r"(?<![\d.])1 points", "1 point", in_words(paper, drawn[0], text))

    def heading(path: Path) -> str:
        changes = path.response.context.partition(" with ")[2] if path.response else ""
        return capitalised(words(path.label + f", with {changes}" * bool(changes)))

    default = _title(settings[0], found[0].path, regime)
    titles = [heading(panel.path) for panel in found]
    made, axes = panels(
        f"{title or default}. Panels: {listed(titles, 36)}.", titles, min(len(found), _COLUMNS)
    )
    depths, tally = [], np.zeros((len(settings), 2), int)
    for ax, panel in zip(axes, found, strict=True):
        over_periods(ax)
        curves = [_curve(panel.path, setting, periods) for setting in settings]
        for curve, look in zip(curves, _CURVES, strict=False):
            ax.plot(range(1, periods + 1), curve, **look)
        keys, labels = [], []
        for says, (mark, holds) in panel.said.items():
            verdicts = [holds.get(k, False) for k in range(len(settings))]
            tally += [(bool(x), x is not None) for x in verdicts]
            tested = [x for x in verdicts if x is not None]
            colour = _AGREES if all(tested) else _MIXED if any(tested) else _DIFFERS
            colour = colour if tested else GREY
            look = _draw(ax, mark, colour, curves[0])
            if mark.rival and mark.rival.label == panel.path.label:
                ax.plot(range(1, periods + 1), _curve(mark.rival, settings[0], periods), **_RIVAL)
                look = _RIVAL
            key: dict[str, Any] = {"color": colour, "linestyle": ""} | look
            keys.append(Line2D([], [], **key))
            ticks = " ".join("?" if x is None else "✓" if x else "✗" for x in verdicts)
            text = textwrap.fill(
                f"{ticks}  {capitalised(words(says))}", _LETTERS, subsequent_indent=" " * 6
            )
            labels.append((literal(text), colour))
        ax.set_ylabel(literal(words(panel.path.unit).strip().replace("%", "per cent")), fontsize=9)
        ax.margins(x=0.04, y=0.22)
        place = {"loc": "upper left", "bbox_to_anchor": (-0.16, -0.13), "borderaxespad": 0}
        texts, colours = zip(*labels, strict=True)
        ax.legend(
            keys,
            texts,
            labelcolor=colours,
            fontsize=9,
            frameon=False,
            labelspacing=0.25,
            handlelength=1.2,
            **place,
        )
        depths.append(sum(text.count("\n") + 1 for text in texts))
    rows = math.ceil(len(found) / _COLUMNS)
    lines = sum(max(depths[i : i + _COLUMNS]) for i in range(0, len(depths), _COLUMNS))
    made.set_size_inches(PAGE_WIDTH if len(found) > 1 else 5.6, 1.55 + 1.8 * rows + 0.175 * lines)
    if shown := default if title is None else title:
        made.suptitle(literal(textwrap.fill(shown, round(11 * made.get_figwidth()))), fontsize=11.5)
    _explain(made, paper, drawn, tally.tolist(), sum(len(panel.said) for panel in found))
    return made


def _title(setting: Setting, path: Path, regime: str) -> str:
    assert path.response
    paper, shock, model = setting.paper, path.response.shock, setting.model(regime)
    size = paper.shocks.get(shock) if path.response.size is None else path.response.size
    amount = (
        f"{paper.scale * size:+.3g}%"
        if size
        else f"one s.d., {paper.scale * model.compiled.values()[shock]:.3g}%"
    )
    where = f" under {named(regime)}" * (len(paper.regimes) > 1)
    text = f"Our responses to the {named(shock)} ({amount}){where}, and what the paper says"
    return in_words(paper, setting.reading, text)


def _explain(
    made: Figure, paper: Paper, readings: list[str], tally: list[list[int]], said: int
) -> None:
    """Name the curves, in the order of their ticks."""
    names = {
        **{paper.combined(name): name for name in paper.bundles},
        paper.combined(paper.closest): "Closest reading, chosen after the fact",
        BASELINE: "Our baseline",
    }
    labels = []
    for reading, order, (agreed, count) in zip(readings, ("first", "second"), tally, strict=False):
        name = names.get(reading, reading + ", fitted to the claims" * (reading in paper.fitted))
        labels.append(
            name + f" ({order} tick)" * (len(readings) > 1) + f": agrees with {agreed} of {count}"
        )
    made.alt += f" {'. '.join(labels)}."
    keys = [Line2D([], [], **look) for look in _CURVES[: len(labels)]]
    note = f"Across: {paper.period}s, and 1 is the impact."
    if any(line.get_linestyle() == ":" for panel in made.axes for line in panel.lines):
        note += " Dotted: the other case in a comparison."
    note += "\nWhat the paper says: ▲▼ a sign, ◆ a size, a band for a date."
    if any(count < said for _, count in tally):
        note += "\nA question mark: it cannot be tested in that reading."
    made.legend(
        keys,
        labels,
        loc="outside lower center",
        title=note,
        title_fontsize=9,
        fontsize=9,
        frameon=False,
    )
