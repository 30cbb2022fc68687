"""Expressions as a graph of arithmetic steps, and their derivatives by the chain rule.

This is reverse-mode automatic differentiation, with formulas in place of numbers.
"""

from __future__ import annotations

import math
from collections.abc import Container, Hashable, Iterable, Sequence

from dsgelib.language.functions import JUMPS, OPERATIONS, value_of
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import fold
from dsgelib.model.program import Program, Step


class Graph:
    """A node is the position of a step, which is a number, an input or an operation on nodes.

    Equal steps are one node, so a part that many equations share is computed once.

    >>> graph = Graph()
    >>> x = graph.input("x")
    >>> slope = graph.gradient(graph.apply("*", x, x), [x])[x]
    >>> graph.program([x], [slope])([3.0])
    [6.0]
    """

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._nodes: dict[Step, int] = {}
        self.zero, self.one = self.number(0), self.number(1)

    def number(self, value: float) -> int:
        return self.step("number", float(value) if math.isfinite(value) else math.nan)

    def input(self, label: Hashable) -> int:
        return self.step("input", label)

    def value(self, node: int) -> float | None:
        """The node's value, if it is a constant."""
        return self.steps[node][1] if self.steps[node][0] == "number" else None

    def apply(self, operation: str, *operands: int) -> int:
        """The node of an operation. What needs no input is worked out at once."""
        values = [value for value in map(self.value, operands) if value is not None]
        if len(values) == len(operands):
            return self.number(value_of(operation, *values))
        step: Step = (operation, *(sorted(operands) if operation in "+*" else operands))
        match step:
            case ("+", self.zero, x) | ("-", x, self.zero) | ("*", self.one, x):
                return x
            case ("/" | "^", x, self.one):
                return x
            case ("*", self.zero, _):
                return self.zero
            case ("-", x, y) if x == y:
                return self.zero
            case ("^", _, self.zero) | ("^", self.one, _):
                return self.one
            case ("override", given, formula) if self.value(given) is not None:
                return formula if math.isnan(values[0]) else given
        return self.step(*step)

    def operands(self, node: int) -> tuple[int, ...]:
        return () if self.steps[node][0] in ("number", "input") else self.steps[node][1:]

    def needed(self, outputs: Iterable[int]) -> list[int]:
        """The nodes that these are computed from, themselves included, each after its operands."""
        found, waiting = set(), list(outputs)
        while waiting:
            if (node := waiting.pop()) not in found:
                found.add(node)
                waiting += self.operands(node)
        return sorted(found)

    def gradient(self, output: int, inputs: Container[int]) -> dict[int, int]:
        """The derivative of `output` with respect to each of `inputs` that it depends on."""
        varying: set[int] = set()
        for node in self.needed([output]):
            if node in inputs or not varying.isdisjoint(self.operands(node)):
                varying.add(node)
        # Work back from the output. Each step hands its own slope on to its operands.
        slopes = {output: self.one}
        for node in sorted(varying, reverse=True):
            for position, operand in enumerate(self.operands(node)):
                if operand in varying:
                    term = self.apply("*", slopes[node], self._partial(node, position))
                    slopes[operand] = self.apply("+", slopes.get(operand, self.zero), term)
        return {x: slopes[x] for x in sorted(varying) if x in inputs and slopes[x] != self.zero}

    def behind_jumps(self, output: int) -> list[int]:
        """The nodes that feed a comparison or a sign, of which the gradient shows nothing."""
        return self.needed(x for x in self.needed([output]) if self.steps[x][0] in JUMPS)

    def program(self, inputs: Sequence[int], outputs: Sequence[int]) -> Program:
        """The steps that lead from these inputs to these outputs, ready to run."""
        registers, steps = {node: i for i, node in enumerate(inputs)}, []
        for node in self.needed(outputs):
            if node not in registers:
                read = [registers[operand] for operand in self.operands(node)]
                registers[node] = len(registers)
                steps.append((self.steps[node][0], *read) if read else self.steps[node])
        return Program(len(inputs), tuple(steps), tuple(registers[node] for node in outputs))

    def inline(self, program: Program, inputs: Iterable[int]) -> list[int]:
        """A program's outputs as nodes, with these nodes put in place of its inputs."""
        return program.run(inputs, self.number, self.apply)

    def _partial(self, node: int, position: int) -> int:
        formula = parse_expression(OPERATIONS[self.steps[node][0]].slopes[position])
        operands = dict(zip("xyz", self.operands(node), strict=False))
        return fold(formula, self.number, lambda name, _: operands[name], self.apply)

    def step(self, *step: Hashable) -> int:
        """The node of a step as it stands, with nothing worked out."""
        if step not in self._nodes:
            self._nodes[step] = len(self.steps)
            self.steps.append(step)
        return self._nodes[step]
