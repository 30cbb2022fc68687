"""What `dsgelib run` shows while it works, and the files that it leaves."""

from __future__ import annotations

import os
import shutil
import sys
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TextIO

import pandas as pd

from dsgelib.run import results
from dsgelib.run.folder import Folder, FolderError
from dsgelib.run.records import Run, Step
from dsgelib.run.runner import Runner

# A step shows the first of these that it has. The report has all its tables.
HEADLINES = ("posterior", "mode", "optimal_rule", "moments", "identification", "residuals")
MOST_ROWS = 50


def _show(text: str, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    text = "".join(c if c.isprintable() or c in "\n\u200c" else " " for c in text)
    try:
        print(text, file=stream, flush=True)
    except BrokenPipeError:  # as after `| head`: the files are still wanted
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _note(text: str, kind: str = "Note") -> None:
    width = max(60, min(shutil.get_terminal_size().columns, 100))
    _show(textwrap.fill(f"{kind}: {text}", width, initial_indent="  ", subsequent_indent="    "))


def _headline(step: Step) -> tuple[str, pd.DataFrame] | None:
    from dsgelib.report.tables import table_of  # the report's plotting is slow to import

    if "paths" in step.tables:
        paths = pd.concat(
            [step.tables[x] for x in ("paths", "shock_paths") if x in step.tables], axis=1
        )
        ends = paths.loc[sorted({0, 1, paths.index[-1]})].T.add_prefix("period ")
        return f"{step.titles['paths']} (report.html draws them)", ends.rename_axis(columns=None)
    for name in (*HEADLINES, *["steady_state"] * (step.command == "steady")):
        if name in step.tables:
            return step.titles[name], table_of(step, name)
    return None


class Shown(Runner):
    def begun(self, step: Step) -> None:
        if self.progress:
            _show(f"{step.file}, line {step.line}: {step.command}")

    def ended(self, step: Step) -> None:
        from dsgelib.report.tables import NOISE
        from dsgelib.report.verdicts import convergence

        if self.progress and (headline := _headline(step)):
            title, table = headline
            text = table.rename_axis(None).to_string(
                float_format=lambda x: "0" if abs(x) <= NOISE else f"{x:.6g}", max_rows=MOST_ROWS
            )
            _show(f"  {title}\n" + textwrap.indent(text if len(table) else "none", "    "))
        for name, number in step.numbers.items() if self.progress else ():
            shown = ("no", "yes")[number] if isinstance(number, bool) else f"{number:.8g}"
            _show(f"  {step.titles[name]}: {shown}")
        where = "" if self.progress else f"{step.command}, line {step.line}: "
        for note in step.notes:
            _note(where + note)
        for is_good, text in convergence(step):
            if self.progress or not is_good:
                _note(where + text, "Convergence" if is_good else "Warning")


def _report(run: Run) -> dict[str, bytes]:
    from dsgelib.report import report_files  # its plotting is slow to import

    return report_files(run)


def run_and_report(
    path: Path, out: Path, defines: Mapping[str, object], jobs: int | None, quiet: bool
) -> str:
    """The run's status. A `FolderError` says that the output was not written."""
    folder = Folder(out)
    runner = Shown(path, defines, folder, not quiet, jobs)
    run = runner.to_the_end()
    if run.failure and run.failure.step:
        runner.ended(run.failure.step)
    for note in run.notes:
        _note(note)
    if run.failure:
        _show(f"{'Error: ' * (run.status == 'failed')}{run.failure.message}", sys.stderr)
    folder.write({"results.json": results.as_json(run)})
    try:
        folder.write(_report(run))
    except FolderError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error)[:200]}"
        raise FolderError(f"results.json is written, but the report failed ({cause}).") from None
    finally:
        folder.remove_stale()
    if not quiet:
        count = f"{len(run.steps)} step{'s' * (len(run.steps) != 1)}"
        _show(f"{run.status.capitalize()} after {count}. The results are in {folder.path}")
    return run.status
