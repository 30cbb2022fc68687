"""`estimation`: the mode, by the posterior or by the likelihood, and then what follows from it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.errors import DsgeError, listed
from dsgelib.estimate.likelihood import NO_DENSITY
from dsgelib.estimate.mode import find_modes
from dsgelib.estimate.priors import JointPrior
from dsgelib.model.records import Prior
from dsgelib.run import chains, smoothing
from dsgelib.run.estimated import Estimated, at_values
from dsgelib.run.observed import Observed
from dsgelib.run.records import Step
from dsgelib.run.state import State

STARTS = 4  # the file's own, and others spread around the priors
_AT_BOUND = 1e-5
_FLAT = 1e-3  # the curvature, for relative changes, that differences cannot tell from zero
_NEED_DRAWS = ("bayesian_irf", "moments_varendo")


def estimation(state: State, model: Model, step: Step) -> None:
    settings = state.settings
    estimated, observed = Estimated(state, model), Observed(state, model)
    if not estimated.names and not settings.flag("smoother"):
        raise DsgeError("Nothing is estimated. Add an estimated_params block before it.")
    if settings.flag("consider_only_observed"):
        step.variables = model.statement.observables
    step.notes += estimated.notes()
    step.add("data", "The data, before any demeaning", observed.table)
    step.add("observations", "Periods of data", len(observed.table))
    searches = settings.text("mode_compute", "4") != "0" and bool(estimated.names)
    sampler = chains.Chains(state, estimated, observed)  # its options are checked before the search
    values, hessian = estimated.start, None
    if mode_file := settings.get("mode_file"):
        values, hessian = estimated.from_mode_file(mode_file, step, is_complete=not searches)
    estimated.check_inside(start := values)
    prior, bayesian = JointPrior(estimated.priors), bool(estimated.priors)
    what = "posterior" if bayesian else "likelihood"

    def add_density(name: str, title: str, values: dict[str, float]) -> float:
        found = observed.first_value(values) + prior.log_pdf(prior.ordered(values))
        step.add(name, title, found)
        return found

    add_density(f"initial_log_{what}", f"Log {what} at the starting values", values)
    if faults := observed.likelihood.mismatched_scales(values):
        step.notes.append(
            f"The data are far from the model at its starting values: {'; '.join(faults)}. Look "
            "for per cent in place of fractions, or for levels or means left in the data."
        )
    modes = 1
    if searches:
        if resumed := sampler.saved_search(start):
            values, hessian, modes = resumed
        else:
            values, hessian, modes = _search(state, estimated, observed, values)
        estimated.save_mode(values, hessian)
        step.notes += _notes_on_mode(estimated, values, hessian, modes)
    where = "the mode" if searches or mode_file else "the starting values"
    height = add_density(f"log_{what}", f"Log {what} at {where}", values)
    step.add("log_likelihood", f"Log likelihood at {where}", observed.first_value(values))
    if estimated.names:
        hessian = hessian if settings.whole("cova_compute", 1, 0, 1) else None
        _add_mode(step, estimated, start, values, hessian, height, where)
        state.estimates["posterior_mode" if bayesian else "mle_mode"] = values
    step.model = at_values(model, values)
    if sampler.is_wanted and not (searches or mode_file):
        step.notes.append(
            "With mode_compute=0 and no mode_file, Dynare 5.3 takes no draws. These draws begin "
            "from a mode that was sought for the purpose."
        )
    if sampler.is_wanted:
        sampler.sample(step, start, (values, hessian, modes))
        values = state.estimates["posterior_mean"]
        step.model = at_values(model, values)
    elif unmet := [x for x in _NEED_DRAWS if x in step.options or x in settings.written]:
        step.notes.append(f"As in Dynare, without draws there is no {listed(unmet)}.")
    if not (sampler.is_wanted and settings.flag("smoother")):
        smoothing.add_smoothed(state, step, observed, [values], not sampler.is_wanted)
    state.solution = step.solution = step.model.solve()
    rows = [model.variables.index(name) for name in observed.table]
    if observed.likelihood.demean and np.abs(step.solution.centre[rows]).max() > 1e-9:
        step.notes.append(
            "With prefilter=1 the data's means stand in for the observables' steady state, which "
            "is not zero. Dynare refuses this."
        )
    state.session.put(values)


def _search(
    state: State, estimated: Estimated, observed: Observed, start: dict[str, float]
) -> tuple[dict[str, float], np.ndarray | None, int]:
    """The highest mode, minus the Hessian there if it is a true peak, and the number of modes."""
    prior = JointPrior(estimated.priors)
    # These only give the search its coordinates. Under maximum likelihood they are made up.
    shapes = {}
    for name, value in start.items():
        spread = Prior("normal", value, max(abs(value), 0.01) / 2)
        shapes[name] = replace(estimated.priors.get(name, spread), bounds=estimated.bounds(name))
    space = JointPrior(shapes)

    def log_density(point: np.ndarray) -> float:
        return at(space.named(point))

    def at(values: dict[str, float]) -> float:
        log_prior = prior.log_pdf(prior.ordered(values))
        try:
            return log_prior + observed.likelihood(values) if log_prior > -math.inf else -math.inf
        except NO_DENSITY:
            return -math.inf

    # A start on a bound lies infinitely far out, where nothing has a slope.
    first = space.unconstrain(space.ordered(start))
    on_bound = [value in estimated.bounds(name) for name, value in start.items()]
    if math.isfinite(log_density(inside := np.where(on_bound, first.clip(-4, 4), first))):
        first = inside
    with state.counted("Searching for the mode", log_density) as counted:
        modes = find_modes(counted, first, STARTS)
    best, values = modes[0], space.named(modes[0].point)
    if _at_bound(estimated, values):
        return values, None, len(modes)
    if best.repaired.any():  # flat by the search's standard, but it may still be a peak
        return values, _curvature(at, values), len(modes)
    slopes = np.exp(space.constrain(best.point)[1])
    return values, np.linalg.inv(best.covariance) / np.outer(slopes, slopes), len(modes)


def _curvature(
    log_density: Callable[[dict[str, float]], float], values: dict[str, float]
) -> np.ndarray | None:
    """Minus the Hessian, if it is positive definite by more than its rounding error."""
    from statsmodels.tools.numdiff import approx_hess3

    point = np.array(list(values.values()))
    sizes = np.maximum(np.abs(point), 0.01)
    found = -approx_hess3(
        point, lambda x: log_density(dict(zip(values, x.tolist(), strict=True))), 1e-4 * sizes
    )
    if not np.isfinite(found).all():
        return None
    return found if np.linalg.eigvalsh(found * np.outer(sizes, sizes))[0] > _FLAT else None


def _at_bound(estimated: Estimated, values: dict[str, float]) -> list[str]:
    gaps = {x: min(abs(value - end) for end in estimated.bounds(x)) for x, value in values.items()}
    return [x for x, gap in gaps.items() if gap < _AT_BOUND * max(abs(values[x]), 0.01)]


def _notes_on_mode(
    estimated: Estimated, values: dict[str, float], hessian: np.ndarray | None, modes: int
) -> list[str]:
    notes = [
        f"The mode is the highest that dsgelib's own search found from {STARTS} starting points, "
        "whatever the number in mode_compute. Dynare starts only from the file's, and may stop "
        "at a lower one."
    ]
    if modes > 1:
        notes.append(f"The search found {modes} modes of similar weight.")
    if at_bound := _at_bound(estimated, values):
        notes.append(f"The mode is at a bound of {listed(at_bound)}, so it has no s.d.")
    elif hessian is None:
        notes.append(
            "The mode is flat or at an edge in some direction, so it has no standard deviations. "
            "The command identification may say why."
        )
    return notes


def _add_mode(
    step: Step,
    estimated: Estimated,
    start: dict[str, float],
    values: dict[str, float],
    hessian: np.ndarray | None,
    height: float,
    where: str,
) -> None:
    table = estimated.table().assign(start=pd.Series(start), mode=pd.Series(values), sd=np.nan)
    if hessian is not None and np.isfinite(hessian).all() and (hessian.diagonal() > 0).all():
        sizes = np.sqrt(hessian.diagonal())
        scaled = hessian / np.outer(sizes, sizes)
        if np.linalg.eigvalsh(scaled)[0] > 0:
            table["sd"] = np.sqrt(np.linalg.inv(scaled).diagonal()) / sizes
            log_determinant = np.linalg.slogdet(scaled)[1] + 2 * np.log(sizes).sum()
            laplace = height + (len(sizes) * math.log(2 * math.pi) - log_determinant) / 2
            if estimated.priors:
                step.add("laplace", "Log data density, by Laplace's approximation", laplace)
    step.add("mode", f"The estimated parameters at {where}", table)
