"""A model and an array of data: the part of estimation that runs at every draw."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution, solve
from dsgelib.errors import NoValueError, SolutionError, listed
from dsgelib.estimate import fast_kalman
from dsgelib.estimate.kalman import LikelihoodError, LinearSystem
from dsgelib.estimate.priors import JointPrior
from dsgelib.language.printing import to_text
from dsgelib.model.loss import compile_constant
from dsgelib.solve.moments import lyapunov
from dsgelib.validation import finite

# What can go wrong at some parameter values of a model that is fine at others.
NO_DENSITY = (SolutionError, NoValueError, LikelihoodError)

_MISMATCH = 30  # a ratio of spreads that per cent for fractions passes, and a poor guess does not

_SINGULARITY_REMEDY = (
    "This is stochastic singularity: the model says that an exact relation holds among the series, "
    "and no real data obey it. Observe fewer series, add a shock, or allow measurement error, as "
    "in measurement_errors={{{!r}: 0.01}}."
)


class Trends(NamedTuple):
    """The slope of some observables, a number or a formula, and the first period's number."""

    slopes: Mapping[str, float | str]
    first_period: int = 1


class Likelihood:
    """Overrides name parameters, shocks (their s.d.) and observables (their measurement error)."""

    def __init__(
        self,
        model: Model,
        data: np.ndarray,
        observables: Sequence[str],
        measurement_errors: Mapping[str, float],
        demean: bool,
        presample: int,
        initial_variance: float | None = None,
        trends: Trends | None = None,
    ) -> None:
        self.initial_variance, self.trends = initial_variance, trends
        self.model, self.observables = model, tuple(observables)
        self.measurement_errors = dict(measurement_errors)
        self.demean, self.presample = demean, presample
        self.data = np.array(data, float, order="C")
        self._means = np.nanmean(self.data, axis=0)
        self._rows = np.array([model.variables.index(name) for name in observables])

    def __call__(self, overrides: Mapping[str, float], explain: bool = False) -> float:
        solution, mean, system = self.observe(overrides, explain)
        if self.trends:
            mean = mean + self.trend(solution, len(self.data))
        try:
            stationary = self.initial_variance is None
            value = fast_kalman.log_likelihood(system, self.data - mean, self.presample, stationary)
        except LikelihoodError as error:
            raise self.named(error) from None
        if not math.isfinite(value):
            raise LikelihoodError("The likelihood overflows at these values.", "overflow")
        return value

    def observe(
        self, overrides: Mapping[str, float], explain: bool = False
    ) -> tuple[Solution, np.ndarray, LinearSystem]:
        """The solution, the observables' mean, and the system that they follow around it."""
        overrides = dict(overrides)
        errors = [
            checked_error(name, overrides.pop(name, self.measurement_errors.get(name, 0.0)))
            for name in self.observables
        ]
        solution = solve(self.model, overrides, explain)
        mean = self._means if self.demean else self.levels(solution)[self._rows]
        if (variance := self.initial_variance) is not None:
            return solution, mean, self._from_wide_start(solution, np.square(errors), variance)
        stationary, factor, rows = solution.stationary, solution.linear.shock_factor, self._rows
        if np.count_nonzero(stationary.nonstationary[rows]):
            name = self.observables[int(stationary.nonstationary[rows].argmax())]
            raise LikelihoodError(
                f"The observable {name!r} has a unit root in the model, so the filter has no "
                "stationary start. Observe its growth rate instead.",
                "unit root",
            )
        A, B = stationary.transition, stationary.to_states.dot(factor)
        C, D = stationary.loading.take(rows, 0), stationary.impact.take(rows, 0).dot(factor)
        system = LinearSystem(A, B, C, D, np.square(errors), lyapunov(A, B.dot(B.T)))
        return solution, mean, system

    def carried(self, solution: Solution) -> np.ndarray:
        """The variables in the filter's state under `initial_variance`, as in Dynare."""
        return np.union1d(solution.state_space.states, self._rows)

    def _from_wide_start(
        self, solution: Solution, noise: np.ndarray, variance: float
    ) -> LinearSystem:
        """Here the state is this period's, so a period's shocks are those of the next."""
        space, carried = solution.state_space, self.carried(solution)
        identity = np.eye(len(carried))
        A = space.transition[carried] @ identity[np.searchsorted(carried, space.states)]
        B = space.impact[carried] @ solution.linear.shock_factor
        C, D = identity[np.searchsorted(carried, self._rows)], np.zeros((len(noise), B.shape[1]))
        return LinearSystem(A, B, C, D, noise, variance * identity)

    def trend(self, solution: Solution, periods: int) -> np.ndarray:
        """What the trends add to each observable, from the sample's start and perhaps beyond it."""
        slopes, first = self.trends or Trends({})
        scope, parameters = self.model.compiled.scope, solution.linear.parameters
        found = [
            compile_constant(scope, slopes.get(name, 0.0), f"The trend of {name!r}")(parameters)[0]
            for name in self.observables
        ]
        # The data's means hold the trend's mean over the sample.
        origin = -(len(self.data) - 1) / 2 if self.demean else first
        return np.outer(origin + np.arange(periods), found)

    def levels(self, solution: Solution) -> np.ndarray:
        """The steady state as data measure it: its log, for a variable linearised in logs."""
        return solution.centre if self.model.compiled.logged else solution.linear.steady_state

    def named(self, error: LikelihoodError) -> LikelihoodError:
        """The filter's error, in the model's names and with its remedy."""
        name = self.observables[error.series]
        return LikelihoodError(
            f"The model predicts {name!r} without error from the other observables and the past. "
            + _SINGULARITY_REMEDY.format(name),
            error.kind,
            error.series,
        )

    def mismatched_scales(self, overrides: Mapping[str, float]) -> list[str]:
        """The series that are far larger or smaller than the model expects, in words."""
        solution, mean, (_, _, C, D, noise, start) = self.observe(overrides)
        if self.initial_variance is not None:  # the start says nothing of the model's own spread
            factor = solution.linear.shock_factor
            own = solution.stationary.autocovariances(factor)[0].diagonal()[self._rows]
        else:
            own = (C @ start @ C.T + D @ D.T).diagonal()
        data = self.data - self.trend(solution, len(self.data))
        expected, means = np.sqrt(own + noise), np.nanmean(data, axis=0)
        found, counts = np.nanstd(data, axis=0), (~np.isnan(data)).sum(axis=0)
        faults = []
        for i, name in enumerate(self.observables):
            if math.isnan(expected[i]):  # a unit root
                continue
            if abs(means[i] - mean[i]) > _MISMATCH * max(expected[i], found[i]) / 5:
                faults.append(f"{name!r} has mean {means[i]:.3g}, the model {mean[i]:.3g}")
            elif (
                counts[i] >= 8 and not expected[i] / _MISMATCH < found[i] < expected[i] * _MISMATCH
            ):
                faults.append(f"{name!r} has s.d. {found[i]:.3g}, the model {expected[i]:.3g}")
        return faults

    def check_enough_shocks(self, estimated: Iterable[str]) -> None:
        noisy = {name for name, sd in self.measurement_errors.items() if sd} | set(estimated)
        exact = [name for name in self.observables if name not in noisy]
        if len(exact) > len(shocks := self.model.shocks):
            raise LikelihoodError(
                f"{len(exact)} series are observed without error ({listed(exact)}), but the "
                f"number of shocks is {len(shocks)}. " + _SINGULARITY_REMEDY.format(exact[-1]),
                "stochastic singularity",
            )

    def fingerprint(self, prior: JointPrior) -> str:
        """A hash of all that shapes the posterior, apart from the data. Labels do not count."""
        statement = self.model.statement
        values = {name: record.value for name, record in statement.records.items()}
        values |= {name: sd for name, sd in self.measurement_errors.items() if sd}
        described: dict[str, object] = {
            "equations": sorted(map(to_text, self.model.compiled.scope.trees.values())),
            "definitions": statement.definitions,
            "values": {name: value for name, value in values.items() if name not in prior.names},
            "steady state": statement.steady_state,
            "logs": statement.logs if isinstance(statement.logs, bool) else sorted(statement.logs),
            "correlations": {" ".join(sorted(k)): v for k, v in statement.correlations.items()},
            "planner": statement.planner and vars(statement.planner),
            "priors": {
                name: [d.shape, d.a, d.b, d.low, d.high, *d.bounds]
                for name, d in zip(prior.names, prior.densities, strict=True)
            },
            "observables": sorted(self.observables),
            "demean": self.demean,
            "presample": self.presample,
        }
        # Only if they are used, so that runs saved without them keep their fingerprints.
        if self.initial_variance is not None:
            described["initial variance"] = self.initial_variance
        if self.trends:
            described["trends"] = [dict(self.trends.slopes), self.trends.first_period]
        return hashlib.sha256(
            json.dumps(_canonical(described), sort_keys=True).encode()
        ).hexdigest()

    def data_checksum(self) -> str:
        """A hash of the observations, to eight digits."""
        ordered = self.data[:, np.argsort(self.observables)] + 0.0
        return hashlib.sha256(" ".join(f"{x:.8g}" for x in ordered.flat).encode()).hexdigest()


