"""Dynare's .mod files: `read_mod` makes a model of one, and `to_mod` writes one."""

from dsgelib.dynare.reader import read_mod
from dsgelib.dynare.writer import to_mod

__all__ = ["read_mod", "to_mod"]
