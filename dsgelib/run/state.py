"""What one command leaves for the next: Dynare's `M_`, `oo_` and `options_`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution
from dsgelib.core.solving import stable_solution
from dsgelib.dynare.session import Session
from dsgelib.dynare.source import Span
from dsgelib.run.folder import Folder
from dsgelib.run.records import Step
from dsgelib.run.settings import Settings
from dsgelib.solve.first_order import STABLE_MODULUS
from dsgelib.solve.moments import UNIT_MODULUS, Stationary

T = TypeVar("T")
History = dict[tuple[str, int], float]  # levels by name and date, as in `histval`
QUIET_SECONDS = 2  # shorter work shows no progress


@dataclass
class State:
    session: Session
    folder: Folder | None
    progress: bool
    jobs: int | None
    settings: Settings = field(default_factory=Settings)
    seed: int = 0
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    solution: Solution | None = None  # the last one
    estimates: dict[str, dict[str, float]] = field(default_factory=dict)  # by `parameter_set`
    default_set: str = ""  # where no option names one
    saved_mode: dict[str, np.ndarray] = field(default_factory=dict)  # as in NAME_mode.mat
    foreseen: pd.DataFrame | None = None  # from perfect_foresight_setup
    surprises: pd.DataFrame | None = None  # from occbin_setup
    # By setup command: the lines of deterministic shocks that it saw, and its `periods`.
    at_setup: dict[str, tuple[list[Span], Span | None]] = field(default_factory=dict)
    pieces: pd.DataFrame | None = None  # from occbin_solver
    smoothed_end: History | None = None  # the last smoother's, if a forecast can start from it
    saved_histories: dict[str, History] = field(default_factory=dict)  # by `outfile`

    def say(self, text: str) -> None:
        if self.progress:
            print(f"  {text}", file=sys.stderr, flush=True)

    @contextmanager
    def counted(
        self, what: str, function: Callable[[np.ndarray], float]
    ) -> Iterator[Callable[[np.ndarray], float]]:
        """The function of a search, made to show how often it has been called."""
        from tqdm import tqdm

        def call(point: np.ndarray) -> float:
            bar.update()
            return function(point)

        with tqdm(desc=f"  {what}", unit=" tries", **self._bar()) as bar:
            yield call

    def each(self, what: str, items: list[T]) -> Iterable[T]:
        from tqdm import tqdm

        return tqdm(items, desc=f"  {what}", unit=" draws", **self._bar())

    def _bar(self) -> dict[str, float]:
        pause = 0.2 if sys.stderr.isatty() else 5  # a log keeps every update
        return {"delay": QUIET_SECONDS, "mininterval": pause, "disable": not self.progress}

    def stable_modulus(self) -> float:
        return self.settings.number("qz_criterium", STABLE_MODULUS, 0.5, 2)

    def solve(self, model: Model, step: Step) -> Solution:
        """The solution under the file's `qz_criterium`."""
        limit = self.stable_modulus()
        if limit == STABLE_MODULUS or model.statement.planner:
            if limit != STABLE_MODULUS:
                step.notes.append("qz_criterium is not applied to a planner's problem.")
            solution = model.solve()
        else:
            linear = model.compiled.linearise({})
            space = stable_solution(model.compiled, linear, True, limit)
            solution = Solution(model, linear, space)
            solution.stationary = Stationary(space, min(UNIT_MODULUS, 2 - limit))
        self.solution = step.solution = solution
        return solution
