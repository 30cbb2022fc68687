"""The one table of the language's operators and functions: each one's value and its slopes."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from dsgelib.language.tree import Node, fold


class Function(NamedTuple):
    """`slopes` are the partial derivatives, in the language itself, of f(x), f(x, y) or f(x, y, z).

    `defaults` stand in for the last arguments, which may then be left out together.
    """

    value: Callable[..., float]
    slopes: list[str]
    defaults: tuple[float, ...] = ()


def _keeping_nan(choose: Callable[..., float]) -> Callable[..., float]:
    """Python's comparisons turn "no value" into an answer."""
    return lambda *inputs: math.nan if any(map(math.isnan, inputs)) else float(choose(*inputs))


def _normcdf(x: float, mean: float = 0, sd: float = 1) -> float:
    return math.erfc((mean - x) / sd / math.sqrt(2)) / 2


def _normpdf(x: float, mean: float = 0, sd: float = 1) -> float:
    return math.exp(-(((x - mean) / sd) ** 2) / 2) / sd / math.sqrt(math.tau)


_PDF, _Z = "normpdf(x, y, z)", "((x - y)/z)"
_COMPARISONS = {"<": "lt", ">": "gt", "<=": "le", ">=": "ge", "==": "eq", "!=": "ne"}

# These jump. Their slope is zero, and yet they are not linear.
JUMPS = {*_COMPARISONS, "sign"}

OPERATORS = {
    "+": Function(operator.add, ["1", "1"]),
    "-": Function(operator.sub, ["1", "-1"]),
    "*": Function(operator.mul, ["y", "x"]),
    "/": Function(operator.truediv, ["1/y", "-(x/y)/y"]),
    "^": Function(math.pow, ["y*x^(y - 1)", "x^y*log(x)"]),
    **{
        k: Function(_keeping_nan(getattr(operator, v)), ["0", "0"]) for k, v in _COMPARISONS.items()
    },
}
FUNCTIONS = {
    "exp": Function(math.exp, ["exp(x)"]),
    "log": Function(math.log, ["1/x"]),
    "ln": Function(math.log, ["1/x"]),
    "log10": Function(math.log10, ["1/(x*log(10))"]),
    "sqrt": Function(math.sqrt, ["0.5/sqrt(x)"]),
    "cbrt": Function(math.cbrt, ["1/(3*cbrt(x)^2)"]),
    "abs": Function(abs, ["sign(x)"]),
    "sign": Function(_keeping_nan(lambda x: (x > 0) - (x < 0)), ["0"]),
    # At a tie both take the slope of their second argument, as Dynare does.
    "max": Function(_keeping_nan(max), ["x > y", "x <= y"]),
    "min": Function(_keeping_nan(min), ["x < y", "x >= y"]),
    "sin": Function(math.sin, ["cos(x)"]),
    "cos": Function(math.cos, ["-sin(x)"]),
    "tan": Function(math.tan, ["1 + tan(x)^2"]),
    "asin": Function(math.asin, ["1/sqrt(1 - x^2)"]),
    "acos": Function(math.acos, ["-1/sqrt(1 - x^2)"]),
    "atan": Function(math.atan, ["1/(1 + x^2)"]),
    "sinh": Function(math.sinh, ["cosh(x)"]),
    "cosh": Function(math.cosh, ["sinh(x)"]),
    "tanh": Function(math.tanh, ["1 - tanh(x)^2"]),
    "asinh": Function(math.asinh, ["1/sqrt(x^2 + 1)"]),
    "acosh": Function(math.acosh, ["1/sqrt(x^2 - 1)"]),
    "atanh": Function(math.atanh, ["1/(1 - x^2)"]),
    "erf": Function(math.erf, ["sqrt(8)*normpdf(sqrt(2)*x, 0, 1)"]),
    "erfc": Function(math.erfc, ["-sqrt(8)*normpdf(sqrt(2)*x, 0, 1)"]),
    "normcdf": Function(_normcdf, [_PDF, f"-{_PDF}", f"-{_PDF}*{_Z}"], (0, 1)),
    "normpdf": Function(
        _normpdf, [f"-{_PDF}*{_Z}/z", f"{_PDF}*{_Z}/z", f"{_PDF}*({_Z}^2 - 1)/z"], (0, 1)
    ),
    "steady_state": Function(float, ["0"]),
}
# Not in the language: a value that was given, or its formula if NaN was.
_OVERRIDE = Function(lambda given, formula: formula if math.isnan(given) else given, [])
OPERATIONS = OPERATORS | FUNCTIONS | {"override": _OVERRIDE}


def value_of(operation: str, *inputs: float) -> float:
    """The value of one operation, or NaN if it has no real one."""
    try:
        return float(OPERATIONS[operation].value(*inputs))
    except (ArithmeticError, ValueError):
        return math.nan


def evaluate(tree: Node, numbers: Mapping[str, float]) -> float:
    """The value of a tree, with each name at its number whatever the date."""
    return fold(tree, float, lambda name, _: numbers[name], value_of)
