"""What a claim can be about: responses and statistics, described now and computed later.

    oil = Response("e_oil", regime="rule", size=10)
    oil("y").later        # a Measure: the mean response of output in periods 5 to 12

A `Setting` (one reading of a paper, at one set of values) computes them, and solves each
model once.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from dsgelib.core.model import Model
from dsgelib.core.solution import Solution, responses, solve, variances
from dsgelib.errors import NoValueError, SolutionError
from dsgelib.replicate.paper import BASELINE, Paper
from dsgelib.replicate.wording import PERIOD, named, unit_of
from dsgelib.validation import positions

ZERO = 1e-8
FADED = 0.1
SHORT_RUN, LATER = (2, 4), (5, 12)
HORIZON = 120

T = TypeVar("T")


class Setting:
    """One reading of a paper. Each of `values` applies to the regimes that have that parameter."""

    def __init__(
        self, paper: Paper, reading: str = BASELINE, values: Mapping[str, float] | None = None
    ) -> None:
        self.paper, self.reading, self.values = paper, reading, dict(values or {})
        self._results: dict[Hashable, Any] = {}

    def cached(self, key: Hashable, compute: Callable[[], T]) -> T:
        """`compute()`, done once for each key. A failure to solve is remembered too."""
        if key not in self._results:
            try:
                self._results[key] = compute()
            except (SolutionError, NoValueError) as failure:
                self._results[key] = failure
        if isinstance(result := self._results[key], Exception):
            raise result.with_traceback(None)
        return result

    def model(self, regime: str | None = None) -> Model:
        """The model as calibrated, without this setting's values."""
        return self.cached(("model", regime), lambda: self.paper.model(regime, self.reading))

    def overrides(self, regime: str | None = None) -> dict[str, float]:
        known = self.model(regime).statement.records
        return {name: value for name, value in self.values.items() if name in known}

    def solve(self, regime: str | None = None, /, **changes: float) -> Solution:
        model = self.model(regime)
        return self.cached(
            ("solution", id(model), *changes.items()),
            lambda: solve(model, self.overrides(regime) | changes, explain=False),
        )


@dataclass(frozen=True)
class Measure:
    """A number that a setting gives, with the words that name it in the evidence.

    `label` is a noun phrase, `unit` follows the number, and `context` names the experiment. One
    that is taken from a `path` is drawn on it: over its `periods` if it is a response there, which
    `when` puts in words, or at its value if it `is_date`.
    """

    label: str
    of: Callable[[Setting], float]
    unit: str = ""
    context: str = ""
    path: Path | None = None
    when: str = ""
    periods: tuple[int, int] | None = None
    is_date: bool = False

    def times(self, factor: float) -> Measure:
        return Measure(self.label, lambda setting: factor * self.of(setting), context=self.context)


@dataclass(frozen=True)
class Path:
    """One variable's response. Periods count from 1, the impact."""

    label: str
    of: Callable[[Setting], np.ndarray]
    unit: str = "%"
    response: Response | None = None
    variable: str = ""

    def derived(
        self, label: str, change: Callable[[np.ndarray], np.ndarray], unit: str = ""
    ) -> Path:
        """Another path from this one, such as the price level from inflation."""
        return replace(self, label=label, of=lambda s: change(self.of(s)), unit=unit or self.unit)

    def measure(self, name: str, statistic: Callable[[np.ndarray], Any], **fields: Any) -> Measure:
        """`name` goes before the variable's, as in "the sum of". `fields` are a `Measure`'s."""
        look: dict[str, Any] = {
            "context": self.response.context if self.response else "",
            "path": self,
        }
        look |= fields
        return Measure(f"{name} {self.label}", lambda s: float(statistic(self.of(s))), **look)

    def mean(self, first: int, last: int) -> Measure:
        when = f"on average in {PERIOD}s {first}-{last}" if last > first else f"in {PERIOD} {first}"
        when = "on impact" if last == 1 else when
        look = {"unit": self.unit, "when": when, "periods": (first, last)}
        return self.measure(f"the response {when} of", lambda x: x[first - 1 : last].mean(), **look)

    def at(self, period: int) -> Measure:
        return self.mean(period, period)

    @property
    def impact(self) -> Measure:
        return self.mean(1, 1)

    @property
    def short_run(self) -> Measure:
        """For a "short run" that the text sets apart from the impact."""
        return self.mean(*SHORT_RUN)

    @property
    def later(self) -> Measure:
        return self.mean(*LATER)

    @property
    def highest(self) -> Measure:
        """For a rise "at some stage"."""
        return self.measure("the highest point of", np.max, unit=self.unit, when="at its highest")

    @property
    def lowest(self) -> Measure:
        return self.measure("the lowest point of", np.min, unit=self.unit, when="at its lowest")

    @property
    def peak(self) -> Measure:
        """The largest absolute response."""
        return self.measure("the largest move in", lambda x: np.abs(x).max(), unit=self.unit)

    @property
    def extreme(self) -> Measure:
        """The response at its peak, with its sign."""
        look = {"unit": self.unit, "when": "at its peak"}
        return self.measure("the peak of", lambda path: path[np.abs(path).argmax()], **look)

    @property
    def peak_period(self) -> Measure:
        return self.measure("the peak of", _dated(lambda x: np.abs(x).argmax() + 1), is_date=True)

    @property
    def fade_out(self) -> Measure:
        """The first period from which the response stays under 10% of its peak."""
        return self.measure("the fade-out of", _dated(_fade_out), is_date=True)

    @property
    def first_spell(self) -> Measure:
        """For how many periods the response keeps the sign that it has on impact."""
        return self.measure("the end of the first swing in", _dated(_first_spell), is_date=True)

    def turning_point(self, direction: str) -> Measure:
        """The first trough ("up" from there) or crest ("down" from there).

        Paths start from zero, so a response that jumps up and then falls has a crest in period 1.
        """
        side = {"up": -1, "down": 1}[direction]
        name = f"the first {direction}ward turn of"
        return self.measure(name, lambda path: _crest(side * path), is_date=True)


