"""What some tests need from outside the project. Without it they skip, except in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def missing(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI must run every test")
    pytest.skip(reason)


def reference_files(*parts):
    """A path among the reference files that the project may not redistribute."""
    path = Path(os.environ.get("DSGELIB_REFERENCE", ROOT.parent / "shared")).joinpath(*parts)
    if not path.exists():
        missing(f"the reference file {'/'.join(parts)} is not here (set DSGELIB_REFERENCE)")
    return path


def octave():
    """The Octave program, if it has Dynare."""
    found = shutil.which("octave-cli") or shutil.which("octave")
    if not found or not (shutil.which("dynare-preprocessor") or Path("/usr/lib/dynare").exists()):
        missing("Dynare on Octave is not installed")
    return found


def dynare6():
    """The Octave program that has Dynare 6.3, to give to the oracle as `octave=`."""
    found = Path(os.environ.get("DSGELIB_DYNARE6", "/opt/dynare6"), "launch", "octave")
    if not found.exists():
        missing("Dynare 6.3 is not installed (run .ci/install-dynare6)")
    return str(found)


def chromium():
    found = os.environ.get("DSGELIB_CHROMIUM") or shutil.which("chromium")
    return found or shutil.which("chromium-browser") or missing("Chromium is not installed")
