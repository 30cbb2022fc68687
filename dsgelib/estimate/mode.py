"""The peak of a log density and its curvature there, for densities with holes and flat ridges.

Everything here is in free coordinates, where the prior is roughly a standard normal.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize

LogDensity = Callable[[np.ndarray], float]

_FLATTEST = 0.05  # curvature below this is a ridge: the prior alone would give about one
_RESTARTS = 8


class Peak(NamedTuple):
    point: np.ndarray
    height: float
    covariance: np.ndarray  # the inverse of minus the Hessian, made positive definite
    repaired: np.ndarray  # for each coordinate, whether the Hessian could not be used as it was


def find_peak(log_density: LogDensity, start: np.ndarray) -> Peak:
    """Climb from a start of positive density until neither gradients nor a search gain anything."""
    best = [np.array(start, dtype=float), log_density(start)]

    def cost(point: np.ndarray) -> float:
        height = log_density(point)
        if height > best[1]:
            best[:] = point.copy(), height
        return -height

    def cost_and_slope(point: np.ndarray) -> tuple[float, np.ndarray]:
        value = cost(point)
        if not np.isfinite(value):  # a wall that makes the line search step back
            away = point - best[0]
            return -best[1] + 10 + away @ away, 2 * away
        return value, _slope(cost, point, value)

    for _ in range(_RESTARTS):
        before = best[1]
        options = {"maxcor": 40, "maxiter": 400, "ftol": 1e-12, "gtol": 1e-4}
        optimize.minimize(cost_and_slope, best[0], jac=True, method="L-BFGS-B", options=options)
        climbed = best[1]
        _compass_search(cost, best[0], -best[1])
        if best[1] - climbed < 1e-5 or best[1] - before < 1e-4:
            break
    point, height = best
    return Peak(point, height, *_covariance(log_density, point, height))


def _slope(cost: LogDensity, point: np.ndarray, value: float, step: float = 1e-6) -> np.ndarray:
    """Forward differences, or backward ones beside a hole."""
    slope = np.zeros(len(point))
    for i, move in enumerate(step * np.eye(len(point))):
        if np.isfinite(ahead := cost(point + move)):
            slope[i] = (ahead - value) / step
        elif np.isfinite(behind := cost(point - move)):
            slope[i] = (value - behind) / step
    return slope


def _compass_search(cost: LogDensity, point: np.ndarray, value: float) -> None:
    """Try steps along each axis. This slides along the edge of a hole, where gradients stall."""
    for step in (1.0, 0.2, 0.04, 0.008, 0.001):
        for axis in np.eye(len(point)):
            for move in (step * axis, -step * axis):
                for _ in range(10):
                    if not (tried := cost(point + move)) < value:
                        break
                    point, value = point + move, tried


def _covariance(
    log_density: LogDensity, point: np.ndarray, height: float, step: float = 2e-3
) -> tuple[np.ndarray, np.ndarray]:
    moves = step * np.eye(len(point))

    def bend(move: np.ndarray) -> float:
        return (2 * height - log_density(point + move) - log_density(point - move)) / step**2

    curvature = np.diag([bend(move) for move in moves])
    at_edge = ~np.isfinite(curvature.diagonal())
    for i in np.flatnonzero(at_edge):  # the width of the density on the side that has one
        drop = height - max(log_density(point + 50 * moves[i]), log_density(point - 50 * moves[i]))
        curvature[i, i] = np.clip((drop / (50 * step)) ** 2, 1.0, 1e4)
    for i, j in zip(*np.tril_indices(len(point), -1), strict=True):
        if not (at_edge[i] or at_edge[j]):
            cross = (bend(moves[i] + moves[j]) - curvature[i, i] - curvature[j, j]) / 2
            curvature[i, j] = curvature[j, i] = cross if np.isfinite(cross) else 0.0
    values, directions = np.linalg.eigh(curvature)
    flat = values < _FLATTEST
    values[flat] = np.maximum(-values[flat], 1.0)
    repaired = at_edge | ((directions[:, flat] ** 2).sum(axis=1) > 0.5 / len(point))
    return (directions / values) @ directions.T, repaired
