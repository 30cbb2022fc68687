"""The one warning that tells a reader what `read_mod` left out."""

from __future__ import annotations

import numpy as np

from dsgelib.dynare import leniency
from dsgelib.dynare.equations import Equations
from dsgelib.dynare.options import OPTIONS, objections
from dsgelib.dynare.session import Session
from dsgelib.dynare.source import Place
from dsgelib.dynare.words import SOLVING
from dsgelib.errors import DsgeError, listed
from dsgelib.model.compiled import CompiledModel

MAX_NOTES = 20
FILTERS = ("hp_filter", "one_sided_hp_filter", "bandpass_filter")
FOR_POSTERIOR = {"presample": "presample={}", "prefilter": "demean=True"}
# Options that change Dynare's numbers and are no part of a model, each with its idle value.
FOR_RUN = {
    "first_obs": "1",
    "nobs": None,
    "lik_init": "1",
    "mode_file": None,
    "relative_irf": None,
    "qz_criterium": None,
    "periods": "0",
}
LARGE = 500  # states and forward-looking variables; solving then takes more than a few seconds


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


def is_linear(model: CompiledModel) -> bool:
    return bool(model.statement.linear) or not model.dynamic.nonlinear


def _is_one_of_many(model: CompiledModel) -> bool:
    """Whether the search for the steady state stopped at an arbitrary point of a continuum."""
    if model.statement.guess is None or model.statement.planner or is_linear(model):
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


def skipped_code(session: Session) -> list[str]:
    places = session.matlab.skipped
    return [f"MATLAB code was skipped at {_skipped(places, session.path.name)}."] if places else []


def many_steady_states(model: CompiledModel) -> list[str]:
    note = (
        "The model has many steady states and initval is not one of them, so the one found "
        "here may not be Dynare's. Choose one with steady_state_model."
    )
    return [note] if _is_one_of_many(model) else []


def ignored_constraints(session: Session) -> list[str]:
    """The constraints that a solution around the steady state knows nothing of."""
    equations, notes = Equations(session.statements, session.names), []
    blocks = [x.span for x in session.statements if x.word == "occbin_constraints"]
    if spans := blocks + [line for _, line in equations.switching]:
        notes.append(
            f"The constraints at {spans[0].place} never bind in this solution: only "
            "occbin_solver uses occbin_constraints and the equations tagged bind."
        )
    if tags := list(equations.bounds.values()):
        notes.append(
            f"As in Dynare, the mcp tags ({tags[0].place}) are ignored: only "
            "perfect_foresight_solver(lmmcp) uses them."
        )
    return notes


def dynamic_size(model: CompiledModel) -> tuple[int, int]:
    """How many variables have a lag, and how many a lead, with those that long ones add."""
    n, layout = len(model.layout.names), model.layout
    used = np.array(layout.template.any(axis=0))
    used[list(layout.columns.values())] = True
    return int(used[2 * n : 3 * n].sum()), int(used[:n].sum())


def _unfollowed(session: Session) -> list[str]:
    """The options and commands that only `run_mod` follows, and those that nothing does."""
    notes = []
    for statement in session.statements:
        if statement.word in OPTIONS:
            found = objections(statement.word, statement.rest.options()[0])
            notes += [str(x) for x in found if x.span != session.options.get("order")]
    if writes := session.matlab.options_set():
        lines = dict.fromkeys(f"options_.{x.field} ({x.line.place})" for x in writes)
        notes.append(f"A model does not carry {', '.join(lines)}.")
    if command := session.command:
        options = command.rest.options()[0]
        idle = FOR_RUN.copy()
        if command.word == "estimation" and "logdata" not in options:
            idle["loglinear"] = None  # it takes the logs of the data too
        named = [
            f"{key} ({span.place})"
            for key, span in options.items()
            if key in idle and span.text != idle[key]
        ]
        named += [f"{x.word} ({x.span.place})" for x in session.later if x.word in SOLVING]
        if named:
            notes.append(f"A model does not carry {listed(named)}: dsgelib.run_mod follows them.")
    return notes


def warning_text(session: Session, model: CompiledModel) -> str:
    notes = skipped_code(session)
    options = {key: option.text for key, option in session.options.items()}
    command = session.command.word if session.command else ""
    if options.get("order", "1") != "1":
        notes.append(
            f"The file asks for order={options['order']}; solve() is of first order, and "
            f"dsgelib.second_order of second ({session.options['order'].place})."
        )
    elif command == "stoch_simul" and "order" not in options and not is_linear(model):
        notes.append("Dynare's default here is order=2: for that, use dsgelib.second_order.")
    notes += many_steady_states(model) + ignored_constraints(session)
    if sum(sizes := dynamic_size(model)) > LARGE:
        notes.append(
            "With its leads and lags the model has {:,} states and {:,} forward-looking "
            "variables, so solving it is slow.".format(*sizes)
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
    notes += dict.fromkeys(_unfollowed(session))  # never cut short
    return f"{session.path.name}: " + "\n".join(notes) if notes else ""
