"""`resid`, `steady` and `check`."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import linalg

from dsgelib.core.model import Model
from dsgelib.core.solving import timing_of
from dsgelib.dynare.leniency import starting_point
from dsgelib.dynare.notes import many_steady_states
from dsgelib.errors import SolutionError
from dsgelib.run.records import Step
from dsgelib.run.state import State
from dsgelib.solve.first_order import equilibrate, reduced_pencil

_ZERO = 6e-8  # Dynare shows a smaller residual as zero
_INFINITE = 1e10


def resid(state: State, model: Model, step: Step) -> None:
    compiled, point = model.compiled, starting_point(model.compiled)
    parameters = [point[name] for name in compiled.scope.parameters]
    outputs = compiled.static.evaluate(parameters, np.array([point[x] for x in model.variables]))
    found = pd.Series(outputs[: len(model.equations)], list(model.equations), name="residual")
    found = found.mask(found.abs() < _ZERO, 0.0).rename_axis("equation")
    if found.isna().any():
        step.notes.append(
            "An equation with no residual has no real value at this point: look for a division "
            "by zero, or a log or power of a negative number."
        )
    if "non_zero" in step.options:
        found = found[found != 0]
    step.add("residuals", "Residuals of the static equations", found.to_frame())


def steady(state: State, model: Model, step: Step) -> None:
    levels = model.steady_state()
    step.notes += many_steady_states(model.compiled)
    add_steady_state(step, levels)
    state.session.put_steady_state(levels.to_dict())


def add_steady_state(step: Step, levels: pd.Series) -> None:
    table = (levels[list(step.variables)] + 0.0).rename_axis("variable").to_frame("value")
    step.add("steady_state", "Steady state", table)


def check(state: State, model: Model, step: Step) -> None:
    """As in Dynare, a model with no unique stable solution is reported, and the file goes on."""
    last = state.solution
    try:
        solution = state.solve(model, step)
    except SolutionError as error:
        if error.kind == "singular" or model.statement.planner:
            raise
        step.notes.append(str(error))
    state.solution = last
    step.add("determinate", "There is a unique stable solution", step.solution is not None)
    if model.statement.planner:
        step.add("eigenvalues", "Eigenvalues", solution.roots().to_frame())
        return
    timing = timing_of(model.compiled.layout)
    linear = step.solution.linear if step.solution else model.compiled.linearise({})
    now, following = reduced_pencil(equilibrate(linear.matrix)[0], timing)
    roots = linalg.eigvals(now, following) if len(now) else np.zeros(0, complex)
    roots = np.where(np.abs(roots) < _INFINITE, roots, np.inf)
    roots = roots[np.argsort(np.abs(roots), kind="stable")]
    columns = {"modulus": np.abs(roots), "real": roots.real + 0.0, "imaginary": roots.imag + 0.0}
    table = pd.DataFrame(columns, pd.RangeIndex(1, len(roots) + 1, name="root"))
    step.add("eigenvalues", "Eigenvalues", table)
    unstable = np.count_nonzero(np.abs(roots) >= state.stable_modulus())
    step.add("unstable_roots", "Eigenvalues above one in modulus", unstable)
    step.add("forward_looking", "Forward-looking variables", len(timing.forward))
