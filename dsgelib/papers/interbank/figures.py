"""The chapter's figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from dsgelib import papers
from dsgelib.core.model import Model
from dsgelib.core.solution import Solution, responses as paths, solve
from dsgelib.display.diagrams import flow_diagram
from dsgelib.display.plots import plot_irfs, regions
from dsgelib.display.style import COLOURS, PAGE_WIDTH, Figure, figure
from dsgelib.errors import SolutionError

_SHOCKS = {"e_i": "A 1% interbank-rate shock", "e_mu": "A 1% base-growth shock"}
_REGIONS = {
    "the paper's signs": COLOURS[1],
    "the textbook's signs": "#9ccbe8",
    "other signs": COLOURS[6],
    "no stable solution": "#eeeeee",
    "many stable solutions": "#bbbbbb",
}
_FAILURES = {"explosive": "no stable solution", "indeterminate": "many stable solutions"}


def economy() -> Figure:
    boxes = {
        "Households": (0, 2),
        "Firms": (4, 2),
        "Banks": (1.7, 1),
        "Interbank\nmarket": (4, 1),
        "Government": (0, 0),
        "Central bank": (4, 0),
        "Rest of\nthe world": (6, 1),
    }
    flows = [
        ("Firms", "Households", "wages and rent", 0.09),
        ("Households", "Firms", "purchases", 0.07),
        ("Households", "Banks", "deposits"),
        ("Households", "Government", "taxes"),
        ("Banks", "Firms", "loans for wages and rent"),
        ("Banks", "Government", "bond purchases"),
        ("Interbank\nmarket", "Banks", "credit"),
        ("Banks", "Central bank", "reserves"),
        ("Central bank", "Banks", "credit"),
        ("Central bank", "Government", "rials for oil and for bonds"),
        ("Rest of\nthe world", "Central bank", "oil revenue"),
        ("Rest of\nthe world", "Firms", "exports"),
        ("Firms", "Rest of\nthe world", "imports"),
    ]
    return flow_diagram(
        boxes, flows, "Who pays whom", height=4.8, highlight=["Banks", "Interbank\nmarket"]
    )


def responses(
    scenarios: Solution | Mapping[str, Solution],
    shock: str,
    variables: Sequence[str],
    note: str = "",
    periods: int = 12,
) -> Figure:
    """Responses to one of the two policy shocks, in per cent."""
    return plot_irfs(
        scenarios,
        shock,
        variables,
        periods,
        size=0.01,
        scale=100,
        unit="Per cent from steady state",
        title=_SHOCKS[shock] + (f": {note}" if note else ""),
    )


def signs(model: Model, **values: float) -> str:
    """Whose story the impact of the model's policy shock on output and inflation tells."""
    try:
        return _story(model, values)
    except SolutionError:
        return "no unique stable solution"


def _region(model: Model, values: dict[str, float]) -> str:
    try:
        return _story(model, values)
    except SolutionError as error:
        return _FAILURES[error.kind]


def _story(model: Model, values: dict[str, float]) -> str:
    shock, easing = ("e_i", -1) if "e_i" in model.shocks else ("e_mu", 1)
    impact = easing * paths(solve(model, values, explain=False), shock, 1)[0]
    output, inflation = (impact[model.variables.index(name)] for name in ("y", "pi"))
    if output <= 0:
        return "other signs"
    return "the paper's signs" if inflation < 0 else "the textbook's signs"


def sign_map() -> Figure:
    """The signs on impact over the responses of policy to inflation and of taxes to debt."""
    made, axes = figure(
        "Signs of output and inflation on impact, under each rule. The paper's signs appear "
        "where taxes respond little to debt and monetary policy does not fight inflation.",
        columns=2,
        size=(PAGE_WIDTH, 4),
        sharey=True,
    )
    taxes = np.linspace(0, 2, 31)
    rules = {
        "rate": ("phi_pi", np.linspace(0, 2, 41), r"Rate rule, $\phi_\mu = 0$"),
        "money": ("nu_pi", np.linspace(-2, 3, 41), r"Base-growth rule, $\rho_\mu = 0$"),
    }
    for panel, (regime, (name, grid, title)) in zip(axes, rules.items(), strict=True):
        model = papers.load("interbank", regime, "fitted_fiscal")
        found = [[_region(model, {name: x, "phi_b": y}) for x in grid] for y in taxes]
        patches = regions(panel, pd.DataFrame(found, taxes, grid), _REGIONS)
        panel.set_xlabel(f"Response to inflation, ${model.label(name).tex}$")
        panel.set_title(title, fontsize=10)
    axes[0].set_ylabel(r"Response of taxes to debt, $\phi_b$")
    made.suptitle("Output and inflation on impact of a policy shock (closure B)", fontsize=11.5)
    made.legend(handles=patches, loc="outside lower center", ncols=2, frameon=False)
    return made
