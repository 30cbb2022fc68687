"""Numbers that MATLAB saved: what `load` and `mode_file` read. No code or object is restored."""

from __future__ import annotations

import math
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from dsgelib.dynare.source import is_file, read_text
from dsgelib.errors import DsgeError

MAX_BYTES = 50_000_000
MAX_NUMBERS = 5_000_000


def saved_file(folder: Path, name: str) -> Path | None:
    """The file that MATLAB's `load` would open."""
    name = name.replace("\\", "/")
    return next(filter(is_file, (folder / f"{name}.mat", folder / name)), None)


def read_saved(path: Path) -> dict[str, Any]:
    """Each variable of a .mat file, or the one table of a text file under the file's name.

    Numbers are arrays or scalars, and a structure is a dict.
    """
    import scipy.io  # slow to import, and seldom needed

    try:
        if path.suffix.lower() != ".mat":
            lines = re.sub(r"[%#].*", "", read_text(path)).replace(",", " ").replace(";", " ")
            rows = [line.split() for line in lines.splitlines() if line.strip()]
            return {path.stem: np.array(rows, float)}
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of variables that cannot be read, and stay unknown
            count = sum(math.prod(shape) for _, shape, _ in scipy.io.whosmat(file))
            if path.stat().st_size > MAX_BYTES or count > MAX_NUMBERS:
                raise ValueError(f"it is past {MAX_BYTES:,} bytes or {MAX_NUMBERS:,} numbers")
            file.seek(0)
            found = scipy.io.loadmat(file, simplify_cells=True)
    except Exception as error:  # damage can show anywhere in SciPy's reader, or in zlib
        raise DsgeError(
            f"{path.name} cannot be read as saved numbers ({str(error)[:100]}). "
            "In MATLAB or Octave, save it again with the option -v7"
        ) from None
    return {name: item for name, item in found.items() if not name.startswith("__")}
