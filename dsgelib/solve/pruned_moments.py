"""The exact moments of a pruned second-order solution, for normal shocks.

A variable is its first-order part plus a second-order part y, which follows

    y = transition y(-1)[states] + z' quadratic z + risk.

The parts are uncorrelated, because odd moments of z are zero. If z has the covariance V, then
z' Q z has the mean trace(Q V), and its covariance with z z' is 2 V Q V. The moments are those of
Andreasen, Fernández-Villaverde and Rubio-Ramírez (2018), found without stacking z z' in a state.
"""

from __future__ import annotations

import numpy as np
from scipy import linalg

from dsgelib.solve.moments import UNIT_MODULUS, lyapunov
from dsgelib.solve.second_order import Rules, mixed, sylvester


class PrunedMoments:
    """The rules without their unit roots. A variable that these reach is `nonstationary`."""

    def __init__(self, rules: Rules, unit_modulus: float = UNIT_MODULUS) -> None:
        states, k, m = rules.first.states, len(rules.first.states), len(rules.factor)
        self.slopes, self.quadratic, self.risk = rules.slopes, rules.quadratic, rules.risk
        self.to_states = np.eye(len(rules.risk))[states]  # from the variables
        self.nonstationary = np.zeros(len(rules.risk), bool)
        if np.count_nonzero(np.abs(rules.first.roots - 1) < 1 - unit_modulus):
            _, basis, count = linalg.schur(
                rules.first.transition[states], sort=lambda re, im: np.hypot(re, im) > unit_modulus
            )
            self._drop(linalg.block_diag(basis, np.eye(m)), count, k)
        self.h, self.k = self.to_states @ self.slopes, len(self.to_states)
        self.own, noise = self.h[:, : self.k], self.h[:, self.k :] @ rules.factor
        self.variance = np.zeros((self.k + m, self.k + m))  # of z
        self.variance[: self.k, : self.k] = lyapunov(self.own, noise @ noise.T)
        self.variance[self.k :, self.k :] = rules.factor @ rules.factor.T

    def _drop(self, basis: np.ndarray, count: int, k: int) -> None:
        """Change to a basis of z whose first `count` columns never fade, and leave those out."""
        slopes, quadratic = self.slopes @ basis, basis.T @ self.quadratic @ basis
        self.to_states = basis[:k, count:k].T @ self.to_states
        self.slopes, self.quadratic = slopes[:, count:], quadratic[:, count:, count:]
        # A product with a trend reaches a variable at once, or later through the states.
        trending = quadratic[:, :count].reshape(len(slopes), -1)
        loading, into = self.slopes[:, : k - count], self.to_states @ trending
        later = (loading @ lyapunov(self.to_states @ loading, into @ into.T) * loading).sum(axis=1)
        for part, whole in (
            ((slopes[:, :count] ** 2).sum(axis=1), (slopes**2).sum(axis=1)),
            ((trending**2).sum(axis=1) + later, (quadratic**2).sum(axis=(1, 2))),
        ):
            self.nonstationary |= part > 1e-16 * whole + 1e-22 * whole.max()

    def lasting(self, push: np.ndarray) -> np.ndarray:
        """Where y settles if it gets this push in every period."""
        states = np.linalg.solve(np.eye(self.k) - self.own, self.to_states @ push)
        return np.where(self.nonstationary, np.nan, push + self.slopes[:, : self.k] @ states)

    def mean(self) -> np.ndarray:
        return self.lasting(self.risk + (self.quadratic * self.variance).sum(axis=(1, 2)))

    def first_order_variances(self) -> np.ndarray:
        return (self.slopes @ self.variance * self.slopes).sum(axis=1)

    def autocovariances(self, lags: int = 0) -> np.ndarray:
        """The covariance of x with x(-lag), for each lag from zero."""
        k, h, own, to_states, variance = self.k, self.h, self.own, self.to_states, self.variance
        loading, n = self.slopes[:, :k], len(self.slopes)
        in_states = self.quadratic[:, :k, :k].reshape(n, k * k)
        # The covariances with z z': of z' quadratic z, and of last period's y[states].
        own_square = 2 * variance @ self.quadratic @ variance
        past_square = sylvester(own, own.T, h @ mixed(to_states, own_square) @ h.T)
        cross = past_square.reshape(k, k * k) @ in_states.T
        # What y's covariance would be if last period's y[states] had no variance of its own.
        fresh = self.quadratic.reshape(n, -1) @ own_square.reshape(n, -1).T
        fresh += loading @ cross + (loading @ cross).T
        past = lyapunov(own, to_states @ fresh @ to_states.T)
        found = [self.slopes @ variance @ self.slopes.T + loading @ past @ loading.T + fresh]
        own_square[:, :k, :k] += mixed(loading, past_square)
        square = h @ own_square @ h.T  # of y with the products of today's states
        for _ in range(lags):
            found.append(loading @ to_states @ found[-1] + in_states @ square.reshape(n, -1).T)
            square = own @ square @ own.T
        result = np.array(found)
        result[:, self.nonstationary] = result[:, :, self.nonstationary] = np.nan
        return result
