"""The chapter's figures."""

from collections.abc import Mapping, Sequence

import pandas as pd

from dsgelib.core.solution import Solution
from dsgelib.display.diagrams import flow_diagram
from dsgelib.display.plots import plot_irfs
from dsgelib.display.style import Figure
from dsgelib.papers.fiscal_oil.checks import REPORTED
from dsgelib.papers.fiscal_oil.equations import IN_OUTPUT_UNITS


def flows() -> Figure:
    """Who pays whom."""
    boxes = {
        "Oil buyers": (0, 2),
        "Development\nfund": (0, 0.6),
        "Government": (1.1, 1.3),
        "Central bank": (2.5, 2),
        "Firms": (1.1, -0.3),
        "Households": (2.5, -0.3),
    }
    arrows = [
        ("Oil buyers", "Government", "dollars,\nshare $\\omega$"),
        ("Oil buyers", "Development\nfund", "dollars,\nshare $1-\\omega$"),
        ("Government", "Central bank", "dollars", -0.16),
        ("Central bank", "Government", "rials, credit", -0.16),
        ("Government", "Firms", "current spending,\npublic investment"),
        ("Households", "Government", "taxes"),
        ("Central bank", "Households", "base\nmoney"),
        ("Households", "Firms", "consumption, investment", 0.14),
        ("Firms", "Households", "wages, rents, profits", 0.14),
    ]
    title = "Who pays whom. No arrow leads back abroad"
    return flow_diagram(boxes, arrows, title, highlight=("Oil buyers", "Development\nfund"))


def responses(
    scenarios: Mapping[str, Solution],
    shock: str,
    variables: Sequence[str] = (*REPORTED, "kg", "i"),
    number: int | None = None,
) -> Figure:
    """Responses in per cent. `number` is the experiment's place among the paper's five."""
    first = next(iter(scenarios.values()))
    size = 100 * first.linear.shock_sd[first.model.shocks.index(shock)]
    title = f"{first.model.label(shock).meaning.capitalize()} of one s.d. ({size:.3g}%)"
    unit = "Per cent from steady state"
    if set(variables) <= set(IN_OUTPUT_UNITS):
        unit = "Per cent of a quarter's output"
    crowded = len(variables) > 9
    made = plot_irfs(
        scenarios,
        shock,
        variables,
        scale=100,
        unit=unit,
        period="quarter",
        title=f"Our responses in experiment {number}. {title}" if number else title,
        columns=4 if crowded else None,
    )
    for panel in made.axes if crowded else ():  # narrow panels have room for less text
        panel.title.set_fontsize(9)
        panel.set_xlabel(panel.get_xlabel().partition(" (")[0], fontsize=9)
    return made


def impacts(
    scenarios: Mapping[str, Solution], shock: str, variables: Sequence[str]
) -> pd.DataFrame:
    """The first quarter's responses in per cent, one row for each scenario."""
    rows = {name: solution.irf(shock, 1).iloc[0] for name, solution in scenarios.items()}
    model = next(iter(scenarios.values())).model
    table = (100 * pd.DataFrame(rows).T[list(variables)]).round(2) + 0.0
    return table.rename(columns=lambda name: model.label(name).meaning)
