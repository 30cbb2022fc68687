"""Pictures and tables of a scorecard that has been run over random draws."""

from __future__ import annotations

import html
import json
import math
from collections.abc import Sequence
from importlib import resources
from typing import Any

import pandas as pd

from dsgelib.display.reflow import PHONE_WIDTH
from dsgelib.display.style import COLOURS, PAGE_WIDTH, Figure, figure
from dsgelib.display.verdicts import claim_id, counted, row_badge
from dsgelib.errors import ModelError
from dsgelib.markup.tables import Markup, Shown, code, escaped, folded, html_table
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.nearest import Nearest
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.robustness import STANDINGS, assumed
from dsgelib.replicate.scorecard import judge
from dsgelib.validation import positions

# Each standing has a shape as well as a colour.
_LOOKS: list[dict[str, Any]] = [
    {"marker": "s", "color": COLOURS[0]},
    {"marker": "D", "color": COLOURS[4], "markersize": 6.5},
    {"marker": "X", "color": "#9c3a00"},
    {"marker": "o", "color": "#999999", "markerfacecolor": "white", "markersize": 6.5},
]
_MARKS_IN_A_ROW = 40
_DOWNLOADED = (
    "paper id kind where experiment variable statement value verdict evidence "
    "slight supported standing robustness unsolved decided_by cut"
)


def _checked(scorecard: pd.DataFrame) -> pd.DataFrame:
    if "standing" not in scorecard:
        raise ModelError("This needs a scorecard with draws: papers.scorecard(name, draws=500).")
    return scorecard if "paper" in scorecard else scorecard.assign(paper="")


def plot_standings(scorecard: pd.DataFrame) -> Figure:
    """One mark for each claim, paper by paper: robust, fragile, not reproduced or untestable.

    Parameters
    ----------
    scorecard : DataFrame
        A scorecard with draws, such as `papers.survey.scorecard()`.

    Returns
    -------
    Figure
    """
    cards = dict(list(counted(_checked(scorecard)).groupby("paper", sort=False)))
    counts = {k: [int((v["standing"] == s).sum()) for s in STANDINGS] for k, v in cards.items()}
    words = {
        name: ", ".join(f"{n} {standing}" for n, standing in zip(row, STANDINGS, strict=True))
        for name, row in counts.items()
    }
    alt = "One mark for each claim. " + " ".join(f"{k}: {v}." for k, v in words.items())
    made = _marks(alt, counts, words, PAGE_WIDTH)
    made.redraw_narrow = lambda: _marks(alt, counts, words, PHONE_WIDTH)
    return made


