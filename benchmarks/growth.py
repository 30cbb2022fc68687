"""How time grows with the model and the sample, and how much memory the book needs."""

from __future__ import annotations

import math
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.against_dynare import QUARTERS, cases, with_data
from benchmarks.timing import figure, per_call, print_table
from dsgelib import Model, Posterior

ROOT = Path(__file__).resolve().parents[1]


def ring(countries: int) -> Model:
    """New Keynesian economies of six variables, each buying from the next: one connected block."""
    equations = []
    for k in range(countries):
        neighbour, habit = (k + 1) % countries, 0.2 + 0.2 * k / countries
        equations += [
            f"x{k} = {1 - habit}*x{k}(+1) + {habit}*x{k}(-1) - r{k} + 0.05*(x{neighbour} - x{k})",
            f"r{k} = i{k} - pi{k}(+1) - d{k}",
            f"pi{k} = 0.99*pi{k}(+1) + 0.1*mc{k}",
            f"mc{k} = 2*x{k} - d{k}",
            f"i{k} = 0.7*i{k}(-1) + 0.3*phi*pi{k}",
            f"d{k} = 0.8*d{k}(-1) + e{k}",
        ]
    return Model(equations, {"phi": 1.5}, {f"e{k}": 0.01 for k in range(countries)})


def _row(what: str, small: float, large: float) -> dict[str, str]:
    return {
        "Call": what,
        "Usual, ms": figure(1e3 * small),
        "Ten times, ms": figure(1e3 * large),
        "Exponent": f"{math.log10(large / small):.1f}",
    }


def _model_times(countries: int) -> tuple[float, float, float]:
    start = time.process_time()
    solution = (model := ring(countries)).solve()
    first = time.process_time() - start
    posterior = Posterior(model, solution.simulate(QUARTERS)[[f"x{k}" for k in range(5)]], {})
    return (
        first,
        per_call(lambda k: model.solve(phi=1.5 + 0.01 * (k % 5))),
        per_call(lambda k: posterior.log_density(phi=1.5 + 0.01 * (k % 5))),
    )


def _sample_time(quarters: int) -> float:
    [case] = [case for case in cases() if case.title == "fiscal_oil"]
    posterior, overrides = Posterior(*with_data(case, quarters)), list(map(case.override, range(5)))
    return per_call(lambda k: posterior.log_density(**overrides[k % 5]))


def scaling() -> None:
    ring(2).solve()  # so that imports are not timed
    names = [f"{call}, 60 and 600 variables" for call in ("First solve", "Re-solve", "Density")]
    rows = list(map(_row, names, _model_times(10), _model_times(100)))
    times = _sample_time(QUARTERS), _sample_time(10 * QUARTERS)
    rows.append(_row(f"Density of fiscal_oil, {QUARTERS} and {10 * QUARTERS} periods", *times))
    print_table("Growth", rows)


def _megabytes(processes: list[psutil.Process]) -> dict[int, float]:
    found = {}
    for running in processes:
        try:
            found[running.pid] = running.memory_info().rss / 2**20
        except psutil.NoSuchProcess:
            continue
    return found


def memory() -> None:
    """Build the book, and watch the builder and each chapter's kernel."""
    with tempfile.TemporaryDirectory() as output:
        program = Path(sys.executable).with_name("jupyter-book")
        start, together, kernel = time.monotonic(), 0.0, 0.0
        build = psutil.Popen([program, "build", ROOT, "--path-output", output, "-q", "-W"])
        while build.poll() is None:
            sizes = _megabytes([build, *build.children(recursive=True)])
            together = max(together, sum(sizes.values()))
            kernel = max([kernel, *(size for pid, size in sizes.items() if pid != build.pid)])
            time.sleep(0.05)
    if build.returncode:
        sys.exit("The build failed.")
    row = {
        "Wall time, s": figure(time.monotonic() - start),
        "Largest chapter, MB": figure(kernel),
        "Builder and chapter together, MB": figure(together),
    }
    print_table("A build of the book", [row])
