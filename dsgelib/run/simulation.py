"""`stoch_simul`, and `forecast` from the steady state or from `histval`."""

from __future__ import annotations

import dataclasses
import re

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import MAX_CELLS, Solution, banded, responses
from dsgelib.dynare.notes import many_steady_states
from dsgelib.errors import DsgeError, listed
from dsgelib.language.tree import dated_name
from dsgelib.run import moments, second_order
from dsgelib.run.records import Step
from dsgelib.run.state import State
from dsgelib.run.steady import add_steady_state
from dsgelib.solve.forecast import bands, error_sd, expected_path

MAX_HORIZON = 100_000
BANDS_DIFFER = (
    "From the second period the bands differ from Dynare 5.3's and 6.3's, which leave out part of "
    "the forecast error: they miss what each shock does one period after it hits."
)


def stoch_simul(state: State, model: Model, step: Step) -> None:
    settings = state.settings
    is_second = second_order.is_wanted(state, model, step)
    solution = state.solve(model, step)
    step.notes += many_steady_states(model.compiled)
    add_steady_state(step, pd.Series(solution.linear.steady_state, model.variables))
    if not model.shocks:
        raise DsgeError("The model has no shock. Declare one with varexo.")
    factor, shocks = solution.linear.shock_factor, list(model.shocks)
    covariance = pd.DataFrame(factor @ factor.T, pd.Index(shocks, name="shock"), shocks)
    step.add("shock_covariance", "Covariance of the shocks", covariance)
    second = second_order.solved(state, solution, step) if is_second else None
    if not settings.flag("nofunctions"):
        rules = (second or solution).decision_rules()
        rules.insert(0, "(constant)", solution.centre + rules.get("(correction)", 0))
        rules = rules.loc[list(step.variables)].rename_axis("variable")
        step.add("decision_rules", "Policy and transition functions", rules)
    if state.session.shocks.timed:
        place = state.session.shocks.timed[0][0].place
        step.notes.append(f"As in Dynare, the deterministic shock at {place} has no part here.")
    if periods := settings.whole("periods", 0, 0, MAX_CELLS // len(solution.state_space.names)):
        _simulate(state, solution, step, periods)
    elif not settings.flag("nomoments"):
        _theoretical(state, solution, step)
    if settings.flag("nomoments") and settings.get("conditional_variance_decomposition"):
        step.notes.append("With nomoments there is no conditional_variance_decomposition.")
    step.units = response_units(state, model)
    index = pd.RangeIndex(1, irf_periods(state) + 1, name="period")
    for shock in responding_shocks(state, solution, step) if len(index) else ():
        asked = shock, len(index), settings.flag("relative_irf")
        path = second_order.response(second, *asked) if second else response(solution, *asked)
        step.irfs[shock] = pd.DataFrame(path, index, model.variables)[list(step.variables)]
    if second:
        second_order.describe_responses(state, step)


def irf_periods(state: State) -> int:
    return state.settings.whole("irf", 40, 0, MAX_HORIZON)


def response(solution: Solution, shock: str, periods: int, relative: bool) -> np.ndarray:
    path = responses(solution, shock, periods)
    j = solution.model.shocks.index(shock)
    return 100 * path / solution.linear.shock_factor[j, j] if relative else path


def response_units(state: State, model: Model) -> str:
    what = "Deviation of the log" if model.compiled.logged else "Deviation"
    if state.settings.flag("relative_irf"):
        return f"{what} from the steady state, times 100, after a shock of size one"
    return f"{what} from the steady state, after a shock of one standard deviation"


def responding_shocks(state: State, solution: Solution, step: Step) -> list[str]:
    shocks = list(solution.model.shocks)
    sizes = dict(zip(shocks, solution.linear.shock_sd, strict=True))
    if span := state.settings.get("irf_shocks"):
        inside = span.bracketed()[0] if span.text.startswith("(") else span
        shocks = state.session.names.listed(inside, "varexo")
    if idle := [name for name in shocks if not sizes[name]]:
        note = f"As in Dynare, there are no responses to {listed(idle)}, since no shocks block "
        note += "gives a size."
        if random := [x for x in idle if not _is_deterministic(state, step, x)]:
            note += f" Give one, as in `shocks; var {random[0]}; stderr 0.01; end;`."
        step.notes.append(note)
    return [name for name in shocks if sizes[name]]


def _is_deterministic(state: State, step: Step, shock: str) -> bool:
    """Whether the file gives it a level or a path, here or further down."""
    name = re.escape(shock)
    patterns = {"endval": rf";\s*{name}\s*=", "shocks": rf";\s*var\s+{name}\s*;\s*periods\b"}
    return shock in step.shock_levels or any(
        re.search(patterns[block.word], "".join(f";{line.text}" for line in block.body))
        for block in state.session.statements
        if block.word in patterns
    )


def rows_of(model: Model, step: Step) -> list[int]:
    return [model.variables.index(name) for name in step.variables]


def _theoretical(state: State, solution: Solution, step: Step) -> None:
    settings, rows = state.settings, rows_of(solution.model, step)
    used = moments.chosen_filter(settings)
    if used.kind == "one_sided_hp_filter":
        raise settings.spans[used.kind].error(
            "this filter has no theoretical moments. Add periods=, to simulate them."
        )
    lags, by_shock = settings.whole("ar", 5, 0, 200), not settings.flag("nodecomposition")
    found = moments.theoretical(solution, rows, lags, used, by_shock)
    if second := step.second_order:
        found = second_order.theoretical(state, second, step, found, rows, used)
    _add_moments(state, solution.model, step, found, "Theoretical", used)
    if trending := list(step.tables["moments"].index[np.isnan(found.summary["std"])]):
        step.notes.append(f"There are no moments of {listed(trending)}, which have a unit root.")
    if horizons := settings.wholes("conditional_variance_decomposition", MAX_HORIZON):
        shares = moments.conditional_shares(solution, rows, horizons)
        add_conditional_shares(step, solution.model, horizons, shares)


def add_conditional_shares(
    step: Step, model: Model, horizons: list[int], shares: np.ndarray, of: str = ""
) -> None:
    index = pd.MultiIndex.from_product([horizons, step.variables], names=["horizon", "variable"])
    table = pd.DataFrame(shares.reshape(len(index), -1), index, model.shocks)
    title = f"Conditional variance decomposition{of}, in per cent"
    step.add("conditional_variance_decomposition", title, table)


def _simulate(state: State, solution: Solution, step: Step, periods: int) -> None:
    settings, model, space = state.settings, solution.model, solution.state_space
    used, lags = moments.chosen_filter(settings), settings.whole("ar", 5, 0, 200)
    drop = settings.whole("drop", 100)
    if periods - drop < moments.shortest_sample(used, lags):
        step.notes.append(
            f"There are no moments: periods={periods} leaves too few after the first {drop} are "
            "dropped. Raise periods, or lower drop."
        )
        return
    draws = state.random.standard_normal((periods, len(model.shocks)))
    effects = space.impact @ solution.linear.shock_factor
    n, rows = len(model.variables), rows_of(model, step)
    start, second = starting_point(state, solution), step.second_order
    calm = 0.0 if second else expected_path(space, start, periods)

    def levels(draws: np.ndarray) -> np.ndarray:
        if second:
            return second_order.sample(state, second, draws, start)[:, :n] + solution.centre
        return (calm + space.propagate(draws @ effects.T))[:, :n] + solution.centre

    sample, index = levels(draws), pd.RangeIndex(1, periods + 1, name="period")
    step.simulation = pd.DataFrame(sample, index, model.variables)[list(step.variables)]
    step.notes.append(
        "The simulation's random numbers are not Dynare's, so its moments differ from Dynare's "
        "by sampling error."
    )
    if settings.flag("nomoments"):
        return
    parts = None
    if not settings.flag("nodecomposition") and len(model.shocks) > 1:
        parts = [levels(draws * alone)[drop:, rows] for alone in np.eye(len(model.shocks))]
    found = moments.simulated(sample[drop:, rows], parts, lags, used)
    _add_moments(state, model, step, found, "Simulated", used)
    if settings.get("conditional_variance_decomposition"):
        step.notes.append("As in Dynare, conditional_variance_decomposition needs periods=0.")


def _add_moments(
    state: State, model: Model, step: Step, found: moments.Moments, kind: str, used: moments.Filter
) -> None:
    index = pd.Index(step.variables, name="variable")
    step.add("moments", f"{kind} moments{used}", pd.DataFrame(found.summary, index) + 0.0)
    if found.shares is not None:
        table = pd.DataFrame(found.shares, index, model.shocks)
        step.add("variance_decomposition", f"Variance decomposition{used}, in per cent", table)
        if model.statement.measurement_errors:
            step.notes.append("The variances and their shares leave out measurement errors.")
    if not state.settings.flag("nocorr"):
        std = np.sqrt(found.covariance.diagonal())
        table = pd.DataFrame(found.covariance / np.outer(std, std), index, step.variables)
        step.add("correlation", f"{kind} correlations{used}", table)
    if lags := found.autocorrelation.shape[1]:
        table = pd.DataFrame(found.autocorrelation, index, pd.RangeIndex(1, lags + 1, name="lag"))
        step.add("autocorrelation", f"{kind} autocorrelations{used}", table)


def starting_point(state: State, solution: Solution) -> np.ndarray:
    """Period 0 as deviations. As in Dynare, a variable that `histval` leaves out is zero."""
    session, model, space = state.session, solution.model, solution.state_space
    for statement in session.unread:
        if statement.word in ("histval_file", "smoother2histval"):
            raise statement.span.error(
                f"dsgelib does not support {statement.word} in this form. Use histval."
            )
    session.serving.need("histval")
    start = np.zeros(len(space.names))
    if (history := session.serving.history) is None:
        return start
    given = {dated_name(*key): level for key, level in history.items()}
    centre = dict(zip(model.variables, solution.centre, strict=True))
    for i in space.states:
        name, level = space.names[i].partition("(")[0], given.get(space.names[i], 0.0)
        if name in model.compiled.logged:
            if level <= 0:
                raise DsgeError(f"With loglinear, histval must give {name} a value above zero.")
            level = np.log(level)
        start[i] = level - centre.get(name, 0.0)
    return start


def forecast(state: State, model: Model, step: Step) -> None:
    session = state.session
    for line, name, *_ in session.shocks.timed:
        if session.names.kinds[name] == "varexo_det":
            raise line.error("dsgelib does not support a forecast with a path for a varexo_det.")
    solution = state.solution or state.solve(model, step)
    if dict(solution.parameters) != dict(model.parameters):
        step.notes.append("As in Dynare, the forecast uses the last solution, not later values.")
    factor = model.compiled.linearise({}).shock_factor
    linear = dataclasses.replace(solution.linear, shock_factor=factor)
    step.model, step.solution = (
        solution.model,
        Solution(solution.model, linear, solution.state_space),
    )
    horizon = state.settings.whole("periods", 5, 0, MAX_HORIZON) or 5
    space, rows = solution.state_space, rows_of(model, step)
    mean = expected_path(space, starting_point(state, solution), horizon)[:, rows]
    sd = error_sd(space, factor, horizon)[:, rows]
    probability = state.settings.share("conf_sig", 0.9)
    found = bands((mean + solution.centre[rows])[None], sd[None], probability)
    add_forecast(step, found, probability)
    step.notes.append(BANDS_DIFFER)


def add_forecast(step: Step, found: np.ndarray, probability: float) -> None:
    table = banded(found, step.variables, pd.RangeIndex(1, len(found) + 1, name="period"))
    step.add("forecast", f"Forecast, with a {100 * probability:g}% band", table)
