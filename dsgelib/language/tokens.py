"""Text as numbers, names and marks, and errors that point at one of them."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import NoReturn

from dsgelib.errors import ParseError, closest
from dsgelib.language.functions import FUNCTIONS

MAX_LENGTH = 200_000
MAX_SHIFT = 400
MAX_NUMBER_LENGTH = 400

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<mark>\*\*|[<>=!]=|[-+*/^(),=<>])|(?P<other>\S)"
)


class Tokens:
    """A cursor over the text. `accept` and the methods that read a token move it on."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise ParseError(f"the text is longer than the limit of {MAX_LENGTH:,} characters")
        self.text, self.position = text, 0
        self.tokens = [
            (match.lastgroup, match.group().replace("**", "^"), match.start())
            for match in _TOKEN.finditer(text)
        ]
        self.tokens.append(("end", "", len(text.rstrip())))

    def accept(self, *marks: str) -> str:
        """The next token if it is one of these marks, or else nothing."""
        text = self.tokens[self.position][1]
        self.position += text in marks
        return text if text in marks else ""

    def name(self) -> str:
        kind, text, _ = self.tokens[self.position]
        return self.accept(text) if kind == "name" else ""

    def number(self) -> float | None:
        kind, text, _ = self.tokens[self.position]
        if kind != "number":
            return None
        value = float(re.sub("[dD]", "e", text[:MAX_NUMBER_LENGTH]).rstrip("eE+-"))
        if len(text) > MAX_NUMBER_LENGTH or math.isinf(value):
            self.fail("the number is too large or too long")
        self.position += 1
        return value

    def shift(self, name: str) -> int:
        """The lead or lag that follows a name, as in `(+1)`, or zero if there is none."""
        if not self.accept("("):
            return 0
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
        return sign * int(digits)

    def last(self, mark: str) -> int:
        return max(at for at, token in enumerate(self.tokens) if token[1] == mark)

    def finish(self) -> None:
        kind, text, _ = self.tokens[self.position]
        if kind != "end":
            adjacent = kind in ("name", "number") or text == "("
            self.expected("an operator or the end", "a product needs *" if adjacent else "")

    def expected(self, what: str, hint: str = "") -> NoReturn:
        kind, text, _ = self.tokens[self.position]
        found = "the end" if kind == "end" else repr(text[:40])
        if not text.isascii():  # pasted from a PDF, or typed on a Persian keyboard
            hint = f"{unicodedata.name(text, 'a special mark').lower()}: type the plain character"
        self.fail(f"expected {what} but found {found}" + (f" ({hint})" if hint else ""))

    def fail(self, reason: str, position: int | None = None) -> NoReturn:
        offset = self.tokens[self.position if position is None else position][2]
        start = max(0, offset - 50)
        excerpt = re.sub(r"\s", " ", self.text[start : offset + 25])
        pointer = " " * (offset - start) + "^"
        message = f"{reason}, at column {offset + 1}\n    {excerpt}\n    {pointer}"
        raise ParseError(message, offset, reason)
