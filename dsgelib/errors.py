"""The errors that the library raises on purpose."""

from __future__ import annotations

import difflib
import functools
import inspect
from collections.abc import Callable, Iterable
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")


class DsgeError(Exception):
    """Base of every error that the library raises on purpose."""


class DsgeWarning(UserWarning):
    """Base of every warning that the library gives."""


class ParseError(DsgeError):
    """Text that does not follow the grammar. `offset` counts characters from its start."""

    def __init__(self, message: str, offset: int = 0, reason: str = "") -> None:
        super().__init__(message)
        self.offset = offset
        self.reason = reason or message


class ModelError(DsgeError):
    """Equations or values that do not make a model."""


class NoValueError(ModelError):
    """At these parameter values, part of the model is not a number that it may be."""


class SteadyStateError(NoValueError):
    """No steady state was found, or the given one does not solve the equations."""


class SolutionError(DsgeError):
    """The model has no unique stable solution.

    `kind` is "indeterminate", "explosive", "rank failure", "singular" or "not converged";
    `variables` are those that carry the fault.
    """

    def __init__(self, message: str, kind: str = "", variables: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.kind = kind
        self.variables = tuple(variables)


class DataError(DsgeError):
    """A data file or table that cannot be read without guessing."""


class CallError(DsgeError, TypeError):
    """A call with an unknown keyword, or with too many or too few arguments."""


def listed(names: Iterable[object], most: int = 12) -> str:
    """Join names for a message, cutting a long list short."""
    items = [str(name) for name in names]
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def closest(name: object, known: Iterable[str]) -> str | None:
    """The known name that `name` most likely misspells, if any."""
    lowered = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(str(name).lower()[:200], lowered, n=1, cutoff=0.65)
    return lowered[matches[0]] if matches else None


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with a suggestion."""
    names = list(known)
    if match := closest(name, names):
        return f"There is no {what} {name!r}. Did you mean {match!r}?"
    return f"There is no {what} {name!r}." + (f" Choose from: {listed(names)}." if names else "")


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
                what = f"keyword of {function.__name__}"
                raise CallError(unknown(what, wrong[0], names)) from None
            hint = " Give other values by name, as name=value or **a_dict." * is_open
            raise CallError(f"{error}.{hint}") from None

    return call