def checked_error(name: str, sd: float) -> float:
    if type(sd) is not float or not 0 <= sd < 1e100:
        sd = finite(sd, f"The measurement error of {name!r}")
        if not 0 <= sd < 1e100:
            raise NoValueError(f"The measurement error of {name!r} cannot be {sd:g}.")
    return sd


def _canonical(item: object) -> object:
    """Without spaces in formulas, and without the last digits, in which processors differ."""
    if isinstance(item, dict):
        return {key: _canonical(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [_canonical(value) for value in item]
    if isinstance(item, str):
        return "".join(item.split())
    return item if item is None or isinstance(item, bool) else f"{float(item):.9g}"  # type: ignore[arg-type]


class UnconstrainedDensity:
    """The log posterior in unconstrained coordinates. It raises where there is no density.

    With `jacobian` it includes that of the change of coordinates, as sampling needs.
    Without, its maximum is the mode of the parameters themselves.
    """

    def __init__(self, likelihood: Likelihood, prior: JointPrior, jacobian: bool) -> None:
        self.likelihood, self.prior, self.jacobian = likelihood, prior, jacobian

    @property
    def fingerprint(self) -> str:
        return self.likelihood.fingerprint(self.prior)

    def __call__(self, point: np.ndarray) -> float:
        values, log_jacobian = self.prior.constrain(point)
        log_density = self.prior.log_pdf(values)
        if not (log_density > -math.inf and np.abs(values).max() < 1e50):
            raise LikelihoodError("A value is rounded to its prior's bound.", "outside the prior")
        log_density += self.likelihood(dict(zip(self.prior.names, values.tolist(), strict=True)))
        return log_density + float(log_jacobian.sum()) if self.jacobian else log_density

    def or_zero(self, point: np.ndarray) -> float:
        try:
            return self(point)
        except NO_DENSITY:
            return -math.inf
