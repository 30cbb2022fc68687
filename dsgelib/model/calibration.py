"""From the values that were given to all that follow from them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from dsgelib.errors import ModelError, NoValueError, listed, unknown
from dsgelib.model.expressions import Expressions
from dsgelib.model.records import Statement
from dsgelib.model.scope import in_order, parsed
from dsgelib.validation import finite

T = TypeVar("T")
# Below this, a response times a standard deviation can be squared without overflow.
LARGEST = 1e70


class Values(NamedTuple, Generic[T]):
    parameters: list[T]
    shock_sd: list[T]
    correlations: list[T]
    start: list[T]  # the closed form of the steady state, or the guess


class Calibration:
    """`program` takes each parameter and shock s.d., NaN where its formula is to give it."""

    def __init__(self, statement: Statement, graph: Expressions) -> None:
        self.scope, records = graph.scope, statement.records
        assigned = dict(statement.steady_state or ())
        self._assigned = assigned.keys() & self.scope.parameters
        self._positions = {name: i for i, name in enumerate(records)}
        self.correlated = [tuple(map(self.scope.shocks.index, x)) for x in statement.correlations]
        if empty := [k for k, v in records.items() if v.value is None and k not in assigned]:
            raise ModelError(f"No value is given for {listed(map(repr, empty))}.")
        inputs = {name: graph.input((name, 0)) for name in records}
        so_far, known = dict(inputs), set[str]()

        def worked_out(value: float | str, place: str) -> int:
            """The formula, with each name in it standing for what it was last set to."""
            node = graph.constant(value, place, known)
            used = [x for x in graph.needed([node]) if graph.steps[x][0] == "input"]
            latest = [so_far[graph.steps[x][1][0]] for x in used]
            return graph.inline(graph.program(used, [node]), latest)[0]

        texts = {k: v.value for k, v in records.items() if isinstance(v.value, str)}
        for name in in_order(parsed(texts, "The value of"), "parameters"):
            formula = worked_out(texts[name], f"The value of {name!r}")
            so_far[name] = graph.apply("override", inputs[name], formula)
        correlations = [
            worked_out(value, f"The correlation of {first} and {second}")
            for (first, second), value in statement.correlations.items()
        ]
        starts = {"guess for": statement.guess, "steady state of": statement.steady_state}
        for what, pairs in starts.items():
            for name, value in pairs or ():
                if (role := self.scope.roles.get(name)) in ("shock", "definition"):
                    raise ModelError(f"{name!r} is a {role}: it takes no steady state.")
                so_far[name] = worked_out(value, f"The {what} {name!r}")
                known.add(name)
        start = [so_far.get(name, graph.zero) for name in self.scope.variables]
        outputs = [*(so_far[name] for name in records), *correlations, *start]
        self.program = graph.program(list(inputs.values()), outputs)

    def inputs(self, defaults: Sequence[float], overrides: Mapping[str, float]) -> list[float]:
        values = list(defaults)
        for name, value in overrides.items():
            if name not in self._positions:
                if name in self.scope.variables:
                    raise ModelError(f"{name!r} is a variable, so it cannot be given a value.")
                raise ModelError(unknown("parameter or shock", name, self._positions))
            if name in self._assigned:
                raise ModelError(f"{name!r} is set by the steady state and cannot be overridden.")
            is_ready = type(value) is float and math.isfinite(value)
            values[self._positions[name]] = value if is_ready else finite(value, repr(name))
        return values

    def split(self, outputs: list[T]) -> Values[T]:
        """The outputs of `program`, by kind."""
        i, j = len(self.scope.parameters), len(self._positions)
        k = j + len(self.correlated)
        return Values(outputs[:i], outputs[i:j], outputs[j:k], outputs[k:])

    def values(self, defaults: Sequence[float], overrides: Mapping[str, float]) -> Values[float]:
        """Run the program, and check every parameter and standard deviation."""
        outputs = self.program(self.inputs(defaults, overrides))
        if not math.isfinite(sum(outputs[: len(defaults)])):
            bad = [name for name, i in self._positions.items() if not math.isfinite(outputs[i])]
            raise NoValueError(
                f"The formula for {listed(map(repr, bad))} has no finite value: look for a "
                "division by zero, or a log or power of a negative number."
            )
        values = self.split(outputs)
        for name, sd in zip(self.scope.shocks, values.shock_sd, strict=True):
            if not 0 <= sd < LARGEST:
                fault = "negative" if sd < 0 else f"above {LARGEST:g}"
                raise NoValueError(f"The standard deviation of {name!r} is {fault}.")
        return values

    def correlation_factor(self, correlations: Sequence[float]) -> np.ndarray:
        """The lower Cholesky factor of the shocks' correlation matrix."""
        shocks = self.scope.shocks
        matrix = np.eye(len(shocks))
        for (i, j), value in zip(self.correlated, correlations, strict=True):
            matrix[i, j] = matrix[j, i] = value
        if not np.isfinite(matrix).all() or (least := np.linalg.eigvalsh(matrix)[0]) < -1e-13:
            names = listed(dict.fromkeys(shocks[i] for pair in self.correlated for i in pair))
            raise NoValueError(
                f"The correlations of {names} are not those of any random variables."
            )
        # The small ridge lets a correlation be exactly one.
        return np.linalg.cholesky(matrix + (0 if least > 1e-12 else 1e-12) * np.eye(len(matrix)))
