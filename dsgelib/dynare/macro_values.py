"""What macro expressions mean: booleans, reals, strings, tuples, arrays and functions."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

from dsgelib.dynare.grammar import Tree
from dsgelib.errors import ParseError, unknown
from dsgelib.language.functions import FUNCTIONS, OPERATORS

MAX_STEPS = 1_000_000
MAX_DEPTH = 150
ARITHMETIC = {mark: OPERATORS[mark].value for mark in "+-*/^"}
ORDER = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}  # of strings too
REAL_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: function.value for name, function in FUNCTIONS.items()},
    **{name: getattr(math, name) for name in ("floor", "ceil", "gamma")},
    "round": lambda x: math.copysign(math.floor(abs(x) + 0.5), x),
}
MACRO_ONLY = {"mod": math.fmod, "trunc": math.trunc, "lgamma": math.lgamma}
TYPES = {"boolean": bool, "real": float, "string": str, "tuple": tuple, "array": list}


class BracketedRange(list[Any]):
    """`[1:4]`: an array that holds one array. A loop reads it as `1:4`, as before Dynare 4.6."""


def show(value: Any) -> str:
    """A value as `@{...}` writes it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value + 0.0:.15g}"
    if isinstance(value, str):
        return value
    inside = ", ".join(map(show, value))
    return f"[{inside}]" if isinstance(value, list) else f"({inside})"


def kind(value: Any) -> str:
    return next(name for name, cls in TYPES.items() if isinstance(value, cls))


def truth(value: Any) -> bool:
    if not isinstance(value, bool | float):
        raise ParseError(f"expected a boolean or a number, but found the {kind(value)} value.")
    return bool(value)


def range_length(start: float, step: float, stop: float) -> int:
    return max(0, math.floor((stop - start) / step + 1e-10) + 1) if step else 0


