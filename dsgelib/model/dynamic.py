"""A model's residuals and their derivatives, with each date apart."""

from __future__ import annotations

from dsgelib.language.tree import Shift
from dsgelib.model.expressions import Expressions
from dsgelib.model.scope import located

# A derivative: the number of an equation, and the name and date of a variable or shock.
Entry = tuple[int, str, Shift]


class DynamicModel:
    """Each equation as a residual, left side minus right, which is zero where the equation holds.

    `program` takes the parameters and then a value for each (name, date) in `dated`. It gives the
    residuals, and then one derivative for each of `entries`.
    """

    def __init__(self, graph: Expressions) -> None:
        residuals = {}
        for name, tree in graph.scope.trees.items():
            with located(f"Equation {name!r}"):
                residuals[name] = graph.apply("-", *map(graph.expression, (tree.left, tree.right)))
        self.dated = list(graph.dated.values())
        self.entries: list[Entry] = []
        self.nonlinear: list[str] = []
        moving = {node for node, (_, shift) in graph.dated.items() if shift is not None}
        slopes: list[int] = []
        for row, (name, residual) in enumerate(residuals.items()):
            jumping = [node for node in graph.behind_jumps(residual) if node in graph.dated]
            gradient = dict.fromkeys(jumping, graph.zero) | graph.gradient(residual, graph.dated)
            self.entries += [(row, *graph.dated[node]) for node in gradient]
            slopes += gradient.values()
            # An equation is linear if it has no jump, and no slope moves with the variables.
            in_slopes = graph.needed(gradient[node] for node in gradient if node in moving)
            if not moving.isdisjoint(jumping + in_slopes):
                self.nonlinear.append(name)
        inputs = [*graph.parameters, *graph.dated]
        self.program = graph.program(inputs, [*residuals.values(), *slopes])
