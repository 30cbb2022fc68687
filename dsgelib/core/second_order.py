"""`second_order`: what risk does to a model's means, responses and welfare."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from dsgelib.core.model import Model, a_model
from dsgelib.core.solution import MAX_CELLS, MAX_PERIODS, Solution, impulse
from dsgelib.core.welfare import KINDS, Household
from dsgelib.errors import ModelError, NoValueError, listed, unknown, warn
from dsgelib.model.curvature import of_equations
from dsgelib.solve.pruned_moments import PrunedMoments
from dsgelib.solve.second_order import loadings, solve_second_order
from dsgelib.validation import Names, checked_call, checked_calls, chosen, finite, whole

# Variables times the square of the number of states and shocks. Each array of them takes 160 MB.
MAX_COEFFICIENTS = 20_000_000
Start = Mapping[str, float] | None


@checked_calls
class SecondOrder:
    """A model's second-order solution, from `second_order`.

    As in a `Solution`, results are deviations from the steady state: of the level, or of the log
    for a variable in the model's `logs`. Paths and moments are those of the pruned solution, with
    normal shocks. A moment is NaN for a variable that a unit root reaches.

    Attributes
    ----------
    first_order : Solution
        The first-order solution at the same values.
    """

    def __init__(self, first: Solution) -> None:
        self.first_order, self.model = first, first.model
        model, linear, space = first.model.compiled, first.linear, first.state_space
        if model.statement.planner:
            raise ModelError("Optimal policy is solved at first order only. Give a policy rule.")
        n, width = len(space.names), len(space.states) + len(self.model.shocks)
        if n * width**2 > MAX_COEFFICIENTS:
            raise ModelError(
                f"With {n:,} variables and {width:,} states and shocks, the second-order rules "
                f"have {n * width**2:,} coefficients, and the limit is {MAX_COEFFICIENTS:,}. "
                "Shorten the longest lags, or solve at first order."
            )
        curvature = of_equations(model.dynamic, tuple(model.logged))
        levels = dict(zip(self.model.variables, linear.steady_state.tolist(), strict=True))
        hessians = curvature.at(linear.parameters, levels)[1]
        if rough := [row for row, _, hessian in hessians if not math.isfinite(hessian.sum())]:
            raise NoValueError(
                f"Equation {list(self.model.equations)[rough[0]]!r} has no finite second "
                "derivative at the steady state. Look for a power below 2 of something that is "
                "zero there, or solve at first order."
            )
        factor = linear.shock_factor
        with np.errstate(all="ignore"):
            known, later = loadings(space, factor, self.model.shocks, curvature.moving)
            self.rules = solve_second_order(linear.matrix, space, factor, hessians, known, later)
        if not math.isfinite(self.rules.quadratic.sum() + self.rules.risk.sum()):
            raise NoValueError("The second-order terms overflow: change the model's units.")

    @cached_property
    def moments(self) -> PrunedMoments:
        return PrunedMoments(self.rules)

    def decision_rules(self) -> pd.DataFrame:
        """How each variable follows from the past, from today's shocks and from risk.

        Returns
        -------
        DataFrame
            A row for each variable, which is the sum of each coefficient times its column's name.
            "(correction)" is the constant that risk adds. Then come the columns of
            `Solution.decision_rules`, and their products, such as "k(-1)*e".
        """
        linear, n = self.first_order.decision_rules(), len(self.model.variables)
        names, (i, j) = list(linear.columns), np.triu_indices(linear.shape[1])
        products = [f"{names[a]}*{names[b]}" for a, b in zip(i, j, strict=True)]
        weights = self.rules.quadratic[:n, i, j] * (2 - (i == j))
        table = np.column_stack([self.rules.risk[:n], linear.to_numpy(), weights]) + 0.0
        return pd.DataFrame(table, linear.index, ["(correction)", *names, *products])

    def mean(self, levels: bool = False) -> pd.Series:
        """The long-run mean of each variable.

        Parameters
        ----------
        levels : bool, optional
            Give the mean of the level, to set beside `Model.steady_state`. For a variable in
            `logs` that is more than the exponential of its mean log, by half its variance.

        Returns
        -------
        Series
        """
        mean = self._by_variable(self.moments.mean(), "mean")
        if not levels:
            return mean
        steady, logged = (
            self.first_order.linear.steady_state,
            [*self.model.compiled.logged.values()],
        )
        change = mean.to_numpy().copy()
        change[logged] += self.moments.first_order_variances()[logged] / 2
        change[logged] *= steady[logged]
        return self._by_variable(steady + change, "mean")

    def stochastic_steady_state(self) -> pd.Series:
        """Where the economy comes to rest if people expect shocks and none arrives.

        Returns
        -------
        Series
            Deviations from the steady state. They are the effect of precaution alone.
        """
        return self._by_variable(self.moments.lasting(self.rules.risk), "stochastic steady state")

    def covariance(self) -> pd.DataFrame:
        """The covariance of each pair of variables.

        Returns
        -------
        DataFrame
            A row and a column for each variable.

        References
        ----------
        Andreasen, Fernández-Villaverde and Rubio-Ramírez (2018).
        """
        names, n = list(self.model.variables), len(self.model.variables)
        return pd.DataFrame(self.moments.autocovariances()[0, :n, :n], names, names)

    def std(self) -> pd.Series:
        """The standard deviation of each variable.

        Returns
        -------
        Series
        """
        variances = self.moments.autocovariances()[0].diagonal()
        return self._by_variable(np.sqrt(np.maximum(variances, 0)), "std")

    def irf(
        self, shock: str, periods: int = 20, size: float | None = None, start: Start = None
    ) -> pd.DataFrame:
        """The generalised responses: how adding a shock changes the expected path.

        They are exact, with no simulation. Unlike those of first order, they are not in proportion
        to the shock's size, and they depend on where the economy starts.

        Parameters
        ----------
        shock, periods, size
            As for `Solution.irf`.
        start : dict, optional
            Deviations in period 0, as for `Solution.forecast`. Without it, the response is that at
            the steady state, which is also the mean over all the points that the economy visits.

        Returns
        -------
        DataFrame
            A row for each period and a column for each variable. Period 1 is the impact.

        Examples
        --------
        >>> from dsgelib import Model
        >>> model = Model(["x = 0.5*x(-1) + e", "y = x^2"], shocks={"e": 1}, steady_state={"x": 0})
        >>> second_order(model).irf("e", periods=2, size=-2)["y"].round(6).tolist()
        [4.0, 1.0]
        """
        shocks = impulse(self.first_order, shock, size)
        if size is None and not shocks.any():
            warn(f"The standard deviation of {shock!r} is zero, and so are responses. Pass size=.")
        path = self.rules.response(shocks, self._periods(periods, "periods"), self._states(start))
        return self._by_period(path)

    def simulate(
        self, periods: int = 200, seed: int | None = 0, burn_in: int = 200
    ) -> pd.DataFrame:
        """A pruned sample. Its shocks are those of `Solution.simulate` with the same arguments.

        Parameters
        ----------
        periods, seed, burn_in : optional
            As for `Solution.simulate`.

        Returns
        -------
        DataFrame
            A row for each period and a column for each variable.

        References
        ----------
        Kim, Kim, Schaumburg and Sims (2008).
        """
        total = self._periods(periods, "periods") + self._periods(burn_in, "burn_in", 0)
        generator = np.random.default_rng(None if seed is None else whole(seed, "seed", 0, 2**64))
        shocks = generator.standard_normal((total, len(self.model.shocks))) @ self.rules.factor.T
        return self._by_period(self.rules.pruned(shocks, self._states(None))[burn_in:])

    def welfare(
        self, utility: str, discount: float | str = "beta", start: Start = None
    ) -> pd.Series:
        """The expected sum of discounted utility.

        Parameters
        ----------
        utility : str
            One period's utility, in the levels of the variables, such as "log(C) - L^2/2". It may
            hold parameters, definitions, shocks, and lags that the equations hold.
        discount : float or str, optional
            The discount factor, or a formula of the parameters.
        start : dict, optional
            Deviations in period 0, as for `Solution.forecast`. The default is the steady state.

        Returns
        -------
        Series
            "steady state" is welfare in a world without risk. "conditional" is that in period 1,
            whose shocks are zero, so it counts the cost of saving up to the new mean.
            "unconditional" is the long-run mean, which does not.

        Examples
        --------
        >>> from dsgelib import Model
        >>> model = Model(["C = 1 + e"], {"beta": 0.9}, {"e": 0.1})
        >>> second_order(model).welfare("log(C)").round(6).to_dict()
        {'steady state': 0.0, 'conditional': -0.045, 'unconditional': -0.05}
        """
        household = Household(self.first_order, self.rules, utility, discount, self._states(start))
        return pd.Series([household.welfare(kind) for kind in KINDS], KINDS, name="welfare")

    def consumption_equivalent(
        self,
        utility: str,
        baseline: SecondOrder | None = None,
        consumption: Names = "C",
        discount: float | str = "beta",
        start: Start = None,
    ) -> pd.Series:
        """The lasting rise in the baseline's consumption that makes it as good as this economy.

        Consumption is scaled at every date and in every event, and all else is left as it is. The
        share is found by a search, so utility may have any form.

        Parameters
        ----------
        utility, discount, start
            As for `welfare`. Each economy starts at `start` from its own steady state.
        baseline : SecondOrder, optional
            The economy to compare with, which must have the same preferences. The default is this
            one's steady state, without risk.
        consumption : str or list of str, optional
            The variables to scale. They must be levels: not the `c` of `exp(c)`.

        Returns
        -------
        Series
            The "conditional" and the "unconditional" share: 0.01 is 1%. It is above zero if this
            economy is the better one.

        Examples
        --------
        >>> from dsgelib import Model
        >>> model = Model(["C = 1 + e"], {"beta": 0.9}, {"e": 0.1})
        >>> second_order(model).consumption_equivalent("log(C)").round(4).to_dict()
        {'conditional': -0.0045, 'unconditional': -0.005}
        """
        if not isinstance(other := self if baseline is None else baseline, SecondOrder):
            raise ModelError(f"baseline must come from second_order, not be {baseline!r}.")
        if not (scaled := tuple(chosen(consumption or (), other.model.variables, "variable"))):
            raise ModelError('consumption must name a variable, as in consumption="C".')
        if baseline is None and start is not None:
            raise ModelError("With start=, give a baseline, such as this model with no shocks.")
        here = Household(self.first_order, self.rules, utility, discount, self._states(start))
        point = SecondOrder._states(other, start)
        there = Household(other.first_order, other.rules, utility, discount, point, scaled)
        if differ := [
            name
            for name, value in here.tastes.items()
            if not math.isclose(value, there.tastes.get(name, value), rel_tol=1e-9)
        ]:
            raise ModelError(
                f"The two economies differ in {listed(differ)}, so their households have other "
                "preferences, and their welfare cannot be compared. Give both the same values."
            )
        shares = [
            there.equivalent("steady state" if baseline is None else kind, here.welfare(kind))
            for kind in KINDS[1:]
        ]
        return pd.Series(shares, KINDS[1:], name="consumption equivalent")

    def _states(self, start: Start) -> np.ndarray:
        space = self.first_order.state_space
        point = np.zeros(len(space.names))
        if start is not None and not hasattr(start, "items"):
            raise ModelError('start must be a dict of deviations, like {"k": -0.1}.')
        for name, value in () if start is None else start.items():
            if name not in space.names:
                raise ModelError(unknown("variable", name, space.names))
            point[space.names.index(name)] = finite(value, f"The start of {name!r}")
        return point[space.states]

    def _periods(self, count: int, what: str, least: int = 1) -> int:
        return whole(count, what, least, min(MAX_PERIODS, MAX_CELLS // len(self.rules.risk)))

    def _by_period(self, values: np.ndarray) -> pd.DataFrame:
        names, periods = self.model.variables, pd.RangeIndex(1, len(values) + 1, name="period")
        return pd.DataFrame(values[:, : len(names)], periods, list(names))

    def _by_variable(self, values: np.ndarray, name: str) -> pd.Series:
        return pd.Series(values[: len(self.model.variables)] + 0.0, self.model.variables, name=name)

    def __repr__(self) -> str:
        return f"<Second-order solution of {self.model!r}>"


@checked_call
def second_order(model: Model, /, **overrides: float) -> SecondOrder:
    """The second-order solution, in which risk moves means and welfare.

    Parameters
    ----------
    model : Model
        Its own nonlinear equations. A model that was linearised by hand has lost the terms that
        second order needs. The expansion is in the logs of the variables in its `logs`.
    **overrides : float
        As for `Model.solve`. The equations are differentiated once, so a loop over values is quick.

    Returns
    -------
    SecondOrder

    Raises
    ------
    SolutionError
        If there is no unique stable solution.

    References
    ----------
    Schmitt-Grohé and Uribe (2004).

    Examples
    --------
    The price of a claim to exp(x) is above one, by half the variance of x:

    >>> from dsgelib import Model
    >>> model = Model(["x = e", "p = exp(x(+1))"], shocks={"e": 0.2}, steady_state={"p": 1})
    >>> second_order(model).mean(levels=True).round(6).to_dict()
    {'x': 0.0, 'p': 1.02}
    """
    return SecondOrder(a_model(model).solve(**overrides))
