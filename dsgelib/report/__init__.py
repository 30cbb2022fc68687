"""The report of a run: one HTML page, and its tables and figures as files (docs/run.md)."""

from __future__ import annotations

import os
from pathlib import Path

from dsgelib.errors import DsgeError
from dsgelib.report.page import report_files as report_files
from dsgelib.run import results
from dsgelib.run.folder import Folder
from dsgelib.run.records import Run

__all__ = ["write_report"]


def write_report(run: Run, out: str | os.PathLike[str]) -> Path:
    """Write what `dsgelib run` writes: report.html, results.json, the tables and the figures.

    Parameters
    ----------
    run : Run
        From `run_mod`, or the `run` of its error.
    out : str or Path
        The folder. A file in it is replaced only if dsgelib wrote it and it is unchanged.

    Returns
    -------
    Path
        That of report.html.
    """
    if not isinstance(run, Run) or not isinstance(out, str | os.PathLike):
        raise DsgeError("write_report takes the result of run_mod, and the path of a folder.")
    folder = Folder(out)
    folder.write({"results.json": results.as_json(run), **report_files(run)})
    if run.steps:  # a slip in the file must not cost the last good tables
        folder.remove_stale()
    return folder.path / "report.html"
