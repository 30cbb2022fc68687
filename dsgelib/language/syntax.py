"""The parser for equations in Dynare's notation. Text becomes a tree; nothing is evaluated."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NoReturn

from dsgelib.errors import ParseError, closest

MAX_LENGTH = 200_000
MAX_DEPTH = 60
MAX_SHIFT = 400
MAX_FACTORS = 200  # the work to differentiate a product grows with its square
MAX_NUMBER_LENGTH = 400

_OF_ONE_ARGUMENT = (
    "exp log ln log10 sqrt cbrt abs sign sin cos tan asin acos atan "
    "sinh cosh tanh asinh acosh atanh erf erfc steady_state"
)
FUNCTIONS: dict[str, tuple[int, ...]] = {
    **dict.fromkeys(_OF_ONE_ARGUMENT.split(), (1,)),
    **dict.fromkeys(("max", "min"), (2,)),
    **dict.fromkeys(("normcdf", "normpdf"), (1, 3)),
}
NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<mark>\*\*|[<>=!]=|[-+*/^(),=<>])|(?P<other>\S)"
)


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    """A name at a date: `shift` is +1 for next period and -1 for the last."""

    name: str
    shift: int = 0


@dataclass(frozen=True)
class Call:
    function: str
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Operation:
    """Operands joined, left to right, by operators of equal precedence.

    A negation is the operator "-" with a single operand.
    """

    operators: tuple[str, ...]
    operands: tuple[Node, ...]


Node = Number | Name | Call | Operation


@dataclass(frozen=True)
class Equation:
    left: Node
    right: Node


def names_in(tree: Node | Equation) -> Iterator[Name]:
    """Every name in the tree, in reading order."""
    if isinstance(tree, Name):
        yield tree
    elif not isinstance(tree, Number):
        for part in (tree.left, tree.right) if isinstance(tree, Equation) else tree.operands:
            yield from names_in(part)


@lru_cache(maxsize=4096)
def parse_expression(text: str) -> Node:
    parser = _Parser(text)
    tree = parser.expression()
    parser.finish()
    return tree


@lru_cache(maxsize=4096)
def parse_equation(text: str) -> Equation:
    """Parse `left = right`. As in Dynare, an expression alone means `expression = 0`."""
    parser = _Parser(text)
    left = parser.expression()
    if parser.accept("="):
        right = parser.expression()
    else:
        right = Number(0)
        if isinstance(left, Operation) and left.operators == ("==",):
            parser.fail("an equation takes one =, not ==", parser.last("=="))
    parser.accept(";")
    parser.finish()
    return Equation(left, right)


class _Parser:
    """Recursive descent, one method for each level of precedence."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise ParseError(f"the text is longer than the limit of {MAX_LENGTH:,} characters")
        self.text = text
        self.tokens = [
            (match.lastgroup, match.group().replace("**", "^"), match.start())
            for match in _TOKEN.finditer(text)
        ]
        self.tokens.append(("end", "", len(text.rstrip())))
        self.position = 0
        self.depth = 0

    def fail(self, reason: str, position: int | None = None) -> NoReturn:
        offset = self.tokens[self.position if position is None else position][2]
        start = max(0, offset - 50)
        excerpt = re.sub(r"\s", " ", self.text[start : offset + 25])
        pointer = " " * (offset - start) + "^"
        message = f"{reason}, at column {offset + 1}\n    {excerpt}\n    {pointer}"
        raise ParseError(message, offset, reason)

    def expected(self, what: str, hint: str = "") -> NoReturn:
        kind, text, _ = self.tokens[self.position]
        found = "the end" if kind == "end" else repr(text[:40])
        if not text.isascii():  # pasted from a PDF, or typed on a Persian keyboard
            hint = f"{unicodedata.name(text, 'a special mark').lower()}: type the plain character"
        self.fail(f"expected {what} but found {found}" + (f" ({hint})" if hint else ""))

    def accept(self, *marks: str) -> str:
        text = self.tokens[self.position][1]
        if text in marks:
            self.position += 1
            return text
        return ""

    def last(self, mark: str) -> int:
        return max(at for at, token in enumerate(self.tokens) if token[1] == mark)

    def finish(self) -> None:
        kind, text, _ = self.tokens[self.position]
        if kind != "end":
            adjacent = kind in ("name", "number") or text == "("
            self.expected("an operator or the end", "a product needs *" if adjacent else "")

    def chain(self, marks: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        operators, operands = [], [operand()]
        while mark := self.accept(*marks):
            operators.append(mark)
            operands.append(operand())
        return Operation(tuple(operators), tuple(operands)) if operators else operands[0]

    def expression(self) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"brackets are nested deeper than the limit of {MAX_DEPTH}")
        tree = self.sum()
        if mark := self.accept("<", ">", "<=", ">=", "==", "!="):
            tree = Operation((mark,), (tree, self.sum()))
        self.depth -= 1
        return tree

    def sum(self) -> Node:
        return self.chain(("+", "-"), self.product)

    def product(self) -> Node:
        start, tree = self.position, self.chain(("*", "/"), lambda: self.signed(self.power))
        if (
            isinstance(tree, Operation)
            and tree.operators[0] in "*/"
            and tree.operands[MAX_FACTORS:]
        ):
            self.fail(f"the product has more than the limit of {MAX_FACTORS} factors", start)
        return tree

    def signed(self, operand: Callable[[], Node]) -> Node:
        negative = False
        while mark := self.accept("+", "-"):
            negative ^= mark == "-"
        return Operation(("-",), (operand(),)) if negative else operand()

    def power(self) -> Node:
        base = self.atom()
        if not self.accept("^"):
            return base
        exponent = self.signed(self.atom)
        if self.tokens[self.position][1] == "^":
            self.fail("a^b^c is ambiguous: write (a^b)^c or a^(b^c)")
        return Operation(("^",), (base, exponent))

    def atom(self) -> Node:
        kind, text, _ = self.tokens[self.position]
        if kind == "number":
            value = float(re.sub("[dD]", "e", text[:MAX_NUMBER_LENGTH]).rstrip("eE+-"))
            if len(text) > MAX_NUMBER_LENGTH or math.isinf(value):
                self.fail("the number is too large or too long")
            self.position += 1
            return Number(value)
        if kind == "name":
            self.position += 1
            function = "steady_state" if text == "STEADY_STATE" else text
            return self.call(function) if function in FUNCTIONS else self.dated(text)
        if not self.accept("("):
            self.expected("a number, a name or '('")
        tree = self.expression()
        if not self.accept(")"):
            self.expected("an operator or ')'")
        return tree

    def call(self, function: str) -> Node:
        start = self.position - 1
        if not self.accept("("):
            self.fail(f"{function} is a function, so it cannot be used as a name", start)
        operands = [self.expression()]
        while self.accept(","):
            operands.append(self.expression())
        if not self.accept(")"):
            self.expected("an operator, ',' or ')'")
        if len(operands) not in FUNCTIONS[function]:
            allowed = " or ".join(map(str, FUNCTIONS[function]))
            self.fail(f"{function} takes {allowed} argument(s), not {len(operands)}", start)
        return Call(function, tuple(operands))

    def dated(self, name: str) -> Node:
        if not self.accept("("):
            return Name(name)
        sign = -1 if self.accept("+", "-") == "-" else 1
        kind, digits, _ = self.tokens[self.position]
        if kind != "number" or not digits.isdigit() or self.tokens[self.position + 1][1] != ")":
            function = closest(name, FUNCTIONS) if len(name) > 2 else None
            hint = f"a product needs *, as in {name}*(...)"
            hint += f"; or did you mean the function {function}?" if function else ""
            self.fail(f"expected a lead or lag such as {name}(+1) or {name}(-1) ({hint})")
        if len(digits) > 9 or int(digits) > MAX_SHIFT:
            self.fail(f"the lead or lag is longer than the limit of {MAX_SHIFT} periods")
        self.position += 2
        return Name(name, sign * int(digits))
