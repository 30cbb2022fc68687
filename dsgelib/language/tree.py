"""The syntax tree of an equation, and the one way to walk it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
# A date: a lead or lag, or None inside `steady_state(...)`.
Shift = int | None


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    """A name at a date: `shift` is +1 for next period and -1 for the last."""

    name: str
    shift: int = 0


@dataclass(frozen=True)
class Call:
    function: str
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Operation:
    """Operands joined, left to right, by operators of equal precedence.

    A negation is the operator "-" with a single operand.
    """

    operators: tuple[str, ...]
    operands: tuple[Node, ...]


Node = Number | Name | Call | Operation


@dataclass(frozen=True)
class Equation:
    left: Node
    right: Node


def names_in(tree: Node | Equation) -> Iterator[Name]:
    """Every name in the tree, in reading order."""
    if isinstance(tree, Name):
        yield tree
    elif not isinstance(tree, Number):
        for part in (tree.left, tree.right) if isinstance(tree, Equation) else tree.operands:
            yield from names_in(part)


def dated_name(name: str, shift: Shift) -> str:
    if shift is None:
        return f"steady_state({name})"
    return f"{name}({shift:+d})" if shift else name


def fold(
    tree: Node,
    number: Callable[[float], T],
    name: Callable[[str, Shift], T],
    apply: Callable[..., T],
) -> T:
    """The tree's meaning, from that of a number, of a dated name and of `apply("+", a, b)`."""
    if isinstance(tree, Number):
        return number(tree.value)
    if isinstance(tree, Name):
        return name(tree.name, tree.shift)
    if isinstance(tree, Call) and tree.function == "steady_state":
        return fold(tree.operands[0], number, lambda inner, _: name(inner, None), apply)
    result, *rest = [fold(operand, number, name, apply) for operand in tree.operands]
    if isinstance(tree, Call):
        return apply(tree.function, result, *rest)
    if not rest:
        return apply("*", number(-1.0), result)
    for operator, operand in zip(tree.operators, rest, strict=True):
        result = apply(operator, result, operand)
    return result
