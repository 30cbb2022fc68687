"""Where each derivative goes in the matrix [lead, current, lag, shock]."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dsgelib.errors import ModelError
from dsgelib.language.tree import dated_name
from dsgelib.model.dynamic import Entry
from dsgelib.model.scope import MAX_VARIABLES, Scope

LEAD, CURRENT, LAG, SHOCK = range(4)


class Layout:
    """The model with one lead and one lag. steady_state(x) is a constant, and gets no place.

    A longer lead or lag, or a shock at another date, needs auxiliary variables: x(-2) is the lag
    of a new variable that equals x(-1). They follow the model's own in `names`, and the equations
    that define them follow the model's own in the matrix.
    """

    def __init__(self, scope: Scope, entries: Sequence[Entry], future_shocks: bool) -> None:
        names = {name: i for i, name in enumerate(scope.variables)}
        copies: dict[int, tuple[int, int]] = {}  # each auxiliary, and the place that it equals

        def place(name: str, shift: int) -> tuple[int, int]:
            is_shock = scope.roles[name] == "shock"
            found = (SHOCK, scope.shocks.index(name)) if is_shock else (CURRENT, names[name])
            for date in range(0, shift, 1 if shift > 0 else -1):
                if (auxiliary := dated_name(name, date)) not in names:
                    copies[len(names)] = found
                    names[auxiliary] = len(names)
                found = (LEAD if shift > 0 else LAG, names[auxiliary])
            return found

        latest = dict.fromkeys(() if future_shocks else scope.shocks, 0)
        dated = [(i, row, x, t) for i, (row, x, t) in enumerate(entries) if t is not None]
        kept = {i: (row, x, t) for i, row, x, t in dated if t <= latest.get(x, t)}
        places = {(name, shift): place(name, shift) for _, name, shift in kept.values()}
        if (n := len(names)) > MAX_VARIABLES:
            raise ModelError(f"With its leads and lags the model passes {MAX_VARIABLES} variables.")
        self.names, m, width = tuple(names), len(scope.trees), 3 * n + len(scope.shocks)
        self.columns = {key: block * n + j for key, (block, j) in places.items()}
        self.template = np.zeros((m + len(copies), width))
        for row, (auxiliary, (block, j)) in enumerate(copies.items(), m):
            self.template[row, [CURRENT * n + auxiliary, block * n + j]] = 1, -1
        # Derivative number sources[i] goes to targets[i] of the flattened matrix.
        self.sources = np.array(list(kept), int)
        self.targets = np.array([r * width + self.columns[x, t] for r, x, t in kept.values()], int)

    def matrix(self, derivatives: np.ndarray) -> np.ndarray:
        """The matrix, from one number for each of the model's entries."""
        matrix = self.template.copy()
        matrix.put(self.targets, derivatives[self.sources])
        return matrix
