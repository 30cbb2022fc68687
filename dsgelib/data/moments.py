"""A model's moments beside the data's, measured in the same way, with sampling bands."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.core.solution import Solution
from dsgelib.data.transform import detrend, detrend_columns, periods_a_year
from dsgelib.errors import DataError, ModelError, listed
from dsgelib.validation import Names, checked_call, chosen, finite, whole

FORMAT = 1
BAND = (5, 95)  # percentiles
_STATISTICS = ("s.d.", "autocorrelation")


@dataclass(frozen=True)
class DataMoments:
    """The moments of detrended series, and all that is needed to treat a model's in the same way.

    `correlations` is a square table. `growth` names the series that are growth rates.
    """

    std: pd.Series
    autocorrelation: pd.Series
    correlations: pd.DataFrame
    periods: int
    per_year: int
    method: str
    smoothing: float | None
    growth: tuple[str, ...]
    sample: str

    @property
    def table(self) -> pd.DataFrame:
        """A row for each series. Correlations are with the first."""
        first = self.std.index[0]
        columns = self.std, self.autocorrelation, self.correlations[first]
        return pd.concat(columns, axis=1, keys=[*_STATISTICS, f"correlation with {first}"])

    def to_dict(self) -> dict[str, Any]:
        stored = {
            name: value.round(10).to_dict() if hasattr(value, "to_dict") else value
            for name, value in vars(self).items()
        }
        return {"format": FORMAT, **stored, "growth": list(self.growth)}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> DataMoments:
        fields = dict(stored)
        if (version := fields.pop("format", None)) != FORMAT:
            raise DataError(f"These moments have format {version!r}; this version reads {FORMAT}.")
        kinds = {"std": pd.Series, "autocorrelation": pd.Series, "correlations": pd.DataFrame}
        fields |= {name: kind(fields[name]) for name, kind in kinds.items()}
        fields["growth"] = tuple(fields["growth"])
        return cls(**fields)

    def _repr_html_(self) -> str:
        return self.table.round(2).to_html()


def measure(
    data: pd.DataFrame, method: str = "hp", smoothing: float | None = None, growth: Names = ()
) -> DataMoments:
    """Detrend the series, which must cover the same periods, and take their moments."""
    if not isinstance(data, pd.DataFrame) or data.empty or not data.columns.is_unique:
        raise DataError("The data must be a DataFrame with one named column for each series.")
    if len(gaps := data.columns[data.isna().any()]):
        raise DataError(
            f"Some periods are missing in {listed(gaps)}. Cut the table to the periods that every "
            "series covers, as .dropna() does."
        )
    cycles = detrend(data, method, smoothing).dropna().to_numpy()
    if len(still := data.columns[cycles.std(axis=0) <= 1e-10 * data.astype(float).abs().max()]):
        raise DataError(f"Nothing is left of {listed(still)} once the trend is removed.")
    std, autocorrelation, correlations = _moments(cycles[None])
    return DataMoments(
        pd.Series(std[0], data.columns),
        pd.Series(autocorrelation[0], data.columns),
        pd.DataFrame(correlations[0], data.columns, data.columns),
        len(data),
        periods_a_year(data),
        method,
        smoothing,
        tuple(chosen(growth or (), data.columns, "series")),
        f"{data.index[0]} to {data.index[-1]}",
    )


@checked_call
def compare_moments(
    solution: Solution,
    data: pd.DataFrame | DataMoments,
    variables: Mapping[str, str] | None = None,
    *,
    method: str | None = None,
    smoothing: float | None = None,
    growth: Names = None,
    scale: float = 1.0,
    model_period: str = "quarter",
    samples: int = 500,
    seed: int = 0,
) -> pd.DataFrame:
    """A model's moments beside the data's, under the same filter and frequency.

    The model is simulated many times, each for as long as the data. Each sample is turned into
    years if the data are annual, and detrended as they are. The band holds 90% of the samples. So a
    moment of the data that lies outside it would be unusual if the model, at these parameter
    values, were true.

    Parameters
    ----------
    solution : Solution
    data : DataFrame, or stored moments such as `course.iran.moments()`
        Series with their trends still in: logs of quantities, and rates. Annual data need a
        PeriodIndex, as `read_data` gives; data without dates are taken to be quarterly.
    variables : dict, optional
        For each series to compare, the model's variable. The default is every series, under its
        own name. The first is the one that relative sizes and correlations refer to.
    method, smoothing : optional
        As for `detrend`. The default is the Hodrick-Prescott filter.
    growth : str or list of str, optional
        The series that are growth rates, such as inflation. A year's value is then the growth of
        the year's mean level. For any other series it is the mean of the four quarters.
    scale : float, optional
        What turns the model's units into the data's: 100 for fractions against per cent.
    model_period : {"quarter", "year"}, optional
    samples : int, optional
        How many samples to simulate.
    seed : int, optional

    Returns
    -------
    DataFrame
        A row for each moment and series. The columns are `data`, `model` (the median sample),
        `low` and `high` (the band), and `inside`.

    Examples
    --------
    >>> from dsgelib import Model
    >>> solution = Model({"ar": "y = 0.9*y(-1) + e"}, shocks={"e": 1}).solve()
    >>> data = solution.simulate(120, seed=1)
    >>> compare_moments(solution, 2 * data).loc["s.d.", "inside"].to_dict()
    {'y': False}
    """
    if not isinstance(solution, Solution):
        raise ModelError("compare_moments needs a solution, as model.solve() gives.")
    if not isinstance(variables, Mapping | None) or variables == {}:
        raise ModelError('variables must pair series with variables, like {"output": "y"}.')
    if isinstance(data, DataMoments):
        if any(option is not None for option in (method, smoothing, growth)):
            raise DataError("Stored moments fix method, smoothing and growth: leave those out.")
        found = data
    else:
        if variables and isinstance(data, pd.DataFrame):
            data = data[chosen(variables, data.columns, "series")]
        found = measure(data, method or "hp", smoothing, growth)
    series = chosen(variables, found.std.index, "series")
    names = chosen(
        variables.values() if variables else series, solution.model.variables, "variable"
    )
    [unit] = chosen([model_period], ("quarter", "year"), "model_period")
    if unit == "year" and found.per_year == 4:
        raise DataError(
            "An annual model cannot be set beside quarterly data: make the data annual."
        )

    to_years = unit == "quarter" and found.per_year == 1
    length = 4 * (found.periods + 1) if to_years else found.periods
    paths = _simulated(solution, names, length, whole(samples, "samples", 20, 10_000), seed)
    if to_years:
        paths = _annual(paths, [name in found.growth for name in series])
    paths = paths * finite(scale, "scale")
    std, autocorrelation, correlations = _moments(_cycles(paths, found))

    first, others = series[0], series[1:]
    rows = [(statistic, name) for statistic in _STATISTICS for name in series]
    rows += [
        (f"{x} {first}", name) for x in ("s.d. relative to", "correlation with") for name in others
    ]
    observed = np.r_[
        found.std[series],
        found.autocorrelation[series],
        found.std[others] / found.std[first],
        found.correlations.loc[others, first],
    ]
    simulated = np.hstack([std, autocorrelation, std[:, 1:] / std[:, :1], correlations[:, 0, 1:]])
    model, low, high = np.percentile(simulated, (50, *BAND), axis=0)
    return pd.DataFrame(
        {"data": observed, "model": model, "low": low, "high": high},
        pd.MultiIndex.from_tuples(rows, names=["moment", "series"]),
    ).assign(inside=(low <= observed) & (observed <= high))


def _simulated(
    solution: Solution, names: list[str], length: int, samples: int, seed: int
) -> np.ndarray:
    """Sample by period by variable. States start from their long-run distribution, not at rest."""
    space, generator = solution.state_space, np.random.default_rng(whole(seed, "seed", 0, 2**64))
    impact = space.impact @ solution.linear.shock_factor
    among_states, to_states = space.transition[space.states], impact[space.states]
    # Doubling gives the states' covariance after 1,024 periods, which a unit root has too.
    spread, power = to_states @ to_states.T, among_states
    for _ in range(10):
        spread, power = spread + power @ spread @ power.T, power @ power
    sizes, directions = np.linalg.eigh(spread)
    states = (
        generator.standard_normal((samples, len(sizes))) * np.sqrt(sizes.clip(0)) @ directions.T
    )
    shown = [space.names.index(name) for name in names]
    paths = np.empty((samples, length, len(names)))
    for period in range(length):
        shocks = generator.standard_normal((samples, impact.shape[1]))
        now = states @ space.transition.T + shocks @ impact.T
        paths[:, period], states = now[:, shown], now[:, space.states]
    if still := [x for x, size in zip(names, paths.std(axis=(0, 1)), strict=True) if size < 1e-13]:
        raise ModelError(f"No shock moves {listed(still)}, so there are no moments to compare.")
    return paths


def _annual(paths: np.ndarray, is_growth: Iterable[bool]) -> np.ndarray:
    """The first year is spent on the growth rates."""

    def means(quarters: np.ndarray) -> np.ndarray:
        return quarters.reshape(len(quarters), -1, 4, quarters.shape[-1]).mean(axis=2)

    return np.where(
        list(is_growth), np.diff(means(paths.cumsum(axis=1)), axis=1), means(paths)[:, 1:]
    )


def _cycles(paths: np.ndarray, like: DataMoments) -> np.ndarray:
    samples, periods, count = paths.shape
    columns = paths.transpose(1, 0, 2).reshape(periods, -1)
    cycles = detrend_columns(columns, like.method, like.smoothing, like.per_year)
    return cycles[~np.isnan(cycles[:, 0])].reshape(-1, samples, count).transpose(1, 0, 2)


def _moments(cycles: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each sample: standard deviations, first autocorrelations, and all correlations."""

    def standard(x: np.ndarray) -> np.ndarray:
        return (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)

    whole_sample = standard(cycles)
    return (
        cycles.std(axis=1, ddof=1),
        (standard(cycles[:, 1:]) * standard(cycles[:, :-1])).mean(axis=1),
        whole_sample.transpose(0, 2, 1) @ whole_sample / cycles.shape[1],
    )
