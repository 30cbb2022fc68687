"""The full robustness run, which is too slow for a build, and its stored result.

`python -m dsgelib.papers.survey [PAPER ...]` runs it again and rewrites the files.
"""

from __future__ import annotations

import dataclasses
import json
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from dsgelib import papers
from dsgelib.errors import DsgeError
from dsgelib.replicate.fingerprint import fingerprint
from dsgelib.replicate.nearest import Nearest, nearest_setting
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.robustness import assumed, draw_values, marks

__all__ = ["fitted", "scorecard"]

DRAWS, SEED = 500, 1
SAMPLED_DRAWS = 4
_DRAW_COLUMNS = ["robustness", "unsolved", "standing", "decided_by", "cut"]


def sampled_marks(paper: Paper) -> list[str]:
    """What the first few draws give. A test repeats them, to catch a change in the code."""
    values = draw_values(assumed(paper, BASELINE), SAMPLED_DRAWS, SEED)
    return [marks(paper, BASELINE, row.to_dict()) for _, row in values.iterrows()]


def _file(name: str) -> Path:
    return papers.get(name).claims_file.with_name("robustness.json")


def stored(name: str) -> dict[str, Any]:
    found = json.loads(_file(name).read_text(encoding="utf-8")) if _file(name).exists() else {}
    if found.get("fingerprint") != fingerprint(papers.get(name), DRAWS, SEED):
        raise DsgeError(
            f"The stored robustness run of {name} does not match its models and claims. "
            f"Run it again with: python tasks.py robustness {name}"
        )
    return found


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


def regenerate(name: str) -> None:
    from joblib import Parallel, delayed

    paper = papers.get(name)
    card = papers.scorecard(name, draws=DRAWS, seed=SEED, jobs=-1).set_index("id")
    verdicts = card.loc[list(paper.headlines), "verdict"]
    targets = [[claim] for claim in verdicts.index[verdicts == "not reproduced"]]
    if len(targets) > 1:
        targets.append(list(verdicts.index[verdicts != "untestable"]))
    searches = Parallel(n_jobs=-1)(delayed(_search)(name, ids) for ids in targets)
    rows = card[_DRAW_COLUMNS].astype(object).where(card[_DRAW_COLUMNS].notna(), None)
    lines = [f"  {json.dumps(claim)}: {json.dumps(row.tolist())}" for claim, row in rows.iterrows()]
    head = {
        "fingerprint": fingerprint(paper, DRAWS, SEED),
        "sampled": sampled_marks(paper),
        "fitted": [dataclasses.asdict(found) for found in searches],
    }
    # One claim a line keeps the differences between two runs readable.
    claims = ',\n "claims": {\n' + ",\n".join(lines) + "\n }\n}\n"
    draft = _file(name).with_suffix(".draft")
    draft.write_text(json.dumps(head, indent=1).removesuffix("\n}") + claims, encoding="utf-8")
    draft.replace(_file(name))


def _search(name: str, ids: list[str]) -> Nearest:
    return nearest_setting(papers.get(name), ids, seed=SEED)


if __name__ == "__main__":
    for chosen in sys.argv[1:] or papers.NAMES:
        regenerate(chosen)
