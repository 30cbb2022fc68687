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
from dsgelib.solve.state_space import StateSpace
from dsgelib.validation import checked_call, chosen, finite

# Shares of a variable's largest move. See `_check_horizon`.
ARRIVED, TOO_SHORT, _STILL = 0.01, 0.05, 1e-4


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
        If no path is found, the horizon is too short, the path does not settle, or the end state
        has no unique stable solution. A model with no lead is solved forward, and only the first
        applies.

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


def _is_steady(model: StackedModel, state: np.ndarray) -> bool:
    residuals, jacobian = model.at_rest(state)
    sizes = np.abs(jacobian) @ np.abs(state[: model.n]) + 1e-3
    return bool((np.abs(residuals) <= 10 * ACCEPTED_ERROR * sizes).all())


def foreseen(
    model: StackedModel, table: np.ndarray, first: int = 1, homotopy: bool = True
) -> solver.Found:
    """The solved table, checked. Its first period after the past is called `first`."""
    if not (model.shifts > 0).any():  # no equation looks ahead, so the end state plays no part
        return _solved(model, table, first, homotopy)
    if not _is_steady(model, table[-1]):
        return _with_imposed_end(model, table, first, homotopy)
    rule = _check_end(model, table[-1])
    found = _solved(model, table, first, homotopy)
    _check_horizon(model, found.values, first, rule)
    return found


def _solved(model: StackedModel, table: np.ndarray, first: int, homotopy: bool) -> solver.Found:
    try:
        return solver.solve_path(model, table, homotopy)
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


def _with_imposed_end(
    model: StackedModel, table: np.ndarray, first: int, homotopy: bool
) -> solver.Found:
    """Terminal values that are not a steady state are judged by the steady state near them."""
    said, trends = "The terminal values are not a steady state", _trends(model, table)
    try:
        end = solver.steady_state_near(model, table[-1])
    except solver.NotConverged as failure:
        if not trends:
            raise SolutionError(
                f"{said}, and none was found from them: equation "
                f"{list(model.model.scope.trees)[failure.worst]!r} {failure.reason}. Give values "
                "nearer to a steady state. If a variable grows for ever, remove its trend.",
                "not converged",
            ) from None
        warn("No steady state was found near the terminal values, so the path may not be unique.")
    else:
        rule = _check_end(model, end)
    found = _solved(model, table, first, homotopy)
    if trends:  # the file does not say how the trend goes on, so there is no longer path to try
        warn(
            f"{said}, and the trend in {listed(trends)} lasts to the end. They are imposed as a "
            "point on a growth path. We cannot check that they lie on it, or that there are "
            "enough periods to reach it."
        )
        return found
    rested = table.copy()
    rested[model.lags :, : model.n] = end[: model.n]
    rested = _solved(model, rested, first, True).values
    path = rested[: -model.leads]
    change, where = _change(model, path, found.values, end, first)
    advice = "Put `steady;` after the block that gives them."
    if change > TOO_SHORT:
        raise SolutionError(
            f"{said}, and the path depends on them: ending there and not in the steady state "
            f"changes {where}. {advice}",
            "not converged",
        )
    _check_horizon(model, rested, first, rule)
    warn(f"{said}. Ending there and not in the steady state changes {where}. {advice}")
    return found


def _trends(model: StackedModel, table: np.ndarray) -> list[str]:
    """The shocks that move into their terminal values by steps that are even or grow smoothly."""
    steps = np.diff(table[: len(table) - model.leads + 1, model.n :][-4:], axis=0)
    with np.errstate(all="ignore"):
        ratios = steps[1:] / steps[:-1]
    trending = ((ratios > 0.999) & (ratios < 1.5)).all(axis=0)
    return [model.names[model.n + j] for j in np.flatnonzero(trending)]


def _check_end(model: StackedModel, end: np.ndarray) -> StateSpace | None:
    """The first-order solution at the end state. Without one, the horizon would choose the path."""
    compiled, none = model.model, np.zeros(0)
    matrix = compiled.layout.matrix(model.outputs_at(end)[model.n :])
    matrix[:, 3 * len(matrix) :] = 0  # the slopes in the shocks have no bearing on the roots
    if not (finite_rows := np.isfinite(matrix).all(axis=1)).all():
        name = list(compiled.scope.trees)[finite_rows.argmin()]
        raise SolutionError(
            f"At the path's end state, equation {name!r} has no finite slope, so we cannot tell "
            "whether the path is unique. Look for a root or power of a variable that ends at zero.",
            "singular",
        )
    linear = LinearModel(matrix, model.parameters, end, none, none)

    def attempt(limit: float) -> StateSpace | SolutionError:
        try:
            return stable_solution(compiled, linear, True, limit)
        except SolutionError as error:
            return SolutionError(f"At the path's end state: {error}", error.kind, error.variables)

    if not isinstance(found := attempt(STABLE_MODULUS), SolutionError):
        return found
    # A forward root of exactly one, as in x = x(+1), is settled by the end state at any horizon.
    strict = attempt(2 - STABLE_MODULUS)
    if found.kind != "indeterminate" or getattr(strict, "kind", None) == "indeterminate":
        raise found
    warn(
        "A forward-looking root is exactly one, so only the end state fixes the path of "
        f"{listed(found.variables)}."
    )
    return None


