"""The static model: the equations with every date removed and every shock at zero."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from dsgelib.model.dynamic import DynamicModel
from dsgelib.model.graph import Graph
from dsgelib.model.program import Program
from dsgelib.model.scope import Scope

# A variable at zero still counts as this large, so that every equation has a size.
SMALLEST_LEVEL = 1e-3


class StaticModel:
    """`program` takes the parameters and a level for each variable. It gives the residuals there,
    and then the dynamic model's derivatives.

    `cells` has the (row, column, output) of each derivative that is of a variable. For
    x = rho*x(-1) + e the outputs are the residual and then 1, -rho and -1. The middle two are of x,
    so both have the cell in row 0 and column 0, and `jacobian` adds them up.
    """

    def __init__(self, scope: Scope, dynamic: DynamicModel) -> None:
        self.scope, self.entries = scope, dynamic.entries
        self.shape = m, _ = len(scope.trees), len(scope.variables)
        graph = Graph()
        nodes = {name: graph.input(name) for name in scope.parameters + scope.variables}
        names = [*scope.parameters, *(name for name, _ in dynamic.dated)]
        inputs = [nodes.get(name, graph.zero) for name in names]
        # Not `inline`, which would turn e*log(x) into zero even where log(x) has no value.
        outputs = dynamic.program.run(inputs, graph.number, graph.step)
        self.program = graph.program(list(nodes.values()), outputs)
        column = {name: j for j, name in enumerate(scope.variables)}
        cells = [(i, column[x], k) for k, (i, x, _) in enumerate(self.entries, m) if x in column]
        self.cells = np.array(cells, int).reshape(-1, 3)

    def evaluate(self, parameters: list[float], levels: np.ndarray) -> np.ndarray:
        return np.fromiter(self.program(parameters + levels.tolist()), float)

    def jacobian(self, outputs: np.ndarray) -> np.ndarray:
        """Moving a level moves the variable at every date, so its derivatives are summed."""
        (m, n), (rows, columns, slopes) = self.shape, self.cells.T
        return np.bincount(rows * n + columns, outputs[slopes], m * n).reshape(m, n)

    @cached_property
    def sizes(self) -> Program:
        """From the levels and the outputs to the size of each equation's terms.

        A residual is measured against this, so that units do not matter.
        """
        (m, n), graph = self.shape, Graph()
        inputs = [graph.input(i) for i in range(n + m + len(self.entries))]
        apply, sizes = graph.apply, [graph.zero] * m
        for row, column, output in self.cells.tolist():
            level = apply("+", apply("abs", inputs[column]), graph.number(SMALLEST_LEVEL))
            sizes[row] = apply("+", sizes[row], apply("*", apply("abs", inputs[n + output]), level))
        return graph.program(inputs, [apply("+", x, apply("==", x, graph.zero)) for x in sizes])
