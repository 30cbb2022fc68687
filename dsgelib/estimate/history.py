"""The sample's history as the model tells it: smoothed shocks, and what each of them did."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from dsgelib.estimate import kalman
from dsgelib.estimate.likelihood import Likelihood
from dsgelib.solve.solution import Solution, positions


def _smoothed(
    likelihood: Likelihood, values: Mapping[str, float]
) -> tuple[Solution, np.ndarray, np.ndarray]:
    """The solution, the first state's push on each variable, and the shocks in their own units."""
    solution, mean, system = likelihood.observe(values, explain=True)
    try:
        state, shocks = kalman.smooth(system, likelihood.data - mean)
    except kalman.LikelihoodError as error:
        raise likelihood.named(error) from None
    pushes = np.zeros((len(shocks), len(solution._space.names)))
    pushes[0] = solution._stationary.loading @ state
    return solution, pushes, shocks @ solution._factor.T


def smooth(likelihood: Likelihood, values: Mapping[str, float]) -> np.ndarray:
    solution, inherited, shocks = _smoothed(likelihood, values)
    deviations = solution._propagate(inherited + shocks @ solution._space.impact.T)
    levels = 0 if likelihood.demean else likelihood.levels(solution)
    return np.hstack([levels + deviations, shocks])


def decompose(likelihood: Likelihood, values: Mapping[str, float], variable: str) -> np.ndarray:
    [column] = positions([variable], likelihood.model.variables, "variable")
    solution, inherited, shocks = _smoothed(likelihood, values)
    pushes = [np.outer(*pair) for pair in zip(shocks.T, solution._space.impact.T, strict=True)]
    return np.column_stack([solution._propagate(p)[:, column] for p in [*pushes, inherited]])
