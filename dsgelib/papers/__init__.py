"""The five papers: their models, and the verdicts on their claims."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from dsgelib.errors import ModelError, unknown
from dsgelib.model.model import Model
from dsgelib.replicate.paper import BASELINE, Paper

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["NAMES", "explore", "get", "load", "scorecard"]

# In the book's order. Each is a folder here whose `PAPER` is a `Paper`.
NAMES = ("exchange_pressure", "interbank", "fiscal_oil", "trade_balance", "balance_of_payments")


def get(name: str) -> Paper:
    """The paper's record: its `regimes`, `readings`, `errata` and `claims`."""
    if name not in NAMES:
        raise ModelError(unknown("paper", name, NAMES))
    return importlib.import_module(f"{__name__}.{name}").PAPER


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


def scorecard(name: str, reading: str = BASELINE) -> pd.DataFrame:
    """One row for each claim: its `id`, `verdict` and `evidence`, and what the paper says."""
    from dsgelib.replicate.measures import Setting
    from dsgelib.replicate.scorecard import score

    load(name, reading=reading)
    return score(Setting(get(name), reading))


def explore(name: str, **options: Any) -> Any:
    """Sliders for the paper's policy coefficients."""
    from dsgelib.display.explorer import explore_paper

    return explore_paper(get(name), **options)
