"""The policy that minimises a discounted quadratic loss, under discretion or commitment."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from dsgelib.errors import ModelError, SolutionError, listed
from dsgelib.model.model import Model
from dsgelib.model.program import Program
from dsgelib.model.symbolic import SymbolicModel
from dsgelib.model.system import Linearised, System
from dsgelib.solve.first_order import (
    STABLE_MODULUS,
    NoUniqueSolution,
    StateSpace,
    Timing,
    solve_first_order,
    solve_square,
)
from dsgelib.solve.loss import loss_weights

MAX_ITERATIONS = 10_000
_SETTLED_POLICY = 1e-12
_SETTLED_VALUE = 1e-9
_NEARLY_SETTLED = 1e-3
_REMEMBERED = 10
_HASTY_STEPS = 500


@lru_cache(maxsize=64)
def _compile_discount(model: SymbolicModel, system: System, discount: float | str) -> Program:
    return system.compile(model, [model.constant(discount, "The discount factor")])


def solve_planner(model: Model, linear: Linearised) -> StateSpace:
    system, planner = model._system, model._statement.planner
    assert planner is not None
    if system.nonlinear:
        raise ModelError(
            f"Optimal policy needs linear equations, unlike {listed(map(repr, system.nonlinear))}."
        )
    program = _compile_discount(model._symbolic, system, planner.discount)
    [discount] = program(linear.parameters + [0.0] * len(system.variables))
    if not 0 < discount <= 1:
        raise ModelError(f"The discount factor must be above 0 and at most 1, not {discount:g}.")
    weights = loss_weights(model, planner.loss, linear)
    if not weights.any():
        raise ModelError("Every weight in the loss is zero, so all policies are equally good.")
    weights = np.pad(weights / np.abs(weights).max(), (0, len(system.names) - len(weights)))
    # Scaling an equation changes only its multiplier.
    sizes = np.abs(linear.matrix[:, : 3 * len(weights)]).max(axis=1, keepdims=True)
    matrix = linear.matrix / np.where(sizes > 0, sizes, 1)
    method = _discretion if planner.kind == "discretion" else _commitment
    try:
        return method(system, matrix, weights, discount)
    except NoUniqueSolution as failure:
        kind = failure.args[0]
        raise SolutionError(
            f"Under {planner.kind} the planner's problem has no unique stable solution ({kind}). "
            f"Check that {listed(planner.instruments)} can move the variables in the loss, and "
            "that the loss gives the planner a reason to steady the whole model.",
            kind,
            planner.instruments,
        ) from None


def _commitment(
    system: System, matrix: np.ndarray, weights: np.ndarray, discount: float
) -> StateSpace:
    """Solve the model together with the first-order conditions of the planner's Lagrangian."""
    m, n = len(matrix), len(weights)
    lead, current, lag, shock = np.split(matrix, [n, 2 * n, 3 * n], axis=1)

    def stacked(own: np.ndarray, loss: np.ndarray, multipliers: np.ndarray) -> np.ndarray:
        return np.block([[own, np.zeros((m, m))], [loss, multipliers.T]])

    whole = np.hstack(
        [
            stacked(lead, 0 * weights, discount * lag),
            stacked(current, weights, current),
            stacked(lag, 0 * weights, lead / discount),
            np.pad(shock, ((0, n), (0, 0))),
        ]
    )
    names = (*system.names, *(f"multiplier_{i + 1}" for i in range(m)))
    return solve_first_order(whole, Timing(names, whole != 0))


def _discretion(
    system: System, matrix: np.ndarray, weights: np.ndarray, discount: float
) -> StateSpace:
    """Work back from a last period until each planner's policy is that of the next."""
    m, n = len(matrix), len(weights)
    states = Timing(system.names, system.pattern).states
    k, among_states = len(states), np.ix_(states, states)
    lead, current = matrix[:, :n], matrix[:, n : 2 * n]
    right = np.pad(-np.hstack([matrix[:, 2 * n + states], matrix[:, 3 * n :]]), ((n, 0), (0, 0)))
    policy, value = np.zeros((n, right.shape[1])), np.zeros((k, k))
    conditions = np.zeros((n + m, n + m))
    history: list[tuple[np.ndarray, np.ndarray]] = []
    for step in range(MAX_ITERATIONS):
        # Minimise x' cost x subject to the model, with expectations formed by the next policy.
        cost, constraint = weights.copy(), current.copy()
        cost[among_states] += discount * value
        constraint[:, states] += lead @ policy[:, :k]
        conditions[:n, :n], conditions[n:, :n], conditions[:n, n:] = cost, constraint, constraint.T
        try:
            best, is_unique = solve_square(conditions, right, "singular")[:n], True
        except NoUniqueSolution:  # the last planners may be indifferent, if policy acts with a lag
            best, is_unique = np.linalg.lstsq(conditions, right)[0][:n], False
        new_value = best[:, :k].T @ cost @ best[:, :k]
        if not np.abs(new_value).max(initial=0) + np.abs(best).max(initial=0) < 1e30:
            break
        if _settled(policy, best, _SETTLED_POLICY) and _settled(value, new_value, _SETTLED_VALUE):
            roots = np.abs(np.linalg.eigvals(best[states, :k]))
            if not is_unique or (roots > STABLE_MODULUS).any():
                raise NoUniqueSolution("explosive" if is_unique else "singular")
            return StateSpace(system.names, states, best[:, :k], best[:, k:], roots)
        # Only near the limit, so that the shortcut cannot lead to another equilibrium.
        if step < _HASTY_STEPS and (history or _settled(policy, best, _NEARLY_SETTLED)):
            history.append((np.vstack([policy[:, :k], value]), np.vstack([best[:, :k], new_value])))
            if len(history) > _REMEMBERED:
                best[:, :k], new_value = np.split(_extrapolated(history), [n])
                history.clear()
        policy, value = best, new_value
    raise SolutionError(
        f"The iteration for discretion did not converge within {MAX_ITERATIONS:,} steps. The "
        "planner may be unable to steady the model, or the loss may be unbounded: look for an "
        "explosive process that no instrument reaches, or lower the discount factor.",
        "not converged",
    )


def _extrapolated(history: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """Where an iteration is heading: the mix of its steps' results whose changes cancel best."""
    before, after = (
        np.array(side).reshape(len(history), -1) for side in zip(*history, strict=True)
    )
    changes = after - before
    mix = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
    return (after[-1] - mix @ np.diff(after, axis=0)).reshape(history[0][0].shape)


def _settled(old: np.ndarray, new: np.ndarray, tolerance: float) -> bool:
    return bool(np.abs(new - old).max(initial=0) <= tolerance * np.abs(new).max(initial=1e-3))
