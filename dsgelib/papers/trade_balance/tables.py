"""Tables 4 to 6 as printed and as computed, and the ranking of the regimes."""

from __future__ import annotations

import pandas as pd

from dsgelib.display.plots import capitalised
from dsgelib.papers.trade_balance import PAPER
from dsgelib.papers.trade_balance.any_sizes import Cell, ratio_bounds
from dsgelib.papers.trade_balance.calibration import UNUSED
from dsgelib.papers.trade_balance.equations import LABELS
from dsgelib.papers.trade_balance.sweeps import OUTCOMES, ROWS, SWEEPS, spread, volatilities
from dsgelib.replicate.measures import Setting

TITLES = {name: capitalised(LABELS[name].meaning) for name in ROWS}
_COLUMNS = ["smallest", "largest", "spread"]
_DASH = "–\N{WORD JOINER}"  # a browser would break the line after a plain dash


def _printed_text(regime: str) -> pd.DataFrame:
    PAPER.model(regime)  # names an unknown regime in its error
    values = {claim.id: claim.value for claim in PAPER.claims}
    rows = [[values[id_] for id_ in SWEEPS[regime].claim_ids(name)] for name in ROWS]
    return pd.DataFrame(rows, list(ROWS), _COLUMNS)


def printed(regime: str) -> pd.DataFrame:
    """The regime's table as the paper prints it, misprints included."""
    return _printed_text(regime).astype(float)


def computed(regime: str, reading: str = "baseline") -> pd.DataFrame:
    """The same table from the model, over the points of the sweep that solve."""
    PAPER.model(regime, reading)
    setting = Setting(PAPER, reading)
    columns = [volatilities(setting, regime, name) for name in ROWS]
    rows = [(sd.min(), sd.max(), spread(regime, sd.min(), sd.max())) for sd in columns]
    return pd.DataFrame(rows, list(ROWS), _COLUMNS)


def side_by_side(regime: str) -> pd.DataFrame:
    """The printed table beside those of the two main readings, ready to show."""
    sources = {
        "Paper": _printed_text(regime),
        "Baseline": computed(regime),
        "Re-derived": computed(regime, "rederived"),
    }
    columns = []
    for source, table in sources.items():
        ends = table if source == "Paper" else table.map("{:.4f}".format)
        columns.append((ends["smallest"] + _DASH + ends["largest"]).rename(source))
        columns.append(table["spread"].astype(float).round().rename("Spread"))
    return pd.concat(columns, axis=1).rename(TITLES)


def caption(regime: str) -> str:
    """For `side_by_side`, with the number of points on which its ranges rest."""
    PAPER.model(regime)
    sweep = SWEEPS[regime]
    baseline, rederived = (
        len(volatilities(Setting(PAPER, reading), regime, "nx"))
        for reading in ("baseline", "rederived")
    )
    return (
        f"Table {sweep.table}: range of volatility, and spread in %. Of {len(sweep.values)} "
        f"points, {baseline} solve in the baseline and {rederived} in the re-derived reading"
    )


def calmest(*readings: str) -> pd.DataFrame:
    """For each outcome, the regime whose sweep reaches the lowest standard deviation."""
    rows = {
        reading: pd.DataFrame({r: computed(r, reading)["smallest"] for r in SWEEPS}).idxmin(axis=1)
        for reading in readings
    }
    return pd.DataFrame(rows).T[list(OUTCOMES)].rename(columns=TITLES).rename_axis("Reading")


def managed_over_rival(reading: str = "baseline") -> pd.DataFrame:
    """The least and the most, over all shock sizes, of the managed rate over its best rival."""
    setting = Setting(PAPER, reading)
    rows = [
        ratio_bounds(
            setting, Cell("smallest", name, ("managed",)), Cell("smallest", name, ("peg", "float"))
        )
        for name in OUTCOMES
    ]
    return pd.DataFrame(rows, list(OUTCOMES), ["least", "most"])


def over_inflation(regime: str, reading: str = "baseline") -> pd.DataFrame:
    """Each row's smallest volatility over inflation's: as printed, and for any shock sizes."""
    levels, setting = printed(regime)["smallest"], Setting(PAPER, reading)
    inflation = Cell("smallest", "pi", (regime,))
    rows = [ratio_bounds(setting, Cell("smallest", name, (regime,)), inflation) for name in ROWS]
    table = pd.DataFrame(rows, list(ROWS), ["least", "most"])
    return table.assign(paper=levels / levels["pi"]).drop("pi")


def unused() -> pd.DataFrame:
    """The rows of Table 3 that no equation of the baseline has."""
    rows = [(f"${row.tex}$", row.meaning, row.value) for row in UNUSED.values()]
    return pd.DataFrame(rows, columns=["Symbol", "Meaning", "Value"])
