"""Whether the loose estimates depend on how the trend is removed."""

from __future__ import annotations

import warnings
from dataclasses import replace

import pandas as pd

from dsgelib.data import detrend
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.posterior import Posterior
from dsgelib.papers import load
from dsgelib.papers.iran_data.series import TRENDING

FILE_NAME = "trends.json"


def compare(data: pd.DataFrame, run: Draws) -> dict[str, dict[str, float]]:
    """For each treatment of the trend, the peak that one search finds from the mean of `run`."""
    model, start = load("fiscal_oil"), run.to_frame().mean()
    priors = {name: replace(prior, start=start[name]) for name, prior in run.priors.items()}
    growing = model.extend({f"d_{name}": f"d_{name} = {name} - {name}(-1)" for name in TRENDING})
    # A line that was already removed changes neither the filter's cycle nor demeaned growth.
    levels, rates = data[TRENDING], data.drop(columns=TRENDING)
    growth = (levels.diff() - levels.diff().mean()).add_prefix("d_")
    cycles = detrend(levels.interpolate(), "hp").where(levels.notna())
    treatments = {
        "straight line": (model, levels),
        "growth rates": (growing, growth),
        "Hodrick-Prescott": (model, cycles),
    }
    found = {}
    for name, (observed, series) in treatments.items():
        table = series.join(rates)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "These series were filtered")  # to show its effect
            mode = Posterior(observed, table, priors, list(table.columns)).mode(starts=1)
        found[name] = mode.estimates.round(4).to_dict()
    return found
