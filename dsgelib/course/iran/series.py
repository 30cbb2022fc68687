"""The series that the charts draw and the chapter quotes, on plain year numbers."""

from __future__ import annotations

import pandas as pd

from dsgelib.course.iran.statistics import BILLION, Tables
from dsgelib.course.iran.tables import by_iranian_year

LAST_YEAR = 2023  # the official rate ends here, and later national accounts may be estimates


def yearly(tables: Tables) -> pd.DataFrame:
    """The annual table, and beside it other sources' series as annual means."""
    annual, trade = tables["annual"], tables["trade"]
    sheet = by_iranian_year(tables["quarterly"])
    table = annual.assign(
        output_per_person=annual["output"] / annual["population"],
        oil_price=by_iranian_year(tables["oil_price"])["brent"],
        oil_exports=trade["oil_exports"] / 1000,  # billion dollars
        other_exports=trade["other_exports"] / 1000,
        real_spending=sheet["spending"] / sheet["prices"],
        real_oil_revenue=sheet["oil_revenue"] / sheet["prices"],
        spending_ratio=4 * BILLION * sheet["spending"] / annual["nominal_government"],
        prices=sheet["prices"],
        base_money=sheet["base_money"],
        base_money_share=BILLION * sheet["base_money"] / annual["nominal_output"],
        broad_money_share=BILLION * sheet["broad_money"] / annual["nominal_output"],
        parallel_rate=_parallel_rate(tables),
    )
    return table.set_axis(table.index.year).loc[:LAST_YEAR]


def sources_of_base_money(tables: Tables) -> pd.DataFrame:
    """Per cent of base money, by quarter. Other items, net, make up the difference from 100."""
    bank = tables["central_bank"]
    assets = {
        "foreign": bank["foreign_assets"],
        "public": bank["claims_on_government"] + bank["claims_on_public_firms"],
        "banks": bank["claims_on_commercial_banks"] + bank["claims_on_specialised_banks"],
    }
    return 100 * pd.DataFrame(assets).div(bank["base_money"], axis="index")


def parallel_rate_by_iranian_year(tables: Tables) -> pd.Series:
    """To set beside trade and the national accounts. Months continue where the quarters end."""
    quarters, months = (by_iranian_year(tables[name]) for name in ("quarterly", "parallel_rate"))
    rate = quarters["parallel_rate"].combine_first(months["parallel_rate"])
    return rate.set_axis(rate.index.year)


def _parallel_rate(tables: Tables) -> pd.Series:
    """Means of Gregorian years, like the official rate. Quarters fill the gap in the months."""

    def means(rate: pd.Series, per_year: int) -> pd.Series:
        years = rate.groupby(rate.index.asfreq("Y"))
        return years.mean()[years.count() == per_year]

    monthly = means(tables["parallel_rate"]["parallel_rate"], 12)
    return monthly.combine_first(means(tables["quarterly"]["parallel_rate"], 4))
