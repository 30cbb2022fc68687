"""Bayesian estimation: data files, the likelihood, the posterior and draws from it."""

from __future__ import annotations

import importlib
from typing import Any

_HOMES = {
    "read_data": "data",
    "deflate": "data",
    "seasonally_adjust": "data",
    "detrend": "data",
    "Posterior": "posterior",
    "Draws": "draws",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
