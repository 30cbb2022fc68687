"""Perfect foresight and occasionally binding constraints."""

from __future__ import annotations

import numpy as np
import pandas as pd

from dsgelib.core.constraints import AHEAD, GUESSES, constrained
from dsgelib.core.foresight import foreseen
from dsgelib.core.model import Model
from dsgelib.core.scenario import MAX_PERIODS, horizon
from dsgelib.dynare.leniency import with_equations
from dsgelib.dynare.regimes import Regimes
from dsgelib.dynare.session import Session
from dsgelib.dynare.workspace import Value, needs_matlab
from dsgelib.errors import DsgeError, listed
from dsgelib.language.functions import evaluate
from dsgelib.model.checks import check_solvable
from dsgelib.model.stacked import StackedModel
from dsgelib.run.records import Step
from dsgelib.run.state import State


def _stacked(session: Session, model: Model) -> StackedModel:
    """At the file's values: `steady_state_model` changes a parameter only when `steady` runs."""
    compiled = model.compiled
    if compiled.statement.planner:
        raise DsgeError("dsgelib has no perfect foresight under a planner. Write out the rule.")
    check_solvable(compiled.statement, compiled.scope, compiled.dynamic)
    computed = compiled.calibration.program(compiled.statement.defaults)
    given = [
        session.workspace.values.get(("parameter", x), Value()) for x in compiled.scope.parameters
    ]
    pairs = zip(given, computed, strict=False)
    return StackedModel(compiled, [x.number if np.isfinite(x.number) else y for x, y in pairs])


def _point(session: Session, model: StackedModel, levels: dict[str, Value]) -> np.ndarray:
    """A level for each variable and shock. What the file has not set is zero."""
    scope = model.model.scope
    numbers = dict(zip(scope.parameters, model.parameters, strict=True))
    numbers |= {name: levels.get(name, Value(0.0)).sure() for name in model.names}
    for name, tree in scope.definitions.items():
        numbers[name] = evaluate(tree, numbers)
    for name in scope.variables:
        if name not in session.names.kinds:  # one that EXPECTATION or var(log) brought
            numbers[name] = evaluate(scope.trees[name].right, numbers)
    return np.array([numbers[name] for name in model.names])


def _refuse_unread(session: Session) -> None:
    if code := session.matlab.edits_path:
        raise needs_matlab(code, "this code changes the path, or how it is solved")
    for x in session.unread:
        if x.word != "histval":
            what = "learnt_in" if x.word in ("shocks", "endval") else x.word
            raise x.span.error(f"dsgelib does not support {what}. Use shocks, endval or histval.")
    for name in session.names.of("varexo_det"):
        if name in session.blocks["endval"] or any(x[1] == name for x in session.shocks.timed):
            raise DsgeError(f"{name} moves along the path, so declare it with varexo.")


def _add(step: Step, name: str, title: str, table: pd.DataFrame) -> None:
    if table.size:
        step.add(name, title, table.rename_axis("period") + 0.0)


def setup(state: State, model: Model, step: Step) -> None:
    """The past, the shocks and the end state, as Dynare's `endo_simul` and `exo_simul`."""
    session, stacked = state.session, _stacked(state.session, model)
    if (code := session.matlab.edits_path) and "options_" not in code.text:
        session.matlab.edits_path = None  # the setup writes over what the code did
    if not state.settings.get("periods"):
        raise DsgeError("say how many periods to solve for, as in periods=200.")
    periods = horizon(state.settings.whole("periods", 0, 1, MAX_PERIODS), stacked.n)
    session.serving.need("histval")
    history, end = session.serving.history, _point(session, stacked, session.levels())
    if history is not None and session.initial is not None:
        raise DsgeError("histval and endval cannot be used together. With histval, use initval.")
    start = end.copy() if session.initial is None else _point(session, stacked, session.initial)
    if state.settings.flag("endval_steady"):
        end[: stacked.n] = (levels := model.steady_state())
        session.put_steady_state(levels.to_dict())
    dates = range(1 - stacked.lags, periods + stacked.leads + 1)
    table = pd.DataFrame(np.tile(end, (len(dates), 1)), dates, stacked.names)
    for t in range(dates[0], 1):
        past = {name: Value(x) for (name, date), x in (history or {}).items() if date == t}
        table.loc[t] = start if history is None else _point(session, stacked, past)
    if history is not None:
        lagged = {(x, t + 1) for x, t in model.compiled.dynamic.dated if t and t < 0}
        if missing := sorted(f"{x}({t})" for x, t in lagged - history.keys()):
            step.notes.append(f"As in Dynare, what histval leaves out is zero: {listed(missing)}.")
    for name, first, last, value, is_surprise in session.shocks.deterministic():
        if is_surprise:
            step.notes.append("As in Dynare, only occbin_solver uses shocks(surprise).")
        elif name not in model.shocks or last > periods:
            raise DsgeError(f"a path for {name} must be of a varexo, and end by period {periods}.")
        else:
            table.loc[first:last, name] = value
    state.foreseen = table
    ends = table.loc[[0, dates[-1]], [*step.variables, *model.shocks]].T.rename_axis("variable")
    step.add("ends", "Before and after the path", ends.set_axis(["initial", "terminal"], axis=1))


