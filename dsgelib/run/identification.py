"""`identification`: whether the observables' mean and spectrum tell the parameters apart."""

from __future__ import annotations

import numpy as np

from dsgelib.core.model import Model
from dsgelib.errors import DsgeError
from dsgelib.estimate.identification import identify
from dsgelib.estimate.kalman import LinearSystem
from dsgelib.estimate.likelihood import Likelihood
from dsgelib.estimate.priors import JointPrior
from dsgelib.model.records import Prior
from dsgelib.run.estimated import Estimated, at_values
from dsgelib.run.policy import frozen
from dsgelib.run.records import Step
from dsgelib.run.smoothing import parameter_set
from dsgelib.run.state import State


def identification(state: State, model: Model, step: Step) -> None:
    if not (observables := model.statement.observables):
        raise DsgeError("No variable is observed. List those in the data after varobs.")
    estimated, model = Estimated(state, model), frozen(model)
    own = dict.fromkeys(observables, 0.0) | dict(model.statement.measurement_errors)
    own |= model.compiled.values()
    assigned = dict(model.statement.steady_state or ())
    names = estimated.names or [x for x in (*model.shocks, *model.parameters) if x not in assigned]
    default = "prior_mean" if estimated.priors else "calibration"
    values = {name: own[name] for name in names}
    if "parameter_set" not in step.options and not estimated.priors:
        values |= estimated.start
    values |= parameter_set(state, model, step, default)
    # Without priors the coordinates are relative changes, and a size of zero stays possible.
    relative = {x: Prior("normal", v, abs(v) or 1.0) for x, v in values.items()}
    space = JointPrior(estimated.priors)
    ends = {name: d.bounds for name, d in zip(space.names, space.densities, strict=True)}
    has_priors = bool(ends) and all(low < values[x] < high for x, (low, high) in ends.items())
    space = space if has_priors else JointPrior(relative)
    blank = np.zeros((1, len(observables)))
    likelihood = Likelihood(model, blank, observables, model.statement.measurement_errors, False, 0)
    _, _, (_, B, C, D, _, start) = likelihood.observe(values, explain=True)
    # Known noise hides no parameter, and lets there be more observables than shocks.
    is_singular = np.count_nonzero(np.vstack([B, D]).any(axis=0)) < len(observables)
    noise = 0.01 * is_singular * (C @ start @ C.T + D @ D.T).diagonal()

    def observed(point: np.ndarray) -> tuple[np.ndarray, LinearSystem]:
        moved = {x: v if x in model.parameters else abs(v) for x, v in space.named(point).items()}
        _, mean, system = likelihood.observe(moved, explain=True)
        return mean, system._replace(noise=system.noise + noise)

    periods = state.settings.whole("periods", 300, 1)
    table = identify(observed, space.unconstrain(space.ordered(values)), space.names, periods)
    table.insert(0, "value", space.ordered(values))
    if is_singular or not has_priors:
        del table["width ratio"]
    at = step.options["parameter_set"].replace("_", " ")
    step.add("identification", f"Local identification at the {at}", table)
    step.add("identified", "Every parameter is identified", set(table["status"]) == {"identified"})
    step.notes.append(
        "This is a test of the mean and the spectrum, like Dynare's of Qu and Tkachenko. Dynare's "
        "other rank tests and its measures of strength are not computed."
    )
    step.model = at_values(model, values)
    if estimated.names:
        state.session.put(values)
        step.notes.append(f"As in Dynare, the estimated parameters now stand at the {at}.")
