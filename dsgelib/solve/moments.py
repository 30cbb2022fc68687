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

    def __init__(self, space: StateSpace) -> None:
        self.impact, self.loading = space.impact, space.transition
        self.transition = space.transition.take(space.states, axis=0)
        self.to_states = space.impact.take(space.states, axis=0)
        self.nonstationary = np.zeros(len(space.names), bool)
        has_unit_root = np.count_nonzero(np.abs(space.roots - 1) < 1 - UNIT_MODULUS)
        # Large entries that cancel in the matrix's powers lose digits, unless it is triangular.
        cancels = np.count_nonzero(np.abs(self.transition * self.transition.T) > 100)
        if not (has_unit_root or cancels):
            return
        form, basis, count = linalg.schur(
            self.transition, sort=lambda real, imaginary: np.hypot(real, imaginary) > UNIT_MODULUS
        )
        sizes = np.linalg.norm(space.transition, axis=1)
        on_unit_roots = np.linalg.norm(space.transition @ basis[:, :count], axis=1)
        self.nonstationary = on_unit_roots > 1e-9 * sizes + 1e-13 * sizes.max()
        self.transition, self.to_states = form[count:, count:], basis[:, count:].T @ self.to_states
        self.loading = space.transition @ basis[:, count:]

    def autocovariances(
        self, factor: np.ndarray, lags: int = 0, hp: float | None = None
    ) -> np.ndarray:
        """E[x x(-lag)'] for each lag from zero, when the shocks' covariance is factor @ factor'."""
        to_states, impact = self.to_states @ factor, self.impact @ factor
        if hp is None:
            result = self._unfiltered(to_states, impact, lags)
        else:
            result = self._filtered(to_states, impact, lags, hp)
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

    def _filtered(
        self, to_states: np.ndarray, impact: np.ndarray, lags: int, hp: float
    ) -> np.ndarray:
        """Integrate the spectrum, times the squared gain of the Hodrick-Prescott filter."""
        frequencies = (np.arange(_FREQUENCIES) + 0.5) * np.pi / _FREQUENCIES
        penalty = 4 * hp * (1 - np.cos(frequencies)) ** 2
        form, basis = linalg.schur(self.transition.astype(complex), output="complex")
        # Solve (z - form) y = basis' to_states at every frequency at once, from the last row up.
        z, source = np.exp(1j * frequencies)[:, None], basis.conj().T @ to_states
        y = np.zeros((len(form), _FREQUENCIES, impact.shape[1]), complex)
        for i in reversed(range(len(form))):
            y[i] = (source[i] + np.tensordot(form[i, i + 1 :], y[i + 1 :], 1)) / (z - form[i, i])
        response = np.tensordot(self.loading @ basis, y, 1) + impact[:, None, :]
        response *= (penalty / (1 + penalty))[:, None]
        flat = response.reshape(len(impact), -1)
        products = [
            (response * z**lag).reshape(flat.shape) @ flat.conj().T for lag in range(lags + 1)
        ]
        return np.array(products).real / _FREQUENCIES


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
