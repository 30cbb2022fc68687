"""CPU time of a call and of a process. Import this first: it keeps BLAS to one thread."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

BATCHES = 15
BATCH_SECONDS = 0.1


def per_call(call: Callable[[int], object]) -> float:
    """Seconds for `call(k)`, with k counting up, in the quickest batch: noise only ever adds."""
    call(0)
    times, count = [], 0
    for _ in range(BATCHES):
        start, first = time.process_time(), count
        while (spent := time.process_time() - start) < BATCH_SECONDS:
            call(count := count + 1)
        times.append(spent / (count - first))
    return min(times)


def process(command: Sequence[str | Path], folder: Path) -> tuple[float, float]:
    """Run a program. Returns its CPU seconds, children included, and the peak megabytes of one."""
    with (log := folder / "process.log").open("w") as output:
        running = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(running.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed:\n{log.read_text(errors='replace')[-3000:]}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def print_table(title: str, rows: Sequence[dict[str, str]]) -> None:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)


def figure(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}" if value < 100 else f"{value:.0f}"
