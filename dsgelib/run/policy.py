"""`osr`, `ramsey_policy` and `discretionary_policy`. Each ends with a `stoch_simul`."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution, solve
from dsgelib.errors import DsgeError, NoValueError, SolutionError, listed
from dsgelib.run.records import Step
from dsgelib.run.simulation import stoch_simul
from dsgelib.run.state import State

_RESTARTS = 6
_FLAT = 1e-7  # a relative change of the loss that tells no two rules apart
OWN_SEARCH = (
    "The rule is from dsgelib's own search. By default Dynare's stops when a step gains less than "
    "1e-7, so with a small loss it can stop early, at other coefficients. Compare the two losses."
)


def planned(state: State, model: Model, step: Step) -> None:
    stoch_simul(state, model, step)
    assert step.solution and model.statement.planner
    loss = step.solution.loss(model.statement.planner.loss)
    step.add("expected_loss", "The planner's expected loss in one period", loss)
    step.notes.append(
        "The loss is the mean of one period's, in the long run. Dynare's value of the planner's "
        "objective is a discounted sum, which is not computed."
    )


def frozen(model: Model) -> Model:
    """The model with numbers for its formulas. In Dynare they do not follow a search."""
    statement, values = model.statement, model.compiled.values()
    assigned = dict(statement.steady_state or ())
    return model.calibrate(**{k: values[k] for k in statement.records if k not in assigned})


def osr(state: State, model: Model, step: Step) -> None:
    blocks = state.session.serving
    blocks.need("osr_params", "optim_weights", "osr_params_bounds")
    if not (names := blocks.coefficients) or not blocks.weights:
        raise DsgeError("It needs osr_params and an optim_weights block before it.")
    if unset := [name for name in names if name not in model.parameters]:
        raise DsgeError(f"The search needs a starting value of {listed(unset)}.")
    model, weights = frozen(model), np.array(list(blocks.weights.values()))
    rows, columns = np.array([[*map(model.variables.index, x)] for x in blocks.weights]).T

    def loss_of(solution: Solution) -> float:
        covariance = solution.stationary.autocovariances(solution.linear.shock_factor)[0]
        return float(weights[weights != 0] @ covariance[rows, columns][weights != 0])

    def loss(point: np.ndarray) -> float:
        try:
            found = loss_of(solve(model, dict(zip(names, point.tolist(), strict=True)), False))
        except (SolutionError, NoValueError):
            return math.inf
        return found if math.isfinite(found) else math.inf

    start = np.array([model.parameters[name] for name in names])
    if not math.isfinite(first := loss_of(model.solve())):
        raise DsgeError("The loss is infinite: a variable in optim_weights has a unit root.")
    box = np.array([blocks.bounds.get(name, (-math.inf, math.inf)) for name in names])
    point = _minimum(state, loss, start.clip(*box.T), box)
    table = pd.DataFrame({"start": start, "optimum": point}, pd.Index(names, name="parameter"))
    step.add("optimal_rule", "The optimal simple rule", table)
    step.add("initial_loss", "Loss at the starting values", first)
    step.add("loss", "Loss under the optimal rule", loss(point))
    step.notes += [*_doubts(loss, start, point, box, names), OWN_SEARCH]
    state.session.put(found := table["optimum"].to_dict())
    step.model = model.calibrate(**found)
    stoch_simul(state, step.model, step)


def _minimum(
    state: State, loss: Callable[[np.ndarray], float], point: np.ndarray, box: np.ndarray
) -> np.ndarray:
    """A local search from the file's values, as in Dynare; begun again until it gains nothing."""
    from scipy import optimize

    if not math.isfinite(lowest := loss(point)):
        raise DsgeError("The starting values are outside osr_params_bounds. Move them inside.")
    with state.counted("Searching for the rule", loss) as counted:
        for _ in range(_RESTARTS):
            # Steps point into the box, so that a start on its face does not flatten the simplex.
            steps = 0.1 * np.maximum(np.abs(point), 0.5)
            steps = np.minimum(steps, (box[:, 1] - box[:, 0]) / 2)
            steps = np.where(point + steps > box[:, 1], -steps, steps)
            options = {"xatol": 1e-7, "fatol": 1e-12 * abs(lowest), "maxfev": 400 * len(point)}
            options["initial_simplex"] = np.vstack([point, point + np.diag(steps)])  # type: ignore[assignment]
            found = optimize.minimize(
                counted, point, method="Nelder-Mead", bounds=box, options=options
            )
            gain, point, lowest = lowest - found.fun, found.x, found.fun
            if gain <= _FLAT * abs(lowest):
                break
    return point


def _doubts(
    loss: Callable[[np.ndarray], float],
    start: np.ndarray,
    point: np.ndarray,
    box: np.ndarray,
    names: list[str],
) -> list[str]:
    """The ways in which the rule is not a plain minimum, so that another search stops elsewhere."""
    lowest, notes = loss(point), []
    moves = np.diag(1e-3 * np.maximum(np.abs(point), 1))
    at_bound = np.abs(box - point[:, None]).min(axis=1) < 1e-3 * moves.diagonal()
    if at_bound.any():
        notes.append(f"At a bound: {listed(np.array(names)[at_bound])}.")
    moves = moves[~at_bound]
    curvature = np.array(
        [
            [loss(point + a + b) - loss(point + a - b) - loss(point - a + b) + loss(point - a - b)]
            for a in moves
            for b in moves
        ]
    ).reshape(len(moves), len(moves))
    if not np.isfinite(curvature).all():
        notes.append(
            "The rule lies at the edge of those with a unique stable solution, so Dynare's search "
            "may stop at other coefficients."
        )
    elif np.abs(point).max() > 1e3 * max(np.abs(start).max(), 1) or (
        len(moves) and np.linalg.eigvalsh(curvature)[0] < 1e-3 * _FLAT * abs(lowest)
    ):
        notes.append(
            "The loss has no single minimum: it is flat here, or keeps falling as the coefficients "
            "grow. Dynare's search will stop at other coefficients. Add osr_params_bounds, or a "
            "weight on the instrument."
        )
    return notes
