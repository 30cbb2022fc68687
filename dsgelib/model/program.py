"""A list of arithmetic steps, which Python or a browser can run."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from dsgelib.language.functions import OPERATIONS, value_of

T = TypeVar("T")
# An operation and the registers that it reads, or ("number", value).
Step = tuple[Any, ...]

_CALLED = {operation: f"f{i}" for i, operation in enumerate(OPERATIONS)}


@dataclass(frozen=True)
class Program:
    """Registers hold the inputs, and then the result of each step."""

    inputs: int
    steps: tuple[Step, ...]
    outputs: tuple[int, ...]

    def run(
        self, inputs: Iterable[T], number: Callable[..., T], apply: Callable[..., T]
    ) -> list[T]:
        """Follow the steps, with `number` and `apply` as in `fold`."""
        registers = list(inputs)
        for operation, *operands in self.steps:
            if operation == "number":
                registers.append(number(*operands))
            else:
                registers.append(apply(operation, *(registers[i] for i in operands)))
        return [registers[i] for i in self.outputs]

    def __call__(self, inputs: Sequence[float]) -> list[float]:
        """Run on Python floats. An output that has no value is NaN or infinite."""
        try:
            return self._function(inputs)
        except (ArithmeticError, ValueError):
            return self.run(inputs, float, value_of)

    @cached_property
    def _function(self) -> Callable[[Sequence[float]], list[float]]:
        """The steps as lines of Python. They hold registers and floats: none of a user's text."""
        registers = [f"r{i}" for i in range(self.inputs)]
        lines = ["def run(inputs):", f"[{', '.join(registers)}] = inputs"]

        def line(operation: str, *read: str) -> str:
            call = f"{_CALLED[operation]}({','.join(read)})"
            result = f"r{self.inputs + len(lines)}"
            lines.append(f"{result} = {operation.join(read) if operation in '+-*/' else call}")
            return result

        outputs = self.run(registers, lambda value: f"({value!r})", line)
        scope: dict[str, Any] = {name: OPERATIONS[key].value for key, name in _CALLED.items()}
        scope |= {"nan": math.nan, "__builtins__": {}}
        exec("\n ".join([*lines, f"return [{', '.join(outputs)}]"]), scope)
        return scope["run"]

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Program, (self.inputs, self.steps, self.outputs)
