"""Grade what has been handed in, and write the marks to a new workbook."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from coursework import CourseError, grader
from coursework.course import Course
from coursework.spreadsheets import write_workbook
from dsgelib.errors import unknown


@dataclass(frozen=True)
class Result:
    """`marks` is empty unless the `status` is "graded"."""

    student_id: str
    name: str
    status: str
    marks: dict[str, float] = field(default_factory=dict)


def chosen(what: str, wanted: Sequence[str], known: Sequence[str]) -> Sequence[str]:
    for item in wanted:
        if item not in known:
            raise CourseError(unknown(what, item, known))
    return list(dict.fromkeys(wanted or known))


def grade(course: Course, name: str, student_id: str) -> Result:
    """Run one submission. A notebook that nbgrader cannot run gets no mark, not a zero."""
    if not course.path("submitted", student_id, name).is_file():
        return Result(student_id, name, "not submitted")
    try:
        grader.autograde(course.folder, name, student_id)
    except CourseError as error:
        return Result(student_id, name, " ".join(str(error).split()))
    return Result(student_id, name, "graded", grader.marks(course.folder, name, student_id))


def strays(course: Course) -> list[Path]:
    """Notebooks in submitted/ that would be missed, because of their folder or their name."""
    expected = {course.path("submitted", s, name) for s in course.students for name in course.sets}
    found = (course.folder / "submitted").rglob("*.ipynb")
    return sorted(p for p in found if p not in expected and ".ipynb_checkpoints" not in p.parts)


def write_marks(course: Course, results: Sequence[Result]) -> Path:
    """A lecturer may have added to an earlier workbook, so each run writes a new one."""
    sheets: dict[str, list[list[Any]]] = {}
    for result in results:
        problems = course.sets[result.name].tests
        rows = sheets.setdefault(result.name, [["id", "name", "total", *problems, "status"]])
        total = sum(result.marks.values()) if result.marks else None
        who = [result.student_id, course.students[result.student_id]["name"]]
        status = "".join(filter(str.isprintable, result.status))
        rows.append([*who, total, *map(result.marks.get, problems), status])
    paths = (course.folder / f"marks-{number}.xlsx" for number in count(1))
    path = next(path for path in paths if not path.exists())
    write_workbook(path, sheets)
    return path
