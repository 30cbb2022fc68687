"""The model's equations in every period of a path at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np

from dsgelib.language.functions import value_of
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.program import Program

# The common operations, on whole arrays. Any other goes through `value_of`, number by number.
_ON_ARRAYS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power},
    **{"exp": np.exp, "log": np.log, "sqrt": np.sqrt, "max": np.maximum, "min": np.minimum},
    "<": lambda x, y: np.heaviside(y - x, 0),  # unlike np.less, this keeps a NaN
    ">": lambda x, y: np.heaviside(x - y, 0),
    "<=": lambda x, y: np.heaviside(y - x, 1),
    ">=": lambda x, y: np.heaviside(x - y, 1),
}


def _on_arrays(operation: str) -> Callable[..., Any]:
    return _ON_ARRAYS.get(operation) or np.vectorize(partial(value_of, operation), [float])


@lru_cache(maxsize=16)
def _batches(program: Program) -> list[tuple[str, np.ndarray, np.ndarray]]:
    """Steps of one operation that can be taken together, with their registers and operands."""
    depths, groups = [0] * program.inputs, defaultdict(list)
    for register, (operation, *operands) in enumerate(program.steps, program.inputs):
        depths.append(0 if operation == "number" else 1 + max(depths[i] for i in operands))
        groups[depths[-1], operation].append((register, operands))
    return [
        (operation, np.array([x for x, _ in steps]), np.transpose([x for _, x in steps]))
        for (_, operation), steps in sorted(groups.items())
    ]


def over_time(program: Program, inputs: Iterable[Any], periods: int) -> np.ndarray:
    """A program's outputs, with a row for each period. An input is a number or a series."""
    registers = np.empty((program.inputs + len(program.steps), periods))
    for register, value in enumerate(inputs):
        registers[register] = value
    with np.errstate(all="ignore"):
        for operation, results, operands in _batches(program):
            if operation == "number":
                registers[results] = operands.T
            else:
                registers[results] = _on_arrays(operation)(*registers[operands])
    return registers[list(program.outputs)].T


class StackedModel:
    """The equations on a *table*, which has a column for each variable and then each shock.

    Its rows are `lags` periods of the past, the periods to solve for, and `leads` periods of the
    end state. So a long lead or lag needs no auxiliary variable. As in Dynare, steady_state(x) is
    x in the end state.

    Derivative k is that of equation `rows[k]` in variable `columns[k]`, `shifts[k]` periods on.
    Where `dated[k]` is False, it is in the variable's steady state.
    """

    def __init__(self, model: CompiledModel, parameters: list[float]) -> None:
        scope, dynamic = model.scope, model.dynamic
        self.model, self.parameters, self.n = model, parameters, len(scope.variables)
        self.names = scope.variables + scope.shocks
        column = {name: j for j, name in enumerate(self.names)}
        self._reads = [(column[name], shift) for name, shift in dynamic.dated]
        dates = [shift or 0 for _, shift in self._reads]
        self.lags, self.leads = -min([-1, *dates]), max([1, *dates])
        cells = [
            (output, row, column[name], shift or 0, shift is not None)
            for output, (row, name, shift) in enumerate(dynamic.entries, self.n)
            if column[name] < self.n
        ]
        self._outputs, self.rows, self.columns, self.shifts, dated = np.array(cells, int).T
        self.dated = dated.astype(bool)

    def evaluate(self, table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals and the derivatives, each with a row for each period."""
        periods, series = len(table) - self.lags - self.leads, table.T.copy()
        values = [
            series[j, -1] if shift is None else series[j, self.lags + shift :][:periods]
            for j, shift in self._reads
        ]
        outputs = over_time(self.model.dynamic.program, [*self.parameters, *values], periods)
        return self._split(table[self.lags : -self.leads], outputs)

    def at_rest(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The residuals and their Jacobian, if each variable and shock stays at `state`."""
        residuals, slopes = self._split(state[None], self.outputs_at(state)[None])
        jacobian = np.zeros((self.n, self.n))
        np.add.at(jacobian, (self.rows, self.columns), slopes[0])
        return residuals[0], jacobian

    def outputs_at(self, state: np.ndarray) -> np.ndarray:
        values = state[[j for j, _ in self._reads]].tolist()
        return np.array(self.model.dynamic.program(self.parameters + values))

    def _split(self, levels: np.ndarray, outputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # C^(-2) has a value at a negative C, but a variable that is read in logs has none there.
        outputs[(levels[:, list(self.model.logged.values())] <= 0).any(axis=1)] = np.nan
        return outputs[:, : self.n], outputs[:, self._outputs]
