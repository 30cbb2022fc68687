"""The sample's history as the model tells it: smoothed shocks, what each did, and what follows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from dsgelib.core.solution import Solution
from dsgelib.estimate import kalman
from dsgelib.estimate.likelihood import Likelihood
from dsgelib.solve.forecast import error_sd, expected_path
from dsgelib.validation import positions


class History(NamedTuple):
    """Each array has a row for each period. `deviations` has the solver's auxiliaries too."""

    solution: Solution
    deviations: np.ndarray
    shocks: np.ndarray  # in their own units
    means: np.ndarray  # of the observables, without their trends


def smoothed(likelihood: Likelihood, values: Mapping[str, float]) -> History:
    solution, mean, system = likelihood.observe(values, explain=True)
    space, factor, periods = (
        solution.state_space,
        solution.linear.shock_factor,
        len(likelihood.data),
    )
    try:
        centred = likelihood.data - mean - likelihood.trend(solution, periods)
        state, shocks = kalman.smooth(system, centred)
    except kalman.LikelihoodError as error:
        raise likelihood.named(error) from None
    if (variance := likelihood.initial_variance) is None:
        shocks = shocks @ factor.T
        impulses = shocks @ space.impact.T
        impulses[0] += solution.stationary.loading @ state
    else:
        # The first state is given whole. Dynare reads the first shocks off it, as here.
        shocks = np.vstack([system.B.T @ state / variance, shocks[:-1]]) @ factor.T
        impulses = shocks @ space.impact.T
        impulses[0] = 0
        impulses[0, likelihood.carried(solution)] = state
    return History(solution, space.propagate(impulses), shocks, mean)


def centres(likelihood: Likelihood, history: History, periods: int) -> np.ndarray:
    """What each variable deviates from: its steady state or its data's mean, and its trend."""
    rows = positions(likelihood.observables, likelihood.model.variables, "variable")
    found = np.tile(history.solution.centre, (periods, 1))
    found[:, rows] = history.means + likelihood.trend(history.solution, periods)
    return found


def smooth(likelihood: Likelihood, values: Mapping[str, float]) -> np.ndarray:
    history = smoothed(likelihood, values)
    levels = 0 if likelihood.demean else centres(likelihood, history, len(history.shocks))
    deviations = history.deviations[:, : len(likelihood.model.variables)]
    return np.hstack([levels + deviations, history.shocks])


def contributions(history: History, columns: list[int], skipped: int = 0) -> np.ndarray:
    """By period, variable, and each shock and then the initial state.

    The shocks of the first `skipped` periods count as part of the initial state.
    """
    space, shocks = history.solution.state_space, history.shocks.copy()
    shocks[:skipped] = 0
    pairs = zip(shocks.T, space.impact.T, strict=True)
    parts = [space.propagate(np.outer(*pair))[:, columns] for pair in pairs]
    return np.stack([*parts, history.deviations[:, columns] - sum(parts)], axis=2)


def decompose(likelihood: Likelihood, values: Mapping[str, float], variable: str) -> np.ndarray:
    columns = positions([variable], likelihood.model.variables, "variable")
    return contributions(smoothed(likelihood, values), columns)[:, 0]


def forecast(likelihood: Likelihood, history: History, periods: int) -> np.ndarray:
    """The mean and the s.d. of each variable after the sample, given its last smoothed state."""
    space, n = history.solution.state_space, len(likelihood.model.variables)
    mean = expected_path(space, history.deviations[-1], periods)[:, :n]
    mean += centres(likelihood, history, len(history.shocks) + periods)[-periods:]
    return np.array([mean, error_sd(space, history.solution.linear.shock_factor, periods)[:, :n]])