def solver(state: State, model: Model, step: Step) -> None:
    if (given := state.foreseen) is None:
        raise DsgeError("perfect_foresight_setup must come first.")
    session, stacked = state.session, _stacked(state.session, model)
    _refuse_unread(session)
    regimes = Regimes(session)
    if regimes.equations.bounds and state.settings.flag("lmmcp"):
        bounded = with_equations(model.compiled, regimes.complementary(model.compiled))
        stacked = StackedModel(bounded, stacked.parameters)
    elif regimes.equations.bounds:
        step.notes.append("As in Dynare, the mcp tags are ignored without the option lmmcp.")
    if regimes.equations.switching:
        step.notes.append("As in Dynare, only occbin_solver uses the equations tagged bind.")
    table, n = given.to_numpy(copy=True), stacked.n
    table[:, n:] -= _point(session, stacked, session.levels())[n:]  # the model adds these means
    found = foreseen(stacked, table, homotopy=not state.settings.flag("no_homotopy"))
    path = given.copy()
    path.iloc[:, :n] = found.values[:, :n]
    if (history := session.serving.history) is not None:
        # A zero that histval leaves, and that no equation reads, is no initial level.
        known = {x for x, t in model.compiled.dynamic.dated if t and t < 0}
        known |= {x for x, t in history if t == 0}
        path.loc[:0, [x for x in path if x not in known]] = np.nan
    moving = [name for name in model.shocks if path[name].nunique() > 1]
    path = path.iloc[: -stacked.leads].loc[0:]
    _add(step, "paths", "Paths under perfect foresight, in levels", path[list(step.variables)])
    _add(step, "shock_paths", "Paths of the shocks", path[moving])
    step.add("newton_steps", "Steps of Newton's method", found.steps)
    step.add("homotopy", "A homotopy was needed", found.stages > 1)


def simul(state: State, model: Model, step: Step) -> None:
    setup(state, model, step)
    solver(state, model, step)


def occbin_setup(state: State, model: Model, step: Step) -> None:
    timed = state.session.shocks.deterministic()
    if not all(x.surprise for x in timed):
        step.notes.append("As in Dynare, occbin_solver uses only the shocks in shocks(surprise).")
    surprises = [x for x in timed if x.surprise]
    periods = horizon(max([1, *(x.last for x in surprises)]), len(model.variables))
    state.surprises = table = pd.DataFrame(0.0, range(1, periods + 1), model.shocks)
    for name, first, last, value, _ in surprises:
        if name not in model.shocks or first < 1:
            raise DsgeError(f"a surprise in {name} must be of a varexo, from period 1 on.")
        table.loc[first:last, name] = value
    dated = table.loc[table.any(axis=1), table.any()].rename_axis("date")
    step.add("surprises", "Surprise shocks", dated)


def occbin_solver(state: State, model: Model, step: Step) -> None:
    if state.surprises is None:
        raise DsgeError("occbin_setup must come first.")
    _refuse_unread(state.session)
    settings, regimes = state.settings, Regimes(state.session)
    periods = horizon(settings.whole("simul_periods", 100, 1, MAX_PERIODS), len(model.variables))
    ahead = max(settings.whole("simul_check_ahead_periods", AHEAD, 1, MAX_PERIODS), AHEAD)
    if len(state.surprises) > periods:
        step.notes.append(f"The surprises after period {periods} are beyond simul_periods.")
    if state.session.serving.history is not None:
        step.notes.append("As in Dynare, the path starts at the steady state, and not at histval.")
    shocks = state.surprises.reindex(range(1, periods + 1), fill_value=0.0).to_numpy()
    conditions = regimes.conditions()
    path, linear = constrained(
        model.compiled,
        conditions,
        regimes.versions(list(conditions)),
        shocks,
        horizon(ahead, len(model.variables)),
        settings.whole("simul_maxit", GUESSES, 1, 10_000),
    )
    both = {"piecewise linear": path, "without constraints": linear}
    state.pieces = pd.concat(both, axis=1).swaplevel(axis=1)
    _add(step, "paths", "Piecewise-linear paths, in levels", path[list(step.variables)])
    _add(step, "regimes", "Constraints: 1 where they bind", path.loc[1:, list(conditions)])


def occbin_graph(state: State, model: Model, step: Step) -> None:
    if state.pieces is None:
        raise DsgeError("occbin_solver must come first.")
    table, unit = state.pieces[list(step.variables)], "in levels"
    if "noconstant" in step.options:
        levels = model.steady_state()[table.columns.get_level_values(0)]
        table, unit = table - levels.to_numpy(), "less the steady state"
    _add(step, "comparison", f"With and without the constraints, {unit}", table)
