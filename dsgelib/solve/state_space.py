"""A solved model in state-space form, and the paths that it implies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class StateSpace:
    """x = transition @ x(-1)[states] + impact @ e, for shocks e of size one."""

    names: tuple[str, ...]
    states: np.ndarray
    transition: np.ndarray
    impact: np.ndarray
    roots: np.ndarray  # moduli, in no order

    def impulse_response(self, shocks: np.ndarray, periods: int) -> np.ndarray:
        """The path of x, one row a period, when e is `shocks` at first and zero afterwards."""
        impulses = np.zeros((periods, len(self.names)))
        impulses[0] = self.impact @ shocks
        return self.propagate(impulses)

    def propagate(self, impulses: np.ndarray) -> np.ndarray:
        """The path of x from the steady state, given the shocks' direct effect in each period."""
        among_states, states = self.transition[self.states], impulses[:, self.states]
        for t in range(1, len(states)):
            states[t] += among_states @ states[t - 1]
        path = impulses + 0.0  # a copy, with no -0.0
        path[1:] += states[:-1] @ self.transition.T
        return path
