"""A model's parsed text, with the role and the label of every name settled and checked."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from graphlib import CycleError, TopologicalSorter

from dsgelib.errors import ModelError, ParseError, unknown
from dsgelib.language.printing import safe_tex
from dsgelib.language.syntax import parse_equation, parse_expression
from dsgelib.language.tree import Equation, Node, names_in
from dsgelib.model.records import Label, Statement

MAX_VARIABLES = 3000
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


def parsed(texts: Mapping[str, str], what: str) -> dict[str, Node]:
    trees = {}
    for name, text in texts.items():
        with located(f"{what} {name!r}"):
            trees[name] = parse_expression(text)
    return trees


def in_order(trees: Mapping[str, Node], what: str = "names") -> list[str]:
    """The names in their given order, unless one has to move after those that it uses."""
    uses = {k: [x.name for x in names_in(tree) if x.name in trees] for k, tree in trees.items()}
    position = {name: at for at, name in enumerate(trees)}
    if all(position[used] < position[name] for name in trees for used in uses[name]):
        return list(trees)
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = " -> ".join(reversed(error.args[1]))
        raise ModelError(f"These {what} are defined in a circle: {circle}.") from None


class Scope:
    """`roles` says of each name if it is a "parameter", "shock", "definition" or "variable"."""

    def __init__(self, statement: Statement) -> None:
        self.trees: dict[str, Equation] = {}
        for name, text in statement.equations.items():
            with located(f"Equation {name!r}"):
                self.trees[name] = parse_equation(text)
        definitions = parsed(statement.definitions, "Definition")
        trees: list[Node | Equation] = [*self.trees.values(), *definitions.values()]
        used = dict.fromkeys(found.name for tree in trees for found in names_in(tree))
        taken = {*statement.records, *definitions}
        found = tuple(name for name in used if name not in taken)
        self.variables = found if statement.variables is None else statement.variables
        self.parameters, self.shocks = tuple(statement.parameters), tuple(statement.shocks)
        if max(len(self.variables), len(self.trees)) > MAX_VARIABLES:
            raise ModelError(f"The model is larger than the limit of {MAX_VARIABLES} variables.")
        self.roles = self._roles(statement)
        self.definitions = {k: definitions[k] for k in in_order(definitions, "definitions")}
        self._labels = {k: Label(v.tex, v.meaning) for k, v in statement.records.items()}
        self._labels |= statement.labels

    def label(self, name: str) -> Label:
        if name not in self.roles:
            known = [*self.variables, *self.parameters, *self.shocks]
            raise ModelError(unknown("variable, parameter or shock", name, known))
        given = self._labels.get(name, Label())
        return dataclasses.replace(given, tex=safe_tex(given.tex, name))

    def role(self, name: str, shift: int | None) -> str:
        """The role of a name that an equation uses at this date."""
        if (role := self.roles.get(name)) is None:
            raise ModelError(unknown("variable, parameter or shock", name, self.roles))
        if shift and role in ("parameter", "definition"):
            raise ModelError(
                f"{name!r} is a {role}, so it has no lead or lag. "
                f"For a product, write {name}*({shift})."
            )
        return role

    def _roles(self, statement: Statement) -> dict[str, str]:
        roles: dict[str, str] = {}
        groups: dict[str, Iterable[str]] = {
            "parameter": self.parameters,
            "shock": self.shocks,
            "definition": statement.definitions,
            "variable": self.variables,
        }
        for role, names in groups.items():
            for name in names:
                if roles.setdefault(name, role) != role:
                    raise ModelError(f"{name!r} is both a {roles[name]} and a {role}.")
        mentioned: list[tuple[str, Iterable[str], str]] = [
            ("logs", () if isinstance(statement.logs, bool) else statement.logs, "variable"),
            ("guess", dict(statement.guess or ()), "variable"),
            ("observables", statement.observables, "variable"),
            ("measurement_errors", statement.measurement_errors, "variable"),
            ("instruments", statement.instruments, "variable"),
            ("correlations", [name for pair in statement.correlations for name in pair], "shock"),
        ]
        for keyword, names, role in mentioned:
            for name in names:
                if roles.get(name) != role:
                    raise ModelError(f"In {keyword}: {unknown(role, name, groups[role])}")
        return roles
