"""Tests that need no shock sizes.

A variance is a sum over independent shocks, each weighted by its own variance. So whatever those
weights are, the ratio of two variances lies between the smallest and the largest of the ratios
that the shocks give one at a time.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np

from dsgelib.replicate.checks import NUMBER_TOLERANCE, Check
from dsgelib.replicate.measures import ZERO, Moments, Setting
from dsgelib.replicate.paper import Claim, Outcome
from dsgelib.replicate.wording import named, shown

Parts = Mapping[str, float]
_SIZED = "the shocks whose sizes are printed"


@dataclass(frozen=True)
class Range:
    """The least and the most that a ratio can be, over all sizes of the shocks."""

    label: str
    of: Callable[[Setting], tuple[float, float]]


def by_shock(
    setting: Setting, moments: Moments, variable: str, sized: Collection[str] = ()
) -> Parts:
    """The variance that each shock of size one causes. Those in `sized` keep their size, as one."""
    solution = setting.solve(moments.regime, **(moments.changes or {}))
    shocks, sd = solution.model.shocks, solution.linear.shock_sd

    def variances() -> np.ndarray:
        each = np.eye(len(shocks))[:, :, None]
        return np.array(
            [solution.stationary.autocovariances(e, 0, moments.hp)[0].diagonal() for e in each]
        )

    table = setting.cached(("by shock", id(solution), moments.hp), variances)
    column = np.nan_to_num(table[:, solution.model.variables.index(variable)], nan=np.inf)
    parts = {
        e: float(x) for e, x in zip(shocks, column, strict=True) if e in (moments.shocks or shocks)
    }
    known = sum(parts.pop(e) * sd[shocks.index(e)] ** 2 for e in sized if e in parts)
    return parts | ({_SIZED: known} if sized else {})


def ratio_range(above: Parts, below: Parts) -> tuple[float, float]:
    """The bounds of sum(w*above)/sum(w*below) over all weights w that are not negative."""
    pairs = [(above.get(e, 0.0), below.get(e, 0.0)) for e in {**above, **below}]
    noise = 1e-20 * max((x for pair in pairs for x in pair if math.isfinite(x)), default=0)
    ratios = [a / b if b > noise else math.inf for a, b in pairs if max(a, b) > noise]
    return (min(ratios), max(ratios)) if ratios and not np.isnan(ratios).any() else (0.0, math.inf)


def std_ratio(
    above: Moments, variable: str, below: Moments, other: str, sized: Collection[str] = ()
) -> Range:
    """One standard deviation over another, with the same sizes of the shocks in both."""

    def bounds(setting: Setting) -> tuple[float, float]:
        parts = by_shock(setting, above, variable, sized), by_shock(setting, below, other, sized)
        low, high = ratio_range(*parts)
        return math.sqrt(max(low, 0)), math.sqrt(max(high, 0))

    differs = above.context != below.context
    first, second = (
        f"{named(name)} {side.context * differs}".strip()
        for side, name in ((above, variable), (below, other))
    )
    return Range(f"the standard deviation of {first} over that of {second}", bounds)


def _outcome(ratio: Range, low: float, high: float, holds: bool | None, says: str) -> Outcome:
    span = (
        f"is {shown(low)}"
        if shown(low) == shown(high)
        else f"lies between {shown(low)} and {shown(high)}"
    )
    span = f"is at least {shown(low)}" if math.isinf(high) and math.isfinite(low) else span
    rest = ". The sizes would decide it, and are not printed" * (holds is None)
    return Outcome(holds, f"whatever the sizes of the shocks, {ratio.label} {span}; {says}{rest}")


def ratio_for_any_sizes(ratio: Range, stated: float) -> Check:
    """The ratio of two printed figures, where neither can be tested alone.

    It is reproduced if all sizes give it, within 25%. It is not if no sizes could bring both
    figures within 25% of the printed ones. Otherwise the sizes would decide, and it is untestable.
    """

    def check(setting: Setting, claim: Claim) -> Outcome:
        low, high = ratio.of(setting)
        near, far = 1 - NUMBER_TOLERANCE, 1 + NUMBER_TOLERANCE
        always = near * stated <= low and high <= far * stated
        never = high < stated * near / far or low > stated * far / near
        holds = True if always else False if never else None
        return _outcome(ratio, low, high, holds, f"the paper's figures need {shown(stated)}")

    return check


def smaller_for_any_sizes(ratio: Range) -> Check:
    """The ratio is below one: reproduced if it is for all sizes, and not if it is for none."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        low, high = ratio.of(setting)
        holds = False if low > 1 - ZERO else True if high < 1 + ZERO else None
        return _outcome(ratio, low, high, holds, "the paper says that it is below 1")

    return check
