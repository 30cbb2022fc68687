"""The filter's inner loops, compiled by numba. Importing this module needs numba.

Each filter returns the log likelihood and the first observable with no innovation left (or -1).
`G` stacks C on A and M stacks D on B, so rows are the p observables and then the n states.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np


def _compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return numba.njit(cache=True, error_model="numpy")(function)
    except RuntimeError:  # there is nowhere to write the cache
        return numba.njit(error_model="numpy")(function)


@_compiled
def chandrasekhar(
    G: np.ndarray,
    joint: np.ndarray,
    floor: np.ndarray,
    data: np.ndarray,
    presample: int,
    state: np.ndarray,
    variance: np.ndarray,
) -> tuple[float, int]:
    """For complete data (Herbst 2015). `joint` is the variance of observables and states.

    From a stationary start the state's variance falls each period by L L', which has rank p.
    So only L and the square roots of F and of the gain are updated, by hyperbolic reflections:
    n*n*p operations a period instead of n*n*n, and none once L has vanished.
    The last `state` and, unless it is empty, its `variance` are left for `riccati` to go on from.
    """
    size, n = G.shape
    p = size - n
    root = np.zeros((p, size))  # the first p columns of the Cholesky factor of `joint`
    for i in range(p):
        for k in range(i, size):
            root[i, k] = joint[i, k]
        for j in range(i):
            for k in range(i, size):
                root[i, k] -= root[j, i] * root[j, k]
        if not root[i, i] > floor[i]:
            return 0.0, i
        scale = 1 / math.sqrt(root[i, i])
        for k in range(i, size):
            root[i, k] *= scale
    now = np.zeros((p + 1, n))  # the rows of L', then the state
    for i in range(p):
        for k in range(n):
            now[i, k] = root[i, p + k]
    ahead = np.zeros((p + 1, size))
    forecast, reflector = ahead[p], np.zeros(size)
    total, moving, log_determinant = 0.0, True, 2 * np.log(np.diag(root)).sum()
    for t in range(len(data)):
        if moving:
            np.dot(now, G.T, ahead)
            for i in range(p):
                for j in range(len(variance)):
                    fall = now[i, j]
                    for k in range(n):
                        variance[j, k] -= fall * now[i, k]
        else:
            np.dot(G, now[p], forecast)
        quadratic_form = 0.0
        for i in range(p):
            innovation = (data[t, i] - forecast[i]) / root[i, i]
            quadratic_form += innovation * innovation
            for k in range(size):
                forecast[k] += innovation * root[i, k]
        for k in range(n):
            state[k] = now[p, k] = forecast[p + k]
        if t >= presample:
            total -= (quadratic_form + log_determinant + p * math.log(2 * math.pi)) / 2
        if not moving or t == len(data) - 1:
            continue
        for i in range(p):  # one hyperbolic reflection clears column i of `ahead`
            for k in range(size):
                reflector[k] = ahead[0, i] * ahead[0, k]
            for j in range(1, p):
                weight = ahead[j, i]
                for k in range(size):
                    reflector[k] += weight * ahead[j, k]
            old = root[i, i]
            if not old * old - reflector[i] > floor[i]:
                return 0.0, i
            new = math.sqrt(old * old - reflector[i])
            log_determinant += 2 * math.log(new / old)
            over_old, over_new, over_both = 1 / old, 1 / new, 1 / (old + new)
            for k in range(size):
                root[i, k] = (old * root[i, k] - reflector[k]) * over_new
                reflector[k] = (reflector[k] * over_both + root[i, k]) * over_old
            for j in range(p):
                weight = ahead[j, i]
                for k in range(size):
                    ahead[j, k] -= weight * reflector[k]
                ahead[j, i] = 0.0
        moving = False
        for j in range(p):
            for k in range(n):
                now[j, k] = ahead[j, p + k]
                moving |= now[j, k] ** 2 > 1e-22 * joint[p + k, p + k]
    return total, -1


@_compiled
def riccati(
    G: np.ndarray,
    shocks: np.ndarray,
    floor: np.ndarray,
    data: np.ndarray,
    presample: int,
    state: np.ndarray,
    variance: np.ndarray,
) -> tuple[float, int]:
    """For data with gaps: condition on one observation at a time. `shocks` is M M' plus noise."""
    size, n = G.shape
    p = size - n
    forecast, half, joint = np.zeros(size), np.zeros((size, n)), np.zeros((size, size))
    total = 0.0
    for t in range(len(data)):
        np.dot(G, state, forecast)
        np.dot(G, variance, half)
        np.dot(half, G.T, joint)
        for j in range(size):
            for k in range(size):
                joint[j, k] += shocks[j, k]
        for i in range(p):
            if math.isnan(data[t, i]):
                continue
            left = joint[i, i]
            if not left > floor[i]:
                return 0.0, i
            innovation = data[t, i] - forecast[i]
            if t >= presample:
                total -= (math.log(2 * math.pi * left) + innovation * innovation / left) / 2
            for j in range(i + 1, size):
                gain = joint[i, j] / left
                forecast[j] += gain * innovation
                for k in range(size):
                    joint[j, k] -= gain * joint[i, k]
        for j in range(n):
            state[j] = forecast[p + j]
            for k in range(n):
                variance[j, k] = (joint[p + j, p + k] + joint[p + k, p + j]) / 2
    return total, -1
