"""`perfect_foresight`: the nonlinear model's path when all that will happen is known."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from dsgelib.core.model import Model, a_model
from dsgelib.core.scenario import Dated, horizon, shock_table
from dsgelib.core.solving import stable_solution
from dsgelib.errors import ModelError, SolutionError, SteadyStateError, listed, warn
from dsgelib.model.compiled import LinearModel
from dsgelib.model.stacked import StackedModel
from dsgelib.model.steady import ACCEPTED_ERROR
from dsgelib.solve import perfect_foresight as solver
from dsgelib.solve.first_order import STABLE_MODULUS
from dsgelib.validation import checked_call, chosen, finite

# Shares of a variable's largest move. See `_check_horizon`.
ARRIVED, TOO_SHORT = 0.01, 0.05


@checked_call
def perfect_foresight(
    model: Model,
    shocks: Dated | None = None,
    periods: int = 200,
    *,
    lasting: Dated | None = None,
    start: Mapping[str, float] | pd.Series | pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The exact path of a nonlinear model, when people learn all future shocks in the first period.

    The path ends in the steady state that belongs to the shocks' lasting values. Equations may
    hold `max` and `min`.

    Parameters
    ----------
    model : Model
    shocks : dict, optional
        Each shock's values by period, like `{"e": {5: 0.01}}`, in its own units and not in standard
        deviations. A number or a list begins in the first period.
    periods : int, optional
        How many periods to solve for. The economy must have settled by the last.
    lasting : dict, optional
        Like `shocks`, but each value holds until the next, and the last for ever. The two add up.
    start : DataFrame or dict, optional
        An earlier path up to the period before the news, such as `path.loc[:12]`: the new path
        continues its periods, and only its own `shocks` and `lasting` apply. Or the levels of some
        variables in period 0. The default is the steady state.

    Returns
    -------
    DataFrame
        The level of each variable and shock, by period. It begins with `start`, or with period 0.

    Raises
    ------
    SolutionError
        If no path is found, the horizon is too short, or the end state has no unique stable
        solution.

    Examples
    --------
    >>> model = Model(["p = 0.5*p(+1) + d"], shocks={"d": 1})
    >>> path = perfect_foresight(model, lasting={"d": {3: 1}})  # announced two periods ahead
    >>> path.loc[:4, "p"].round(6).tolist()
    [0.0, 0.5, 1.0, 2.0, 2.0]
    >>> ended = perfect_foresight(model, start=path.loc[:3])  # a surprise in period 4
    >>> ended.loc[:4, "p"].round(6).tolist()
    [0.0, 0.5, 1.0, 2.0, 0.0]
    """
    if a_model(model).statement.planner:
        raise ModelError("A perfect-foresight path needs a policy rule, and not a planner.")
    linear = model.compiled.linearise({})
    stacked = StackedModel(model.compiled, linear.parameters)
    rest = np.append(linear.steady_state, np.zeros(len(model.shocks)))
    past = _past(start, pd.Series(rest, stacked.names))
    first = int(past.index[-1]) + 1
    dates = range(first, first + horizon(periods, stacked.n))
    held = shock_table(lasting, model.shocks, dates, lasting=True)
    end = end_state(stacked, rest, held[-1]) if held[-1].any() else rest
    future = np.tile(end, (len(dates) + stacked.leads, 1))
    future[: len(dates), stacked.n :] = held + shock_table(shocks, model.shocks, dates)
    before = np.vstack([np.tile(rest, (stacked.lags, 1)), past])[-stacked.lags :]
    table = foreseen(stacked, np.vstack([before, future]), first).values
    index = pd.RangeIndex(past.index[0], dates.stop, name="period")
    return pd.DataFrame(
        np.vstack([past, table[stacked.lags : -stacked.leads]]), index, past.columns
    )


def _past(start: object, rest: pd.Series) -> pd.DataFrame:
    """The periods before the path. What `start` leaves out is at the steady state."""
    if start is None:
        return pd.DataFrame(rest.to_numpy()[None], columns=rest.index)
    if isinstance(start, Mapping | pd.Series):
        start = pd.DataFrame({k: finite(x, f"The start of {k!r}") for k, x in start.items()}, [0])
    is_path = isinstance(start, pd.DataFrame) and len(start) and start.index.dtype.kind == "i"
    if not isinstance(start, pd.DataFrame) or not is_path or (np.diff(start.index) != 1).any():
        raise ModelError(
            'start must be levels by name, like {"k": 2.5}, or consecutive periods of an earlier '
            "path, like path.loc[:12]."
        )
    past = pd.DataFrame(np.tile(rest, (len(start), 1)), start.index, rest.index)
    for name in chosen(start.columns, rest.index, "variable or shock"):
        past[name] = [finite(x, f"The start of {name!r}") for x in start[name].to_numpy()]
    return past


