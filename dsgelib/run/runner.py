"""`run_mod`: each command of a file in turn, with what the earlier ones left."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from dsgelib.core.model import Model, model_of
from dsgelib.dynare import notes
from dsgelib.dynare.options import BLOCK_OPTIONS, ONLY, OPTIONS, objections
from dsgelib.dynare.reader import Command, ModFile
from dsgelib.dynare.source import Span
from dsgelib.dynare.words import NONLINEAR_SIMULATION, SOLVING, words
from dsgelib.errors import DsgeError, DsgeWarning, ParseError, warn
from dsgelib.run import (
    carrying,
    estimation,
    identification,
    omissions,
    paths,
    policy,
    results,
    simulation,
    smoothing,
    steady,
)
from dsgelib.run.folder import Folder
from dsgelib.run.records import Failure, Run, Step
from dsgelib.run.settings import Settings
from dsgelib.run.state import State
from dsgelib.validation import checked_call, checked_jobs

# Each function fills in the step that it is given. A command that is not here is named in a note.
STEPS: dict[str, Callable[[State, Model, Step], None]] = {
    "resid": steady.resid,
    "steady": steady.steady,
    "check": steady.check,
    "stoch_simul": simulation.stoch_simul,
    "forecast": simulation.forecast,
    "osr": policy.osr,
    "ramsey_policy": policy.planned,
    "discretionary_policy": policy.planned,
    "estimation": estimation.estimation,
    "calib_smoother": smoothing.calib_smoother,
    "shock_decomposition": smoothing.shock_decomposition,
    "identification": identification.identification,
    "perfect_foresight_setup": paths.setup,
    "perfect_foresight_solver": paths.solver,
    "simul": paths.simul,
    "occbin_setup": paths.occbin_setup,
    "occbin_solver": paths.occbin_solver,
    "occbin_graph": paths.occbin_graph,
}
FILTERING = words("estimation calib_smoother shock_decomposition")
# These approximate the model around its steady state.
LOCAL = SOLVING | FILTERING | words("forecast identification")
# These only declare something, which the reader has taken in.
DECLARING = words("osr_params ramsey_model model_local_variable external_function data")


def _objected(word: str, options: Mapping[str, Span]) -> list[str]:
    """A note for each option that is not followed, or an error if the numbers would be wrong."""
    found = list(objections(word, options))
    for objection in found:
        if objection.stops:
            raise objection.span.error(objection.reason)
    return list(map(str, found))


class Runner:
    """`begun` and `ended` are told of each step, so that a command line can show it."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        defines: Mapping[str, object] | None = None,
        folder: Folder | None = None,
        progress: bool = True,
        jobs: int | None = None,
    ) -> None:
        self.path, self.defines, self.folder = path, defines, folder
        self.progress, self.jobs = progress, checked_jobs(jobs)
        self.run = Run(Path(path))
        self._state: State | None = None
        self._step: Step | None = None
        self._said: set[str] = set()

    def begun(self, step: Step) -> None:
        pass

    def ended(self, step: Step) -> None:
        pass

    def to_the_end(self) -> Run:
        """Whatever stops the run, an interruption too, becomes its `failure`."""
        run = self.run
        try:
            self._follow()
            run.status = "finished"
        except (Exception, KeyboardInterrupt) as error:
            run.status = "interrupted" if isinstance(error, KeyboardInterrupt) else "failed"
            run.failure = self._failure(error)
        if self._state:
            session = self._state.session
            run.notes += self._new([*session.notes, *notes.skipped_code(session)])
        if self.folder and run.failure and not run.steps:  # a typing slip must cost no results
            run.notes += self.folder.spare_report()
        return run

    def _follow(self) -> None:
        file = ModFile(self.path, self.defines)
        self._state = state = State(file.session(), self.folder, self.progress, self.jobs)
        for block in (x for x in file.statements if x.word in BLOCK_OPTIONS):
            self.run.notes += _objected(block.word, block.rest.options()[0])
        for command in file.commands(state.session):
            said = _objected(command.name, command.spans)
            self._take_writes(state)
            if command.name in STEPS:
                self._take(state, command)
            else:
                self.run.notes += said
                self._other(state, command)
        if not self.run.steps:
            state.session.reached = None
            file.first_model()  # a fault in the model is the likelier reason
            self.run.notes.append(
                "The file has no command that computes anything. Add one, such as "
                "`stoch_simul(order=1);`."
            )

    def _take_writes(self, state: State) -> None:
        """The lines such as `options_.irf = 20` since the last command."""
        matlab = state.session.matlab
        for write in () if matlab.is_last else matlab.options_set():
            if write.value:
                matlab.skipped.remove(write.line.place)
            if write.option == "order":
                self.run.notes.append(
                    f"{write.line.place}: as in Dynare, options_.order has no effect, since each "
                    "command sets its own. Write order= in the command."
                )
            else:
                state.settings.write(write)

    def _take(self, state: State, command: Command) -> None:
        assert command.model
        place, model = command.place, model_of(command.model)
        self._step = step = Step(command.name, place.line, place.file, dict(command.options), model)
        step.shock_levels = dict(command.shock_means)
        self.begun(step)
        self._say_size(state, model)
        if self.folder and command.name == "estimation":  # it may be long, and may be killed
            self.folder.write({"results.json": results.as_json(self.run)})
        names = state.session.names
        chosen = names.listed(command.rest, "var") if command.arguments else names.of("var")
        step.variables = tuple(dict.fromkeys(chosen))
        step.notes += self._new(list(command.notes))
        # The steps that solve word their own note on the order, which a linear model does not need.
        step.notes += [
            str(x)
            for x in objections(command.name, command.spans)
            if x.name != "order" or command.name == "identification"
        ]
        if command.name in FILTERING and state.surprises is not None:
            raise DsgeError(
                "after occbin_setup, Dynare would filter the data with the constraints, which "
                "dsgelib cannot. To filter without them, put this command before occbin_setup."
            )
        held = state.settings
        if command.name == "identification":  # Dynare keeps its options apart from all others
            state.settings = Settings()
        known = OPTIONS[command.name]
        state.settings.update({k: span for k, span in command.spans.items() if k in known})
        written = known.keys() & state.settings.written.keys()
        step.notes += _objected(command.name, {k: held.spans[k] for k in sorted(written)})
        if command.name in FILTERING:  # they all use estimation's filter
            written = (ONLY.keys() - known.keys()) & held.written.keys()
            _objected("estimation", {k: held.spans[k] for k in sorted(written)})
        if command.name in LOCAL:
            step.notes += omissions.around_steady_state(state, model)
        step.notes += omissions.along_path(state, command.name)
        with warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
            warnings.simplefilter("always")
            try:
                STEPS[command.name](state, model, step)
            finally:
                said = [str(x.message) for x in caught if issubclass(x.category, DsgeWarning)]
                if command.name != "shock_decomposition":  # it is meant to use the earlier data
                    said += state.settings.inherited()
                step.notes = list(dict.fromkeys(step.notes + said))
                state.settings = held
        self.run.steps.append(step)
        self._step = None
        self.ended(step)

    def _other(self, state: State, command: Command) -> None:
        name, rest = command.name, command.rest
        if name in NONLINEAR_SIMULATION - {"occbin_write_regimes"}:
            raise command.place.error(
                f"dsgelib cannot run {name}: use perfect_foresight_solver or occbin_solver. For a "
                "surprise along a path, call dsgelib.perfect_foresight with `start` in Python."
            )
        if name == "periods":
            state.settings.written.pop("periods", None)
            state.settings.spans["periods"] = rest.cut(rest.text.startswith("="))
        elif name == "set_dynare_seed":
            if seed := re.search(r"[(,]\s*([0-9]{1,18})\s*\)", rest.text):
                state.seed, state.random = int(seed[1]), np.random.default_rng(int(seed[1]))
            else:
                self.run.notes.append(f"{command.place}: the seed is no number, so it is not used.")
        elif name == "rplot" and self._has_paths(re.findall(r"\w+", rest.text)):
            pass  # the report draws them
        elif name not in DECLARING and not (
            name in carrying.COMMANDS and carrying.carried(state, command)
        ):
            self.run.notes.append(f"{command.place}: {name} is not supported, and was not run.")

    def _has_paths(self, names: list[str]) -> bool:
        """Whether the last path or simulation has all of these."""
        for step in reversed(self.run.steps):
            tables = [step.tables.get("paths"), step.tables.get("shock_paths"), step.simulation]
            if drawn := {name for table in tables if table is not None for name in table}:
                return drawn.issuperset(names)
        return False

    def _say_size(self, state: State, model: Model) -> None:
        if sum(sizes := notes.dynamic_size(model.compiled)) > notes.LARGE:
            size = "With its leads and lags the model has {:,} states and {:,} forward-looking "
            for text in self._new([size.format(*sizes) + "variables. Each solution is slow."]):
                state.say(text)

    def _new(self, texts: list[str]) -> list[str]:
        fresh = [text for text in dict.fromkeys(texts) if text not in self._said]
        self._said.update(fresh)
        return fresh

    def _failure(self, error: BaseException) -> Failure:
        step, message = self._step, str(error)
        if isinstance(error, ParseError) and error.line:
            return Failure(message, error.file, error.line, step, error)
        if isinstance(error, KeyboardInterrupt):
            message = "The run was interrupted."
        elif isinstance(error, MemoryError):
            message = "There is not enough memory. Ask for fewer periods or draws."
        elif not isinstance(error, DsgeError):
            message = (
                f"dsgelib itself failed ({type(error).__name__}: {message[:200]}). "
                "Please report this, with the file."
            )
        message = message.removeprefix(f"{self.run.path.name}: ")
        if statement := self._state and self._state.session.reached:
            place = statement.span.place
            message = f"{place}, {statement.word or 'MATLAB code'}: {message}"
            return Failure(message, place.file, place.line, step, error)
        return Failure(message, self.run.path.name, None, step, error)


