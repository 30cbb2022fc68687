"""What a run returns: plain records, which `results.py` and the report only read."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.second_order import SecondOrder
from dsgelib.core.solution import Solution

if TYPE_CHECKING:
    from dsgelib.estimate.draws import Draws


@dataclass(eq=False, repr=False)
class Step:
    """What one command reported.

    `tables` and `numbers` are keyed by name, and `titles` has a heading for each of those names.
    `irfs` has a table for each shock, in the `units` that it states. `model` stands at the values
    that the results belong to, such as an estimation's mode. `notes` say where the step knowingly
    differs from Dynare, and what it left out. `shock_levels` has the shocks that `initval` or
    `endval` holds away from zero: in `model`, such a shock is the distance from that level.
    """

    command: str
    line: int
    file: str = ""
    options: dict[str, str] = field(default_factory=dict)
    model: Model | None = None
    variables: tuple[str, ...] = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    numbers: dict[str, float | bool] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    irfs: dict[str, pd.DataFrame] = field(default_factory=dict)
    units: str = ""
    notes: list[str] = field(default_factory=list)
    solution: Solution | None = None
    second_order: SecondOrder | None = None
    simulation: pd.DataFrame | None = None
    draws: Draws | None = None
    shock_levels: dict[str, float] = field(default_factory=dict)

    @property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter, and each shock's standard deviation."""
        if self.model is None:
            return {}
        compiled = self.model.compiled
        found = compiled.calibration.program(compiled.statement.defaults)  # NaN if there is none
        return dict(zip(compiled.statement.records, found, strict=False))

    def add(self, name: str, title: str, result: pd.DataFrame | float | bool) -> None:
        """Put a result in the step.

        Parameters
        ----------
        name, title : str
            Its key and its heading.
        result : DataFrame, float or bool
        """
        self.titles[name] = title
        if isinstance(result, pd.DataFrame):
            self.tables[name] = result
        else:
            self.numbers[name] = result if isinstance(result, bool) else float(result)

    def __repr__(self) -> str:
        held = [*(["irfs"] if self.irfs else []), *self.tables, *self.numbers]
        return f"<Step {self.command}, line {self.line}: {', '.join(held) or 'no results'}>"


@dataclass(frozen=True)
class Failure:
    """Why a run stopped. `step` has what the command had found by then, if one was running."""

    message: str
    file: str
    line: int | None
    step: Step | None
    error: BaseException


@dataclass(eq=False, repr=False)
class Run:
    """The `steps` of a file that were finished, in order, and the `failure` that stopped it.

    `notes` are those of the file as a whole, such as the lines that were skipped. `status` is
    "finished", "failed", "interrupted" or "running".
    """

    path: Path
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    failure: Failure | None = None
    status: str = "running"

    def __repr__(self) -> str:
        steps = ", ".join(step.command for step in self.steps) or "no steps"
        return f"<Run of {self.path.name}, {self.status}: {steps}>"
