"""The modes of a log density and its curvature there, for densities with holes and flat ridges.

Everything here is in unconstrained coordinates, where the prior is roughly a standard normal.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import optimize

LogDensity = Callable[[np.ndarray], float]

_FLATTEST = 0.05  # curvature below this is a ridge: the prior alone would give about one
_RESTARTS = 8
_FAR_BELOW = 20  # a mode this much lower than the highest, in logs, is not examined
_NEGLIGIBLE = 7  # nor is one kept that has a thousandth of the largest one's weight
_MOST_MODES = 6


class LocalMode(NamedTuple):
    point: np.ndarray
    log_p: float
    covariance: np.ndarray  # the inverse of minus the Hessian, made positive definite
    repaired: np.ndarray  # for each coordinate, whether the Hessian could not be used as it was

    @property
    def log_laplace(self) -> float:
        """The log of the mass around the mode, by Laplace's approximation."""
        return float(self.log_p + np.linalg.slogdet(2 * np.pi * self.covariance)[1] / 2)

    def covers(self, point: np.ndarray) -> bool:
        away = point - self.point
        return bool(away @ np.linalg.solve(self.covariance, away) < 4)


def find_modes(
    log_density: LogDensity, start: np.ndarray, starts: int, jobs: int | None = None
) -> list[LocalMode]:
    """The modes that matter, highest first, from `start` and from fixed points around the prior."""
    import joblib

    drawn = 1.5 * np.random.default_rng(0).standard_normal((50 * starts, len(start)))
    possible = (point for point in drawn if np.isfinite(log_density(point)))
    points = [start, *itertools.islice(possible, starts - 1)]
    searches = (joblib.delayed(_quasi_newton)(log_density, point, 1e-8) for point in points)
    modes: list[LocalMode] = []
    for point, log_p in sorted(joblib.Parallel(jobs)(searches), key=lambda top: -top[1]):
        if modes and (log_p < modes[0].log_p - _FAR_BELOW or len(modes) == _MOST_MODES):
            break
        if not any(mode.covers(point) for mode in modes):
            point, log_p = _refine(log_density, point, log_p)
        if not any(mode.covers(point) for mode in modes):
            modes.append(LocalMode(point, log_p, *_covariance(log_density, point, log_p)))
    modes.sort(key=lambda mode: -mode.log_p)
    enough = max(mode.log_laplace for mode in modes) - _NEGLIGIBLE
    return [modes[0], *(mode for mode in modes[1:] if mode.log_laplace > enough)]


def _refine(log_density: LogDensity, point: np.ndarray, log_p: float) -> tuple[np.ndarray, float]:
    """Go on until neither gradients nor a search gain anything."""
    for _ in range(_RESTARTS):
        point, reached = _quasi_newton(log_density, point, 1e-12)
        point, log_p = _compass_search(log_density, point, reached)
        if log_p - reached < 1e-4:
            break
    return point, log_p


def _quasi_newton(
    log_density: LogDensity, start: np.ndarray, tolerance: float
) -> tuple[np.ndarray, float]:
    best, highest = start, log_density(start)

    def cost_and_slope(point: np.ndarray) -> tuple[float, np.ndarray]:
        nonlocal best, highest
        log_p = log_density(point)
        if not np.isfinite(log_p):  # a wall that makes the line search step back
            away = point - best
            return -highest + 10 + away @ away, 2 * away
        if log_p > highest:
            best, highest = point.copy(), log_p
        return -log_p, -_gradient(log_density, point, log_p)

    options = {"maxcor": 40, "maxiter": 400, "ftol": tolerance, "gtol": 1e-4}
    optimize.minimize(cost_and_slope, start, jac=True, method="L-BFGS-B", options=options)
    return best, highest


def _gradient(log_density: LogDensity, point: np.ndarray, log_p: float) -> np.ndarray:
    """Forward differences, or backward ones beside a hole."""
    slope, step = np.zeros(len(point)), 1e-6
    for i, move in enumerate(step * np.eye(len(point))):
        if np.isfinite(ahead := log_density(point + move)):
            slope[i] = (ahead - log_p) / step
        elif np.isfinite(behind := log_density(point - move)):
            slope[i] = (log_p - behind) / step
    return slope


def _compass_search(
    log_density: LogDensity, point: np.ndarray, log_p: float
) -> tuple[np.ndarray, float]:
    """Try steps along each axis. This slides along the edge of a hole, where gradients stall."""
    axes = np.vstack([np.eye(len(point)), -np.eye(len(point))])
    for step, axis in itertools.product((1.0, 0.2, 0.04, 0.008, 0.001), axes):
        for _ in range(10):
            if not (tried := log_density(point + step * axis)) > log_p:
                break
            point, log_p = point + step * axis, tried
    return point, log_p


def _covariance(
    log_density: LogDensity, point: np.ndarray, log_p: float, step: float = 2e-3
) -> tuple[np.ndarray, np.ndarray]:
    moves = step * np.eye(len(point))

    def second_difference(move: np.ndarray) -> float:
        return (2 * log_p - log_density(point + move) - log_density(point - move)) / step**2

    curvature = np.diag([second_difference(move) for move in moves])
    at_edge = ~np.isfinite(curvature.diagonal())
    for i in np.flatnonzero(at_edge):  # the width of the density on the side that has one
        drop = log_p - max(log_density(point + 50 * moves[i]), log_density(point - 50 * moves[i]))
        curvature[i, i] = np.clip((drop / (50 * step)) ** 2, 1.0, 1e4)
    for i, j in zip(*np.tril_indices(len(point), -1), strict=True):
        if not (at_edge[i] or at_edge[j]):
            cross = (second_difference(moves[i] + moves[j]) - curvature[i, i] - curvature[j, j]) / 2
            curvature[i, j] = curvature[j, i] = cross if np.isfinite(cross) else 0.0
    values, directions = np.linalg.eigh(curvature)
    flat = values < _FLATTEST
    values[flat] = np.maximum(-values[flat], 1.0)
    repaired = at_edge | ((directions[:, flat] ** 2).sum(axis=1) > 0.5 / len(point))
    return (directions / values) @ directions.T, repaired
