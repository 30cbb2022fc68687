"""Finding the steady state, and checking it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dsgelib.errors import NoValueError, SteadyStateError, listed
from dsgelib.language.symbolic import Shift, dated_name
from dsgelib.model.program import Program

# Residuals are measured against the size of an equation's terms, so that units do not matter.
ACCEPTED_RESIDUAL = 1e-6
SOUGHT_RESIDUAL = 1e-13
_SMALLEST_LEVEL = 1e-3
_NEWTON_STEPS = 60
_HALVINGS = 30


class SteadyStateProblem:
    """The equations with every date removed and every shock at zero."""

    def __init__(
        self,
        derivatives: Program,
        entries: Sequence[tuple[int, str, Shift]],
        equations: Sequence[str],
        variables: Sequence[str],
    ) -> None:
        self._derivatives, self._entries = derivatives, entries
        self._equations, self._variables = equations, variables
        column = {name: i for i, name in enumerate(variables)}
        of_variables = [i for i, (_, name, _) in enumerate(entries) if name in column]
        self._slopes = np.array(of_variables, int) + len(equations)
        self._rows = np.array([entries[i][0] for i in of_variables], int)
        self._columns = np.array([column[entries[i][1]] for i in of_variables], int)

    def solve(
        self, parameters: list[float], start: list[float], search: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """The steady state, and the residuals and derivatives there."""
        point = np.array(start)
        outputs = self._evaluate(parameters, point)
        if not (np.isfinite(outputs).all() and np.isfinite(point).all()):
            raise self._not_finite(point, outputs, search)
        if not outputs[: len(self._equations)].any():
            return point, outputs
        with np.errstate(all="ignore"):
            if search:
                point, outputs = self._search(parameters, point, outputs)
            errors = self._errors(point, outputs)
        if errors.max() <= ACCEPTED_RESIDUAL:
            return point, outputs
        worst = [i for i in np.argsort(-errors)[:5] if not errors[i] <= ACCEPTED_RESIDUAL]
        left = listed(f"{self._equations[i]!r} ({outputs[i]:.3g})" for i in worst)
        raise SteadyStateError(
            f"No steady state was found. At the best point these equations do not hold "
            f"(left side minus right): {left}. There may be none, or the guess may be too far off."
            if search
            else f"The given steady state does not solve these equations (left side minus right): "
            f"{left}. A variable that it leaves out is taken to be zero."
        )

    def _evaluate(self, parameters: list[float], point: np.ndarray) -> np.ndarray:
        return np.array(self._derivatives(parameters + point.tolist()))

    def _sizes(self, point: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        terms = np.abs(outputs[self._slopes]) * (np.abs(point) + _SMALLEST_LEVEL)[self._columns]
        sizes = np.bincount(self._rows, terms, len(self._equations))
        return np.where(sizes > 0, sizes, 1.0)

    def _errors(self, point: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        if not np.isfinite(outputs).all():
            return np.full(len(self._equations), np.inf)
        return np.abs(outputs[: len(self._equations)]) / self._sizes(point, outputs)

    def _jacobian(self, outputs: np.ndarray) -> np.ndarray:
        m, n = len(self._equations), len(self._variables)
        cells = np.bincount(self._rows * n + self._columns, outputs[self._slopes], m * n)
        return cells.reshape(m, n)

    def _search(
        self, parameters: list[float], guess: np.ndarray, outputs: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        best = self._newton(parameters, guess, outputs)
        m = len(self._equations)
        if self._errors(*best).max() <= ACCEPTED_RESIDUAL:
            return best
        from scipy.optimize import least_squares  # slow to import, and seldom needed

        def residuals(point: np.ndarray) -> np.ndarray:
            found = self._evaluate(parameters, point)
            return found[:m] if np.isfinite(found).all() else np.full(m, np.inf)

        try:
            point = least_squares(
                residuals,
                guess,
                lambda point: self._jacobian(self._evaluate(parameters, point)),
                x_scale="jac",
                max_nfev=500,
            ).x
        except (ValueError, np.linalg.LinAlgError):
            return best
        other = self._newton(parameters, point, self._evaluate(parameters, point))
        return min(best, other, key=lambda found: self._errors(*found).max())

    def _newton(
        self, parameters: list[float], point: np.ndarray, outputs: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Damped Newton steps. Least squares, because a unit root makes the Jacobian singular."""
        m = len(self._equations)
        for _ in range(_NEWTON_STEPS):
            if not SOUGHT_RESIDUAL < self._errors(point, outputs).max() < np.inf:
                break
            sizes, units = self._sizes(point, outputs), np.abs(point) + _SMALLEST_LEVEL
            scaled = self._jacobian(outputs) * units / sizes[:, None]
            if not np.isfinite(scaled).all():
                break
            step = units * np.linalg.lstsq(scaled, -outputs[:m] / sizes, rcond=1e-13)[0]
            distance = np.linalg.norm(outputs[:m] / sizes)
            for _ in range(_HALVINGS):
                moved = self._evaluate(parameters, point + step)
                if np.isfinite(moved).all() and np.linalg.norm(moved[:m] / sizes) < distance:
                    break
                step /= 2
            else:
                break
            point, outputs = point + step, moved
        return point, outputs

    def _not_finite(self, point: np.ndarray, outputs: np.ndarray, search: bool) -> NoValueError:
        causes = "look for a division by zero, or a log or power of a number that is not positive"
        where = "the guess" if search else "the steady state"
        if bad := [self._variables[i] for i in np.flatnonzero(~np.isfinite(point)).tolist()]:
            return SteadyStateError(f"In {where}, {listed(bad)} has no finite value: {causes}.")
        m = len(self._equations)
        if slopes := np.flatnonzero(~np.isfinite(outputs[m:])).tolist():
            row, name, shift = self._entries[slopes[0]]
            what = f"the coefficient of {dated_name(name, shift)} has no finite value"
        else:
            row, what = int(np.argmin(np.isfinite(outputs))), "it has no finite value"
        place = f" at {where}" if point.any() or not slopes else ""
        return NoValueError(f"Equation {self._equations[row]!r}: {what}{place}: {causes}.")
