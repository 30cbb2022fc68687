"""Write, solve, estimate and explore DSGE models.

Names are imported on first use, so that solving a model does not load plotting or statistics.
"""

from __future__ import annotations

import gc
import importlib
from types import ModuleType
from typing import Any

_HOMES = {
    "DsgeError": "errors",
    "SolutionError": "errors",
    "Model": "model.model",
    "Parameter": "model.records",
    "Label": "model.records",
    "Planner": "model.records",
    "Prior": "model.records",
    "Solution": "solve.solution",
    "sweep": "solve.sweeps",
    "determinacy_map": "solve.sweeps",
    "discretion": "solve.optimal",
    "commitment": "solve.optimal",
    "optimal_rule": "solve.optimal",
    "read_mod": "dynare",
    "read_data": "estimate",
    "Posterior": "estimate",
    "plot_irfs": "display.plots",
    "explore": "display.explorer",
}
_MODULES = ("derive", "display", "papers")

__all__ = [*_HOMES, *_MODULES]


def _load(module: str) -> ModuleType:
    """Import with the garbage collector paused, which saves a fifth of a short program's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        if module not in ("errors", "model.records"):  # all the rest lead to a table of results
            importlib.import_module("pandas")
            importlib.import_module(f"{__name__}.solve.solution")
        return importlib.import_module(f"{__name__}.{module}")
    finally:
        if was_enabled:
            if not gc.get_freeze_count():  # age the new objects, or they are scanned twice at once
                gc.freeze()
                gc.unfreeze()
            gc.enable()


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return _load(name)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    globals()[name] = getattr(_load(_HOMES[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
