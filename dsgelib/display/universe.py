"""The multiverse of readings: its specification curve, and what becomes of each headline."""

from __future__ import annotations

import textwrap

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator

from dsgelib.display.style import COLOURS, GREY, PAGE_WIDTH, Figure, figure, literal
from dsgelib.display.verdicts import verdict_badge
from dsgelib.errors import ModelError
from dsgelib.markup.tables import Markup, Shown, code, escaped, html_table, prose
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
    alt = " ".join(f"{x.statement}: {how}." for x, how in zip(claims, decided, strict=True))
    heights = [1.5, 0.62 * len(claims), 0.2 * max(used.shape[1], 1)]
    made, (top, middle, bottom) = figure(
        f"{title}. {alt}",
        3,
        1,
        (PAGE_WIDTH, 1.5 + sum(heights)),
        sharex=True,
        height_ratios=heights,
    )
    top.plot(shown["reproduced"].to_numpy(), ".", color=GREY, markersize=3.5)
    top.set_ylabel("Claims\nreproduced", fontsize=9)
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
    strips(middle, shown[list(paper.headlines)] + open_ / 2, COLOURS[2], (0.62, 0.9))
    for row, (claim, how) in enumerate(zip(claims, decided, strict=True)):
        place = {"transform": middle.get_yaxis_transform(), "fontsize": 8.5, "va": "bottom"}
        backing = {"facecolor": "white", "linewidth": 0, "pad": 0}
        statement = textwrap.shorten(claim.statement, 92, placeholder="…")
        middle.text(0.005, row + 0.33, literal(statement), bbox=backing, **place).set_in_layout(
            False
        )
        middle.text(0.005, row + 0.58, literal(how), color="#00734f", bbox=backing, **place)
    middle.set(ylim=(len(claims), 0), yticks=[])
    middle.set_ylabel(
        "Headlines:\ngreen where one holds"
        + ", yellow where untestable" * bool(open_.any(axis=None)),
        fontsize=9,
    )
    strips(bottom, used, "#444444", (-0.36, 0.36))
    bottom.set_yticks(np.arange(used.shape[1]), used.columns, fontsize=8.5)
    bottom.set(ylim=(used.shape[1] - 0.5, -0.5), xticks=[], xlim=(-0.5, count - 0.5))
    bottom.set_xlabel("One column for each combination: dark where it has the reading", fontsize=9)
    for panel in (middle, bottom):
        panel.grid(False)
        panel.spines[:].set_visible(False)
    made.suptitle(literal(textwrap.fill(title, 80)), fontsize=11.5)
    made.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=9)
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
            f"<br><small>{name}: {verdict_badge(verdict(x), x.slight)}. "
            f"{escaped(x.evidence[:1].upper() + x.evidence[1:].rstrip('.'))}.</small>"
            for name, x in outcomes.items()
        )
        rows.append([Markup(f"<i>{escaped(claim.statement.rstrip('.'))}.</i><br>{state}{found}")])
    table = html_table(["What the paper says, and what becomes of it"], rows)
    return Shown(table, f"<{len(rows)} headlines in {len(universe)} combinations of readings>")
