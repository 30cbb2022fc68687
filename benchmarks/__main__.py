"""Time dsgelib against Dynare, and measure growth and memory. Needs Linux, Octave and Dynare."""

from __future__ import annotations

import argparse

import benchmarks.timing  # noqa: F401  (before NumPy)
from benchmarks import against_dynare, growth

PARTS = {
    "solve": against_dynare.solving,
    "density": against_dynare.estimating,
    "start": against_dynare.starting,
    "growth": growth.scaling,
    "memory": growth.memory,
}

parser = argparse.ArgumentParser("python tasks.py benchmark", description=__doc__)
parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS))
for part in parser.parse_args().only:
    PARTS[part]()
