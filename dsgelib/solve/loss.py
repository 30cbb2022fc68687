"""A quadratic loss, from its text to its matrix of weights."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import sympy

from dsgelib.errors import ModelError, listed, unknown
from dsgelib.language.symbolic import Differentiator, symbol
from dsgelib.language.syntax import names_in, parse_expression
from dsgelib.model.model import Model
from dsgelib.model.program import Program
from dsgelib.model.symbolic import SymbolicModel, located
from dsgelib.model.system import Linearised, System


@lru_cache(maxsize=64)
def compile_loss(model: SymbolicModel, system: System, loss: str) -> tuple[list[int], Program]:
    """The variables in the loss, and a program for its gradient and then its weights."""
    known = [*system.variables, *system.parameters, *model.statement.definitions]
    with located("The loss"):
        tree = parse_expression(loss)
        for used in names_in(tree):
            if used.name not in known:
                raise ModelError(unknown("variable or parameter", used.name, known))
        expression = model.expression(tree)
        variables = {symbol(name): i for i, name in enumerate(system.variables)}
        allowed = {*variables, *map(symbol, system.parameters)}
        if dated := sorted(map(str, expression.free_symbols - allowed)):
            raise ModelError(
                f"it holds {listed(dated)}, but may hold only current variables. "
                "Add a variable to the model, such as di = i - i(-1), and use that."
            )
        differentiate = Differentiator(variables)
        gradient = differentiate(expression)
        if not gradient or not all(map(differentiate.is_linear, gradient.values())):
            raise ModelError("it must be quadratic in the variables, like pi^2 + 0.5*x^2.")
    weights = [
        differentiate(slope).get(other, sympy.S.Zero) / 2
        for slope in gradient.values()
        for other in gradient
    ]
    return [variables[x] for x in gradient], system.compile(model, [*gradient.values(), *weights])


def loss_weights(model: Model, loss: str, linear: Linearised) -> np.ndarray:
    """The W of loss = x' W x, for deviations x from the steady state."""
    if not isinstance(loss, str):
        raise ModelError(f'The loss must be text, like "pi^2 + 0.5*x^2", not {loss!r}.')
    used, program = compile_loss(model._symbolic, model._system, loss)
    n, k = len(model.variables), len(used)
    values = np.array(program(linear.parameters + [0.0] * n))
    if not np.isfinite(values).all():
        raise ModelError("A weight in the loss has no finite value.")
    if values[:k].any():
        raise ModelError(
            "The loss has a linear term or a target other than zero. Write it in deviations from "
            "the steady state: a target moves the mean, and not the responses."
        )
    block = values[k:].reshape(k, k)
    if np.linalg.eigvalsh(block)[0] < -1e-12 * np.abs(block).max():
        raise ModelError("The loss can be negative, so it has no minimum. Check its signs.")
    weights = np.zeros((n, n))
    weights[np.ix_(used, used)] = block
    return weights
