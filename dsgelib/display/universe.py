"""The multiverse of readings: its specification curve, and what becomes of each headline."""

from __future__ import annotations

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from dsgelib.display.reflow import PHONE_WIDTH
from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure, literal
from dsgelib.display.verdicts import verdict_badge
from dsgelib.errors import ModelError
from dsgelib.markup.tables import Markup, Shown, code, escaped, folded, html_table, prose
from dsgelib.replicate import multiverse
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import BASELINE, Claim, Paper, parts
from dsgelib.replicate.scorecard import judge, verdict

_CLOSEST, _UNDECIDED = "#8e4d9e", "#f0d98c"
_NAMED = 3  # of the simplest combinations that give a headline


def _headlines(paper: Paper, universe: pd.DataFrame) -> list[Claim]:
    if not {"reading", *paper.headlines} <= set(getattr(universe, "columns", ())):
        raise ModelError(f'Give the table from papers.multiverse("{paper.name}").')
    claims = {claim.id: claim for claim in paper.claims}
    return [claims[name] for name in paper.headlines]


def _decided(universe: pd.DataFrame, claim: str) -> str:
    if (decider := multiverse.deciding_reading(universe, claim)) is None:
        none = "holds for certain" if multiverse.undecided(universe, claim).any() else "holds"
        return "holds in all" if universe[claim].any() else f"{none} in none"
    name, having, lacking = decider
    return f"holds in {having:.0%} with {name}, and {lacking:.0%} without"


def plot_multiverse(paper: Paper, universe: pd.DataFrame, title: str = "") -> Figure:
    """The specification curve: one column for each combination of readings, sorted by agreement.

    The top shows how many claims each reproduces, the middle which headlines, and the bottom which
    readings it holds. Beside a headline stands the reading that moves it most. Combinations in
    which a further model has no unique stable solution are counted in the title, and not drawn.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.
    universe : DataFrame
        From `papers.multiverse`.
    title : str, optional

    Returns
    -------
    Figure
    """
    claims = _headlines(paper, universe)
    own = universe["reading"].isin([BASELINE, paper.combined(paper.closest)])
    shown = universe[own | multiverse.solves(universe)][::-1]
    used, count = multiverse.switches(shown), len(shown)
    used = used[[name for name in paper.readings if name in used]]
    title = title or f"{count} combinations of readings, sorted by headlines and then by claims"
    title += f". {len(universe) - count} more have no unique stable solution" * (
        count < len(universe)
    )
    decided = [_decided(universe, claim.id) for claim in claims]
    said = [(claim.statement, how) for claim, how in zip(claims, decided, strict=True)]
    made = _curve(paper, shown, used, said, title, is_narrow=False)
    made.redraw_narrow = lambda: _curve(paper, shown, used, said, title, is_narrow=True)
    return made


