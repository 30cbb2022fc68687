"""What `stoch_simul` does differently at second order."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dsgelib.core.model import Model
from dsgelib.core.second_order import SecondOrder
from dsgelib.core.solution import Solution, impulse
from dsgelib.dynare.notes import is_linear
from dsgelib.errors import DsgeError, listed
from dsgelib.run import moments
from dsgelib.run.records import Step
from dsgelib.run.state import State
from dsgelib.solve.moments import UNIT_MODULUS
from dsgelib.solve.pruned_moments import PrunedMoments

_RELATIVE_SIZE = 0.01  # of the shock, under relative_irf


def is_wanted(state: State, model: Model, step: Step) -> bool:
    """As in Dynare, 2 is the default, and a linear model is solved at first order regardless."""
    order = state.settings.whole("order", 2 if step.command == "stoch_simul" else 1, 1, 99)
    if order == 1 or is_linear(model.compiled):
        return False
    if step.command != "stoch_simul":
        step.notes.append(f"As in Dynare, {step.command} is of first order despite order={order}.")
        return False
    if order > 2:
        raise state.settings.spans["order"].error(
            f"dsgelib does not solve at {'third order' if order == 3 else f'order {order}'}. To "
            f"run the file at second order, change order={order} to order=2. Risk then moves the "
            "means, but risk premia are constant and a shock to volatility alone has no effect."
        )
    return True


def solved(state: State, solution: Solution, step: Step) -> SecondOrder:
    step.second_order = second = SecondOrder(solution)
    second.moments = PrunedMoments(second.rules, min(UNIT_MODULUS, 2 - state.stable_modulus()))
    step.add("order", "Order of the approximation", 2)
    if "order" not in step.options:
        step.notes.append(
            "The command has no order, so as in Dynare it is of second order. For first order, "
            "write order=1."
        )
    if solution.model.compiled.logged:
        step.notes.append("Dynare refuses loglinear at second order. This expansion is in logs.")
    return second


def theoretical(
    state: State,
    second: SecondOrder,
    step: Step,
    first: moments.Moments,
    rows: Sequence[int],
    used: moments.Filter,
) -> moments.Moments:
    """The moments at first order, with what Dynare changes: the means, and if pruned the rest."""
    found = first
    if used.kind:
        step.notes.append(
            "Dynare 6 has no filtered theoretical moments at second order, and stops. Here the "
            "means are of second order, and the filtered moments of first."
        )
    elif state.settings.flag("pruning"):
        autocovariances = second.moments.autocovariances(first.autocorrelation.shape[1])
        found = moments.summarised(second.first_order, autocovariances, rows, first.shares)
        step.notes.append(
            "The moments are those of the pruned solution. As in Dynare, each shock's share of "
            "the variance is of first order."
        )
    else:
        step.notes.append(
            "As in Dynare, the means are of second order and the other moments of first. For "
            "all the moments of the pruned solution, add the option pruning."
        )
    found.summary["mean"] = (second.first_order.centre + second.mean().to_numpy())[rows]
    if second.moments.nonstationary.any():
        step.notes.append(
            "With a unit root, Dynare 6.3's means at second order come from a singular system, "
            "and can differ from these even for stationary variables."
        )
    lost = np.isnan(found.summary["mean"]) & ~np.isnan(found.summary["std"])
    if names := listed(np.array(step.variables)[lost]):
        step.notes.append(f"There is no mean of {names}: a unit root enters at second order.")
    return found


def sample(state: State, second: SecondOrder, draws: np.ndarray, start: np.ndarray) -> np.ndarray:
    """The deviations after these standard normal draws."""
    rules = second.rules
    follow = rules.pruned if state.settings.flag("pruning") else rules.unpruned
    path = follow(draws @ rules.factor.T, start[rules.first.states])
    if (lost := ~(np.abs(path) < 1e70).all(axis=1)).any():
        raise DsgeError(
            f"The simulation explodes by period {lost.argmax() + 1:,}, because the second-order "
            "rules square their own results. Add the option pruning, or make the shocks smaller."
        )
    return path


def describe_responses(state: State, step: Step) -> None:
    relative = state.settings.flag("relative_irf")
    what = "log" if step.model and step.model.compiled.logged else "level"
    size = f"size {_RELATIVE_SIZE}" if relative else "one standard deviation"
    step.units = f"Change in the expected {what}, after a shock of {size}"
    if step.irfs:
        step.notes.append(
            "The generalised responses are exact for the pruned solution. Dynare's are a mean of "
            "`replic` simulations, so they differ by sampling error"
            + ("." if state.settings.flag("pruning") else ", and by terms above second order.")
        )


def response(second: SecondOrder, shock: str, periods: int, relative: bool) -> np.ndarray:
    shocks = impulse(second.first_order, shock, _RELATIVE_SIZE if relative else None)
    start = np.zeros(len(second.rules.first.states))
    return second.rules.response(shocks, periods, start)[:, : len(second.model.variables)]
