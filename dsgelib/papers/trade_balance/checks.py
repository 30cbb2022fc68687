"""A test for each of the paper's claims. It prints no shock sizes, so no test uses ours."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from dsgelib.papers.trade_balance.any_sizes import (
    Bounds,
    Cell,
    is_constant,
    ratio,
    spread_bounds,
    trend,
)
from dsgelib.papers.trade_balance.sweeps import (
    INSTRUMENTS,
    OUTCOMES,
    ROWS,
    SWEEPS,
    unit_variances,
    unsolved,
    volatilities,
)
from dsgelib.replicate.bounds import Range, ratio_for_any_sizes, smaller_for_any_sizes
from dsgelib.replicate.checks import (
    NUMBER_TOLERANCE,
    Check,
    all_of,
    found,
    noted,
    shape,
    sign,
    unsupported,
    untestable,
)
from dsgelib.replicate.measures import Measure, Path, Response, Setting
from dsgelib.replicate.paper import Claim, Outcome
from dsgelib.replicate.wording import named, shown

EXTERNAL = ("nx", "rer", "d")
# Each table's reference figure is its smallest volatility of inflation.
REFERENCE = {"managed": 0.372, "peg": 0.0102, "float": 0.0486}
# The smallest spread of an external variable in Tables 4 to 6, in per cent.
LEAST_EFFECT = 2
# Table 4's last two rows, and the text's figures for depreciation, may be on a scale ten times
# smaller than the rest of that table.
OTHER_SCALE = {"de": 0.1, "rer": 10, "d": 10}

NO_DATE = untestable("Every stable model returns to its steady state, and the paper names no date.")
NO_CURVE = untestable("The paper gives no equation for this curve, nor what it holds fixed.")
_IDLE = "the swept coefficient moves nothing but reserves"
_ANY = "whatever the sizes of the shocks"
_UNDECIDED = ". The sizes would decide it, and are not printed"
_UNSETTLED = ". These bounds do not settle it, and the sizes are not printed"

# Each experiment of Section 2-1 runs in the regime that has its instrument alone. The peg's point
# is held, because the draws of `kappa4` follow the managed rate's range.
tightening = Response("e_i", "float")
appreciation = Response("e_de", "peg", size=-0.01, changes={"kappa4": -0.4})


def smallest(regime: str, variable: str) -> Measure:
    """At the setting's own shock sizes: for figures, and not for verdicts."""
    label = f"the smallest standard deviation of {named(variable)} under {named(regime)}"
    return Measure(label, lambda setting: float(volatilities(setting, regime, variable).min()))


def _span(bounds: Bounds) -> str:
    low, high = map(shown, bounds)
    if low == high:
        return low + "%" * math.isfinite(bounds[0])
    return f"between {low}% and {high}%" if math.isfinite(bounds[1]) else f"at least {low}%"


def _decided(always: bool, never: bool, found: str, undecided: str = _UNDECIDED) -> Outcome:
    holds = True if always else False if never else None
    return Outcome(holds, f"{_ANY}, {found}{undecided * (holds is None)}")


