"""The sample's history as the model tells it: smoothed shocks, and what each of them did."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from dsgelib.core.solution import Solution
from dsgelib.estimate import kalman
from dsgelib.estimate.likelihood import Likelihood
from dsgelib.validation import positions


def _smoothed(
    likelihood: Likelihood, values: Mapping[str, float]
) -> tuple[Solution, np.ndarray, np.ndarray]:
    """The solution, the first state's effect on each variable, and the shocks in their units."""
    solution, mean, system = likelihood.observe(values, explain=True)
    try:
        state, shocks = kalman.smooth(system, likelihood.data - mean)
    except kalman.LikelihoodError as error:
        raise likelihood.named(error) from None
    impulses = np.zeros((len(shocks), len(solution.state_space.names)))
    impulses[0] = solution.stationary.loading @ state
    return solution, impulses, shocks @ solution.linear.shock_factor.T


def smooth(likelihood: Likelihood, values: Mapping[str, float]) -> np.ndarray:
    solution, inherited, shocks = _smoothed(likelihood, values)
    deviations = solution.state_space.propagate(inherited + shocks @ solution.state_space.impact.T)
    levels = 0 if likelihood.demean else likelihood.levels(solution)
    return np.hstack([levels + deviations[:, : len(solution.model.variables)], shocks])


def decompose(likelihood: Likelihood, values: Mapping[str, float], variable: str) -> np.ndarray:
    [column] = positions([variable], likelihood.model.variables, "variable")
    solution, inherited, shocks = _smoothed(likelihood, values)
    space = solution.state_space
    impulses = [np.outer(*pair) for pair in zip(shocks.T, space.impact.T, strict=True)]
    return np.column_stack([space.propagate(part)[:, column] for part in [*impulses, inherited]])