def end_state(model: StackedModel, known: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    try:
        return solver.end_state(model, known, shocks)
    except solver.NotConverged as failure:
        raise SteadyStateError(
            "No steady state was found for the shocks' lasting values. The search came "
            f"{failure.share:.0%} of the way, and then equation "
            f"{list(model.model.scope.trees)[failure.worst]!r} {failure.reason}. Try a smaller "
            "change. A variable with a unit root has no end state if its shock lasts."
        ) from None


def is_steady(model: StackedModel, state: np.ndarray) -> bool:
    residuals, jacobian = model.at_rest(state)
    sizes = np.abs(jacobian) @ np.abs(state[: model.n]) + 1e-3
    return bool((np.abs(residuals) <= 10 * ACCEPTED_ERROR * sizes).all())


def foreseen(
    model: StackedModel, table: np.ndarray, first: int = 1, homotopy: bool = True
) -> solver.Found:
    """The solved table, checked. Its first period after the past is called `first`."""
    # Where no equation looks ahead, the end state plays no part.
    settles = (model.shifts > 0).any() and is_steady(model, table[-1])
    if settles:
        _check_end(model, table[-1])
    try:
        found = solver.solve_path(model, table, homotopy)
    except solver.NotConverged as failure:
        period, row = divmod(failure.worst, model.n)
        came = f" A homotopy solved {failure.share:.0%} of the disturbance." * homotopy
        raise SolutionError(
            f"No path was found: in period {first + period}, equation "
            f"{list(model.model.scope.trees)[row]!r} {failure.reason}.{came} Try a smaller shock, "
            "a start nearer to the end state, or more periods. With max or min, check that each "
            "branch determines every variable.",
            "not converged",
        ) from None
    if settles:
        _check_horizon(model, found.values, first)
    return found


def _check_end(model: StackedModel, end: np.ndarray) -> None:
    """Unless one stable path leads to the end state, the horizon would choose the answer."""
    compiled, none = model.model, np.zeros(0)
    matrix = compiled.layout.matrix(model.outputs_at(end)[model.n :])
    linear = LinearModel(matrix, model.parameters, end, none, none)

    def fault(limit: float) -> SolutionError | None:
        try:
            stable_solution(compiled, linear, True, limit)
        except SolutionError as error:
            return SolutionError(f"At the path's end state: {error}", error.kind, error.variables)
        return None

    if not np.isfinite(matrix).all() or not (error := fault(STABLE_MODULUS)):
        return
    # A forward root of exactly one, as in x = x(+1), is settled by the end state at any horizon.
    strict = fault(2 - STABLE_MODULUS)
    if error.kind != "indeterminate" or (strict and strict.kind == "indeterminate"):
        raise error
    warn(
        "A forward-looking root is exactly one, so only the end state fixes the path of "
        f"{listed(error.variables)}."
    )


def _check_horizon(model: StackedModel, table: np.ndarray, first: int) -> None:
    """If a variable has not arrived by the last period, see if twice the horizon changes the path.

    It need not: a price level, for one, never returns, and nothing depends on its end state.
    """
    n, path, end = model.n, table[: -model.leads], table[-1]
    periods, gaps = len(path) - model.lags, np.abs(path - end)[:, :n]
    moves = gaps.max(axis=0) + 1e-4 * (np.abs(end[:n]) + 1e-3)
    if (shares := gaps[-1] / moves).max() <= ARRIVED:
        return
    name, last = model.names[shares.argmax()], first + periods - 1
    advice = f"Try {4 * periods:,} periods."
    said = f"The horizon is too short: in period {last}, {name} has not reached its end state"
    try:
        longer = solver.solve_path(model, np.vstack([table, np.tile(end, (periods, 1))])).values
    except solver.NotConverged:
        raise SolutionError(f"{said}. {advice}", "not converged", [name]) from None
    changes = np.abs(longer[: len(path)] - path)[:, :n] / moves
    row, column = divmod(int(changes.argmax()), n)
    said += (
        f", and twice the horizon changes {model.names[column]} in period "
        f"{first + row - model.lags} by {changes.max():.0%} of its largest move. {advice}"
    )
    if changes.max() > TOO_SHORT:
        raise SolutionError(said, "not converged", [name])
    if (drift := np.abs(longer[-model.leads - 1] - end)[:n] / moves).max() > 1.5:
        name = model.names[drift.argmax()]
        raise SolutionError(
            f"The path does not settle: after period {last}, {name} moves ever further from its "
            "end state. With a unit root the end state depends on the path, so make the model "
            f"stationary, as a premium on debt does. If it is only slow: {advice}",
            "not converged",
            [name],
        )
    if changes.max() > ARRIVED:
        warn(said.replace("too short", "rather short"))
