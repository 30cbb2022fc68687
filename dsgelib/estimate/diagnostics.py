"""What can be computed from draws alone: convergence statistics and the marginal likelihood."""

from __future__ import annotations

import warnings
from types import ModuleType

import numpy as np
from scipy import special


def arviz() -> ModuleType:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it announces its next major version once a day
        import arviz as module
    return module


def convergence(values: np.ndarray) -> tuple[float, float]:
    """Rank-normalised split R-hat and bulk effective sample size, from chains by draws."""
    if values.shape[1] < 8 or np.ptp(values) == 0:
        return np.nan, np.nan
    half = values.shape[1] // 2
    several = values if len(values) > 1 else values[0, : 2 * half].reshape(2, half)
    with np.errstate(all="ignore"):
        return float(arviz().rhat(several)), float(arviz().ess(values))


def brooks_gelman(values: np.ndarray, points: int = 25) -> tuple[np.ndarray, ...]:
    """Widths of the 80% interval as the chains grow: (draws, pooled, mean within a chain).

    Each width uses the second half of the draws so far. The two agree once the chains do.
    """
    ends = np.unique(np.linspace(0, values.shape[1], points + 1).astype(int))
    ends = ends[ends >= 4]
    windows = [values[:, end // 2 : end] for end in ends]
    pooled = [np.ptp(np.quantile(w, [0.1, 0.9])) for w in windows]
    within = [np.ptp(np.quantile(w, [0.1, 0.9], axis=1), axis=0).mean() for w in windows]
    return ends, np.array(pooled), np.array(within)


def harmonic_mean(
    points: np.ndarray, log_densities: np.ndarray, fit_to: np.ndarray, share: float = 0.9
) -> float:
    """Geweke's modified harmonic mean: the log of the integral of an unscaled density.

    The weight is a normal density cut to its central `share`, fitted to the draws marked in
    `fit_to` (those of one mode). It is fitted in one half of each chain and averaged over the
    other, since fitting and averaging on the same draws is biased.
    """
    size, half = points.shape[2], points.shape[1] // 2
    halves = (slice(None, half), slice(half, None))
    terms = []
    for fitted, used in (halves, halves[::-1]):
        sample = points[:, fitted][fit_to[:, fitted]]
        root = np.linalg.cholesky(np.atleast_2d(np.cov(sample.T)))
        centred = points[:, used].reshape(-1, size) - sample.mean(axis=0)
        distance = (np.linalg.solve(root, centred.T) ** 2).sum(axis=0)
        weight = -(distance + size * np.log(2 * np.pi)) / 2 - np.log(root.diagonal()).sum()
        inside = distance <= special.chdtri(size, 1 - share)
        ratio = weight - np.log(share) - log_densities[:, used].ravel()
        terms.append(np.where(inside, ratio, -np.inf))
    ratios = np.concatenate(terms)
    return float(np.log(len(ratios)) - special.logsumexp(ratios))
