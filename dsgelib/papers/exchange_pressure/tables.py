"""The chapter's tables."""

from __future__ import annotations

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.papers.exchange_pressure import PAPER
from dsgelib.papers.exchange_pressure.checks import TABLE_3

HEADINGS = dict(
    zip(TABLE_3, ("Pressure", "Consumption", "Inflation", "Investment", "Output"), strict=True)
)


def volatility(models: dict[str, Model], shocks: str | None = None) -> pd.DataFrame:
    """The standard deviations of the five variables of Table 3, one row for each model."""
    rows = {name: model.solve().std(shocks=shocks) for name, model in models.items()}
    return pd.DataFrame(rows).T[list(HEADINGS)].rename(columns=HEADINGS)


def printed(statistic: str) -> pd.DataFrame:
    """The "Mean" or "Standard deviation" rows of the paper's Table 3."""
    rows: dict[str, dict[str, float]] = {}
    for claim in PAPER.claims:
        if claim.where == "Table 3" and claim.statement.startswith(statistic):
            row = rows.setdefault(f"Rule {claim.experiment[-1]}", {})
            row[HEADINGS[claim.variable]] = float(claim.value)
    return pd.DataFrame(rows).T


def table_3() -> pd.DataFrame:
    """Standard deviations under both rules: the paper's, and ours for two sets of shocks."""
    models = {f"Rule {n}": PAPER.model(regime) for n, regime in enumerate(PAPER.regimes, 1)}
    sources = {
        "the paper": printed("Standard deviation"),
        "all three shocks": volatility(models),
        "depreciation shock only": volatility(models, "e_de"),
    }
    return pd.concat(sources).swaplevel()