def _best(outcomes: Sequence[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: [True, None, False].index(outcome.holds))


def _spread(setting: Setting, regime: str, variable: str) -> Bounds:
    """As the regime's own table defines it."""
    return spread_bounds(setting, regime, variable, of_smallest=regime == "float")


def over_sweeps(check: Check, *regimes: str, needs_all: bool) -> Check:
    """The one treatment of points that do not solve.

    A smallest value, or the proof of an effect, needs only the other points. A largest value, a
    spread or a trend `needs_all`, and fails without them. But Section 3-5 rules out a reserves
    coefficient of zero, so a failure there is not held against the paper.
    """

    def guarded(setting: Setting, claim: Claim) -> Outcome:
        outcome = check(setting, claim)
        failed = {regime: points for regime in regimes if (points := unsolved(setting, regime))}
        if not failed:
            return outcome
        counts = " and ".join(
            f"{len(points)} of {len(SWEEPS[regime].values)} points under {named(regime)}"
            + " (at zero, which Section 3-5 rules out)" * (points == (0,))
            for regime, points in failed.items()
        )
        lack = f"no unique stable solution at {counts}"
        if needs_all and any(point != 0 for points in failed.values() for point in points):
            rest = outcome.evidence.replace(_UNDECIDED, "").replace(_UNSETTLED, "")
            rest = f". At the other points, {rest}" * rest.startswith(_ANY)
            return Outcome(False, f"the claim needs the whole sweep, and there is {lack}{rest}")
        return replace(outcome, evidence=f"{outcome.evidence.rstrip('.')}. Left out: {lack}")

    return guarded


def if_reserves_move(regime: str, check: Check) -> Check:
    """Constant reserves are the paper's own assumption under the float, but ours under the peg."""

    def guarded(setting: Setting, claim: Claim) -> Outcome:
        if not is_constant(setting, regime, "fr"):
            return check(setting, claim)
        if regime == "peg":
            return Outcome(None, "The paper has no equation for reserves under the peg.")
        return Outcome(False, "reserves never move, because Section 3-5 fixes them under the float")

    return guarded


def level(regime: str, variable: str, end: str) -> Check:
    """A printed volatility, through its ratio to the reference figure of its table."""
    if (variable, end) == ("pi", "smallest"):
        return untestable(
            "The paper gives no shock sizes. This is the reference figure: the other levels of its"
            " table are tested as ratios to it."
        )
    if variable == "pi":
        return untestable(
            "The paper gives no shock sizes. Its ratio to the reference figure is the row's spread,"
            f" which {SWEEPS[regime].claim_ids('pi')[2]} tests."
        )
    label = f"the {end} standard deviation of {named(variable)} over the smallest of inflation"
    bounds = ratio(label, Cell(end, variable, (regime,)), Cell("smallest", "pi", (regime,)))
    scale = OTHER_SCALE.get(variable) if regime == "managed" else None

    def check(setting: Setting, claim: Claim) -> Outcome:
        if variable in ("nx", "d") and "fr_y" in setting.model(regime).statement.records:
            return Outcome(None, "Here it is a share of output, which is not the paper's unit.")
        needed = float(claim.value) / REFERENCE[regime]
        outcome = ratio_for_any_sizes(bounds, needed)(setting, claim)
        if scale is None:
            return outcome
        # A misplaced decimal point must not cause a failure.
        other = ratio_for_any_sizes(bounds, scale * needed)(setting, claim)
        holds = _best([outcome, other]).holds
        also = f", or {shown(scale * needed)} if a decimal point is misplaced"
        evidence = outcome.evidence.removesuffix(_UNDECIDED) + also + _UNDECIDED * (holds is None)
        return Outcome(holds, evidence)

    return check


def percentage(regime: str, variable: str) -> Check:
    """A printed spread. It depends on the shocks' relative sizes, so it is bounded too."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        (low, high), stated = _spread(setting, regime, variable), float(claim.value)
        room = max(NUMBER_TOLERANCE * stated, 0.5)
        return _decided(
            stated - room <= low and high <= stated + room,
            high < stated - room or low > stated + room,
            f"the spread of {named(variable)} is {_span((low, high))};"
            f" the paper says {claim.value}%",
        )

    return check


def _near_unit_root(check: Check) -> Check:
    """Where the peg explodes above zero, its real exchange rate has almost no anchor at zero."""
    with_note = noted(check, f"This comes from {named('kappa4')} = 0, which is near a unit root")

    def either(setting: Setting, claim: Claim) -> Outcome:
        ends_at_zero = unsolved(setting, "peg") == tuple(x for x in SWEEPS["peg"].values if x > 0)
        *rest, last = unit_variances(setting, "peg", "rer").sum(axis=1)
        soars = ends_at_zero and last > 25 * max(rest)  # five times the standard deviation
        return (with_note if soars else check)(setting, claim)

    return either


def table_row(regime: str, variable: str) -> dict[str, Check]:
    cells = [level(regime, variable, end) for end in ("smallest", "largest")]
    cells.append(percentage(regime, variable))
    if (regime, variable) == ("peg", "rer"):
        cells[1:] = map(_near_unit_root, cells[1:])
    cells = [over_sweeps(cell, regime, needs_all=n > 0) for n, cell in enumerate(cells)]
    if variable == "fr" and regime != "managed":
        cells = [if_reserves_move(regime, cell) for cell in cells]
    return dict(zip(SWEEPS[regime].claim_ids(variable), cells, strict=True))


def _whole_float(check: Check) -> Check:
    return over_sweeps(check, "float", needs_all=True)


def falls(variable: str) -> Check:
    return _whole_float(smaller_for_any_sizes(trend("float", variable)))


def reserves_rise(regime: str) -> Check:
    def inverse(setting: Setting) -> Bounds:
        low, high = trend(regime, "fr").of(setting)
        return 1 / high if high else math.inf, 1 / low if low else math.inf

    label = "the standard deviation of reserves at the start of the sweep over its end"
    rises = smaller_for_any_sizes(Range(label, inverse))
    return if_reserves_move(regime, over_sweeps(rises, regime, needs_all=True))


def _float(end: str, variable: str, first: int = 0, last: int | None = None) -> Cell:
    return Cell(end, variable, ("float",), (first, last))


def _below(label: str, above: Cell, below: Cell) -> Check:
    return smaller_for_any_sizes(ratio(label, above, below))


def trends_agree(variable: str, other: str) -> Check:
    def check(setting: Setting, claim: Claim) -> Outcome:
        bounds = [trend("float", name).of(setting) for name in (variable, other)]
        first, second = ((low > 1) - (high < 1) for low, high in bounds)
        own, its = (f"between {shown(low)} and {shown(high)}" for low, high in bounds)
        return _decided(
            first * second > 0,
            first * second < 0,
            f"the sweep multiplies the standard deviation of {named(variable)} by {own}, and that"
            f" of {named(other)} by {its}; the paper says that they move the same way",
        )

    return _whole_float(check)


def is_idle(setting: Setting, regime: str) -> bool:
    """Reserves feed back into nothing: both rules are in force, and no balance of payments."""
    model = setting.model(regime)
    has_both_rules = {"rate_rule", "depreciation_rule"} <= set(model.equations)
    return has_both_rules and "fr_y" not in model.statement.records


def policy_matters(setting: Setting, claim: Claim) -> Outcome:
    """Each kind of policy moves each external variable by as much as the tables call an effect."""

    def least(*regimes: str) -> Bounds:
        spreads = [[_spread(setting, regime, name) for regime in regimes] for name in EXTERNAL]
        low, high = (min(max(x[end] for x in row) for row in spreads) for end in (0, 1))
        return low, high

    money, currency = least("float"), least("managed", "peg")
    needed = (1 - NUMBER_TOLERANCE) * LEAST_EFFECT
    through = f". The second comes from the peg alone, because under the managed rate {_IDLE}"
    through *= is_idle(setting, "managed") and not is_idle(setting, "peg")
    return _decided(
        min(money[0], currency[0]) >= needed,
        min(money[1], currency[1]) < needed,
        f"the least spread among the three external variables is {_span(money)} as the"
        f" interest-rate rule varies, and {_span(currency)} as the depreciation rule does; the"
        f" paper names no size, so the bar of {needed:g}% is ours: its least such spread,"
        f" {LEAST_EFFECT}%, less the tolerance{through}",
        _UNSETTLED,
    )


def managed_is_calmest(variable: str) -> Check:
    """Each regime competes at its best point: the paper reports ranges, and speaks of minima."""
    return _below(
        f"the smallest standard deviation of {named(variable)} under the managed rate over that"
        " under its best rival",
        Cell("smallest", variable, ("managed",)),
        Cell("smallest", variable, ("peg", "float")),
    )


def _first_is_least(subject: str, spreads: Mapping[str, Bounds]) -> Outcome:
    (low, high), *others = spreads.values()
    listed = ", ".join(f"{_span(bounds)} {name}" for name, bounds in spreads.items())
    return _decided(
        all(high < other[0] for other in others),
        any(low >= other[1] for other in others),
        f"{subject} is {listed}; the paper says that the first is the smallest",
        _UNSETTLED,
    )


def managed_is_steadiest(*variables: str) -> Check:
    """By the spread. Of several it takes the mean, by which the paper's tables give its ranking."""
    subject = f"the spread of {named(variables[0])}" if len(variables) == 1 else "the mean spread"

    def check(setting: Setting, claim: Claim) -> Outcome:
        spreads = {}
        for regime in SWEEPS:
            lows, highs = zip(*(_spread(setting, regime, name) for name in variables), strict=True)
            spreads[f"under {named(regime)}"] = sum(lows) / len(lows), sum(highs) / len(highs)
        return _first_is_least(subject, spreads)

    return check


def by_spread(check: Check, *regimes: str) -> Check:
    """A ranking of spreads. If the first regime's are zero by construction, it tests nothing."""
    ranked = over_sweeps(check, *regimes, needs_all=True)
    reason = (
        f"Under {named(regimes[0])} {_IDLE}, so every other spread is zero for any calibration,"
        " and this ranking tests nothing"
    )

    def guarded(setting: Setting, claim: Claim) -> Outcome:
        if not is_idle(setting, regimes[0]):
            return ranked(setting, claim)
        outcome = over_sweeps(check, *regimes, needs_all=False)(setting, claim)
        found = outcome.evidence.replace(_UNSETTLED, "")
        return Outcome(None, f"{reason}. For the record: {found}")

    return guarded


def rate_is_cheapest(regime: str) -> Check:
    """An instrument that the regime holds constant is not in use, so it is no rival."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        used = [name for name in INSTRUMENTS if not is_constant(setting, regime, name)]
        spreads = {f"for {named(name)}": _spread(setting, regime, name) for name in used}
        return _first_is_least(f"the spread under {named(regime)}", spreads)

    return check


def _same_figure(other: str, why: str) -> Check:
    return unsupported(f"The paper prints this figure twice, and {other} tests it. {why}")


def _part_of(other: str) -> Check:
    return unsupported(f"The paper says this only of the five outcomes together: {other} tests it.")


def _at_best(check: Check) -> Check:
    judgement = "We compare each regime at its best point"
    return over_sweeps(noted(check, judgement), *SWEEPS, needs_all=False)


def _in_the_end(trade_balance: Path) -> Check:
    later = sign(trade_balance.later)

    def check(setting: Setting, claim: Claim) -> Outcome:
        first = found(trade_balance.impact, trade_balance.impact.of(setting))
        return noted(later, f"The claim is about the end, but {first}")(setting, claim)

    return check


_FROM_TO = "We read the text's move from the highest value to the lowest as a direction"
_RATE = f"standard deviation of {named('i')}"

CHECKS: dict[str, Check] = {
    "TB-01": untestable("It restates the printed IS curve, whose slope is an input."),
    "TB-02": untestable("It restates the printed IS curve, where the expected gap has weight one."),
    "TB-03": NO_CURVE,
    "TB-04": NO_CURVE,
    "TB-05": sign(tightening("x")),
    "TB-06": sign(tightening("pi")),
    "TB-07": untestable(
        "The paper names no date, and any stable model returns. The path along MR needs the bank's"
        " loss function, which is not given."
    ),
    "TB-08": _in_the_end(tightening("nx")),
    "TB-09": NO_DATE,
    "TB-10": sign(appreciation("pi")),
    "TB-11": sign(appreciation("rer")),
    "TB-12": sign(appreciation("x")),  # TB-10 has the fall in inflation
    "TB-13": _in_the_end(appreciation("nx")),
    "TB-14": NO_DATE,
    **{id_: check for r in SWEEPS for row in ROWS for id_, check in table_row(r, row).items()},
    "TB-87": _same_figure("TB-21", "That test allows either place of the decimal point."),
    "TB-88": _same_figure("TB-22", "That test allows either place of the decimal point."),
    "TB-89": _same_figure("TB-43", "The printed spread fits the table's digits."),
    "TB-90": reserves_rise("peg"),
    "TB-91": over_sweeps(level("float", "i", "smallest"), "float", needs_all=False),
    "TB-92": if_reserves_move("float", _whole_float(level("float", "fr", "largest"))),
    # Reserves are constant under the float, so the interest rate is the only rival.
    "TB-93": _below(
        f"the largest {_RATE} over that of {named('de')}",
        _float("largest", "i"),
        _float("largest", "de"),
    ),
    "TB-94": noted(falls("de"), _FROM_TO),
    "TB-95": reserves_rise("float"),
    "TB-96": all_of(
        _below(
            f"the smallest {_RATE} inside the sweep over that at its start",
            _float("smallest", "i", 1, -1),
            _float("largest", "i", 0, 1),
        ),
        _below(
            f"the largest {_RATE} before the end of the sweep over that at its end",
            _float("largest", "i", 0, -1),
            _float("largest", "i", -1),
        ),
    ),
    "TB-97": noted(falls("nx"), _FROM_TO),
    "TB-98": trends_agree("x", "nx"),
    "TB-99": unsupported("The text gives a range for this volatility, and no direction."),
    "TB-100": trends_agree("rer", "pi"),
    "TB-101": falls("d"),
    "TB-102": untestable("Constant reserves define the float: this is an input, not a result."),
    "TB-103": over_sweeps(policy_matters, *SWEEPS, needs_all=False),
    "TB-104": _at_best(all_of(*map(managed_is_calmest, OUTCOMES))),
    "TB-105": _at_best(managed_is_calmest("nx")),
    "TB-106": _at_best(managed_is_calmest("rer")),
    "TB-107": _at_best(managed_is_calmest("d")),
    "TB-108": _part_of("TB-104"),
    "TB-109": _part_of("TB-104"),
    "TB-110": untestable("The paper gives no loss function."),
    "TB-111": noted(
        all_of(*(by_spread(rate_is_cheapest(regime), regime) for regime in SWEEPS)),
        "We read an instrument's cost as its spread",
    ),
    "TB-112": by_spread(managed_is_steadiest(*OUTCOMES), *SWEEPS),
    "TB-113": by_spread(managed_is_steadiest("nx"), *SWEEPS),
    "TB-114": by_spread(managed_is_steadiest("rer"), *SWEEPS),
    "TB-115": by_spread(managed_is_steadiest("d"), *SWEEPS),
    "TB-116": _part_of("TB-112"),
    "TB-117": _part_of("TB-112"),
    "TB-118": noted(
        shape(appreciation("rer"), "a fall that goes on", lambda q: q[1:].min() < q[0] < 0),
        "We ask only that some later period is lower than the first. Our experiment is one shock"
        " to the rule, where the text has a new rule",
    ),
}
CHECKS |= {
    "TB-93": _whole_float(noted(CHECKS["TB-93"], "We compare each at its largest")),
    "TB-96": _whole_float(CHECKS["TB-96"]),
    "TB-63": _same_figure("TB-91", "The table's is a misprint: it is above the row's largest."),
    "TB-67": _same_figure("TB-92", "The printed spread fits the text's digits."),
}
