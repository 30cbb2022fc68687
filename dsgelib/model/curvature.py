"""Second derivatives at the steady state: of the model's equations, and of a utility function."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

import numpy as np

from dsgelib.errors import ModelError, unknown
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Shift, dated_name, names_in
from dsgelib.model.dynamic import DynamicModel
from dsgelib.model.expressions import Expressions
from dsgelib.model.graph import Graph
from dsgelib.model.scope import Scope

Dated = Mapping[int, tuple[str, Shift]]


class Curvature:
    """The Hessians of some functions, each in only those of `moving` in which it bends.

    `slopes` has each function's gradient as nodes, and `dated` the name and date of each input.
    A variable in `logged` moves by its log. `others` are more nodes to work out.
    """

    def __init__(
        self,
        graph: Graph,
        constants: Sequence[int],
        dated: Dated,
        slopes: Sequence[Mapping[int, int]],
        logged: Collection[str],
        others: Sequence[int] = (),
    ) -> None:
        place = {x: i for i, x in enumerate(x for x in dated if dated[x][1] is not None)}
        self.moving = [(dated[x][0], dated[x][1] or 0) for x in place]
        self._names = [name for name, _ in dated.values()]

        def measured(slope: int, x: int) -> int:
            return graph.apply("*", slope, x) if dated[x][0] in logged else slope

        outputs, self._blocks = list(others), []
        for row, gradient in enumerate(slopes):
            second = {}
            for x in sorted(gradient.keys() & place.keys()):
                later = {y for y in gradient if y in place and y >= x}  # it is symmetric
                for y, node in graph.gradient(measured(gradient[x], x), later).items():
                    second[x, y] = second[y, x] = measured(node, y)
            if used := sorted({x for x, _ in second}):
                self._blocks.append((row, np.array([place[x] for x in used]), len(outputs)))
                outputs += [second.get((x, y), graph.zero) for x in used for y in used]
        self._program, self._others = graph.program([*constants, *dated], outputs), len(others)

    def at(
        self, constants: list[float], levels: Mapping[str, float]
    ) -> tuple[np.ndarray, list[tuple[int, np.ndarray, np.ndarray]]]:
        """The values of `others`; and for each function that bends, its number, the positions in
        `moving` that it bends in, and its Hessian in those. A shock is at zero."""
        found = np.array(self._program(constants + [levels.get(x, 0.0) for x in self._names]))
        return found[: self._others], [
            (row, used, found[start : start + len(used) ** 2].reshape(len(used), -1))
            for row, used, start in self._blocks
        ]


@lru_cache(maxsize=32)
def of_equations(model: DynamicModel, logged: tuple[str, ...]) -> Curvature:
    """Its constants are the parameters."""
    graph = Graph()
    parameters = [graph.input(i) for i in range(model.program.inputs - len(model.dated))]
    nodes = {key: graph.input(key) for key in model.dated}
    outputs = graph.inline(model.program, [*parameters, *nodes.values()])
    m = len(outputs) - len(model.entries)
    slopes: list[dict[int, int]] = [{} for _ in range(m)]
    for (row, name, shift), slope in zip(model.entries, outputs[m:], strict=True):
        slopes[row][nodes[name, shift]] = slope
    return Curvature(graph, parameters, {x: key for key, x in nodes.items()}, slopes, logged)


@lru_cache(maxsize=64)
def of_utility(
    scope: Scope, utility: str, logged: tuple[str, ...], scaled: tuple[str, ...]
) -> tuple[Curvature, list[str]]:
    """Utility with the variables in `scaled` multiplied by a factor, and the parameters in it.

    The constants are the parameters and then the factor. The other values are utility itself, and
    then its slope in each of `moving`.
    """
    for used in names_in(tree := parse_expression(utility)):
        if used.name not in scope.roles:
            raise ModelError(unknown("variable, parameter or shock", used.name, scope.roles))
    graph = Expressions(scope)
    needed = set(graph.needed([node := graph.expression(tree)]))
    dated = {x: key for x, key in graph.dated.items() if x in needed}
    moving = {x: name for x, (name, shift) in dated.items() if shift is not None}
    for name, shift in dated.values():
        if shift is not None and shift > 0:
            raise ModelError(
                f"it holds {dated_name(name, shift)}, but is one period's utility. For recursive "
                "preferences, make welfare a variable of the model and read its mean."
            )
    if absent := [name for name in scaled if name not in moving.values()]:
        raise ModelError(f"it does not hold {absent[0]}. Say what to scale with consumption=.")
    factor = graph.input("factor")
    inputs = [graph.apply("*", factor, x) if moving.get(x) in scaled else x for x in dated]
    plain = graph.program([*graph.parameters, *dated], [node])
    [node] = graph.inline(plain, graph.parameters + inputs)
    gradient = graph.gradient(node, moving)
    slopes = [
        graph.apply("*", gradient.get(x, graph.zero), x if name in logged else graph.one)
        for x, name in moving.items()
    ]
    tastes = [p for p, x in zip(scope.parameters, graph.parameters, strict=True) if x in needed]
    constants = [*graph.parameters, factor]
    return Curvature(graph, constants, dated, [gradient], logged, [node, *slopes]), tastes
