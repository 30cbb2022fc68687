"""The test of each claim in `claims.csv`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from dsgelib.replicate.bounds import Range, ratio_for_any_sizes, std_ratio
from dsgelib.replicate.checks import (
    Check,
    all_of,
    fades,
    noted,
    number,
    ranking,
    shape,
    sign,
    turns,
    unsupported,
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


AT_IMPACT = "The text gives no date, so we test the impact"
AS_RULE_2 = "We take the text's case without intervention to be rule 2"
REAL_MONEY = "We take this to be real money, the stock that the paper's model has"
DATED_TURN = "The text dates a turn and states no duration, so the date may be one quarter out"


def _repeats(other: str) -> Check:
    return unsupported(f"This result is already tested by {other}.")


def table_3_ratio(rule: Moments, variable: str) -> Range:
    """A standard deviation over the table's first, for any sizes of all eighteen shocks."""
    return std_ratio(rule, variable, rule1, "emp")


def _table_3(rule: Moments, variable: str) -> Check:
    def check(setting: Setting, claim: Claim) -> Outcome:
        printed = float(claim.value) / float(setting.paper.claims[0].value)
        return ratio_for_any_sizes(table_3_ratio(rule, variable), printed)(setting, claim)

    return check


def _steadier(variable: str) -> Check:
    """Section 5 draws this ranking from the responses to three shocks, whose sizes are printed."""
    return noted(
        ranking(rule1.std(variable), rule2.std(variable)),
        "We take the three shocks that Section 5 names, at their printed sizes. Table 3 does not "
        "say which shocks it has",
    )


def _last_fade_out(response: Response) -> Measure:
    """It is drawn on investment, the slowest of the five in the baseline."""
    dates = [response(name).fade_out for name in TABLE_3]
    return replace(
        response("inv").fade_out,
        label="the last fade-out of the five variables",
        of=lambda setting: max(date.of(setting) for date in dates),
    )


def _ends_sooner(setting: Setting, claim: Claim) -> Outcome:
    dates = ", ".join(
        f"{fx(name).label} {fx(name).fade_out.of(setting):g} against "
        f"{fx2(name).fade_out.of(setting):g}"
        for name in TABLE_3
    )
    note = f"We take the shock to be over when the last has faded. Their quarters are: {dates}"
    return noted(ranking(_last_fade_out(fx), _last_fade_out(fx2)), note)(setting, claim)


def _level(rate: Path) -> Path:
    return rate.derived("the price level", np.cumsum, "%")


def _change(path: np.ndarray) -> np.ndarray:
    return np.diff(path, prepend=0)


def _growth(level: Path, first: int, last: int) -> Measure:
    when = f"quarter {first}" if first == last else f"quarters {first}-{last}"
    growth = level.measure("", lambda x: _change(x)[first - 1 : last].mean())
    return replace(growth, label=f"the growth of {level.label} in {when}", unit="% a quarter")


def _largest_rise(path: Path) -> Measure:
    return path.measure("the largest rise in", np.max, unit=path.unit)


def _positive_part(path: Path) -> Path:
    return path.derived(f"the positive effect on {path.label}", lambda x: np.maximum(x, 0))


def _impact_size(path: Path) -> Measure:
    return path.measure("the first move in", lambda values: abs(values[0]), unit=path.unit)


