"""Time dsgelib against Dynare 6.3, and measure growth and memory. Needs Linux."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path

import benchmarks.timing  # noqa: F401  (before NumPy)
from benchmarks import against_dynare, growth, paths, sampling, second_order

PARTS: dict[str, Callable[[], None]] = {
    "solve": against_dynare.solving,
    "density": against_dynare.estimating,
    "draws": lambda: sampling.sampling(options.keep),
    "paths": paths.timing,
    "second": second_order.timing,
    "start": against_dynare.starting,
    "growth": growth.scaling,
    "memory": growth.memory,
}

parser = argparse.ArgumentParser("python tasks.py benchmark", description=__doc__)
parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
parser.add_argument("--keep", type=Path, help="a folder in which to keep and find Dynare's chains")
options: argparse.Namespace = parser.parse_args()
for part in options.only:
    PARTS[part]()
