"""`Paper`: all that the book knows about one paper."""

from __future__ import annotations

import csv
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from dsgelib.core.model import Model
from dsgelib.errors import ModelError, unknown

BASELINE = "baseline"
_KEPT_MODELS = 128  # a multiverse builds thousands


def parts(reading: str) -> tuple[str, ...]:
    """The readings in a combination such as "a+b". The baseline has none."""
    return tuple(name for name in map(str.strip, reading.split("+")) if name != BASELINE)


@dataclass(frozen=True)
class Claim:
    """A row of a paper's `claims.csv`. `value` is the printed sign or figure, as text."""

    id: str
    kind: str
    where: str
    experiment: str
    variable: str
    statement: str
    value: str


@dataclass(frozen=True)
class Outcome:
    """`holds` is None for a claim that cannot be tested.

    `shortfall` says how far a failing claim is from holding, from 0 (nearly) to 1. It only guides
    the search for a setting that gives the claim. A `slight` sign passes on a very small response.
    A row that is not `supported` by the paper's text is left out of every count. `marks` are what
    a figure draws of the claim.
    """

    holds: bool | None
    evidence: str
    shortfall: float = 1.0
    slight: bool = False
    supported: bool = True
    marks: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Erratum:
    """A place where we depart from the printed text. TeX goes between dollar signs."""

    where: str
    printed: str
    used: str
    reason: str


@dataclass(frozen=True, eq=False)
class Paper:
    """`build(regime, reading)` gives the model. The first regime and "baseline" are the defaults.

    `regimes` and `readings` map names to one-line descriptions. `shocks` holds the shocks that
    the paper studies, each with its size (None for one standard deviation). A response times
    `scale` is in per cent. `sliders` gives each policy coefficient's range, and `variables` those
    to show. `headlines` are the ids of the claims that the paper is about.

    If `conflicts` is given, readings combine, and `build` may get "a+b": see `parts`. Each of its
    keys lists readings of which only one can hold, and its value says what they disagree about.
    A name in `bundles` stands for a combination. `passages` says where the text supports each
    reading. A name in `fitted` has no passage: it is no reading, and stands alone. `closest` is the
    combination that agrees most with the claims, and `reasons` says why a headline fails.

    Evidence names things by the models' labels, unless `words` has a better phrase for a variable,
    shock, parameter or regime. A response is in per cent, unless `units` says otherwise.
    """

    name: str
    title: str
    build: Callable[[str, str], Model]
    regimes: Mapping[str, str]
    readings: Mapping[str, str]
    claims_file: Path
    checks: Mapping[str, Callable[..., Outcome]]  # each takes a `Setting` and its claim
    headlines: Sequence[str]
    errata: Sequence[Erratum]
    shocks: Mapping[str, float | None]
    variables: Sequence[str]
    sliders: Mapping[str, tuple[float, float]]
    scale: float = 1.0
    period: str = "quarter"
    loss: str | None = None
    conflicts: Mapping[tuple[str, ...], str] | None = None
    bundles: Mapping[str, Sequence[str]] = field(default_factory=dict)
    passages: Mapping[str, str] = field(default_factory=dict)
    fitted: Collection[str] = ()
    closest: str = BASELINE
    reasons: Mapping[str, str] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    _models: dict[tuple[str, str], Model] = field(default_factory=dict, init=False, repr=False)

    def model(self, regime: str | None = None, reading: str = BASELINE) -> Model:
        regime = next(iter(self.regimes)) if regime is None else regime
        if regime not in list(self.regimes):
            raise ModelError(f"In {self.name}: {unknown('regime', regime, self.regimes)}")
        key = regime, self.combined(reading)
        model = self._models.pop(key, None) or self.build(*key)
        self._models[key] = model  # now the most recently used
        if len(self._models) > _KEPT_MODELS:
            del self._models[next(iter(self._models))]
        return model

    def combined(self, reading: str) -> str:
        """The one spelling of a combination, or an error if its readings cannot go together."""
        given = parts(reading) if isinstance(reading, str) else (reading,)
        for name in given:
            if name not in list(self.readings):
                raise ModelError(f"In {self.name}: {unknown('reading', name, self.readings)}")
        used = {part for name in given for part in self.bundles.get(name, (name,))}
        names = [name for name in self.readings if name in used]
        if fault := self.conflict(names):
            raise ModelError(f"In {self.name}: {fault}")
        return "+".join(names) or BASELINE

    def conflict(self, names: Sequence[str]) -> str:
        """Why these readings cannot go together, or nothing if they can."""
        if len(names) < 2:
            return ""
        if self.conflicts is None:
            return "its readings do not combine. Choose one."
        if fitted := [name for name in names if name in self.fitted]:
            return f"{fitted[0]!r} was fitted to the claims as a whole, so it stands alone."
        for group, subject in self.conflicts.items():
            if len(both := [name for name in names if name in group]) > 1:
                return f"the readings {both[0]!r} and {both[1]!r} conflict: each settles {subject}."
        return ""

    def describe(self, reading: str) -> str:
        """What a reading or a combination changes."""
        text = self.readings.get(reading) or " ".join(self.readings[x] for x in parts(reading))
        is_closest = self.combined(reading) == self.combined(self.closest) != BASELINE
        return "The closest reading, chosen after the fact. " * is_closest + text

    @cached_property
    def claims(self) -> tuple[Claim, ...]:
        with self.claims_file.open(encoding="utf-8", newline="") as file:
            return tuple(Claim(**row) for row in csv.DictReader(file))

    def __repr__(self) -> str:
        return f"<Paper {self.name!r}: {self.title}>"
