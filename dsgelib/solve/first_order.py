"""The stable solution x = transition s(-1) + impact e of a linear model, by ordered QZ.

The states s are the variables that appear with a lag. Variables with neither lead nor lag are
eliminated first, so that QZ works on the smallest pencil. `textbook.py` has the plain method.

The method is Klein's (2000); Sims (2002) uses the same decomposition. The count of stable roots
and the rank condition are those of Blanchard and Kahn (1980).
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.linalg import lapack

from dsgelib.solve.state_space import StateSpace

# A root counts as stable up to this modulus, so a unit root does. Dynare's default is the same.
STABLE_MODULUS = 1 + 1e-6
# A matrix, with its rows and columns scaled, is singular below this reciprocal condition number.
SINGULAR = 1e-12


class NoUniqueSolution(Exception):
    """The kind of failure alone. `diagnosis.py` spends the time to explain it."""


class Timing:
    """Which variables appear with a lead or a lag. It depends on the equations alone."""

    def __init__(self, names: tuple[str, ...], pattern: np.ndarray) -> None:
        n, width = len(names), pattern.shape[1]
        leads, lags = pattern[:, :n].any(axis=0), pattern[:, 2 * n : 3 * n].any(axis=0)
        self.names = names
        self.forward, self.states = np.flatnonzero(leads), np.flatnonzero(lags)
        self.static = np.flatnonzero(~leads & ~lags)
        # The pencil's unknown is z = [states(-1), forward], and next @ z(+1) = now @ z.
        next_columns = [n + self.states, self.forward]
        self.pencil_columns = np.concatenate([*next_columns, 2 * n + self.states, n + self.forward])
        self.given_columns = np.concatenate([2 * n + self.states, np.arange(3 * n, width)])
        k, size = len(self.states), len(self.states) + len(self.forward)
        # A variable with both a lead and a lag is in z twice: one more row ties the copies.
        twice = np.flatnonzero(np.isin(self.forward, self.states))
        self.now_sign = -np.ones(size)
        self.now_sign[k + twice] = 0
        self.next_ties = np.eye(size)[np.searchsorted(self.states, self.forward[twice])]
        self.now_ties = np.eye(size)[k + twice]


def equilibrate(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Scale equations and variables to like sizes. Returns the matrix and the variables' units."""
    n = len(matrix)
    sizes, scales = np.abs(matrix), np.ones(2 * n)
    sizes = np.maximum(np.maximum(sizes[:, :n], sizes[:, n : 2 * n]), sizes[:, 2 * n : 3 * n])
    for _ in range(40):
        largest = np.concatenate([sizes.max(axis=1), sizes.max(axis=0)])
        largest[largest == 0] = 1
        if not np.count_nonzero((largest >= 16) | (largest <= 1 / 16)):
            break
        factors = largest**-0.5
        sizes *= factors[:n, None] * factors[n:]
        scales *= factors
    scaled, units = matrix * scales[:n, None], scales[n:]
    scaled[:, : 3 * n] *= np.concatenate([units] * 3)
    return scaled, units


def solve_first_order(
    matrix: np.ndarray, timing: Timing, limit: float = STABLE_MODULUS
) -> StateSpace:
    """`matrix` is [lead, current, lag, shock], and roots below `limit` are stable.

    Raises `NoUniqueSolution`.
    """
    n, states, k = len(matrix), timing.states, len(timing.states)
    matrix, units = equilibrate(matrix)
    expected, roots = _expectations(*reduced_pencil(matrix, timing), k, limit)
    # With E[forward(+1)] = expected @ states, what is left is a linear system in x.
    current = matrix[:, n : 2 * n].copy()
    current[:, states] += matrix.take(timing.forward, axis=1).dot(expected)
    right = matrix.take(timing.given_columns, axis=1)
    # A strong response of expectations makes a row large, which is not singularity.
    sizes = np.abs(current).max(axis=1, keepdims=True, initial=1)
    solved = solve_square(current / sizes, right / sizes, "singular") * -units[:, None]
    return StateSpace(timing.names, states, solved[:, :k] / units[states], solved[:, k:], roots)


def solve_square(matrix: np.ndarray, right: np.ndarray, failure: str) -> np.ndarray:
    """Solve matrix @ x = right, or raise `NoUniqueSolution(failure)` if it is singular."""
    factors, pivots, info = lapack.dgetrf(matrix)
    if info or not lapack.dgecon(factors, max(lapack.dlange("1", matrix), 1))[0] > SINGULAR:
        raise NoUniqueSolution(failure)
    return lapack.dgetrs(factors, pivots, right)[0] if right.size else right


def _without_static(matrix: np.ndarray, timing: Timing) -> np.ndarray:
    """Combinations of the equations in which no static variable appears, by QR."""
    n, count = len(matrix), len(timing.static)
    columns = matrix.take(timing.pencil_columns, axis=1)
    if not count or not columns.size:
        return columns[count:]
    reflectors, scalars, _, _ = lapack.dgeqrf(matrix.take(n + timing.static, axis=1))
    if np.abs(reflectors.diagonal()).min() < SINGULAR:
        raise NoUniqueSolution("singular")
    return lapack.dormqr("L", "T", reflectors, scalars, columns, 64 * columns.shape[1])[0][count:]


def ordered_qz(
    now: np.ndarray, following: np.ndarray, limit: float = STABLE_MODULUS
) -> tuple[Any, ...]:
    """LAPACK's results for the inverted pencil, whose roots are the inverses of the model's.

    QZ finds infinite roots first. Inverted, those are stable ones, and far fewer need moving.
    """

    def inverse_is_stable(real: float, imaginary: float, denominator: float) -> bool:
        return abs(denominator) < limit * math.hypot(real, imaginary)

    return lapack.dgges(inverse_is_stable, following, now, jobvsl=0, sort_t=1)


def reduced_pencil(matrix: np.ndarray, timing: Timing) -> tuple[np.ndarray, np.ndarray]:
    """`now` and `following`, where following @ z(+1) = now @ z."""
    dynamic, size = _without_static(matrix, timing), len(timing.now_sign)
    now = np.concatenate([dynamic[:, size:] * timing.now_sign, timing.now_ties])
    return now, np.concatenate([dynamic[:, :size], timing.next_ties])


def _expectations(
    now: np.ndarray, following: np.ndarray, k: int, limit: float
) -> tuple[np.ndarray, np.ndarray]:
    """The forward variables as a function of last period's k states, and the roots."""
    if not (size := len(now)):
        return np.zeros((0, 0)), np.zeros(0)
    _, _, stable, real, imaginary, numerator, _, basis, _, info = ordered_qz(now, following, limit)
    numerator, denominator = np.abs(numerator), np.hypot(real, imaginary)
    if info or (numerator + denominator).min() < SINGULAR:
        raise NoUniqueSolution("singular")
    if stable != k:
        raise NoUniqueSolution("indeterminate" if stable > k else "explosive")
    roots = numerator / np.maximum(denominator, 1e-150)
    if k in (0, size):
        return np.zeros((size - k, k)), roots
    return solve_square(basis[:k, :k].T, basis[k:, :k].T, "rank failure").T, roots
