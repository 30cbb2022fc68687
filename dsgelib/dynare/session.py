"""Following a file's statements in order, with the state that Dynare would have."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path

from dsgelib.dynare.blocks import SERVING, Blocks
from dsgelib.dynare.closed_form import Assignment, ClosedForm
from dsgelib.dynare.declarations import Declarations
from dsgelib.dynare.expressions import assignment
from dsgelib.dynare.matlab import Matlab
from dsgelib.dynare.priors import Priors
from dsgelib.dynare.shocks import Shocks
from dsgelib.dynare.source import Source, Span, is_file, read_text
from dsgelib.dynare.statements import ModStatement
from dsgelib.dynare.words import NONLINEAR_SIMULATION, SOLVING, UNSUPPORTED
from dsgelib.dynare.workspace import Value, Workspace, needs_matlab
from dsgelib.errors import ParseError, unknown
from dsgelib.language.tree import names_in

DISCOUNT = "optimal_policy_discount_factor"  # Dynare's name for `planner_discount`
PLANNERS = ("ramsey_model", "ramsey_policy", "discretionary_policy")
MOVES_TO_PRIORS = ("dynare_sensitivity", "sensitivity", "identification", "prior_function")
PATHS = ("mshocks", "histval", "histval_file", "initval_file", "smoother2histval")
CHANGES_FILTER = ("filter_initial_state", "heteroskedastic_shocks", "deterministic_trends", "data")
NEW_STYLE_PRIOR = re.compile(r"\w+(?:\([\w\s,]*\))?\s*\.\s*(?:\w+\.)?(?:prior|options|subsamples)")
MAX_STEADY_LINES = 200_000


class Session:
    def __init__(self, path: Path, statements: list[ModStatement], names: Declarations) -> None:
        self.path, self.statements, self.names = path, statements, names
        self.notes: list[str] = []
        self.workspace = Workspace(names)
        self.matlab = Matlab(self.workspace, path.parent, self.notes)
        self.shocks = Shocks(self.workspace, self.notes)
        self.priors = Priors(self.workspace, self.notes)
        self.serving = Blocks(self.workspace)
        self.reached: ModStatement | None = None
        self.command: ModStatement | None = None
        self.policy: ModStatement | None = None
        self.options: dict[str, Span] = {}
        self._steady_lines = 0
        self._moved: ModStatement | None = None
        self.blocks: dict[str, dict[str, Value]] = {"initval": {}, "endval": {}}
        self.initial: dict[str, Value] | None = None  # the levels that `endval` found
        self.unread: list[ModStatement] = []  # paths that only a nonlinear simulation needs
        self.for_filter: list[ModStatement] = []  # what only the Kalman filter needs
        self.later: list[ModStatement] = []  # those that `read_mod` does not reach
        self._waiting = iter(statements)

    def follow(self) -> Iterator[ModStatement]:
        """Take in each statement, and pause after each of Dynare's own that is reached."""
        for statement in self._waiting:
            self.reached = statement
            if not statement.word:
                self.matlab.read(statement.span)
            elif self.matlab.live:
                self._follow(statement)
                yield statement
            if self.matlab.finished:
                return

    def stop_at_first_solution(self) -> None:
        """Go as far as `read_mod` does, and note what a first-order solution leaves out."""
        for statement in self.follow():
            if (word := statement.word) in NONLINEAR_SIMULATION:
                place = statement.span.place
                self.notes.append(f"{word} ({place}) is left out: read_mod runs no command.")
            if self.command:
                break
        for entry, *_ in self.shocks.timed:
            self.notes.append(f"The deterministic shock at {entry.place} is left out.")
        for statement in self.for_filter:
            self.notes.append(
                f"{statement.word} ({statement.span.place}) is left out of estimation."
            )
        self.later = list(self._waiting)
        self._after(self.later)

    def put(self, values: Mapping[str, float]) -> None:
        """Take in what a command found, for the lines after it. Names are as in priors."""
        shocks, pairs = self.shocks, self.priors.pairs
        correlations = shocks.correlations(Value.sure)
        for name, number in values.items():
            if name not in pairs:
                is_parameter = self.names.kinds[name] == "parameters"
                self.workspace.set(
                    ("parameter" if is_parameter else "deviation", name), Value(number)
                )
        # A new standard deviation leaves a correlation as it was, and a stated covariance too.
        kept = {pair: x for pair, x in correlations.items() if not shocks.is_covariance[pair]}
        for pair, size in (kept | {pairs[x]: values[x] for x in pairs.keys() & values}).items():
            shocks.relate(*pair, Value(float(size)), is_correlation=True)
        self._moved = None

    def put_steady_state(self, levels: Mapping[str, float]) -> None:
        for name in self.names.of("var"):
            self.workspace.set(("level", name), Value(float(levels[name])))

    def levels(self) -> dict[str, Value]:
        """Where `initval`, `endval` and `steady` have left the variables and the shocks."""
        return {key[1]: x for key, x in self.workspace.values.items() if key[0] == "level"}

    def foresee_planner(self) -> None:
        """Dynare gives the model its planner from the start, so `steady` may come before one."""
        for statement in self.statements:
            if self.policy is None and statement.word in PLANNERS:
                self.policy, options = statement, statement.rest.options()[0]
                self.options |= {key: options[key] for key in options.keys() & {"instruments"}}
                self._discount(options)

    def _discount(self, options: Mapping[str, Span]) -> None:
        if "planner_discount" in options:
            discount = self.workspace.value(options["planner_discount"])
            self.workspace.set(("parameter", DISCOUNT), discount)

    def _follow(self, statement: ModStatement) -> None:
        word, span = statement.word, statement.span
        if word in PATHS or (word in ("shocks", "endval") and "learnt_in" in statement.rest.text):
            self.unread.append(statement)
        if word in ("observation_trends", *CHANGES_FILTER):
            self.for_filter.append(statement)
        if word == "=":
            self._assign(span)
        elif word in ("initval", "endval"):
            if word == "endval":
                self.initial = self.levels()
            for line in statement.body:
                name, right = assignment(line)
                self.names.known(line.cut(0, len(name)), "var", "varexo", "varexo_det")
                self.blocks[word][name] = value = self.workspace.value(right)
                self.workspace.set(("level", name), value)  # the later block gives the guess
        elif word == "shocks":
            self.shocks.read(statement)
        elif word == "sigma_e":
            self.shocks.read_matrix(statement)
        elif word in ("steady", "check", "resid"):
            if nocheck := statement.rest.options()[0].get("nocheck"):
                self.options["nocheck"] = nocheck
            self._steady(span, moves_variables=word == "steady")
        elif word == "load_params_and_steady_state":
            self._load(statement.rest)
        elif word in UNSUPPORTED:
            raise span.error(f"dsgelib does not support {word}, which would change the model.")
        elif word.startswith("estimated_params"):
            self.priors.read(statement)
        elif word in MOVES_TO_PRIORS and self.priors.starts:
            self._moved = statement
        elif word in SERVING:
            self.serving.read(statement)
        elif word in ("calib_smoother", "shock_decomposition"):
            if loglinear := statement.rest.options()[0].get("loglinear"):
                self.options["loglinear"] = loglinear
        elif word in SOLVING or word in PLANNERS:
            options = statement.rest.options()[0]
            for key in options.keys() - {"loglinear", "linear"}:
                if difflib.get_close_matches(key[:100], ["loglinear"], cutoff=0.85):
                    raise span.error(unknown("option", key, ["loglinear"]))
            self.options |= options
            if word in PLANNERS:
                self.policy = statement
            self._discount(options)
            if word in SOLVING:
                self.command = statement
            if self._moved and self.command and word != "estimation":
                moved = self._moved
                raise moved.span.error(
                    f"{moved.word} changes the estimated parameters before {word} uses them. "
                    "Move it further down, or remove it."
                )

    def _assign(self, span: Span) -> None:
        if NEW_STYLE_PRIOR.match(span.text):
            self.notes.append(f"The prior at {span.place} is left out: use estimated_params.")
            self.priors.unsupported.append(span)
            return
        name, right = assignment(span)
        if self.names.kinds.get(name) != "parameters":
            raise span.error(f"{name!r} is not a parameter. Is a `model;` or `initval;` missing?")
        value = self.workspace.value(right)
        if value.doubt:
            self.matlab.skip(right)
        self.workspace.set(("parameter", name), value)
        self.workspace.set(("matlab", name), value)
        self.matlab.assigned.pop(name, None)

    @cached_property
    def closed_form(self) -> list[Assignment] | None:
        """The assignments of `steady_state_model`, wherever in the file it stands."""
        blocks = [block for block in self.statements if block.word == "steady_state_model"]
        return ClosedForm(blocks, self.names, self.path.parent).lines if blocks else None

    def _steady(self, span: Span, moves_variables: bool) -> None:
        """Later lines see the parameters that `steady_state_model` has set by now."""
        workspace = self.workspace
        self._steady_lines += len(self.closed_form or self.names.kinds)
        if self._steady_lines > MAX_STEADY_LINES:
            raise span.error("the steady state is asked for too many times.")
        if self.closed_form is None:
            for name in self.names.of("var") if moves_variables else ():
                guess = workspace.find(name, span, native=False)
                reason = f"a value depends on the steady state of {name!r} found here"
                workspace.set(
                    ("level", name), Value(guess.number, doubt=needs_matlab(span, reason))
                )
            return
        scratch = Workspace(self.names)
        scratch.values = {k: v for k, v in workspace.values.items() if k[0] != "matlab"}
        for name, tree, line in self.closed_form:
            kind = {"parameters": "parameter", "var": "level"}.get(self.names.kinds.get(name, ""))
            found = scratch.of_tree(tree, line)
            value = Value(found.number, doubt=found.doubt)
            scratch.set((kind or "matlab", name), value)
            if kind == "parameter" or (kind == "level" and moves_variables):
                workspace.set((kind, name), value)

    def _load(self, rest: Span) -> None:
        """A text file of names and numbers, as `save_params_and_steady_state` writes it."""
        path = self.path.parent / rest.text.strip("()'\" ")
        if not is_file(path):
            raise rest.error(f"there is no file {path.name[:200]!r} to load.")
        text = read_text(path)
        whole = Span(text, 0, Source.plain(path.name, text))
        for pair in re.finditer(r"(\S+)\s+(\S+)|\S+", text):
            if pair[1] is None:
                raise whole.error("expected a name and a number.", pair.start())
            if kind := self.names.kinds.get(pair[1]):
                key = ("parameter" if kind == "parameters" else "level", pair[1])
                self.workspace.set(key, self.workspace.value(whole.group(pair, 2), native=True))

    def _after(self, statements: list[ModStatement]) -> None:
        """Priors that follow a first `stoch_simul` are kept, if they are plain numbers."""
        self.matlab.skipped += [later.span.place for later in statements if not later.word]
        if self.priors.starts or (self.command and self.command.word == "estimation"):
            return
        notes: list[str] = []
        priors = Priors(Workspace(self.names), notes)
        for statement in statements:
            if statement.word == "estimation":
                self.options = {
                    key: value
                    for key, value in statement.rest.options()[0].items()
                    if key in ("presample", "prefilter")
                } | self.options
                break
            if statement.word.startswith("estimated_params"):
                try:
                    priors.read(statement)
                except ParseError:
                    place = statement.span.place
                    self.notes.append(
                        f"The priors at {place} are left out: they need later values."
                    )
                    return
        self.priors = priors
        self.notes += notes

    def unassigned_inputs(self) -> set[str]:
        """The declared names that `steady_state_model` reads before it sets them."""
        needed: set[str] = set()
        assigned: set[str] = set()
        for name, tree, _ in self.closed_form or ():
            needed |= {used.name for used in names_in(tree)} - assigned
            assigned.add(name)
        return needed