class Macros:
    """Macro variables and functions. Every operation is charged to one budget of steps."""

    def __init__(self) -> None:
        self.variables: dict[str, Any] = {}
        self.functions: dict[str, tuple[list[str], Tree]] = {}
        self.steps = self.depth = 0

    def charge(self, steps: float) -> None:
        self.steps += int(steps)
        if self.steps > MAX_STEPS:
            raise ParseError(f"expanding the macros takes more than {MAX_STEPS:,} steps.")

    def weigh(self, value: Any, depth: int = 0) -> Any:
        """Charge for a value's size, so that doubling it in a loop soon stops."""
        if depth > 20:
            raise ParseError("arrays are nested more than 20 deep.")
        if isinstance(value, list | tuple):
            self.charge(len(value) / 4 + 1)
            for item in value:
                if not isinstance(item, float):
                    self.weigh(item, depth + 1)
        elif isinstance(value, str):
            self.charge(len(value) / 4)
        return value

    def value(self, tree: Tree) -> Any:
        self.charge(1)
        self.depth += 1
        try:
            if self.depth > MAX_DEPTH:
                raise ParseError("macro functions call each other too deeply.")
            return self.weigh(getattr(self, f"_{tree[0]}")(*tree[1:]))
        except (ArithmeticError, ValueError) as error:
            raise ParseError(f"this macro expression has no value ({error}).") from None
        except TypeError:
            raise ParseError("a macro function has the wrong type or number of inputs.") from None
        finally:
            self.depth -= 1

    def each(self, names: list[str], values: Tree, condition: Tree) -> Iterator[Any]:
        """Bind `names` to each item in turn, and yield those that meet the condition."""
        items = self.value(values)
        if not isinstance(items, list):
            raise ParseError(f"expected an array to loop over, but found the {kind(items)} value.")
        if isinstance(items, BracketedRange):
            items = items[0]
        for item in items:
            if len(names) > 1 and not (isinstance(item, tuple) and len(item) == len(names)):
                raise ParseError(f"expected tuples of {len(names)} values to loop over.")
            self.variables.update(zip(names, item if len(names) > 1 else [item], strict=True))
            if truth(self.value(condition)):
                yield item

    def _value(self, value: Any) -> Any:
        return value

    def _name(self, name: str) -> Any:
        if name not in self.variables:
            raise ParseError(unknown("macro variable", name, self.variables))
        return self.variables[name]

    def _array(self, items: list[Tree]) -> list[Any]:
        values = [self.value(item) for item in items]
        return BracketedRange(values) if [item[0] for item in items] == ["range"] else values

    def _tuple(self, items: list[Tree]) -> tuple[Any, ...]:
        return tuple(self._array(items))

    def _range(self, *parts: Tree) -> list[float]:
        start, step, stop = map(self.value, parts)
        count = range_length(start, step, stop)
        self.charge(count)
        return [start + index * step for index in range(count)]

    def _comprehension(self, result: Tree | None, *loop: Any) -> list[Any]:
        return [self.value(result) if result else item for item in self.each(*loop)]

    def _index(self, target: Tree, indices: list[Tree]) -> Any:
        whole, picked = self.value(target), []
        if not isinstance(whole, list | str | tuple):
            raise ParseError(f"a {kind(whole)} cannot be indexed.")
        for index in self._array(indices):
            for at in index if isinstance(index, list) else [index]:
                if not (isinstance(at, float) and at.is_integer() and 1 <= at <= len(whole)):
                    raise ParseError(f"expected an index from 1 to {len(whole)}, not {show(at)}.")
                picked.append(whole[int(at) - 1])
        if isinstance(whole, str):
            return "".join(picked)
        return picked[0] if len(picked) == 1 else picked

    def _cast(self, to: str, tree: Tree) -> Any:
        value = self.value(tree)
        several = isinstance(value, list | tuple)
        if to in ("array", "tuple"):
            return TYPES[to](value if several else [value])
        if to == "string":
            return show(value)
        if several:
            (value,) = value
        if to == "bool" and isinstance(value, str) and value.lower() in ("true", "false"):
            return value.lower() == "true"
        return float(value) if to == "real" else bool(float(value))

    def _unary(self, mark: str, tree: Tree) -> Any:
        value = self.value(tree)
        return not truth(value) if mark == "!" else ARITHMETIC[mark](0.0, value)

    def _binary(self, mark: str, first: Tree, second: Tree) -> Any:
        left = self.value(first)
        if mark in ("&&", "||"):
            return truth(left) if truth(left) == (mark == "||") else truth(self.value(second))
        right = self.value(second)
        kinds = kind(left), kind(right)
        if mark in ("==", "!="):
            # Dynare finds values of different types unequal, even `true` and 1.
            return (kinds[0] == kinds[1] and left == right) == (mark == "==")
        if mark == "in" and kinds[1] in ("array", "tuple"):
            return left in right
        if mark in ORDER and kinds in (("real", "real"), ("string", "string")):
            return ORDER[mark](left, right)
        if mark in ARITHMETIC and set(kinds) <= {"real", "boolean"}:
            return ARITHMETIC[mark](float(left), float(right))
        if mark == "+" and kinds in (("string", "string"), ("array", "array")):
            return left + right
        if mark == "^" and kinds == ("array", "real"):
            self.charge(abs(right))
            product = left
            for _ in range(int(right) - 1):
                product = self._sets("*", product, left)
            return product
        if mark in ("-", "*", "|", "&") and kinds == ("array", "array"):
            return self._sets(mark, left, right)
        raise ParseError(f"{mark!r} does not apply to {kinds[0]} and {kinds[1]} values.")

    def _sets(self, mark: str, left: list[Any], right: list[Any]) -> list[Any]:
        if mark == "*":
            self.charge(len(left) * len(right))
            sides = ([x if isinstance(x, tuple) else (x,) for x in side] for side in (left, right))
            return [self.weigh(a + b) for a, b in itertools.product(*sides)]
        self.charge((len(left) + len(right)) * len(right) / 20)
        if mark == "-":
            return [item for item in left if item not in right]
        if mark == "&":
            return [item for item in right if item in left]
        return left + [x for at, x in enumerate(right) if x not in left and x not in right[:at]]

    def _call(self, name: str, trees: list[Tree]) -> Any:
        builtin = name.lower()
        if builtin == "defined" and [tree[0] for tree in trees] == ["name"]:
            return trees[0][1] in self.variables or trees[0][1] in self.functions
        inputs = self._array(trees)
        if name in self.functions:
            names, body = self.functions[name]
            outer = self.variables
            self.charge(len(outer) / 20)
            self.variables = {**outer, **dict(zip(names, inputs, strict=True))}
            try:
                return self.value(body)
            finally:
                self.variables = outer
        if function := REAL_FUNCTIONS.get(builtin) or MACRO_ONLY.get(builtin):
            return float(function(*inputs))  # type: ignore[operator]
        if builtin in ("length", "sum"):
            return float(len(*inputs) if builtin == "length" else math.fsum(*inputs))
        if builtin in ("empty", "isempty"):
            return len(*inputs) == 0
        if builtin.startswith("is") and builtin[2:] in TYPES:
            return kind(*inputs) == builtin[2:]
        raise ParseError(unknown("macro function", name, [*self.functions, *REAL_FUNCTIONS]))
