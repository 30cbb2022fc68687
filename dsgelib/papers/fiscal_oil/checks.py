"""The test of each claim. One that names both regimes must hold in both.

"At first", or no word of time, is the impact. "Afterwards" and "eventually" are the book's
"later": quarters 5 to 12. "With a lag" and "starts to rise" describe a shape.
"""

import json
import pathlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from dsgelib.papers.fiscal_oil.readings import REGIMES
from dsgelib.replicate.bounds import by_shock
from dsgelib.replicate.checks import (
    SLIGHT_SHARE,
    Check,
    Mark,
    all_of,
    noted,
    ranking,
    shape,
    sign,
    unsupported,
    untestable,
)
from dsgelib.replicate.measures import LATER, ZERO, Measure, Moments, Path, Response, Setting
from dsgelib.replicate.paper import Claim, Outcome, parts
from dsgelib.replicate.wording import named, shown

# The legend under Figure 1, which all five figures share.
REPORTED = ("y", "c", "inv", "l", "w", "pi", "m", "mu", "cg", "ig")

MONETARY = ("e_v", "e_m", "e_pistar")
UNSIZED = ("e_b", "e_l", "e_p")  # Table 1 gives their persistence, and not their size

# How well each regime of the baseline fits our own Iranian series.
_FIT_FILE = pathlib.Path(__file__).with_name("regime_fit.json")
REGIME_FIT: dict[str, Any] = json.loads(_FIT_FILE.read_text(encoding="utf-8"))
# What the same series give for each row of Table 1, under the paper's priors.
ESTIMATES: dict[str, Any] = json.loads(_FIT_FILE.with_name("estimates.json").read_text("utf-8"))


def _dated(what: Path | Measure, expected: str | None = None) -> Check:
    """A sign. A failure says when that sign does appear, if it ever does."""
    path, signed = what if isinstance(what, Path) else what.path, sign(what, expected)

    def check(setting: Setting, claim: Claim) -> Outcome:
        assert path
        outcome, side = signed(setting, claim), 1 if (expected or claim.value) == "+" else -1
        dates = np.flatnonzero(side * path.of(setting) >= ZERO) + 1
        if outcome.holds or not dates.size:
            return outcome
        note = f"ours first has that sign in quarter {dates[0]}"
        return replace(outcome, evidence=f"{outcome.evidence} ({note})")

    return check


def _later(path: Path, expected: str | None = None) -> Check:
    return _dated(path.later, expected)


