"""The robustness draws and the multiverse, which are too slow for a build, as they are stored.

`python -m dsgelib.papers.survey [PAPER ...]` runs them again and rewrites the files.
"""

from __future__ import annotations

import argparse
import dataclasses
from functools import partial
from typing import Any

import pandas as pd

from dsgelib import papers
from dsgelib.papers import stored as files
from dsgelib.papers.stored import DRAWS, SEED, fingerprint as fingerprint
from dsgelib.replicate import multiverse
from dsgelib.replicate.nearest import Nearest, nearest_setting
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.robustness import assumed, draw_values, marks

__all__ = ["fitted", "scorecard"]

SAMPLED_DRAWS = 4
_DRAW_COLUMNS = ["robustness", "unsolved", "standing", "decided_by", "cut"]


def sampled_marks(paper: Paper) -> list[str]:
    """What the first few draws give. A test repeats them, to catch a change in the code."""
    values = draw_values(assumed(paper, BASELINE), SAMPLED_DRAWS, SEED)
    return [marks(paper, BASELINE, row.to_dict()) for _, row in values.iterrows()]


def stored(name: str) -> dict[str, Any]:
    return files.read(papers.get(name), "robustness")


def scorecard(name: str | None = None) -> pd.DataFrame:
    """`papers.scorecard(name, draws=500, seed=1)` without the wait.

    The verdicts are computed now, and the columns that come from the draws are read from a file.

    Parameters
    ----------
    name : str, optional
        One paper. The default is all five.

    Returns
    -------
    DataFrame
        The scorecard, with a column `paper`.
    """
    if name is None:
        return pd.concat([scorecard(each) for each in papers.NAMES], ignore_index=True)
    draws = pd.DataFrame.from_dict(stored(name)["claims"], orient="index", columns=_DRAW_COLUMNS)
    card = papers.scorecard(name).join(draws.astype({"robustness": float}), on="id")
    return card.assign(paper=name)


def fitted(name: str) -> list[Nearest]:
    """For each headline claim that is not reproduced, the nearest setting that gives it.

    Where several fail, a last entry looks for one setting that gives every testable headline.

    Parameters
    ----------
    name : str
        The paper.

    Returns
    -------
    list of Nearest
        Each has its `claims`, the `reading` and `values` that were found, their `distance` from the
        baseline, and how many settings were `tried`. `reading` is None if none was found.
    """
    return [Nearest(**row | {"claims": tuple(row["claims"])}) for row in stored(name)["fitted"]]


def regenerate(name: str, jobs: int = -1, only: str | None = None) -> None:
    from joblib import Parallel, delayed

    paper = papers.get(name)
    if only != "draws":
        files.write(
            paper, "multiverse", {}, "marks", multiverse.score_all(partial(papers.get, name), jobs)
        )
    if only == "multiverse":
        return
    card = papers.scorecard(name, draws=DRAWS, seed=SEED, jobs=jobs).set_index("id")
    verdicts = card.loc[list(paper.headlines), "verdict"]
    targets = [[claim] for claim in verdicts.index[verdicts == "not reproduced"]]
    if len(targets) > 1:
        targets.append(list(verdicts.index[verdicts != "untestable"]))
    searches = Parallel(n_jobs=jobs)(delayed(_search)(name, ids) for ids in targets)
    rows = card[_DRAW_COLUMNS].astype(object).where(card[_DRAW_COLUMNS].notna(), None)
    head = {"sampled": sampled_marks(paper), "fitted": list(map(dataclasses.asdict, searches))}
    files.write(
        paper, "robustness", head, "claims", {k: row.tolist() for k, row in rows.iterrows()}
    )


def _search(name: str, ids: list[str]) -> Nearest:
    """Besides each reading, try the closest combination and the simplest that gives the claims."""
    universe = papers.multiverse(name)
    giving = universe[universe[ids].all(axis=1)].sort_values("changes", kind="stable")
    also = [*giving["reading"][:1], universe["reading"][0]]
    return nearest_setting(papers.get(name), ids, seed=SEED, also=also)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python tasks.py robustness", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PAPER", help="by default, all five")
    parser.add_argument("--only", choices=("multiverse", "draws"), help="just one of the two runs")
    parser.add_argument("--jobs", type=int, default=-1, help="processes (default: one per core)")
    options = parser.parse_args()
    for chosen in options.names or papers.NAMES:
        regenerate(chosen, options.jobs, options.only)
