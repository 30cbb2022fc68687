"""Dynare's .mod files: `reader.py` gives one's model and commands, and `writer.py` writes one."""

from typing import Any

import dsgelib


def to_mod(model: Any) -> str:
    """A second address of `Model.to_mod`, for programs that use it."""
    return dsgelib.Model.to_mod(model)


def __getattr__(name: str) -> Any:
    """A second address of `dsgelib.read_mod`."""
    if name != "read_mod":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return dsgelib.read_mod