def _curve(
    paper: Paper,
    shown: pd.DataFrame,
    used: pd.DataFrame,
    said: list[tuple[str, str]],
    title: str,
    is_narrow: bool,
) -> Figure:
    """On a phone the strips take the whole width, and every name stands above its strip."""
    count, alt = len(shown), " ".join(f"{statement}: {how}." for statement, how in said)
    per_headline, per_reading = (1.0, 0.32) if is_narrow else (0.62, 0.2)  # inches
    heights = [1.5, per_headline * len(said), per_reading * max(used.shape[1], 1)]

    def fill(text: str, letters: int) -> str:
        return textwrap.fill(text, letters) if is_narrow else text

    made, (top, middle, bottom) = figure(
        f"{title}. {alt}",
        3,
        1,
        (PHONE_WIDTH, 2.4 + sum(heights)) if is_narrow else (PAGE_WIDTH, 1.5 + sum(heights)),
        sharex=True,
        height_ratios=heights,
    )
    top.plot(shown["reproduced"].to_numpy(), ".", color=GREY, markersize=3.5)

    def name(panel: Any, text: str) -> None:
        if is_narrow:
            panel.set_title(fill(text, 44), fontsize=9, loc="left", weight="bold")
        else:
            panel.set_ylabel(text, fontsize=9)

    name(top, "Claims\nreproduced")
    top.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    marked = {BASELINE: ("Our baseline", "o", COLOURS[0])}
    marked.setdefault(
        paper.combined(paper.closest), ("Closest reading, chosen after the fact", "*", _CLOSEST)
    )
    for reading, (label, marker, colour) in marked.items():
        at = list(shown["reading"]).index(reading)
        look = {"color": colour, "label": label, "markersize": 9, "clip_on": False, "linestyle": ""}
        top.plot(at, shown["reproduced"].iloc[at], marker=marker, **look)
        for panel in made.axes:
            panel.axvline(at, color=colour, linewidth=0.9, linestyle="-")

    def strips(panel: object, table: pd.DataFrame, colour: str, share: tuple[float, float]) -> None:
        for row, column in enumerate(table.to_numpy(float).T):
            box = (-0.5, count - 0.5, row + share[1], row + share[0])
            look = {
                "cmap": ListedColormap(["#ececec", _UNDECIDED, colour]),
                "vmin": 0,
                "vmax": 1,
                "aspect": "auto",
            }
            panel.imshow(column[None], extent=box, interpolation="nearest", **look)  # type: ignore[attr-defined]

    open_ = pd.DataFrame({x: multiverse.undecided(shown, x) for x in paper.headlines})
    band = (0.77, 0.93) if is_narrow else (0.62, 0.9)
    strips(middle, shown[list(paper.headlines)] + open_ / 2, COLOURS[2], band)

    def write(panel: Any, level: float, text: str, colour: str = "black") -> None:
        place = {"transform": panel.get_yaxis_transform(), "fontsize": 8.5, "va": "bottom"}
        backing = {"facecolor": "white", "linewidth": 0, "pad": 0}
        text = literal(fill(text, 47))
        panel.text(0.005, level, text, color=colour, bbox=backing, in_layout=False, **place)

    for row, (statement, how) in enumerate(said):
        first = 0.58 - 0.15 * fill(how, 47).count("\n") if is_narrow else 0.33
        write(middle, row + first, textwrap.shorten(statement, 92, placeholder="…"))
        write(middle, row + band[0] - 0.04, how, "#00734f")
    middle.set(ylim=(len(said), 0), yticks=[])
    yellow = ", yellow where untestable" * bool(open_.any(axis=None))
    name(middle, f"Headlines:\ngreen where one holds{yellow}")
    strips(bottom, used, "#444444", (0.05, 0.42) if is_narrow else (-0.36, 0.36))
    if is_narrow:
        name(bottom, "Readings")
        bottom.set_yticks([])
        for row, label in enumerate(used):
            write(bottom, row + 0.03, str(label))
    else:
        bottom.set_yticks(np.arange(used.shape[1]), used.columns, fontsize=8.5)
    bottom.set(ylim=(used.shape[1] - 0.5, -0.5), xticks=[], xlim=(-0.5, count - 0.5))
    across = "One column for each combination: dark where it has the reading"
    bottom.set_xlabel(fill(across, 44), fontsize=9)
    for panel in (middle, bottom):
        panel.grid(False)
        panel.spines[:].set_visible(False)
    letters, points, columns = (42, 10.5, 1) if is_narrow else (80, 11.5, 2)
    made.suptitle(literal(textwrap.fill(title, letters)), fontsize=points)
    made.legend(loc="outside lower center", ncols=columns, frameon=False, fontsize=9)
    return made


def _state(paper: Paper, universe: pd.DataFrame, claim: Claim, baseline: str) -> Markup:
    solves = multiverse.solves(universe)
    holding, rest = universe[claim.id][solves], universe[claim.id][~solves]
    count = f"{holding.sum()} of the {len(holding)} combinations"
    count += f" where every regime solves, and {rest.sum()} of the other {len(rest)}" * bool(
        rest.any()
    )
    count += " that solve" * (not solves.all() and not rest.any())
    open_ = int(multiverse.undecided(universe, claim.id).sum())
    reason = f"In {open_} it is untestable: it does not fail there. " * bool(open_)
    if baseline == "reproduced":
        return Markup(f"<b>Holds in the baseline</b>, and in {count}. {reason}")
    reason += prose(paper.reasons.get(claim.id, ""))
    if not universe[claim.id].any():
        holds = "Holds" + " for certain" * bool(open_)
        return Markup(f"<b>{holds} under none of {len(universe)} combinations.</b> {reason}")
    simplest = multiverse.simplest(universe, claim.id)
    names = "; or ".join(" + ".join(map(code, parts(x))) for x in simplest[:_NAMED])
    more = f"; or {len(simplest) - _NAMED} other ways" * (len(simplest) > _NAMED)
    return Markup(f"<b>Holds under</b> {names}{more}: in all, {count}. {reason}")


def headlines(paper: Paper, universe: pd.DataFrame) -> Shown:
    """Each headline in the baseline and in the closest reading, and the state that it ends in.

    A headline holds in the baseline; or under named readings; or under none, for a stated reason.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.
    universe : DataFrame
        From `papers.multiverse`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    settings = {"Our baseline": Setting(paper)}
    if paper.combined(paper.closest) != BASELINE:
        settings["Closest reading, chosen after the fact"] = Setting(paper, paper.closest)
    rows = []
    for claim in _headlines(paper, universe):
        outcomes = {name: judge(setting, claim) for name, setting in settings.items()}
        state = _state(paper, universe, claim, verdict(outcomes["Our baseline"]))
        found = "".join(
            f"<p><small>{name}: {verdict_badge(verdict(x), x.slight)}. "
            f"{escaped(x.evidence[:1].upper() + x.evidence[1:].rstrip('.'))}.</small></p>"
            for name, x in outcomes.items()
        )
        said = f"<i>{escaped(claim.statement.rstrip('.'))}.</i><br>{state}"
        rows.append([Markup(said + folded(Markup("The evidence"), Markup(found)))])
    table = html_table(["What the paper says, and what becomes of it"], rows)
    return Shown(table, f"<{len(rows)} headlines in {len(universe)} combinations of readings>")
