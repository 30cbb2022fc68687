"""From published levels to observables: deflating, seasonal adjustment and detrending.

Each helper takes a Series or a DataFrame and returns the same kind, on the same index.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from dsgelib.data.filtered import remember
from dsgelib.errors import DataError, unknown

Data = TypeVar("Data", pd.Series, pd.DataFrame)

_SHORTEST = 8  # observations; two years of quarters
_FILTERS = ("hp", "one-sided hp", "hamilton")  # these change how a series depends on its past


def deflate(nominal: Data, prices: pd.Series, base: Any = None) -> Data:
    """Divide by a price index, to get values at constant prices.

    Parameters
    ----------
    nominal : Series or DataFrame
        The values at current prices.
    prices : Series
        The price index.
    base : str or int, optional
        The period or year whose prices to use. The default is the index's own base, where it is
        100.

    Returns
    -------
    Series or DataFrame
        Of the same kind as the data, and on the same index.

    Examples
    --------
    >>> import pandas as pd
    >>> deflate(pd.Series([50, 66]), pd.Series([100, 120])).round(1).tolist()
    [50.0, 55.0]
    """
    if not isinstance(prices, pd.Series) or not isinstance(nominal, pd.Series | pd.DataFrame):
        raise DataError("deflate needs a Series or DataFrame of values, and a Series of prices.")
    if prices.index.has_duplicates:
        twice = prices.index[prices.index.duplicated()][0]
        raise DataError(f"The price index has the period {twice} more than once.")
    prices = _numbers(prices)
    if (prices <= 0).any():
        raise DataError(f"The price index is not positive in {prices.index[prices <= 0][0]}.")
    level = 100.0
    if base is not None:
        try:
            level = float(np.mean(prices.loc[str(base)]))
        except (KeyError, ValueError, TypeError):
            level = np.nan
        if np.isnan(level):
            raise DataError(f"The price index has no value in the Gregorian period {base!r}.")
    if not any(period in prices.index for period in nominal.index):
        raise DataError("The values and the price index have no period in common.")
    real = _numbers(nominal).div(prices.reindex(nominal.index), axis=0) * level
    return real.rename(nominal.name) if isinstance(nominal, pd.Series) else real


def seasonally_adjust(
    data: Data, window: int = 11, robust: bool = False, fixed: bool = False
) -> Data:
    """Subtract the seasonal pattern of quarterly data. Take logs first.

    Parameters
    ----------
    data : Series or DataFrame
    window : int, optional
        The pattern may drift. This is the odd number of years over which it is averaged.
    robust : bool, optional
        Keep outliers from bending the pattern.
    fixed : bool, optional
        Subtract the same four numbers every year, found from each quarter's mean change; `window`
        and `robust` then have no part. Prefer this for a likelihood: a drifting pattern is an
        average of past and future years, so it takes some of each shock with it.

    Returns
    -------
    Series or DataFrame
        Of the same kind as the data, and on the same index.

    References
    ----------
    The drifting pattern is STL, of Cleveland, Cleveland, McRae and Terpenning (1990), from
    statsmodels.

    Examples
    --------
    >>> import pandas as pd
    >>> seasonally_adjust(pd.Series([1, 4, 2, 1] * 5)).round(1).tolist()[:4]
    [2.0, 2.0, 2.0, 2.0]
    """
    from statsmodels.tsa.seasonal import STL

    if not isinstance(window, int) or window < 3 or window % 2 == 0:
        raise DataError(f"window= must be an odd number of years, at least 3, not {window!r}.")
    if periods_a_year(data) != 4:
        raise DataError("Only quarterly data can be seasonally adjusted.")
    if fixed:
        return _each(data, lambda x: x - _fixed_pattern(x))
    return _each(data, lambda x: x - STL(x, 4, seasonal=window, robust=robust).fit().seasonal)


def detrend(data: Data, method: str = "hp", smoothing: float | None = None) -> Data:
    """What is left of the data when a trend is removed. Take logs first.

    The default suits charts and moments. Do not estimate on it, nor on "one-sided hp" or
    "hamilton": these filters change how a series depends on its past, and the model's variables
    are not filtered. A true persistence of 0.9 can come out near 0.5. `Posterior` warns if it is
    given such a cycle. For a likelihood use "linear", or use "difference" and observe a growth
    rate in the model, as in ``dy = y - y(-1)``.

    Parameters
    ----------
    data : Series or DataFrame
    method : str, optional
        "hp" is the Hodrick-Prescott filter, and "one-sided hp" finds that trend at each date from
        the data up to that date. "hamilton" is the error of a two-year forecast from the last year
        of data: it is one-sided apart from its coefficients, and loses the first three years.
        "mean", "linear" and "quadratic" are the residual of a regression on time. "difference" is
        the change from the period before, less its mean.
    smoothing : float, optional
        Of the Hodrick-Prescott trend. The default is 1600 for quarters and 6.25 for years.

    Returns
    -------
    Series or DataFrame
        Of the same kind as the data, and on the same index.

    References
    ----------
    Hodrick and Prescott (1997); Hamilton (2018).

    Examples
    --------
    >>> import pandas as pd
    >>> detrend(pd.Series([1, 3, 4, 6, 7, 9, 10, 12, 13]), "difference").round(1).tolist()[:4]
    [nan, 0.5, -0.5, 0.5]
    """
    cycle = _cycle_function(method, smoothing, periods_a_year(data))
    if method in _FILTERS:
        return _each(data, lambda x: remember(method, cycle(x)))
    return _each(data, cycle)


def detrend_columns(
    columns: np.ndarray, method: str, smoothing: float | None, per_year: int
) -> np.ndarray:
    """`detrend` for the many columns of an array that has no gaps."""
    cycle = _cycle_function(method, smoothing, per_year)
    if method == "hamilton" or columns.shape[1] < len(columns):
        return np.apply_along_axis(cycle, 0, columns)
    # Every other method is linear, so it is one matrix.
    return np.apply_along_axis(cycle, 0, np.eye(len(columns))) @ columns


def _cycle_function(
    method: str, smoothing: float | None, per_year: int
) -> Callable[[np.ndarray], np.ndarray]:
    from statsmodels.tsa.filters.hp_filter import hpfilter
    from statsmodels.tsa.tsatools import detrend as polynomial

    weight = {4: 1600.0, 1: 6.25}[per_year] if smoothing is None else smoothing
    if not isinstance(weight, int | float) or not 0 < weight < np.inf:
        raise DataError(f"smoothing= must be a positive number, not {smoothing!r}.")
    methods: dict[str, Callable[[np.ndarray], np.ndarray]] = {
        "hp": lambda x: hpfilter(x, weight)[0],
        "one-sided hp": lambda x: _one_sided_cycle(x, weight),
        "hamilton": lambda x: _forecast_error(x, horizon=2 * per_year, lags=per_year),
        "mean": lambda x: polynomial(x, 0),
        "linear": lambda x: polynomial(x, 1),
        "quadratic": lambda x: polynomial(x, 2),
        "difference": lambda x: np.r_[np.nan, polynomial(np.diff(x), 0)],
    }
    if not isinstance(method, str) or method not in methods:
        raise DataError(unknown("detrending method", method, methods))
    return methods[method]


def _fixed_pattern(x: np.ndarray) -> np.ndarray:
    """From changes, not levels, so that a trend is not taken for a season."""
    changes = np.array([np.diff(x)[quarter::4].mean() for quarter in range(4)])
    pattern = np.r_[0, (changes - changes.mean()).cumsum()[:3]]
    return np.resize(pattern - pattern.mean(), len(x))


def _one_sided_cycle(x: np.ndarray, weight: float) -> np.ndarray:
    """The Kalman filter of the model whose smoother is the Hodrick-Prescott trend."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    model = UnobservedComponents(x, "smooth trend", use_exact_diffuse=True)
    return x - model.filter([weight, 1.0]).filtered_state[0]


