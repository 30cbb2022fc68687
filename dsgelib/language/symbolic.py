"""Syntax trees as SymPy expressions, and their derivatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Container

import sympy

from dsgelib.errors import ModelError
from dsgelib.language import functions
from dsgelib.language.functions import NUMERIC, SYMBOLIC
from dsgelib.language.syntax import Call, Name, Node, Number

# The date of a symbol: a lead or lag, or None for `steady_state(x)`.
Shift = int | None
Resolver = Callable[[str, Shift], sympy.Expr]

_NOT_A_NUMBER = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I)
_LARGEST_EXACT_POWER = 64
_LARGEST_EXACT_BITS = 256
_SMALL_BASE = 4  # names


def dated_name(name: str, shift: Shift) -> str:
    if shift is None:
        return f"steady_state({name})"
    return f"{name}({shift:+d})" if shift else name


def symbol(name: str, shift: Shift = 0) -> sympy.Symbol:
    return sympy.Symbol(dated_name(name, shift))


def name_and_shift(dated: sympy.Symbol) -> tuple[str, Shift]:
    """The inverse of `symbol`."""
    head, _, rest = dated.name.partition("(")
    if head == "steady_state":
        return rest[:-1], None
    return head, int(rest[:-1]) if rest else 0


def to_sympy(tree: Node, resolve: Resolver = symbol) -> sympy.Expr:
    """Build the expression. `resolve` gives the expression for a name at a date."""
    if isinstance(tree, Number):
        return _number(tree.value)
    if isinstance(tree, Name):
        return resolve(tree.name, tree.shift)
    if isinstance(tree, Call) and tree.function == "steady_state":
        return to_sympy(tree.operands[0], lambda name, _: resolve(name, None))
    operands = [to_sympy(operand, resolve) for operand in tree.operands]
    if isinstance(tree, Call):
        return _apply(tree.function, operands)
    first, rest = operands[0], list(zip(tree.operators, operands[1:], strict=False))
    if not rest:
        return -first
    if tree.operators[0] in ("+", "-"):
        return sympy.Add(first, *(x if mark == "+" else -x for mark, x in rest))
    if tree.operators[0] in ("*", "/"):
        factors = (x if mark == "*" else _power(x, sympy.S.NegativeOne) for mark, x in rest)
        return _bounded(sympy.Mul(first, *factors))
    return _power(*operands) if tree.operators == ("^",) else _apply(tree.operators[0], operands)


def _number(value: float) -> sympy.Expr:
    if not math.isfinite(value):
        raise ModelError("a number in it is too large")
    whole = value == int(value) and abs(value) < 2**53
    return sympy.Integer(int(value)) if whole else sympy.Float(value)


def _bounded(expression: sympy.Expr) -> sympy.Expr:
    """Round an exact coefficient that has grown huge, before SymPy spends hours on it."""
    coefficient, rest = expression.as_coeff_Mul()
    exact = coefficient.is_Rational
    if exact and max(abs(coefficient.p), coefficient.q).bit_length() <= _LARGEST_EXACT_BITS:
        return expression
    rounded = _number(float(coefficient))
    return rounded * rest if exact else expression


def _on_numbers(name: str, operands: list[sympy.Expr]) -> sympy.Expr:
    values = [float(operand) for operand in operands]
    try:
        return _number(NUMERIC[name](*values))
    except (ValueError, OverflowError):
        shown = [f"{value:g}" for value in values]
        text = "({})^({})".format(*shown) if name == "pow" else f"{name}({', '.join(shown)})"
        raise ModelError(f"{text} is not a finite real number") from None


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if base.is_Number and base.is_zero and exponent.is_Number and exponent.is_negative:
        raise ModelError("it divides by zero")
    if exponent.is_Number and not (exponent.is_Integer and abs(exponent) <= _LARGEST_EXACT_POWER):
        if base.is_Number:
            return _on_numbers("pow", [base, exponent])
        if abs(exponent) > _LARGEST_EXACT_POWER:
            exponent = sympy.Float(exponent)
    if not exponent.is_Atom and len(base.free_symbols) > _SMALL_BASE:
        return functions.pow(base, exponent)
    return _bounded(base**exponent)


def _apply(function: str, operands: list[sympy.Expr]) -> sympy.Expr:
    if all(operand.is_Number for operand in operands):
        if function == "sqrt":
            return _on_numbers("pow", [operands[0], sympy.S.Half])
        if (name := "log" if function == "ln" else function) in NUMERIC:
            return _on_numbers(name, operands)
    result = SYMBOLIC[function](*operands)
    if not result.free_symbols and result.has(*_NOT_A_NUMBER):
        raise ModelError(f"{function} has no finite real value there")
    return result


class Differentiator:
    """Derivatives with respect to all the chosen symbols, in one pass over an expression.

    `sympy.diff` walks the whole expression once for each symbol, and writes the slope of
    x^a as a*x^a/x, which has no value at x = 0.
    """

    def __init__(self, chosen: Container[sympy.Symbol]) -> None:
        self._chosen = chosen
        self._known: dict[sympy.Expr, dict[sympy.Symbol, sympy.Expr]] = {}

    def __call__(self, expression: sympy.Expr) -> dict[sympy.Symbol, sympy.Expr]:
        if expression.is_Atom:
            return {expression: sympy.S.One} if expression in self._chosen else {}
        if expression not in self._known:
            terms: dict[sympy.Symbol, list[sympy.Expr]] = {}
            for position, argument in enumerate(expression.args):
                if inner := self(argument):
                    outer = _partial(expression, position)
                    for variable, slope in inner.items():
                        terms.setdefault(variable, []).append(outer * slope)
            self._known[expression] = {key: sympy.Add(*parts) for key, parts in terms.items()}
        return self._known[expression]

    def is_linear(self, expression: sympy.Expr) -> bool:
        varying = [argument for argument in expression.args if self(argument)]
        if not varying:
            return True
        return (expression.is_Add or (expression.is_Mul and len(varying) == 1)) and all(
            self.is_linear(argument) for argument in varying
        )


def _partial(expression: sympy.Expr, position: int) -> sympy.Expr:
    arguments = expression.args
    if expression.is_Add:
        return sympy.S.One
    if expression.is_Mul:
        return sympy.Mul(*arguments[:position], *arguments[position + 1 :])
    if expression.is_Pow:
        base, exponent = arguments
        return expression * sympy.log(base) if position else exponent * base ** (exponent - 1)
    return expression.fdiff(position + 1)
