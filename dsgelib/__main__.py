"""The command line: `dsgelib run thesis.mod`, or `python -m dsgelib run thesis.mod`."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from dsgelib.errors import DsgeError

FINISHED, FAILED, NOT_STARTED, INTERRUPTED = 0, 1, 2, 130


def _define(text: str) -> tuple[str, object]:
    name, _, value = text.partition("=")
    if not name.isidentifier():
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    if value.lower() in ("", "true", "false"):
        return name, value.lower() != "false"
    try:
        return name, float(value)
    except ValueError:
        return name, value.strip('"')


def _jobs(text: str) -> int:
    if not (text == "-1" or (text.isascii() and text.isdigit() and 1 <= int(text) <= 1024)):
        raise argparse.ArgumentTypeError("expected a number of processes, or -1 for all cores")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="dsgelib", description="Solve and estimate DSGE models.")
    run = parser.add_subparsers(dest="command", required=True).add_parser(
        "run",
        help="run a Dynare file",
        description="Run every command of a Dynare file, with no MATLAB, and write a report. "
        "The same command resumes an interrupted estimation.",
        epilog="Exit status: 0 if the file ran to its end, 1 if it failed, 2 if it could not be "
        "started or its output could not be written, and 130 if it was interrupted.",
    )
    run.add_argument("file", type=Path, help="the .mod file")
    run.add_argument(
        "--out", type=Path, metavar="DIR", help="the output folder; NAME_results beside the file"
    )
    run.add_argument(
        "-D",
        dest="defines",
        type=_define,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a macro variable",
    )
    run.add_argument("--jobs", type=_jobs, metavar="N", help="processes for the chains; 1")
    run.add_argument("--quiet", action="store_true", help="show only notes and errors")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):  # a console's code page may lack a label's letters
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    asked = _parser().parse_args(arguments)
    path = Path(os.path.expanduser(asked.file))
    if not os.path.isfile(path) and os.path.isfile(f"{path}.mod"):  # as in `dynare thesis`
        path = Path(f"{path}.mod")
    if not os.path.isfile(path):
        print(f"Error: there is no file {str(path)!r}.", file=sys.stderr)
        return NOT_STARTED
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from dsgelib.console import run_and_report  # slow to import, and --help needs none of it

        out = asked.out or path.with_name(f"{path.stem}_results")
        status = run_and_report(path, out, dict(asked.defines), asked.jobs, asked.quiet)
        return {"finished": FINISHED, "interrupted": INTERRUPTED}.get(status, FAILED)
    except DsgeError as error:
        print(f"Error: {error}", file=sys.stderr)
        return NOT_STARTED
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    finally:
        with contextlib.suppress(TypeError):
            signal.signal(signal.SIGTERM, before)


if __name__ == "__main__":
    sys.exit(main())
