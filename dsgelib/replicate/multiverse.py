"""Every claim under every combination of readings that can go together."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import pandas as pd

from dsgelib.replicate import robustness
from dsgelib.replicate.paper import BASELINE, Paper, parts

_PER_TASK = 32


def combinations(paper: Paper) -> list[str]:
    """From the baseline up. A fitted setting is no reading, and a bundle is a combination."""
    found: list[tuple[str, ...]] = [()]
    for name in paper.readings:
        if name not in (BASELINE, *paper.fitted, *paper.bundles):
            found += [(*others, name) for others in found if not paper.conflict((*others, name))]
    return ["+".join(names) or BASELINE for names in sorted(found, key=len)]


def _task(load: Callable[[], Paper], readings: list[str]) -> list[str]:
    return [robustness.marks(load(), reading, {}) for reading in readings]


def score_all(load: Callable[[], Paper], jobs: int) -> dict[str, str]:
    """One mark for each claim, by combination. Workers call `load`, since checks do not pickle."""
    from joblib import Parallel, delayed

    readings = combinations(load())
    starts = range(0, len(readings), _PER_TASK)
    done = Parallel(jobs)(delayed(_task)(load, readings[i : i + _PER_TASK]) for i in starts)
    return dict(zip(readings, (marks for batch in done for marks in batch), strict=True))


def table(paper: Paper, marks: Mapping[str, str]) -> pd.DataFrame:
    """The closest first: by headlines, then by claims, and then by the fewest changes."""
    ids, rows = [claim.id for claim in paper.claims], []
    for reading, line in marks.items():
        found = {claim: line[ids.index(claim)] for claim in paper.headlines}
        holds = {claim: mark == robustness.HOLDS for claim, mark in found.items()}
        counts = {
            "reproduced": line.count(robustness.HOLDS),
            "not_reproduced": line.count(robustness.FAILS) + line.count(robustness.NO_SOLUTION),
            "untestable": line.count(robustness.UNTESTABLE),
            "unsolved": line.count(robustness.NO_SOLUTION),
            "changes": len(parts(reading)),
            "undecided": " ".join(x for x in found if found[x] == robustness.UNTESTABLE),
        }
        rows.append({"reading": reading, "headlines": sum(holds.values())} | counts | holds)
    order = {"by": ["headlines", "reproduced", "changes"], "ascending": [False, False, True]}
    return pd.DataFrame(rows).sort_values(**order, kind="stable", ignore_index=True)


def switches(universe: pd.DataFrame) -> pd.DataFrame:
    """Whether each combination (rows) has each reading (columns)."""
    return universe["reading"].str.get_dummies("+").drop(columns=BASELINE, errors="ignore") > 0


def undecided(universe: pd.DataFrame, claim: str) -> pd.Series:
    """Where a headline neither holds nor fails, because something that is missing would decide."""
    return universe["undecided"].map(lambda ids: claim in ids.split())


def simplest(universe: pd.DataFrame, claim: str) -> list[str]:
    """The combinations that give a headline, and of which no part gives it."""
    found: list[set[str]] = []
    holding = universe[universe[claim]].sort_values(["changes", "reading"])["reading"]
    readings = []
    for reading in holding:
        if not any(smaller <= set(parts(reading)) for smaller in found):
            found.append(set(parts(reading)))
            readings.append(reading)
    return readings


def solves(universe: pd.DataFrame) -> pd.Series:
    """Which combinations solve in every model that any combination solves in."""
    return universe["unsolved"] == universe["unsolved"].min()


def deciding_reading(universe: pd.DataFrame, claim: str) -> tuple[str, float, float] | None:
    """The reading that moves a headline most, and the shares that hold with it and without it.

    Only combinations in which every model solves are compared. None if they all agree.
    """
    solved = universe[solves(universe)]
    holds = solved[claim]
    if holds.all() or not holds.any():
        return None
    used = {name: has for name, has in switches(solved).items() if not has.all()}
    # A correlation, since a large gap between the shares may rest on a few combinations.
    name = max(used, key=lambda name: round(abs(holds.corr(used[name])), 9))
    return str(name), float(holds[used[name]].mean()), float(holds[~used[name]].mean())
