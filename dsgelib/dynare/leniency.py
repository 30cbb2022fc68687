"""Things that Dynare lets pass and `Model` does not, restated so that `Model` agrees."""

from __future__ import annotations

import dataclasses
import math

from dsgelib.dynare.expressions import join, rewrite
from dsgelib.errors import DsgeError, NoValueError
from dsgelib.language.functions import evaluate
from dsgelib.language.printing import to_text
from dsgelib.language.tree import Call, Equation, Name, Node, Number, Operation
from dsgelib.model.compiled import CompiledModel

NEGLIGIBLE_RESIDUAL = 1e-10
DYNARES_TOLERANCE = 2.0 ** (-52 / 3)  # its default `tolf`, on absolute residuals


def starting_point(model: CompiledModel) -> dict[str, float]:
    """Every name's value at the model's guess or closed form, before any check."""
    scope, calibration = model.scope, model.calibration
    values = calibration.split(calibration.program(model.statement.defaults))
    numbers = dict.fromkeys(scope.shocks, 0.0)
    numbers |= zip(scope.parameters, values.parameters, strict=True)
    numbers |= zip(scope.variables, values.start, strict=True)
    for name, tree in scope.definitions.items():
        numbers[name] = evaluate(tree, numbers)
    return numbers


def fault(model: CompiledModel) -> type[DsgeError] | None:
    """The kind of error that keeps the model from being linearised, if any."""
    try:
        model.linearise({})
    except DsgeError as error:
        return type(error)
    return None


def with_equations(model: CompiledModel, changed: dict[str, str]) -> CompiledModel:
    equations = {**model.statement.equations, **changed}
    return CompiledModel(dataclasses.replace(model.statement, equations=equations))


def with_usable_guess(model: CompiledModel) -> CompiledModel | None:
    """The model with a guess for what `initval` leaves at zero, where zero has no log or inverse.

    Dynare draws a guess at random in that case.
    """
    guess = model.statement.guess or ()
    if 0 in dict(guess).values() and model.dynamic.nonlinear and fault(model) is NoValueError:
        for level in (1.0, 0.5):
            filled = tuple((name, value or level) for name, value in guess)
            other = CompiledModel(dataclasses.replace(model.statement, guess=filled))
            if fault(other) is None:
                return other
    return None


def with_drift(model: CompiledModel, most: float) -> dict[str, str]:
    """The equations that the steady state does not solve, each with its residual taken out.

    This is what `steady(nocheck)` amounts to: slopes are taken at the point that was given.
    There are none if any residual is above `most`.
    """
    numbers = starting_point(model)

    def undated(used: Name) -> Node:
        return Number(0.0) if used.name in model.scope.shocks else Name(used.name)

    changed = {}
    for name, equation in model.scope.trees.items():
        residual = rewrite(join(equation.left, "-", equation.right), undated)
        if not (size := abs(evaluate(residual, numbers))) <= most:
            return {}
        if size > NEGLIGIBLE_RESIDUAL:
            right = join(equation.right, "+", Call("steady_state", (residual,)))
            changed[name] = to_text(Equation(equation.left, right))
    return changed


def with_log_ratios(model: CompiledModel) -> dict[str, str]:
    """The equations that hold log(a) - log(b) with a and b negative, written with log(a/b).

    MATLAB's logs are then complex, and their imaginary parts cancel.
    """
    numbers = starting_point(model)

    def negative(term: Node) -> Node | None:
        if isinstance(term, Call) and term.function in ("log", "ln"):
            return term.operands[0] if evaluate(term.operands[0], numbers) < 0 else None
        return None

    def merged(tree: Node) -> Node:
        if not isinstance(tree, Operation):
            return tree
        marks, terms = ["+", *tree.operators], list(map(merged, tree.operands))
        if len(terms) > 1 and marks[1] in "+-":
            logs = {at: inside for at, term in enumerate(terms) if (inside := negative(term))}
            if len(logs) == 2 and marks[min(logs)] != marks[max(logs)]:
                terms[min(logs)] = Call("log", (join(logs[min(logs)], "/", logs[max(logs)]),))
                del terms[max(logs)], marks[max(logs)]
        return Operation(tuple(marks[1:]), tuple(terms)) if marks[1:] else terms[0]

    changed = {}
    for name, equation in model.scope.trees.items():
        if math.isnan(evaluate(join(equation.left, "-", equation.right), numbers)):
            mended = Equation(merged(equation.left), merged(equation.right))
            if mended != equation:
                changed[name] = to_text(mended)
    return changed
