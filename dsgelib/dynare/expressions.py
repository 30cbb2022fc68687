"""Expressions in a .mod file: parsing them in place, rewriting them, and their values."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Collection, Mapping

from dsgelib.dynare.macro_values import ARITHMETIC, ORDER, REAL_FUNCTIONS
from dsgelib.dynare.source import Span
from dsgelib.errors import ParseError, unknown
from dsgelib.language.functions import NUMERIC
from dsgelib.language.syntax import (
    FUNCTIONS,
    MAX_LENGTH,
    Call,
    Equation,
    Name,
    Node,
    Number,
    Operation,
    names_in,
    parse_equation,
    parse_expression,
)

CALLED = re.compile(r"\b([A-Za-z_]\w*)(?=\s*\()")
MAX_LOGNORMAL_CALLS = 100
LOGNORMAL = {"logncdf": "normcdf(log({0}){1})", "lognpdf": "(normpdf(log({0}){1})/({0}))"}
LOGNORMAL_CALL = re.compile(rf"\b({'|'.join(LOGNORMAL)})\s*(?=\()")
OPERATORS: dict[str, Callable[[float, float], float]] = {
    **ARITHMETIC,
    **ORDER,
    "==": operator.eq,
    "!=": operator.ne,
}
ON_NUMBERS: dict[str, Callable[..., float]] = {**REAL_FUNCTIONS, **NUMERIC}
ON_NUMBERS |= {"ln": math.log, "steady_state": float}


def _without_lognormal(span: Span, declared: Collection[str]) -> str:
    """The text with MATLAB's log-normal functions, which models of default use, spelt out."""
    text = span.text
    calls = [call for call in LOGNORMAL_CALL.finditer(text) if call[1] not in declared]
    for call in reversed(calls):
        if len(text) > MAX_LENGTH or len(calls) > MAX_LOGNORMAL_CALLS:
            raise span.error("written out, this expression is too long.")
        inside, after = Span(text[call.end() :], span.start + call.end(), span.source).bracketed()
        point, *others = (part.text for part in inside.split())
        spelt = LOGNORMAL[call[1]].format(point, "".join(f", {other}" for other in others))
        text = f"{text[: call.start()]}{spelt} {after.text}"
    return text


def parse_sides(span: Span, declared: Collection[str] = (), equation: bool = True) -> Equation:
    """Parse, with errors that point into the file. Dynare's functions have no letter case."""

    def lowered(call: re.Match[str]) -> str:
        is_function = call[0].lower() in FUNCTIONS and call[0] not in declared
        return call[0].lower() if is_function else call[0]

    text = CALLED.sub(lowered, _without_lognormal(span, declared))
    try:
        return parse_equation(text) if equation else Equation(parse_expression(text), Number(0))
    except ParseError as error:
        before = text[: error.offset].rstrip()
        if "a product needs" in error.reason and "\n" in text[len(before) : error.offset]:
            raise span.error("expected ';' or an operator here.", len(before)) from None
        raise span.error(f"{error.reason}.", error.offset) from None


def parse(span: Span, declared: Collection[str] = ()) -> Node:
    return parse_sides(span, declared, equation=False).left


def offset_of(name: str, span: Span) -> int:
    found = re.search(rf"\b{re.escape(name)}\b", span.text)
    return found.start() if found else 0


def check_names(tree: Node | Equation, span: Span, known: Collection[str], what: str) -> None:
    for used in names_in(tree):
        if used.name not in known:
            raise span.error(unknown(what, used.name[:100], known), offset_of(used.name, span))


def assignment(span: Span) -> tuple[str, Span]:
    """The two sides of `name = expression`."""
    if not (match := re.match(r"([A-Za-z_][A-Za-z0-9_]*)\s*=(?!=)", span.text)):
        raise span.error("expected `name = expression`.")
    return match[1], span.cut(match.end())


def rewrite(tree: Node, change: Callable[[Name], Node]) -> Node:
    """The tree with `change` applied to each name."""
    if isinstance(tree, Name):
        return change(tree)
    if isinstance(tree, Number):
        return tree
    operands = tuple(rewrite(operand, change) for operand in tree.operands)
    if isinstance(tree, Call):
        return Call(tree.function, operands)
    return Operation(tree.operators, operands)


def substitute(tree: Node, trees: Mapping[str, Node]) -> Node:
    return rewrite(tree, lambda used: trees.get(used.name, used))


def join(left: Node, mark: str, right: Node) -> Node:
    return Operation((mark,), (left, right))


def evaluate(tree: Node, numbers: Mapping[str, float]) -> float:
    """The value of a tree, or NaN if it has no real one."""
    if isinstance(tree, Number):
        return tree.value
    if isinstance(tree, Name):
        return numbers[tree.name]
    inputs = [evaluate(operand, numbers) for operand in tree.operands]
    if any(map(math.isnan, inputs)):
        return math.nan
    try:
        if isinstance(tree, Call):
            return float(ON_NUMBERS[tree.function](*inputs))
        if len(inputs) == 1:
            return -inputs[0]
        result = inputs[0]
        for mark, right in zip(tree.operators, inputs[1:], strict=True):
            result = float(OPERATORS[mark](result, right))
        return result
    except (ArithmeticError, ValueError, KeyError):
        return math.nan
