"""How often each claim holds when the values that a paper leaves out are drawn at random."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from dsgelib.errors import ModelError
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import Outcome, Paper
from dsgelib.replicate.scorecard import NOT_IN_PAPER, UNSOLVED, VERDICTS, judge, score, verdict
from dsgelib.validation import checked_jobs, whole

HOLDS, FAILS, NO_SOLUTION, UNTESTABLE, UNSUPPORTED = "+", "-", "x", "?", "."
_MARKS = dict(zip(VERDICTS.values(), (HOLDS, FAILS, UNTESTABLE), strict=True))
_WORDS = {mark: words for words, mark in _MARKS.items()}
_WORDS |= {NO_SOLUTION: "no solution", UNSUPPORTED: NOT_IN_PAPER}
STANDINGS = ("robust", "fragile", "not reproduced", "untestable")
# A verdict is settled when at least this share of the draws agrees with it.
SETTLED = 0.9
_DRAWS_PER_TASK = 10


def assumed(paper: Paper, reading: str) -> pd.DataFrame:
    """The `value`, `low` and `high` of each assumed parameter, in any regime of the reading."""
    rows = {}
    for regime in paper.regimes:
        model = paper.model(regime, reading)
        values = model.compiled.values()
        for name, record in model.statement.records.items():
            if record.origin == "assumed" and name not in rows:
                if record.range is None:
                    raise ModelError(f"In {paper.name}, the assumed {name!r} has no range.")
                rows[name] = (values[name], *record.range)
    return pd.DataFrame.from_dict(rows, orient="index", columns=["value", "low", "high"])


def draw_values(ranges: pd.DataFrame, draws: int, seed: int) -> pd.DataFrame:
    """The first points of a scrambled Sobol sequence, spread evenly over the ranges."""
    from scipy.stats import qmc

    shares = qmc.Sobol(len(ranges), rng=seed).random_base2(math.ceil(math.log2(draws)))[:draws]
    low, high = ranges["low"].to_numpy(), ranges["high"].to_numpy()
    return pd.DataFrame(low + shares * (high - low), columns=ranges.index)


def _mark(outcome: Outcome) -> str:
    if not outcome.supported:
        return UNSUPPORTED
    return NO_SOLUTION if outcome.evidence.startswith(UNSOLVED) else _MARKS[verdict(outcome)]


def marks(paper: Paper, reading: str, values: Mapping[str, float]) -> str:
    """One character for each claim: what became of it at these values."""
    setting = Setting(paper, reading, values)
    return "".join(_mark(judge(setting, claim)) for claim in paper.claims)


def _task(load: Callable[[], Paper], reading: str, rows: list[dict[str, float]]) -> list[str]:
    return [marks(load(), reading, values) for values in rows]


def run_draws(
    load: Callable[[], Paper], reading: str, values: pd.DataFrame, jobs: int, progress: bool
) -> np.ndarray:
    """The marks, draws by claims. Workers call `load`, since a paper's checks do not pickle."""
    from joblib import Parallel, delayed
    from tqdm.auto import tqdm

    rows = [dict(zip(values.columns, row, strict=True)) for row in values.to_numpy().tolist()]
    tasks = (
        delayed(_task)(load, reading, rows[start : start + _DRAWS_PER_TASK])
        for start in range(0, len(rows), _DRAWS_PER_TASK)
    )
    found: list[str] = []
    with tqdm(total=len(rows), desc=load().name, unit="draw", disable=not progress) as bar:
        for done in Parallel(n_jobs=jobs, return_as="generator")(tasks):
            found += done
            bar.update(len(done))
    return np.array([list(line) for line in found])


def standing(verdict: str, share: float) -> str:
    if verdict == "untestable":
        return "untestable"
    if verdict == "reproduced":
        return "robust" if share >= SETTLED else "fragile"
    return "not reproduced" if 1 - share >= SETTLED else "fragile"


def deciding_parameter(values: pd.DataFrame, holds: np.ndarray) -> tuple[str, str]:
    """The parameter whose single cut best separates the draws that hold, and that cut in words."""
    count = len(holds)
    if count < 2 or holds.all() or not holds.any():
        return "", ""
    order = np.argsort(values.to_numpy(), axis=0, kind="stable")
    sizes = np.arange(1, count)[:, None]
    below = np.cumsum(holds[order], axis=0)[:-1] / sizes
    above = (holds.sum() - below * sizes) / (count - sizes)
    # The variance between the two groups, as in a regression tree with one split.
    gain = sizes * (count - sizes) * (below - above) ** 2
    at, column = np.unravel_index(gain.argmax(), gain.shape)
    cut = values.to_numpy()[order[at : at + 2, column], column].mean()
    return str(values.columns[column]), (
        f"holds in {below[at, column]:.0%} of draws below {cut:.3g} "
        f"and in {above[at, column]:.0%} above"
    )


def robust_scorecard(
    load: Callable[[], Paper], reading: str, draws: int, seed: int, jobs: int, progress: bool
) -> pd.DataFrame:
    """The scorecard, with what the draws say. The draws never change a verdict."""
    checked_jobs(jobs)
    paper = load()
    values = draw_values(
        assumed(paper, reading), whole(draws, "draws", most=2**20), whole(seed, "seed", 0, 2**64)
    )
    found = run_draws(load, reading, values, jobs, progress)
    card = score(Setting(paper, reading))
    shares = np.where(card["verdict"] == "untestable", np.nan, (found == HOLDS).mean(axis=0))
    standings = [standing(*pair) for pair in zip(card["verdict"], shares, strict=True)]
    deciders = [
        deciding_parameter(values, column == HOLDS) if kind == "fragile" else ("", "")
        for kind, column in zip(standings, found.T, strict=True)
    ]
    return card.assign(
        robustness=shares,
        unsolved=(found == NO_SOLUTION).sum(axis=0),
        standing=np.where(card["supported"], standings, NOT_IN_PAPER),
        decided_by=[name for name, _ in deciders],
        cut=[words for _, words in deciders],
    )


def by_reading(paper: Paper) -> pd.DataFrame:
    """Each claim's verdict under every reading, or "no solution" where its model has none."""
    columns = {name: [_WORDS[mark] for mark in marks(paper, name, {})] for name in paper.readings}
    return pd.DataFrame(columns, pd.Index([claim.id for claim in paper.claims], name="id"))
