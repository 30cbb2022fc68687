"""A model's statement in SymPy, with the role of every name settled."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter

import sympy

from dsgelib.errors import ModelError, ParseError, listed, unknown
from dsgelib.language.symbolic import Shift, symbol, to_sympy
from dsgelib.language.syntax import (
    Equation,
    Node,
    Number,
    names_in,
    parse_equation,
    parse_expression,
)
from dsgelib.model.statement import MAX_VARIABLES, Statement

MAX_EXPANDED_NAMES = 200_000


@contextmanager
def located(place: str) -> Iterator[None]:
    """Begin the message of any error inside with the place in the model."""
    try:
        yield
    except ParseError as error:
        raise ParseError(f"{place}: {error}", error.offset, error.reason) from None
    except ModelError as error:
        raise type(error)(f"{place}: {error}") from None
    except RecursionError:
        raise ModelError(f"{place} is nested too deeply.") from None


def _tree(value: float | str) -> Node:
    return parse_expression(value) if isinstance(value, str) else Number(float(value))


def _in_order(trees: dict[str, Node], what: str) -> list[str]:
    """The names, each after those that it uses."""
    uses = {k: [n.name for n in names_in(tree) if n.name in trees] for k, tree in trees.items()}
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = " -> ".join(reversed(error.args[1]))
        raise ModelError(f"These {what} are defined in a circle: {circle}.") from None


class SymbolicModel:
    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.trees: dict[str, Equation] = {}
        for name, text in statement.equations.items():
            with located(f"Equation {name!r}"):
                self.trees[name] = parse_equation(text)
        self._definitions = self._parse(statement.definitions, "Definition")
        self.variables = self._find_variables()
        self._check_names()

        self._expanded: dict[tuple[str, bool], sympy.Expr] = {}
        self._sizes: dict[str, int] = {}
        self.dated: set[sympy.Symbol] = set()
        for name in _in_order(self._definitions, "definitions"):
            with located(f"Definition {name!r}"):
                self._sizes[name] = self._size(self._definitions[name])
                self._resolve(name, 0)
        self.residuals: dict[str, sympy.Expr] = {}
        for name, tree in self.trees.items():
            with located(f"Equation {name!r}"):
                self.residuals[name] = self.expression(tree.left) - self.expression(tree.right)

        self.formulas = self._parameter_formulas()
        self.start = self._starting_point()
        self.correlations = {
            pair: self.constant(value, f"The correlation of {pair[0]} and {pair[1]}")
            for pair, value in statement.correlations.items()
        }

    def expression(self, tree: Node) -> sympy.Expr:
        """A tree over this model's names, with its definitions written out."""
        self._size(tree)
        return to_sympy(tree, self._resolve)

    def constant(self, value: float | str, place: str, also: Collection[str] = ()) -> sympy.Expr:
        """An expression of the parameters and the names in `also`, with no dates."""
        parameters = self.statement.parameters

        def resolve(name: str, shift: Shift) -> sympy.Expr:
            if name not in parameters and name not in also:
                if name in self.variables or name in self.statement.shocks:
                    raise ModelError(f"{name!r} is not a parameter, and has no value here.")
                raise ModelError(unknown("parameter", name, [*parameters, *also]))
            if shift:
                raise ModelError(f"{name!r} cannot have a lead or lag here.")
            return symbol(name)

        with located(place):
            return to_sympy(_tree(value), resolve)

    def _parse(self, texts: dict[str, str], what: str) -> dict[str, Node]:
        trees = {}
        for name, text in texts.items():
            with located(f"{what} {name!r}"):
                trees[name] = parse_expression(text)
        return trees

    def _size(self, tree: Node) -> int:
        size = sum(self._sizes.get(used.name, 1) for used in names_in(tree))
        if size > MAX_EXPANDED_NAMES:
            raise ModelError(f"written out, it has more than {MAX_EXPANDED_NAMES:,} names.")
        return size

    def _find_variables(self) -> tuple[str, ...]:
        statement = self.statement
        if statement.variables is not None:
            return statement.variables
        taken = {*statement.parameters, *statement.shocks, *statement.definitions}
        trees: list[Node | Equation] = [*self.trees.values(), *self._definitions.values()]
        used = (found.name for tree in trees for found in names_in(tree))
        return tuple(dict.fromkeys(name for name in used if name not in taken))

    def _check_names(self) -> None:
        statement = self.statement
        if max(len(self.variables), len(self.trees)) > MAX_VARIABLES:
            raise ModelError(f"The model is larger than the limit of {MAX_VARIABLES} variables.")
        self._roles: dict[str, str] = {}
        groups: dict[str, Iterable[str]] = {
            "parameter": statement.parameters,
            "shock": statement.shocks,
            "definition": statement.definitions,
            "variable": self.variables,
        }
        for role, names in groups.items():
            for name in names:
                if self._roles.setdefault(name, role) != role:
                    raise ModelError(f"{name!r} is both a {self._roles[name]} and a {role}.")
        instruments = statement.planner.instruments if statement.planner else ()
        mentioned: list[tuple[str, Iterable[str], str]] = [
            ("logs", () if isinstance(statement.logs, bool) else statement.logs, "variable"),
            ("guess", dict(statement.guess or ()), "variable"),
            ("observables", statement.observables, "variable"),
            ("measurement_errors", statement.measurement_errors, "variable"),
            ("instruments", instruments, "variable"),
            ("correlations", [name for pair in statement.correlations for name in pair], "shock"),
        ]
        for keyword, names, role in mentioned:
            for name in names:
                if self._roles.get(name) != role:
                    raise ModelError(f"In {keyword}: {unknown(role, name, groups[role])}")

    def _resolve(self, name: str, shift: Shift) -> sympy.Expr:
        role = self._roles.get(name)
        if role is None:
            raise ModelError(unknown("variable, parameter or shock", name, self._roles))
        if role in ("variable", "shock"):
            self.dated.add(dated := symbol(name, shift))
            return dated
        if shift:
            raise ModelError(
                f"{name!r} is a {role}, so it has no lead or lag. "
                f"For a product, write {name}*({shift})."
            )
        if role == "parameter":
            return symbol(name)
        steady = shift is None
        if (name, steady) not in self._expanded:
            self._expanded[name, steady] = to_sympy(
                self._definitions[name],
                lambda inner, date: self._resolve(inner, None if steady else date),
            )
        return self._expanded[name, steady]

    def _parameter_formulas(self) -> dict[str, sympy.Expr]:
        """The derived parameters and standard deviations, in the order to compute them."""
        records = self.statement.parameters | self.statement.shocks
        assigned = dict(self.statement.steady_state or ())
        if empty := [k for k, v in records.items() if v.value is None and k not in assigned]:
            raise ModelError(f"No value is given for {listed(map(repr, empty))}.")
        texts = {k: v.value for k, v in records.items() if isinstance(v.value, str)}
        order = _in_order(self._parse(texts, "The value of"), "parameters")
        return {name: self.constant(texts[name], f"The value of {name!r}") for name in order}

    def _starting_point(self) -> list[tuple[str, sympy.Expr]]:
        """The guess and then the closed form, as assignments to be made in order."""
        statement = self.statement
        known: set[str] = set()
        assignments = []
        for what, pairs in (
            ("guess for", statement.guess),
            ("steady state of", statement.steady_state),
        ):
            for name, value in pairs or ():
                if self._roles.get(name) in ("shock", "definition"):
                    raise ModelError(
                        f"{name!r} is a {self._roles[name]}: it takes no steady state."
                    )
                assignments.append((name, self.constant(value, f"The {what} {name!r}", known)))
                known.add(name)
        return assignments
