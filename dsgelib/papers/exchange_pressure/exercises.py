"""The answers behind the chapter's self-checks."""

from __future__ import annotations

import math

import numpy as np

from dsgelib.core.policy import optimal_rule
from dsgelib.papers.exchange_pressure import PAPER
from dsgelib.papers.exercises import Answer


def _share_borne_by_reserves() -> float:
    impact = PAPER.model().solve().irf("e_oil").iloc[0]
    return 1 - impact["de"] / impact["emp"]


def _best_coefficient() -> float:
    best = optimal_rule(PAPER.model(), "pi_c^2 + y^2", {"phi_emp": (-6, 0)})
    return best.coefficients["phi_emp"]


def _std_of_sample_mean(quarters: int = 36) -> float:
    solution = PAPER.model("exchange_rate").solve()
    correlations = solution.autocorrelation(quarters - 1).loc["pi_c"].to_numpy()
    weights = 1 - np.arange(1, quarters) / quarters
    return solution.std()["pi_c"] * math.sqrt((1 + 2 * weights @ correlations) / quarters)


def _ratio_with_consistent_shares() -> float:
    values = PAPER.model().parameters
    total = sum(values[name] for name in ("c_y", "inv_y", "g_y", "ex_y")) - values["imp_y"]
    shares = {name: values[name] / total for name in ("c_y", "inv_y", "g_y", "ex_y", "imp_y")}
    first, second = (PAPER.model(regime).solve(**shares).std()["y"] for regime in PAPER.regimes)
    return second / first


def _gap_between_rules() -> float:
    first, second = (PAPER.model(regime).parameters for regime in PAPER.regimes)
    depreciation, reserves, inflation = 3, -5, 1
    pressure = depreciation + first["chi"] * reserves
    return second["phi_fx"] * (depreciation - inflation) - first["phi_emp"] * pressure


ANSWERS = {
    "1": Answer(
        _share_borne_by_reserves,
        hint=r"Reserves start from zero, so on impact $\Delta fr$ equals $fr$. Give a decimal.",
    ),
    "3": Answer(
        _best_coefficient,
        hint="Keep all three shocks on, and search over `phi_emp` alone, from -6 to 0.",
    ),
    "5": Answer(
        _std_of_sample_mean,
        hint="Use rule 2, a new seed for each sample, and at least 500 samples.",
        tolerance=0.1,  # three standard errors of an estimate from 500 samples
    ),
    "6": Answer(
        _ratio_with_consistent_shares,
        hint="Imports count with a minus in the sum. Divide all five ratios by that sum.",
        tolerance=0.01,
    ),
    "7": Answer(
        _gap_between_rules,
        hint="Rule 1 sees pressure. Rule 2 sees the real rate: depreciation less inflation.",
    ),
}
