"""Run Dynare 6.3 on Octave, where `.ci/install-dynare6` puts it."""

from __future__ import annotations

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
import scipy.io

from benchmarks.timing import process

MODEL = "timed_model"
SAVE = "save('-v7', 'out.mat', 'out');"


def octave(script: str, folder: Path) -> float:
    """Run a script in a new Octave process, and return its CPU seconds."""
    program = Path(os.environ.get("DSGELIB_DYNARE6", "/opt/dynare6"), "launch", "octave")
    if not program.exists():
        sys.exit("The benchmark needs Dynare 6.3 on Octave: run .ci/install-dynare6.")
    (folder / "timed_script.m").write_text(f"1;\n{script}")
    return process([program, "--no-gui", "--quiet", "--no-history", "timed_script.m"], folder)[0]


def in_dynare(files: dict[str, str | bytes], before: str, after: str = "") -> dict[str, Any]:
    """Run the model's file between two scripts, and return the struct `out` that they fill."""
    with tempfile.TemporaryDirectory() as scratch:
        write(files, folder := Path(scratch))
        octave(f"{before}\ndynare {MODEL}.mod noclearall nograph\n{after}\n{SAVE}", folder)
        return scipy.io.loadmat(folder / "out.mat", simplify_cells=True)["out"]


def write(files: dict[str, str | bytes], folder: Path) -> None:
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def estimation_files(exported: str, data: pd.DataFrame, options: str) -> dict[str, str | bytes]:
    """An exported model that ends in `estimation` with these options, and its data."""
    series = [f"{name} = [{'; '.join(map(repr, data[name].tolist()))}];" for name in data]
    always = "datafile=observed_series, plot_priors=0, nograph, prior_trunc=0"
    return {
        f"{MODEL}.mod": f"{exported.split('stoch_simul')[0]}estimation({always}, {options});\n",
        "observed_series.m": "\n".join(series),
    }
