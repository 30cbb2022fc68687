"""Theoretical second moments of a solved model."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from dsgelib.solve.state_space import StateSpace

UNIT_MODULUS = 1 - 1e-6
_FREQUENCIES = 512


class Stationary:
    """The solution with its unit roots taken out.

        z = transition z(-1) + to_states e,    x = loading z(-1) + impact e

    describes each variable that is not `nonstationary`.
    """

    def __init__(self, space: StateSpace, unit_modulus: float = UNIT_MODULUS) -> None:
        self.impact, self.loading = space.impact, space.transition
        self.transition = space.transition.take(space.states, axis=0)
        self.to_states = space.impact.take(space.states, axis=0)
        self.nonstationary = np.zeros(len(space.names), bool)
        self._with_trends: StateSpace | None = None
        has_unit_root = np.count_nonzero(np.abs(space.roots - 1) < 1 - unit_modulus)
        # Large entries that cancel in the matrix's powers lose digits, unless it is triangular.
        cancels = np.count_nonzero(np.abs(self.transition * self.transition.T) > 100)
        if not (has_unit_root or cancels):
            return
        form, basis, count = linalg.schur(
            self.transition, sort=lambda real, imaginary: np.hypot(real, imaginary) > unit_modulus
        )
        # A filter removes a trend, whose root is one, but not a cycle that never fades.
        if count and np.abs(np.linalg.eigvals(form[:count, :count]) - 1).max() < 0.01:
            self._with_trends = space
        sizes = np.linalg.norm(space.transition, axis=1)
        on_unit_roots = np.linalg.norm(space.transition @ basis[:, :count], axis=1)
        self.nonstationary = on_unit_roots > 1e-9 * sizes + 1e-13 * sizes.max()
        self.transition, self.to_states = form[count:, count:], basis[:, count:].T @ self.to_states
        self.loading = space.transition @ basis[:, count:]

    def autocovariances(
        self, factor: np.ndarray, lags: int = 0, hp: float | None = None
    ) -> np.ndarray:
        """E[x x(-lag)'] for each lag from zero, when the shocks' covariance is factor @ factor'."""
        if hp is not None:
            frequencies = (np.arange(_FREQUENCIES) + 0.5) * np.pi / _FREQUENCIES
            return self.filtered(factor, lags, frequencies, hp_gain(frequencies, hp))
        return self._marked(self._unfiltered(self.to_states @ factor, self.impact @ factor, lags))

    def _marked(self, result: np.ndarray) -> np.ndarray:
        result[:, self.nonstationary] = result[:, :, self.nonstationary] = np.nan
        return result

    def _unfiltered(self, to_states: np.ndarray, impact: np.ndarray, lags: int) -> np.ndarray:
        states = lyapunov(self.transition, to_states @ to_states.T)
        result = [self.loading @ states @ self.loading.T + impact @ impact.T]
        cross = self.transition @ states @ self.loading.T + to_states @ impact.T
        for _ in range(lags):
            result.append(self.loading @ cross)
            cross = self.transition @ cross
        return np.array(result)

    def filtered(
        self, factor: np.ndarray, lags: int, frequencies: np.ndarray, gain: np.ndarray
    ) -> np.ndarray:
        """The autocovariances after a filter: the mean of the spectrum times its squared gain."""
        transition, to_states, loading = self.transition, self.to_states, self.loading
        if space := self._with_trends:
            loading, to_states = space.transition, space.impact[space.states]
            transition = loading[space.states]
        count, passed = len(frequencies), gain != 0
        form, basis = linalg.schur(transition.astype(complex), output="complex")
        # Solve (z - form) y = basis' to_states at every frequency at once, from the last row up.
        z, source = np.exp(1j * frequencies[passed])[:, None], basis.conj().T @ (to_states @ factor)
        y = np.zeros((len(form), len(z), factor.shape[1]), complex)
        for i in reversed(range(len(form))):
            y[i] = (source[i] + np.tensordot(form[i, i + 1 :], y[i + 1 :], 1)) / (z - form[i, i])
        response = np.tensordot(loading @ basis, y, 1) + (self.impact @ factor)[:, None, :]
        response *= gain[passed, None]
        flat = response.reshape(len(loading), -1)
        products = [
            (response * z**lag).reshape(flat.shape) @ flat.conj().T for lag in range(lags + 1)
        ]
        result = np.array(products).real / count
        return result if space else self._marked(result)


def hp_gain(frequencies: np.ndarray, smoothing: float) -> np.ndarray:
    """The share of each frequency that the Hodrick-Prescott filter leaves in the cycle."""
    penalty = 4 * smoothing * (1 - np.cos(frequencies)) ** 2
    return penalty / (1 + penalty)


def lyapunov(transition: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """The V that solves V = transition V transition' + noise, for a stable transition.

    Doubling sums the series exactly as far as it matters, whatever the units of the states;
    SciPy's solver mixes the rounding errors of large variances into small ones.
    """
    total, power = noise.copy(), transition
    variances = total.diagonal()  # a view, which follows the sum
    for step in range(64):
        total += (term := power.dot(total).dot(power.T))
        # Asking costs a third of a step, and the answer is seldom yes before 64 terms.
        if step > 5 and not np.count_nonzero(term.diagonal() > 1e-18 * variances):
            break
        power = power.dot(power)
    return (total + total.T) / 2
