"""Tables of a paper's claims, errata and readings."""

from __future__ import annotations

import pandas as pd

from dsgelib.markup.tables import Markup, Shown, code, escaped, folded, html_table, prose
from dsgelib.replicate.paper import Paper
from dsgelib.replicate.scorecard import VERDICTS
from dsgelib.validation import positions

_MARKS = dict(zip(VERDICTS.values(), "✓✗?", strict=True))


def verdict_badge(verdict: str) -> Markup:
    style = verdict.replace(" ", "-")
    return Markup(
        f'<span class="dsge-verdict dsge-{style}">{_MARKS[verdict]}&nbsp;{verdict}</span>'
    )


def claim_id(text: str) -> Markup:
    return Markup(f'<span style="white-space:nowrap">{escaped(text)}</span>')


def claims(scorecard: pd.DataFrame, *ids: str) -> Shown:
    """Claims and their verdicts.

    Parameters
    ----------
    scorecard : DataFrame
        From `papers.scorecard`.
    *ids : str
        The claims to show. With none, all of them, folded away.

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
    chosen = scorecard.iloc[positions(ids or None, tuple(scorecard["id"]), "claim")]
    rows = [
        [
            claim_id(row["id"]),
            Markup(f"{escaped(row['statement'])} <small>({escaped(row['where'])})</small>"),
            verdict_badge(row["verdict"]),
            Markup(f"<small>{escaped(row['evidence'])}</small>"),
        ]
        for row in chosen.to_dict("records")
    ]
    content = html_table(["Claim", "What the paper says", "Verdict", "What we find"], rows)
    shown = content if ids else folded(f"All {len(rows)} claims and their verdicts", content)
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
    verdicts = list(VERDICTS.values())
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
        [code(f'{keyword}="{name}"'), prose(meaning)]
        for keyword, choices in (("regime", paper.regimes), ("reading", paper.readings))
        for name, meaning in choices.items()
    ]
    return Shown(
        html_table(["Keyword", "What it chooses"], rows), f"<{len(rows)} regimes and readings>"
    )