def _estimate(mean: float, low: float, high: float, returns_prior: bool) -> Check:
    """Other data can neither confirm an estimate nor refute it, so ours only stands beside it."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        side = "inside" if low <= float(claim.value) <= high else "outside"
        little = ", but our data hardly move this prior" * returns_prior
        return Outcome(
            None,
            "The paper's nine data series are not given, so its estimate is our input. With its "
            f"priors and five series of our own we find {shown(mean)}, with a 90% interval from "
            f"{shown(low)} to {shown(high)}. Its {claim.value} lies {side}{little}.",
        )

    return check


def _placed(place: str, check: Check) -> Check:
    """The check, with evidence that first says which experiment it is about."""

    def placed(setting: Setting, claim: Claim) -> Outcome:
        outcome = check(setting, claim)
        return replace(outcome, evidence=f"{place}, {outcome.evidence}")

    return placed


def _in_both(shock: str, variable: str, check: Callable[[Path], Check] = sign) -> Check:
    return all_of(
        *(_placed(f"under {named(x)}", check(Response(shock, x)(variable))) for x in REGIMES)
    )


def _stronger(shock: str, variable: str, direction: str, under: str) -> Check:
    """The variable moves this way under that regime, and goes further than under the other."""
    [other] = [regime for regime in REGIMES if regime != under]
    side, name = {"+": (1, "the largest rise in"), "-": (-1, "the largest fall in")}[direction]
    weak, strong = (Response(shock, regime)(variable) for regime in (other, under))
    sizes = (
        x.measure(name, lambda v: max((side * v).max(), 0), unit=x.unit) for x in (weak, strong)
    )
    order, moved = ranking(*sizes), _placed(f"under {named(under)}", sign(strong, direction))

    def check(setting: Setting, claim: Claim) -> Outcome:
        first, ranked = moved(setting, claim), order(setting, claim)
        holds = bool(first.holds and ranked.holds)
        says = f"a smaller {'rise' if side > 0 else 'fall'} than under {named(under)}"
        marks = tuple(replace(mark, says=says, holds=holds) for mark in ranked.marks)
        return replace(ranked if first.holds else first, marks=marks)

    return check


def _crosses_upward(path: Path) -> Check:
    def test(values: np.ndarray) -> bool:  # a ripple does not count as a rise
        return bool(values[0] < ZERO and values.max() >= max(SLIGHT_SHARE * -values.min(), ZERO))

    return shape(path, "no rise at first, and then a rise", test, periods=12)


def _rises_with_a_lag(setting: Setting, claim: Claim) -> Outcome:
    rule, discretion = (Response("e_ig", x)("inv").later.of(setting) for x in REGIMES)
    note = (
        "The lag has no date, so a rise at any date counts, if it is a twentieth of the fall. "
        f"The mean of quarters {LATER[0]}-{LATER[1]} is {'still below zero: ' * (rule < 0)}"
        f"{shown(rule)}% under the rule. Under discretion it is {shown(discretion)}%"
    )
    return noted(_in_both("e_ig", "inv", _crosses_upward), note)(setting, claim)


def _overshoots(path: Path) -> Check:
    """Every fall dies away, so only a rise that passes the steady state counts."""
    says = "a fall, and then a rise"
    shaped = shape(path, says, lambda values: values[0] <= -ZERO and values.max() >= ZERO)

    def check(setting: Setting, claim: Claim) -> Outcome:
        outcome, rise = shaped(setting, claim), sign(path.highest, "+")(setting, claim)
        top = f"our highest point is {shown(path.highest.of(setting))}{path.unit}"
        slight = bool(outcome.holds and rise.slight)
        return replace(outcome, evidence=f"{outcome.evidence} ({top})", slight=slight)

    return check


def _responds(path: Path) -> Check:
    return shape(path, "some response", lambda values: np.abs(values).max() >= ZERO, periods=3)


def _unless_built_in(strength: str, check: Check) -> Check:
    """A reading that is made from a claim, with this parameter, cannot be a test of the claim."""
    echo = "True by construction: this reading puts the claim into the equations."

    def chosen(setting: Setting, claim: Claim) -> Outcome:
        outcome = check(setting, claim)
        if strength not in setting.model().statement.records:
            return outcome
        return Outcome(None, echo, marks=outcome.marks)  # a figure still shows whether it agrees

    return chosen


def _discretion_fits_better(setting: Setting, claim: Claim) -> Outcome:
    rule, discretion = (REGIME_FIT[regime]["log_marginal_likelihood"] for regime in REGIMES)
    if parts(setting.reading):
        return Outcome(None, "It needs an estimation, and we estimated only the baseline.")
    if rule is None or discretion is None:
        return Outcome(None, "Our estimation gives no marginal likelihood for one of the regimes.")
    evidence = (
        f"on our series, which are not the paper's ({REGIME_FIT['data']}), the log marginal "
        f"likelihood is {discretion:.1f} under discretion and {rule:.1f} under the rule; the paper "
        "says that discretion seems to fit better. It names no statistic, so we take the usual "
        "Bayesian one. The draws do not repeat this estimation"
    )
    return Outcome(discretion > rule, evidence)


def _sized_parts(setting: Setting) -> dict[str, float]:
    """The variance of inflation, under the rule, from each shock whose size is printed."""
    solution = setting.solve("rule")
    each = by_shock(setting, Moments("rule"), "pi")
    sizes = zip(solution.model.shocks, solution.linear.shock_sd, strict=True)
    return {shock: float(each[shock] * sd**2) for shock, sd in sizes if shock not in UNSIZED}


def monetary_share(setting: Setting) -> float:
    """The most of inflation's variance that money can cause: with the unsized shocks at zero."""
    caused = _sized_parts(setting)
    return sum(caused[shock] for shock in MONETARY) / sum(caused.values())


def _money_causes_most_variance(setting: Setting, claim: Claim) -> Outcome:
    """The missing sizes cannot change the order of two sized shocks, but can add a larger one."""
    caused = _sized_parts(setting)
    money = sum(caused[shock] for shock in MONETARY)
    rival = max((shock for shock in caused if shock not in MONETARY), key=caused.__getitem__)
    ratio = caused[rival] / money if money else np.inf
    evidence = (
        "whatever the three sizes that are not printed, the monetary shocks together cause at most "
        f"{100 * monetary_share(setting):.2g}% of the variance of inflation under the rule, and "
        f"the {named(rival)} causes {shown(ratio)} times as much; the paper says that monetary "
        "shocks are important in creating inflation. We read that as more of the variance than "
        "any other single shock causes"
    )
    if ratio >= 1:
        return Outcome(False, evidence, 1 - 1 / ratio)
    each = by_shock(setting, Moments("rule"), "pi")
    if any(each[shock] > ZERO**2 for shock in UNSIZED):
        return Outcome(None, f"{evidence}. The missing sizes would decide it")
    return Outcome(True, evidence)


