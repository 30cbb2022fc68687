"""The five papers: their models, and the verdicts on their claims."""

from __future__ import annotations

import importlib
from functools import partial
from typing import TYPE_CHECKING, Any

from dsgelib.errors import ModelError, checked_call, unknown
from dsgelib.model.model import Model
from dsgelib.replicate.paper import BASELINE, Paper

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["NAMES", "by_reading", "explore", "get", "load", "scorecard"]

# In the book's order. Each is a folder here whose `PAPER` is a `Paper`.
NAMES = ("exchange_pressure", "interbank", "fiscal_oil", "trade_balance", "balance_of_payments")


def get(name: str) -> Paper:
    """The paper's record: its `regimes`, `readings`, `errata` and `claims`."""
    if name not in NAMES:
        raise ModelError(unknown("paper", name, NAMES))
    return importlib.import_module(f"{__name__}.{name}").PAPER


@checked_call
def load(name: str, regime: str | None = None, reading: str = BASELINE, **values: float) -> Model:
    """The paper's model. Other keywords change parameter values.

    >>> "emp" in load("exchange_pressure").variables
    True
    """
    model = get(name).model(regime, reading)
    for keyword in values.keys() - {*model._statement.parameters, *model.shocks}:
        known = ["regime", "reading", *model._statement.parameters, *model.shocks]
        raise ModelError(unknown("keyword or parameter", keyword, known))
    return model.calibrate(**values) if values else model


@checked_call
def scorecard(
    name: str,
    reading: str = BASELINE,
    *,
    draws: int = 0,
    seed: int = 1,
    jobs: int = 1,
    progress: bool = True,
) -> pd.DataFrame:
    """One row for each claim: its `id`, `verdict` and `evidence`, and what the paper says.

    With `draws`, the assumed parameters are drawn that many times over their ranges, on `jobs`
    workers, and five columns are added. `robustness` is the share of all the draws in which the
    claim holds, and `unsolved` counts those in which its model has no unique stable solution.
    `standing` is "robust", "fragile", "not reproduced" or "untestable". For a fragile claim,
    `decided_by` names the parameter that matters most and `cut` says where.

    >>> len(scorecard("interbank"))
    38
    """
    from dsgelib.replicate.measures import Setting
    from dsgelib.replicate.robustness import robust_scorecard
    from dsgelib.replicate.scorecard import score

    load(name, reading=reading)
    if draws:
        return robust_scorecard(partial(get, name), reading, draws, seed, jobs, progress)
    return score(Setting(get(name), reading))


@checked_call
def by_reading(name: str) -> pd.DataFrame:
    """The verdict of each claim (rows) under each reading (columns).

    A cell says "no solution" where that reading's model has no unique stable one.
    """
    from dsgelib.replicate import robustness

    return robustness.by_reading(get(name))


def explore(name: str, **options: Any) -> Any:
    """Sliders for the paper's policy coefficients."""
    from dsgelib.display.explorer import explore_paper

    return explore_paper(get(name), **options)
