"""The long-run ratios and the moments, from the tables. docs/iran-data.md explains the samples."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from dsgelib.course.iran.tables import SPENDING, by_iranian_year
from dsgelib.data import seasonally_adjust
from dsgelib.data.moments import DataMoments, measure
from dsgelib.papers.iran_data.series import FAULTY_OIL_QUARTER

Tables = Mapping[str, pd.DataFrame]
YEARS = slice("1990", "2019")  # after the war with Iraq and before the pandemic
QUARTERS = slice("1990Q3", "2015Q1")  # all that every series covers
# Later figures of the budget's spending are a narrower measure: see docs/iran-data.md.
LAST_BUDGET_YEAR, LAST_BUDGET_QUARTER = 2011, "2012Q1"
BILLION = 1e9


def yearly_ratios(tables: Tables) -> pd.DataFrame:
    """Each ratio in each year of the sample that its data cover."""
    annual, penn, trade = tables["annual"], tables["capital"], tables["trade"]
    sheet, gdp = by_iranian_year(tables["quarterly"]), annual["nominal_output"]
    ratios = {
        "consumption_share": annual["nominal_consumption"] / gdp,
        "investment_share": annual["nominal_investment"] / gdp,
        "government_share": annual["nominal_government"] / gdp,
        "export_share": annual["nominal_exports"] / gdp,
        "import_share": annual["nominal_imports"] / gdp,
        "oil_rents_share": annual["oil_rents"] / 100,
        "capital_output": penn["capital"] / penn["output"],
        "depreciation": penn["depreciation"],
        "labour_share": penn["labour_share"],
        "real_return": penn["real_return"],
        "growth": annual["output"].pct_change(),
        "population_growth": annual["population"].pct_change(),
        "inflation": annual["inflation"] / 100,
        "base_money_share": BILLION * sheet["base_money"] / gdp,
        "oil_budget_share": sheet["oil_revenue"] / sheet["spending"][: str(LAST_BUDGET_YEAR)],
        "foreign_assets_base": sheet["foreign_assets"] / sheet["base_money"],
        "oil_export_share": trade["oil_exports"] / trade["exports"],
    }
    return pd.DataFrame(ratios).sort_index().loc[YEARS]


def annual_logs(tables: Tables) -> pd.DataFrame:
    """100 times the logs of real spending and of the oil price, and log inflation in per cent."""
    annual = tables["annual"]
    levels = annual[list(SPENDING)].assign(
        inflation=1 + annual["inflation"] / 100,
        oil_price=by_iranian_year(tables["oil_price"])["brent"],
    )
    return 100 * np.log(levels.loc[YEARS])


def quarterly_logs(tables: Tables, last: str = QUARTERS.stop) -> pd.DataFrame:
    """The same for quarters, less a fixed seasonal pattern. Rates are per cent a quarter."""
    sheet = np.log(tables["quarterly"].loc[:last])
    real = sheet[["spending", "oil_revenue"]].sub(sheet["prices"], axis="index")
    real.loc[FAULTY_OIL_QUARTER, "oil_revenue"] = np.nan
    seasonal = real.interpolate().join(sheet[["prices", "base_money"]])
    adjusted = seasonally_adjust(seasonal, fixed=True)
    brent = tables["oil_price"]["brent"]
    logs = {
        "output": np.log1p(tables["non_oil_growth"]["growth"] / 100).cumsum(),
        "inflation": adjusted["prices"].diff(),
        "money_growth": adjusted["base_money"].diff(),
        "government": adjusted["spending"],
        "oil_revenue": adjusted["oil_revenue"],
        "oil_price": np.log(brent.groupby(brent.index.asfreq("Q")).mean()),
        "depreciation": sheet["parallel_rate"].diff(),
    }
    return 100 * pd.DataFrame(logs).sort_index().loc[QUARTERS.start : last]


def quarterly_moments(tables: Tables) -> DataMoments:
    """Every moment of the budget's spending comes from the quarters before its break."""
    rates = ["inflation", "money_growth", "depreciation"]
    whole = measure(quarterly_logs(tables), "hp", growth=rates)
    early = measure(quarterly_logs(tables, LAST_BUDGET_QUARTER), "hp", growth=rates)
    broken = whole.std.index == "government"
    return replace(
        whole,
        std=whole.std.mask(broken, early.std),
        autocorrelation=whole.autocorrelation.mask(broken, early.autocorrelation),
        correlations=whole.correlations.mask(broken | broken[:, None], early.correlations),
        sample=f"{whole.sample} (government to {LAST_BUDGET_QUARTER})",
    )


def moments(tables: Tables) -> dict[str, DataMoments]:
    return {
        "annual": measure(annual_logs(tables), "hp", growth=["inflation"]),
        "quarterly": quarterly_moments(tables),
    }
