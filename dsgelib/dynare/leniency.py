"""Things that Dynare lets pass and `Model` does not, restated so that `Model` agrees."""

from __future__ import annotations

import math

from dsgelib.dynare.expressions import evaluate, join, rewrite
from dsgelib.errors import DsgeError, NoValueError
from dsgelib.language.printing import to_text
from dsgelib.language.syntax import Call, Equation, Name, Node, Number, Operation, parse_expression
from dsgelib.model.model import Model

NEGLIGIBLE_RESIDUAL = 1e-10
DYNARES_TOLERANCE = 2.0 ** (-52 / 3)  # its default `tolf`, on absolute residuals


def starting_point(model: Model) -> dict[str, float]:
    """Every name's value at the model's guess or closed form, before any check."""
    statement = model._statement
    values = model._system.setup(model._defaults)
    numbers = dict(zip(statement.parameters, values, strict=False))
    numbers |= zip(model.variables, values[-len(model.variables) :], strict=True)
    numbers |= dict.fromkeys(model.shocks, 0.0)
    for name, text in statement.definitions.items():
        numbers[name] = evaluate(parse_expression(text), numbers)
    return numbers


def fault(model: Model) -> type[DsgeError] | None:
    """The kind of error that keeps the model from being linearised, if any."""
    try:
        model._linearise({})
    except DsgeError as error:
        return type(error)
    return None


def with_usable_guess(model: Model) -> Model | None:
    """The model with a guess for what `initval` leaves at zero, where zero has no log or inverse.

    Dynare draws a guess at random in that case.
    """
    unset = [name for name, value in model._statement.guess or () if value == 0]
    if unset and model._system.nonlinear and fault(model) is NoValueError:
        for level in (1.0, 0.5):
            if fault(other := model.extend(guess=dict.fromkeys(unset, level))) is None:
                return other
    return None


def with_drift(model: Model, most: float) -> dict[str, str]:
    """The equations that the steady state does not solve, each with its residual taken out.

    This is what `steady(nocheck)` amounts to: slopes are taken at the point that was given.
    There are none if any residual is above `most`.
    """
    numbers = starting_point(model)

    def undated(used: Name) -> Node:
        return Number(0.0) if used.name in model.shocks else Name(used.name)

    changed = {}
    for name, equation in model._symbolic.trees.items():
        residual = rewrite(join(equation.left, "-", equation.right), undated)
        if not (size := abs(evaluate(residual, numbers))) <= most:
            return {}
        if size > NEGLIGIBLE_RESIDUAL:
            right = join(equation.right, "+", Call("steady_state", (residual,)))
            changed[name] = to_text(Equation(equation.left, right))
    return changed


def with_log_ratios(model: Model) -> dict[str, str]:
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
    for name, equation in model._symbolic.trees.items():
        if math.isnan(evaluate(join(equation.left, "-", equation.right), numbers)):
            mended = Equation(merged(equation.left), merged(equation.right))
            if mended != equation:
                changed[name] = to_text(mended)
    return changed
