"""Build, test and open the book. Needs only Python 3.11 or later: the rest goes into .venv."""

from __future__ import annotations

import argparse
import hashlib
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
# Each of these includes the one before it.
LEVELS = "requirements.txt", "requirements-instructors.txt", "requirements-dev.txt"
READER, INSTRUCTOR, DEVELOPER = LEVELS


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    """Run a program with .venv first on the path, and stop if it fails."""
    # The matrices are small, so more BLAS threads only cost time.
    environment = {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1", **os.environ}
    environment["PATH"] = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"
    paths = [str(ROOT), os.environ.get("PYTHONPATH")]  # for the folders that are not installed
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    if status := subprocess.run(command, cwd=cwd, env=environment, check=False).returncode:
        sys.exit(status)


def install(requirements: str) -> None:
    """Make .venv and install the requirements, unless that was done since they last changed."""
    inputs = b"".join((ROOT / name).read_bytes() for name in (*LEVELS, "pyproject.toml"))
    digest = hashlib.sha256(inputs + bytes(ROOT)).hexdigest()
    stamps = [VENV / f"{name}.installed" for name in LEVELS[LEVELS.index(requirements) :]]
    if any(stamp.exists() and stamp.read_text() == digest for stamp in stamps):
        return
    print(f"Installing {requirements} into .venv. The first time takes a few minutes.", flush=True)
    # A venv that failed half way has a Python but no pip.
    if not (PYTHON.exists() and any(BIN.glob("pip*"))):
        run(sys.executable, "-m", "venv", VENV)
    run(PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "-q", "-r", requirements)
    run(PYTHON, "-m", "compileall", "-q", "dsgelib")  # pip leaves this out for an editable install
    # Matplotlib announces its first search for fonts, which a notebook would show as a warning.
    run(PYTHON, "-c", "import matplotlib.font_manager")
    stamps[0].write_text(digest)


def notebooks() -> list[Path]:
    found = (ROOT / "book").rglob("*.ipynb")
    return sorted(path for path in found if ".ipynb_checkpoints" not in path.parts)


def book(_: list[str]) -> None:
    """run every chapter and build the pages in _build/html"""
    install(READER)
    run(BIN / "jupyter-book", "build", ".", "--all", "--warningiserror", "--keep-going")
    print(f"\nOpen {(ROOT / '_build' / 'html' / 'index.html').as_uri()}")


def test(arguments: list[str]) -> None:
    """run the tests and compare every chapter with its stored outputs; or pytest ARGUMENTS"""
    install(DEVELOPER)
    parallel = "--numprocesses=logical", "--maxprocesses=4", "--dist=loadgroup"
    # In this order the book's build starts first, and the processes finish together.
    in_order = "--no-loadscope-reorder", "tests", *notebooks(), "dsgelib"
    everything = [*parallel, "--nbval", "--nbval-current-env", "-m", "not slow", *in_order]
    run(PYTHON, "-m", "pytest", *(arguments or everything))


def lint(_: list[str]) -> None:
    """check the Python with ruff, mypy and import-linter, and the JavaScript with oxlint"""
    install(DEVELOPER)
    run(PYTHON, "-m", "ruff", "check", ".")
    run(PYTHON, "-m", "mypy")
    run(BIN / "lint-imports", "--no-cache", "--no-logo")
    run(BIN / "oxlint", "--deny-warnings", "dsgelib", "book/_static")


def lab(arguments: list[str]) -> None:
    """open the chapters in JupyterLab"""
    install(READER)
    run(PYTHON, "-m", "jupyterlab", *(arguments or ["book"]))


def refresh(arguments: list[str]) -> None:
    """run the named notebooks (by default all) and store their outputs"""
    install(READER)
    run(PYTHON, ROOT / "_ext" / "refresh.py", *(arguments or notebooks()), cwd=Path.cwd())


def module(name: str, summary: str, requirements: str = READER) -> Callable[[list[str]], None]:
    """A command that passes its arguments to `python -m name`."""

    def task(arguments: list[str]) -> None:
        install(requirements)
        run(PYTHON, "-m", name, *arguments, cwd=Path.cwd())

    task.__doc__ = summary
    return task


COMMANDS: dict[str, Callable[[list[str]], None]] = {
    **{command.__name__: command for command in (book, test, lint, lab, refresh)},
    "robustness": module("dsgelib.papers.survey", "make the stored draws and multiverses again"),
    "estimate": module("dsgelib.papers.iran_data", "make the stored posterior draws again"),
    "charts": module("dsgelib.course.iran", "make Iran's stored charts and statistics again"),
    "assign": module("coursework", "make a class's problem sets from a roster", INSTRUCTOR),
    "benchmark": module("benchmarks", "time the library against Dynare", DEVELOPER),
}


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The book needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"  {name:12}{task.__doc__}" for name, task in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=COMMANDS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    options = parser.parse_args(sys.argv[1:] or ["--help"])
    try:
        COMMANDS[options.command](options.arguments)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
