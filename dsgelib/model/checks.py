"""Why a model cannot be linearised, in the names of its equations and variables."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping

import numpy as np

from dsgelib.errors import ModelError, NoValueError, SteadyStateError, closest, listed
from dsgelib.language.tree import Name, dated_name, names_in
from dsgelib.model.dynamic import DynamicModel
from dsgelib.model.records import Statement
from dsgelib.model.scope import Scope
from dsgelib.model.static import StaticModel


def check_solvable(statement: Statement, scope: Scope, dynamic: DynamicModel) -> None:
    """Raise unless there is an equation for each variable, and a point to linearise around."""
    if len(scope.trees) + len(statement.instruments) != len(scope.variables):
        raise _wrong_count(scope, dynamic, statement.instruments)
    has_start = statement.steady_state is not None or statement.guess is not None
    if not dynamic.nonlinear or (has_start and not statement.linear) or statement.linear is False:
        return
    remedy = (
        "But the model is declared linear."
        if statement.linear
        else "Linearise it, or give the model a steady_state= or a guess= for one."
    )
    name, *rest = dynamic.nonlinear
    others = f" (so is {listed(map(repr, rest))})" * bool(rest)
    used = [found.name for found in names_in(scope.trees[name]) if found.name in scope.variables]
    raise ModelError(
        f"Equation {name!r} is not linear in its variables {listed(dict.fromkeys(used))} and "
        f"its shocks{others}. {remedy}"
    )


def check_positive(logged: Mapping[str, float]) -> None:
    if bad := [name for name, level in logged.items() if level <= 0]:
        raise SteadyStateError(
            f"The steady state of {listed(bad)} is not positive, so there is no log to "
            "linearise in. Name only the positive variables in logs=."
        )


def no_steady_state(model: StaticModel, residuals: Mapping[int, float], search: bool) -> ModelError:
    equations = list(model.scope.trees)
    left = listed(f"{equations[i]!r} ({residual:.3g})" for i, residual in residuals.items())
    return SteadyStateError(
        f"No steady state was found. At the best point these equations do not hold "
        f"(left side minus right): {left}. There may be none, or the guess may be too far off."
        if search
        else f"The given steady state does not solve these equations (left side minus right): "
        f"{left}. A variable that it leaves out is taken to be zero."
    )


def not_finite(
    model: StaticModel, levels: np.ndarray, outputs: np.ndarray, search: bool
) -> NoValueError:
    causes = "look for a division by zero, or a log or power of a number that is not positive"
    where, equations = "the guess" if search else "the steady state", list(model.scope.trees)
    if bad := [model.scope.variables[i] for i in np.flatnonzero(~np.isfinite(levels)).tolist()]:
        return SteadyStateError(f"In {where}, {listed(bad)} has no finite value: {causes}.")
    if slopes := np.flatnonzero(~np.isfinite(outputs[len(equations) :])).tolist():
        row, name, shift = model.entries[slopes[0]]
        what = f"the coefficient of {dated_name(name, shift)} has no finite value"
    else:
        row, what = int(np.argmin(np.isfinite(outputs))), "it has no finite value"
    place = f" at {where}" if levels.any() or not slopes else ""
    return NoValueError(f"Equation {equations[row]!r}: {what}{place}: {causes}.")


def _wrong_count(scope: Scope, dynamic: DynamicModel, instruments: tuple[str, ...]) -> ModelError:
    m, n = len(scope.trees), len(scope.variables)
    counts = f"The model has {m} equation{'s' * (m != 1)} for {n} variable{'s' * (n != 1)}"
    if instruments:
        counts += f", of which the planner sets {len(instruments)}"
    equations, variables = _left_over(scope, dynamic, instruments)
    if m + len(instruments) > n:
        # Equations that agree at a random point are the same, however they are written.
        point = np.random.default_rng(0).uniform(0.1, 0.9, dynamic.program.inputs).tolist()
        first: dict[object, str] = {}
        hints = []
        for (name, tree), value in zip(scope.trees.items(), dynamic.program(point), strict=False):
            if (
                twin := first.setdefault(tree if math.isnan(value) else f"{value:.11g}", name)
            ) != name:
                hints.append(f"Equation {name!r} repeats {twin!r}.")
        hints = hints or [f"No variable is left for {listed(map(repr, equations))} to determine."]
        hints += ["Remove the instrument's rule with model.without(...)."] * bool(instruments)
    else:
        hints = [f"No equation is left for {listed(map(repr, variables))}."]
        hints += _misspellings(scope, variables)
        hints.append("Every name that is not listed as a parameter or a shock is a variable.")
    return ModelError(" ".join([f"{counts}.", *hints]))


def _left_over(
    scope: Scope, dynamic: DynamicModel, instruments: tuple[str, ...]
) -> tuple[list[str], list[str]]:
    """Pair equations with variables, by preference the one on the left; return the unpaired."""
    from scipy.optimize import linear_sum_assignment

    equations, variables = list(scope.trees), [x for x in scope.variables if x not in instruments]
    column = {name: j for j, name in enumerate(variables)}
    uses = Counter(name for _, name, _ in dynamic.entries)
    score = np.zeros((len(equations), len(variables)))
    for row, name, _ in dynamic.entries:
        if name in column:
            left = scope.trees[equations[row]].left
            alone = left == Name(name)
            on_left = any(found.name == name for found in names_in(left))
            score[row, column[name]] = (
                100 + 4 * alone + 4 * on_left + min(uses[name], 3) - row / 1e4
            )
    pairs = [(i, j) for i, j in zip(*linear_sum_assignment(-score), strict=True) if score[i, j]]
    rows, columns = {i for i, _ in pairs}, {j for _, j in pairs}
    return (
        [name for i, name in enumerate(equations) if i not in rows],
        [name for j, name in enumerate(variables) if j not in columns],
    )


def _misspellings(scope: Scope, unpaired: list[str]) -> list[str]:
    places: dict[str, list[str]] = {}
    for equation, tree in scope.trees.items():
        for found in names_in(tree):
            places.setdefault(found.name, []).append(equation)
    known = [*scope.parameters, *scope.shocks, *scope.variables]
    # A declared name that no equation uses is the likeliest one to have been misspelt.
    unused = [name for name in known if name not in places]
    hints = []
    for name in [name for name in scope.variables if len(set(places.get(name, ()))) == 1][:100]:
        others = (
            [other for other in known if other != name] if name in unpaired and name[2:] else []
        )
        if match := closest(name, unused) or closest(name, others):
            hints.append(f"{name!r} appears only in {places[name][0]!r}: did you mean {match!r}?")
    return hints[:5]
