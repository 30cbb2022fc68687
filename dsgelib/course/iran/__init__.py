"""Iran's economy for the course: our stored charts and statistics, and the series behind them.

No data file is shipped, and only `fetch` needs the network. `python -m dsgelib.course.iran` makes
the charts and statistics again. docs/iran-data.md gives the sources, licences and known faults.
"""

from __future__ import annotations

import os

import pandas as pd

from dsgelib.course.iran import record
from dsgelib.course.iran.record import Chart
from dsgelib.data.moments import DataMoments
from dsgelib.errors import DataError, unknown

__all__ = ["chart", "facts", "fetch", "moments", "ratios"]


def ratios() -> pd.Series:
    """Iran's long-run ratios: means for 1990 to 2019, or for the years of those that have data.

    They are fractions, and flows and rates are annual. Shares are of GDP, but `oil_budget_share` is
    of the budget's spending and `oil_export_share` of goods exports. Investment is fixed
    investment, so the shares of spending leave out inventories and the statistical discrepancy.

    Returns
    -------
    Series

    Examples
    --------
    >>> print(round(ratios()["investment_share"], 2))
    0.29
    """
    return pd.Series(record.read()["ratios"], name="mean")


def moments(frequency: str = "annual") -> DataMoments:
    """The moments of Iran's cycle under the Hodrick-Prescott filter, in per cent.

    Parameters
    ----------
    frequency : {"annual", "quarterly"}, optional
        Annual, 1990 to 2019: output, consumption, investment, government, exports, imports,
        inflation and oil_price. Quarterly, 1990Q3 to 2015Q1: output (non-oil), inflation,
        money_growth, government (the budget's spending, to 2012Q1 only), oil_revenue, oil_price
        and depreciation (of the parallel rate).

    Returns
    -------
    DataMoments
        It has `std`, `autocorrelation`, `correlations` and `table`. `compare_moments` takes it.

    Examples
    --------
    >>> moments("annual").sample
    '1990 to 2019'
    """
    stored = record.read()["moments"]
    _known("frequency", frequency, stored)
    return DataMoments.from_dict(stored[frequency])


def facts() -> pd.Series:
    """The other figures that the chapter on Iran quotes.

    Returns
    -------
    Series

    Examples
    --------
    >>> round(facts()["highest inflation, year"])
    1995
    """
    return pd.Series(record.read()["facts"], name="value", dtype=float)


def chart(name: str) -> Chart:
    """A stored chart. End a notebook's cell with it to show it.

    Parameters
    ----------
    name : str
        "growth", "inflation", "oil", "budget", "money", "base_money", "banks", "rial", "sanctions",
        "cycles" or "rial_2018".

    Returns
    -------
    Chart
        It has the image's bytes as `png`, and its alternative text as `alt`.

    Examples
    --------
    >>> chart("inflation")
    <Figure: Inflation...>
    """
    stored = record.read()["charts"]
    _known("chart", name, stored)
    return Chart((record.FOLDER / f"{name}.png").read_bytes(), **stored[name])


def fetch(name: str, folder: str | os.PathLike[str] | None = None) -> pd.DataFrame:
    """Published series for Iran, downloaded once from a pinned address and checked by their hash.

    Parameters
    ----------
    name : str
        Years: "annual" (national accounts, inflation, population), "capital" and "trade". Quarters:
        "quarterly" (prices, money, the budget, the rial), "non_oil_growth", "central_bank" and
        "oil_volumes". Months: "oil_price" and "parallel_rate". docs/iran-data.md gives the units.
    folder : path, optional
        Where the files are kept; the default is your cache. Copies that are there are used.

    Returns
    -------
    DataFrame
        On Gregorian periods, with the sources' faults left in.

    Examples
    --------
    It needs the internet::

        fetch("annual")["inflation"].idxmax()  # the year of the highest inflation
    """
    from dsgelib.course.iran.tables import TABLES  # slow to import, and only this call needs it

    _known("table", name, TABLES)
    if not isinstance(folder, str | os.PathLike | None):
        raise DataError(f"folder must be a path, not {folder!r}.")
    return TABLES[name](folder)


def _known(what: str, name: object, names: dict) -> None:
    if not isinstance(name, str) or name not in names:
        raise DataError(unknown(what, name, names))