def _marks(alt: str, counts: dict[Any, list[int]], words: dict[Any, str], width: float) -> Figure:
    is_narrow = width < PAGE_WIDTH
    # On a phone the counts stand under the paper's name, on two lines.
    in_a_row, extra = (_MARKS_IN_A_ROW // 2, 1.7) if is_narrow else (_MARKS_IN_A_ROW, 0)
    depth = sum(math.ceil(sum(row) / in_a_row) + 1.9 + extra for row in counts.values())
    made, panel = figure(alt, size=(width, 0.45 + 0.185 * depth))
    top, lines = 0.0, {}
    for name, row in counts.items():
        panel.text(-0.4, top, str(name).replace("_", " ").capitalize(), weight="bold", va="center")
        if is_narrow:
            text = words[name].replace("fragile, ", "fragile,\n")
            panel.text(-0.4, top + 0.55, text, va="top", fontsize=9)
        else:
            panel.text(in_a_row - 0.6, top, words[name], ha="right", va="center", fontsize=9)
        done, top = 0, top + extra
        for standing, count, look in zip(STANDINGS, row, _LOOKS, strict=True):
            places = [divmod(k, in_a_row) for k in range(done, done + count)]
            across, down = [x for _, x in places], [top + 1.2 + y for y, _ in places]
            [lines[standing]] = panel.plot(across, down, linestyle="", **{"markersize": 8.5} | look)
            done += count
        top += math.ceil(done / in_a_row) + 1.9
    panel.set(xlim=(-0.6, in_a_row - 0.4), ylim=(depth - 0.9, -0.7))
    panel.set_axis_off()
    columns = 2 if is_narrow else 4
    made.legend(lines.values(), lines, loc="outside lower center", ncols=columns, frameon=False)
    return made


def _draws_cell(row: dict[Any, Any]) -> Markup:
    if row["verdict"] == "untestable":
        return Markup("")
    parts = [f"<b>{row['standing']}</b>: holds in {_percent(row['robustness'])}"]
    if row["unsolved"]:
        parts.append(f"<small>{row['unsolved']} draws do not solve</small>")
    if row["decided_by"]:
        parts.append(f"<small>{code(row['decided_by'])}: {escaped(row['cut'])}</small>")
    return Markup("<br>".join(parts))


def _percent(share: float) -> str:
    """Never rounded to all or to none."""
    return f"{share:.0%}" if share in (0, 1) or 0.01 <= share <= 0.99 else f"{share:.1%}"


def _evidence(markup: str) -> str:
    return f"<details><summary><small>Evidence</small></summary><small>{markup}</small></details>"


def _claim_table(rows: Sequence[dict[Any, Any]]) -> str:
    return html_table(
        ["Claim", "What the paper says", "Verdict", "Over the draws"],
        [
            [
                claim_id(row["id"]),
                Markup(
                    f"{escaped(row['statement'])} <small>({escaped(row['experiment'])})</small>"
                    + _evidence(escaped(row["evidence"]))
                ),
                row_badge(row),
                _draws_cell(row),
            ]
            for row in rows
        ],
    )


def robustness(scorecard: pd.DataFrame, *ids: str) -> Shown:
    """How claims fare over the draws.

    Parameters
    ----------
    scorecard : DataFrame
        A scorecard with draws, such as `papers.survey.scorecard()`.
    *ids : str
        The claims to show. With none, the fragile ones, folded away.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    card = _checked(scorecard)
    if ids:
        rows = card.iloc[positions(ids, tuple(card["id"]), "claim")].to_dict("records")
        return Shown(_claim_table(rows), f"<robustness of {len(rows)} claims>")
    rows = card[card["standing"] == "fragile"].to_dict("records")
    content = folded(f"Fragile claims ({len(rows)}), and what decides each", _claim_table(rows))
    return Shown(
        content if rows else "<p>No claim is fragile.</p>", f"<{len(rows)} fragile claims>"
    )


def reading_changes(verdicts: pd.DataFrame) -> Shown:
    """The claims that each reading gains or loses against the first.

    Parameters
    ----------
    verdicts : DataFrame
        A result of `papers.by_reading`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    baseline = verdicts.iloc[:, 0] == "reproduced"
    rows = []
    for reading, column in verdicts.items():
        holds, unsolved = column == "reproduced", column == "no solution"
        gained, lost = holds & ~baseline, baseline & ~holds & ~unsolved
        named = [Markup(", ".join(map(claim_id, x.index[x])) or "–") for x in (gained, lost)]
        rows.append([code(str(reading)), int(holds.sum()), int(unsolved.sum()), *named])
    header = ["Reading", "Reproduced", "Model does not solve", "Gained", "Lost"]
    content = folded("The verdicts under every reading", html_table(header, rows))
    return Shown(content, f"<verdicts under {len(rows)} readings>")


def fitted_settings(paper: Paper, searches: Sequence[Nearest]) -> Shown:
    """What each claim's test finds in the baseline, and in the setting that was fitted to it.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.
    searches : list
        From `papers.survey.fitted`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    claims, baseline = {claim.id: claim for claim in paper.claims}, Setting(paper)
    rows = []
    for found in searches:
        what = f"All {len(found.claims)} testable headlines at once"
        words = f"<b>{_setting_words(paper, found)}</b>"
        if len(found.claims) == 1:
            claim = claims[found.claims[0]]
            what = f"{claim_id(claim.id)}: {escaped(claim.statement)}"
            details = f"<i>Baseline:</i> {escaped(judge(baseline, claim).evidence)}"
            if found.reading:
                fitted = Setting(paper, found.reading, found.values)
                details += f"<br><i>Fitted:</i> {escaped(judge(fitted, claim).evidence)}"
            words += _evidence(details)
        rows.append([Markup(what), Markup(words)])
    table = html_table(["Not reproduced", "Nearest setting, fitted to the claim"], rows)
    return Shown(table, f"<{len(rows)} searches>")


def _setting_words(paper: Paper, found: Nearest) -> str:
    if found.reading is None:
        return f"None found in {found.tried:,} settings, over all {len(paper.readings)} readings"
    own = assumed(paper, found.reading)["value"]
    words = [f"reading {code(found.reading)}"] * (found.reading != BASELINE)
    words += [f"{code(k)} = {v:.3g} (not {own[k]:.3g})" for k, v in found.values.items()]
    return ", ".join(words)


def claim_finder(scorecard: pd.DataFrame) -> Shown:
    """All the claims, in a table that a reader can filter and download.

    Parameters
    ----------
    scorecard : DataFrame
        A scorecard with draws, such as `papers.survey.scorecard()`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    card = _checked(scorecard)
    columns = _DOWNLOADED.split()
    records = card[columns].astype(object).fillna("").map(str).to_numpy().tolist()
    controls = ['<label>Words<br><input type="search" name="words"></label>']
    for name in ("paper", "kind", "verdict", "standing"):
        options = "".join(f"<option>{html.escape(value)}</option>" for value in card[name].unique())
        menu = f'<select name="{name}"><option value="">all</option>{options}</select>'
        controls.append(f"<label>{name.capitalize()}<br>{menu}</label>")
    script = resources.files(__package__).joinpath("claim_finder.js").read_text(encoding="utf-8")
    return Shown(
        f'<div class="dsge-finder" data-columns="{html.escape(json.dumps(columns))}" '
        f"data-records='{html.escape(json.dumps(records), quote=False).replace(chr(39), '&#39;')}'>"
        '<form hidden><div style="display:flex;flex-wrap:wrap;gap:.6em;align-items:end">'
        f'{"".join(controls)}<button type="button">Download CSV</button>'
        '<output aria-live="polite"></output></div></form>'
        f'<div style="max-height:32em;overflow:auto" tabindex="0">'
        f"{_claim_table(card.to_dict('records'))}</div></div><script>{script}</script>",
        f"<{len(card)} claims to filter and download>",
    )
