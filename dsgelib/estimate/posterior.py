"""`Posterior`: a model, its priors and data."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.errors import DsgeError, DsgeWarning, ModelError, listed, unknown
from dsgelib.estimate import history
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.identification import identify
from dsgelib.estimate.likelihood import NO_DENSITY, FreeDensity, Likelihood, known_values
from dsgelib.estimate.mode import Peak, find_peaks
from dsgelib.estimate.observations import Observables, observed_table
from dsgelib.estimate.priors import JointPrior
from dsgelib.estimate.run import checked_jobs, run
from dsgelib.model.model import Model
from dsgelib.model.records import Prior, finite, whole


@dataclass(frozen=True)
class Mode:
    """The posterior's peak. `sd` and `marginal_likelihood` (a log) are normal approximations.

    `repaired` names the parameters in which the peak is flat or at an edge. Their `sd` is then a
    stand-in, and `marginal_likelihood` is NaN.
    """

    estimates: pd.Series
    sd: pd.Series
    log_density: float
    marginal_likelihood: float
    repaired: tuple[str, ...]


class Posterior:
    """What data say about a model's parameters.

    `data` has one row for each period, with NaN for a missing value. A series is the variable
    itself, steady state included (its log, for a variable in the model's `logs`).

    - `priors`: a `Prior` for each name to estimate. A shock's name stands for its standard
      deviation, and an observable's for that of its measurement error; the same holds in overrides.
    - `observables`: the variables that are observed, or a dict from variables to columns.
    - `measurement_errors`: standard deviations that are not estimated.
    - `demean`: match the data, less their means, to deviations from the steady state.
    - `presample`: the number of periods that only start the filter.

    The first three default to the model's own; failing that, every column is observed.

    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.6}, {"e": 0.8})
    >>> round(Posterior(model, pd.DataFrame({"x": [0.0]})).log_likelihood(), 4)
    -0.9189
    """

    def __init__(
        self,
        model: Model,
        data: pd.DataFrame,
        priors: Mapping[str, Prior] | None = None,
        observables: Observables = None,
        measurement_errors: Mapping[str, float] | None = None,
        demean: bool = False,
        presample: int = 0,
        **others: object,
    ) -> None:
        _refuse(others, "priors observables measurement_errors demean presample")
        if not isinstance(model, Model):
            raise ModelError(f"Posterior needs a Model first, not a {type(model).__name__}.")
        if not isinstance(demean, int | np.bool_):
            raise DsgeError(f"demean must be True or False, not {demean!r}.")
        stated = model._statement
        chosen = (stated.observables or None) if observables is None else observables
        table = observed_table(data, chosen, model.variables)
        self.model, self.observables, self._index = model, tuple(table.columns), table.index

        def own(defaults: Mapping[str, Any]) -> dict[str, Any]:
            unobserved = set(model.variables) - set(self.observables)
            return {name: item for name, item in defaults.items() if name not in unobserved}

        errors = (
            own(stated.measurement_errors) if measurement_errors is None else measurement_errors
        )
        errors = _by_name(errors, "measurement_errors", "observable", self.observables)
        errors = {name: Likelihood._error(name, sd) for name, sd in errors.items()}
        known = (*stated.parameters, *model.shocks, *self.observables)
        priors = own(stated.priors) if priors is None else priors
        priors = _by_name(priors, "priors", "parameter, shock or observable", known)
        self._priors = dict(priors)
        self._prior = JointPrior(priors)
        presample = whole(presample, "presample", 0, len(table) - 1)
        self._likelihood = Likelihood(
            model, table.to_numpy(), self.observables, errors, bool(demean), presample
        )
        self._likelihood.check_enough_shocks(priors)
        values = known_values(model) | errors
        # An estimated name that the model leaves without a value takes it from its prior.
        self._values = {
            name: values.get(name, _first_guess(priors[name], float(density.quantile(0.5))))
            for name, density in zip(self._prior.names, self._prior.densities, strict=True)
        }
        self._names = frozenset(known)

    @property
    def priors(self) -> Mapping[str, Prior]:
        """The prior of each name that is estimated."""
        return MappingProxyType(self._priors)

    @property
    def fingerprint(self) -> str:
        """A hash of the equations, fixed values, priors and observables; not of the data."""
        return self._likelihood.fingerprint(self._prior)

    def log_likelihood(self, /, **overrides: float) -> float:
        """At the model's values, with overrides. Raises if there is no unique stable solution."""
        return self._likelihood(self._at(overrides), explain=True)

    def log_prior(self, /, **overrides: float) -> float:
        """The log of the prior density; minus infinity outside its support."""
        return self._log_prior(self._at(overrides))

    def log_density(self, /, **overrides: float) -> float:
        """Log likelihood plus log prior.

        It is minus infinity outside the prior and where the model has no unique stable solution;
        `log_likelihood` then says why.
        """
        values = self._at(overrides)
        height = self._log_prior(values)
        if height == -math.inf:
            self._warn_if_outside(values, overrides)
            return height
        try:
            return height + self._likelihood(values)
        except NO_DENSITY as error:
            if getattr(error, "kind", "") == "stochastic singularity" or not overrides:
                self._likelihood(values, explain=True)
            return -math.inf

    def mode(self, starts: int = 8, jobs: int | None = None, **others: object) -> Mode:
        """The values of highest posterior density.

        The search begins at the model's values (or each prior's `start`), and again at points
        spread around the prior, `starts` in all: a posterior may have several peaks.
        """
        _refuse(others, "starts jobs")
        density = FreeDensity(self._likelihood, self._prior, volume=False)
        peak = self._peaks(density, starts, jobs)[0]
        values, log_slopes = self._prior.from_free(peak.point)
        names = pd.Index(self._prior.names, name="parameter")
        if repaired := tuple(names[peak.repaired]):
            warnings.warn(
                f"The posterior is flat or at an edge in {listed(repaired)}, so the standard "
                "deviations are rough. Sampling still works; see also identification().",
                DsgeWarning,
                stacklevel=2,
            )
        return Mode(
            pd.Series(values, names, name="mode"),
            pd.Series(np.exp(log_slopes) * np.sqrt(peak.covariance.diagonal()), names, name="sd"),
            float(peak.height),
            math.nan if repaired else peak.log_weight + float(log_slopes.sum()),
            repaired,
        )

    def sample(
        self,
        draws: int = 5000,
        *,
        chains: int = 4,
        seed: int = 0,
        warmup: int | None = None,
        thin: int = 1,
        starts: int = 8,
        jobs: int | None = None,
        path: str | os.PathLike[str] | None = None,
        notes: Mapping[str, Any] | None = None,
        progress: bool = True,
        **others: object,
    ) -> Draws:
        """Draw from the posterior by adaptive random-walk Metropolis-Hastings.

        Each chain takes `warmup` steps (by default half as many as follow), and then keeps every
        `thin`-th step until it has `draws`. The chains jump between the peaks that a search from
        `starts` points finds. `jobs` is joblib's number of processes; the draws do not depend on
        it. With `path` the run is saved as it goes, together with your `notes`, and the same call
        resumes it. A larger `draws` extends it.
        """
        _refuse(others, "draws chains seed warmup thin starts jobs path notes progress")
        return run(self, draws, chains, seed, warmup, thin, starts, jobs, path, notes, progress)

    def smooth(self, /, **overrides: float) -> pd.DataFrame:
        """The expected path of every variable and shock given all the data, one column each."""
        names = [*self.model.variables, *self.model.shocks]
        return pd.DataFrame(
            history.smooth(self._likelihood, self._at(overrides)), self._index, names
        )

    def decomposition(self, variable: str, /, **overrides: float) -> pd.DataFrame:
        """What each shock added to a variable. Rows sum to its smoothed deviation."""
        parts = history.decompose(self._likelihood, self._at(overrides), variable)
        return pd.DataFrame(parts, self._index, [*self.model.shocks, "initial state"])

    def identification(self, /, **overrides: float) -> pd.DataFrame:
        """Whether these series can move each estimated parameter, near the given values.

        `status` is "identified", "no effect", or "only jointly" `with` others. `width ratio` is the
        posterior's expected spread over the prior's in a sample this long: near 1, the estimate
        will repeat the prior. The check uses the choice of series, not their values.
        """
        self._need_priors()
        values = self._at(overrides)
        self._likelihood(values, explain=True)
        for name, density in zip(self._prior.names, self._prior.densities, strict=True):
            if not density.bounds[0] < values[name] < density.bounds[1]:
                raise DsgeError(f"{name} = {values[name]:g} is not inside its prior. Override it.")

        def observed(free: np.ndarray) -> Any:
            moved = zip(self._prior.names, self._prior.from_free(free)[0].tolist(), strict=True)
            return self._likelihood.observe(values | dict(moved), explain=True)[1:]

        point = self._prior.to_free(np.array([values[name] for name in self._prior.names]))
        periods = len(self._index) - self._likelihood.presample
        return identify(observed, point, self._prior.names, periods)

    def _at(self, overrides: Mapping[str, float]) -> dict[str, float]:
        values = dict(self._values)
        for name, value in overrides.items():
            if name not in self._names:
                raise ModelError(
                    unknown("parameter, shock or observable", name, sorted(self._names))
                )
            is_ready = type(value) is float and math.isfinite(value)
            values[name] = value if is_ready else finite(value, repr(name))
        return values

    def _log_prior(self, values: Mapping[str, float]) -> float:
        return self._prior.log_pdf(np.array([values[name] for name in self._prior.names]))

    def _warn_if_outside(self, values: Mapping[str, float], chosen: Mapping[str, float]) -> None:
        """Otherwise minus infinity would seem to be the fault of the overrides."""
        priors = zip(self._prior.names, self._prior.densities, strict=True)
        outside = [k for k, d in priors if k not in chosen and d.log_pdf(values[k]) == -math.inf]
        if outside:
            given = listed(f"{name} = {values[name]:g}" for name in outside)
            message = f"The model's own values lie outside their priors: {given}. Override them."
            warnings.warn(message, DsgeWarning, stacklevel=3)

    def _need_priors(self) -> None:
        if not self.priors:
            example = "priors={'rho': dsgelib.Prior('beta', 0.5, 0.2)}"
            raise DsgeError(f"Nothing is estimated. Give priors, as in {example}.")

    def _peaks(self, density: FreeDensity, starts: int, jobs: int | None) -> list[Peak]:
        starts = whole(starts, "starts", most=1000)
        jobs, start = checked_jobs(jobs), self._start()
        values = zip(self._prior.names, self._prior.from_free(start)[0].tolist(), strict=True)
        if faults := self._likelihood.strange_scales(dict(values)):
            warnings.warn(
                f"The data are far from the model at its starting values: {'; '.join(faults)}. "
                "Look for per cent in place of fractions, or for levels or means left in the data "
                "(see detrend and demean=True).",
                DsgeWarning,
                stacklevel=3,
            )
        return find_peaks(density.or_zero, start, starts, jobs)

    def _start(self) -> np.ndarray:
        """A point of positive density: the model's values, else the prior's centre or a draw."""
        self._need_priors()
        values = self._at({k: p.start for k, p in self.priors.items() if p.start is not None})
        free = self._prior.to_free(np.array([values[name] for name in self._prior.names]))
        bounds = zip(self._prior.names, self._prior.densities, strict=True)
        free *= [d.bounds[0] < values[name] < d.bounds[1] for name, d in bounds]
        density = FreeDensity(self._likelihood, self._prior, volume=False)
        drawn = np.random.default_rng(0).standard_normal((200, len(free)))
        for point in (free, np.zeros(len(free)), *drawn):
            if density.or_zero(point) > -math.inf:
                return point
        first = zip(self._prior.names, self._prior.from_free(free)[0].tolist(), strict=True)
        self._likelihood(dict(first), explain=True)
        raise DsgeError("No values were found at which the posterior has any density.")

    def __repr__(self) -> str:
        return (
            f"<Posterior of {len(self.priors)} parameters, given {listed(self.observables)} "
            f"in {len(self._index)} periods>"
        )


def _first_guess(prior: Prior, median: float) -> float:
    guesses = (prior.start, prior.mean)
    return next((float(x) for x in guesses if x is not None and math.isfinite(x)), median)


def _refuse(others: Mapping[str, object], known: str) -> None:
    for name in others:
        raise DsgeError(unknown("keyword", name, known.split()))


def _by_name(given: Any, keyword: str, what: str, known: tuple[str, ...]) -> dict[str, Any]:
    if not hasattr(given, "items"):
        raise ModelError(f"{keyword} must be a dict keyed by name, not {type(given).__name__}.")
    items = dict(given.items())
    for name in items.keys() - known:
        raise ModelError(f"In {keyword}: {unknown(what, name, known)}")
    return items
