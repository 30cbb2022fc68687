"""The grammar that macro expressions and plain MATLAB share, parsed to nested tuples.

A node is `(kind, *parts)`. What a node means is up to `macro_values` and `workspace`.
"""

from __future__ import annotations

import re
from typing import Any

from dsgelib.errors import ParseError

Tree = tuple[Any, ...]
MAX_DEPTH = 100
TOKEN = re.compile(
    r"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)
    |(?P<name>[A-Za-z_][A-Za-z0-9_]*)|(?P<string>"[^"]*")
    |(?P<mark>&&|\|\||[<>=!]=|\S)|(?P<end>$))""",
    re.VERBOSE,
)
LEVELS = ("||", "&&", "== !=", "< > <= >=", "in", ":", "|", "&", "+ -", "* /", "unary", "^")
BINDING = {mark: level for level, marks in enumerate(LEVELS, 1) for mark in marks.split()}
UNARY = BINDING.pop("unary")
CASTS = ("bool", "real", "string", "tuple", "array")


class Parser:
    def __init__(self, text: str, start: int = 0) -> None:
        self.text, self.end, self.depth = text, start, 0
        self.kind, self.token, self.offset = "", "", start
        self.advance()

    def advance(self) -> str:
        match = TOKEN.match(self.text, self.end)
        assert match and match.lastgroup
        passed, self.kind = self.token, match.lastgroup
        self.token, self.offset, self.end = match[self.kind], match.start(self.kind), match.end()
        return passed

    def accept(self, token: str) -> bool:
        return self.token == token and bool(self.advance())

    def expected(self, what: str) -> ParseError:
        found = repr(self.token[:40]) if self.token else "the end of the line"
        return ParseError(f"expected {what}, but found {found}.", self.offset)

    def require(self, token: str) -> None:
        if not self.accept(token):
            raise self.expected(repr(token))

    def whole(self) -> Tree:
        tree = self.expression()
        if self.token:
            raise self.expected("an operator or the end of the line")
        return tree

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise ParseError(f"the expression is more than {MAX_DEPTH} levels deep.", self.offset)

    def expression(self, above: int = 0) -> Tree:
        depth = self.depth
        self.deeper()
        left = self.operand(above)
        while BINDING.get(self.token, 0) > above:
            self.deeper()
            mark = self.advance()
            right = self.expression(BINDING[mark])
            if mark != ":":
                left = ("binary", mark, left, right)
            elif self.accept(":"):
                left = ("range", left, right, self.expression(BINDING[":"]))
            else:
                left = ("range", left, ("value", 1.0), right)
        self.depth = depth
        return left

    def operand(self, above: int) -> Tree:
        if self.token in ("-", "+", "!"):
            return ("unary", self.advance(), self.expression(max(above, UNARY)))
        tree = self.atom()
        while self.accept("["):
            self.deeper()
            tree = ("index", tree, self.items("]"))
        return tree

    def atom(self) -> Tree:
        if self.kind == "number":
            return ("value", float(self.advance().lower().replace("d", "e")))
        if self.kind == "string":
            return ("value", self.advance()[1:-1])
        if self.kind == "name":
            name = self.advance()
            if name.lower() in ("true", "false"):
                return ("value", name.lower() == "true")
            return ("call", name, self.items(")")) if self.accept("(") else ("name", name)
        if self.accept("("):
            items = self.items(")")
            if len(items) == 1 and items[0][0] == "name" and items[0][1] in CASTS:
                return ("cast", items[0][1], self.expression(UNARY))
            return items[0] if len(items) == 1 else ("tuple", items)
        if self.accept("["):
            return self.array()
        raise self.expected("a number, a name or a bracket")

    def array(self) -> Tree:
        if self.accept("]"):
            return ("array", [])
        first = self.expression()
        if self.token not in ("for", "when"):
            if self.token != "]":
                self.require(",")
            return ("array", [first, *self.items("]")])
        mapped = self.accept("for")
        loop = self.loop(self.expression() if mapped else first)
        self.require("]")
        return ("comprehension", first if mapped else None, *loop)

    def loop(self, head: Tree) -> tuple[list[str], Tree, Tree]:
        """From a parsed `i in values`, and any `when` that follows: names, values, condition."""
        if head[:2] == ("binary", "in"):
            targets = head[2][1] if head[2][0] == "tuple" else [head[2]]
            if targets and all(target[0] == "name" for target in targets):
                condition = self.expression() if self.accept("when") else ("value", True)
                return [target[1] for target in targets], head[3], condition
        raise self.expected("`name in array` before this")

    def items(self, closing: str) -> list[Tree]:
        items = []
        while not self.accept(closing):
            items.append(self.expression())
            if self.token != closing and not self.accept(","):
                raise self.expected(f"',' or {closing!r}")
        return items
