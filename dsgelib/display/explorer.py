"""A second address of `dsgelib.explore`, for programs that import it from here."""

from dsgelib import explore

__all__ = ["explore"]
