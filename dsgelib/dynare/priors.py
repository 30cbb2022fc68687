"""The `estimated_params` block and its two companions."""

from __future__ import annotations

import dataclasses
import math
import re

from dsgelib.dynare.source import Span
from dsgelib.dynare.statements import ModStatement
from dsgelib.dynare.workspace import NeedsMatlabError, Workspace
from dsgelib.errors import ParseError, unknown
from dsgelib.model.records import Prior

SHAPES = {
    "beta_pdf": "beta",
    "gamma_pdf": "gamma",
    "normal_pdf": "normal",
    "uniform_pdf": "uniform",
    "inv_gamma_pdf": "inv_gamma",
    "inv_gamma1_pdf": "inv_gamma",
    "inv_gamma2_pdf": "inv_gamma2",
    "weibull_pdf": "weibull",
}


class Priors:
    def __init__(self, workspace: Workspace, notes: list[str]) -> None:
        self.workspace, self.notes = workspace, notes
        self.priors: dict[str, Prior] = {}
        self.starts: dict[str, float | None] = {}  # of everything estimated, with a prior or not
        self.by_code: dict[str, ParseError] = {}  # the entries that need MATLAB, and why
        self.given: dict[str, float] = {}  # the starting values that the file states
        self.flat: dict[str, tuple[float, float]] = {}  # the bounds of entries with no prior shape
        self.pairs: dict[str, tuple[str, str]] = {}  # the shocks of each estimated correlation
        self.lines: dict[str, Span] = {}
        self.unsupported: list[Span] = []
        self.added: list[Span] = []  # the blocks that add to an earlier one
        self.use_calibration = False

    def read(self, statement: ModStatement) -> None:
        options = statement.rest.options()[0]
        if "overwrite" in options:
            self.priors, self.starts, self.by_code = {}, {}, {}
            self.given, self.flat, self.pairs, self.unsupported = {}, {}, {}, []
            self.added = []
        if statement.word == "estimated_params" and self.starts:
            self.added.append(statement.span)
        if "use_calibration" in options:
            self.use_calibration = True
            self.priors = {k: dataclasses.replace(v, start=None) for k, v in self.priors.items()}
        for line in statement.body:
            target, *fields = line.split()
            names = self.workspace.names
            if re.match(r"corr\s|dsge_prior_weight$", target.text, re.IGNORECASE):
                first, second = sorted((target.text[4:].strip(), fields[0].text if fields else ""))
                if not names.kinds.get(first) == names.kinds.get(second) == "varexo":
                    self.notes.append(f"The entry at {line.place} is not estimated by dsgelib.")
                    self.unsupported.append(line)
                    continue
                name, fields = f"corr_{first}_{second}", fields[1:]
                while name in names.kinds:
                    name += "_"
                self.pairs[name] = first, second
            elif re.match(r"stderr\s", target.text, re.IGNORECASE):
                name = names.known(target.cut(len("stderr")), "varexo", "var")
            else:
                name = names.known(target, "parameters")
            self.lines.setdefault(name, line)
            try:
                self._entry(statement.word, name, fields, line)
            except NeedsMatlabError as error:
                if not self.by_code:
                    self.notes.append(f"All priors are left out: {line.place} needs MATLAB code.")
                self.by_code[name] = error
                self.starts[name] = None
        if self.by_code:  # the rest alone would give another posterior
            self.priors = {}

    def _entry(self, block: str, name: str, fields: list[Span], line: Span) -> None:
        if block == "estimated_params":
            self._prior(name, fields, line)
        elif block == "estimated_params_init":
            self._start(name, self._numbers(fields, line, 1)[0])
        else:
            self._bound(name, *self._numbers(fields, line, 2))

    def _numbers(self, fields: list[Span], line: Span, most: int) -> list[float | None]:
        if len(fields) > most:
            raise fields[most].error("expected a prior shape such as beta_pdf, or ';'.")
        numbers = [self._number(field) for field in fields]
        return numbers + [None] * (most - len(numbers))

    def _number(self, field: Span) -> float | None:
        if field.text.lower() in ("", "nan"):
            return None
        if field.text.lower().lstrip("+-") == "inf":
            return -math.inf if field.text.startswith("-") else math.inf
        return self.workspace.value(field).sure()

    def _prior(self, name: str, fields: list[Span], line: Span) -> None:
        at = next((i for i, x in enumerate(fields) if x.text.lower().endswith("_pdf")), len(fields))
        start, lowest, highest = self._numbers(fields[:at], line, 3)
        self.starts[name] = None
        if at == len(fields):
            self.flat[name] = (-math.inf, math.inf)
        else:
            if (shape := fields[at].text.lower()) not in SHAPES:
                raise fields[at].error(unknown("prior shape", shape, SHAPES))
            mean, sd, lower, upper, _ = self._numbers(fields[at + 1 :], line, 5)
            ends = [end for end in (lower, upper) if end is not None]
            self.priors[name] = Prior(SHAPES[shape], mean, sd, lower, upper)
            if mean is None and len(ends) < 2:
                raise line.error("expected the prior's mean and standard deviation.")
            self.starts[name] = sum(ends) / 2 if mean is None else mean
        self._start(name, start)
        self._bound(name, lowest, highest)

    def _start(self, name: str, start: float | None) -> None:
        if start is not None and name in self.starts:
            self.starts[name] = self.given[name] = start
            if name in self.priors:
                self.priors[name] = dataclasses.replace(self.priors[name], start=start)

    def _bound(self, name: str, lowest: float | None, highest: float | None) -> None:
        bounds = (-math.inf if lowest is None else lowest, math.inf if highest is None else highest)
        if name in self.flat:
            self.flat[name] = bounds
        if name in self.priors and bounds != (-math.inf, math.inf):
            self.priors[name] = dataclasses.replace(self.priors[name], bounds=bounds)
        elif name in self.starts and all(map(math.isfinite, bounds)):
            # Maximum likelihood within bounds is the posterior mode under a flat prior.
            start = self.starts[name]
            self.priors[name] = Prior("uniform", None, None, *bounds, start=start)
