"""Is there one equation for each variable, and a steady state to linearise around?"""

from __future__ import annotations

from collections import Counter

import numpy as np

from dsgelib.errors import ModelError, closest, listed
from dsgelib.language.syntax import Name, names_in
from dsgelib.model.symbolic import SymbolicModel
from dsgelib.model.system import System


def check_count(model: SymbolicModel, system: System, instruments: tuple[str, ...] = ()) -> None:
    """Raise unless every variable that is not an instrument has its equation."""
    m, n = len(system.equations), len(system.variables)
    if m + len(instruments) == n:
        return
    counts = f"The model has {m} equation{'s' * (m != 1)} for {n} variable{'s' * (n != 1)}"
    if instruments:
        counts += f", of which the planner sets {len(instruments)}"
    equations, variables = _left_over(model, system, instruments)
    if m + len(instruments) > n:
        first = {residual: name for name, residual in reversed(model.residuals.items())}
        hints = [
            f"Equation {name!r} repeats {first[residual]!r}."
            for name, residual in model.residuals.items()
            if first[residual] != name
        ] or [f"No variable is left for {listed(map(repr, equations))} to determine."]
        hints += ["Remove the instrument's rule with model.without(...)."] * bool(instruments)
    else:
        hints = [f"No equation is left for {listed(map(repr, variables))}."]
        hints += _misspellings(model, variables)
        hints.append("Every name that is not listed as a parameter or a shock is a variable.")
    raise ModelError(" ".join([f"{counts}.", *hints]))


def check_linear(model: SymbolicModel, system: System) -> None:
    """Raise if the model is nonlinear but is declared linear, or has no point to start from."""
    statement = model.statement
    has_start = statement.steady_state is not None or statement.guess is not None
    if not system.nonlinear or (has_start and not statement.linear) or statement.linear is False:
        return
    remedy = (
        "But the model is declared linear."
        if statement.linear
        else "Linearise it, or give the model a steady_state= or a guess= for one."
    )
    name = system.nonlinear[0]
    others = f" (so is {listed(map(repr, system.nonlinear[1:]))})" * (len(system.nonlinear) > 1)
    used = [found.name for found in names_in(model.trees[name]) if found.name in model.variables]
    raise ModelError(
        f"Equation {name!r} is not linear in its variables {listed(dict.fromkeys(used))} and "
        f"its shocks{others}. {remedy}"
    )


def _left_over(
    model: SymbolicModel, system: System, instruments: tuple[str, ...]
) -> tuple[list[str], list[str]]:
    """Pair equations with variables, by preference the one on the left; return the unpaired."""
    from scipy.optimize import linear_sum_assignment

    variables = [name for name in system.variables if name not in instruments]
    column = {name: j for j, name in enumerate(variables)}
    uses = Counter(name for _, name, _ in system.entries)
    score = np.zeros((len(system.equations), len(variables)))
    for row, name, _ in system.entries:
        if name in column:
            left = model.trees[system.equations[row]].left
            alone = left == Name(name)
            on_left = any(found.name == name for found in names_in(left))
            score[row, column[name]] = (
                100 + 4 * alone + 4 * on_left + min(uses[name], 3) - row / 1e4
            )
    pairs = [(i, j) for i, j in zip(*linear_sum_assignment(-score), strict=True) if score[i, j]]
    rows, columns = {i for i, _ in pairs}, {j for _, j in pairs}
    return (
        [name for i, name in enumerate(system.equations) if i not in rows],
        [name for j, name in enumerate(variables) if j not in columns],
    )


def _misspellings(model: SymbolicModel, unpaired: list[str]) -> list[str]:
    places: dict[str, list[str]] = {}
    for equation, tree in model.trees.items():
        for found in names_in(tree):
            places.setdefault(found.name, []).append(equation)
    statement = model.statement
    known = [*statement.parameters, *statement.shocks, *model.variables]
    # A declared name that no equation uses is the likeliest one to have been misspelt.
    unused = [name for name in known if name not in places]
    hints = []
    for name in [name for name in model.variables if len(set(places.get(name, ()))) == 1][:100]:
        others = (
            [other for other in known if other != name] if name in unpaired and name[2:] else []
        )
        if match := closest(name, unused) or closest(name, others):
            hints.append(f"{name!r} appears only in {places[name][0]!r}: did you mean {match!r}?")
    return hints[:5]
