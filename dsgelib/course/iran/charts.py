"""The stored charts. A stored image cannot be reflowed, so each is drawn to be read on a phone."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator
from PIL import Image

from dsgelib.course.iran.record import Chart
from dsgelib.course.iran.series import LAST_YEAR, sources_of_base_money, yearly
from dsgelib.course.iran.statistics import LAST_BUDGET_YEAR, Tables, annual_logs
from dsgelib.course.iran.tables import SOLAR_HIJRI
from dsgelib.data import detrend
from dsgelib.display.style import COLOURS, GREY, Figure, figure

WIDTH = 5.4  # inches
TEXT = 12.5  # points
_DOTS_PER_INCH = 170
# The years with sanctions on oil exports. A year's point stands in the middle of its band.
SANCTIONS = ((2011.5, 2015.5), (2017.5, LAST_YEAR + 0.5))


def growth(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "Real GDP per person triples from 1960 to 1976, falls by three fifths to 1988, and "
        "recovers slowly. In 2023 it is still below its peak.",
        "Real GDP per person, 1976 = 100",
    )
    income = yearly(tables)["output_per_person"]
    panel.plot(100 * income / income[1976], linewidth=2)
    _log_scale(panel, [25, 50, 100], (25, 125))
    _shade(panel, (1978.5, 1988.5), *SANCTIONS)
    for year, label in [(1983.5, "Revolution\nand war"), (2016.5, "Oil\nsanctions")]:
        panel.text(year, 26, label, ha="center", va="bottom", size=TEXT - 1, color=GREY)
    return made


def inflation(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "Inflation is low in the 1960s and then mostly between 10 and 50 per cent, with peaks in "
        "1995, in 2013 and from 2019.",
        "Inflation, per cent a year",
    )
    rate = yearly(tables)["inflation"]
    panel.bar(rate.index, rate, color=COLOURS[0])
    _shade(panel, *SANCTIONS)
    return made


def oil(tables: Tables) -> Figure:
    made, (top, bottom) = _panels(
        "Oil exports follow the oil price until 2011. They fall under sanctions in 2012 and 2019, "
        "when the price changes little. Other exports grow far more smoothly.",
        "Price of Brent oil, dollars a barrel",
        "Iran's exports of goods, billion dollars",
    )
    years = yearly(tables).loc[1996:2022]
    top.plot(years["oil_price"], linewidth=2)
    _lines(bottom, years, oil_exports="Oil", other_exports="Other goods")
    for panel in top, bottom:
        panel.set_ylim(0, 125)
        _shade(panel, *SANCTIONS)
    return made


def budget(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "Real spending rises in the oil boom of the 2000s. In 1998 oil revenue halves but spending "
        "falls little. Spending from 2012 is a narrower measure, and is drawn apart.",
        "The budget, real; spending in 2011 = 100",
    )
    years = yearly(tables).loc[1990:2015]
    scaled = 100 * years / years["real_spending"][2011]
    later = scaled["real_spending"].loc[LAST_BUDGET_YEAR + 1 :]
    scaled["real_spending"] = scaled["real_spending"].loc[:LAST_BUDGET_YEAR]
    _lines(panel, scaled, real_spending="Spending", real_oil_revenue="Oil revenue")
    panel.plot(later, color=COLOURS[0], linestyle=":", linewidth=2)
    panel.text(2013.5, later.max() + 3, "New\nbasis", ha="center", size=TEXT - 1, color=GREY)
    panel.set_ylim(bottom=0)
    _shade(panel, SANCTIONS[0])
    return made


def money(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "From 1990 to 2015 base money and prices rise together, each about a hundredfold, "
        "while real GDP little more than doubles.",
        "Money, prices and output, 1990 = 1",
    )
    years = yearly(tables).loc[1990:2015]
    labels = {"base_money": "Base money", "prices": "Consumer prices", "output": "Real GDP"}
    _lines(panel, years / years.loc[1990], **labels)
    _log_scale(panel, [1, 10, 100], (0.8, 200))
    return made


def base_money(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "Loans to the public sector are the central bank's main asset until 2003, and net foreign "
        "assets from 2005. Loans to banks rise from 2007.",
        "Central bank's assets, % of base money",
    )
    shares = sources_of_base_money(tables)
    shares = shares.set_axis(shares.index.year + shares.index.quarter / 4)
    labels = {"foreign": "Net foreign assets", "public": "Loans to the public sector"}
    _lines(panel, shares, **labels, banks="Loans to banks")
    panel.set_ylim(0, 225)
    panel.set_yticks([0, 50, 100, 150])
    return made


def banks(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "Broad money doubles as a share of GDP from 2000 to 2015. Base money falls from over a "
        "quarter of GDP in 1990, and stays near a tenth after 2000.",
        "Money, per cent of a year's GDP",
    )
    shares = 100 * yearly(tables).loc[1990:2015]
    _lines(panel, shares, broad_money_share="Broad money", base_money_share="Base money")
    panel.set_ylim(0, 80)
    return made


def rial(tables: Tables) -> Figure:
    made, (top, bottom) = _panels(
        "The parallel rate rises from about 100 rials a dollar in 1979 to half a million in 2023. "
        "The official rate follows in steps. The two meet only from 2003 to 2010, and come close "
        "in 1993 and from 2014 to 2017.",
        "Rials for one dollar",
        "Parallel rate divided by official rate",
    )
    years = yearly(tables).loc[1979:]
    _lines(top, years, parallel_rate="Parallel", official_rate="Official")
    _log_scale(top, [100, 1000, 10_000, 100_000], (40, 1_000_000))
    bottom.plot(years["parallel_rate"] / years["official_rate"], linewidth=2)
    _log_scale(bottom, [1, 2, 5, 10, 20], (0.85, 28))
    for panel in top, bottom:
        _shade(panel, *SANCTIONS)
    return made


def sanctions(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "In both rounds of sanctions real GDP falls a little, and investment and imports fall by "
        "far more. Neither has recovered by 2023.",
        "Real spending, 2011 = 100",
    )
    years = yearly(tables).loc[2008:]
    labels = {"output": "GDP", "investment": "Investment", "imports": "Imports"}
    _lines(panel, 100 * years / years.loc[2011], **labels)
    panel.legend(loc="lower left", fontsize=TEXT, frameon=False)
    panel.set_ylim(0, 130)
    _shade(panel, *SANCTIONS)
    return made


def rial_2018(tables: Tables) -> Figure:
    made, [panel] = _panels(
        "The dollar's price starts to climb in late 2017. It nearly triples from April to "
        "September 2018, before the oil sanctions of November, and then falls back a little.",
        "Parallel rate, thousand rials a dollar",
    )
    rate = tables["parallel_rate"]["parallel_rate"]["2017-01":"2019-12"]
    panel.plot(rate.index.year + (rate.index.month - 0.5) / 12, rate / 1000, linewidth=2)
    _log_scale(panel, [40, 60, 100, 150], (33, 170))
    for month, label, side in [
        (5, "Announced \nin May ", "right"),
        (11, " In force in\n November", "left"),
    ]:
        date = 2018 + (month - 0.5) / 12
        panel.axvline(date, color=GREY, linestyle=":")
        panel.text(date, 75, label, ha=side, va="center", size=TEXT - 1, color=GREY)
    years = range(2017, 2021)
    panel.set_xticks(years, [f"Jan\n{year}" for year in years])
    return made


def cycles(tables: Tables) -> Figure:
    made, (top, bottom) = _panels(
        "Consumption's cycle is about as large as output's. Investment's moves with output's and "
        "is about three times as large.",
        "Consumption, per cent from trend",
        "Investment, per cent from trend",
    )
    cycle = detrend(annual_logs(tables), "hp")
    cycle = cycle.set_axis(cycle.index.year)
    for panel, name in (top, "consumption"), (bottom, "investment"):
        _lines(panel, cycle, output="Output", **{name: name.capitalize()})
        panel.legend(loc="upper right", ncols=2, fontsize=TEXT, frameon=False, borderpad=0)
        panel.set_ylim(-22, 32)
    return made


CHARTS: dict[str, Callable[[Tables], Figure]] = {
    draw.__name__: draw
    for draw in (
        *(growth, inflation, oil, budget, money, base_money, banks, rial, sanctions, cycles),
        rial_2018,
    )
}


def rendered(made: Figure) -> Chart:
    drawn, saved = io.BytesIO(), io.BytesIO()
    made.savefig(drawn, format="png", dpi=_DOTS_PER_INCH)
    # A chart has few colours, and a palette makes its file much smaller.
    image = Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    image.save(saved, "png", optimize=True)
    return Chart(saved.getvalue(), made.alt, round(100 * WIDTH))


def _panels(alt: str, *titles: str) -> tuple[Figure, Any]:
    """A panel for each title, one above the other, with years in both calendars."""
    height = 3.9 if len(titles) == 1 else 5.8
    made, axes = figure(alt, len(titles), size=(WIDTH, height), sharex=True, squeeze=False)
    for panel, title in zip(axes[:, 0], titles, strict=True):
        panel.set_title(title, loc="left", size=TEXT + 0.5)
        panel.tick_params(labelsize=TEXT)
        panel.margins(x=0.01)
    panel.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 5, 10], integer=True))
    panel.xaxis.set_major_formatter(lambda year, _: f"{year:.0f}\n{year - SOLAR_HIJRI:.0f}")
    return made, axes[:, 0]


def _lines(panel: Axes, table: pd.DataFrame, **labels: str) -> None:
    for name, label in labels.items():
        panel.plot(table[name], label=label, linewidth=2)
    panel.legend(loc="upper left", fontsize=TEXT, frameon=False, labelspacing=0.25, borderpad=0)


def _log_scale(panel: Axes, ticks: list[int], limits: tuple[float, float]) -> None:
    panel.set(yscale="log", ylim=limits)
    panel.set_yticks(ticks, [f"{tick:,}" for tick in ticks])
    panel.yaxis.set_minor_locator(NullLocator())


def _shade(panel: Axes, *spans: tuple[float, float]) -> None:
    for first, last in spans:
        panel.axvspan(first, last, color=GREY, alpha=0.13, linewidth=0, zorder=0)
