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

_BEYOND = 2048  # periods after the horizon in which a path that has not died out is watched
_DIED_OUT = 0.01  # as a share of a state's largest move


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
            near = max(until, t + ahead) + 1
            for stop in (near, len(binds)):  # look further ahead only if that is needed
                span = slice(t, stop)
                try:  # the first guess is what was expected before the surprise
                    found = self._search(scaled, path[t], shocks[t], binds[span], most)
                    break
                except NoRegimes as failure:
                    if failure.kind != "horizon" or stop >= len(binds):
                        failure.surprise = t
                        raise
            expected, binds[span] = found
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
                self._check_beyond(path, guess)
                return path, guess
            fault = np.argwhere(better != guess)[0].tolist()
            if better.tobytes() in tried:
                raise NoRegimes("cycle", *fault)
            guess = better
        raise NoRegimes("guesses", *fault)

    def _check_beyond(self, path: np.ndarray, binds: np.ndarray) -> None:
        """With a long lag or a slow root, a constraint can be slack at the end and bind later."""
        gaps = np.abs(path[:, self.slack.states])
        alive = gaps[-1] > _DIED_OUT * gaps.max(axis=0) + 1e-12
        if alive.any() or binds[len(binds) // 2 :].any():
            bind = self.conditions(self._unconstrained(path[-1], _BEYOND))[0]
            if bind.any():
                row, constraint = np.argwhere(bind)[-1].tolist()
                raise NoRegimes("horizon", len(path) + row, constraint)

    def _unconstrained(self, past: np.ndarray, periods: int) -> np.ndarray:
        """The usual solution after `past`. Each squaring of it doubles the periods known."""
        states = self.slack.states
        known, power = past[None, states], self.slack.transition[states].T
        while len(known) < periods:
            known, power = np.vstack([known, known @ power]), power @ power
        return known[:periods] @ self.slack.transition.T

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
        path[t + 1 :] = self._unconstrained(past, len(path) - t - 1)
        return path