def _differs_in_degree(setting: Setting, claim: Claim) -> Outcome:
    """Two different shocks nearly always differ in size, so this can fail but never pass."""
    says = "an effect under both regimes, of somewhat different size"
    sizes, marks = [], []
    for variable in ("y", "pi"):
        rule, discretion = supply(variable), demand(variable)
        peaks = [path.peak.of(setting) for path in (rule, discretion)]
        first, second = (shown(x * (x >= ZERO)) + rule.unit for x in peaks)
        sizes.append(
            f"{rule.peak.label} is {first} {supply.context}, and {second} {demand.context}"
        )
        if peaks[1] < ZERO:
            marks.append(Mark(discretion.peak, "words", says, False))
    evidence = f"{'; '.join(sizes)}; the paper says {says}"
    if marks:
        note = "We judge that no effect at all is more than a difference of degree"
        return Outcome(False, f"{evidence}. {note}", marks=tuple(marks))
    reason = 'The paper compares two different shocks, and "somewhat" has no number'
    return Outcome(None, f"{reason}, so no gap could fail. Here {evidence}.")


def _money_raises_inflation_most(setting: Setting, claim: Claim) -> Outcome:
    money, *others = (Response(x, "rule")("pi") for x in ("e_v", "e_ig", "e_cg", "e_oil"))
    rise, rival = money.highest.of(setting), max(0, *(x.highest.of(setting) for x in others))
    fall = max(0, *(-x.lowest.of(setting) for x in others))
    evidence = (
        f"under the rule, inflation rises by up to {shown(rise)} points after the money supply "
        f"shock, and by up to {shown(rival)} after a spending or oil shock (which lower it by up "
        f"to {shown(fall)}); the paper says that monetary shocks are important in creating "
        "inflation. We read that as the largest rise among the shocks that it simulates. This "
        "counts rises only, and leaves out the technology shock, which the paper does not simulate"
    )
    return Outcome(bool(rise > max(rival, ZERO)), evidence)


def _oil_raises_money(setting: Setting, claim: Claim) -> Outcome:
    growth = Response("e_oil", "rule")("mu")
    nominal = growth.derived("nominal money", np.cumsum, "%").later.of(setting)
    note = (
        "We read money in real terms, as (24) and the figures have it. In nominal terms the same "
        f"mean under the rule is {shown(nominal)}%"
    )
    return noted(_in_both("e_oil", "m", _later), note)(setting, claim)


projects, projects_discretion = Response("e_ig", "rule"), Response("e_ig", "discretion")
current, current_discretion = Response("e_cg", "rule"), Response("e_cg", "discretion")
supply, demand = Response("e_v", "rule"), Response("e_m", "discretion")

_UNDATED = "The text gives no date, so we test the impact, when the new capital is not yet in use"

