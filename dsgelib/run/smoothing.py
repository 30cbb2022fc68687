"""`calib_smoother` and `shock_decomposition`, and the smoother and forecast of `estimation`."""

from __future__ import annotations

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.errors import unknown
from dsgelib.estimate import history
from dsgelib.estimate.likelihood import Likelihood
from dsgelib.run import simulation
from dsgelib.run.estimated import Estimated, at_values
from dsgelib.run.observed import Observed
from dsgelib.run.records import Step
from dsgelib.run.state import History, State
from dsgelib.solve.forecast import bands

_IN_ORDER = ("posterior_mean", "mle_mode", "posterior_mode")  # Dynare's choice, if none is named


def parameter_set(state: State, model: Model, step: Step, default: str) -> dict[str, float]:
    """The values that the option `parameter_set` names, in place of the model's own."""
    span = state.settings.get("parameter_set")
    name = span.text if span else default
    step.options["parameter_set"] = name
    known = {"calibration": {}, **state.estimates}
    if name == "prior_mean" and (means := Estimated(state, model).prior_means()):
        known[name] = means
    if name not in known:
        assert span
        raise span.error(f"{name[:100]} is not available here. Use one of: {', '.join(known)}.")
    return known[name]


def add_smoothed(
    state: State, step: Step, observed: Observed, chosen: list[dict[str, float]], forecasts: bool
) -> None:
    """The smoother's mean over one setting or many draws, and any forecast from its end."""
    likelihood, index = observed.likelihood, observed.table.index
    model, n = likelihood.model, len(likelihood.model.variables)
    horizon = state.settings.whole("forecast", 0, 0, 1000) if forecasts else 0
    levels, shocks, ahead = np.zeros((len(index), n)), np.zeros((len(index), len(model.shocks))), []
    rows = simulation.rows_of(model, step)
    for values in state.each("Smoothing", chosen):
        past = history.smoothed(likelihood, values)
        levels += past.deviations[:, :n] + history.centres(likelihood, past, len(index))
        shocks += past.shocks
        if horizon:
            ahead.append(history.forecast(likelihood, past, horizon)[:, :, rows])
    state.smoothed_end = _end(likelihood, past) if len(chosen) == 1 else None
    over = f" (mean of {len(chosen):,} draws)" * (len(chosen) > 1)
    table = pd.DataFrame(levels[:, rows] / len(chosen), index, step.variables)
    step.add("smoothed_variables", f"Smoothed variables{over}", table)
    table = pd.DataFrame(shocks / len(chosen), index, model.shocks)
    step.add("smoothed_shocks", f"Smoothed shocks{over}", table)
    if horizon:
        probability = state.settings.share("mh_conf_sig" if over else "conf_sig", 0.9)
        means, sds = np.swapaxes(ahead, 0, 1)
        simulation.add_forecast(step, bands(means, sds, probability), probability)
        step.notes.append(
            "The forecast's band is for the parameters and for future shocks, like Dynare's "
            "PointForecast. It has equal tails, where Dynare's is the shortest."
            if over
            else simulation.BANDS_DIFFER
        )


def _end(likelihood: Likelihood, past: history.History) -> History | None:
    """The last levels, unless logs, means, trends or past shocks come between them and a start."""
    model, solution, periods = likelihood.model, past.solution, len(past.shocks)
    space = solution.state_space
    states = [space.names[i].partition("(")[0] for i in space.states]
    is_shifted = not np.allclose(history.centres(likelihood, past, periods), solution.centre)
    if model.compiled.logged or is_shifted or not set(states) <= set(model.variables):
        return None
    if (depth := max(map(states.count, states), default=1)) > periods:
        return None
    levels = past.deviations[:, : len(model.variables)] + solution.centre
    return {
        (name, -lag): float(levels[-1 - lag, i])
        for i, name in enumerate(model.variables)
        for lag in range(depth)
    }


def calib_smoother(state: State, model: Model, step: Step) -> None:
    if "parameter_set" not in step.options:  # Dynare sets it, for later commands too
        state.settings.spans.pop("parameter_set", None)
        state.default_set = "calibration"
    values, observed = parameter_set(state, model, step, "calibration"), Observed(state, model)
    observed.first_value(values)
    step.model = at_values(model, values)
    step.add("data", "The data, before any demeaning", observed.table)
    add_smoothed(state, step, observed, [values], False)
    state.solution = step.solution = step.model.solve()
    state.session.put(values)


def shock_decomposition(state: State, model: Model, step: Step) -> None:
    default = state.default_set or next(
        (x for x in _IN_ORDER if x in state.estimates), "calibration"
    )
    values, observed = parameter_set(state, model, step, default), Observed(state, model)
    observed.first_value(values)
    step.model, past = at_values(model, values), history.smoothed(observed.likelihood, values)
    state.solution = step.solution = step.model.solve()
    skipped = state.settings.whole("init_state", 0, 0, len(observed.table))
    parts = history.contributions(past, simulation.rows_of(model, step), skipped)
    groups = _groups(state, model)
    members = np.array([[shock in group for shock in model.shocks] for group in groups.values()])
    whole = parts.sum(axis=2, keepdims=True)
    found = np.concatenate([parts[:, :, :-1] @ members.T, parts[:, :, -1:], whole], axis=2)
    columns = pd.MultiIndex.from_product([step.variables, [*groups, "initial values", "smoothed"]])
    table = pd.DataFrame(found.reshape(len(found), -1), observed.table.index, columns)
    at = step.options["parameter_set"].replace("_", " ")
    step.add("shock_decomposition", f"Shock decomposition, in deviations, at the {at}", table)


def _groups(state: State, model: Model) -> dict[str, list[str]]:
    if (span := state.settings.get("use_shock_groups")) is None:
        return {shock: [shock] for shock in model.shocks}
    blocks, name = state.session.serving, span.text or "default"
    blocks.need("shock_groups")
    if name not in blocks.groups:
        raise span.error(unknown("shock_groups block", name[:100], blocks.groups))
    groups = blocks.groups[name]
    others = [x for x in model.shocks if not any(x in group for group in groups.values())]
    return groups | ({"other shocks": others} if others else {})
