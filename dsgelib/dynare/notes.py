"""The one warning that tells a reader what `read_mod` left out."""

from __future__ import annotations

import numpy as np

from dsgelib.dynare import leniency
from dsgelib.dynare.session import Session
from dsgelib.dynare.source import Place
from dsgelib.errors import DsgeError, listed
from dsgelib.model.compiled import CompiledModel

MAX_NOTES = 20
FILTERS = ("hp_filter", "one_sided_hp_filter", "bandpass_filter")
FOR_POSTERIOR = {"presample": "presample={}", "prefilter": "demean=True"}


def _runs(lines: list[int]) -> list[str]:
    """3, 4, 5, 9 as 3-5 and 9."""
    present = set(lines)
    firsts = [line for line in lines if line - 1 not in present]
    lasts = [line for line in lines if line + 1 not in present]
    return [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True)]


def _skipped(places: list[Place], main_file: str) -> str:
    files: dict[str, set[int]] = {}
    for place in places:
        files.setdefault(place.file, set()).add(place.line)
    return "; ".join(
        f"line{'s' * (len(lines) > 1)} {listed(_runs(sorted(lines)), 40)}"
        + (f" of {file}" if file != main_file else "")
        for file, lines in files.items()
    )


def _is_linear(model: CompiledModel) -> bool:
    return bool(model.statement.linear) or not model.dynamic.nonlinear


def _is_one_of_many(model: CompiledModel) -> bool:
    """Whether the search for the steady state stopped at an arbitrary point of a continuum."""
    if model.statement.guess is None or model.statement.planner or _is_linear(model):
        return False
    try:
        linear = model.linearise({})
    except DsgeError:  # `solve` will say why
        return False
    start = leniency.starting_point(model)
    if np.allclose(linear.steady_state, [start[x] for x in model.scope.variables], rtol=1e-4):
        return False
    static = model.static.jacobian(model.static.evaluate(linear.parameters, linear.steady_state))
    return bool(np.linalg.matrix_rank(static) < len(static))


def warning_text(session: Session, model: CompiledModel) -> str:
    notes = []
    options = {key: option.text for key, option in session.options.items()}
    command = session.command.word if session.command else ""
    if places := session.matlab.skipped:
        notes.append(f"MATLAB code was skipped at {_skipped(places, session.path.name)}.")
    if options.get("order", "1") != "1":
        notes.append(f"The file asks for order={options['order']}; dsgelib solves at first order.")
    elif command == "stoch_simul" and "order" not in options and not _is_linear(model):
        notes.append("Dynare's default here is order=2; dsgelib solves at first order.")
    if _is_one_of_many(model):
        notes.append(
            "The model has many steady states and initval is not one of them, so the one found "
            "here may not be Dynare's. Choose one with steady_state_model."
        )
    if command == "osr":
        notes.append(
            "The rule keeps the file's coefficients: dsgelib.optimal_rule does osr's search."
        )
    if filters := [key for key in FILTERS if options.get(key, "0") != "0"]:
        notes.append(f"{filters[0]} is not applied: moments are unfiltered unless you pass hp=.")
    for key, keyword in FOR_POSTERIOR.items():
        if options.get(key, "0") != "0":
            notes.append(f"For {key}, pass {keyword.format(options[key])} to Posterior.")
    free = [name for name in session.priors.starts if name not in session.priors.priors]
    if free and not session.priors.by_code:
        notes.append(f"With no prior or finite bounds, {listed(free)} will not be estimated.")
    notes = list(dict.fromkeys(notes + session.notes))
    if len(notes) > MAX_NOTES:
        notes[MAX_NOTES:] = [f"There are {len(notes) - MAX_NOTES} more notes like these."]
    return f"{session.path.name}: " + "\n".join(notes) if notes else ""
