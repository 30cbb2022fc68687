"""Tables of a paper's claims, errata and readings."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from dsgelib.markup.tables import Markup, Shown, code, escaped, folded, html_table, prose
from dsgelib.replicate.paper import Paper, parts
from dsgelib.replicate.scorecard import NOT_IN_PAPER, VERDICTS
from dsgelib.validation import positions

_MARKS = dict(zip((*VERDICTS.values(), NOT_IN_PAPER), "✓✗?–", strict=True))


def verdict_badge(verdict: str, slight: bool = False) -> Markup:
    style, text = verdict.replace(" ", "-"), f"{_MARKS[verdict]}&nbsp;{verdict}"
    return Markup(f'<span class="dsge-verdict dsge-{style}">{text}{", slight" * slight}</span>')


def row_badge(row: Mapping[Any, Any]) -> Markup:
    """The verdict in a row of a scorecard."""
    verdict = row["verdict"] if row.get("supported", True) else NOT_IN_PAPER
    return verdict_badge(verdict, row.get("slight", False))


def counted(scorecard: pd.DataFrame) -> pd.DataFrame:
    """Without the rows that the paper does not support."""
    return scorecard[scorecard["supported"]] if "supported" in scorecard else scorecard


def claim_id(text: str) -> Markup:
    return Markup(f'<span style="white-space:nowrap">{escaped(text)}</span>')


def claims(scorecard: pd.DataFrame, *ids: str, closest: pd.DataFrame | None = None) -> Shown:
    """Claims and their verdicts.

    Parameters
    ----------
    scorecard : DataFrame
        From `papers.scorecard`.
    *ids : str
        The claims to show. With none, all of them, folded away.
    closest : DataFrame, optional
        The scorecard of the closest reading. Its verdict is added where it differs.

    Returns
    -------
    Shown
        It shows itself in a notebook.

    Examples
    --------
    >>> from dsgelib import papers
    >>> claims(papers.scorecard("interbank"), "IB-09", "IB-10")
    <2 claims>
    """
    others = {} if closest is None else closest.set_index("id").to_dict("index")

    def beside(row: Mapping[Any, Any]) -> str:
        if (other := others.get(row["id"], row))["verdict"] == row["verdict"]:
            return ""
        return f"<br><i>Closest reading:</i> {row_badge(other)}, {escaped(other['evidence'])}"

    chosen = scorecard.iloc[positions(ids or None, tuple(scorecard["id"]), "claim")]
    rows = [
        [
            claim_id(row["id"]),
            Markup(f"{escaped(row['statement'])} <small>({escaped(row['where'])})</small>"),
            row_badge(row),
            Markup(f"<small>{escaped(row['evidence'])}{beside(row)}</small>"),
        ]
        for row in chosen.to_dict("records")
    ]
    content = html_table(["Claim", "What the paper says", "Verdict", "What we find"], rows)
    shown = (
        content if ids else folded(f"All {len(counted(chosen))} claims and their verdicts", content)
    )
    return Shown(shown, f"<{len(rows)} claims>")


def verdict_counts(scorecard: pd.DataFrame) -> Shown:
    """How many claims of each kind got each verdict.

    Parameters
    ----------
    scorecard : DataFrame
        From `papers.scorecard`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    verdicts, scorecard = list(VERDICTS.values()), counted(scorecard)
    groups = [*scorecard.groupby("kind", sort=False), (Markup("<b>all</b>"), scorecard)]
    rows = [
        [kind, *(int((group["verdict"] == verdict).sum()) for verdict in verdicts), len(group)]
        for kind, group in groups
    ]
    totals = ", ".join(f"{n} {verdict}" for n, verdict in zip(rows[-1][1:], verdicts, strict=False))
    return Shown(
        html_table(["Kind of claim", *map(verdict_badge, verdicts), "total"], rows), f"<{totals}>"
    )


def errata(paper: Paper) -> Shown:
    """Every place where we depart from the printed text, folded away.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    rows = [list(map(prose, (e.where, e.printed, e.used, e.reason))) for e in paper.errata]
    content = html_table(["Where", "As printed", "What we use", "Why"], rows)
    return Shown(folded(f"Errata: {len(rows)} repairs and gaps", content), f"<{len(rows)} errata>")


def _basis(paper: Paper, keyword: str, name: str) -> str:
    """What stands behind a reading, and what it cannot go with."""
    if keyword != "reading":
        return ""
    notes = [f"Passage: {prose(paper.passages[name])}."] if name in paper.passages else []
    notes += ["<b>Fitted</b>: no passage supports it, so it is no reading."] * (
        name in paper.fitted
    )
    if name in paper.bundles:
        notes.append(f"Short for {' + '.join(map(code, paper.bundles[name]))}.")
    rivals = [x for group in paper.conflicts or () if name in group for x in group if x != name]
    notes += [f"Conflicts with {', '.join(map(code, dict.fromkeys(rivals)))}."] * bool(rivals)
    if name in parts(paper.combined(paper.closest)):
        notes.append("In the closest reading.")
    return f"<br><small>{' '.join(notes)}</small>" * bool(notes)


def readings(paper: Paper) -> Shown:
    """The regimes and readings that `papers.load` takes.

    Parameters
    ----------
    paper : Paper
        From `papers.get`.

    Returns
    -------
    Shown
        It shows itself in a notebook.
    """
    rows = [
        [code(f'{keyword}="{name}"'), Markup(prose(meaning) + _basis(paper, keyword, name))]
        for keyword, choices in (("regime", paper.regimes), ("reading", paper.readings))
        for name, meaning in choices.items()
    ]
    return Shown(
        html_table(["Keyword", "What it chooses"], rows), f"<{len(rows)} regimes and readings>"
    )
