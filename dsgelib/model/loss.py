"""A quadratic loss and its discount factor, from their text to numbers."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from dsgelib.errors import ModelError, listed, unknown
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import dated_name, names_in
from dsgelib.model.expressions import Expressions
from dsgelib.model.program import Program
from dsgelib.model.scope import Scope, located


def compile_loss(scope: Scope, loss: str) -> tuple[list[int], Program]:
    """The variables in the loss, and a program from the parameters to its gradient and weights."""
    if not isinstance(loss, str):
        raise ModelError(f'The loss must be text, like "pi^2 + 0.5*x^2", not {loss!r}.')
    with located("The loss"):
        return _compile_loss(scope, loss)


@lru_cache(maxsize=64)
def _compile_loss(scope: Scope, loss: str) -> tuple[list[int], Program]:
    known = [*scope.variables, *scope.parameters, *scope.definitions]
    for used in names_in(tree := parse_expression(loss)):
        if used.name not in known:
            raise ModelError(unknown("variable or parameter", used.name, known))
    graph = Expressions(scope)
    gradient = graph.gradient(node := graph.expression(tree), graph.dated)
    current = {graph.input((name, 0)): j for j, name in enumerate(scope.variables)}
    others = (graph.dated.keys() - current.keys()) & set(graph.needed([node]))
    if dated := sorted(dated_name(*graph.dated[x]) for x in others):
        raise ModelError(
            f"it holds {listed(dated)}, but may hold only current variables. "
            "Add a variable to the model, such as di = i - i(-1), and use that."
        )
    rows = [graph.gradient(slope, current) for slope in gradient.values()]
    hessian = [row.get(x, graph.zero) for row in rows for x in gradient]
    jumping = [x for part in (node, *gradient.values()) for x in graph.behind_jumps(part)]
    if not gradient or not current.keys().isdisjoint(jumping + graph.needed(hessian)):
        raise ModelError("it must be quadratic in the variables, like pi^2 + 0.5*x^2.")
    weights = [graph.apply("*", graph.number(0.5), x) for x in hessian]
    anywhere = graph.program([*graph.parameters, *current], [*gradient.values(), *weights])
    at_zero = graph.inline(anywhere, graph.parameters + [graph.zero] * len(current))
    return [current[x] for x in gradient], graph.program(graph.parameters, at_zero)


@lru_cache(maxsize=256)
def compile_constant(scope: Scope, value: float | str, what: str) -> Program:
    """A program from the parameters to a number, or to a formula of them."""
    graph = Expressions(scope)
    return graph.program(graph.parameters, [graph.constant(value, what)])


def compile_discount(scope: Scope, discount: float | str) -> Program:
    return compile_constant(scope, discount, "The discount factor")


def loss_weights(scope: Scope, loss: str, parameters: list[float]) -> np.ndarray:
    """The W of loss = x' W x, for deviations x from the steady state."""
    used, program = compile_loss(scope, loss)
    n, k, values = len(scope.variables), len(used), np.array(program(parameters))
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
