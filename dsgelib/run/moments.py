"""The moments of `stoch_simul`, theoretical or simulated, by Dynare's definitions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from dsgelib.core.solution import Solution, responses
from dsgelib.run.settings import Settings
from dsgelib.solve.moments import hp_gain

_BANDPASS_LAGS = 12  # of Baxter and King's filter, in Dynare


class Filter(NamedTuple):
    kind: str = ""
    smoothing: float = 0.0
    band: tuple[int, int] = (6, 32)
    grid: int = 512

    def __str__(self) -> str:
        if self.kind == "bandpass_filter":
            return f" (band-pass filter, {self.band[0]} to {self.band[1]} periods)"
        side = "one-sided " * (self.kind == "one_sided_hp_filter")
        return f" ({side}HP filter, lambda = {self.smoothing:g})" if self.kind else ""


def chosen_filter(settings: Settings) -> Filter:
    found = [
        Filter(kind, smoothing)
        for kind in ("hp_filter", "one_sided_hp_filter")
        if (smoothing := settings.number(kind, 0, 0, 1e12))
    ]
    if span := settings.get("bandpass_filter"):
        band = settings.wholes("bandpass_filter", 100_000) if span.text else [6, 32]
        if len(band) != 2 or not max(band[0], 2) < band[1]:
            raise span.error("expected the shortest and the longest period, like [6 32].")
        found.append(Filter("bandpass_filter", band=(max(band[0], 2), band[1])))
    if len(found) > 1:
        first, second = (settings.spans[x.kind] for x in found[:2])
        raise second.error(
            f"only one filter can be used, and {found[0].kind} is set too ({first.place}). "
            f"Turn it off with {found[0].kind}=0."
        )
    grid = settings.whole("filtered_theoretical_moments_grid", 512, 8, 65_536) if found else 512
    return found[0]._replace(grid=grid) if found else Filter()


class Moments(NamedTuple):
    """Arrays over the chosen variables. `shares` are per cent of the variance, by shock."""

    summary: dict[str, np.ndarray]
    covariance: np.ndarray
    autocorrelation: np.ndarray
    shares: np.ndarray | None


def moving(variances: np.ndarray) -> np.ndarray:
    """The variances, with NaN for those that are only rounding error."""
    return np.where(variances > 1e-24 * np.nanmax(variances, initial=0), variances, np.nan)


def theoretical(
    solution: Solution, rows: Sequence[int], lags: int, used: Filter, by_shock: bool
) -> Moments:
    stationary, factor = solution.stationary, solution.linear.shock_factor
    # Dynare's own grid, because the band-pass filter's sharp edges make the sum depend on it.
    frequencies = 2 * np.pi * np.arange(used.grid) / used.grid
    if used.kind == "bandpass_filter":
        low, high = 2 * np.pi / used.band[1], 2 * np.pi / used.band[0]
        mirrored = (frequencies <= 2 * np.pi - low) & (frequencies >= 2 * np.pi - high)
        gain = 1.0 * (((frequencies >= low) & (frequencies <= high)) | mirrored)
    else:
        gain = hp_gain(frequencies, used.smoothing)

    def autocovariances(columns: np.ndarray, lags: int) -> np.ndarray:
        if used.kind:
            return stationary.filtered(columns, lags, frequencies, gain)
        return stationary.autocovariances(columns, lags)

    found = autocovariances(factor, lags)
    shares = None
    if by_shock:
        parts = [autocovariances(column[:, None], 0)[0].diagonal()[rows] for column in factor.T]
        shares = 100 * np.abs(parts).T / moving(found[0].diagonal())[rows, None]
    return summarised(solution, found, rows, shares)


def summarised(
    solution: Solution, found: np.ndarray, rows: Sequence[int], shares: np.ndarray | None
) -> Moments:
    """The moments that follow from the autocovariances of all variables, by lag."""
    own = found.diagonal(0, 1, 2)
    variance, scale = np.maximum(own[0, rows], 0), moving(own[0])[rows]
    mean = np.where(np.isnan(variance), np.nan, solution.centre[rows])
    summary = {"mean": mean, "std": np.sqrt(variance), "variance": variance}
    covariance = found[0][np.ix_(rows, rows)] * np.outer(scale / scale, scale / scale)
    return Moments(summary, covariance, (own[1:, rows] / scale).T, shares)


def conditional_shares(solution: Solution, rows: Sequence[int], horizons: list[int]) -> np.ndarray:
    """Per cent of the forecast error's variance: by horizon, variable and shock."""
    paths = (responses(solution, shock, max(horizons)) for shock in solution.model.shocks)
    at = np.array(horizons) - 1
    parts = np.stack([(path**2).cumsum(axis=0)[at] for path in paths], axis=2)
    return (100 * parts / moving(parts.sum(axis=2))[:, :, None])[:, rows]


def _cycles(sample: np.ndarray, used: Filter) -> np.ndarray:
    if not used.kind:
        return sample - sample.mean(axis=0)
    if used.kind == "bandpass_filter":
        from statsmodels.tsa.filters.bk_filter import bkfilter

        return bkfilter(sample, *used.band, K=_BANDPASS_LAGS)
    from dsgelib.data.transform import detrend

    method = "hp" if used.kind == "hp_filter" else "one-sided hp"
    return detrend(pd.DataFrame(sample), method, used.smoothing).to_numpy()


def shortest_sample(used: Filter, lags: int) -> int:
    return max(lags + 2, 8 * bool(used.kind)) + 2 * _BANDPASS_LAGS * ("band" in used.kind)


def simulated(
    sample: np.ndarray, by_shock: Sequence[np.ndarray] | None, lags: int, used: Filter
) -> Moments:
    """`by_shock` has the sample again for each shock, as it would be with that shock alone."""
    mean = sample.mean(axis=0)
    y = _cycles(sample - mean, used)
    variance = (y**2).mean(axis=0)
    scale = np.where(variance > 1e-26 * mean**2, moving(variance), np.nan)
    summary = {
        "mean": mean,
        "std": np.sqrt(variance),
        "variance": variance,
        "skewness": (y**3).mean(axis=0) / scale**1.5,
        "kurtosis": (y**4).mean(axis=0) / scale**2 - 3,
    }
    autocorrelation, now = np.empty((y.shape[1], lags)), y[lags:]
    for lag in range(1, lags + 1):
        past = y[lags - lag : -lag]
        spreads = now.std(axis=0, ddof=1) * past.std(axis=0, ddof=1) * scale / scale
        autocorrelation[:, lag - 1] = (now * past).mean(axis=0) / spreads
    shares = None
    if by_shock is not None:
        parts = [_cycles(part, used).var(axis=0, ddof=1) for part in by_shock]
        shares = 100 * np.array(parts).T / scale[:, None]
    covariance = y.T @ y / len(y) * np.outer(scale / scale, scale / scale)
    return Moments(summary, covariance, autocorrelation, shares)
