"""`Posterior`: a model, its priors and data."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import banded
from dsgelib.errors import DsgeError, ModelError, listed, unknown, warn
from dsgelib.estimate import history, run, sampler, storage
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.identification import identify
from dsgelib.estimate.likelihood import (
    NO_DENSITY,
    Likelihood,
    Trends,
    UnconstrainedDensity,
    checked_error,
)
from dsgelib.estimate.mode import LocalMode, find_modes
from dsgelib.estimate.observations import Observables, observed_table
from dsgelib.estimate.priors import JointPrior
from dsgelib.model.records import Prior
from dsgelib.solve.forecast import bands
from dsgelib.validation import a_probability, checked_calls, checked_jobs, finite, whole


@dataclass(frozen=True)
class Mode:
    """The posterior's mode. `sd` and `marginal_likelihood` (a log) are normal approximations.

    `repaired` names the parameters in which the mode is flat or at an edge. Their `sd` is then a
    stand-in, and `marginal_likelihood` is NaN.
    """

    estimates: pd.Series
    sd: pd.Series
    log_density: float
    marginal_likelihood: float
    repaired: tuple[str, ...]


@checked_calls
class Posterior:
    """What data say about a model's parameters.

    Parameters
    ----------
    model : Model
    data : DataFrame
        One row for each period, with NaN for a missing value. A series is the variable itself,
        steady state included (its log, for a variable in the model's `logs`).
    priors : dict, optional
        A `Prior` for each name to estimate. A shock's name stands for its standard deviation, and
        an observable's for that of its measurement error. The default is the model's own.
    observables : list of str or dict, optional
        The variables that are observed, or a dict from variables to columns. The default is the
        model's own, or else every column.
    measurement_errors : dict, optional
        Standard deviations that are not estimated. The default is the model's own.
    demean : bool, optional
        Match the data, less their means, to deviations from the steady state.
    presample : int, optional
        The number of periods that only start the filter.
    initial_variance : float, optional
        Start each state and observable with this variance, and not from the stationary
        distribution. An observable may then have a unit root. Dynare's `lik_init=2` is 10.
    trends : dict, optional
        The slope of a linear trend in an observable: a number, or a formula of the parameters.
    first_period : int, optional
        The time, in those trends, of the first row.

    Examples
    --------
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
        *,
        initial_variance: float | None = None,
        trends: Mapping[str, float | str] | None = None,
        first_period: int = 1,
    ) -> None:
        if not isinstance(model, Model):
            raise ModelError(f"Posterior needs a Model first, not a {type(model).__name__}.")
        if not isinstance(demean, int | np.bool_):
            raise DsgeError(f"demean must be True or False, not {demean!r}.")
        stated = model.statement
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
        errors = {name: checked_error(name, sd) for name, sd in errors.items()}
        known = (*stated.records, *self.observables)
        priors = own(stated.priors) if priors is None else priors
        priors = _by_name(priors, "priors", "parameter, shock or observable", known)
        self._priors = dict(priors)
        self._prior = JointPrior(priors)
        presample = whole(presample, "presample", 0, len(table) - 1)
        if initial_variance is not None and finite(initial_variance, "initial_variance") <= 0:
            raise DsgeError(f"initial_variance must be above zero, not {initial_variance}.")
        slopes = _by_name(
            {} if trends is None else trends, "trends", "observable", self.observables
        )
        slopes = {k: x if isinstance(x, str) else finite(x, "A trend") for k, x in slopes.items()}
        trending = Trends(slopes, whole(first_period, "first_period", 0)) if slopes else None
        observed = table.to_numpy(), self.observables, errors, bool(demean), presample
        self._likelihood = Likelihood(model, *observed, initial_variance, trending)
        self._likelihood.check_enough_shocks(priors)
        found = model.compiled.calibration.program(stated.defaults)  # NaN where there is none
        values = {k: x for k, x in zip(stated.records, found, strict=False) if math.isfinite(x)}
        values |= errors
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
        """The log density of the data, by the Kalman filter.

        It raises if the model has no unique stable solution.

        Parameters
        ----------
        **overrides : float
            Values in place of the model's own, named as in `priors`.

        Returns
        -------
        float

        References
        ----------
        Durbin and Koopman (2012) derive the filter, and Herbst (2015) the Chandrasekhar recursions
        that make it quick.
        """
        return self._likelihood(self._at(overrides), explain=True)

    def log_prior(self, /, **overrides: float) -> float:
        """The log of the prior density.

        Parameters
        ----------
        **overrides : float
            As for `log_likelihood`.

        Returns
        -------
        float
            Minus infinity outside the prior's support.
        """
        return self._log_prior(self._at(overrides))

    def log_density(self, /, **overrides: float) -> float:
        """Log likelihood plus log prior.

        Parameters
        ----------
        **overrides : float
            As for `log_likelihood`.

        Returns
        -------
        float
            Minus infinity outside the prior, and where the model has no unique stable solution;
            `log_likelihood` then says why.
        """
        values = self._at(overrides)
        log_prior = self._log_prior(values)
        if log_prior == -math.inf:
            self._warn_if_outside(values, overrides)
            return log_prior
        try:
            return log_prior + self._likelihood(values)
        except NO_DENSITY as error:
            if getattr(error, "kind", "") == "stochastic singularity" or not overrides:
                self._likelihood(values, explain=True)
            return -math.inf

    def mode(self, starts: int = 8, jobs: int | None = None) -> Mode:
        """The values of highest posterior density.

        Parameters
        ----------
        starts : int, optional
            How many searches to make, since a posterior may have several modes. The first begins at
            the model's values (or each prior's `start`), and the others around the prior.
        jobs : int, optional
            joblib's number of processes. The result does not depend on it.

        Returns
        -------
        Mode
            It has the `estimates`, their `log_density`, and Laplace's approximations of their `sd`
            and of the log `marginal_likelihood`. `repaired` names the parameters in which the mode
            is flat or at an edge; their `sd` is then rough, and the marginal likelihood NaN.
        """
        density = UnconstrainedDensity(self._likelihood, self._prior, jacobian=False)
        mode = self._modes(density, starts, jobs)[0]
        values, log_jacobian = self._prior.constrain(mode.point)
        names = pd.Index(self._prior.names, name="parameter")
        if repaired := tuple(names[mode.repaired]):
            warn(
                f"The posterior is flat or at an edge in {listed(repaired)}, so the standard "
                "deviations are rough. Sampling still works; see also identification()."
            )
        return Mode(
            pd.Series(values, names, name="mode"),
            pd.Series(np.exp(log_jacobian) * np.sqrt(mode.covariance.diagonal()), names, name="sd"),
            float(mode.log_p),
            math.nan if repaired else mode.log_laplace + float(log_jacobian.sum()),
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
    ) -> Draws:
        """Draw from the posterior by adaptive random-walk Metropolis-Hastings.

        Parameters
        ----------
        draws : int, optional
            How many to keep from each chain. A larger number extends a saved run.
        chains : int, optional
            How many chains to run.
        seed : int, optional
            The same seed gives the same draws.
        warmup : int, optional
            The steps in which each chain adapts. The default is half as many as follow.
        thin : int, optional
            Keep one step in so many.
        starts : int, optional
            As for `mode`. The chains jump between the modes that are found.
        jobs : int, optional
            joblib's number of processes. The result does not depend on it.
        path : str or Path, optional
            Save the run here as it goes. The same call then resumes it.
        notes : dict, optional
            Your own text and numbers, to save with the run.
        progress : bool, optional
            Whether to show a progress bar.

        Returns
        -------
        Draws

        References
        ----------
        Some steps are the Crank-Nicolson proposal of Cotter, Roberts, Stuart and White (2013).
        """
        draws, chains = whole(draws, "draws"), whole(chains, "chains", most=1000)
        seed, thin = whole(seed, "seed", 0, 2**63), whole(thin, "thin", most=100_000)
        warmup = None if warmup is None else whole(warmup, "warmup", 0)
        jobs = checked_jobs(jobs)
        if not isinstance(notes, Mapping | None):
            raise DsgeError(f"notes must be a dict, not a {type(notes).__name__}.")
        storage.as_json(notes := dict(notes or {}))  # refused now, not after the search
        if draws * chains * (len(self.priors) + 1) > run.MAX_NUMBERS:
            raise DsgeError(
                f"The run would keep over {run.MAX_NUMBERS:,} numbers. Keep fewer, with thin=."
            )
        file = None if path is None else storage.as_path(path)
        density = UnconstrainedDensity(self._likelihood, self._prior, jacobian=True)
        if file and file.exists():
            result = run.resumed(density, file, chains=chains, seed=seed, thin=thin, warmup=warmup)
            result = replace(result, notes={**result.notes, **notes})
        else:
            if file and not file.parent.is_dir():
                raise DsgeError(f"The run cannot be saved: there is no folder {file.parent}.")
            modes = self._modes(density, starts, jobs)
            warmup = draws * thin // 2 if warmup is None else warmup
            state = sampler.start_chains(density, modes, chains, seed, warmup, thin)
            result = run.begun(density, self.priors, state, notes)
        return run.go_on(result, density, draws, jobs, file, progress)

    def smooth(self, /, **overrides: float) -> pd.DataFrame:
        """The expected path of every variable and shock, given all the data.

        Parameters
        ----------
        **overrides : float
            As for `log_likelihood`.

        Returns
        -------
        DataFrame
            A row for each period, and a column for each variable and shock.

        References
        ----------
        The disturbance smoother, as in Durbin and Koopman (2012).
        """
        names = [*self.model.variables, *self.model.shocks]
        return pd.DataFrame(
            history.smooth(self._likelihood, self._at(overrides)), self._index, names
        )

    def decomposition(self, variable: str, /, **overrides: float) -> pd.DataFrame:
        """The historical decomposition: what each shock added to a variable.

        Parameters
        ----------
        variable : str
            It need not be observed.
        **overrides : float
            As for `log_likelihood`.

        Returns
        -------
        DataFrame
            A row for each period, and a column for each shock and for the initial state. A row sums
            to the variable's smoothed deviation.
        """
        parts = history.decompose(self._likelihood, self._at(overrides), variable)
        return pd.DataFrame(parts, self._index, [*self.model.shocks, "initial state"])

    def forecast(
        self,
        periods: int = 8,
        probability: float = 0.9,
        at: Mapping[str, float] | Draws | None = None,
    ) -> pd.DataFrame:
        """Every variable after the sample, in the data's units, with a band.

        The band is for future shocks, and with draws for the parameters too. As in Dynare, the
        last smoothed state is taken as known.

        Parameters
        ----------
        periods : int, optional
            How many periods to forecast.
        probability : float, optional
            The chance that a variable lies inside its band in a period.
        at : dict or Draws, optional
            Values in place of the model's own, such as a mode's `estimates`; or the result of
            `sample`, of which 400 evenly spaced draws are used.

        Returns
        -------
        DataFrame
            A row for each period. Each variable has the columns "lower", "mean" and "upper".

        Examples
        --------
        >>> model = Model({"ar": "x = 0.5*x(-1) + e"}, shocks={"e": 1})
        >>> posterior = Posterior(model, pd.DataFrame({"x": [1.0, 4.0]}))
        >>> posterior.forecast(2)["x"].round(2).to_numpy().tolist()
        [[0.36, 2.0, 3.64], [-0.84, 1.0, 2.84]]
        """
        periods, probability = whole(periods, "periods", most=1000), a_probability(probability)
        if isinstance(at, Draws):
            if at.fingerprint != self.fingerprint:
                raise DsgeError("These draws are of another model, or of other priors.")
            frame = at.to_frame()
            rows = np.linspace(0, len(frame) - 1, min(400, len(frame))).astype(int)
            settings = frame.iloc[rows].to_dict("records")
        else:
            known = tuple(self._names)
            settings = [_by_name({} if at is None else at, "at", "parameter or shock", known)]
        pasts = (history.smoothed(self._likelihood, self._at(values)) for values in settings)
        found = np.array([history.forecast(self._likelihood, past, periods) for past in pasts])
        index = pd.RangeIndex(1, periods + 1, name="period")
        if isinstance(self._index, pd.PeriodIndex):
            index = pd.period_range(self._index[-1] + 1, periods=periods, name="period")
        return banded(bands(found[:, 0], found[:, 1], probability), self.model.variables, index)

    def identification(self, /, **overrides: float) -> pd.DataFrame:
        """Whether these series can move each estimated parameter, near the given values.

        The check uses the choice of series, not their values.

        Parameters
        ----------
        **overrides : float
            As for `log_likelihood`.

        Returns
        -------
        DataFrame
            A row for each parameter. `status` is "identified", "no effect", or "only jointly"
            `with` others. `width ratio` is the posterior's expected spread over the prior's in a
            sample this long: near 1, the estimate will repeat the prior.

        References
        ----------
        Qu and Tkachenko (2012) treat identification through the spectrum, as here.
        """
        self._need_priors()
        values = self._at(overrides)
        self._likelihood(values, explain=True)
        for name, density in zip(self._prior.names, self._prior.densities, strict=True):
            if not density.bounds[0] < values[name] < density.bounds[1]:
                raise DsgeError(f"{name} = {values[name]:g} is not inside its prior. Override it.")

        def observed(point: np.ndarray) -> Any:
            return self._likelihood.observe(values | self._prior.named(point), explain=True)[1:]

        point = self._prior.unconstrain(self._prior.ordered(values))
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
        return self._prior.log_pdf(self._prior.ordered(values))

    def _warn_if_outside(self, values: Mapping[str, float], chosen: Mapping[str, float]) -> None:
        """Otherwise minus infinity would seem to be the fault of the overrides."""
        priors = zip(self._prior.names, self._prior.densities, strict=True)
        outside = [k for k, d in priors if k not in chosen and d.log_pdf(values[k]) == -math.inf]
        if outside:
            given = listed(f"{name} = {values[name]:g}" for name in outside)
            message = f"The model's own values lie outside their priors: {given}. Override them."
            warn(message)

    def _need_priors(self) -> None:
        if not self.priors:
            example = "priors={'rho': dsgelib.Prior('beta', 0.5, 0.2)}"
            raise DsgeError(f"Nothing is estimated. Give priors, as in {example}.")

    def _modes(
        self, density: UnconstrainedDensity, starts: int, jobs: int | None
    ) -> list[LocalMode]:
        starts = whole(starts, "starts", most=1000)
        jobs, start = checked_jobs(jobs), self._start()
        if faults := self._likelihood.mismatched_scales(self._prior.named(start)):
            warn(
                f"The data are far from the model at its starting values: {'; '.join(faults)}. "
                "Look for per cent in place of fractions, or for levels or means left in the data "
                "(see detrend and demean=True)."
            )
        return find_modes(density.or_zero, start, starts, jobs)

    def _start(self) -> np.ndarray:
        """A point of positive density: the model's values, else the prior's centre or a draw."""
        self._need_priors()
        values = self._at({k: p.start for k, p in self.priors.items() if p.start is not None})
        point = self._prior.unconstrain(self._prior.ordered(values))
        bounds = zip(self._prior.names, self._prior.densities, strict=True)
        point *= [d.bounds[0] < values[name] < d.bounds[1] for name, d in bounds]
        density = UnconstrainedDensity(self._likelihood, self._prior, jacobian=False)
        drawn = np.random.default_rng(0).standard_normal((200, len(point)))
        for start in (point, np.zeros(len(point)), *drawn):
            if density.or_zero(start) > -math.inf:
                return start
        self._likelihood(self._prior.named(point), explain=True)
        raise DsgeError("No values were found at which the posterior has any density.")

    def __repr__(self) -> str:
        return (
            f"<Posterior of {len(self.priors)} parameters, given {listed(self.observables)} "
            f"in {len(self._index)} periods>"
        )


def _first_guess(prior: Prior, median: float) -> float:
    guesses = (prior.start, prior.mean)
    return next((float(x) for x in guesses if x is not None and math.isfinite(x)), median)


def _by_name(given: Any, keyword: str, what: str, known: tuple[str, ...]) -> dict[str, Any]:
    if not hasattr(given, "items"):
        raise ModelError(f"{keyword} must be a dict keyed by name, not {type(given).__name__}.")
    items = dict(given.items())
    for name in items.keys() - known:
        raise ModelError(f"In {keyword}: {unknown(what, name, known)}")
    return items
