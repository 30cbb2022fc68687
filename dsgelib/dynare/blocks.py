"""The blocks that serve one command each: for `osr`, trends, past values and groups of shocks."""

from __future__ import annotations

import math
import re

from dsgelib.dynare.declarations import unquoted
from dsgelib.dynare.expressions import check_names, parse
from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import ModStatement
from dsgelib.dynare.words import words
from dsgelib.dynare.workspace import Workspace
from dsgelib.errors import ParseError
from dsgelib.language.printing import to_text

SERVING = words(
    "optim_weights osr_params osr_params_bounds observation_trends histval shock_groups"
)


class Blocks:
    """Values are those at the block's own line. A fault in a block is kept until `need` asks."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.names = workspace, workspace.names
        self.weights: dict[tuple[str, str], float] = {}
        self.coefficients: list[str] = []
        self.bounds: dict[str, tuple[float, float]] = {}
        self.trends: dict[str, str] = {}
        self.history: dict[tuple[str, int], float] | None = None  # by name and date
        self.groups: dict[str, dict[str, list[str]]] = {}
        self._faults: dict[str, ParseError] = {}

    def need(self, *blocks: str) -> None:
        for block in blocks:
            if block in self._faults:
                raise self._faults[block]

    def read(self, statement: ModStatement) -> None:
        self._faults.pop(statement.word, None)
        try:
            match statement.word:
                case "osr_params":
                    self.coefficients = self.names.listed(statement.rest, "parameters")
                case "optim_weights":
                    self.weights = dict(map(self._weight, statement.body))
                case "osr_params_bounds":
                    self.bounds = dict(map(self._bound, statement.body))
                case "observation_trends":
                    self.trends = dict(map(self._trend, statement.body))
                case "histval":
                    self.history = dict(map(self._past, statement.body))
                case "shock_groups":
                    name = unquoted(statement.rest.options()[0].get("name")) or "default"
                    self.groups[name] = dict(map(self._group, statement.body))
        except ParseError as error:
            self._faults[statement.word] = error

    def _number(self, span: Span) -> float:
        if span.text.lower().lstrip("+-") == "inf":
            return -math.inf if span.text.startswith("-") else math.inf
        return self.workspace.value(span).sure()

    def _weight(self, line: Span) -> tuple[tuple[str, str], float]:
        entry = _matched(r"(\w+)(?:\s*,\s*(\w+))?\b(.+)", line, "a variable and its weight")
        first = self.names.known(line.group(entry, 1), "var")
        second = self.names.known(line.group(entry, 2), "var") if entry[2] else first
        if not math.isfinite(weight := self._number(line.group(entry, 3))):
            raise line.error("expected a finite weight.")
        return (first, second), weight

    def _bound(self, line: Span) -> tuple[str, tuple[float, float]]:
        name, *ends = line.split()
        if len(ends) != 2 or not self._number(ends[0]) < self._number(ends[1]):
            raise line.error("expected a parameter, its lower bound and its upper bound.")
        return self.names.known(name, "parameters"), (self._number(ends[0]), self._number(ends[1]))

    def _trend(self, line: Span) -> tuple[str, str]:
        entry = _matched(r"(\w+)\s*(\(.+\))", line, "a variable, and its slope in brackets")
        tree = parse(slope := line.group(entry, 2), self.names.kinds)
        check_names(tree, slope, self.names.of("parameters"), "parameter")
        return self.names.known(line.group(entry, 1), "var"), to_text(tree)

    def _past(self, line: Span) -> tuple[tuple[str, int], float]:
        entry = _matched(r"(\w+)\s*\(\s*([-+]?\d{1,4})\s*\)\s*=(.+)", line, "`name(0) = value`")
        name = self.names.known(line.group(entry, 1), "var", "varexo", "varexo_det")
        return (name, int(entry[2])), self._number(line.group(entry, 3))

    def _group(self, line: Span) -> tuple[str, list[str]]:
        entry = _matched(r"('[^']*'|\w+)\s*=(.+)", line, "`group = shock, shock`")
        return entry[1].strip("'"), self.names.listed(line.group(entry, 2), "varexo")


def _matched(pattern: str, line: Span, expected: str) -> re.Match[str]:
    if not (entry := re.fullmatch(pattern, line.text, re.DOTALL)):
        raise line.error(f"expected {expected}.")
    return entry
