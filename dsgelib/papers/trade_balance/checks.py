"""A test for each of the paper's claims."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from dsgelib.papers.trade_balance.equations import CONSTANT_RESERVES
from dsgelib.papers.trade_balance.sweeps import OUTCOMES, ROWS, SWEEPS, spread, volatilities
from dsgelib.replicate.checks import (
    Check,
    Outcome,
    all_of,
    moves,
    number,
    ranking,
    sign,
    turns,
    untestable,
)
from dsgelib.replicate.measures import Measure, Response, Setting
from dsgelib.replicate.paper import Claim

NO_SIZES = untestable("The paper gives no shock sizes, and a volatility is proportional to them.")
NO_DATE = untestable("Every stable model returns to its steady state, and the paper names no date.")
NO_CURVE = untestable("The paper gives no equation for this curve, nor what it holds fixed.")

# Each experiment of Section 2-1 runs in the regime that has its instrument alone.
tightening = Response("e_i", "float")
appreciation = Response("e_de", "peg", size=-0.01)


def swept(name: str, regime: str, variable: str, of: Callable[[np.ndarray], float]) -> Measure:
    def value(setting: Setting) -> float:
        return float(of(volatilities(setting, regime, variable)))

    return Measure(f"{name} s.d. of {variable} ({regime})", value)


def smallest(regime: str, variable: str) -> Measure:
    return swept("smallest", regime, variable, np.min)


def largest(regime: str, variable: str) -> Measure:
    return swept("largest", regime, variable, np.max)


def trend(variable: str, regime: str = "float") -> Measure:
    return swept("last minus first", regime, variable, lambda sd: sd[-1] - sd[0])


def percentage(regime: str, variable: str) -> Measure:
    name = "per cent spread, over the points that solve, in the"
    return swept(name, regime, variable, lambda sd: spread(regime, sd.min(), sd.max()))


def if_peg_reserves_move(check: Check) -> Check:
    """Constant reserves under the peg are our assumption, so they cannot refute the paper."""
    missing = untestable("The paper has no equation for reserves under the peg.")

    def guarded(setting: Setting, claim: Claim) -> Outcome:
        is_constant = setting.model("peg").equations["reserves"] == CONSTANT_RESERVES
        return (missing if is_constant else check)(setting, claim)

    return guarded


def table_row(regime: str, variable: str) -> dict[str, Check]:
    cells = [NO_SIZES, NO_SIZES, number(percentage(regime, variable))]
    if (regime, variable) == ("float", "fr"):
        # The paper fixes these reserves, so their volatility is zero at any shock size.
        cells[:2] = number(smallest(regime, variable)), number(largest(regime, variable))
    if (regime, variable) == ("peg", "fr"):
        cells = [if_peg_reserves_move(cell) for cell in cells]
    return dict(zip(SWEEPS[regime].claim_ids(variable), cells, strict=True))


def managed_is_calmest(variable: str) -> Check:
    """Each regime competes at its best point: the paper reports ranges, and speaks of minima."""
    rivals = smallest("peg", variable), smallest("float", variable)
    best_rival = Measure("best of peg and float", lambda s: min(r.of(s) for r in rivals))
    return ranking(smallest("managed", variable), best_rival)


def policy_matters(variable: str) -> Check:
    def width(setting: Setting) -> float:
        return float(np.ptp(np.concatenate([volatilities(setting, r, variable) for r in SWEEPS])))

    return moves(Measure(f"range of the s.d. of {variable} over the three sweeps", width))


def depreciation_lead(setting: Setting) -> float:
    i, fr, de = (volatilities(setting, "float", name) for name in ("i", "fr", "de"))
    return float((de - np.maximum(i, fr)).min())


def common_trend(setting: Setting) -> float:
    return float(np.sign(trend("rer").of(setting) * trend("pi").of(setting)))


CHECKS: dict[str, Check] = {
    "TB-01": sign(Measure("IS slope, -f", lambda s: -s.solve("float").parameters["f"])),
    "TB-02": untestable("It restates the printed IS curve, where the expected gap has weight one."),
    "TB-03": NO_CURVE,
    "TB-04": NO_CURVE,
    "TB-05": sign(tightening("x")),
    "TB-06": sign(tightening("pi")),
    "TB-07": all_of(
        turns(tightening("r").turning_point("down"), 1),
        turns(tightening("x").turning_point("up"), 1),
    ),
    "TB-08": sign(tightening("nx")),
    "TB-09": NO_DATE,
    "TB-10": sign(appreciation("pi")),
    "TB-11": sign(appreciation("rer")),
    "TB-12": all_of(sign(appreciation("x")), sign(appreciation("pi"))),
    "TB-13": sign(appreciation("nx")),
    "TB-14": NO_DATE,
    **{id_: check for r in SWEEPS for row in ROWS for id_, check in table_row(r, row).items()},
    "TB-87": NO_SIZES,
    "TB-88": NO_SIZES,
    "TB-89": if_peg_reserves_move(NO_SIZES),
    "TB-90": if_peg_reserves_move(sign(trend("fr", "peg"))),
    "TB-91": NO_SIZES,
    "TB-92": number(largest("float", "fr")),
    "TB-93": sign(Measure("least lead in s.d. of de over i and fr", depreciation_lead), "+"),
    "TB-94": sign(trend("de")),
    "TB-95": sign(trend("fr")),
    "TB-96": ranking(
        smallest("float", "i"),
        swept("first", "float", "i", lambda sd: sd[0]),
        swept("last", "float", "i", lambda sd: sd[-1]),
    ),
    "TB-97": sign(trend("nx")),
    "TB-98": all_of(sign(trend("x")), sign(trend("nx"))),
    "TB-99": sign(trend("pi")),
    "TB-100": sign(
        Measure("sign of the trends in the s.d. of rer and pi, multiplied", common_trend)
    ),
    "TB-101": sign(trend("d")),
    "TB-102": untestable("Constant reserves define the float: this is an input, not a result."),
    "TB-103": all_of(*map(policy_matters, ("nx", "rer", "d"))),
    "TB-104": all_of(*map(managed_is_calmest, OUTCOMES)),
    "TB-105": managed_is_calmest("nx"),
    "TB-106": managed_is_calmest("rer"),
    "TB-107": managed_is_calmest("d"),
    "TB-108": managed_is_calmest("x"),
    "TB-109": managed_is_calmest("pi"),
    "TB-110": untestable("The paper gives no loss function."),
    "TB-111": untestable("The paper does not define the cost of using an instrument."),
}
