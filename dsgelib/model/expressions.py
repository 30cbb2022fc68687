"""From a model's syntax trees to the nodes of a graph."""

from __future__ import annotations

import math
from collections.abc import Collection

from dsgelib.errors import ModelError, unknown
from dsgelib.language.functions import OPERATIONS
from dsgelib.language.syntax import parse_expression
from dsgelib.language.tree import Node, Shift, fold, names_in
from dsgelib.model.graph import Graph
from dsgelib.model.scope import MAX_EXPANDED_NAMES, Scope, located


class Expressions(Graph):
    """A graph whose inputs are labelled (name, date). Definitions are written out.

    `dated` gives the name and date of each input that is a variable or a shock.
    """

    def __init__(self, scope: Scope) -> None:
        super().__init__()
        self.scope = scope
        self.parameters = [self.input((name, 0)) for name in scope.parameters]
        self.dated: dict[int, tuple[str, Shift]] = {}
        self._definitions: dict[tuple[str, Shift], int] = {}
        self._sizes: dict[str, int] = {}
        self._powers: dict[int, dict[int, float]] = {}
        self._products: dict[frozenset[tuple[int, float]], int] = {}
        for name, tree in scope.definitions.items():
            with located(f"Definition {name!r}"):
                self._sizes[name] = self._size(tree)
                self._name(name, 0)

    def expression(self, tree: Node) -> int:
        self._size(tree)
        return fold(tree, self.number, self._name, self._written)

    def constant(self, value: float | str, place: str, also: Collection[str] = ()) -> int:
        """An expression of the parameters and the names in `also`, with no dates."""

        def undated(name: str, shift: Shift) -> int:
            if (role := self.scope.roles.get(name)) != "parameter" and name not in also:
                if role in ("variable", "shock"):
                    raise ModelError(f"{name!r} is not a parameter, and has no value here.")
                raise ModelError(unknown("parameter", name, [*self.scope.parameters, *also]))
            if shift:
                raise ModelError(f"{name!r} cannot have a lead or lag here.")
            return self.input((name, 0))

        with located(place):
            return fold(parse_expression(value), self.number, undated, self._written)

    def _name(self, name: str, shift: Shift) -> int:
        role = self.scope.role(name, shift)
        if role == "parameter":
            return self.input((name, 0))
        if role != "definition":
            self.dated[node := self.input((name, shift))] = name, shift
            return node
        if (name, shift) not in self._definitions:
            resolve = self._name if shift == 0 else lambda inner, _: self._name(inner, None)
            tree = self.scope.definitions[name]
            self._definitions[name, shift] = fold(tree, self.number, resolve, self._written)
        return self._definitions[name, shift]

    def _size(self, tree: Node) -> int:
        size = sum(self._sizes.get(used.name, 1) for used in names_in(tree))
        if size > MAX_EXPANDED_NAMES:
            raise ModelError(f"written out, it has more than {MAX_EXPANDED_NAMES:,} names.")
        return size

    def _written(self, operation: str, *operands: int) -> int:
        """`apply` for what an author wrote: a number must exist, and x*y/y is x."""
        first, last = operands[0], operands[-1]
        if operation == "/" and self.zero in operands:
            if last == self.zero:
                raise ModelError("it divides by zero")
            return self.zero
        if operation == "exp" and self.steps[first][0] in ("log", "ln"):
            return self.steps[first][1]
        _, slopes, defaults = OPERATIONS[operation]
        left_out = map(self.number, defaults if len(operands) < len(slopes) else ())
        node = self.apply(operation, *operands, *left_out)
        if math.isnan(self.value(node) or 0):
            shown = [f"{self.value(operand):g}" for operand in operands]
            call, infix = f"{operation}({', '.join(shown)})", f"({f'){operation}('.join(shown)})"
            raise ModelError(
                f"{call if operation.isalnum() else infix} is not a finite real number"
            )
        if operation in "*/" or (operation == "^" and (self.value(last) or 0.5).is_integer()):
            return self._cancelled(node, operation, first, last)
        if operation == "sqrt" and self.value(node) is None:
            self._powers[node] = {first: 0.5}
        return node

    def _cancelled(self, node: int, operation: str, left: int, right: int) -> int:
        """A product, quotient or whole power, without what cancels or is divided by twice."""
        if self.value(node) is not None or node in (left, right):
            return node
        # The result is `kept` times `raised` to the `exponent`. Each maps factors to their powers.
        kept, raised = (self._powers.get(x, {x: 1.0}) for x in (left, right))
        exponent = 1 if operation == "*" else -1
        if operation == "^":
            kept, raised, exponent = {}, kept, self.steps[right][1]
        powers = {x: kept.get(x, 0) + exponent * raised.get(x, 0) for x in kept | raised}
        # Write it anew only for cases such as x*y/y, x/(1/y) and x*sqrt(x), in that order.
        if any(
            kept.get(x, 0) * exponent * p < 0 or max(p, exponent) < 0 or (p % 1 and powers[x] != p)
            for x, p in raised.items()
        ):
            node = self.one
            for x, power in powers.items():
                factor = self.apply("^", x, self.number(abs(power)))
                node = self.apply("*" if power > 0 else "/", node, factor)
        node = self._products.setdefault(frozenset(powers.items()), node)  # a*x*y is a*y*x
        self._powers[node] = powers
        return node
