"""The second-order solution of a model, and the paths that it implies.

With z = [last period's states, today's shocks], each variable's deviation from its steady state is

    x = slopes z + z' quadratic z + risk.

`slopes` is the first-order solution. Put this rule into the model, and expand to second order:

    today quadratic + lead (h' quadratic[states, states] h) + D' Hessian D / 2 = 0,
    (today + lead) risk + lead E[e' quadratic[shocks, shocks] e] + E[u' Hessian u] / 2 = 0.

Here h z is today's states, and `today` is the effect on the equations of a change in x, counting
that on expectations. What the equations read is D z + u, where u is the part that no one knows yet.
Both lines are linear in their unknown. The method is that of Schmitt-Grohé and Uribe (2004).

A simulation is pruned, as in Kim, Kim, Schaumburg and Sims (2008): z comes from the first-order
path, so that squares are never squared again and the path cannot explode.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dsgelib.errors import SolutionError
from dsgelib.language.tree import dated_name
from dsgelib.solve.state_space import StateSpace

# For each equation that bends: its row, the rows of D that it reads, and its Hessian in those.
Hessians = Sequence[tuple[int, np.ndarray, np.ndarray]]
_BLOCK = 250_000  # how many numbers a simulation works on at once


@dataclass(frozen=True)
class Rules:
    """`factor` is the lower Cholesky factor of the shocks' covariance."""

    first: StateSpace
    factor: np.ndarray
    quadratic: np.ndarray
    risk: np.ndarray

    @cached_property
    def slopes(self) -> np.ndarray:
        return np.hstack([self.first.transition, self.first.impact])

    def first_order_z(self, shocks: np.ndarray, start: np.ndarray) -> np.ndarray:
        """z in each period along the first-order path, from the states `start` in period 0."""
        among_states = self.slopes[self.first.states]
        z, k = np.hstack([np.zeros((len(shocks), len(start))), shocks]), len(start)
        z[0, :k] = start
        for today, tomorrow in zip(z[:-1], z[1:, :k], strict=True):
            among_states.dot(today, tomorrow)
        return z

    def squares(self, z: np.ndarray) -> np.ndarray:
        """z' quadratic z, for each row of z."""
        i, j = np.triu_indices(z.shape[1])
        weights, rows = (self.quadratic[:, i, j] * (2 - (i == j))).T, _BLOCK // (len(i) + 1) + 1
        blocks = (z[t : t + rows] for t in range(0, len(z), rows))
        return np.vstack([(block[:, i] * block[:, j]) @ weights for block in blocks])

    def pruned(self, shocks: np.ndarray, start: np.ndarray) -> np.ndarray:
        """The path of x, one row a period."""
        z = self.first_order_z(shocks, start)
        return z @ self.slopes.T + self.first.propagate(self.squares(z) + self.risk)

    def unpruned(self, shocks: np.ndarray, start: np.ndarray) -> np.ndarray:
        """The rule applied to its own results. If that explodes, the rest is not finite."""
        states, k = self.first.states, len(start)
        slopes, quadratic, risk = self.slopes[states], self.quadratic[states], self.risk[states]
        z = np.hstack([np.zeros((len(shocks), k)), shocks])
        z[0, :k], stacked = start, quadratic.reshape(k * z.shape[1], z.shape[1])
        for today, tomorrow in zip(z[:-1], z[1:, :k], strict=True):
            tomorrow[:] = (slopes + stacked.dot(today).reshape(slopes.shape)).dot(today) + risk
        return z @ self.slopes.T + self.squares(z) + self.risk

    def response(self, impulse: np.ndarray, periods: int, start: np.ndarray) -> np.ndarray:
        """The change in the expected pruned path when `impulse` is added to the first shocks.

        Random shocks multiply the impulse's effect, but their mean is zero, so they drop out.
        """
        calm = np.zeros((periods, len(impulse)))
        hit = np.vstack([impulse, calm[1:]])
        return self.pruned(hit, start) - self.pruned(calm, start)


