"""How well the rule and discretion fit the same series, under the paper's priors."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from dsgelib.estimate.draws import Draws
from dsgelib.estimate.posterior import Posterior
from dsgelib.papers import load
from dsgelib.papers.iran_data.series import DESCRIPTION, OBSERVABLES

FILE = Path(__file__).parents[1] / "fiscal_oil" / "regime_fit.json"


def compare(data: pd.DataFrame, tight: Draws) -> dict[str, Any]:
    """For each regime, the log likelihood at the posterior's mode and Laplace's marginal one.

    Each has two searches, since discretion is slow to solve: one from Table 1, and one from the
    mean of the `tight` draws. Under the rule the first alone stops on a far lower peak.
    """
    found: dict[str, Any] = {"data": DESCRIPTION}
    starts: list[dict[str, float]] = [tight.to_frame().mean().to_dict(), {}]
    for regime in ("rule", "discretion"):
        model, modes = load("fiscal_oil", regime), []
        for start in starts:
            priors = {k: replace(p, start=start.get(k)) for k, p in model.statement.priors.items()}
            posterior = Posterior(model, data, priors, OBSERVABLES)
            modes.append(posterior.mode(starts=1))
            print(f"{regime}: a peak of log density {modes[-1].log_density:.1f}")
        mode = max(modes, key=lambda mode: mode.log_density)
        marginal = mode.marginal_likelihood  # NaN if the mode is flat or at an edge
        found[regime] = {
            "log_likelihood": round(posterior.log_likelihood(**mode.estimates), 1),
            "log_marginal_likelihood": None if math.isnan(marginal) else round(marginal, 1),
        }
    return found
