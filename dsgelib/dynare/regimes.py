"""What a file says of constraints: `occbin_constraints`, and the tags `bind`, `relax` and `mcp`."""

from __future__ import annotations

import re

from dsgelib.dynare.declarations import unquoted
from dsgelib.dynare.equations import Equations
from dsgelib.dynare.expressions import join, rewrite
from dsgelib.dynare.session import Session
from dsgelib.dynare.source import Span
from dsgelib.errors import ModelError, unknown
from dsgelib.language.printing import to_text
from dsgelib.language.tree import Name, Node, Number
from dsgelib.model.compiled import CompiledModel


class Regimes:
    """Each method gives text in the notation of the command's model."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.equations = Equations(session.statements, session.names)

    def conditions(self) -> dict[str, tuple[str, str | None]]:
        """Each constraint's `bind` and `relax`."""
        found: dict[str, dict[str, str]] = {}
        blocks = [x for x in self.session.statements if x.word == "occbin_constraints"]
        for line in (line for block in blocks for line in block.body):
            entry = re.match(r"(name|bind|relax|error_bind|error_relax)\b", line.text)
            if not entry or not (found or entry[0] == "name"):
                raise line.error("expected `name 'NAME';`, and then `bind ...;` and `relax ...;`.")
            if entry[0] != "name":
                tree = self.equations.expression(line.cut(entry.end()))
                found[next(reversed(found))][entry[0]] = self._text(tree)
            elif (name := unquoted(line.cut(entry.end()))) in found:
                raise line.error("two constraints have this name.")
            else:
                found[name] = {}
        if not found or not all("bind" in parts for parts in found.values()):
            raise ModelError("it needs an occbin_constraints block, with `bind` for each name.")
        return {name: (parts["bind"], parts.get("relax")) for name, parts in found.items()}

    def versions(self, constraints: list[str]) -> dict[str, dict[int, str]]:
        """Each tagged equation in each regime. Constraint k binds in regime r if bit k is set."""

        def bits(tag: Span | None) -> int:
            names = set(unquoted(tag).replace(",", " ").split())
            if tag and (others := names - {*constraints}):
                raise tag.error(unknown("constraint", min(others), constraints))
            return sum(1 << constraints.index(name) for name in names)

        found: dict[str, dict[int, str]] = {}
        regimes, lines = range(2 ** min(len(constraints), 2)), {}
        for tags, line in self.equations.switching:
            bind, relax = bits(tags.get("bind")), bits(tags.get("relax"))
            if not (name := unquoted(tags.get("name"))):
                raise line.error("an equation with a bind or relax tag needs a name tag.")
            sides, lines[name] = self.equations.equation(line), line
            for regime in (r for r in regimes if r & bind == bind and not r & relax):
                if regime in found.setdefault(name, {}):
                    raise line.error(f"two versions of {name!r} hold in the same regime.")
                found[name][regime] = f"{self._text(sides.left)} = {self._text(sides.right)}"
        for name, line in lines.items():
            if len(found.get(name, ())) < len(regimes):
                raise line.error(f"{name!r} needs a version for each regime: see bind and relax.")
        return found

    def complementary(self, model: CompiledModel) -> dict[str, str]:
        """With the tag x > a, either F = 0 and x >= a, or F >= 0 and x = a: min(x - a, F) = 0."""
        found = {}
        for name, tag in self.equations.bounds.items():
            if not (bound := re.fullmatch(r"['\"]\s*(\w+)\s*([<>])([^<>=]+)['\"]", tag.text)):
                raise tag.error("expected a variable and its bound, like mcp = 'i > 0'.")
            variable = self.session.names.known(tag.group(bound, 1), "var")
            gap = join(Name(variable), "-", self.equations.expression(tag.group(bound, 3)))
            sides, choice = model.scope.trees[name], "min" if bound[2] == ">" else "max"
            residual = to_text(join(sides.left, "-", sides.right))
            found[name] = f"{choice}({self._text(gap)}, {residual}) = 0"
        return found

    def _text(self, tree: Node) -> str:
        """The model may have dropped a # local, and its shocks are distances from their means."""

        def written(used: Name) -> Node:
            if used.name in self.equations.definitions:
                return rewrite(self.equations.definitions[used.name], written)
            mean = self.session.workspace.values.get(("level", used.name))
            if mean and self.session.names.kinds[used.name] == "varexo":
                return join(Number(mean.sure()), "+", used)
            return used

        return to_text(rewrite(tree, written))
