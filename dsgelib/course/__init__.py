"""The foundations course: its models, its self-checks, and Iran's charts and statistics."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from types import ModuleType

from dsgelib.core.model import Model
from dsgelib.errors import ModelError, unknown
from dsgelib.papers.exercises import BEYOND_FIRST_ORDER, FOUNDATIONS, check

__all__ = ["check", "load"]

CHAPTERS = tuple(name for name in FOUNDATIONS if name != "iran")  # those that have a model


def models(chapter: str) -> dict[str, Callable[[], Model]]:
    """The functions that build a chapter's models. A docstring says what each is."""
    return importlib.import_module(f"{__name__}.{chapter}").MODELS


def load(name: str) -> Model:
    """A model of the foundations, or of a chapter beyond first order.

    Parameters
    ----------
    name : str
        A chapter's file name gives its main model, as "oil_economy" does. The chapter names any
        others.

    Returns
    -------
    Model

    Examples
    --------
    >>> "euler" in load("real_business_cycle").equations
    True
    """
    chapters = CHAPTERS + BEYOND_FIRST_ORDER
    if name in chapters:
        return models(name)[name]()
    builders = {key: build for chapter in chapters for key, build in models(chapter).items()}
    if not isinstance(name, str) or name not in builders:
        raise ModelError(unknown("model of the course", name, builders))
    return builders[name]()


def __getattr__(name: str) -> ModuleType:
    """`course.iran`, on first use."""
    if name != "iran":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return importlib.import_module(f"{__name__}.iran")
