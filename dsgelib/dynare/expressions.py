"""Expressions in a .mod file: parsing them in place, and rewriting them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping

from dsgelib.dynare.source import Span
from dsgelib.errors import ParseError, unknown
from dsgelib.language.functions import FUNCTIONS
from dsgelib.language.syntax import parse_equation, parse_expression
from dsgelib.language.tokens import MAX_LENGTH
from dsgelib.language.tree import Call, Equation, Name, Node, Number, Operation, names_in

CALLED = re.compile(r"\b([A-Za-z_]\w*)(?=\s*\()")
MAX_LOGNORMAL_CALLS = 100
LOGNORMAL = {"logncdf": "normcdf(log({0}){1})", "lognpdf": "(normpdf(log({0}){1})/({0}))"}
LOGNORMAL_CALL = re.compile(rf"\b({'|'.join(LOGNORMAL)})\s*(?=\()")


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
