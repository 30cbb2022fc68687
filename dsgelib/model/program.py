"""SymPy expressions compiled to a list of arithmetic steps, which Python or a browser can run."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from dsgelib.language.functions import NUMERIC

# A step is an operation and the registers that it reads. Registers hold the inputs, then one
# result for each step. The step ("number", value) loads a constant.
Step = tuple[Any, ...]

_OPERATIONS: dict[str, Callable[..., float]] = {
    **NUMERIC,
    "add": operator.add,
    "mul": operator.mul,
    "div": operator.truediv,
    # An input of NaN means "not overridden": use the formula.
    "pin": lambda given, formula: formula if math.isnan(given) else given,
}
_INFIX = {"add": "+", "mul": "*", "div": "/"}


@dataclass(frozen=True)
class Program:
    inputs: int
    steps: tuple[Step, ...]
    outputs: tuple[int, ...]

    def __call__(self, values: Sequence[float]) -> list[float]:
        """Run on Python floats. An output that has no value is NaN or infinite."""
        try:
            return self._function(values)
        except (ArithmeticError, ValueError):
            return self._step_by_step(values)

    def _step_by_step(self, values: Sequence[float]) -> list[float]:
        registers = list(values)
        for name, *operands in self.steps:
            if name == "number":
                registers.append(operands[0])
                continue
            try:
                registers.append(_OPERATIONS[name](*(registers[i] for i in operands)))
            except (ArithmeticError, ValueError):
                registers.append(math.nan)
        return [registers[i] for i in self.outputs]

    @cached_property
    def _function(self) -> Callable[[Sequence[float]], list[float]]:
        # The source holds register numbers, floats and our own operation names: no user's text.
        terms = [f"r{i}" for i in range(self.inputs)]
        lines = ["def run(values):", f" [{', '.join(terms)}] = values"]
        for name, *operands in self.steps:
            if name == "number":
                terms.append(f"({operands[0]!r})")
                continue
            read = [terms[i] for i in operands]
            value = _INFIX[name].join(read) if name in _INFIX else f"{name}({','.join(read)})"
            terms.append(f"r{len(terms)}")
            lines.append(f" {terms[-1]} = {value}")
        lines.append(f" return [{', '.join(terms[i] for i in self.outputs)}]")
        scope: dict[str, Any] = {**_OPERATIONS, "nan": math.nan, "__builtins__": {}}
        exec("\n".join(lines), scope)
        return scope["run"]

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Program, (self.inputs, self.steps, self.outputs)


class Compiler:
    """Collects steps, computing each distinct subexpression once."""

    def __init__(self, inputs: int, registers: Mapping[sympy.Symbol, int]) -> None:
        self._inputs = inputs
        self._symbols = dict(registers)
        self._steps: dict[Step, int] = {}
        self._compiled: dict[sympy.Expr, int] = {}

    def bind(self, symbol: sympy.Symbol, register: int) -> None:
        """From now on, read `symbol` from `register`."""
        if symbol in self._symbols:
            self._compiled.clear()
        self._symbols[symbol] = register

    def step(self, *step: Any) -> int:
        return self._steps.setdefault(step, self._inputs + len(self._steps))

    def register(self, expression: sympy.Expr) -> int:
        if expression.is_Symbol:
            return self._symbols[expression]
        if expression not in self._compiled:
            self._compiled[expression] = self._compile(expression)
        return self._compiled[expression]

    def program(self, outputs: Iterable[int]) -> Program:
        registers = tuple(outputs)
        return Program(self._inputs, tuple(self._steps), registers)

    def _compile(self, expression: sympy.Expr) -> int:
        if expression.is_Atom:
            value = float(expression) if expression.is_real else math.nan
            return self.step("number", value if math.isfinite(value) else math.nan)
        if expression.is_Add:
            return self._fold("add", expression.args)
        if expression.is_Mul or _is_reciprocal(expression):
            factors = sympy.Mul.make_args(expression)
            result = self._fold("mul", [x for x in factors if not _is_reciprocal(x)])
            for divisor in filter(_is_reciprocal, factors):
                result = self.step("div", result, self.register(divisor.base))
            return result
        name = "pow" if expression.is_Pow else type(expression).__name__
        if name not in NUMERIC:  # SymPy rewrote a call into one that the language lacks
            rewritten = expression.rewrite(sympy.exp).rewrite(sympy.log)
            return self.register(sympy.nan if rewritten == expression else rewritten)
        return self.step(name, *(self.register(argument) for argument in expression.args))

    def _fold(self, operation: str, operands: Sequence[sympy.Expr]) -> int:
        result = self.register(operands[0] if operands else sympy.S.One)
        for operand in operands[1:]:
            result = self.step(operation, result, self.register(operand))
        return result


def _is_reciprocal(expression: sympy.Expr) -> bool:
    return expression.is_Pow and expression.exp is sympy.S.NegativeOne