@checked_call
def run_mod(
    path: str | os.PathLike[str],
    defines: Mapping[str, object] | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    progress: bool = True,
) -> Run:
    """Run every command of a Dynare file, in order. No MATLAB code in it is run.

    Parameters
    ----------
    path : str or Path
        The .mod file.
    defines : dict, optional
        Values of macro variables, as for `read_mod`.
    out : str or Path, optional
        A folder for results.json and for an estimation's draws, which the same call then resumes.
        Without it nothing is written. A report in the folder is left as it is.
    jobs : int, optional
        joblib's number of processes for an estimation's chains. The draws do not depend on it.
    progress : bool, optional
        Whether long work shows how far it has come.

    Returns
    -------
    Run
        It has one of its `steps` for each command.

    Raises
    ------
    DsgeError
        With the line and the cause, if a command fails. The error's `run` has the steps before it.

    Warns
    -----
    DsgeWarning
        Once, with all the notes: what was left out, and where results are not Dynare's.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> text = "var x; varexo e; model; x = 0.5*x(-1) + e; end; shocks; var e; stderr 1; end;"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "ar.mod")
    ...     _ = file.write_text(text + "check; stoch_simul(order=1, irf=3);")
    ...     run = run_mod(file)
    >>> run
    <Run of ar.mod, finished: check, stoch_simul>
    >>> run.steps[-1].irfs["e"]["x"].tolist()
    [1.0, 0.5, 0.25]
    """
    if not isinstance(path, str | os.PathLike) or "\n" in str(path):
        raise DsgeError("run_mod needs the path of a .mod file, not its text or an open file.")
    if not isinstance(out, str | os.PathLike | None):
        raise DsgeError(f"out must be the path of a folder, not a {type(out).__name__}.")
    if not os.path.isfile(os.path.expanduser(path)):
        raise DsgeError(f"There is no file {str(path)!r}.")
    folder = None if out is None else Folder(out)
    run = Runner(path, defines, folder, progress, jobs).to_the_end()
    if folder:
        folder.write({"results.json": results.as_json(run)})
    said = [f"{x.command}, line {x.line}: {note}" for x in run.steps for note in x.notes]
    if folder:  # not in the run's own notes, which a new report would show
        said += [note for note in folder.spare_report() if note not in run.notes]
    if said + run.notes:
        warn(f"{run.path.name}: " + "\n".join(said + run.notes))
    if failure := run.failure:
        if isinstance(failure.error, DsgeError):
            failure.error.args = (failure.message,)
        failure.error.run = run  # type: ignore[attr-defined]
        raise failure.error
    return run
