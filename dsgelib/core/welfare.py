"""Where a utility function meets a second-order solution."""

from __future__ import annotations

import math

import numpy as np

from dsgelib.core.solution import Solution
from dsgelib.errors import ModelError, NoValueError
from dsgelib.language.tree import dated_name
from dsgelib.model.curvature import of_utility
from dsgelib.model.loss import compile_discount
from dsgelib.model.scope import located
from dsgelib.solve import welfare
from dsgelib.solve.pruned_moments import PrunedMoments
from dsgelib.solve.second_order import Rules, loadings

KINDS = ("steady state", "conditional", "unconditional")


class Household:
    """Welfare of each of `KINDS`, when the variables in `scaled` are multiplied by a factor."""

    def __init__(
        self,
        first: Solution,
        rules: Rules,
        utility: str,
        discount: float | str,
        start: np.ndarray,
        scaled: tuple[str, ...] = (),
    ) -> None:
        if not isinstance(utility, str):
            raise ModelError(f'The utility must be text, like "log(C) - L^2", not {utility!r}.')
        if not isinstance(discount, str | float | int):
            raise ModelError(f"discount must be a number or a formula, not {discount!r}.")
        model, space = first.model.compiled, first.state_space
        self._first, self._rules, self._start = first, rules, start
        with located("The utility"):
            self._utility, tastes = of_utility(model.scope, utility, tuple(model.logged), scaled)
        [self.discount] = compile_discount(model.scope, discount)(first.linear.parameters)
        if not 0 < self.discount < 1:
            raise ModelError(f"The discount factor must be between 0 and 1, not {self.discount:g}.")
        values, moving = first.parameters, self._utility.moving
        self.tastes = {"the discount factor": self.discount} | {x: values[x] for x in tastes}
        self._known = loadings(space, rules.factor, model.scope.shocks, moving)[0]
        # Today's variables bend with z themselves, while lags and shocks are parts of z.
        self._today = np.zeros((len(moving), len(space.names)))
        for i, (name, date) in enumerate(moving):
            if date < 0 and not self._known[i].any():
                raise ModelError(
                    f"The utility holds {dated_name(name, date)}, but no equation does. Add a "
                    f"variable to the model, as in past = {dated_name(name, date)}."
                )
            if date == 0 and name not in model.scope.shocks:
                self._today[i, space.names.index(name)] = 1

    def welfare(self, kind: str, factor: float = 1.0) -> float:
        linear, rules, known = self._first.linear, self._rules, self._known
        levels = dict(zip(self._first.model.variables, linear.steady_state.tolist(), strict=True))
        values, hessians = self._utility.at([*linear.parameters, factor], levels)
        if not all(np.isfinite(x).all() for x in (values, *(x[2] for x in hessians))):
            raise NoValueError(
                "The utility, or a derivative of it, has no finite value at the steady state. Look "
                "for a division by zero: C^(1 - sigma)/(1 - sigma) is log(C) at sigma = 1."
            )
        steady = values[0] / (1 - self.discount)
        if kind == "steady state":
            return steady
        weights = values[1:] @ self._today
        quadratic = np.tensordot(weights, rules.quadratic, 1)
        for _, used, hessian in hessians:
            quadratic += known[used].T @ hessian @ known[used] / 2
        flow = welfare.Flow(values[1:] @ known, quadratic, weights @ rules.risk)
        if kind == "conditional":
            return steady + welfare.conditional(rules, flow, self.discount, self._start)
        mean = PrunedMoments(welfare.with_flow(rules, flow)).mean()[-1]
        return steady + mean / (1 - self.discount)

    def equivalent(self, kind: str, target: float) -> float:
        """The share by which the scaled variables must rise for welfare to reach `target`."""
        from scipy.optimize import brentq  # slow to import

        def gap(log_factor: float) -> float:
            return self.welfare(kind, math.exp(log_factor)) - target

        if not (at_zero := gap(0.0)) or math.isnan(at_zero):
            return at_zero
        near = 0.0
        for far in -math.copysign(0.01, at_zero) * 2.0 ** np.arange(10):
            try:
                if gap(far) * at_zero <= 0:
                    return math.expm1(brentq(gap, near, far, xtol=1e-14))
            except NoValueError:
                break
            near = far
        raise ModelError(
            f"No change in consumption from 0 to {math.expm1(near):+.1%} makes up the difference "
            "in welfare. Check that utility rises with what consumption= names; if it does, the "
            "difference is too large to be measured in consumption."
        )
