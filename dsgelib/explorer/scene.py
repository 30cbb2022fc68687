"""What an explorer shows, apart from how: both front ends read a `Scene`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import solve
from dsgelib.errors import DsgeError, SolutionError
from dsgelib.explorer.formulas import Traced, trace
from dsgelib.model.graph import Graph

FAILURES = {
    "indeterminate": "The model is indeterminate: many stable paths fit its equations.",
    "explosive": "The model is explosive: no stable path fits its equations.",
    "rank failure": "The rank condition fails: the unstable roots belong to the wrong variables.",
    "singular": "The model is singular: its equations do not determine every variable.",
    "not converged": "The search for the planner's policy did not settle.",
    "undefined": "A coefficient, the loss or the steady state has no valid value here.",
}
_SOURCES = {"printed": "paper", "corrected": "corrected", "assumed": "assumed"}


@dataclass(frozen=True)
class Line:
    """A model's curve in every panel. `colour` indexes the book's palette; None is grey.

    The "current" line follows the sliders. A "baseline" never does, nor does a "start", which
    shows only once a slider has moved.
    """

    label: str
    model: Model
    role: str = "current"
    colour: int | None = 0


@dataclass(frozen=True)
class Choice:
    """A menu that picks the model. `options` maps each name to its description."""

    name: str
    options: Mapping[str, str]
    first: str


@dataclass(frozen=True)
class Slider:
    """`marks` are the models' own values (one, unless overlaid models differ), from `source`."""

    name: str
    tex: str
    meaning: str
    low: float
    high: float
    step: float
    marks: tuple[float, ...]
    source: str


@dataclass(frozen=True)
class Outcome:
    """A line at one setting: its numbers, or the `failure` that says why it has none."""

    line: Line
    failure: str = ""
    responses: pd.DataFrame | None = None  # None too if the model lacks the shock
    std: pd.Series | None = None
    loss: float = math.nan


@dataclass
class Scene:
    """`lines` takes one option of each choice. `shocks` holds sizes, None for one s.d."""

    lines: Callable[..., list[Line]]
    choices: tuple[Choice, ...]
    ranges: Mapping[str, tuple[float, float]]
    shocks: Mapping[str, float | None]
    first_shock: str
    titles: Mapping[str, str]
    units: Mapping[str, str]
    periods: int
    period: str
    scale: float
    loss: str | None
    graph: Graph = field(default_factory=Graph, init=False, repr=False)
    _traced: dict[Model, Traced] = field(default_factory=dict, init=False, repr=False)

    @property
    def first_case(self) -> tuple[str, ...]:
        return tuple(choice.first for choice in self.choices)

    def traced(self, model: Model) -> Traced:
        if model not in self._traced:
            self._traced[model] = trace(self.graph, model.compiled, self.ranges, self.loss)
        return self._traced[model]

    def sliders(self, lines: list[Line]) -> list[Slider]:
        """The sliders that change something in these lines."""
        found = []
        for name, (low, high) in self.ranges.items():
            if models := [model for model in _moving(lines) if name in self.traced(model).sliders]:
                marks = tuple(dict.fromkeys(self.traced(model).sliders[name] for model in models))
                step = round_step(high - low)
                if min(marks) < low:
                    low = float(f"{math.floor(min(marks) / step) * step:.12g}")
                if max(marks) > high:
                    high = float(f"{math.ceil(max(marks) / step) * step:.12g}")
                label, origin = models[0].label(name), models[0].statement.records[name].origin
                source = _SOURCES.get(origin, "start") if len(marks) == 1 else "start"
                found.append(Slider(name, label.tex, label.meaning, low, high, step, marks, source))
        return found

    def shock_labels(self, lines: list[Line]) -> dict[str, str]:
        """The shocks that these lines have, each with its meaning and size."""
        labels = {}
        for name, size in self.shocks.items():
            if models := [model for model in _moving(lines) if name in model.shocks]:
                nodes = {self.traced(m).sd[m.shocks.index(name)] for m in models}
                sd = self.graph.value(nodes.pop()) if len(nodes) == 1 else None
                amount = "one s.d." if sd is None else f"one s.d., {sd:.3g}"
                amount = amount if size is None else f"size {size:.3g}"
                labels[name] = f"{models[0].label(name).meaning or f'shock {name}'} ({amount})"
        return labels

    def outcomes(self, lines: list[Line], shock: str, moved: Mapping[str, float]) -> list[Outcome]:
        return [
            self._outcome(line, shock, moved if line.role == "current" else {})
            for line in lines
            if moved or line.role != "start"
        ]

    def _outcome(self, line: Line, shock: str, moved: Mapping[str, float]) -> Outcome:
        model, traced = line.model, self.traced(line.model)
        shown = [name for name in self.titles if name in model.variables]
        try:
            overrides = {name: moved[name] for name in moved if name in traced.sliders}
            solution = solve(model, overrides, explain=False)
            loss = solution.loss(self.loss) if self.loss and traced.loss else math.nan
        except DsgeError as error:
            return Outcome(line, error.kind if isinstance(error, SolutionError) else "undefined")
        responses = None
        if shock in model.shocks:
            responses = solution.irf(shock, self.periods, self.shocks[shock])[shown] * self.scale
        return Outcome(line, "", responses, solution.std()[shown] * abs(self.scale), loss)


def _moving(lines: list[Line]) -> list[Model]:
    return [line.model for line in lines if line.role == "current"]


def round_step(span: float) -> float:
    """A step of 1, 2 or 5 times a power of ten, which crosses the span in 100 to 250 moves."""
    power = 10.0 ** math.floor(math.log10(span / 100) + 1e-9)
    return float(f"{max(k for k in (1, 2, 5) if k * power <= span / 99.9) * power:.1g}")
