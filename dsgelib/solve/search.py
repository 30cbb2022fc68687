"""A seeded search for a minimum in a box, parts of which may have no value."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize
from scipy.stats import qmc

_STARTS = 3


def minimise_in_box(
    objective: Callable[[np.ndarray], float], box: np.ndarray, start: np.ndarray
) -> tuple[np.ndarray, float]:
    """The best point and its value, which is infinite if no point had a finite one."""
    low, width = box[:, 0], box[:, 1] - box[:, 0]

    # Searching over angles keeps the simplex from collapsing onto a face of the box.
    def point_of(angles: np.ndarray) -> np.ndarray:
        return low + width * np.sin(angles) ** 2

    def value(angles: np.ndarray) -> float:
        found = objective(point_of(angles))
        return found if math.isfinite(found) else math.inf

    shares = qmc.Sobol(len(box), rng=0).random(64 if len(box) < 3 else 256)
    own = np.clip(np.nan_to_num((start - low) / width, nan=0.5), 0, 1)
    tried = [(value(angles), angles) for angles in np.arcsin(np.sqrt([own, *shares]))]
    tried.sort(key=lambda pair: pair[0])
    for first, angles in tried[:_STARTS]:
        if math.isfinite(first):
            simplex = np.vstack([angles, angles + 0.15 * np.eye(len(box))])
            options = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-10 * abs(first)}
            result = optimize.minimize(value, angles, method="Nelder-Mead", options=options)
            tried.append((result.fun, result.x))
    lowest, angles = min(tried, key=lambda pair: pair[0])
    return point_of(angles), float(lowest)
