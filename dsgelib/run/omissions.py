"""Notes on what a file says and a command, as in Dynare, makes no use of."""

from __future__ import annotations

from collections.abc import Iterator

from dsgelib.core.constraints import AHEAD
from dsgelib.core.model import Model
from dsgelib.core.scenario import MAX_PERIODS
from dsgelib.dynare.notes import ignored_constraints
from dsgelib.errors import listed
from dsgelib.language.tree import Call, Name, Node, Number, names_in
from dsgelib.run.state import State

_KINKED = ("max", "min", "abs", "sign")
_SETUP_OF = {"perfect_foresight_solver": "perfect_foresight_setup", "occbin_solver": "occbin_setup"}


def _moves(tree: Node, moving: set[str]) -> bool:
    return any(used.name in moving for used in names_in(tree))


def _kinks(tree: Node, moving: set[str]) -> Iterator[str]:
    if isinstance(tree, Name | Number):
        return
    if isinstance(tree, Call) and tree.function in _KINKED and _moves(tree, moving):
        yield tree.function
    for operand in tree.operands:
        yield from _kinks(operand, moving)


def around_steady_state(state: State, model: Model) -> list[str]:
    """A local approximation sees neither constraints nor kinks."""
    scope, notes = model.compiled.scope, ignored_constraints(state.session)
    moving = {*model.variables, *model.shocks}
    for name, tree in scope.definitions.items():
        if _moves(tree, moving):
            moving.add(name)
    sides = [side for x in scope.trees.values() for side in (x.left, x.right)]
    if found := {x for tree in (*sides, *scope.definitions.values()) for x in _kinks(tree, moving)}:
        notes.append(
            f"As in Dynare, only the steady state's side of {listed(sorted(found))} is used, so a "
            "bound written in this way is not kept. perfect_foresight_solver keeps it."
        )
    return notes


def along_path(state: State, command: str) -> list[str]:
    """A solver works with what its setup saw."""
    timed, settings, notes = state.session.shocks.timed, state.settings, []
    if command in ("simul", *_SETUP_OF.values()):
        setup = "perfect_foresight_setup" if command == "simul" else command
        state.at_setup[setup] = ([line for line, *_ in timed], settings.spans.get("periods"))
    if (setup := _SETUP_OF.get(command, "")) not in state.at_setup:
        return []
    seen, periods = state.at_setup[setup]
    if late := [line for line, *_ in timed if line not in seen]:
        notes.append(
            f"The shock at {late[0].place} is not used, because it comes after {setup}. Move "
            "its block above that command."
        )
    if command == "occbin_solver":
        if (ahead := settings.whole("simul_check_ahead_periods", AHEAD, 1, MAX_PERIODS)) < AHEAD:
            notes.append(
                f"simul_check_ahead_periods={ahead} is raised to {AHEAD}, so a constraint that "
                "binds later is seen here and may be missed by Dynare."
            )
    elif (now := settings.current("periods")) and periods and now.text != periods.text:
        raise now.error(
            f"periods changes here, after {setup} made a path of {periods.text} periods. Give "
            f"periods in {setup}, just before the solver."
        )
    return notes