def _dated(statistic: Callable[[np.ndarray], Any]) -> Callable[[np.ndarray], float]:
    """A response that is zero throughout has no dates."""
    return lambda path: statistic(path) if np.abs(path).max() >= ZERO else math.nan


def _fade_out(path: np.ndarray) -> float:
    last = np.flatnonzero(np.abs(path) >= FADED * np.abs(path).max())[-1]
    return last + 2 if last + 1 < len(path) else math.inf


def _first_spell(path: np.ndarray) -> float:
    ended = np.flatnonzero(np.sign(path[0]) * path < ZERO)
    return ended[0] if ended.size else math.inf


def _crest(path: np.ndarray) -> float:
    steps = np.diff(path, prepend=0)
    moving = np.flatnonzero(np.abs(steps) >= ZERO)
    rising = steps[moving] > 0
    crests = moving[:-1][rising[:-1] & ~rising[1:]]
    return crests[0] + 1 if crests.size else math.nan


def _context(cause: str, regime: str | None, changes: Mapping[str, float] | None) -> str:
    values = [f"with {named(name)} at {value:g}" for name, value in (changes or {}).items()]
    return " ".join(filter(None, [cause, regime and f"under {named(regime)}", *values]))


@dataclass(frozen=True)
class Response:
    """An experiment: one shock under one regime. Call it with a variable to get a `Path`.

    Responses are in per cent. `size` defaults to the paper's size for that shock, and `changes`
    are parameter values for this experiment alone.
    """

    shock: str
    regime: str | None = None
    size: float | None = None
    changes: Mapping[str, float] | None = None

    @property
    def context(self) -> str:
        return _context(f"after the {named(self.shock)}", self.regime, self.changes)

    def __call__(self, variable: str) -> Path:
        changes = dict(self.changes or {})

        def path(setting: Setting) -> np.ndarray:
            solution, paper = setting.solve(self.regime, **changes), setting.paper
            size = paper.shocks.get(self.shock) if self.size is None else self.size
            paths = setting.cached(
                ("responses", id(solution), self.shock, size),
                lambda: paper.scale * responses(solution, self.shock, HORIZON, size),
            )
            return paths[:, positions(variable, solution.model.variables, "variable")[0]]

        return Path(named(variable), path, unit_of(variable), self, variable)


@dataclass(frozen=True)
class Moments:
    """Theoretical moments under one regime, in the model's own units."""

    regime: str | None = None
    shocks: Sequence[str] | None = None
    hp: float | None = None
    changes: Mapping[str, float] | None = None

    @property
    def context(self) -> str:
        causes = " and the ".join(map(named, self.shocks or ()))
        return _context(causes and f"from the {causes}", self.regime, self.changes)

    def variance(self, variable: str) -> Measure:
        changes, shocks = dict(self.changes or {}), self.shocks and tuple(self.shocks)

        def variance(setting: Setting) -> float:
            solution = setting.solve(self.regime, **changes)
            found = setting.cached(
                ("variances", id(solution), shocks, self.hp),
                lambda: variances(solution, self.hp, shocks),
            )
            return float(found[positions(variable, solution.model.variables, "variable")[0]])

        return Measure(f"the variance of {named(variable)}", variance, context=self.context)

    def std(self, variable: str) -> Measure:
        variance = self.variance(variable)
        label = variance.label.replace("variance", "standard deviation", 1)
        return replace(variance, label=label, of=lambda setting: math.sqrt(variance.of(setting)))
