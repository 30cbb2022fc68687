"""The policy that minimises a discounted quadratic loss, under discretion or commitment."""

from __future__ import annotations

import numpy as np

from dsgelib.errors import SolutionError
from dsgelib.solve import first_order
from dsgelib.solve.first_order import STABLE_MODULUS, NoUniqueSolution, Timing, solve_square
from dsgelib.solve.state_space import StateSpace

MAX_ITERATIONS = 10_000
_POLICY_GAP = 1e-12
_VALUE_GAP = 1e-9
_NEAR_LIMIT = 1e-3
_MEMORY = 10
_ACCELERATED_STEPS = 500


def solve_planner(
    kind: str, matrix: np.ndarray, timing: Timing, weights: np.ndarray, discount: float
) -> StateSpace:
    """`matrix` lacks a row for each instrument, and the loss is x' weights x."""
    weights = np.pad(weights / np.abs(weights).max(), (0, len(timing.names) - len(weights)))
    # Scaling an equation changes only its multiplier.
    sizes = np.abs(matrix[:, : 3 * len(weights)]).max(axis=1, keepdims=True)
    method = _discretion if kind == "discretion" else _commitment
    return method(matrix / np.where(sizes > 0, sizes, 1), timing, weights, discount)


def _commitment(
    matrix: np.ndarray, timing: Timing, weights: np.ndarray, discount: float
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
    names = (*timing.names, *(f"multiplier_{i + 1}" for i in range(m)))
    return first_order.solve_first_order(whole, Timing(names, whole != 0))


def _discretion(
    matrix: np.ndarray, timing: Timing, weights: np.ndarray, discount: float
) -> StateSpace:
    """Work back from a last period until each planner's policy is that of the next."""
    m, n = len(matrix), len(weights)
    states = timing.states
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
        if _converged(policy, best, _POLICY_GAP) and _converged(value, new_value, _VALUE_GAP):
            roots = np.abs(np.linalg.eigvals(best[states, :k]))
            if not is_unique or (roots > STABLE_MODULUS).any():
                raise NoUniqueSolution("explosive" if is_unique else "singular")
            return StateSpace(timing.names, states, best[:, :k], best[:, k:], roots)
        # Only near the limit, so that the shortcut cannot lead to another equilibrium.
        if step < _ACCELERATED_STEPS and (history or _converged(policy, best, _NEAR_LIMIT)):
            history.append((np.vstack([policy[:, :k], value]), np.vstack([best[:, :k], new_value])))
            if len(history) > _MEMORY:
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
    """Anderson acceleration: the mix of the steps' results whose changes cancel best."""
    before, after = (
        np.array(side).reshape(len(history), -1) for side in zip(*history, strict=True)
    )
    changes = after - before
    mix = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
    return (after[-1] - mix @ np.diff(after, axis=0)).reshape(history[0][0].shape)


def _converged(old: np.ndarray, new: np.ndarray, tolerance: float) -> bool:
    return bool(np.abs(new - old).max(initial=0) <= tolerance * np.abs(new).max(initial=1e-3))
