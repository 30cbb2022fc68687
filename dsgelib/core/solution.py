"""`Solution`: impulse responses, simulations and moments of a solved model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from dsgelib.core.planning import planned_solution
from dsgelib.core.solving import stable_solution
from dsgelib.errors import ModelError, NoValueError, listed, unknown, warn
from dsgelib.markup.summaries import solution_html
from dsgelib.model.calibration import LARGEST
from dsgelib.model.compiled import LinearModel
from dsgelib.model.loss import loss_weights
from dsgelib.solve import forecast
from dsgelib.solve.moments import Stationary
from dsgelib.solve.state_space import StateSpace
from dsgelib.validation import Names, a_probability, checked_calls, finite, positions, whole

if TYPE_CHECKING:
    from dsgelib import Model

MAX_PERIODS = 2_000_000
MAX_CELLS = 100_000_000


class Matrices(NamedTuple):
    """What `Solution.matrices` returns."""

    lead: pd.DataFrame
    current: pd.DataFrame
    lag: pd.DataFrame
    shock: pd.DataFrame
    transition: pd.DataFrame
    impact: pd.DataFrame
    shock_covariance: pd.DataFrame


@checked_calls
class Solution:
    """The unique stable solution of a model, from `Model.solve`.

    Results are deviations from the steady state: of the level, or of the log for a variable in
    the model's `logs`. Moments are theoretical, and NaN for a variable with a unit root unless a
    filter removes it.

    Examples
    --------
    >>> from dsgelib import Model
    >>> solution = Model({"ar": "x = 0.6*x(-1) + e"}, shocks={"e": 0.8}).solve()
    >>> solution.std().round(6).to_dict()
    {'x': 1.0}
    """

    def __init__(self, model: Model, linear: LinearModel, space: StateSpace) -> None:
        if not (sizes := np.abs(space.impact)).max(initial=0) < LARGEST:
            name = space.names[int(np.nan_to_num(sizes, nan=np.inf).max(axis=1).argmax())]
            raise NoValueError(f"The response of {name} is above {LARGEST:g}: change its units.")
        self.model, self.linear, self.state_space = model, linear, space

    @cached_property
    def stationary(self) -> Stationary:
        return Stationary(self.state_space)

    @cached_property
    def centre(self) -> np.ndarray:
        # The steady state as data measure it: its log, for a variable linearised in logs.
        levels, logged = self.linear.steady_state.copy(), [*self.model.compiled.logged.values()]
        levels[logged] = np.log(levels[logged])
        return levels

    @property
    def parameters(self) -> Mapping[str, float]:
        """The values that this solution used, overrides and derived parameters included."""
        names = self.model.statement.parameters
        return MappingProxyType(dict(zip(names, self.linear.parameters, strict=True)))

    def irf(self, shock: str, periods: int = 20, size: float | None = None) -> pd.DataFrame:
        """The impulse responses to a shock.

        Parameters
        ----------
        shock : str
            Its name. Correlated shocks are made orthogonal in the order of `model.shocks`, as in
            Dynare.
        periods : int, optional
            How many periods to follow.
        size : float, optional
            The shock's size. The default is one standard deviation.

        Returns
        -------
        DataFrame
            A row for each period and a column for each variable. Period 1 is the impact.

        Examples
        --------
        >>> from dsgelib import Model
        >>> solution = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1}).solve()
        >>> solution.irf("e", periods=2, size=4)["x"].to_dict()
        {1: 4.0, 2: 2.0}
        """
        path = responses(self, shock, self._periods(periods, "periods"), size)
        if size is None and not self.linear.shock_sd[self.model.shocks.index(shock)]:
            # The same text for each such shock, so that a loop over them warns once.
            idle = listed(
                map(repr, np.array(self.model.shocks)[self.linear.shock_sd == 0].tolist())
            )
            warn(
                f"The standard deviation of {idle} is zero, so the responses are zero. Pass size=, "
                "or give the shock a size: in a .mod file, that is done in a shocks block."
            )
        return self._by_period(path)

    def forecast(
        self, start: Mapping[str, float] | None = None, periods: int = 8, probability: float = 0.9
    ) -> pd.DataFrame:
        """The expected path from a known point, with a band for future shocks.

        Parameters
        ----------
        start : dict, optional
            Deviations from the steady state in period 0, such as a row of `simulate`. What is left
            out is zero. Name an earlier period as in "x(-1)".
        periods : int, optional
            How many periods to forecast.
        probability : float, optional
            The chance that a variable lies inside its band in a period.

        Returns
        -------
        DataFrame
            A row for each period. Each variable has the columns "lower", "mean" and "upper".

        Examples
        --------
        >>> from dsgelib import Model
        >>> solution = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1}).solve()
        >>> solution.forecast({"x": 4}, periods=2)["x"].round(2).to_numpy().tolist()
        [[0.36, 2.0, 3.64], [-0.84, 1.0, 2.84]]
        """
        space, n = self.state_space, len(self.model.variables)
        periods, point = self._periods(periods, "periods"), np.zeros(len(space.names))
        if start is not None and not hasattr(start, "items"):
            raise ModelError('start must be a dict of deviations, like {"k": -0.1}.')
        for name, value in () if start is None else start.items():
            if name not in space.names:
                raise ModelError(unknown("variable", name, space.names))
            point[space.names.index(name)] = finite(value, f"The start of {name!r}")
        mean = forecast.expected_path(space, point, periods)[None, :, :n]
        sd = forecast.error_sd(space, self.linear.shock_factor, periods)[None, :, :n]
        found = forecast.bands(mean, sd, a_probability(probability))
        return banded(found, self.model.variables, pd.RangeIndex(1, periods + 1, name="period"))

    def simulate(
        self, periods: int = 200, seed: int | None = 0, burn_in: int = 200
    ) -> pd.DataFrame:
        """A sample with normal shocks.

        Parameters
        ----------
        periods : int, optional
            The sample's length.
        seed : int or None, optional
            The same seed gives the same sample. None gives a new one each time.
        burn_in : int, optional
            How many periods before the sample the economy leaves its steady state.

        Returns
        -------
        DataFrame
            A row for each period and a column for each variable.
        """
        total = self._periods(periods, "periods") + self._periods(burn_in, "burn_in", 0)
        generator = np.random.default_rng(None if seed is None else whole(seed, "seed", 0, 2**64))
        draws = generator.standard_normal((total, len(self.model.shocks)))
        impulses = draws @ (self.state_space.impact @ self.linear.shock_factor).T
        path = self.state_space.propagate(impulses)
        return self._by_period(path[burn_in:, : len(self.model.variables)])

    def std(self, hp: float | None = None, shocks: Names = None) -> pd.Series:
        """The standard deviation of each variable.

        Parameters
        ----------
        hp : float, optional
            The smoothing parameter of a filter to apply first, such as 1600 for quarters.
        shocks : str or list of str, optional
            The only shocks to count. The default is all of them.

        Returns
        -------
        Series

        References
        ----------
        The filter is that of Hodrick and Prescott (1997).
        """
        return pd.Series(np.sqrt(variances(self, hp, shocks)), self.model.variables, name="std")

    def covariance(self, hp: float | None = None, shocks: Names = None) -> pd.DataFrame:
        """The covariance of each pair of variables.

        Parameters
        ----------
        hp, shocks : optional
            As for `std`.

        Returns
        -------
        DataFrame
            A row and a column for each variable.
        """
        return self._by_variable(_autocovariances(self, 0, hp, shocks)[0], self.model.variables)

    def correlation(self, hp: float | None = None, shocks: Names = None) -> pd.DataFrame:
        """The correlation of each pair of variables.

        Parameters
        ----------
        hp, shocks : optional
            As for `std`.

        Returns
        -------
        DataFrame
            A row and a column for each variable, with NaN for one that does not move.
        """
        covariance = _autocovariances(self, 0, hp, shocks)[0]
        std = np.sqrt(_moving(covariance.diagonal()))
        return self._by_variable(covariance / np.outer(std, std), self.model.variables)

    def autocorrelation(
        self, lags: int = 5, hp: float | None = None, shocks: Names = None
    ) -> pd.DataFrame:
        """The correlation of each variable with its own past.

        Parameters
        ----------
        lags : int, optional
            The longest lag.
        hp, shocks : optional
            As for `std`.

        Returns
        -------
        DataFrame
            A row for each variable and a column for each lag.
        """
        own = _autocovariances(self, whole(lags, "lags", most=200), hp, shocks).diagonal(0, 1, 2)
        table = self._by_variable((own[1:] / _moving(own[0])).T, range(1, lags + 1))
        return table.rename_axis(columns="lag")

    def variance_decomposition(
        self, horizon: int | None = None, hp: float | None = None
    ) -> pd.DataFrame:
        """Each shock's share in the variance of each variable.

        Parameters
        ----------
        horizon : int, optional
            Decompose the variance of the forecast error so many periods ahead.
        hp : float, optional
            As for `std`. It cannot go with `horizon`.

        Returns
        -------
        DataFrame
            A row for each variable and a column for each shock. Shares run from 0 to 1.
        """
        shocks = self.model.shocks
        if horizon is None:
            parts = [variances(self, hp, shock) for shock in shocks]
        elif hp is not None:
            raise ModelError("Give horizon= or hp=, not both: forecast errors are not filtered.")
        else:
            periods = self._periods(horizon, "horizon")
            parts = [(responses(self, shock, periods) ** 2).sum(axis=0) for shock in shocks]
        table = np.reshape(parts, (len(shocks), len(self.model.variables))).T
        return self._by_variable(table / _moving(table.sum(axis=1))[:, None], shocks)

    def loss(self, loss: str, shocks: Names = None) -> float:
        """The expected value of a quadratic loss in one period.

        Parameters
        ----------
        loss : str
            A quadratic form in current variables, such as "pi^2 + 0.5*x^2".
        shocks : optional
            As for `std`.

        Returns
        -------
        float
        """
        weights = loss_weights(self.model.compiled.scope, loss, self.linear.parameters)
        used = weights != 0
        return float(weights[used] @ _autocovariances(self, 0, None, shocks)[0][used])

    def decision_rules(self) -> pd.DataFrame:
        """How each variable follows from the past and from today's shocks.

        Returns
        -------
        DataFrame
            A row for each variable. The columns are last period's states, and then the shocks.
        """
        space = self.state_space
        lagged = [_lagged(space.names[i]) for i in space.states]
        coefficients = np.hstack([space.transition, space.impact])[: len(self.model.variables)]
        return self._by_variable(coefficients, [*lagged, *self.model.shocks])

    def matrices(self) -> Matrices:
        """The matrices of the linear model and of its solution, with their rows and columns named.

        With x for the variables and e for the shocks, the model and its solution are::

            lead E[x(+1)] + current x + lag x(-1) + shock e = 0
            x = transition x(-1) + impact e

        Each equation is taken as its left side minus its right. A lead or lag of more than one
        period adds an auxiliary variable, such as "x(-1)", with an equation of the same name.
        Under commitment, the solution's x also holds the planner's Lagrange multipliers.

        `impact` is for shocks of size one, where `irf` takes one standard deviation. A column of
        `lag` or `transition` is that of last period's value: "x(-1)" there is two periods back.

        Returns
        -------
        named tuple of DataFrames
            `lead`, `current`, `lag` and `shock` have a row for each equation, and `transition` and
            `impact` one for each variable. `shock_covariance` is the covariance of e.

        Examples
        --------
        >>> from dsgelib import Model
        >>> found = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1}).solve().matrices()
        >>> found.lag.to_dict(), found.transition.to_dict()
        ({'x': {'ar': -0.5}}, {'x': {'x': 0.5}})
        """
        space, shocks, factor = self.state_space, list(self.model.shocks), self.linear.shock_factor
        names, solved = list(self.model.compiled.layout.names), list(space.names)
        rows = [*self.model.equations, *names[len(self.model.variables) :]]
        *dates, shock = np.split(self.linear.matrix + 0.0, len(names) * np.arange(1, 4), axis=1)
        lead, current, lag = (pd.DataFrame(block, rows, names) for block in dates)
        transition = np.zeros((len(solved), len(solved)))
        transition[:, space.states] += space.transition
        return Matrices(
            *(lead, current, lag, pd.DataFrame(shock, rows, shocks)),
            pd.DataFrame(transition, solved, solved),
            pd.DataFrame(space.impact + 0.0, solved, shocks),
            pd.DataFrame(factor @ factor.T, shocks, shocks),
        )

    def roots(self) -> pd.Series:
        """The model's roots, as Dynare's `check` lists them.

        Returns
        -------
        Series
            Their moduli, from the smallest.

        References
        ----------
        Blanchard and Kahn (1980) count those above one against the forward-looking variables.
        """
        moduli = np.sort(self.state_space.roots)
        return pd.Series(np.where(moduli > 1e10, np.inf, moduli), name="modulus")

    def _periods(self, count: int, what: str, least: int = 1) -> int:
        return whole(count, what, least, min(MAX_PERIODS, MAX_CELLS // len(self.state_space.names)))

    def _by_period(self, values: np.ndarray) -> pd.DataFrame:
        periods = pd.RangeIndex(1, len(values) + 1, name="period")
        return pd.DataFrame(values, periods, list(self.model.variables))

    def _by_variable(self, values: np.ndarray, columns: Iterable[object]) -> pd.DataFrame:
        return pd.DataFrame(values + 0.0, list(self.model.variables), list(columns))

    def __repr__(self) -> str:
        return f"<Solution of {self.model!r}>"

    def _repr_html_(self) -> str:
        return solution_html(self.model.statement, self.state_space.roots, self.decision_rules())


def solve(model: Model, overrides: Mapping[str, float], explain: bool = True) -> Solution:
    """`Model.solve`. With `explain=False` a failure has only its `kind`, which is much quicker."""
    linear = model.compiled.linearise(overrides)
    if planner := model.statement.planner:
        return Solution(model, linear, planned_solution(model.compiled, linear, planner))
    return Solution(model, linear, stable_solution(model.compiled, linear, explain))


def responses(
    solution: Solution, shock: str, periods: int, size: float | None = None
) -> np.ndarray:
    """`Solution.irf` as an array, for loops in which a table would cost more than the solve."""
    path = solution.state_space.impulse_response(impulse(solution, shock, size), periods)
    return path[:, : len(solution.model.variables)]


def impulse(solution: Solution, shock: str, size: float | None = None) -> np.ndarray:
    """The value of each shock when this one hits: those correlated with it move too."""
    [j] = positions([shock], solution.model.shocks, "shock")
    shocks = solution.linear.shock_factor[:, j]
    if size is not None:
        direction = shocks / shocks[j] if shocks[j] else np.eye(len(shocks))[j]
        shocks = direction * finite(size, "size")
    return shocks


def banded(values: np.ndarray, variables: Iterable[str], index: pd.Index) -> pd.DataFrame:
    """A table from an array by period, variable, and lower end, mean and upper end."""
    columns = pd.MultiIndex.from_product([list(variables), ["lower", "mean", "upper"]])
    return pd.DataFrame(values.reshape(len(index), -1) + 0.0, index, columns)


def variances(solution: Solution, hp: float | None = None, shocks: Names = None) -> np.ndarray:
    """The squares of `Solution.std`, as an array."""
    return np.maximum(_autocovariances(solution, 0, hp, shocks)[0].diagonal(), 0)


def _autocovariances(solution: Solution, lags: int, hp: float | None, shocks: Names) -> np.ndarray:
    if hp is not None and not 0 < finite(hp, "hp") <= 1e7:
        raise ModelError(f"hp must be above zero and at most 1e7, not {hp}.")
    factor = solution.linear.shock_factor[:, positions(shocks, solution.model.shocks, "shock")]
    n = len(solution.model.variables)
    return solution.stationary.autocovariances(factor, lags, hp)[:, :n, :n]


def _moving(variances: np.ndarray) -> np.ndarray:
    """The variances, with NaN for those that are only rounding error."""
    return np.where(variances > 1e-26 * np.nanmax(variances, initial=0), variances, np.nan)


def _lagged(name: str) -> str:
    head, _, date = name.partition("(")
    return f"{head}({int(date[:-1] or 0) - 1:+d})"