def loadings(
    first: StateSpace, factor: np.ndarray, shocks: Sequence[str], dated: Sequence[tuple[str, int]]
) -> tuple[np.ndarray, np.ndarray]:
    """Each name at its date, to first order: its row of D, and its row on future unit shocks.

    A lag that is not a state gets zeros.
    """
    (k, m), furthest = (len(first.states), len(shocks)), max([0, *(t for _, t in dated)])
    rows = {name: i for i, name in enumerate(first.names)}
    states = {first.names[i]: j for j, i in enumerate(first.states)}
    expected = [np.hstack([first.transition, first.impact])]
    for _ in range(furthest):
        expected.append(first.transition @ expected[-1][first.states])
    known, unknown = np.zeros((len(dated), k + m)), np.zeros((len(dated), furthest, m))
    for i, (name, t) in enumerate(dated):
        if t < 0:
            if (state := dated_name(name, t + 1)) in states:
                known[i, states[state]] = 1
        elif name not in shocks:
            known[i] = expected[t][rows[name]]
            for date in range(1, t + 1):
                unknown[i, date - 1] = expected[t - date][rows[name], k:]
        elif t:
            unknown[i, t - 1, shocks.index(name)] = 1
        else:
            known[i, k + shocks.index(name)] = 1
    return known, (unknown @ factor).reshape(len(dated), furthest * m)


def solve_second_order(
    matrix: np.ndarray,
    first: StateSpace,
    factor: np.ndarray,
    hessians: Hessians,
    known: np.ndarray,
    unknown: np.ndarray,
) -> Rules:
    """`matrix` is [lead, current, lag, shock], and the last two arguments are from `loadings`."""
    n, states, k, width = len(matrix), first.states, len(first.states), known.shape[1]
    bend, spread = np.zeros((n, width, width)), np.zeros(n)
    for row, used, hessian in hessians:
        bend[row] = known[used].T.dot(hessian / 2).dot(known[used])
        spread[row] = np.vdot(unknown[used], hessian.dot(unknown[used])) / 2
    lead, today = matrix[:, :n], matrix[:, n : 2 * n].copy()
    today[:, states] += lead @ first.transition
    sizes = np.abs(today).max(axis=1)  # so that an equation's units do not choose the pivots
    inverse = -np.linalg.inv(today / sizes[:, None]) / sizes
    forward = np.flatnonzero(lead.any(axis=0))
    direct, feedback = mixed(inverse, bend), inverse @ lead[:, forward]
    # Only the forward-looking variables' terms in the states feed back, so solve for those first.
    h = np.hstack([first.transition, first.impact])[states]
    ahead = sylvester(feedback[forward], h[:, :k], direct[forward, :k, :k])
    quadratic = direct + mixed(feedback, h.T @ ahead @ h)
    from_shocks = (quadratic[forward, k:, k:] * (factor @ factor.T)).sum(axis=(1, 2))
    risk = inverse @ spread + feedback @ from_shocks
    risk += feedback @ np.linalg.solve(np.eye(len(forward)) - feedback[forward], risk[forward])
    return Rules(first, factor, quadratic, risk)


def mixed(weights: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    """For each row of weights, the weighted sum of a stack of matrices."""
    count, rows, columns = matrices.shape
    return (weights @ matrices.reshape(count, rows * columns)).reshape(len(weights), rows, columns)


def sylvester(left: np.ndarray, right: np.ndarray, given: np.ndarray) -> np.ndarray:
    """The stack of matrices X that solves X = given + mixed(left, right' X right).

    Putting the equation into itself gives a series. Each step doubles the number of its terms.
    """
    total = given.copy()
    for _ in range(64):
        term = mixed(left, right.T @ total @ right)
        total += term
        if (np.abs(term) <= 1e-16 * np.abs(total)).all() and np.isfinite(total).all():
            return total
        left, right = left @ left, right @ right
    raise SolutionError(
        "The second-order terms have no finite sum: the square of the states grows faster than "
        "the future is discounted. Remove the trend from the model, or lower qz_criterium.",
        "not converged",
    )
