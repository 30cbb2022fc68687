"""The verdict rule. Each function here makes the check for one kind of claim."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

import numpy as np

from dsgelib.replicate.measures import ZERO, Measure, Path, Setting
from dsgelib.replicate.paper import Claim, Outcome
from dsgelib.replicate.wording import PERIOD, does, shown

NUMBER_TOLERANCE = 0.25
TURNING_TOLERANCE = 1
FADE_TOLERANCE = 2
# A sign is slight on a response under the first, in per cent, or under this share of its peak.
SLIGHT_SIZE, SLIGHT_SHARE = 0.01, 0.05

Check = Callable[[Setting, Claim], Outcome]


@dataclass(frozen=True)
class Mark:
    """What the paper `says` of one path, for a figure, and whether the curve agrees.

    `kind` is "+" or "-" for a sign, "size" or "date" for a value between `low` and `high`, and
    "words" for the rest. A ranking has the path of its `rival`.
    """

    measure: Measure
    kind: str
    says: str
    holds: bool
    low: float = math.nan
    high: float = math.nan
    rival: Path | None = None


def _drawn(mark: Mark) -> tuple[Mark, ...]:
    return (mark,) if mark.measure.path else ()


def found(measure: Measure, value: float) -> str:
    """What we find, as a clause: "output rises 0.72% on impact"."""
    if measure.is_date:
        when = f"comes in {PERIOD} {value:g}" if math.isfinite(value) else "never comes"
        return f"{measure.label} {when}"
    if not (measure.when and measure.path and math.isfinite(value)):
        return f"{measure.label} is {shown(value)}{measure.unit * math.isfinite(value)}"
    if abs(value) < ZERO:
        return f"{does(measure.path.label, 'does', 'do')} not move {measure.when}"
    verb = "rise" if value > 0 else "fall"
    amount = f"{shown(abs(value))}{measure.unit}"
    return f"{does(measure.path.label, f'{verb}s', verb)} {amount} {measure.when}"


def _gap(a: float, b: float) -> float:
    gap = abs(a - b) / (abs(a) + abs(b)) if a != b else 0.0
    return gap if math.isfinite(gap) else 1.0


def sign(what: Path | Measure, expected: str | None = None) -> Check:
    """The impact response, or the measure, has the sign "+" or "-": by default the claim's own."""
    measure = what.impact if isinstance(what, Path) else what

    def check(setting: Setting, claim: Claim) -> Outcome:
        value, side = measure.of(setting), expected or claim.value
        holds, size = bool({"+": 1, "-": -1}[side] * value >= ZERO), abs(value)
        slight, says = False, "above zero" if side == "+" else "below zero"
        if measure.when and measure.path:
            peak = np.abs(measure.path.of(setting)).max()
            slight = bool(holds and (size < SLIGHT_SIZE or size < SLIGHT_SHARE * peak))
            says = "a rise" if side == "+" else "a fall"
        evidence = f"{found(measure, 0 if size < ZERO else value)}; the paper says {says}"
        when = "at some stage" if measure.when and not measure.periods else measure.when
        mark = Mark(measure, side, f"{says} {when}" if when else f"{measure.label} {says}", holds)
        shortfall = size / (1 + size) if size >= ZERO else 1
        return Outcome(holds, evidence, shortfall, slight, marks=_drawn(mark))

    return check


def moves(what: Path | Measure) -> Check:
    """The peak response, or the measure, is not zero."""
    measure = what.peak if isinstance(what, Path) else what
    return sign(replace(measure, of=lambda setting: abs(measure.of(setting)), when=""), "+")


def number(what: Path | Measure, printed: str | None = None) -> Check:
    """The impact response, or the measure, is within 25% of the printed figure or rounds to it."""
    measure = what.impact if isinstance(what, Path) else what

    def check(setting: Setting, claim: Claim) -> Outcome:
        value, figure = measure.of(setting), Decimal(text := printed or claim.value)
        rounding, stated = 0.5 * 10.0 ** int(figure.as_tuple().exponent), float(figure)
        room = max(NUMBER_TOLERANCE * abs(stated), rounding)
        holds, says = bool(abs(value - stated) <= room), text + measure.unit
        if measure.when:
            says = f"a {'fall' if stated < 0 else 'rise'} of {says.lstrip('+-')}"
        words = f"{says} {measure.when}" if measure.when else f"{measure.label} {says}"
        mark = Mark(
            measure, "size" if measure.when else "words", words, holds, stated - room, stated + room
        )
        evidence = f"{found(measure, value)}; the paper says {says}"
        return Outcome(holds, evidence, _gap(value, stated), marks=_drawn(mark))

    return check


def noted(check: Check, note: str, *others: Measure) -> Check:
    """The same verdict. Its evidence adds the judgement behind it, and any other figures."""

    def with_note(setting: Setting, claim: Claim) -> Outcome:
        outcome = check(setting, claim)
        figures = ", and ".join(found(other, other.of(setting)) for other in others)
        joint = " " if note.endswith((",", ";", ":")) else "; "
        evidence = f"{outcome.evidence.rstrip('.')}. {note}{joint * bool(others)}{figures}"
        return replace(outcome, evidence=evidence)

    return with_note


