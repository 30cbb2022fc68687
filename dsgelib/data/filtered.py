"""Recognise a series that `detrend` filtered, so that a likelihood can warn of it.

A mark in pandas' `attrs` is lost when series are put into a table, and stays when a column is
replaced. So the cycles themselves are remembered, and known again by their shape.
"""

from __future__ import annotations

from collections import deque

import numpy as np

_LONGEST = 2000  # values remembered of each cycle
_FEWEST, _MOST = 8, 40  # values compared
_SAME = 1 - 1e-6  # a correlation that rounding keeps, and another treatment of the data does not

_recent: deque[tuple[str, np.ndarray]] = deque(maxlen=500)


def remember(method: str, cycle: np.ndarray) -> np.ndarray:
    """Note that `method` made this cycle, and hand it back."""
    _recent.append((method, cycle[np.isfinite(cycle)][:_LONGEST]))
    return cycle


def filter_behind(values: np.ndarray) -> str | None:
    """The filter that made these values, even if they were since cut, scaled or shifted."""
    seen = np.flatnonzero(np.isfinite(values))[:_MOST]
    if len(seen) < _FEWEST:
        return None
    steps, shape = seen - seen[0], values[seen] - values[seen].mean()
    for method, cycle in reversed(list(_recent)):
        stretches = cycle[np.arange(len(cycle) - steps[-1])[:, None] + steps]
        stretches -= stretches.mean(axis=1, keepdims=True)
        sizes = np.linalg.norm(stretches, axis=1) * np.linalg.norm(shape)
        if (np.abs(stretches @ shape) > _SAME * sizes).any():
            return method
    return None
