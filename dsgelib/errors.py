"""The errors that the library raises on purpose."""

from __future__ import annotations

import difflib
import inspect
import warnings
from collections.abc import Iterable


class DsgeError(Exception):
    """Base of every error that the library raises on purpose."""


class DsgeWarning(UserWarning):
    """Base of every warning that the library gives."""


class ParseError(DsgeError):
    """Text that does not follow the grammar. `offset` counts characters from its start."""

    file, line = "", 0  # for text that came from a file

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


class CallError(ModelError, DataError, TypeError):
    """A call with an unknown keyword, or with too many or too few arguments.

    It is each kind of error that a program around such a call may be catching.
    """


def warn(message: str) -> None:
    """Give a `DsgeWarning` that points at the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "dsgelib":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DsgeWarning, stacklevel=level)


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
