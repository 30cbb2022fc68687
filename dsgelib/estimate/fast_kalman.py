"""The likelihood as estimation computes it: few states, and compiled loops if numba is there."""

from __future__ import annotations

import math
from functools import cache
from types import ModuleType

import numpy as np

from dsgelib.estimate import block_kalman, kalman
from dsgelib.estimate.kalman import LinearSystem


def needed_states(system: LinearSystem) -> LinearSystem:
    """Drop the states whose movements never reach an observable, such as a balance sheet's."""
    A, B, C, D, noise, start = system
    spread = np.sqrt(np.abs(start.diagonal()))
    # Effects are compared in standard deviations, so the units of the variables do not matter.
    direct = np.abs(C) * spread
    needed = (direct > 1e-13 * direct.max(axis=1, initial=0)[:, None]).any(axis=0)
    count = np.count_nonzero(needed)
    links = np.abs(A) * spread > 1e-13 * spread[:, None]
    while count < len(A):
        needed |= needed.dot(links)
        if count == (count := np.count_nonzero(needed)):
            keep = needed.nonzero()[0]
            A, start = A.take(keep, 0).take(keep, 1), start.take(keep, 0).take(keep, 1)
            return LinearSystem(A, B.take(keep, 0), C.take(keep, 1), D, noise, start)
    return system


@cache
def _kernels() -> ModuleType | None:
    try:
        from dsgelib.estimate import kernels
    except ImportError:
        return None
    return kernels


def log_likelihood(
    system: LinearSystem, data: np.ndarray, presample: int = 0, stationary: bool = True
) -> float:
    """The same number as `kalman.log_likelihood`. The quickest way needs a `stationary` start."""
    A, B, C, D, noise, start = system = needed_states(system)
    kernels = _kernels()
    if kernels is None or not len(A):
        return block_kalman.log_likelihood(system, data, presample)
    p = len(C)
    G, M = np.ascontiguousarray(np.concatenate([C, A])), np.concatenate([D, B])
    shocks = M.dot(M.T)
    shocks.flat[: p * (len(G) + 1) : len(G) + 1] += noise
    joint = G.dot(start).dot(G.T) + shocks
    floor = kalman.SINGULAR_VARIANCE * joint.diagonal()[:p]
    data = np.array(data, float, order="C")  # one array type, so one compilation
    state, variance, complete = np.zeros(len(A)), np.empty((0, 0)), len(data)
    if not stationary:
        variance, complete = start.copy(), 0
    elif math.isnan(data.sum()):
        variance, complete = start.copy(), int(np.isnan(data).argmax()) // p
    total, series = 0.0, -1
    if complete:
        before = data[:complete]
        total, series = kernels.chandrasekhar(G, joint, floor, before, presample, state, variance)
    if complete < len(data) and series < 0:
        after, presample = data[complete:], presample - complete
        rest, series = kernels.riccati(G, shocks, floor, after, presample, state, variance)
        total += rest
    if series >= 0:
        raise kalman.singular(series)
    return float(total)
