"""The calls to nbgrader."""

from __future__ import annotations

import importlib.util
import logging
import warnings
from pathlib import Path
from typing import Any

from coursework import CourseError

CONFIG = "nbgrader_config.py"


def require_nbgrader() -> None:
    if importlib.util.find_spec("nbgrader") is None:
        raise CourseError(
            "Problem sets need nbgrader, which readers of the book do not. Run this command as "
            "`python3 tasks.py assign`, or first run `pip install -e '.[instructors]'`."
        )


class _Errors(logging.Handler):
    """Keeps the last line of nbgrader's first errors, which otherwise fill the screen."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.lines += record.getMessage().strip().splitlines()[-1:]


def _directory(folder: Path, name: str = "", student_id: str = "*") -> Any:
    from nbgrader.coursedir import CourseDirectory
    from traitlets.config.loader import PyFileConfigLoader

    config = PyFileConfigLoader(CONFIG, str(folder)).load_config()
    return CourseDirectory(config=config, assignment_id=name, student_id=student_id)


def _run(converter: type, directory: Any) -> None:
    from nbgrader.converters import NbGraderException
    from traitlets.config import LoggingConfigurable

    log, errors = logging.Logger("nbgrader"), _Errors()
    log.addHandler(errors)
    parent = LoggingConfigurable(config=directory.config, log=log)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="nbgrader")  # about its use of SQLAlchemy
            converter(coursedir=directory, parent=parent, log=log, force=True).start()
    except NbGraderException as error:
        reason = " ".join(errors.lines[1:2] or errors.lines) or error
        raise CourseError(f"nbgrader failed: {str(reason)[:300]}") from None


def generate(folder: Path, name: str) -> None:
    """Record the hidden tests in the gradebook, and write release/ without them or solutions."""
    from nbgrader.converters import GenerateAssignment

    _run(GenerateAssignment, _directory(folder, name, "."))


def autograde(folder: Path, name: str, student_id: str) -> None:
    from nbgrader.converters import Autograde

    _run(Autograde, _directory(folder, name, student_id))


def marks(folder: Path, name: str, student_id: str) -> dict[str, float]:
    """The marks of a graded submission by problem, with any that were changed by hand."""
    from nbgrader.api import Gradebook

    directory = _directory(folder)
    with Gradebook(directory.db_url, directory.course_id) as book:
        notebook = book.find_submission_notebook(name, name, student_id)
        return {grade.name: float(grade.score) for grade in notebook.grades}
