"""Where a compiled model meets the planner's solvers."""

from __future__ import annotations

from dsgelib.core.solving import timing_of
from dsgelib.errors import ModelError, SolutionError, listed
from dsgelib.model.compiled import CompiledModel, LinearModel
from dsgelib.model.loss import compile_discount, loss_weights
from dsgelib.model.records import Planner
from dsgelib.solve.first_order import NoUniqueSolution
from dsgelib.solve.planner import solve_planner
from dsgelib.solve.state_space import StateSpace


def planned_solution(model: CompiledModel, linear: LinearModel, planner: Planner) -> StateSpace:
    if nonlinear := listed(map(repr, model.dynamic.nonlinear)):
        raise ModelError(f"Optimal policy needs linear equations, unlike {nonlinear}.")
    [discount] = compile_discount(model.scope, planner.discount)(linear.parameters)
    if not 0 < discount <= 1:
        raise ModelError(f"The discount factor must be above 0 and at most 1, not {discount:g}.")
    weights = loss_weights(model.scope, planner.loss, linear.parameters)
    if not weights.any():
        raise ModelError("Every weight in the loss is zero, so all policies are equally good.")
    try:
        return solve_planner(
            planner.kind, linear.matrix, timing_of(model.layout), weights, discount
        )
    except NoUniqueSolution as failure:
        kind = failure.args[0]
        raise SolutionError(
            f"Under {planner.kind} the planner's problem has no unique stable solution ({kind}). "
            f"Check that {listed(planner.instruments)} can move the variables in the loss, and "
            "that the loss gives the planner a reason to steady the whole model.",
            kind,
            planner.instruments,
        ) from None
