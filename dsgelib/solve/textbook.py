"""Klein's (2000) QZ method with nothing added for speed: read it first. It tests the fast one."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from dsgelib.errors import SolutionError
from dsgelib.solve.first_order import STABLE_MODULUS


def pencil(lead: np.ndarray, current: np.ndarray, lag: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The model in first-order form: following @ z(+1) = now @ z, with z = [x(-1), x].

    Such a pair of matrices is a *pencil*. Its roots r solve det(now - r*following) = 0, and each is
    the growth factor of one path. QZ finds them without inverting `following`, which is singular.
    """
    identity, zero = np.eye(len(lead)), np.zeros_like(lead)
    now = np.block([[zero, identity], [-lag, -current]])
    following = np.block([[identity, zero], [zero, lead]])
    return now, following


def solve_by_qz(
    lead: np.ndarray, current: np.ndarray, lag: np.ndarray, shock: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """P and Q of x = P x(-1) + Q e, for lead E[x(+1)] + current x + lag x(-1) + shock e = 0."""

    def is_stable(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
        return np.abs(numerator) < STABLE_MODULUS * np.abs(denominator)

    n = len(lead)
    *_, numerator, denominator, _, basis = linalg.ordqz(*pencil(lead, current, lag), sort=is_stable)
    stable = is_stable(numerator, denominator).sum()
    if stable != n:  # the condition of Blanchard and Kahn (1980)
        kind = "indeterminate" if stable > n else "explosive"
        raise SolutionError(f"The model is {kind}: {stable} stable roots for {n} variables.", kind)
    # The first n columns of the basis span the paths that do not explode.
    past, present = basis[:n, :n], basis[n:, :n]
    if np.linalg.svd(past, compute_uv=False)[-1] < 1e-10:
        raise SolutionError("The rank condition fails.", "rank failure")
    transition = present @ np.linalg.inv(past)
    return transition, -np.linalg.solve(lead @ transition + current, shock)
