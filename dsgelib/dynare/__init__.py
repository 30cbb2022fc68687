"""Dynare's .mod files: `reader.py` gives one's model and commands, and `writer.py` writes one."""

from typing import Any

import dsgelib


def __getattr__(name: str) -> Any:
    """Second addresses of `dsgelib.read_mod` and `Model.to_mod`, for programs that use them."""
    if name not in ("read_mod", "to_mod"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return dsgelib.read_mod if name == "read_mod" else lambda model: dsgelib.Model.to_mod(model)
