"""The test of each claim in `claims.csv`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dsgelib.replicate.bounds import Range, ratio_for_any_sizes, std_ratio
from dsgelib.replicate.checks import (
    Check,
    all_of,
    fades,
    number,
    ranking,
    shape,
    sign,
    turns,
    untestable,
)
from dsgelib.replicate.measures import (
    FADED,
    LATER,
    SHORT_RUN,
    ZERO,
    Measure,
    Moments,
    Path,
    Response,
    Setting,
)
from dsgelib.replicate.paper import Claim, Outcome

TABLE_3 = ("emp", "c", "pi_c", "inv", "y")
FIGURE_3 = ("emp", "pi_c", "y", "inv")

# At their own sizes, these moments come from the three shocks that the paper simulates.
rule1, rule2 = Moments("pressure"), Moments("exchange_rate")
fx_rule1, fx_rule2 = Moments("pressure", ["e_de"]), Moments("exchange_rate", ["e_de"])
fx, fx2 = Response("e_de", "pressure"), Response("e_de", "exchange_rate")
oil, money = Response("e_oil", "pressure"), Response("e_v", "pressure")

SAMPLE_MEAN = untestable(
    "Every mean is zero in a linear model, so this is the mean of one simulated sample. "
    "Its seed, length and shocks are not given."
)
REFERENCE = untestable(
    "Table 3 does not say which shocks were on, and 15 of the 18 have no printed size. "
    "The other standard deviations are tested by their ratios to this one."
)


def table_3_ratio(rule: Moments, variable: str) -> Range:
    """A standard deviation over the table's first, for any sizes of all eighteen shocks."""
    return std_ratio(rule, variable, rule1, "emp")


def _table_3(rule: Moments, variable: str) -> Check:
    def check(setting: Setting, claim: Claim) -> Outcome:
        printed = float(claim.value) / float(setting.paper.claims[0].value)
        return ratio_for_any_sizes(table_3_ratio(rule, variable), printed)(setting, claim)

    return check


def _last_fade_out(response: Response) -> Measure:
    """It is drawn on investment, the slowest of the four."""
    dates = [response(name).fade_out for name in FIGURE_3]
    return replace(
        response("inv").fade_out,
        label="the last fade-out of pressure, inflation, output and investment",
        of=lambda setting: max(date.of(setting) for date in dates),
    )


def _level(rate: Path) -> Path:
    return rate.derived("the price level", np.cumsum, "%")


def _growth(level: Path, first: int, last: int) -> Measure:
    when = f"quarter {first}" if first == last else f"quarters {first}-{last}"
    growth = level.measure("", lambda x: np.diff(x, prepend=0)[first - 1 : last].mean())
    return replace(growth, label=f"the growth of {level.label} in {when}", unit="% a quarter")


def _largest_rise(path: Path) -> Measure:
    return path.measure("the largest rise in", np.max, unit=path.unit)


def _positive_part(path: Path) -> Path:
    return path.derived(f"the positive effect on {path.label}", lambda x: np.maximum(x, 0))


def _impact_size(path: Path) -> Measure:
    return path.measure("the first move in", lambda values: abs(values[0]), unit=path.unit)


def _builds(path: Path, side: int) -> Check:
    """A turn "after two periods" needs a move that goes on past the impact: a spike has none."""
    says = f"a {'rise' if side > 0 else 'fall'} that goes on after the impact"
    return shape(path, says, lambda x: ZERO <= side * x[0] < side * x[1])


def _lasts(path: Path, side: int) -> Check:
    """The first move has neither faded out nor changed sign by the second period."""
    says = f"a {'rise' if side > 0 else 'fall'} that lasts two quarters or more"
    return shape(path, says, lambda x: (side * x[:2] > FADED * np.abs(x).max()).all())


def _negative_at_trough(path: np.ndarray) -> bool:
    rises = np.flatnonzero(np.diff(path[1:]) >= ZERO)
    return bool(rises.size and path[rises[0] + 1] <= -ZERO)


def _rises_twice(path: np.ndarray) -> bool:
    """The second rise counts if it is as large as a response that has not faded out."""
    start = path[: LATER[1]]
    falls = np.flatnonzero(np.diff(start) <= -ZERO)
    if path[0] < ZERO or not falls.size:
        return False
    rest = start[falls[0] :]
    return bool((rest - np.minimum.accumulate(rest)).max() >= FADED * np.abs(path).max())


def _reserve_weight(setting: Setting) -> float:
    values = setting.solve("pressure").parameters
    return -1 / (values["sigma_m"] ** 2 + (1 / values["beta"] - 1) ** 2)