CHECKS: dict[str, Check] = {
    f"FO-{row:02}": _estimate(*ours) for row, ours in enumerate(ESTIMATES.values(), 1)
} | {
    "FO-42": untestable("The chains, and the data that would give them, are not published."),
    # Figure 1: public investment
    "FO-43": _in_both("e_ig", "c"),
    "FO-44": _in_both("e_ig", "l"),
    "FO-45": sign(projects("y")),
    "FO-46": sign(projects_discretion("y")),
    "FO-47": untestable("True by construction: (21) adds public investment to public capital."),
    "FO-48": noted(_in_both("e_ig", "rk", _dated), _UNDATED),
    "FO-49": noted(_in_both("e_ig", "pi", _dated), _UNDATED),
    "FO-50": _in_both("e_ig", "inv"),
    "FO-51": _rises_with_a_lag,
    "FO-52": _in_both("e_ig", "m"),
    "FO-53": noted(
        _in_both("e_ig", "m", _overshoots),
        "The rise has no date, so any date counts. But it must pass the steady state, because "
        "every fall dies away",
    ),
    "FO-54": noted(
        _in_both("e_ig", "mu", lambda path: sign(path.highest)),
        "The text puts this rise after the first fall in money, so we take the highest point",
    ),
    "FO-55": _stronger("e_ig", "y", "+", "rule"),
    # Figure 2: current spending
    "FO-56": untestable("True by construction: this is the shock itself."),
    "FO-57": noted(_in_both("e_cg", "c_total", _later), 'We read "in the end" as a date'),
    "FO-58": _in_both("e_cg", "c"),
    "FO-59": _in_both("e_cg", "y"),
    "FO-60": _in_both("e_cg", "l"),
    "FO-61": _stronger("e_cg", "y", "+", "rule"),
    "FO-62": _stronger("e_cg", "l", "+", "rule"),
    "FO-63": sign(current("pi")),
    "FO-64": sign(current_discretion("pi")),
    "FO-65": _stronger("e_cg", "pi", "+", "discretion"),
    "FO-66": _in_both("e_cg", "w"),
    "FO-67": _in_both("e_cg", "m"),
    "FO-68": _stronger("e_cg", "w", "-", "discretion"),
    "FO-69": _stronger("e_cg", "m", "-", "discretion"),
    "FO-70": _in_both("e_cg", "mu"),
    "FO-71": _stronger("e_cg", "mu", "-", "discretion"),
    # Figure 3: oil
    "FO-72": untestable("True by construction: (22) adds the oil shock to public investment."),
    "FO-73": _unless_built_in("nu_cg", _in_both("e_oil", "cg")),
    "FO-74": _in_both("e_oil", "c"),
    "FO-75": _in_both("e_oil", "inv"),
    "FO-76": _in_both("e_oil", "y"),
    "FO-77": _in_both("e_oil", "l"),
    "FO-78": _stronger("e_oil", "y", "+", "rule"),
    "FO-79": _stronger("e_oil", "l", "+", "rule"),
    "FO-80": noted(
        _stronger("e_oil", "c", "+", "rule"),
        "The text ranks three variables and names two, and we take consumption as the third",
    ),
    "FO-81": _stronger("e_oil", "inv", "+", "discretion"),
    "FO-82": _in_both("e_oil", "pi"),
    "FO-83": _stronger("e_oil", "pi", "+", "discretion"),
    "FO-84": _in_both("e_oil", "w"),
    "FO-85": noted(
        all_of(*(_in_both("e_oil", name, _responds) for name in REPORTED)),
        'We read "all variables" as the ten in the legend of the figures',
    ),
    # Figure 4: money supply, under the rule
    "FO-86": sign(supply("y")),
    "FO-87": sign(supply("c")),
    "FO-88": _later(supply("pi")),
    "FO-89": _later(supply("w")),
    "FO-90": _later(supply("l")),
    "FO-91": _later(supply("inv")),
    "FO-92": _later(supply("y")),
    "FO-93": _later(supply("c")),
    "FO-94": _unless_built_in("s_financed", sign(supply("cg"))),
    "FO-95": _unless_built_in("s_financed", sign(supply("ig"))),
    # Figure 5: money demand, under discretion
    "FO-96": sign(demand("y")),
    "FO-97": sign(demand("c")),
    "FO-98": sign(demand("inv")),
    "FO-99": sign(demand("l")),
    "FO-100": sign(demand("pi")),
    "FO-101": _later(demand("pi")),
    "FO-102": _later(demand("y")),
    "FO-103": _later(demand("c")),
    "FO-104": noted(
        ranking(demand("mu"), supply("mu")), '"Far less" has no number, so we ask only for less'
    ),
    "FO-105": _discretion_fits_better,
    # The abstract
    "FO-106": _money_causes_most_variance,
    "FO-107": _differs_in_degree,
    "FO-108": noted(
        all_of(
            *(
                _placed(response.context, sign(response(name)))
                for name in ("y", "l")
                for response in (projects, current, projects_discretion, current_discretion)
            )
        ),
        "This headline only joins FO-44, FO-45, FO-46, FO-59 and FO-60, and is no further test",
    ),
    # Further claims, and repeats
    "FO-109": unsupported("This is the same sentence as FO-51, which tests it."),
    "FO-110": _in_both("e_ig", "y", _later),
    "FO-111": unsupported("This is the same sentence as FO-57, which tests it."),
    "FO-112": _oil_raises_money,
    "FO-113": _money_raises_inflation_most,
    "FO-114": unsupported("This is the same sentence as FO-105, which tests it."),
}

HEADLINES = ("FO-51", "FO-85", "FO-106", "FO-107", "FO-108", "FO-113")
