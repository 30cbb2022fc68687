"""Make each student's problem sets from a roster, and grade them."""

from __future__ import annotations

import argparse
import io
import sys
from pathlib import Path

from coursework import grading
from coursework.course import Course
from coursework.problem_sets import SOURCE
from coursework.roster import Student, read_roster
from dsgelib.errors import DsgeError


def _students(options: argparse.Namespace) -> list[Student]:
    return read_roster(options.roster, options.sheet, options.id_column, options.encoding)


def roster(options: argparse.Namespace) -> None:
    """show how a roster is read, and write nothing"""
    for student in _students(options):
        print(f"{student.id}\t{student.name}")


def new(options: argparse.Namespace) -> None:
    """make a new course folder, with every student's copies and the key"""
    folder = options.folder
    course = Course.create(folder, _students(options), options.secret, options.sets, options.source)
    print(f"Students: {len(course.students)}. Problem sets: {', '.join(course.sets)}.")
    print(f"Give each student only their own folder in {folder / 'handouts'}.")
    print(f"The answers are in {folder / 'key.xlsx'}. Keep the rest of {folder} to yourself.")


def add(options: argparse.Namespace) -> None:
    """give copies to the students of a roster who are not yet in the course"""
    students = _students(options)
    added = Course.open(options.folder).add(students)
    for student in added:
        print(f"Added {options.folder / 'handouts' / student.id}")
    print(f"New students: {len(added)}. Already in the course: {len(students) - len(added)}.")


def grade(options: argparse.Namespace) -> None:
    """grade the notebooks in the course's folder `submitted`"""
    course = Course.open(options.folder)
    names = grading.chosen("problem set", options.sets, list(course.sets))
    students = grading.chosen("student", options.students, list(course.students))
    results = []
    for name in names:
        for student_id in students:
            results.append(result := grading.grade(course, name, student_id))
            if result.status != "not submitted":
                outcome = f"{sum(result.marks.values()):g} marks" if result.marks else result.status
                print(f"{name}\t{student_id}\t{outcome}", flush=True)
    strays = grading.strays(course)
    for path in strays:
        print(f"Not graded: {path} is not submitted/ID/SET/SET.ipynb for a student of the course.")
    handed_in = [result for result in results if result.status != "not submitted"]
    if not handed_in:
        example = course.path("submitted", students[0], names[0])
        sys.exit(f"There is nothing to grade. A submission goes in a place such as {example}.")
    print(f"The marks are in {grading.write_marks(course, results)}.")
    if strays or any(result.status != "graded" for result in handed_in):
        sys.exit("Some notebooks were not graded: see above.")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="python3 tasks.py assign", description=__doc__)
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    for run in (new, add, grade, roster):
        command = commands.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        option = command.add_argument
        if run is not grade:
            option("roster", type=Path, help="an xlsx or CSV file with a column of student ids")
            option("--id-column", metavar="HEADING", help="the heading of the column of ids")
            option("--sheet", help="the workbook's sheet, if several list students")
            option("--encoding", help="of a CSV file that is neither Unicode nor Windows-1256")
        if run is not roster:
            option("folder", type=Path, help="the course folder")
        if run in (new, grade):
            option("--sets", nargs="+", default=[], metavar="SET", help="only these problem sets")
        if run is new:
            option("--secret", help="seeds the calibrations; by default, a random one")
            option("--source", type=Path, default=SOURCE, help="your copy of coursework/source")
        if run is grade:
            option("--students", nargs="+", default=[], metavar="ID", help="only these students")
    return top


def main(arguments: list[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe may lack Persian
    options = parser().parse_args(arguments or ["--help"])
    try:
        options.run(options)
    except DsgeError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename or 'A file'} cannot be used: {error.strerror or error}.")


if __name__ == "__main__":
    main(sys.argv[1:])
