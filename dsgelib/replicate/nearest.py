"""What would have to be true: the setting nearest to the baseline in which claims hold."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dsgelib.replicate.measures import Setting
from dsgelib.replicate.paper import Claim, Paper, parts
from dsgelib.replicate.robustness import assumed, draw_values
from dsgelib.replicate.scorecard import judge
from dsgelib.validation import positions

# Distance is the sum of the parameters' moves, each as a share of its range, plus this for
# each reading.
READING_DISTANCE = 1.0
_CLIMBS = 3
_BISECTIONS = 7


@dataclass(frozen=True)
class Nearest:
    """A setting fitted to `claims`; `reading` is None if none was found among those `tried`."""

    claims: tuple[str, ...]
    reading: str | None
    values: dict[str, float]
    distance: float | None
    tried: int


class _Search:
    """A search within one reading, over points in the box of its assumed parameters."""

    def __init__(self, paper: Paper, reading: str, claims: Sequence[Claim]) -> None:
        self.paper, self.reading, self.claims = paper, reading, claims
        self.ranges = assumed(paper, reading)
        self.home, self.low, self.high = self.ranges.to_numpy().T
        self.tried = 0

    def changes(self, point: np.ndarray) -> dict[str, float]:
        triples = zip(self.ranges.index, point.tolist(), self.home, strict=True)
        return {name: value for name, value, own in triples if value != own}

    def shortfall(self, point: np.ndarray) -> float:
        """Zero where every claim holds, and above zero elsewhere."""
        self.tried += 1
        setting = Setting(self.paper, self.reading, self.changes(point))
        outcomes = (judge(setting, claim) for claim in self.claims)
        return sum(1e-6 + outcome.shortfall for outcome in outcomes if not outcome.holds)

    def distance(self, point: np.ndarray) -> float:
        moves = np.abs(point - self.home) / (self.high - self.low)
        return float(moves.sum()) + READING_DISTANCE * len(parts(self.reading))

    def moved(self, point: np.ndarray, index: int, value: float) -> np.ndarray:
        return np.where(np.arange(len(point)) == index, value, point)

    def run(self, draws: int, seed: int) -> np.ndarray | None:
        if not self.shortfall(self.home):
            return self.home
        ends = [
            self.moved(self.home, i, end[i])
            for i in range(len(self.home))
            for end in (self.low, self.high)
        ]
        points = [*ends, *draw_values(self.ranges, draws, seed).to_numpy()]
        ranked = sorted(((self.shortfall(x), x) for x in points), key=self._rank)[:_CLIMBS]
        if ranked[0][0]:
            ranked = [self._climb(*start) for start in ranked]
        found = [self._toward_home(point) for shortfall, point in ranked if not shortfall]
        return min(found, key=self.distance, default=None)

    def _rank(self, pair: tuple[float, np.ndarray]) -> tuple[float, float]:
        return pair[0], self.distance(pair[1])

    def _climb(self, shortfall: float, point: np.ndarray) -> tuple[float, np.ndarray]:
        """Push one parameter at a time to an end of its range, which random points seldom reach."""
        for i in range(len(point)):
            for end in (self.low, self.high):
                if (
                    shortfall
                    and (less := self.shortfall(x := self.moved(point, i, end[i]))) < shortfall
                ):
                    shortfall, point = less, x
        return shortfall, point

    def _toward_home(self, point: np.ndarray) -> np.ndarray:
        """Undo every move that the claims do not need, and shorten the others."""
        for i in np.flatnonzero(point != self.home).tolist():
            if not self.shortfall(back := self.moved(point, i, self.home[i])):
                point = back
        for i in np.flatnonzero(point != self.home).tolist():
            failing = self.home[i]
            for _ in range(_BISECTIONS):
                # A short number is easier to type, and is not on the very edge of the claim.
                middle = float(f"{(failing + point[i]) / 2:.3g}")
                inside = min(failing, point[i]) < middle < max(failing, point[i])
                if inside and not self.shortfall(nearer := self.moved(point, i, middle)):
                    point = nearer
                elif inside:
                    failing = middle
        return point


def nearest_setting(
    paper: Paper, ids: Sequence[str], draws: int = 128, seed: int = 1, also: Sequence[str] = ()
) -> Nearest:
    """Search the assumed values of every reading, and `also` of these combinations."""
    known = tuple(claim.id for claim in paper.claims)
    claims = [paper.claims[i] for i in positions(ids, known, "claim")]
    reading, values, distance, tried = None, {}, math.inf, 0
    searches = [_Search(paper, name, claims) for name in dict.fromkeys([*paper.readings, *also])]
    # The baseline first, and then any reading that needs no move: either may end the search.
    searches[1:] = sorted(searches[1:], key=lambda search: bool(search.shortfall(search.home)))
    for search in searches:
        if search.distance(search.home) < distance:
            point = search.run(draws, seed)
            if point is not None and search.distance(point) < distance:
                reading, values = search.reading, search.changes(point)
                distance = search.distance(point)
        tried += search.tried
    found = None if reading is None else round(distance, 3)
    return Nearest(tuple(claim.id for claim in claims), reading, values, found, tried)