def _forecast_error(x: np.ndarray, horizon: int, lags: int) -> np.ndarray:
    lost = horizon + lags - 1
    if len(x) <= lost + lags + 1:
        raise DataError(f"Hamilton's filter needs more than {lost + lags + 1} observations.")
    past = np.lib.stride_tricks.sliding_window_view(x[:-horizon], lags)
    regressors = np.column_stack([np.ones(len(past)), past])
    fitted = regressors @ np.linalg.lstsq(regressors, x[lost:], rcond=None)[0]
    return np.r_[np.full(lost, np.nan), x[lost:] - fitted]


def periods_a_year(data: Any) -> int:
    """4 or 1. Data without dates are taken to be quarterly."""
    frequency = str(getattr(getattr(data, "index", None), "freqstr", None) or "Q")
    if frequency[0] not in "QYA":
        raise DataError(f"The data must be quarterly or annual; their frequency is {frequency}.")
    return 4 if frequency[0] == "Q" else 1


def _numbers(data: Data) -> Data:
    try:
        return data.astype(float)
    except (TypeError, ValueError) as error:
        raise DataError(f"The data must be numbers ({error}).") from None


def _each(data: Data, transform: Callable[[np.ndarray], np.ndarray]) -> Data:
    """Apply to each series over the span in which it is observed. Gaps inside are refused."""
    if isinstance(data, pd.DataFrame):
        return data.apply(lambda series: _each(series, transform))
    if not isinstance(data, pd.Series):
        raise DataError(f"Pass a pandas Series or DataFrame, not a {type(data).__name__}.")
    name = "The series" if data.name is None else f"The series {data.name!r}"
    if isinstance(data.index, pd.PeriodIndex) and (np.diff(data.index.asi8) != 1).any():
        raise DataError(f"{name} must be in order of time, with no period left out.")
    values = _numbers(data).to_numpy(copy=True)
    seen = np.flatnonzero(~np.isnan(values))
    if len(seen) < _SHORTEST:
        raise DataError(f"{name} has {len(seen)} observations; at least {_SHORTEST} are needed.")
    span = slice(seen[0], seen[-1] + 1)
    if not (finite := np.isfinite(values[span])).all():
        raise DataError(
            f"{name} is missing or infinite in {data.index[span][~finite][0]}. (The log of zero or "
            "less gives that.) Shorten the sample, or fill the gap with .interpolate()."
        )
    values[span] = transform(values[span])
    return pd.Series(values, index=data.index, name=data.name)
