"""The model away from its steady state: what a method beyond first order starts from."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from dsgelib.errors import ModelError
from dsgelib.model.compiled import CompiledModel
from dsgelib.model.layout import Layout


class NonlinearModel:
    """E f(lag, current, lead, shocks) = 0, in levels, at one set of parameter values.

    The first three arguments have a value for each of `names`: the model's variables and then the
    auxiliary ones. A future shock is kept, as an auxiliary variable's lead. `steady_state` has the
    same order. A residual or derivative that has no value at the point is NaN or infinite.
    """

    def __init__(self, model: CompiledModel, overrides: Mapping[str, float]) -> None:
        linear, self._dynamic = model.linearise(overrides), model.dynamic
        self._layout = Layout(model.scope, self._dynamic.entries, future_shocks=True)
        self.names, self.shocks = self._layout.names, model.scope.shocks
        levels = dict(zip(model.scope.variables, linear.steady_state.tolist(), strict=True))
        self.steady_state = np.array([levels.get(x.partition("(")[0], 0.0) for x in self.names])
        self._parameters, self._m = linear.parameters, len(model.scope.trees)
        # What has no column does not move: steady_state(x), or a name that cancels.
        self._reads = [
            (self._layout.columns.get((name, shift)), levels.get(name, 0.0))  # type: ignore[arg-type]
            for name, shift in self._dynamic.dated
        ]

    def residuals(
        self, lag: np.ndarray, current: np.ndarray, lead: np.ndarray, shocks: np.ndarray
    ) -> np.ndarray:
        """Left side minus right, of each equation and then of each auxiliary's definition."""
        point, outputs = self._evaluate(lead, current, lag, shocks)
        return np.append(outputs[: self._m], self._layout.template[self._m :] @ point)

    def jacobian(
        self, lag: np.ndarray, current: np.ndarray, lead: np.ndarray, shocks: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        """The derivatives of `residuals` in each of its four arguments, in their order."""
        n, outputs = len(self.names), self._evaluate(lead, current, lag, shocks)[1]
        blocks = np.split(self._layout.matrix(outputs[self._m :]), [n, 2 * n, 3 * n], axis=1)
        return blocks[2], blocks[1], blocks[0], blocks[3]

    def _evaluate(self, *blocks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        n, k = len(self.names), len(self.shocks)
        if [np.shape(block) for block in blocks] != [(n,), (n,), (n,), (k,)]:
            raise ModelError(f"Give {n} values at each of the three dates, and {k} for the shocks.")
        point = np.concatenate(blocks, dtype=float)
        values = [level if at is None else float(point[at]) for at, level in self._reads]
        return point, np.array(self._dynamic.program(self._parameters + values))