def ranking(*ascending: Path | Measure) -> Check:
    """The measures rise strictly from first to last. A path stands for its peak size."""
    measures = [what.peak if isinstance(what, Path) else what for what in ascending]
    contexts = [m.context.split(" under ") for m in measures]
    if len({tuple(context) for context in contexts}) == 1:
        where = [""] * len(measures)
    elif len({context[0] for context in contexts}) == 1:  # one shock: name the regimes alone
        where = [" under ".join(["", *context[1:]]) for context in contexts]
    else:
        where = [f" {m.context}".rstrip() for m in measures]

    def check(setting: Setting, claim: Claim) -> Outcome:
        values = [measure.of(setting) for measure in measures]
        # Values that agree to rounding error are a tie, and a tie is no order.
        pairs = pairwise(values)
        gaps = [_gap(a, b) for a, b in pairs if not (b - a > 1e-14 and _gap(a, b) > ZERO)]
        clauses = [found(m, v) for m, v in zip(measures, values, strict=True)]
        for i, m in enumerate(measures[1:], 1):  # the same subject is named once
            if clauses[i].startswith(f"{measures[0].label} "):
                clauses[i] = clauses[i].removeprefix(f"{m.label} ").removeprefix("is ")
        clauses = [clause + place for clause, place in zip(clauses, where, strict=True)]
        first, last = measures[0], measures[-1]
        order = "earlier" if first.is_date else "smaller"
        says = f"the first is {order}" if len(values) == 2 else f"each is {order} than the next"
        rival = where[-1].strip() if first.label == last.label else last.label + where[-1]
        mark = Mark(
            first, "words", f"{first.label} is {order} than {rival}", not gaps, rival=last.path
        )
        evidence = f"{', and '.join(clauses)}; the paper says that {says}"
        return Outcome(not gaps, evidence, max(gaps, default=0), marks=_drawn(mark))

    return check


def _near(measure: Measure, period: float | None, tolerance: int, bound: str) -> Check:
    def check(setting: Setting, claim: Claim) -> Outcome:
        value, stated = measure.of(setting), float(claim.value) if period is None else period
        low = {"about": stated - tolerance, "by": -math.inf, "after": stated - tolerance}[bound]
        high = math.inf if bound == "after" else stated + tolerance
        holds, says = bool(low <= value <= high), f"{bound} {PERIOD} {stated:g}"
        subject = measure.label.removesuffix(measure.path.label if measure.path else "")
        mark = Mark(measure, "date", f"{subject.rsplit(' ', 2)[0]} {says}", holds, low, high)
        evidence = f"{found(replace(measure, is_date=True), value)}; the paper says {says}"
        return Outcome(holds, evidence, _gap(value, stated), marks=_drawn(mark))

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
    """The response fades out at some date. Any stationary model passes, so it reproduces nothing
    unless a unit root is in question."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        holds = math.isfinite(period := path.fade_out.of(setting))
        mark = Mark(path.fade_out, "words", "a return to the steady state", holds)
        return Outcome(holds, found(path.fade_out, period), marks=(mark,))

    return check


def shape(path: Path, says: str, test: Callable[[np.ndarray], object], periods: int = 6) -> Check:
    """The path has the shape that the text describes, such as "a rise that builds up".

    The evidence gives its first `periods`.
    """

    def check(setting: Setting, claim: Claim) -> Outcome:
        holds = bool(test(values := path.of(setting)))
        start = ", ".join(
            shown(0 if abs(x) < ZERO else float(f"{x:.2g}")) for x in values[:periods]
        )
        evidence = f"{does(path.label, 'runs', 'run')} {start}{path.unit}; the paper says {says}"
        return Outcome(holds, evidence, marks=(Mark(path.impact, "words", says, holds),))

    return check


def all_of(*checks: Check) -> Check:
    """Every part holds. Of a long list, the evidence gives the count and the first few parts."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        parts = [part(setting, claim) for part in checks]
        failed = [part for part in parts if part.holds is not None and not part.holds]
        untested = [part for part in parts if part.holds is None]
        if untested and not failed:
            return untested[0]
        chosen = (failed or parts)[:3] if len(parts) > 3 else parts
        evidence = ". Also, ".join(part.evidence for part in chosen)
        if len(parts) > 3:
            count = f"{len(parts) - len(failed) - len(untested)} of {len(parts)} parts hold"
            evidence = f"{count}. {'Failing' if failed else 'For example'}: {evidence}"
        shortfall = sum(part.shortfall for part in failed) / len(parts)
        slight = not failed and any(part.slight for part in parts)
        marks = tuple(mark for part in parts for mark in part.marks)
        return Outcome(not failed, evidence, shortfall, slight, marks=marks)

    return check


def untestable(missing: str) -> Check:
    """The text does not give what a test needs. `missing` says what that is."""
    return lambda setting, claim: Outcome(None, missing)


def unsupported(reason: str) -> Check:
    """The paper does not make this claim, or another row is the same one. It is not counted."""
    return lambda setting, claim: Outcome(None, reason, supported=False)
