"""The test of each claim in `claims.csv`."""

from __future__ import annotations

import numpy as np

from dsgelib.replicate.checks import (
    Check,
    all_of,
    fades,
    number,
    ranking,
    sign,
    turns,
    untestable,
)
from dsgelib.replicate.measures import Measure, Moments, Path, Response, Setting

TABLE_3 = ("emp", "c", "pi_c", "inv", "y")
FIGURE_3 = ("emp", "pi_c", "y", "inv")

# Table 3 does not name its shocks, so it is tested with all three that the paper sizes.
rule1, rule2 = Moments("pressure"), Moments("exchange_rate")
fx_rule1, fx_rule2 = Moments("pressure", ["e_de"]), Moments("exchange_rate", ["e_de"])
fx, fx2 = Response("e_de", "pressure"), Response("e_de", "exchange_rate")
oil, money = Response("e_oil", "pressure"), Response("e_v", "pressure")

SAMPLE_MEAN = untestable(
    "Every mean is zero in a linear model, so this is the mean of one simulated sample. "
    "Its seed, length and shocks are not given."
)


def _last_fade_out(response: Response) -> Measure:
    dates = [response(name).fade_out for name in FIGURE_3]
    label = f"last fade-out period in Figure 3 ({response.regime})"
    return Measure(label, lambda setting: max(date.of(setting) for date in dates))


def _level(rate: Path) -> Path:
    return rate.derived("the price level", np.cumsum, "%")


def _change(level: Path) -> Path:
    return level.derived(f"the change in {level.label}", lambda x: np.diff(x, prepend=0))


def _impact_size(path: Path) -> Measure:
    return path.measure("size of the impact on", lambda values: abs(values[0]))


def _reserve_weight(setting: Setting) -> float:
    values = setting.solve("pressure").parameters
    return -1 / (values["sigma_m"] ** 2 + (1 / values["beta"] - 1) ** 2)


CHECKS: dict[str, Check] = {
    # Table 3
    **{f"EP-{n:02}": number(rule1.std(name)) for n, name in enumerate(TABLE_3, 1)},
    **{f"EP-{n:02}": SAMPLE_MEAN for n in range(6, 11)},
    **{f"EP-{n}": number(rule2.std(name)) for n, name in enumerate(TABLE_3, 11)},
    **{f"EP-{n}": SAMPLE_MEAN for n in range(16, 21)},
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
    "EP-44": sign(fx("inv")),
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
    "EP-70": ranking(oil("c_f"), oil("inv_f")),
    "EP-71": turns(oil("fr").turning_point("down")),
    "EP-72": turns(oil("de").turning_point("up")),
    "EP-73": turns(oil("emp").turning_point("up")),
    "EP-74": all_of(fades(oil("ex"), bound="by"), fades(oil("imp"), bound="by")),
    "EP-75": all_of(fades(oil("emp")), fades(oil("de"))),
    "EP-76": sign(oil("inv")),
    "EP-77": sign(oil("inv").later),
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
    "EP-91": sign(_change(money("fr")).later),
    "EP-92": sign(money("inv")),
    "EP-93": number(money("inv")),
    "EP-94": turns(money("inv").turning_point("up")),
    "EP-95": sign(money("inv").later),
    "EP-96": ranking(_impact_size(money("inv")), _impact_size(money("c"))),
    "EP-97": sign(money("g")),
    "EP-98": number(money("g").extreme),
    "EP-99": turns(money("g").turning_point("down")),
    "EP-100": fades(money("g")),
    "EP-101": sign(money("y")),
    "EP-102": number(money("y")),
    "EP-103": turns(money("y").turning_point("down")),
    "EP-104": turns(money("y").turning_point("up")),
    "EP-105": fades(money("y")),
    # The second rise must start within the eight quarters that the paper gives the whole effect.
    "EP-106": all_of(sign(money("y"), "+"), turns(money("y").turning_point("up"), 8, "by")),
    # The calibration
    "EP-107": number(Measure("the formula at the steady-state interest rate", _reserve_weight)),
}
