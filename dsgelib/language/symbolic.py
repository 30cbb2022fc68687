"""Syntax trees as SymPy expressions, for derivations. No solver imports this."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import sympy

from dsgelib.language.functions import value_of
from dsgelib.language.tree import Call, Name, Node, Number, Shift

_LARGEST_EXACT_POWER = 64
_LARGEST_EXACT_BITS = 256


# SymPy's own versions of these three differentiate as functions of a complex number,
# or into Dirac deltas. A model needs the slope at a real point.
class sign(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return sympy.S.Zero


class less(sympy.Function):
    """One where the first argument is below the second, and zero elsewhere."""

    fdiff = sign.fdiff


class cbrt(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return 1 / (3 * self**2)


def _normcdf(x: Any, mean: Any = 0, sd: Any = 1) -> sympy.Expr:
    return sympy.erfc((mean - x) / (sd * math.sqrt(2)), evaluate=False) / 2


def _normpdf(x: Any, mean: Any = 0, sd: Any = 1) -> sympy.Expr:
    return sympy.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))


# Every other function has the same name in SymPy.
_SPELT_OTHERWISE: dict[str, Callable[..., sympy.Expr]] = {
    "^": lambda a, b: a ** (sympy.Float(b) if b.is_Number and abs(b) > _LARGEST_EXACT_POWER else b),
    "log10": lambda x: sympy.log(x) / math.log(10),
    "cbrt": cbrt,
    "sign": sign,
    "abs": lambda x: sign(x) * x,
    "max": lambda a, b: less(b, a) * a + (1 - less(b, a)) * b,
    "min": lambda a, b: less(a, b) * a + (1 - less(a, b)) * b,
    "normcdf": _normcdf,
    "normpdf": _normpdf,
    "<": less,
    ">": lambda a, b: less(b, a),
    "<=": lambda a, b: 1 - less(b, a),
    ">=": lambda a, b: 1 - less(a, b),
    "==": lambda a, b: 1 - less(a, b) - less(b, a),
    "!=": lambda a, b: less(a, b) + less(b, a),
}


def name_and_shift(dated: sympy.Symbol) -> tuple[str, Shift]:
    """The inverse of `dated_name`."""
    head, _, rest = dated.name.partition("(")
    if head == "steady_state":
        return rest[:-1], None
    return head, int(rest[:-1]) if rest else 0


def to_sympy(tree: Node, resolve: Callable[[str, Shift], sympy.Expr]) -> sympy.Expr:
    """Build the expression. `resolve` gives the expression for a name at a date.

    A product is made whole, since SymPy would multiply out a first pair such as 2*(a + b).
    """
    if isinstance(tree, Number):
        return _number(tree.value)
    if isinstance(tree, Name):
        return resolve(tree.name, tree.shift)
    if isinstance(tree, Call) and tree.function == "steady_state":
        return to_sympy(tree.operands[0], lambda name, _: resolve(name, None))
    first, *rest = operands = [to_sympy(operand, resolve) for operand in tree.operands]
    operation = tree.function if isinstance(tree, Call) else tree.operators[0]
    if isinstance(tree, Call) or operation not in "+-*/":
        is_exact = operation == "^" and rest[0].is_Integer
        if all(operand.is_Number for operand in operands) and not is_exact:
            return _number(value_of(operation, *map(float, operands)))
        return _bounded((_SPELT_OTHERWISE.get(operation) or getattr(sympy, operation))(*operands))
    pairs = zip(tree.operators, rest, strict=False)
    if operation in "+-":
        return sympy.Add(first, *(x if m == "+" else -x for m, x in pairs)) if rest else -first
    return _bounded(sympy.Mul(first, *(x if mark == "*" else 1 / x for mark, x in pairs)))


def _number(value: float) -> sympy.Expr:
    is_whole = value % 1 == 0 and abs(value) < 2**53
    return sympy.Integer(int(value)) if is_whole else sympy.Float(value)


def _bounded(expression: sympy.Expr) -> sympy.Expr:
    """Round an exact coefficient that has grown huge, before SymPy spends hours on it."""
    factor, rest = expression.as_coeff_Mul()
    is_huge = factor.is_Rational and max(abs(factor.p), factor.q).bit_length() > _LARGEST_EXACT_BITS
    return sympy.Float(factor) * rest if is_huge else expression
