"""Local identification: which parameters change the distribution of the observables?

A normal time series is described by its mean and its spectrum. Their derivatives, measured against
sampling error, give the information matrix that a sample of this length is expected to have.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from dsgelib.estimate.kalman import LinearSystem

# From unconstrained coordinates to the observables' mean and system.
Observed = Callable[[np.ndarray], tuple[np.ndarray, LinearSystem]]

_FREQUENCIES = np.pi * (np.arange(96) + 0.5) / 96
_STEP = 1e-4
# Both lie far above the error of the differences and far below any effect that data could show.
_NO_EFFECT = 1e-6
_SAME_EFFECT = 1e-5


def _spectrum(system: LinearSystem) -> np.ndarray:
    A, B, C, D, noise, _ = system
    lagged = np.exp(1j * _FREQUENCIES)[:, None, None] * np.eye(len(A)) - A
    response = C @ np.linalg.solve(lagged, B[None]) + D
    return response @ response.conj().swapaxes(1, 2) + np.diag(noise)


def _effects(observed: Observed, point: np.ndarray, periods: int) -> np.ndarray:
    """A matrix J with one column for each parameter, such that J'J is the information matrix."""
    spectrum = _spectrum(observed(point)[1])
    spectrum += 1e-10 * np.diag(spectrum.real.mean(axis=0).diagonal())
    whiten = np.linalg.inv(np.linalg.cholesky(spectrum))
    columns = []
    for move in _STEP * np.eye(len(point)):
        (mean_up, up), (mean_down, down) = observed(point + move), observed(point - move)
        spectral = whiten @ (_spectrum(up) - _spectrum(down)) @ whiten.conj().swapaxes(1, 2)
        level = whiten[0] @ (mean_up - mean_down)
        columns.append(np.r_[spectral.ravel() / np.sqrt(2 * len(_FREQUENCIES)), level])
    effects = np.array(columns).T * np.sqrt(periods) / (2 * _STEP)
    return np.vstack([effects.real, effects.imag])


def identify(
    observed: Observed, point: np.ndarray, names: Sequence[str], periods: int
) -> pd.DataFrame:
    effects = _effects(observed, point, periods)
    strength = np.linalg.norm(effects, axis=0)
    moves = strength > _NO_EFFECT
    directions = np.where(moves, effects / np.maximum(strength, _NO_EFFECT), 0)
    _, sizes, axes = np.linalg.svd(np.linalg.qr(directions, mode="r"))
    flat = axes[(sizes > _SAME_EFFECT).sum() :]  # moves of the parameters that change nothing
    tied = np.abs(flat.T @ flat) > 1e-4
    partners = [[n for j, n in enumerate(names) if j != i and row[j]] for i, row in enumerate(tied)]
    # The prior's precision is about one in unconstrained coordinates.
    width = np.sqrt(np.linalg.inv(effects.T @ effects + np.eye(len(names))).diagonal())
    status = np.where(moves, np.where(tied.diagonal(), "only jointly", "identified"), "no effect")
    table = {"status": status, "with": [", ".join(p) for p in partners], "width ratio": width}
    return pd.DataFrame(table, index=pd.Index(names, name="parameter"))