def _moves(gaps: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Each variable's largest distance from its end state. The floor keeps rounding out."""
    return gaps.max(axis=0) + 1e-4 * (np.abs(end[: gaps.shape[1]]) + 1e-3)


def _change(
    model: StackedModel, path: np.ndarray, other: np.ndarray, end: np.ndarray, first: int
) -> tuple[float, str]:
    """How far `other` is from `path`, as a share of a variable's largest move, and in words."""
    n, other = model.n, other[: len(path)]
    moves = _moves(np.abs(np.vstack([path, other]) - end)[:, :n], end)
    changes = np.abs(other - path)[:, :n] / moves
    row, column = divmod(int(changes.argmax()), n)
    where = f"{model.names[column]} in period {first + row - model.lags}"
    return changes.max(), f"{where} by {changes.max():.1%} of its largest move"


def _check_horizon(
    model: StackedModel, table: np.ndarray, first: int, rule: StateSpace | None
) -> None:
    """If something has not arrived by the end, see if a longer horizon changes the path.

    It need not: a price level, for one, never returns, and nothing depends on its end state.
    """
    n, lags, path, end = model.n, model.lags, table[: -model.leads], table[-1]
    periods, gaps = len(path) - lags, np.abs(path - end)
    moves = _moves(gaps, end)
    # Whatever a lag can still reach acts after the last period, be it a variable or a shock.
    remaining = gaps[-lags:].max(axis=0)
    shares, pull = remaining / moves, 0.0
    if rule is not None:  # a small gap that lasts can still weigh much in a price
        size = dict(zip(model.names, remaining, strict=True))
        states = [size.get(rule.names[j].partition("(")[0], 0.0) for j in rule.states]
        pulls = np.abs(rule.transition[:n]) @ np.array(states) / moves[:n]
        pull = pulls[model.columns[model.shifts > 0]].max()
    if max(shares[:n].max(), pull) <= ARRIVED and not shares[n:].any():
        return
    worst = n + shares[n:].argmax() if shares[n:].any() else shares[:n].argmax()
    name, last, more = model.names[worst], first + periods - 1, max(periods, 3 * lags)
    advice = f"Try {2 * (periods + more):,} periods."
    fault = "has not reached its end state" if worst < n else "has not had its full effect"
    said = f"The horizon is too short: in period {last}, {name} {fault}"
    try:
        longer = solver.solve_path(model, np.vstack([table, np.tile(end, (more, 1))])).values
    except solver.NotConverged:
        raise SolutionError(f"{said}. {advice}", "not converged", [name]) from None
    change, where = _change(model, path, longer, end, first)
    said += f", and {more:,} more periods change {where}. {advice}"

    # The same shares at four even dates, the last at the longer horizon.
    later, stride = (np.abs(longer[: -model.leads] - end) / moves)[:, :n], more // (3 * lags) * lags
    dates = len(later) - stride * np.arange(3, -1, -1)
    seen = np.array([later[t - lags : t].max(axis=0) for t in dates])
    steps = np.diff(seen, axis=0)
    away = (steps[0] > _STILL) & (steps[1:] > 0.99 * steps[:-1]).all(axis=0)
    if change <= TOO_SHORT:
        away |= (seen[-1] > 1.5) & (steps[-1] > _STILL)
    if away.any():
        name = model.names[(seen[-1] * away).argmax()]
        raise SolutionError(
            f"The path does not settle: after period {last}, {name} moves ever further from its "
            "end state. With a unit root the end state depends on the path, so make the model "
            f"stationary, as a premium on debt does. If it is only slow: {advice}",
            "not converged",
            [name],
        )
    left = np.maximum(shares[:n], seen[-1]) > min(ARRIVED, shares[:n].max() / 2) + _STILL
    if change > ARRIVED and left.any() and (np.abs(seen[-1] - shares[:n])[left] < _STILL).all():
        stuck = [model.names[j] for j in np.flatnonzero(left)]
        raise SolutionError(
            f"The path does not settle at its end state: {more:,} more periods bring "
            f"{listed(stuck)} no nearer to it. With a unit root, a passing shock moves the end "
            "state. Make the model stationary, or give the new end state with endval in a Dynare "
            "file.",
            "not converged",
            stuck,
        )
    if change > TOO_SHORT:
        raise SolutionError(said, "not converged", [name])
    if change > ARRIVED:
        warn(said.replace("too short", "rather short"))