def _turns_back(path: Path, side: str, date: Measure) -> Check:
    """A first move to one `side`, which ends at the stated date."""
    return noted(all_of(sign(path, side), turns(date)), DATED_TURN)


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
    **{f"EP-{n}": _steadier(name) for n, name in enumerate(TABLE_3, 21)},
    # The depreciation shock
    **{f"EP-{n}": ranking(fx(name), fx2(name)) for n, name in enumerate((*FIGURE_3, "c"), 26)},
    "EP-31": _ends_sooner,
    "EP-32": noted(
        all_of(*(ranking(fx_rule1.std(name), fx_rule2.std(name)) for name in TABLE_3)),
        "The text speaks of swings, which may be peaks or standard deviations: here, the second",
    ),
    "EP-33": noted(number(fx("emp")), AT_IMPACT),
    "EP-34": fades(fx("emp"), bound="by"),
    "EP-35": noted(number(fx2("emp")), f"{AT_IMPACT}. {AS_RULE_2}"),
    "EP-36": noted(fades(fx2("emp"), bound="after"), AS_RULE_2),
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
    "EP-48": noted(sign(fx("fr").later), "The text allows the level, or the change (EP-118)"),
    "EP-118": noted(
        sign(fx("fr").derived("reserves (quarter on quarter)", _change).later),
        "The text gives this fall as the cause of pressure, which depends on the change",
    ),
    "EP-49": sign(fx("emp").later),
    "EP-50": untestable(
        "Every stable model returns to its steady state, and the paper names no date."
    ),
    "EP-51": noted(sign(fx("m")), REAL_MONEY),
    "EP-52": noted(sign(fx("pi_c")), f"{AT_IMPACT}. After it,", fx("pi_c").short_run),
    "EP-108": _repeats("EP-34 and EP-36"),
    "EP-109": sign(fx("ex").short_run),
    "EP-110": sign(fx("y").short_run),
    "EP-111": ranking(_growth(fx("inv"), *LATER), _growth(fx("inv"), *SHORT_RUN)),
    "EP-112": _repeats("EP-51"),
    "EP-113": _repeats("EP-52"),
    # The oil shock
    "EP-53": sign(oil("g")),
    "EP-54": number(oil("g")),
    "EP-55": sign(oil("y")),
    "EP-56": noted(
        all_of(sign(oil("y"), "+"), turns(oil("y").first_spell)),
        "The text states a duration, so the rise must be unbroken; its end may be one quarter out",
    ),
    "EP-57": _repeats("EP-58"),
    "EP-58": number(oil("fr")),
    "EP-59": noted(sign(oil("m")), REAL_MONEY),
    "EP-60": sign(oil("pi_c")),
    "EP-61": sign(oil("de")),
    "EP-62": sign(oil("emp")),
    "EP-63": sign(oil("rer")),
    "EP-64": sign(oil("ex")),
    "EP-65": number(oil("ex")),
    "EP-66": sign(oil("imp")),
    "EP-67": noted(number(oil("imp")), f"{AT_IMPACT};", _largest_rise(oil("imp"))),
    "EP-68": sign(oil("c_f")),
    "EP-69": sign(oil("inv_f")),
    "EP-70": noted(
        ranking(_largest_rise(oil("c_f")), _largest_rise(oil("inv_f"))),
        "The text names no statistic, so we compare peaks. By comparison,",
        oil("c_f").impact,
        oil("inv_f").impact,
    ),
    "EP-71": _turns_back(oil("fr"), "+", oil("fr").turning_point("down")),
    "EP-72": _turns_back(oil("de"), "-", oil("de").first_spell),
    "EP-73": _turns_back(oil("emp"), "-", oil("emp").first_spell),
    "EP-74": all_of(fades(oil("ex"), bound="by"), fades(oil("imp"), bound="by")),
    "EP-75": noted(
        all_of(fades(oil("emp")), fades(oil("de"))),
        "We read this as a date, not a limit, because the same sentence words its limit for trade "
        "differently. As a limit, any earlier fade-out would pass",
    ),
    "EP-76": noted(
        sign(oil("inv")), "We test the impact. Section 5 allows a short time:", oil("inv").short_run
    ),
    "EP-77": sign(oil("inv").later),
    "EP-114": _repeats("EP-71"),
    "EP-115": _repeats("EP-72"),
    "EP-116": _repeats("EP-73"),
    "EP-117": _repeats("EP-76"),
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
    "EP-91": noted(
        sign(_growth(money("fr"), *LATER)),
        "The text has the loss ease, not end, so we test the growth and not the level",
    ),
    "EP-92": sign(money("inv")),
    "EP-93": number(money("inv")),
    "EP-94": _turns_back(money("inv"), "-", money("inv").turning_point("up")),
    "EP-95": sign(money("inv").later),
    "EP-96": ranking(_impact_size(money("inv")), _impact_size(money("c"))),
    "EP-97": sign(money("g")),
    "EP-98": number(money("g").highest),
    "EP-99": noted(
        all_of(
            shape(
                money("g"), "a rise that goes on after the impact", lambda x: ZERO <= x[0] < x[1]
            ),
            turns(money("g").turning_point("down")),
        ),
        "The text states a duration, a rise over several periods, so a spike is not enough",
    ),
    "EP-100": noted(
        all_of(sign(money("g"), "+"), fades(_positive_part(money("g")))),
        "The text dates a fade-out, so the date may be two quarters out",
    ),
    "EP-101": sign(money("y")),
    "EP-102": noted(
        number(money("y")),
        "We use the 10% of Figure 7, since Section 5 calls all three 10% shocks one unit. "
        "If a unit is 1% here, the figure to set beside the printed one is a tenth of ours:",
        Response("e_v", "pressure", size=1)("y").impact,
    ),
    "EP-103": _turns_back(money("y"), "+", money("y").turning_point("down")),
    "EP-104": noted(
        all_of(
            shape(
                money("y"),
                "a dip below normal or a second rise",
                lambda x: _negative_at_trough(x) or _rises_twice(x),
                8,
            ),
            turns(money("y").turning_point("up")),
        ),
        "The text allows either shape. We count a second rise if it is a tenth of the peak, "
        "because a smaller response has faded out",
    ),
    "EP-105": fades(money("y")),
    "EP-106": _repeats("EP-103 and EP-104"),
    # The calibration
    "EP-107": number(
        Measure(
            "the weight that the formula gives at the steady-state interest rate", _reserve_weight
        )
    ),
}
