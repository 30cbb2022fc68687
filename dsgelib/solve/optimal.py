"""Optimal policy under a quadratic loss: discretion, commitment and the best simple rule."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dsgelib.errors import ModelError, NoValueError, SolutionError, checked_call, listed
from dsgelib.model.model import Model, a_model
from dsgelib.model.records import Planner, finite
from dsgelib.solve.search import minimise_in_box
from dsgelib.solve.solution import Names, Solution, solve


@checked_call
def discretion(
    model: Model, loss: str, instruments: Sequence[str], discount: float | str = 0.99
) -> Solution:
    """The equilibrium in which a planner chooses afresh each period.

    `model` is linear and lacks one equation for each instrument. Where there are several such
    equilibria, this is the limit of a finite horizon, which is also the one that Dynare finds.

    >>> model = Model({"pc": "pi = 0.99*pi(+1) + x + u"}, shocks={"u": 1})
    >>> discretion(model, "pi^2 + x^2", ["x"]).irf("u", 1).round(3).iloc[0].to_dict()
    {'pi': 0.5, 'x': -0.5}
    """
    return _planned(model, Planner(loss, instruments, discount, "discretion"))  # type: ignore[arg-type]


@checked_call
def commitment(
    model: Model, loss: str, instruments: Sequence[str], discount: float | str = 0.99
) -> Solution:
    """The equilibrium in which a planner keeps past promises. Arguments as for `discretion`.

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
    """The coefficients, within `bounds`, that minimise `Solution.loss`, like Dynare's `osr`.

    Only settings with a unique stable solution compete. The search is seeded: it tries points
    all over the box and refines the best few, so it can still miss a narrow minimum.

    >>> model = Model({"pc": "pi = x + u", "rule": "x = -phi*pi"}, {"phi": 0}, {"u": 1})
    >>> optimal_rule(model, "pi^2 + 0.5*x^2", {"phi": (0, 5)})
    <OptimalRule: phi = 2; loss 0.333>
    """
    model, box = a_model(model), checked_bounds(bounds)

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


def checked_bounds(bounds: Mapping[str, tuple[float, float]]) -> np.ndarray:
    if not isinstance(bounds, Mapping) or not bounds:
        raise ModelError('bounds must name the coefficients, like {"phi_pi": (1, 5)}.')
    for name, pair in bounds.items():
        is_pair = isinstance(pair, Sequence) and len(pair) == 2
        if not is_pair or not finite(pair[0], f"A bound of {name!r}") < finite(pair[1], name):
            raise ModelError(f"The bounds of {name!r} must be (low, high), not {pair!r}.")
    return np.array(list(bounds.values()), float)
