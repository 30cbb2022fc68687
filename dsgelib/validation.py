"""The checks on arguments that every layer makes. Each error names what was wrong."""

from __future__ import annotations

import functools
import inspect
import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ParamSpec, TypeVar

from dsgelib.errors import CallError, ModelError, unknown

P = ParamSpec("P")
T = TypeVar("T")
Names = str | Iterable[str] | None


def checked_call(function: Callable[P, T]) -> Callable[P, T]:
    """Make a call that does not fit the signature a `CallError`, with a suggestion."""

    @functools.wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            if error.__traceback__ and error.__traceback__.tb_next:  # raised inside the function
                raise
            taken = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
            names = [p.name for p in taken if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
            is_open = any(p.kind == p.VAR_KEYWORD for p in taken)
            if (wrong := [keyword for keyword in keywords if keyword not in names]) and not is_open:
                called = function.__qualname__.removesuffix(".__init__").rpartition(".")[2]
                raise CallError(unknown(f"keyword of {called}", wrong[0], names)) from None
            hint = " Give other values by name, as name=value or **a_dict." * is_open
            raise CallError(f"{error}.{hint}") from None

    return call


def checked_calls(cls: type[T]) -> type[T]:
    """`checked_call` on a class's constructor and on each of its public methods."""
    for name, method in list(vars(cls).items()):
        if inspect.isfunction(method) and (name == "__init__" or not name.startswith("_")):
            setattr(cls, name, checked_call(method))
    return cls


def finite(value: object, what: str) -> float:
    """`value` as a float, or an error that names `what`."""
    if isinstance(value, float | numbers.Real) or getattr(value, "is_real", False):
        try:
            if math.isfinite(number := float(value)):  # type: ignore[arg-type]
                return number
        except (OverflowError, TypeError):
            raise ModelError(f"{what} must be a finite number.") from None
    raise ModelError(f"{what} must be a finite number, not {value!r}.")


def whole(value: object, what: str, least: int = 1, most: int = 10_000_000) -> int:
    """`value` as an int within the limits, or an error that names `what`."""
    if isinstance(value, numbers.Integral) and least <= int(value) <= most:
        return int(value)
    raise ModelError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}.")


def a_probability(value: object) -> float:
    if not 0 < (number := finite(value, "probability")) < 1:
        raise ModelError(f"probability must lie between 0 and 1, not {value}.")
    return number


def chosen(names: Names, known: Iterable[str], what: str) -> list[str]:
    """The names, each of which must be among `known`. None means all of those."""
    known = list(dict.fromkeys(known))
    if names is None:
        return known
    found = [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)
    for name in found:
        if name not in known:
            raise ModelError(unknown(what, name, known))
    return found


def positions(names: Names, known: Sequence[str], what: str) -> list[int]:
    return [known.index(name) for name in chosen(names, known, what)]


def checked_bounds(bounds: Mapping[str, tuple[float, float]]) -> list[tuple[float, float]]:
    if not isinstance(bounds, Mapping) or not bounds:
        raise ModelError('bounds must name the coefficients, like {"phi_pi": (1, 5)}.')
    for name, pair in bounds.items():
        is_pair = isinstance(pair, Sequence) and len(pair) == 2
        if not is_pair or not finite(pair[0], f"A bound of {name!r}") < finite(pair[1], name):
            raise ModelError(f"The bounds of {name!r} must be (low, high), not {pair!r}.")
    return [(float(low), float(high)) for low, high in bounds.values()]


def checked_jobs(jobs: int | None) -> int | None:
    if jobs is not None and whole(jobs, "jobs", -1, 1024) == 0:
        raise ModelError("jobs must be a number of processes, or -1 for one on each core.")
    return jobs
