"""Figures, tables and typeset equations, in the book's one style."""

from __future__ import annotations

import importlib
from typing import Any

_HOMES = {
    "equations": "typeset",
    "table": "tables",
    "calibration": "summaries",
    "variables": "summaries",
    "errata": "verdicts",
    "readings": "verdicts",
    "claims": "verdicts",
    "verdict_counts": "verdicts",
    "plot_standings": "standings",
    "robustness": "standings",
    "reading_changes": "standings",
    "fitted_settings": "standings",
    "claim_finder": "standings",
    "plot_posteriors": "posterior",
    "plot_convergence": "posterior",
    "plot_bands": "posterior",
    "plot_decomposition": "posterior",
    "figure": "style",
    "COLOURS": "style",
    "plot_irfs": "plots",
    "plot_sweep": "plots",
    "plot_determinacy": "plots",
    "flow_diagram": "diagrams",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}", name=name)
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
