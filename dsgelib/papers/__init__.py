"""The five papers: their models, and the verdicts on their claims."""

from __future__ import annotations

import importlib
from functools import partial
from typing import Any

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.errors import CallError, ModelError, unknown
from dsgelib.papers import stored
from dsgelib.replicate import multiverse as universe, robustness
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.scorecard import score
from dsgelib.validation import checked_call

__all__ = ["NAMES", "by_reading", "explore", "get", "load", "multiverse", "scorecard"]

# In the book's order. Each is a folder here whose `PAPER` is a `Paper`.
NAMES = ("exchange_pressure", "interbank", "fiscal_oil", "trade_balance", "balance_of_payments")


def get(name: str) -> Paper:
    """All that the book knows about a paper.

    Parameters
    ----------
    name : str
        One of `NAMES`.

    Returns
    -------
    Paper
        It has the paper's `regimes`, `readings`, `errata` and `claims`.
    """
    if name not in NAMES:
        raise ModelError(unknown("paper", name, NAMES))
    return importlib.import_module(f"{__name__}.{name}").PAPER


@checked_call
def load(name: str, regime: str | None = None, reading: str = BASELINE, **values: float) -> Model:
    """A paper's model.

    Parameters
    ----------
    name : str
        One of `NAMES`.
    regime : str, optional
        The policy in force. The default is the paper's first.
    reading : str, optional
        The way in which the paper is completed or repaired. `get(name).readings` lists them.
        Readings combine, as in "depreciation+purchasing_power".
    **values : float
        New values of parameters, or of shocks' standard deviations.

    Returns
    -------
    Model

    Examples
    --------
    >>> "emp" in load("exchange_pressure").variables
    True
    """
    model = get(name).model(regime, reading)
    for keyword in values.keys() - (known := model.statement.records):
        raise CallError(unknown("keyword or parameter", keyword, ["regime", "reading", *known]))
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
    """A verdict for every claim of a paper.

    Parameters
    ----------
    name : str
        One of `NAMES`.
    reading : str, optional
        As for `load`.
    draws : int, optional
        How many times to draw the assumed parameters over their ranges, and judge again.
    seed : int, optional
        The same seed gives the same draws.
    jobs : int, optional
        The number of processes, or -1 for one on each core.
    progress : bool, optional
        Whether to show a progress bar.

    Returns
    -------
    DataFrame
        One row for each claim: its `id`, `verdict` and `evidence`, and what the paper says. A sign
        that passes on a very small response is `slight`. A row that is not `supported` by the
        paper's text belongs in no count. With
        `draws`, five columns are added. `robustness` is the share of all the draws in which the
        claim holds, and `unsolved` counts those in which its model has no unique stable solution.
        `standing` is "robust", "fragile", "not reproduced" or "untestable". For a fragile claim,
        `decided_by` names the parameter that matters most and `cut` says where.

    Examples
    --------
    >>> scorecard("interbank").set_index("id").loc["IB-09", "verdict"]
    'reproduced'
    """
    load(name, reading=reading)
    if draws:
        return robustness.robust_scorecard(partial(get, name), reading, draws, seed, jobs, progress)
    return score(Setting(get(name), reading))


@checked_call
def by_reading(name: str) -> pd.DataFrame:
    """The verdict of each claim under each reading.

    Parameters
    ----------
    name : str
        One of `NAMES`.

    Returns
    -------
    DataFrame
        A row for each claim and a column for each reading. A cell says "no solution" where that
        reading's model has no unique stable one.
    """
    return robustness.by_reading(get(name))


@checked_call
def multiverse(name: str) -> pd.DataFrame:
    """The paper's claims under every combination of readings that can go together.

    The run takes minutes, so it is read from a file. `scorecard(name, reading)` repeats any row.

    Parameters
    ----------
    name : str
        One of `NAMES`.

    Returns
    -------
    DataFrame
        A row for each combination, with its `reading` and the number of its `changes`. `headlines`
        counts the headline claims that hold, and a column for each says whether it does.
        `undecided` names the headlines that are untestable there, and so do not fail either.
        `reproduced`, `not_reproduced` and `untestable` count all claims; of those that are not
        reproduced, `unsolved` are about a model with no unique stable solution. The first row is
        the closest reading: it has the most headlines, then the most claims, then the fewest
        changes. It is chosen after the fact, so its agreement is no test of the paper.

    Examples
    --------
    >>> multiverse("exchange_pressure").set_index("reading").loc["baseline", "changes"].item()
    0
    """
    return universe.table(get(name), stored.read(get(name), "multiverse")["marks"])


def explore(name: str, **options: Any) -> Any:
    """Sliders for a paper's policy coefficients.

    Parameters
    ----------
    name : str
        One of `NAMES`.
    **options
        `regime` and `reading` are those shown first. `shock`, `variables`, `sliders` and `periods`
        are as for `dsgelib.explore`, with the paper's own as defaults.

    Returns
    -------
    Explorer
        End a cell with it to show it.
    """
    from dsgelib.explorer import explore_paper

    return explore_paper(get(name), **options)
