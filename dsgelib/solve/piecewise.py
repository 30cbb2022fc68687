"""Occasionally binding constraints, by the piecewise-linear method of Guerrieri and Iacoviello.

Each *regime* says which constraints bind. All are linearised at the steady state of the regime in
which none does, so the others have a constant:

    lead x(+1) + current x + lag x(-1) + shock e + constant = 0

Guess the regime of each period. After the last in which a constraint binds, the usual solution
x = P x(-1) holds. If x(+1) = P x + d, then one period earlier

    (lead P + current) x = -(lag x(-1) + shock e + constant + lead d),

which gives that period's P and d, and so on back to today. Follow these rules forward, see where
each constraint should bind, and guess again until the guess is confirmed. Nobody expects another
shock, so each surprise begins a new search.

Guerrieri and Iacoviello (2015), Journal of Monetary Economics 70, 22-38.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dsgelib.solve.first_order import NoUniqueSolution, equilibrate, solve_square
from dsgelib.solve.state_space import StateSpace


class NoRegimes(Exception):
    """The `kind` of failure, the row of the surprise, and the row and constraint at fault."""

    def __init__(self, kind: str, row: int, constraint: int = 0) -> None:
        self.kind, self.row, self.constraint, self.surprise = kind, row, constraint, 0


@dataclass(frozen=True)
class Piecewise:
    """`regimes[r]` is [lead, current, lag, shock, constant], and `slack` solves regime 0.

    Constraint k binds in regime r if bit k of r is set. From a path, `conditions` gives two tables
    of periods by constraints: where each should begin to bind, and where it should stop.
    """

    regimes: Sequence[np.ndarray]
    slack: StateSpace
    conditions: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]

    def simulate(self, shocks: np.ndarray, ahead: int, most: int) -> tuple[np.ndarray, np.ndarray]:
        """The path from the steady state, and where each constraint binds. A row is a period."""
        periods, count = len(shocks), len(self.regimes).bit_length() - 1
        path = np.zeros((periods + 1, len(self.slack.names)))
        binds = np.zeros((periods + ahead, count), bool)
        dates = sorted({0, *np.flatnonzero(shocks.any(axis=1)).tolist()})
        scaled = [equilibrate(regime) for regime in self.regimes]
        for t, until in zip(dates, [*dates[1:], periods], strict=True):
            span = slice(t, max(until, t + ahead) + 1)
            try:  # the first guess is what was expected before the surprise
                expected, binds[span] = self._search(scaled, path[t], shocks[t], binds[span], most)
            except NoRegimes as failure:
                failure.surprise = t
                raise
            path[t + 1 : until + 1] = expected[: until - t]
        return path[1:], binds[:periods]

    def _search(
        self, scaled: list, past: np.ndarray, shock: np.ndarray, guess: np.ndarray, most: int
    ) -> tuple[np.ndarray, np.ndarray]:
        tried = set()
        for _ in range(most):
            tried.add(guess.tobytes())
            path = self._follow(scaled, past, shock, guess @ 2 ** np.arange(guess.shape[1]))
            bind, relax = self.conditions(path)
            better = np.where(guess, ~relax, bind)
            if (better == guess).all():
                if guess[-1].any():
                    raise NoRegimes("horizon", len(guess) - 1, int(guess[-1].argmax()))
                return path, guess
            fault = np.argwhere(better != guess)[0].tolist()
            if better.tobytes() in tried:
                raise NoRegimes("cycle", *fault)
            guess = better
        raise NoRegimes("guesses", *fault)

    def _follow(
        self, scaled: list, past: np.ndarray, shock: np.ndarray, regimes: np.ndarray
    ) -> np.ndarray:
        """The path that people expect, if these are the regimes of the coming periods."""
        n, states = len(past), self.slack.states
        P, d, rules = self.slack.transition, np.zeros(n), []
        for t in range(np.flatnonzero(regimes).max(initial=0), -1, -1):
            matrix, units = scaled[regimes[t]]  # in these units, a singular matrix can be told
            lead, current = matrix[:, :n] / units, matrix[:, n : 2 * n].copy()
            current[:, states] += lead @ P * units[states]
            constant = matrix[:, -1] + lead @ d + (matrix[:, 3 * n : -1] @ shock if t == 0 else 0)
            right = np.column_stack([matrix[:, 2 * n + states] / units[states], constant])
            sizes = np.abs(current).max(axis=1, keepdims=True, initial=1)
            try:
                solved = solve_square(current / sizes, right / sizes, "") * -units[:, None]
            except NoUniqueSolution:
                raise NoRegimes("singular", t, int(regimes[t] == 2)) from None
            rules.append((P := solved[:, :-1], d := solved[:, -1]))
        path = np.zeros((len(regimes), n))
        for t, (P, d) in enumerate(reversed(rules)):
            past = path[t] = P @ past[states] + d
        # From here the usual solution holds. Each squaring of it doubles the periods known.
        known, power = past[None, states], self.slack.transition[states].T
        while len(known) < len(path):
            known, power = np.vstack([known, known @ power]), power @ power
        path[t + 1 :] = known[: len(path) - t - 1] @ self.slack.transition.T
        return path
