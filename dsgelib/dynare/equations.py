"""The `model` blocks, brought to the plain notation that `Model` takes."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dsgelib.dynare.declarations import Declarations, unquoted
from dsgelib.dynare.expressions import (
    CALLED,
    LOGNORMAL,
    assignment,
    check_names,
    join,
    parse,
    parse_sides,
    rewrite,
    substitute,
)
from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import ON_THE_FLY, ModStatement
from dsgelib.language.printing import to_text
from dsgelib.language.tokens import MAX_SHIFT
from dsgelib.language.tree import Call, Equation, Name, Node, Number, names_in
from dsgelib.model.scope import MAX_EXPANDED_NAMES

MAX_OPERATOR_DEPTH = 6
MAX_WRITTEN_OUT = 20_000
OPERATOR = re.compile(r"\b(?:diff|expectation\s*\(\s*([-+]?)\s*([0-9]{1,3})\s*\))\s*(?=\()", re.I)


class Equations:
    def __init__(self, statements: list[ModStatement], names: Declarations) -> None:
        self.names = names
        self.dynamic: dict[str, Equation] = {}
        self.static: dict[str, Equation] = {}  # differs only through [static] and [dynamic] tags
        self.definitions: dict[str, Node] = {}
        self.added: dict[str, Node] = {}  # variables that the file implies, and what they equal
        self.switching: list[tuple[dict[str, Span], Span]] = []  # with `bind` or `relax` tags
        self.bounds: dict[str, Span] = {}  # each equation's `mcp` tag
        self.linear = False
        self._known = dict.fromkeys(names.kinds)
        self._predetermined: set[str] = set()
        self._external: set[str] = set()
        self._sizes: dict[str, int] = {}
        self._budget = 0
        for statement in statements:
            if statement.word == "predetermined_variables":
                self._predetermined.update(names.listed(statement.rest, "var"))
            elif statement.word == "external_function":
                self._external.add(unquoted(statement.rest.options()[0].get("name")))
            elif statement.word in ("model", "model_options"):
                self.linear |= "linear" in statement.rest.options()[0]
        self._external -= {*LOGNORMAL, "normcdf", "normpdf"}
        for statement in statements:
            for line in statement.body if statement.word == "model" else ():
                self._read(line)
        for name, options in names.options.items():
            if "log" in options:
                self.added[f"LOG_{name}"] = Call("log", (Name(name),))
        for name, tree in self.added.items():
            self.dynamic[name] = self.static[name] = Equation(Name(name), tree)

    def _read(self, line: Span) -> None:
        if line.text.startswith("#"):
            name, right = assignment(line.cut(1))
            if name in self._known:
                raise line.error(f"{name!r} is already declared, so it cannot be a # local.")
            tree = self.definitions[name] = self.expression(right)
            self._sizes[name] = sum(self._sizes.get(used.name, 1) for used in names_in(tree))
            if self._sizes[name] > MAX_EXPANDED_NAMES:
                raise line.error(f"written out, this has more than {MAX_EXPANDED_NAMES:,} names.")
            self._known[name] = None
            return
        tags, text = line.options() if line.text.startswith("[") else ({}, line)
        if tags.keys() & {"bind", "relax"}:
            self.switching.append((tags, text))
        if "bind" in tags:  # the first-order solution is that of the regime where nothing binds
            return
        equation = self.equation(text)
        for other, table in (("static", self.dynamic), ("dynamic", self.static)):
            if other not in tags:
                name = unquoted(tags.get("name")) or str(len(table) + 1)
                while name in table:
                    name += f" ({len(table) + 1})"
                table[name] = equation
                if "mcp" in tags and table is self.dynamic:
                    self.bounds[name] = tags["mcp"]

    def equation(self, span: Span) -> Equation:
        sides = self._parse(span, equation=True)
        return Equation(self._plain(sides.left, span), self._plain(sides.right, span))

    def expression(self, span: Span) -> Node:
        return self._plain(self._parse(span).left, span)

    def _parse(self, span: Span, equation: bool = False, depth: int = 0) -> Equation:
        """Parse, with `diff` and `EXPECTATION` written out."""
        if depth > MAX_OPERATOR_DEPTH:
            raise span.error(f"operators are nested more than {MAX_OPERATOR_DEPTH} deep.")
        text = ON_THE_FLY.sub(lambda match: match[1].ljust(len(match[0])), span.text)
        for call in CALLED.finditer(text):
            if call[0] in self._external or call[0] in ("adl", "pac_expectation"):
                reason = f"{call[0]} needs MATLAB code, which dsgelib does not run."
                raise span.error(reason, call.start())
        inner: dict[str, Node] = {}
        at = 0
        while match := OPERATOR.search(text, at):
            at = match.end()
            if match[0].strip() in self._known:
                continue
            operand, after = Span(text[at:], span.start + at, span.source).bracketed()
            tree = self._parse(operand, depth=depth + 1).left
            if match[2] is None:
                tree = join(tree, "-", self._shifted(tree, -1, operand))
            else:
                tree = self._expectation(tree, int(match[1] + match[2]), operand)
            at = after.start - span.start
            # A stand-in of the same length keeps the columns of later errors right.
            inner[stand_in := f"__{len(inner)}"] = tree
            text = text[: match.start()] + stand_in.ljust(at - match.start()) + text[at:]
        sides = parse_sides(Span(text, span.start, span.source), self._known, equation)
        sides = Equation(substitute(sides.left, inner), substitute(sides.right, inner))
        check_names(sides, span, self._known, "variable, parameter or shock")
        return sides

    def _expectation(self, tree: Node, date: int, span: Span) -> Node:
        """E at `date` of x is the value at `date` of a new variable, which equals x later on."""
        name = f"EXPECTED_{len(self.added) + 1}"
        while name in self._known:
            name += "_"
        self.added[name] = self._plain(self._shifted(tree, -date, span), span)
        self._known[name] = None
        return Name(name, date)

    def _shifted(self, tree: Node, periods: int, span: Span) -> Node:
        def shift(used: Name) -> Node:
            if used.name in self.definitions:
                if self._predetermined or self.names.of("trend_var", "log_trend_var"):
                    raise span.error(f"the # local {used.name!r} cannot be moved in time here.")
                self._budget -= 1 + len(to_text(self.definitions[used.name]))
                if self._budget < 0:
                    raise span.error("written out, this expression is too long.")
                return rewrite(self.definitions[used.name], shift)
            if self.names.kinds.get(used.name) == "parameters":
                return Name(used.name)
            if abs(used.shift + periods) > MAX_SHIFT:
                raise span.error(f"a lead or lag is longer than the limit of {MAX_SHIFT} periods.")
            return Name(used.name, used.shift + periods)

        self._budget = MAX_WRITTEN_OUT
        return rewrite(tree, shift)

    def _plain(self, tree: Node, span: Span, depth: int = 0) -> Node:
        """End-of-period timing, trends divided out, and no dates on parameters."""
        if depth > MAX_OPERATOR_DEPTH:
            raise span.error("the trends and deflators are defined in a circle.")

        def option(name: str, key: str, periods: int) -> Node:
            given = self.names.options[name][key]
            return self._plain(self._shifted(parse(given), periods, span), given, depth + 1)

        def plain(used: Name) -> Node:
            kind, options = self.names.kinds.get(used.name), self.names.options.get(used.name, {})
            if used.shift and used.name in self.definitions:
                raise span.error(f"the # local {used.name!r} cannot have a lead or lag.")
            if kind in ("parameters", "varexo_det"):
                return Name(used.name)
            if kind in ("trend_var", "log_trend_var"):
                logged = kind == "log_trend_var"
                key = "log_growth_factor" if logged else "growth_factor"
                if key not in options or abs(used.shift) > 20:
                    raise span.error(f"the trend {used.name!r} needs a {key}, and short lags.")
                level: Node = Number(0.0 if logged else 1.0)
                for date in range(min(used.shift, 0) + 1, max(used.shift, 0) + 1):
                    mark = ("+-" if logged else "*/")[used.shift < 0]
                    level = join(level, mark, option(used.name, key, date))
                return level
            dated = Name(used.name, used.shift - (used.name in self._predetermined))
            for key, mark in (("deflator", "*"), ("log_deflator", "+")):
                if key in options:
                    return join(dated, mark, option(used.name, key, dated.shift))
            return dated

        return rewrite(tree, plain)

    def keep_used(self, objective: Node) -> set[str]:
        """The names in use. As in Dynare, an idle # local is dropped, and so needs no values."""
        trees = [*self.dynamic.values(), *self.static.values(), Equation(objective, objective)]
        names = {used.name for tree in trees for used in names_in(tree)}
        for name, tree in reversed(self.definitions.items()):
            if name in names:
                names.update(used.name for used in names_in(tree))
        self.definitions = {name: tree for name, tree in self.definitions.items() if name in names}
        return names

    def texts(self, levels: Mapping[str, Node], static: bool = False) -> dict[str, dict[str, str]]:
        """The `equations` and `definitions` of a `Model`. `levels` has shocks' nonzero means."""

        def centred(tree: Node) -> Node:
            return rewrite(tree, lambda x: join(levels[x.name], "+", x) if x.name in levels else x)

        table = self.static if static else self.dynamic
        return {
            "equations": {
                name: to_text(Equation(centred(equation.left), centred(equation.right)))
                for name, equation in table.items()
            },
            "definitions": {name: to_text(centred(x)) for name, x in self.definitions.items()},
        }
