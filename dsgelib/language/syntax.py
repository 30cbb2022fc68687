"""The parser for equations in Dynare's notation. Text becomes a tree; nothing is evaluated."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from dsgelib.language.functions import FUNCTIONS
from dsgelib.language.tokens import Tokens
from dsgelib.language.tree import Call, Equation, Name, Node, Number, Operation

MAX_DEPTH = 60
MAX_FACTORS = 200


@lru_cache(maxsize=4096)
def parse_expression(text: str | float) -> Node:
    """The tree of an expression, or of a number that stands in its place."""
    if not isinstance(text, str):
        return Number(float(text))
    parser = _Parser(text)
    tree = parser.expression()
    parser.finish()
    return tree


@lru_cache(maxsize=4096)
def parse_equation(text: str) -> Equation:
    """Parse `left = right`. As in Dynare, an expression alone means `expression = 0`."""
    parser = _Parser(text)
    left, has_right = parser.expression(), parser.accept("=")
    if not has_right and isinstance(left, Operation) and left.operators == ("==",):
        parser.fail("an equation takes one =, not ==", parser.last("=="))
    right = parser.expression() if has_right else Number(0)
    parser.accept(";")
    parser.finish()
    return Equation(left, right)


class _Parser(Tokens):
    """Recursive descent: one method for each level of precedence, from the loosest."""

    depth = 0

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
        return self.chain(("*", "/"), lambda: self.signed(self.power))

    def chain(self, marks: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        start, operators, operands = self.position, [], [operand()]
        while mark := self.accept(*marks):
            operators.append(mark)
            operands.append(operand())
        if "*" in marks and len(operands) > MAX_FACTORS:
            self.fail(f"the product has more than the limit of {MAX_FACTORS} factors", start)
        return Operation(tuple(operators), tuple(operands)) if operators else operands[0]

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
        if self.accept("^"):
            self.fail("a^b^c is ambiguous: write (a^b)^c or a^(b^c)", self.position - 1)
        return Operation(("^",), (base, exponent))

    def atom(self) -> Node:
        if (value := self.number()) is not None:
            return Number(value)
        if name := self.name():
            function = "steady_state" if name == "STEADY_STATE" else name
            return self.call(function) if function in FUNCTIONS else Name(name, self.shift(name))
        if not self.accept("("):
            self.expected("a number, a name or '('")
        tree = self.expression()
        if not self.accept(")"):
            self.expected("an operator or ')'")
        return tree

    def call(self, function: str) -> Node:
        start, (_, slopes, defaults) = self.position - 1, FUNCTIONS[function]
        if not self.accept("("):
            self.fail(f"{function} is a function, so it cannot be used as a name", start)
        operands = [self.expression()]
        while self.accept(","):
            operands.append(self.expression())
        if not self.accept(")"):
            self.expected("an operator, ',' or ')'")
        if len(operands) not in (counts := sorted({len(slopes) - len(defaults), len(slopes)})):
            allowed = " or ".join(map(str, counts))
            self.fail(f"{function} takes {allowed} argument(s), not {len(operands)}", start)
        return Call(function, tuple(operands))
