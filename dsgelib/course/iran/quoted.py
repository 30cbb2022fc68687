"""The figures that the chapters quote, beyond the ratios and the moments."""

from __future__ import annotations

import numpy as np
import pandas as pd

from dsgelib.course.iran.series import parallel_rate_by_iranian_year, sources_of_base_money, yearly
from dsgelib.course.iran.statistics import LAST_BUDGET_YEAR, Tables, annual_logs, quarterly_logs
from dsgelib.course.iran.tables import by_iranian_year
from dsgelib.data import detrend
from dsgelib.data.moments import measure

_EPISODE = ("oil_price", "oil_exports", "parallel_rate", "imports", "investment", "output")
# Changes in per cent, from the first year to the second.
_CHANGES = [
    *((name, *years) for years in [(2011, 2013), (2017, 2019)] for name in _EPISODE),
    *(("output_per_person", 1976, year) for year in (1960, 1988, 2023)),
    ("real_spending", 1997, 1998),
    ("real_oil_revenue", 1997, 1998),
    ("real_oil_revenue", 2011, 2012),
    ("government", 2011, 2012),
    *((name, 2011, 2023) for name in ("output", "investment", "imports")),
    ("real_spending", 1999, 2006),
    ("real_oil_revenue", 2006, 2008),
    ("oil_exports", 2006, 2008),
    ("nominal_output", 2018, 2019),
    ("output", 2018, 2019),
    ("prices", 1990, 2015),
    ("base_money", 1990, 2015),
    ("output", 1990, 2015),
    *((name, year, year + 1) for year in (2011, 2017) for name in _EPISODE),
    *(("other_exports", year, year + 2) for year in (2011, 2017)),
]
_LEVELS = {
    "inflation": (2010, 2011, 2012, 2013, 2017, 2018, 2019),
    "oil_exports": (1998, 2011, 2020),
    "official_rate": (2013, 2019, 2021),
    "parallel_rate": (2013, 2019, 2021),
    "base_money_share": (1990, 2000, 2015),
    "spending_ratio": (2011, 2012, 2013),
    "broad_money_share": (2000, 2015),
}


def quoted(tables: Tables) -> dict[str, float]:
    years = yearly(tables)
    iranian = years.assign(parallel_rate=parallel_rate_by_iranian_year(tables))
    found = {
        f"{name}, change {first} to {last}": 100 * (iranian[name][last] / iranian[name][first] - 1)
        for name, first, last in _CHANGES
    }
    found |= {f"{name}, {y}": years[name][y] for name, dates in _LEVELS.items() for y in dates}

    inflation, premium = years["inflation"], years["parallel_rate"] / years["official_rate"] - 1
    money_and_prices = np.log(years[["base_money", "prices"]]).diff()
    found |= {
        "highest output per person, year": years["output_per_person"].idxmax(),
        "highest inflation, year": inflation.idxmax(),
        "highest inflation": inflation.max(),
        "mean inflation, 1960 to 1972": inflation.loc[1960:1972].mean(),
        "lowest inflation, 2019 to 2023": inflation.loc[2019:].min(),
        "years of inflation under 10, 1990 to 2023": (inflation.loc[1990:] < 10).sum(),
        "lowest spending_ratio, 1990 to 2011": years["spending_ratio"].loc[:LAST_BUDGET_YEAR].min(),
        "highest premium, 2003 to 2010": 100 * premium.loc[2003:2010].max(),
        "correlation of base money growth and inflation": money_and_prices.corr().iloc[0, 1],
    }

    for quarter, shares in (
        sources_of_base_money(tables).loc[["1999Q1", "2007Q1", "2016Q1"]].iterrows()
    ):
        found |= {f"{name} assets, {quarter}": share for name, share in shares.items()}
    barrels = by_iranian_year(tables["oil_volumes"])["exports"]
    found |= {f"oil export volume, {year}": barrels[year] for year in ("2011", "2014")}

    months = tables["parallel_rate"]["parallel_rate"]
    rise = months["2018-09"] / months["2018-04"] - 1
    found["parallel_rate, change 2018-04 to 2018-09"] = 100 * rise

    # How far the annual moments depend on the filter.
    logs = annual_logs(tables)
    stiff = measure(logs, "hp", smoothing=100)
    found |= {f"s.d. of {name}, smoothing 100": size for name, size in stiff.std.items()}
    for name, size in stiff.correlations["output"].iloc[1:].items():
        found[f"correlation of output and {name}, smoothing 100"] = size
    found["autocorrelation of output, smoothing 100"] = stiff.autocorrelation["output"]
    found |= _in_other_samples(logs, quarterly_logs(tables))
    return {name: round(float(value), 8) for name, value in found.items()}


def _in_other_samples(annual: pd.DataFrame, quarterly: pd.DataFrame) -> dict[str, float]:
    """How far some moments depend on the years of sanctions, or on a few large changes."""
    early, stiff = (measure(annual.loc[:"2011"], "hp", x).correlations for x in (None, 100))
    late = measure(annual.loc["1996":], "hp").std
    cycles = detrend(quarterly[["inflation", "depreciation"]], "hp")
    calm = cycles.drop(cycles["depreciation"].nlargest(3).index)
    return {
        "correlation of output and inflation, to 2011": early["output"]["inflation"],
        "correlation of output and oil_price, to 2011": early["output"]["oil_price"],
        "correlation of output and oil_price, to 2011, smoothing 100": stiff["output"]["oil_price"],
        "s.d. of investment over output, from 1996": late["investment"] / late["output"],
        "correlation of inflation and depreciation, less three quarters": calm.corr().iloc[0, 1],
    }
