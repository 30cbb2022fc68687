"""The compiled model: from parameter values to the matrices of its linear form.

    lead E[x(+1)] + current x + lag x(-1) + shock e = 0

The equations are differentiated once, in `CompiledModel.__init__`. New values only run programs.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from dsgelib.model import checks
from dsgelib.model.calibration import Calibration
from dsgelib.model.dynamic import DynamicModel
from dsgelib.model.expressions import Expressions
from dsgelib.model.layout import Layout
from dsgelib.model.records import Statement
from dsgelib.model.scope import Scope
from dsgelib.model.static import StaticModel
from dsgelib.model.steady import steady_state


@dataclass(frozen=True)
class LinearModel:
    """The model at one set of values. `matrix` is [lead, current, lag, shock], side by side."""

    matrix: np.ndarray
    parameters: list[float]
    steady_state: np.ndarray
    shock_sd: np.ndarray
    shock_factor: np.ndarray  # the lower Cholesky factor of the shocks' covariance


class CompiledModel:
    """Only `statement` holds parameter values, so models that differ in them share the rest."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.scope = scope = Scope(statement)
        graph = Expressions(scope)
        self.dynamic = DynamicModel(graph)
        self.calibration = Calibration(statement, graph)
        self.static = StaticModel(scope, self.dynamic)
        # At first order only a future shock's expectation matters, and that is zero.
        self.layout = Layout(scope, self.dynamic.entries, future_shocks=False)
        self.has_closed_form = statement.steady_state is not None and (
            statement.guess is None or dict(statement.steady_state).keys() >= {*scope.variables}
        )
        logs = scope.variables if statement.logs is True else statement.logs or ()
        self.logged = {name: j for j, name in enumerate(scope.variables) if name in logs}

    def values(self, overrides: Mapping[str, float] | None = None) -> dict[str, float]:
        """Each parameter and shock s.d., derived ones included."""
        found = self.calibration.values(self.statement.defaults, overrides or {})
        return dict(zip(self.statement.records, found.parameters + found.shock_sd, strict=True))

    def linearise(self, overrides: Mapping[str, float]) -> LinearModel:
        """Find the steady state at these values, and the derivatives there."""
        checks.check_solvable(self.statement, self.scope, self.dynamic)
        values = self.calibration.values(self.statement.defaults, overrides)
        parameters, sd, correlations, start = values
        levels, outputs = steady_state(self.static, parameters, start, not self.has_closed_form)
        if self.logged:  # the slope in log x is x times the slope in x
            checks.check_positive({name: levels[j] for name, j in self.logged.items()})
            _, columns, slopes = self.static.cells.T
            is_logged = np.isin(columns, list(self.logged.values()))
            outputs[slopes[is_logged]] *= levels[columns[is_logged]]
        shock_sd, matrix = np.array(sd), self.layout.matrix(outputs[len(self.scope.trees) :])
        factor = np.diag(shock_sd)
        if correlations:
            factor = factor @ self.calibration.correlation_factor(correlations)
        return LinearModel(matrix, parameters, levels, shock_sd, factor)
