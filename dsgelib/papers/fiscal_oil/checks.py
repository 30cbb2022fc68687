"""The test of each claim. One that names both regimes must hold in both.

"At first" is the impact. Where the paper tells of an effect that comes with a lag, or once
public capital is in place, and gives no date, the test is the book's "later": quarters 5 to 12.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dsgelib.papers.fiscal_oil.readings import REGIMES
from dsgelib.replicate.checks import Check, Outcome, all_of, moves, ranking, sign, untestable
from dsgelib.replicate.measures import ZERO, Measure, Path, Response, Setting
from dsgelib.replicate.paper import Claim

# The legend under Figure 1, which all five figures share.
REPORTED = ("y", "c", "inv", "l", "w", "pi", "m", "mu", "cg", "ig")


def _in_both(shock: str, variable: str, check: Callable[[Path], Check] = sign) -> Check:
    return all_of(*(check(Response(shock, regime)(variable)) for regime in REGIMES))


def _later(path: Path, expected: str | None = None) -> Check:
    """The sign in quarters 5 to 12. A failure says when the sign does appear, if it ever does."""

    def check(setting: Setting, claim: Claim) -> Outcome:
        outcome = sign(path.later, expected)(setting, claim)
        side = 1 if (expected or claim.value) == "+" else -1
        dates = np.flatnonzero(side * path.of(setting) >= ZERO) + 1
        if outcome.holds or not dates.size:
            return outcome
        return replace(
            outcome, evidence=f"{outcome.evidence} (that sign first in period {dates[0]})"
        )

    return check


def _reverses(first: str) -> Callable[[Path], Check]:
    """The response has this sign on impact, and the other sign later."""
    then = {"+": "-", "-": "+"}[first]
    return lambda path: all_of(sign(path, first), _later(path, then))


def _stronger(shock: str, variable: str, direction: str, under: str) -> Check:
    """The variable moves this way under that regime, and its peak is larger than in the other."""
    [other] = [regime for regime in REGIMES if regime != under]
    strong, weak = Response(shock, under)(variable), Response(shock, other)(variable)
    return all_of(sign(strong, direction), ranking(weak, strong))


def _regime_gap(shock: str, variable: str) -> Measure:
    rule, discretion = (Response(shock, regime)(variable) for regime in REGIMES)
    label = f"gap between the regimes in {variable} ({shock})"
    return Path(label, lambda setting: rule.of(setting) - discretion.of(setting)).peak


projects, projects_discretion = Response("e_ig", "rule"), Response("e_ig", "discretion")
current, current_discretion = Response("e_cg", "rule"), Response("e_cg", "discretion")
supply, demand = Response("e_v", "rule"), Response("e_m", "discretion")

_NO_DATA = untestable(
    "The paper's nine data series and their detrending are not given. "
    "We take this estimate as an input."
)

CHECKS: dict[str, Check] = {f"FO-{row:02}": _NO_DATA for row in range(1, 42)} | {
    "FO-42": untestable("The chains, and the data that would give them, are not published."),
    # Figure 1: public investment
    "FO-43": _in_both("e_ig", "c"),
    "FO-44": _in_both("e_ig", "l"),
    "FO-45": sign(projects("y")),
    "FO-46": sign(projects_discretion("y")),
    "FO-47": untestable("True by construction: (21) adds public investment to public capital."),
    "FO-48": _in_both("e_ig", "rk", _later),
    "FO-49": _in_both("e_ig", "pi", _later),
    "FO-50": _in_both("e_ig", "inv"),
    "FO-51": _in_both("e_ig", "inv", _reverses("-")),
    "FO-52": _in_both("e_ig", "m"),
    "FO-53": _in_both("e_ig", "m", _reverses("-")),
    "FO-54": _in_both("e_ig", "mu", _later),
    "FO-55": _stronger("e_ig", "y", "+", "rule"),
    # Figure 2: current spending
    "FO-56": untestable("True by construction: this is the shock itself."),
    "FO-57": _in_both("e_cg", "c_total"),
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
    "FO-73": _in_both("e_oil", "cg"),
    "FO-74": _in_both("e_oil", "c"),
    "FO-75": _in_both("e_oil", "inv"),
    "FO-76": _in_both("e_oil", "y"),
    "FO-77": _in_both("e_oil", "l"),
    "FO-78": _stronger("e_oil", "y", "+", "rule"),
    "FO-79": _stronger("e_oil", "l", "+", "rule"),
    "FO-80": _stronger("e_oil", "c", "+", "rule"),
    "FO-81": _stronger("e_oil", "inv", "+", "discretion"),
    "FO-82": _in_both("e_oil", "pi"),
    "FO-83": _stronger("e_oil", "pi", "+", "discretion"),
    "FO-84": _in_both("e_oil", "w"),
    "FO-85": all_of(
        *(moves(Response("e_oil", regime)(name)) for name in REPORTED for regime in REGIMES)
    ),
    # Figure 4: money supply, under the rule
    "FO-86": sign(supply("y")),
    "FO-87": sign(supply("c")),
    "FO-88": sign(supply("pi")),
    "FO-89": sign(supply("w")),
    "FO-90": _later(supply("l")),
    "FO-91": _later(supply("inv")),
    "FO-92": _reverses("+")(supply("y")),
    "FO-93": _reverses("+")(supply("c")),
    "FO-94": sign(supply("cg")),
    "FO-95": sign(supply("ig")),
    # Figure 5: money demand, under discretion
    "FO-96": sign(demand("y")),
    "FO-97": sign(demand("c")),
    "FO-98": sign(demand("inv")),
    "FO-99": sign(demand("l")),
    "FO-100": sign(demand("pi")),
    "FO-101": _reverses("-")(demand("pi")),
    "FO-102": _reverses("+")(demand("y")),
    "FO-103": _reverses("+")(demand("c")),
    "FO-104": ranking(demand("mu"), supply("mu")),
    "FO-105": untestable("The paper gives no measure of fit, and no data."),
    # The abstract
    "FO-106": untestable(
        'The paper does not define "important", and gives no sizes for three of the shocks that '
        "a variance decomposition needs. The chapter shows the shares."
    ),
    # Money demand is the monetary shock that both regimes have and that the paper simulates.
    "FO-107": all_of(moves(_regime_gap("e_m", "y")), moves(_regime_gap("e_m", "pi"))),
    "FO-108": all_of(
        *(
            sign(Response(shock, regime)(name))
            for shock in ("e_ig", "e_cg")
            for name in ("y", "l")
            for regime in REGIMES
        )
    ),
}

HEADLINES = ("FO-51", "FO-85", "FO-106", "FO-107", "FO-108")
