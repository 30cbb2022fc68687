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
from dsgelib.dynare.session import Session
from dsgelib.dynare.shocks import DeterministicShock
from dsgelib.dynare.source import Place
from dsgelib.dynare.statements import ModStatement, Scanner
from dsgelib.dynare.words import COMPUTING, REPORTING
from dsgelib.dynare.workspace import needs_matlab
from dsgelib.errors import DsgeError, ModelError, ParseError
from dsgelib.model.compiled import CompiledModel


@dataclass(frozen=True)
class Command:
    """A command, with what the file has set by the time that it is reached.

    `model` is None if the command computes nothing from it. It has the file's own values: what an
    earlier `estimation` or `osr` finds is for the caller to put in. `initval` and `endval` hold
    what those blocks say, before any `steady`. They and the deterministic shocks are in levels,
    but a shock in `model` is the distance from its level in `shock_means`, if it has one there.
    `notes` name what the file says and the record lacks, such as `histval`.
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
            session = Session(self.path, self.statements, self.names)
            session.stop_at_first_solution()
            session.notes += self._notes
            model = Builder(session).model()
        return model, warning_text(session, model)

    def commands(self) -> Iterator[Command]:
        """Each command in turn. A fault is raised when it is reached, after those before it."""
        with self._named():
            session = Session(self.path, self.statements, self.names)
            for statement in session.follow():
                if statement.word in COMPUTING | REPORTING:
                    yield self._command(session, statement)
            if solves := session.matlab.solves:
                raise needs_matlab(solves, "this code solves the model")

    def _command(self, session: Session, statement: ModStatement) -> Command:
        if not session.matlab.certain:
            raise needs_matlab(statement.span, "code decides whether or how often this runs")
        # Building a model fills in values and adds notes, which later commands must not inherit.
        values, notes = dict(session.workspace.values), list(session.notes)
        builder = Builder(session) if statement.word in COMPUTING else None
        model = builder.model() if builder else None
        means = builder.calibration.shock_means() if builder else {}
        unread = [
            f"What {x.word} ({x.span.place}) says of a path is left out." for x in session.unread
        ]
        said = (*self._notes, *session.notes, *unread)
        session.workspace.values, session.notes[:] = values, notes
        options, rest = statement.rest.options() if model else ({}, statement.rest)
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
        )

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except RecursionError:
            raise ParseError(f"{self.path.name}: an expression is nested too deeply.") from None
        except ModelError as error:
            raise type(error)(f"{self.path.name}: {error}") from None
