"""`Paper`: all that the book knows about one paper."""

from __future__ import annotations

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from dsgelib.core.model import Model
from dsgelib.errors import ModelError, unknown

BASELINE = "baseline"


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
    the search for a setting that gives the claim.
    """

    holds: bool | None
    evidence: str
    shortfall: float = 1.0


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
    _models: dict[tuple[str, str], Model] = field(default_factory=dict, init=False, repr=False)

    def model(self, regime: str | None = None, reading: str = BASELINE) -> Model:
        regime = next(iter(self.regimes)) if regime is None else regime
        for what, name, known in (
            ("regime", regime, self.regimes),
            ("reading", reading, self.readings),
        ):
            if name not in list(known):
                raise ModelError(f"In {self.name}: {unknown(what, name, known)}")
        if (regime, reading) not in self._models:
            self._models[regime, reading] = self.build(regime, reading)
        return self._models[regime, reading]

    @cached_property
    def claims(self) -> tuple[Claim, ...]:
        with self.claims_file.open(encoding="utf-8", newline="") as file:
            return tuple(Claim(**row) for row in csv.DictReader(file))

    def __repr__(self) -> str:
        return f"<Paper {self.name!r}: {self.title}>"
