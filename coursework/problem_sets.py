"""A problem set: its source notebook, a student's calibration of it, and the answers."""

from __future__ import annotations

import contextlib
import hashlib
import hmac
import io
import json
import math
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from coursework import CourseError
from dsgelib.errors import DsgeError, unknown

SOURCE = Path(__file__).with_name("source")
RANGES = "ranges.toml"
TOLERANCE = 0.005  # relative, as in the hidden tests
_ATTEMPTS = 20
_STEPS = 1000  # values have three decimals

Numbers = dict[str, float]


def read_ranges(source: Path) -> dict[str, dict[str, list[float]]]:
    """For each problem set in a source folder, the range of each drawn parameter."""
    try:
        sets = tomllib.loads((source / RANGES).read_text("utf-8-sig"))
    except (OSError, ValueError) as error:
        raise CourseError(f"{source / RANGES} cannot be read: {error}") from None
    for name, ranges in sets.items():
        if not (name.isidentifier() and isinstance(ranges, dict)):
            raise CourseError(f"{source / RANGES}: {name!r} must be a table with a plain name.")
        for parameter, ends in ranges.items():
            match ends:
                case [int() | float() as low, int() | float() as high] if 0 <= high - low < 1e9:
                    pass
                case _:
                    raise CourseError(f"{source / RANGES}: {parameter} needs [lowest, highest].")
    return sets


def is_calibration(cell: NotebookNode) -> bool:
    return "calibration" in cell.metadata.get("tags", ())


def agree(ours: Numbers, theirs: Numbers, tolerance: float = TOLERANCE) -> bool:
    """Whether `theirs` would earn every mark against the key `ours`."""
    return ours.keys() == theirs.keys() and all(
        abs(theirs[name] - right) <= tolerance * abs(right) for name, right in ours.items()
    )


@dataclass(frozen=True)
class ProblemSet:
    """Each test cell's `grade_id` names the variable that holds that problem's answer."""

    name: str
    notebook: NotebookNode
    ranges: Mapping[str, list[float]]

    @classmethod
    def load(cls, name: str, source: Path = SOURCE) -> ProblemSet:
        ranges = read_ranges(source)
        if name not in ranges:
            raise CourseError(unknown("problem set", name, ranges))
        path = source / name / f"{name}.ipynb"
        try:
            notebook = nbformat.read(path, as_version=4)
        except (OSError, ValueError) as error:
            raise CourseError(f"{path} cannot be read: {error}") from None
        if sum(map(is_calibration, notebook.cells)) != 1:
            raise CourseError(f"{path} needs exactly one cell with the tag 'calibration'.")
        return cls(name, notebook, ranges[name])

    @property
    def tests(self) -> dict[str, NotebookNode]:
        """The automatically graded cells, by the name of their answer."""
        marks = [(cell.metadata.get("nbgrader", {}), cell) for cell in self.notebook.cells]
        return {
            mark["grade_id"]: cell
            for mark, cell in marks
            if mark.get("grade") and not mark.get("solution")
        }

    def draw(self, secret: str, student_id: str, attempt: int = 0) -> Numbers:
        """A calibration. A keyed hash and whole numbers make it the same on every machine."""
        values = {}
        for parameter, ends in self.ranges.items():
            message = json.dumps([self.name, student_id, parameter, attempt])
            digest = hmac.digest(secret.encode(), message.encode(), hashlib.sha256)
            low, high = (round(end * _STEPS) for end in ends)
            values[parameter] = (low + int.from_bytes(digest, "big") % (high - low + 1)) / _STEPS
        return values

    def solve(self, calibration: Numbers) -> Numbers:
        """The answers, from running the notebook's own solutions at this calibration."""
        tests = self.tests
        scope: dict[str, Any] = {"calibration": dict(calibration)}
        with contextlib.redirect_stdout(io.StringIO()):
            for cell in self.notebook.cells:
                is_test = cell.metadata.get("nbgrader", {}).get("grade_id") in tests
                if cell.cell_type == "code" and not is_test and not is_calibration(cell):
                    try:
                        exec(compile(cell.source, f"{self.name}.ipynb", "exec"), scope)
                    except Exception as error:  # a lecturer may have edited the solutions
                        raise CourseError(f"{type(error).__name__}: {error}") from error
        answers = {name: float(scope.get(name, math.nan)) for name in tests}
        for name, value in answers.items():
            # Near zero, a relative tolerance would be marking rounding error.
            if not 1e-6 < abs(value) < math.inf:
                raise CourseError(f"The answer {name!r} is {value}.")
        return answers

    def assign(
        self, secret: str, student_id: str, taken: Iterable[Numbers] = ()
    ) -> tuple[Numbers, Numbers]:
        """The first calibration that solves and whose answers are no classmate's, and those."""
        others, reason = list(taken), ""
        for attempt in range(_ATTEMPTS):
            calibration = self.draw(secret, student_id, attempt)
            try:
                answers = self.solve(calibration)
            except DsgeError as error:
                reason = str(error)
                continue
            if not any(agree(answers, other) or agree(other, answers) for other in others):
                return calibration, answers
            reason = "The answers were those of a classmate: widen the ranges."
        raise CourseError(
            f"None of {_ATTEMPTS} draws of {self.name} for {student_id} can be used. {reason}"
        )
