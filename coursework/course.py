"""A course folder: making it, reading it, and giving students their copies."""

from __future__ import annotations

import json
import secrets
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from tqdm import tqdm

from coursework import CourseError, grader
from coursework.problem_sets import (
    RANGES,
    SOURCE,
    Numbers,
    ProblemSet,
    agree,
    is_calibration,
    read_ranges,
)
from coursework.roster import Student, identity
from coursework.spreadsheets import write_workbook

FORMAT = 1  # of the folder, course.json and key.json: see docs/coursework.md

_NOBODYS_COPY = 'raise RuntimeError("This copy has no calibration. Ask your lecturer for yours.")'


@dataclass
class Course:
    """`students` is the key: for each id, a `name`, and the `calibration` and `answers` by set."""

    folder: Path
    secret: str
    sets: dict[str, ProblemSet]
    students: dict[str, dict[str, Any]]

    @classmethod
    def create(
        cls,
        folder: Path,
        roster: Sequence[Student],
        secret: str | None = None,
        names: Sequence[str] = (),
        source: Path = SOURCE,
    ) -> Course:
        """Make a new folder with every student's copies and the key, or else leave nothing."""
        grader.require_nbgrader()
        if secret is not None and not secret.strip():
            raise CourseError("The secret is empty. Leave it out to get a random one.")
        if set("[]*?") & set(str(folder.resolve())):
            raise CourseError(f"nbgrader cannot work in {folder.resolve()}: avoid [ ] * and ?.")
        sets = {name: ProblemSet.load(name, source) for name in names or read_ranges(source)}
        course = cls(folder, secret or secrets.token_hex(16), sets, {})
        try:
            folder.mkdir(mode=0o700, parents=True)
        except FileExistsError:
            raise CourseError(
                f"{folder} exists, and is never overwritten. Name a new folder, or use `add`."
            ) from None
        try:
            course._set_up(source)
            course.add(roster)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        return course

    @classmethod
    def open(cls, folder: Path) -> Course:
        """Read a course, and check that the installed models still give its answers."""
        grader.require_nbgrader()
        settings = _read(folder / "course.json", "secret", "sets")
        students = _read(folder / "key.json", "students")["students"]
        sets = {name: ProblemSet.load(name, folder / "source") for name in settings["sets"]}
        for student in list(students.values())[:1]:
            for name, entry in student["sets"].items():
                if not agree(entry["answers"], sets[name].solve(entry["calibration"]), 1e-4):
                    raise CourseError(
                        f"The model or the solutions of {name} have changed since the key was "
                        "made. Use the copy of the book that made this course."
                    )
        return cls(folder, settings["secret"], sets, students)

    def path(self, step: str, student_id: str, name: str) -> Path:
        """A notebook's place in "handouts", "submitted" or "autograded"."""
        return self.folder / step / student_id / name / f"{name}.ipynb"

    def add(self, roster: Sequence[Student]) -> list[Student]:
        """Give copies to those who have none, and return them. Nobody else's copy changes."""
        new = self._newcomers(roster)
        for student in tqdm(new, "Solving", unit="student", leave=False, disable=None):
            entries = {}
            for name, problem_set in self.sets.items():
                taken = [other["sets"][name]["answers"] for other in self.students.values()]
                calibration, answers = problem_set.assign(self.secret, student.id, taken)
                entries[name] = {"calibration": calibration, "answers": answers}
            self.students[student.id] = {"name": student.name, "sets": entries}
        if new:
            # The workbook goes first: if Excel has it locked, nothing has changed yet.
            write_workbook(self.folder / "key.xlsx", {n: self._key_table(n) for n in self.sets})
            try:
                for student in new:
                    self._hand_out(student)
                _write(self.folder / "key.json", students=self.students)
            except BaseException:
                for student in new:
                    shutil.rmtree(self.folder / "handouts" / student.id, ignore_errors=True)
                raise
        return new

    def _newcomers(self, roster: Sequence[Student]) -> list[Student]:
        known = {identity(student_id): student_id for student_id in self.students}
        for student in roster:
            if (old := known.get(identity(student.id))) is None:
                if (place := self.folder / "handouts" / student.id).exists():
                    raise CourseError(f"{place} exists, and is never overwritten. Move it away.")
            elif student.name and (name := self.students[old]["name"]) not in ("", student.name):
                raise CourseError(f"The id {old} belongs to {name!r}, not to {student.name!r}.")
        return [student for student in roster if identity(student.id) not in known]

    def _set_up(self, source: Path) -> None:
        shutil.copyfile(
            Path(__file__).with_name("nbgrader_config.txt"), self.folder / grader.CONFIG
        )
        (self.folder / "submitted").mkdir()
        for name, problem_set in self.sets.items():
            _save(problem_set.notebook, self.path("source", ".", name))
            grader.generate(self.folder, name)
            _save(self._copy(name, _NOBODYS_COPY), self.path("release", ".", name))
        shutil.copyfile(source / RANGES, self.folder / "source" / RANGES)
        _write(self.folder / "course.json", secret=self.secret, sets=list(self.sets))

    def _copy(self, name: str, calibration_cell: str) -> nbformat.NotebookNode:
        notebook = nbformat.read(self.path("release", ".", name), as_version=4)
        next(filter(is_calibration, notebook.cells)).source = calibration_cell
        return notebook

    def _hand_out(self, student: Student) -> None:
        for name, entry in self.students[student.id]["sets"].items():
            cell = _calibration_cell(student, entry["calibration"])
            _save(self._copy(name, cell), self.path("handouts", student.id, name))

    def _key_table(self, name: str) -> list[list[Any]]:
        problems, parameters = self.sets[name].tests, self.sets[name].ranges
        rows: list[list[Any]] = [["id", "name", *problems, *parameters]]
        for student_id, student in self.students.items():
            entry = student["sets"][name]
            numbers = [*map(entry["answers"].get, problems)]
            numbers += map(entry["calibration"].get, parameters)
            rows.append([student_id, student["name"], *numbers])
        return rows


def _calibration_cell(student: Student, calibration: Numbers) -> str:
    # In a one-line comment, a name is neither Markdown, HTML nor code.
    owner = " ".join(f"# The copy of student {student.id} {student.name}".split())
    values = "".join(f'    "{name}": {value},\n' for name, value in calibration.items())
    return f"{owner}\ncalibration = {{\n{values}}}"


def _save(notebook: nbformat.NotebookNode, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def _write(path: Path, **content: Any) -> None:
    draft = path.with_suffix(".partial")
    text = json.dumps({"format": FORMAT, **content}, ensure_ascii=False, indent=1)
    draft.write_text(text + "\n", encoding="utf-8")
    draft.replace(path)


def _read(path: Path, *fields: str) -> dict[str, Any]:
    try:
        content = json.loads(path.read_text("utf-8-sig"))
    except FileNotFoundError:
        raise CourseError(f"{path.parent} is not a course: it has no {path.name}.") from None
    except ValueError as error:
        raise CourseError(f"{path} is damaged: {error}") from None
    if isinstance(content, dict) and content.get("format", FORMAT) != FORMAT:
        raise CourseError(
            f"{path} has format {content['format']!r}, and this book reads format {FORMAT}. "
            "Use the copy of the book that made the course."
        )
    if not isinstance(content, dict) or not content.keys() >= {"format", *fields}:
        raise CourseError(f"{path} is damaged: it needs format, {', '.join(fields)}.")
    return content
