"""The verdict rule. Each function here makes the check for one kind of claim."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise

from dsgelib.replicate.measures import ZERO, Measure, Path, Setting
from dsgelib.replicate.paper import Claim, Outcome

NUMBER_TOLERANCE = 0.25
TURNING_TOLERANCE = 1
FADE_TOLERANCE = 2


Check = Callable[[Setting, Claim], Outcome]


def shown(value: float) -> str:
    """A measured value as the evidence gives it."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite"
    return "0" if abs(value) < 1e-14 else f"{float(f'{value:.3g}'):g}"


def _gap(a: float, b: float) -> float:
    gap = abs(a - b) / (abs(a) + abs(b)) if a != b else 0.0
    return gap if math.isfinite(gap) else 1.0


def sign(what: Path | Measure, expected: str | None = None) -> Check:
    """The impact response, or the measure, has the sign "+" or "-": by default the claim's own."""
    measure = what.impact if isinstance(what, Path) else what

    def check(setting: Setting, claim: Claim) -> Outcome:
        value = measure.of(setting)
        holds = {"+": 1, "-": -1}[expected or claim.value] * value >= ZERO
        evidence = f"{measure.label}: {shown(0 if abs(value) < ZERO else value)}"
        return Outcome(holds, evidence, abs(value) / (1 + abs(value)) if abs(value) >= ZERO else 1)

    return check


def moves(what: Path | Measure) -> Check:
    """The peak response, or the measure, is not zero."""
    return sign(
        what.peak if isinstance(what, Path) else Measure(what.label, lambda s: abs(what.of(s))), "+"
    )


def number(what: Path | Measure, printed: str | None = None) -> Check:
    """The impact response, or the measure, is within 25% of the printed figure or rounds to it."""
    measure = what.impact if isinstance(what, Path) else what

    def check(setting: Setting, claim: Claim) -> Outcome:
        value, figure = measure.of(setting), Decimal(printed or claim.value)
        rounding = 0.5 * 10.0 ** int(figure.as_tuple().exponent)
        holds = abs(value - float(figure)) <= max(NUMBER_TOLERANCE * abs(float(figure)), rounding)
        evidence = f"{measure.label}: {shown(value)} (paper: {printed or claim.value})"
        return Outcome(holds, evidence, _gap(value, float(figure)))

    return check


def ranking(*ascending: Path | Measure) -> Check:
    """The measures rise strictly from first to last. A path stands for its peak size."""
    measures = [what.peak if isinstance(what, Path) else what for what in ascending]

    def check(setting: Setting, claim: Claim) -> Outcome:
        values = [measure.of(setting) for measure in measures]
        # Values that agree to rounding error are a tie, and a tie is no order.
        gaps = [
            _gap(a, b) for a, b in pairwise(values) if not (b - a > 1e-14 and _gap(a, b) > ZERO)
        ]
        evidence = "; ".join(
            f"{m.label}: {shown(v)}" for m, v in zip(measures, values, strict=True)
        )
        return Outcome(not gaps, evidence, max(gaps, default=0))

    return check


def _near(measure: Measure, period: float | None, tolerance: int, bound: str) -> Check:
    def check(setting: Setting, claim: Claim) -> Outcome:
        value, stated = measure.of(setting), float(claim.value) if period is None else period
        miss = {"about": abs(value - stated), "by": value - stated, "after": stated - value}[bound]
        evidence = f"{measure.label}: {shown(value)} (paper: {bound} {stated:g})"
        return Outcome(miss <= tolerance, evidence, _gap(value, stated))

    return check


def turns(measure: Measure, period: float | None = None, bound: str = "about") -> Check:
    """A turning point, peak or change of sign is within one period of the stated one.

    `bound` is "about", or "by" or "after" where the paper gives a limit and not a date.
    """
    return _near(measure, period, TURNING_TOLERANCE, bound)


def fades(path: Path, period: float | None = None, bound: str = "about") -> Check:
    """The fade-out is within two periods of the stated one. `bound` is as for `turns`."""
    return _near(path.fade_out, period, FADE_TOLERANCE, bound)


def converges(path: Path) -> Check:
    """The response fades out at some date: for a claim that names none."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        period = path.fade_out.of(setting)
        return Outcome(math.isfinite(period), f"{path.fade_out.label}: {shown(period)}")

    return check


def all_of(*checks: Check) -> Check:
    """Every part holds. Of a long list, the evidence gives the count and the first few parts."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        parts = [part(setting, claim) for part in checks]
        failed = [part for part in parts if part.holds is not None and not part.holds]
        untested = [part for part in parts if part.holds is None]
        if untested and not failed:
            return untested[0]
        evidence = "; ".join(part.evidence for part in parts)
        if len(parts) > 3:
            count = f"{len(parts) - len(failed) - len(untested)} of {len(parts)} parts hold"
            examples = "; ".join(part.evidence for part in (failed or parts)[:3])
            evidence = f"{count}. {'Failing' if failed else 'For example'}: {examples}"
        return Outcome(not failed, evidence, sum(part.shortfall for part in failed) / len(parts))

    return check


def untestable(missing: str) -> Check:
    """The text does not give what a test needs. `missing` says what that is."""
    return lambda setting, claim: Outcome(None, missing)
