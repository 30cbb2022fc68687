"""Each public file as a table with dates. Values are as published: no fault is mended here."""

from __future__ import annotations

import lzma
from collections.abc import Callable

import numpy as np
import pandas as pd

from dsgelib.course.iran import files
from dsgelib.data import read_data
from dsgelib.papers.iran_data import sources
from dsgelib.papers.iran_data.sources import FilePath

Folder = FilePath | None
SOLAR_HIJRI = 621  # the Iranian year 1369 starts in March 1990

SPENDING = {
    "output": "NY.GDP.MKTP",
    "consumption": "NE.CON.PRVT",
    "investment": "NE.GDI.FTOT",
    "government": "NE.CON.GOVT",
    "exports": "NE.EXP.GNFS",
    "imports": "NE.IMP.GNFS",
}
INDICATORS = {
    **{name: f"{family}.KN" for name, family in SPENDING.items()},
    **{f"nominal_{name}": f"{family}.CN" for name, family in SPENDING.items()},
    "inflation": "FP.CPI.TOTL.ZG",
    "oil_rents": "NY.GDP.PETR.RT.ZS",
    "official_rate": "PA.NUS.FCRF",
    "population": "SP.POP.TOTL",
}
SHEET = {
    "CPI": "prices",
    "NMB": "base_money",
    "M2": "broad_money",
    "NFA": "foreign_assets",
    "G": "spending",
    "OilRev": "oil_revenue",
    "USD_Market": "parallel_rate",
    "OEX": "official_rate",
}
# The hash fixes R's layout: Iran's 65 years of each series are big-endian numbers from this byte.
_PENN_OFFSETS = {
    "output": 1692806,  # rgdpna
    "capital": 2000270,  # rnna
    "labour_share": 2410222,  # labsh
    "real_return": 2512710,  # irr
    "depreciation": 2615198,  # delta
}


def annual(folder: Folder) -> pd.DataFrame:
    rows = pd.concat(pd.read_csv(file.path(folder)) for file in files.WORLD_BANK.values())
    iran = rows[(rows["country_iso3"] == "IRN") & rows["variant_code"].isin(INDICATORS.values())]
    table = iran.pivot(index="year", columns="variant_code", values="value")
    return _dated(_named(table, INDICATORS), table.index, "Y")


def capital(folder: Folder) -> pd.DataFrame:
    saved = lzma.decompress(files.PENN.path(folder).read_bytes())
    series = {
        name: np.frombuffer(saved, ">f8", count=65, offset=offset).astype(float)
        for name, offset in _PENN_OFFSETS.items()
    }
    return _dated(pd.DataFrame(series), pd.RangeIndex(1955, 2020), "Y")


def quarterly(folder: Folder) -> pd.DataFrame:
    # Row 2 holds codes, not data, and the last row is largely the compiler's extrapolation.
    sheet = read_data(files.SPREADSHEET.path(folder), columns=list(SHEET), skip_rows=[2])
    return sheet.rename(columns=SHEET).loc[:"2016Q4"]


def non_oil_growth(folder: Folder) -> pd.DataFrame:
    growth = sources.output_growth(files.NON_OIL_OUTPUT.path(folder))
    return growth.rename_axis("period").to_frame("growth")


def central_bank(folder: Folder) -> pd.DataFrame:
    rows = pd.read_csv(files.CENTRAL_BANK.path(folder))
    table = rows.pivot(index="year", columns="indicator_id", values="value")
    items = {
        "base_money": "monetary_base",
        "foreign_assets": "central_bank_net_foreign_assets",
        "claims_on_government": "central_bank_claims_on_government",
        "claims_on_public_firms": "central_bank_claims_on_public_corps",
        "claims_on_commercial_banks": "central_bank_claims_on_commercial_banks",
        "claims_on_specialised_banks": "central_bank_claims_on_specialized_banks",
    }
    codes = {name: f"jhu_iae_haver__{item}" for name, item in items.items()}
    return _dated(_named(table, codes), table.index.str.replace("-", ""), "Q")


def trade(folder: Folder) -> pd.DataFrame:
    rows = pd.read_csv(files.TRADE.path(folder))
    table = rows.pivot(index="fiscal_year_ah", columns="indicator_id", values="value")
    items = {
        "oil_exports": "exports_oil",
        "other_exports": "exports_nonoil",
        "exports": "exports_total_fob",
        "imports": "imports_total_fob",
        "current_account": "current_account",
    }
    codes = {name: f"iran_bop_{item}_musd" for name, item in items.items()}
    return _dated(_named(table, codes), table.index + SOLAR_HIJRI, "Y")


def oil_volumes(folder: Folder) -> pd.DataFrame:
    # The rows with no date are footnotes, and a star marks a year's average.
    rows = pd.read_csv(files.OIL_VOLUMES.path(folder)).dropna(subset="western_quarter")
    table = _named(rows, {"production": "oil_production_kbd", "exports": "oil_export_kbd"})
    return _dated(table, rows["western_quarter"].str.rstrip("*").str.upper(), "Q")


def oil_price(folder: Folder) -> pd.DataFrame:
    rows = pd.read_csv(files.BRENT.path(folder))
    return _dated(_named(rows, {"brent": "Price"}), rows["Date"].str[:7], "M")


def parallel_rate(folder: Folder) -> pd.DataFrame:
    """Two sources, which leave January 2004 to October 2011 empty."""
    early = pd.read_csv(files.EARLY_RIAL.path(folder)).query("frequency == 'monthly'")
    days = pd.read_csv(files.LATE_RIAL.path(folder))
    months = days["Gregorian Date"].str[:7].str.replace("/", "-")
    rates = pd.concat(
        [
            early.set_index("date_if_more_precise")["rial_per_usd_parallel"],
            days["Close Price"].groupby(months).mean(),
        ]
    )
    table = _dated(rates.to_frame("parallel_rate"), rates.index, "M")
    return table.reindex(pd.period_range(table.index[0], table.index[-1], name="period"))


TABLES: dict[str, Callable[[Folder], pd.DataFrame]] = {
    read.__name__: read
    for read in (
        annual,
        capital,
        trade,
        quarterly,
        non_oil_growth,
        central_bank,
        oil_volumes,
        oil_price,
        parallel_rate,
    )
}


def by_iranian_year(table: pd.DataFrame) -> pd.DataFrame:
    """Means over whole Iranian years, April to March, each under the year in which it starts."""
    per_year = 12 if table.index.freqstr == "M" else 4
    years = table.groupby((table.index - per_year // 4).asfreq("Y"))
    return years.mean()[years.size() == per_year]


def _named(table: pd.DataFrame, codes: dict[str, str]) -> pd.DataFrame:
    return table[list(codes.values())].set_axis(list(codes), axis="columns")


def _dated(table: pd.DataFrame, dates: pd.Index, frequency: str) -> pd.DataFrame:
    periods = pd.PeriodIndex(dates.astype(str), freq=frequency, name="period")
    return table.set_axis(periods).astype(float).sort_index()
