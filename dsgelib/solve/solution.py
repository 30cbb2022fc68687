"""`Solution`: impulse responses, simulations and moments of a solved model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from dsgelib.errors import ModelError, NoValueError, SolutionError, checked_call, unknown
from dsgelib.model.model import Model
from dsgelib.model.records import finite, whole
from dsgelib.model.system import LARGEST, Linearised, System
from dsgelib.solve.first_order import NoUniqueSolution, StateSpace, Timing, solve_first_order
from dsgelib.solve.loss import loss_weights
from dsgelib.solve.moments import Stationary
from dsgelib.solve.planner import solve_planner

if TYPE_CHECKING:
    import pandas as pd

Names = str | Iterable[str] | None

MAX_PERIODS = 2_000_000
MAX_CELLS = 100_000_000


@lru_cache(maxsize=64)
def _timing(system: System) -> Timing:
    return Timing(system.names, system.pattern)


def solve(model: Model, overrides: Mapping[str, float], explain: bool = True) -> Solution:
    """`Model.solve`. With `explain=False` a failure has only its `kind`, which is much quicker."""
    linear = model._linearise(overrides)
    if model._statement.planner:
        return Solution(model, linear, solve_planner(model, linear))
    timing = _timing(model._system)
    try:
        with np.errstate(all="ignore"):
            return Solution(model, linear, solve_first_order(linear.matrix, timing))
    except NoUniqueSolution as failure:
        kind = failure.args[0]
    if not explain:
        raise SolutionError(f"There is no unique stable solution ({kind}).", kind)
    from dsgelib.solve import diagnosis

    raise diagnosis.explain(kind, linear.matrix, timing, model._system.equations)


def positions(names: Names, known: tuple[str, ...], what: str) -> list[int]:
    """Where each name stands among `known`. None means all of them."""
    if names is None:
        return list(range(len(known)))
    chosen = [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)
    for name in chosen:
        if name not in known:
            raise ModelError(unknown(what, name, known))
    return [known.index(name) for name in chosen]


class Solution:
    """The unique stable solution of a model, from `Model.solve`.

    Results are deviations from the steady state: of the level, or of the log for a variable in
    the model's `logs`. Moments are theoretical, and NaN for a variable with a unit root. Where a
    method takes `hp`, it is the Hodrick-Prescott smoothing parameter; `shocks` keeps only the
    named shocks.

    >>> solution = Model({"ar": "x = 0.6*x(-1) + e"}, shocks={"e": 0.8}).solve()
    >>> solution.std().round(6).to_dict()
    {'x': 1.0}
    """

    def __init__(self, model: Model, linear: Linearised, space: StateSpace) -> None:
        if not (sizes := np.abs(space.impact)).max(initial=0) < LARGEST:
            name = space.names[int(np.nan_to_num(sizes, nan=np.inf).max(axis=1).argmax())]
            raise NoValueError(f"The response of {name} is above {LARGEST:g}: change its units.")
        self.model = model
        self._linear = linear
        self._space = space

    @property
    def parameters(self) -> Mapping[str, float]:
        """The values that this solution used, overrides and derived parameters included."""
        names = self.model._system.parameters
        return MappingProxyType(dict(zip(names, self._linear.parameters, strict=True)))

    @checked_call
    def irf(self, shock: str, periods: int = 20, size: float | None = None) -> pd.DataFrame:
        """Responses to a shock of one standard deviation, or of `size`. Period 1 is the impact.

        Correlated shocks are made orthogonal in the order of `model.shocks`, as in Dynare.

        >>> solution = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1}).solve()
        >>> solution.irf("e", periods=2, size=4)["x"].to_dict()
        {1: 4.0, 2: 2.0}
        """
        periods = self._periods(periods, "periods")
        return self._by_period(self._responses(shock, periods, size))

    @checked_call
    def simulate(
        self, periods: int = 200, seed: int | None = 0, burn_in: int = 200
    ) -> pd.DataFrame:
        """A sample with normal shocks. It leaves the steady state `burn_in` periods earlier."""
        total = self._periods(periods, "periods") + self._periods(burn_in, "burn_in", 0)
        generator = np.random.default_rng(None if seed is None else whole(seed, "seed", 0, 2**64))
        draws = generator.standard_normal((total, len(self.model.shocks)))
        pushes = draws @ (self._space.impact @ self._factor).T
        return self._by_period(self._propagate(pushes)[burn_in:])

    @checked_call
    def std(self, hp: float | None = None, shocks: Names = None) -> pd.Series:
        """The standard deviation of each variable."""
        import pandas as pd

        return pd.Series(np.sqrt(self._variances(hp, shocks)), self.model.variables, name="std")

    @checked_call
    def covariance(self, hp: float | None = None, shocks: Names = None) -> pd.DataFrame:
        """The covariance of each pair of variables."""
        return self._by_variable(self._autocovariances(0, hp, shocks)[0], self.model.variables)

    @checked_call
    def correlation(self, hp: float | None = None, shocks: Names = None) -> pd.DataFrame:
        """The correlation of each pair of variables; NaN for one that does not move."""
        covariance = self._autocovariances(0, hp, shocks)[0]
        std = np.sqrt(_moving(covariance.diagonal()))
        return self._by_variable(covariance / np.outer(std, std), self.model.variables)

    @checked_call
    def autocorrelation(
        self, lags: int = 5, hp: float | None = None, shocks: Names = None
    ) -> pd.DataFrame:
        """The correlation of each variable with its own past, one column for each lag."""
        own = self._autocovariances(whole(lags, "lags", most=200), hp, shocks).diagonal(0, 1, 2)
        table = self._by_variable((own[1:] / _moving(own[0])).T, range(1, lags + 1))
        return table.rename_axis(columns="lag")

    @checked_call
    def variance_decomposition(
        self, horizon: int | None = None, hp: float | None = None
    ) -> pd.DataFrame:
        """Each shock's share, from 0 to 1, in the variance of each variable.

        With `horizon`, the variance is that of the forecast error so many periods ahead.
        """
        shocks = self.model.shocks
        if horizon is None:
            parts = [self._variances(hp, shock) for shock in shocks]
        elif hp is not None:
            raise ModelError("Give horizon= or hp=, not both: forecast errors are not filtered.")
        else:
            periods = self._periods(horizon, "horizon")
            parts = [(self._responses(shock, periods, None) ** 2).sum(axis=0) for shock in shocks]
        table = np.reshape(parts, (len(shocks), len(self.model.variables))).T
        return self._by_variable(table / _moving(table.sum(axis=1))[:, None], shocks)

    @checked_call
    def loss(self, loss: str, shocks: Names = None) -> float:
        """The expected value in one period of a quadratic loss such as "pi^2 + 0.5*x^2"."""
        weights = loss_weights(self.model, loss, self._linear)
        used = weights != 0
        return float(weights[used] @ self._autocovariances(0, None, shocks)[0][used])

    @checked_call
    def decision_rules(self) -> pd.DataFrame:
        """Each variable's coefficients on last period's states and on this period's shocks."""
        space = self._space
        lagged = [_lagged(space.names[i]) for i in space.states]
        coefficients = np.hstack([space.transition, space.impact])[: len(self.model.variables)]
        return self._by_variable(coefficients, [*lagged, *self.model.shocks])

    @checked_call
    def roots(self) -> pd.Series:
        """The moduli of the model's roots, from the smallest, as Dynare's `check` lists them."""
        import pandas as pd

        moduli = np.sort(self._space.roots)
        return pd.Series(np.where(moduli > 1e10, np.inf, moduli), name="modulus")

    @cached_property
    def _factor(self) -> np.ndarray:
        """The lower Cholesky factor of the shocks' covariance."""
        sd, correlation = self._linear.shock_sd, self._linear.correlation_factor
        return np.diag(sd) if correlation is None else sd[:, None] * correlation

    @cached_property
    def _stationary(self) -> Stationary:
        return Stationary(self._space)

    def _periods(self, count: int, what: str, least: int = 1) -> int:
        return whole(count, what, least, min(MAX_PERIODS, MAX_CELLS // len(self._space.names)))

    def _responses(self, shock: str, periods: int, size: float | None) -> np.ndarray:
        [j] = positions([shock], self.model.shocks, "shock")
        impulse = self._factor[:, j]
        if size is not None:
            direction = impulse / impulse[j] if impulse[j] else np.eye(len(impulse))[j]
            impulse = direction * finite(size, "size")
        pushes = np.zeros((periods, len(self._space.names)))
        pushes[0] = self._space.impact @ impulse
        return self._propagate(pushes)

    def _propagate(self, pushes: np.ndarray) -> np.ndarray:
        """The path of the model's variables, given the shocks' direct effect in each period."""
        space = self._space
        among_states, states = space.transition[space.states], pushes[:, space.states]
        for t in range(1, len(states)):
            states[t] += among_states @ states[t - 1]
        pushes[1:] += states[:-1] @ space.transition.T
        return pushes[:, : len(self.model.variables)] + 0.0  # adding zero turns -0.0 into 0.0

    def _autocovariances(self, lags: int, hp: float | None, shocks: Names) -> np.ndarray:
        if hp is not None and not 0 < finite(hp, "hp") <= 1e7:
            raise ModelError(f"hp must be above zero and at most 1e7, not {hp}.")
        factor = self._factor[:, positions(shocks, self.model.shocks, "shock")]
        n = len(self.model.variables)
        return self._stationary.autocovariances(factor, lags, hp)[:, :n, :n]

    def _variances(self, hp: float | None, shocks: Names) -> np.ndarray:
        return np.maximum(self._autocovariances(0, hp, shocks)[0].diagonal(), 0)

    def _by_period(self, values: np.ndarray) -> pd.DataFrame:
        import pandas as pd

        periods = pd.RangeIndex(1, len(values) + 1, name="period")
        return pd.DataFrame(values, periods, list(self.model.variables))

    def _by_variable(self, values: np.ndarray, columns: Iterable[object]) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(values + 0.0, list(self.model.variables), list(columns))

    def __repr__(self) -> str:
        return f"<Solution of {self.model!r}>"

    def _repr_html_(self) -> str:
        from dsgelib.display.summaries import solution_html

        return solution_html(self)


def _moving(variances: np.ndarray) -> np.ndarray:
    """The variances, with NaN for those that are only rounding error."""
    return np.where(variances > 1e-26 * np.nanmax(variances, initial=0), variances, np.nan)


def _lagged(name: str) -> str:
    head, _, date = name.partition("(")
    return f"{head}({int(date[:-1] or 0) - 1:+d})"
