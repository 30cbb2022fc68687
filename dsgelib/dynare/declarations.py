"""The names that a file declares. Dynare applies declarations to the whole file."""

from __future__ import annotations

import re

from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import ON_THE_FLY, ModStatement
from dsgelib.dynare.words import DECLARATIONS
from dsgelib.errors import unknown
from dsgelib.language.functions import FUNCTIONS
from dsgelib.language.tokens import NAME
from dsgelib.model.records import Label

ENTRY = re.compile(
    rf"""[\s,]*({NAME.pattern})\s*(?:\$([^$]*)\$)?\s*(\((?:'[^']*'|"[^"]*"|[^()'"])*\))?"""
)
TAGGED = {"endogenous": "var", "exogenous": "varexo", "parameter": "parameters"}
LETTERS = {"e": "var", "x": "varexo", "p": "parameters"}
NOUNS = {"var": "variable", "varexo": "shock", "parameters": "parameter"}


def unquoted(span: Span | None) -> str:
    return span.text.strip("'\"") if span else ""


def entries(span: Span) -> list[tuple[Span, Label]]:
    """The names in a list, each with its TeX and long name."""
    found, at = [], 0
    while match := ENTRY.match(span.text, at):
        name = span.group(match, 1)
        if name.text.lower() in (*DECLARATIONS, "model"):
            raise name.error(f"expected ';' before {name.text}.")
        options = span.group(match, 3).options()[0] if match[3] else {}
        meaning, unit = (unquoted(options.get(key)) for key in ("long_name", "unit"))
        found.append((name, Label((match[2] or "").strip(), meaning, unit)))
        at = match.end()
    if (rest := span.cut(at)).text.strip(","):
        raise rest.error(f"expected a name or ';', but found {rest.text[0]!r}.")
    return found


class Declarations:
    def __init__(self, statements: list[ModStatement]) -> None:
        self.kinds: dict[str, str] = {}  # the command that declared each name
        self.places: dict[str, Span] = {}
        self.labels: dict[str, Label] = {}
        self.options: dict[str, dict[str, Span]] = {}
        for statement in statements:
            if statement.word in DECLARATIONS:
                options, names = statement.rest.options()
                for name, label in entries(names):
                    self.declare(name, statement.word)
                    self.labels[name.text], self.options[name.text] = label, options
            elif statement.word == "model":
                for line in statement.body:
                    self._on_the_fly(line)
            elif statement.word == "change_type":
                options, names = statement.rest.options()
                if len(options) != 1 or not options.keys() <= DECLARATIONS:
                    raise statement.rest.error("expected (var), (varexo) or (parameters).")
                for name, _ in entries(names):
                    self.kinds[self.known(name)] = next(iter(options))

    def declare(self, name: Span, kind: str) -> None:
        if name.text in FUNCTIONS:
            raise name.error(f"{name.text} is a function, so it cannot be used as a name.")
        if self.kinds.setdefault(name.text, kind) != kind:
            earlier = f"{self.kinds[name.text]} ({self.places[name.text].place})"
            raise name.error(f"{name.text!r} is already declared with {earlier}.")
        self.places.setdefault(name.text, name)

    def _on_the_fly(self, line: Span) -> None:
        tags, equation = line.options() if line.text.startswith("[") else ({}, line)
        for tag in tags.keys() & TAGGED:
            self.declare(tags[tag].cut(1, -1), TAGGED[tag])
        for match in ON_THE_FLY.finditer(equation.text):
            self.declare(equation.group(match, 1), LETTERS[match[2]])

    def of(self, *kinds: str) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind in kinds]

    def known(self, name: Span, *kinds: str) -> str:
        """The name, which must be declared, and of one of these kinds if any are given."""
        if name.text not in self.kinds or (kinds and self.kinds[name.text] not in kinds):
            what = " or ".join(NOUNS[kind] for kind in kinds if kind in NOUNS) or "declared name"
            raise name.error(unknown(what, name.text[:100], self.of(*kinds or DECLARATIONS)))
        return name.text

    def listed(self, span: Span, *kinds: str) -> list[str]:
        return [self.known(name, *kinds) for name, _ in entries(span)]
