"""Forecasts of a solved model, and the bands that future shocks put around them."""

from __future__ import annotations

import numpy as np
from scipy import special

from dsgelib.solve.state_space import StateSpace


def expected_path(space: StateSpace, start: np.ndarray, periods: int) -> np.ndarray:
    """The path of x with no more shocks, when x is `start` in period 0."""
    impulses = np.zeros((periods, len(space.names)))
    impulses[0] = space.transition @ start[space.states]
    return space.propagate(impulses)


def error_sd(space: StateSpace, factor: np.ndarray, periods: int) -> np.ndarray:
    """The forecast error's s.d. at each horizon: it sums the squared responses so far."""
    squares = np.zeros((periods, len(space.names)))
    for shocks in factor.T:
        squares += space.impulse_response(shocks, periods) ** 2
    return np.sqrt(squares.cumsum(axis=0))


def bands(means: np.ndarray, sds: np.ndarray, probability: float) -> np.ndarray:
    """The lower end, mean and upper end, on a new last axis, of an even mixture of normals.

    The mixture runs over the first axis: one normal for each draw of the parameters.
    """
    ends = []
    for share in ((1 - probability) / 2, (1 + probability) / 2):
        own = means + special.ndtri(share) * sds
        low, high = own.min(axis=0), own.max(axis=0)  # the mixture's quantile lies among these
        for _ in range(40 if len(means) > 1 else 0):
            middle = (low + high) / 2
            below = special.ndtr((middle - means) / np.maximum(sds, 1e-150)).mean(axis=0) < share
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        ends.append((low + high) / 2)
    return np.stack([ends[0], means.mean(axis=0), ends[1]], axis=-1)
