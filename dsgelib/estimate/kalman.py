"""The Kalman filter and smoother, written to be read. `fast_kalman` is tested against them.

The state x(t) holds last period's predetermined variables, and the shocks e(t) have variance one:

    x(t+1) = A x(t) + B e(t)
    y(t)   = C x(t) + D e(t) + measurement error

Durbin and Koopman (2012) derive both; v, F, K, r and u below are their symbols.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from dsgelib.errors import DsgeError

# A series is predicted exactly when its forecast variance is below this share of its variance.
SINGULAR_VARIANCE = 1e-11
LOG_2PI = float(np.log(2 * np.pi))


class LikelihoodError(DsgeError):
    """The data have no density under the model. `series` numbers the observable at fault."""

    def __init__(self, message: str, kind: str = "", series: int = 0) -> None:
        super().__init__(message)
        self.kind = kind
        self.series = series


class LinearSystem(NamedTuple):
    A: np.ndarray
    B: np.ndarray
    C: np.ndarray
    D: np.ndarray
    noise: np.ndarray  # the variance of each measurement error
    start: np.ndarray  # the variance of x in the first period: as a rule, the stationary one


class Step(NamedTuple):
    """What the filter learns in one period, from the series that are observed in it."""

    seen: np.ndarray
    innovation: np.ndarray  # v, the forecast error
    precision: np.ndarray  # the inverse of F, the variance of v
    gain: np.ndarray  # K, the move of next period's state for each unit of v
    log_density: float


def singular(series: int) -> LikelihoodError:
    message = f"Observable {series + 1} can be predicted without error."
    return LikelihoodError(message, "stochastic singularity", series)


def filter_steps(system: LinearSystem, data: np.ndarray) -> Iterator[Step]:
    """Run the filter from a state of mean zero. NaN marks a missing observation."""
    A, B, C, D, noise, P = system
    x = np.zeros(len(A))
    shock_xx, shock_xy, shock_yy = B @ B.T, B @ D.T, D @ D.T + np.diag(noise)
    floor = SINGULAR_VARIANCE * np.diag(C @ P @ C.T + shock_yy)
    for y in data:
        seen = np.flatnonzero(~np.isnan(y))
        PC = P @ C.T
        innovation = (y - C @ x)[seen]
        F = (C @ PC + shock_yy)[seen][:, seen]
        covariance = (A @ PC + shock_xy)[:, seen]
        precision, log_determinant = _invert(F, floor[seen], seen)
        gain = covariance @ precision
        quadratic_form = innovation @ precision @ innovation
        log_density = -(len(seen) * LOG_2PI + log_determinant + quadratic_form) / 2
        yield Step(seen, innovation, precision, gain, log_density)
        x = A @ x + gain @ innovation
        P = A @ P @ A.T + shock_xx - gain @ covariance.T
        P = (P + P.T) / 2


def _invert(F: np.ndarray, floor: np.ndarray, seen: np.ndarray) -> tuple[np.ndarray, float]:
    if not len(F):
        return F, 0.0
    root, failed_at = lapack.dpotrf(F, lower=True)
    left = root.diagonal() ** 2  # each series' variance, given the series before it
    if failed_at or (left <= floor).any():
        raise singular(int(seen[failed_at - 1 if failed_at else np.argmax(left <= floor)]))
    inverse = lapack.dtrtri(root, lower=True)[0]
    return inverse.T @ inverse, float(np.log(left).sum())


def log_likelihood(system: LinearSystem, data: np.ndarray, presample: int = 0) -> float:
    """The log density of the data. The first `presample` periods only start the filter."""
    return float(sum([step.log_density for step in filter_steps(system, data)][presample:]))


def smooth(system: LinearSystem, data: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The expected first state and shocks, given the whole sample: the disturbance smoother."""
    A, B, C, D, _, start = system
    r = np.zeros(len(A))  # the weighted sum of later innovations
    shocks = np.zeros((len(data), B.shape[1]))
    for t, step in reversed(list(enumerate(filter_steps(system, data)))):
        u = step.precision @ step.innovation - step.gain.T @ r
        shocks[t] = D[step.seen].T @ u + B.T @ r
        r = C[step.seen].T @ u + A.T @ r
    return start @ r, shocks
