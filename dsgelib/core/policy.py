"""Optimal policy under a quadratic loss: discretion, commitment and the best simple rule."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dsgelib.core.model import Model, a_model
from dsgelib.core.solution import Solution, solve
from dsgelib.errors import ModelError, NoValueError, SolutionError, listed
from dsgelib.model.records import Planner
from dsgelib.solve.search import minimise_in_box
from dsgelib.validation import Names, checked_bounds, checked_call, finite


@checked_call
def discretion(
    model: Model, loss: str, instruments: Sequence[str], discount: float | str = 0.99
) -> Solution:
    """The equilibrium in which a planner chooses afresh each period.

    Where there are several such equilibria, this is the limit of a finite horizon, which is also
    the one that Dynare finds.

    Parameters
    ----------
    model : Model
        It is linear, and lacks one equation for each instrument.
    loss : str
        The loss in one period, a quadratic form such as "pi^2 + 0.5*x^2".
    instruments : list of str
        The variables that the planner sets.
    discount : float or str, optional
        The discount factor: a number, or an expression of the parameters.

    Returns
    -------
    Solution

    References
    ----------
    Dennis (2007) gives the algorithms for discretion and commitment in a model's structural form.

    Examples
    --------
    >>> model = Model({"pc": "pi = 0.99*pi(+1) + x + u"}, shocks={"u": 1})
    >>> discretion(model, "pi^2 + x^2", ["x"]).irf("u", 1).round(3).iloc[0].to_dict()
    {'pi': 0.5, 'x': -0.5}
    """
    return _planned(model, Planner(loss, instruments, discount, "discretion"))  # type: ignore[arg-type]


@checked_call
def commitment(
    model: Model, loss: str, instruments: Sequence[str], discount: float | str = 0.99
) -> Solution:
    """The equilibrium in which a planner keeps past promises.

    The model is solved together with the planner's first-order conditions.

    Parameters
    ----------
    model, loss, instruments, discount
        As for `discretion`.

    Returns
    -------
    Solution
        Its responses start with no promises to keep.

    References
    ----------
    Dennis (2007).

    Examples
    --------
    >>> model = Model({"pc": "pi = 0.99*pi(+1) + x + u"}, shocks={"u": 1})
    >>> commitment(model, "pi^2 + x^2", ["x"]).irf("u", 2)["pi"].round(2).tolist()
    [0.38, -0.24]
    """
    return _planned(model, Planner(loss, instruments, discount, "commitment"))  # type: ignore[arg-type]


def _planned(model: Model, planner: Planner) -> Solution:
    if not isinstance(planner.discount, str):
        finite(planner.discount, "discount")
    if len(set(planner.instruments)) != len(planner.instruments) or not planner.instruments:
        raise ModelError("Name each of the planner's instruments once.")
    return a_model(model).extend(planner=planner).solve()


@dataclass(frozen=True)
class OptimalRule:
    """The best `coefficients` found, their `loss` and `solution`, and those that are `at_bound`."""

    coefficients: pd.Series
    loss: float
    solution: Solution
    at_bound: tuple[str, ...]

    def __repr__(self) -> str:
        values = ", ".join(
            f"{name} = {value:.3g}" + " (at its bound)" * (name in self.at_bound)
            for name, value in self.coefficients.items()
        )
        return f"<OptimalRule: {values}; loss {self.loss:.3g}>"


@checked_call
def optimal_rule(
    model: Model, loss: str, bounds: Mapping[str, tuple[float, float]], shocks: Names = None
) -> OptimalRule:
    """The coefficients of a rule that minimise `Solution.loss`, like Dynare's `osr`.

    Only settings with a unique stable solution compete. The search is seeded: it tries Sobol points
    all over the box and refines the best few by Nelder-Mead, so it can still miss a narrow minimum.

    Parameters
    ----------
    model : Model
        It includes the rule.
    loss : str
        A quadratic form such as "pi^2 + 0.5*x^2".
    bounds : dict
        The (low, high) of each coefficient to choose.
    shocks : str or list of str, optional
        The only shocks to count. The default is all of them.

    Returns
    -------
    OptimalRule
        It has the best `coefficients`, their `loss` and `solution`, and the names of those that are
        `at_bound`.

    Examples
    --------
    >>> model = Model({"pc": "pi = x + u", "rule": "x = -phi*pi"}, {"phi": 0}, {"u": 1})
    >>> optimal_rule(model, "pi^2 + 0.5*x^2", {"phi": (0, 5)})
    <OptimalRule: phi = 2; loss 0.333>
    """
    model, box = a_model(model), np.array(checked_bounds(bounds))

    def objective(point: np.ndarray) -> float:
        try:
            solution = solve(model, dict(zip(bounds, point.tolist(), strict=True)), explain=False)
        except (SolutionError, NoValueError):
            return math.inf
        return solution.loss(loss, shocks)

    start = np.array([model.parameters.get(name, math.nan) for name in bounds])
    point, lowest = minimise_in_box(objective, box, start)
    if not math.isfinite(lowest):
        raise SolutionError(
            f"No values of {listed(bounds)} that were tried within the bounds give a unique "
            "stable solution with a finite loss. Widen the bounds, or see why model.solve() fails.",
            "not converged",
        )
    coefficients = dict(zip(bounds, point.tolist(), strict=True))
    near = np.abs(box - point[:, None]).min(axis=1) <= 1e-4 * (box[:, 1] - box[:, 0])
    at_bound = tuple(name for name, is_near in zip(bounds, near, strict=True) if is_near)
    return OptimalRule(pd.Series(coefficients), lowest, model.solve(**coefficients), at_bound)
