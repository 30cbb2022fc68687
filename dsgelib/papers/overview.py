"""The scorecard chapter's tables, which set the five papers side by side."""

from __future__ import annotations

import numpy as np
import pandas as pd

from dsgelib import papers
from dsgelib.papers import stored
from dsgelib.replicate.robustness import HOLDS, NO_SOLUTION

STATES = ("In the baseline", "Under named readings", "Under none")


def _by_paper(rows: dict[str, dict]) -> pd.DataFrame:
    table = pd.DataFrame(rows).T.rename(index=lambda name: name.replace("_", " ").capitalize())
    table.loc["All five"] = table.sum()
    return table.rename_axis("Paper")


def shares_over_readings(name: str) -> pd.Series:
    """For each claim, the share of the combinations in which it holds, of those that solve."""
    paper = papers.get(name)
    marks = np.array([list(x) for x in stored.read(paper, "multiverse")["marks"].values()])
    solved = marks[(marks != NO_SOLUTION).all(axis=1)]
    return pd.Series((solved == HOLDS).mean(axis=0), [claim.id for claim in paper.claims])


def changed_verdicts(card: pd.DataFrame) -> pd.DataFrame:
    """The testable claims that a draw or a combination turns, by the same two tests for both."""
    rows = {}
    for name in papers.NAMES:
        own = card[(card["paper"] == name) & (card["verdict"] != "untestable")].set_index("id")
        shares = {"values": own["robustness"], "readings": shares_over_readings(name)[own.index]}
        against = {k: x.where(own["verdict"] != "reproduced", 1 - x) for k, x in shares.items()}
        rows[name] = {
            f"{often}: {cause}": int((share > line).sum())
            for often, line in (("Ever", 0), ("Often", 0.1))
            for cause, share in against.items()
        }
    return _by_paper(rows)


def headline_states(name: str) -> pd.Series:
    """Where each of a paper's headlines holds: one of `STATES`."""
    holds = papers.multiverse(name).set_index("reading")[list(papers.get(name).headlines)]
    return pd.Series(
        np.select([holds.loc["baseline"], holds.any()], STATES[:2], STATES[2]), holds.columns
    )


def headline_counts() -> pd.DataFrame:
    counts = {name: headline_states(name).value_counts() for name in papers.NAMES}
    return _by_paper({name: {x: row.get(x, 0) for x in STATES} for name, row in counts.items()})


def closest_beside_baseline() -> pd.DataFrame:
    rows = {}
    for name in papers.NAMES:
        universe = papers.multiverse(name).set_index("reading")
        both = {"baseline": universe.loc["baseline"], "closest": universe.iloc[0]}
        rows[name] = {"Combinations": len(universe)} | {
            f"{title}: {reading}": row[column]
            for title, column in (("Headlines", "headlines"), ("Claims", "reproduced"))
            for reading, row in both.items()
        }
    return _by_paper(rows)