CHECKS: dict[str, Check] = {
    # Table 3
    "EP-01": REFERENCE,
    **{f"EP-{n:02}": _table_3(rule1, name) for n, name in enumerate(TABLE_3[1:], 2)},
    **{f"EP-{n:02}": SAMPLE_MEAN for n in range(6, 11)},
    **{f"EP-{n}": _table_3(rule2, name) for n, name in enumerate(TABLE_3, 11)},
    **{f"EP-{n}": SAMPLE_MEAN for n in range(16, 21)},
    # Section 5 draws these from its three experiments, whose sizes are printed.
    **{f"EP-{n}": ranking(rule1.std(name), rule2.std(name)) for n, name in enumerate(TABLE_3, 21)},
    # The depreciation shock
    **{f"EP-{n}": ranking(fx(name), fx2(name)) for n, name in enumerate((*FIGURE_3, "c"), 26)},
    "EP-31": ranking(_last_fade_out(fx), _last_fade_out(fx2)),
    "EP-32": all_of(*(ranking(fx_rule1.std(name), fx_rule2.std(name)) for name in TABLE_3)),
    "EP-33": number(fx("emp")),
    "EP-34": fades(fx("emp"), bound="by"),
    "EP-35": number(fx2("emp")),
    "EP-36": fades(fx2("emp"), bound="after"),
    "EP-37": sign(fx("emp")),
    "EP-38": sign(fx("y")),
    "EP-39": sign(fx("ex")),
    "EP-40": sign(fx("g")),
    "EP-41": sign(fx("imp")),
    "EP-42": sign(fx("inv_f")),
    "EP-43": sign(fx("inv")),
    "EP-44": sign(fx("inv").short_run),
    "EP-45": sign(fx("y").later),
    "EP-46": sign(fx("inv").later),
    "EP-47": sign(_level(fx("pi_c")).later),
    "EP-48": sign(fx("fr").later),
    "EP-49": sign(fx("emp").later),
    "EP-50": untestable(
        "Every stable model returns to its steady state, and the paper names no date."
    ),
    "EP-51": sign(fx("m")),
    "EP-52": sign(fx("pi_c")),
    "EP-108": ranking(fx("emp").fade_out, fx2("emp").fade_out),
    "EP-109": sign(fx("ex").short_run),
    "EP-110": sign(fx("y").short_run),
    "EP-111": ranking(_growth(fx("inv"), *LATER), _growth(fx("inv"), *SHORT_RUN)),
    "EP-112": sign(fx("mu")),
    "EP-113": sign(fx("pi_c").short_run),
    # The oil shock
    "EP-53": sign(oil("g")),
    "EP-54": number(oil("g")),
    "EP-55": sign(oil("y")),
    "EP-56": all_of(sign(oil("y"), "+"), turns(oil("y").first_spell)),
    "EP-57": sign(oil("fr")),
    "EP-58": number(oil("fr")),
    "EP-59": sign(oil("m")),
    "EP-60": sign(oil("pi_c")),
    "EP-61": sign(oil("de")),
    "EP-62": sign(oil("emp")),
    "EP-63": sign(oil("rer")),
    "EP-64": sign(oil("ex")),
    "EP-65": number(oil("ex")),
    "EP-66": sign(oil("imp")),
    "EP-67": number(oil("imp")),
    "EP-68": sign(oil("c_f")),
    "EP-69": sign(oil("inv_f")),
    "EP-70": ranking(_largest_rise(oil("c_f")), _largest_rise(oil("inv_f"))),
    "EP-71": all_of(_builds(oil("fr"), 1), turns(oil("fr").turning_point("down"))),
    "EP-72": all_of(_lasts(oil("de"), -1), turns(oil("de").turning_point("up"))),
    "EP-73": all_of(_lasts(oil("emp"), -1), turns(oil("emp").turning_point("up"))),
    "EP-74": all_of(fades(oil("ex"), bound="by"), fades(oil("imp"), bound="by")),
    "EP-75": all_of(fades(oil("emp")), fades(oil("de"))),
    "EP-76": sign(oil("inv")),
    "EP-77": sign(oil("inv").later),
    "EP-114": sign(_growth(oil("fr"), 3, 3)),
    "EP-115": sign(oil("de").at(3)),
    "EP-116": sign(oil("emp").at(3)),
    "EP-117": sign(oil("inv").short_run),
    # The money shock
    "EP-78": sign(money("pi_c")),
    "EP-79": number(money("pi_c")),
    "EP-80": sign(money("r")),
    "EP-81": sign(money("c")),
    "EP-82": number(money("c")),
    "EP-83": sign(money("de")),
    "EP-84": sign(money("emp")),
    "EP-85": sign(money("rer")),
    "EP-86": sign(money("ex")),
    "EP-87": sign(money("fr")),
    "EP-88": sign(money("rer").later),
    "EP-89": sign(money("ex").later),
    "EP-90": sign(money("imp").later),
    "EP-91": sign(_growth(money("fr"), *LATER)),
    "EP-92": sign(money("inv")),
    "EP-93": number(money("inv")),
    "EP-94": all_of(_builds(money("inv"), -1), turns(money("inv").turning_point("up"))),
    "EP-95": sign(money("inv").later),
    "EP-96": ranking(_impact_size(money("inv")), _impact_size(money("c"))),
    "EP-97": sign(money("g")),
    "EP-98": number(money("g").highest),
    "EP-99": all_of(_builds(money("g"), 1), turns(money("g").turning_point("down"))),
    "EP-100": all_of(_lasts(money("g"), 1), fades(_positive_part(money("g")))),
    "EP-101": sign(money("y")),
    "EP-102": number(money("y")),
    "EP-103": all_of(sign(money("y"), "+"), turns(money("y").turning_point("down"))),
    "EP-104": all_of(
        shape(money("y"), "a dip below normal", _negative_at_trough, 8),
        turns(money("y").turning_point("up")),
    ),
    "EP-105": fades(money("y")),
    "EP-106": shape(
        money("y"),
        "a rise, a fall and a second rise (we ask for a tenth of the peak)",
        _rises_twice,
        8,
    ),
    # The calibration
    "EP-107": number(
        Measure(
            "the weight that the formula gives at the steady-state interest rate", _reserve_weight
        )
    ),
}
