"""A .mod file as a model and the commands that are run on it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from dsgelib.dynare.builder import Builder
from dsgelib.dynare.declarations import Declarations
from dsgelib.dynare.macros import expand
from dsgelib.dynare.notes import warning_text
from dsgelib.dynare.options import OPTIONS
from dsgelib.dynare.session import Session
from dsgelib.dynare.shocks import DeterministicShock
from dsgelib.dynare.source import Place, Span
from dsgelib.dynare.statements import ModStatement, Scanner
from dsgelib.dynare.words import COMPUTING, FORESIGHT, REPORTING
from dsgelib.errors import DsgeError, ModelError, ParseError
from dsgelib.model.compiled import CompiledModel

REPEAT = (
    "dsgelib does not run MATLAB code. To repeat a command for several values, use a macro loop: "
    "@#for ... @#endfor."
)


@dataclass(frozen=True)
class Command:
    """A command, with what the file has set by the time that it is reached.

    `model` is None if the command computes nothing from it. It has the file's own values: what an
    earlier `estimation` or `osr` finds goes in through `Session.put`. `initval` and `endval` hold
    what those blocks say, before any `steady`. They and the deterministic shocks are in levels,
    but a shock in `model` is the distance from its level in `shock_means`, if it has one there.
    `notes` name what the file says and the record lacks, such as `mshocks`. `spans` are the
    options and `rest` the arguments, each with its place in the file.
    """

    name: str
    place: Place
    options: Mapping[str, str]
    arguments: str
    model: CompiledModel | None
    initval: Mapping[str, float]
    endval: Mapping[str, float]
    deterministic_shocks: tuple[DeterministicShock, ...]
    shock_means: Mapping[str, float]
    notes: tuple[str, ...]
    spans: Mapping[str, Span]
    rest: Span


class ModFile:
    """`statements` are all of the file's, after its macros. Nothing in the file is run."""

    def __init__(
        self, path: str | os.PathLike[str], defines: Mapping[str, object] | None = None
    ) -> None:
        if not isinstance(path, str | os.PathLike) or "\n" in str(path):
            raise DsgeError("read_mod needs the path of a .mod file, not its text or an open file.")
        if not isinstance(defines, Mapping | None):
            raise DsgeError('defines must be a dict, like {"money_rule": 1}.')
        self.path = Path(os.path.expanduser(path))
        with self._named():
            scanner = Scanner(expand(self.path, defines or {}))
            self.statements = list(scanner.statements())
            self.names = Declarations(self.statements)
        self._notes = []
        if block := re.search(r"(?m)^[ \t]*%\{[ \t]*$", scanner.text):
            place = scanner.source.place(block.start())
            self._notes.append(f"As in Dynare, the %{{ at {place} does not hide the next lines.")

    def first_model(self) -> tuple[CompiledModel, str]:
        """The model at the first command that solves it, and a note on all that is left out."""
        with self._named():
            session = self.session()
            session.stop_at_first_solution()
            session.notes += self._notes
            model = Builder(session).model()
        return model, warning_text(session, model)

    def session(self) -> Session:
        """The state before the first statement."""
        return Session(self.path, self.statements, self.names)

    def commands(self, session: Session | None = None) -> Iterator[Command]:
        """Each command in turn. A fault is raised when it is reached, after those before it.

        A caller who gives the `session` can read it, and put results in it, between commands.
        """
        session = session or self.session()
        commands = [
            x for x in self.statements if x.word in COMPUTING | REPORTING | {"ramsey_model"}
        ]
        computing = [x for x in commands if x.word in COMPUTING]
        waiting = {id(x) for x in commands}
        with self._named():
            for statement in session.follow():
                if id(statement) in waiting:
                    yield self._command(session, statement)
                    session.matlab.is_last |= bool(computing) and statement is computing[-1]
            if solves := session.matlab.solves:
                raise solves.error(f"this code solves the model. {REPEAT}")

    def _command(self, session: Session, statement: ModStatement) -> Command:
        if not session.matlab.certain and statement.word in COMPUTING:
            raise statement.span.error(f"code decides whether or how often this runs. {REPEAT}")
        if statement.word in ("steady", "check", "resid"):
            session.foresee_planner()
        # Building a model fills in values and adds notes, which later commands must not inherit.
        values, notes = dict(session.workspace.values), list(session.notes)
        builder = Builder(session) if statement.word in COMPUTING else None
        model = None
        if builder and statement.word in FORESIGHT:
            model = builder.dynamic_model()
        elif builder:
            model = builder.static_model() if statement.word == "resid" else builder.model()
        means = builder.calibration.shock_means() if builder else {}
        unread = [
            f"What {x.word} ({x.span.place}) says of a path is left out."
            for x in session.unread
            if x.word != "histval"
        ]
        said = (*self._notes, *session.notes, *unread)
        session.workspace.values, session.notes[:] = values, notes
        has_options = model or statement.word in OPTIONS
        options, rest = statement.rest.options() if has_options else ({}, statement.rest)
        return Command(
            statement.word,
            statement.span.place,
            {key: option.text for key, option in options.items()},
            rest.text,
            model,
            {name: value.sure() for name, value in session.blocks["initval"].items()},
            {name: value.sure() for name, value in session.blocks["endval"].items()},
            session.shocks.deterministic(),
            {name: mean.value for name, mean in means.items()},
            said,
            options,
            rest,
        )

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except RecursionError:
            raise ParseError(f"{self.path.name}: an expression is nested too deeply.") from None
        except ModelError as error:
            raise type(error)(f"{self.path.name}: {error}") from None
