"""What can be said of standard deviations when the sizes of the shocks are not printed."""

from pathlib import Path

import numpy as np
import pytest

from dsgelib import Model
from dsgelib.replicate import bounds
from dsgelib.replicate.measures import Moments, Setting
from dsgelib.replicate.paper import Claim, Paper

ALL = Moments()


def setting(equations, **sizes):
    model = Model(equations, {}, {"u": 1, "v": 1, "w": 1} | sizes)
    empty = ({}, (), (), {}, (), {})
    return Setting(Paper("toy", "", lambda *_: model, {"x": ""}, {"baseline": ""}, Path(), *empty))


STATIC = ["x = u + 2*v + 3*w", "y = u + v + w"]


def test_the_bounds_are_the_ratios_that_each_shock_gives_alone():
    assert bounds.std_ratio(ALL, "x", ALL, "y").of(setting(STATIC)) == pytest.approx((1, 3))
    sized = bounds.std_ratio(ALL, "x", ALL, "y", sized=("u", "v"))
    assert sized.of(setting(STATIC, v=2)) == pytest.approx(((17 / 5) ** 0.5, 3))


def test_a_shock_that_moves_only_one_variable_leaves_that_side_open():
    ratio = bounds.std_ratio(ALL, "x", ALL, "y")
    assert ratio.of(setting(["x = u + v + 0*w", "y = 2*u"])) == (pytest.approx(0.5), np.inf)


@pytest.mark.parametrize("hp", [None, 1600])
@pytest.mark.parametrize("seed", range(4))
def test_no_sizes_escape_the_bounds_and_some_reach_them(seed, hp):
    random = np.random.default_rng(seed)
    a = random.uniform(-0.45, 0.45, 10)
    equations = [
        f"{name} = {k[0]}*x(-1) + {k[1]}*y(-1) + {k[2]}*u + {k[3]}*v + {k[4]}*w"
        for name, k in (("x", a[:5]), ("y", a[5:]))
    ]
    moments, given = Moments(hp=hp), setting(equations)
    low, high = bounds.std_ratio(moments, "x", moments, "y").of(given)
    found = []
    for sizes in [*random.exponential(size=(20, 3)), *np.eye(3)]:
        other = Setting(given.paper, values=dict(zip("uvw", sizes, strict=True)))
        found.append(moments.std("x").of(other) / moments.std("y").of(other))
    assert (min(found), max(found)) == pytest.approx((low, high))


def verdict(check, low, high):
    return check(bounds.Range("", lambda _: (low, high)))(None, Claim(*[""] * 7)).holds


@pytest.mark.parametrize(
    ("low", "high", "holds"),
    [(1.5, 2.5, True), (1.4, 2.5, None), (0, 1.21, None), (0, 1.19, False), (3.34, np.inf, False)],
)
def test_a_printed_ratio_is_judged_only_where_the_sizes_cannot_matter(low, high, holds):
    assert verdict(lambda ratio: bounds.ratio_for_any_sizes(ratio, 2), low, high) is holds


@pytest.mark.parametrize(
    ("low", "high", "holds"), [(0.2, 1, True), (0.2, 1.1, None), (1, 1, False), (1, 4, False)]
)
def test_a_ranking_is_judged_only_where_the_sizes_cannot_matter(low, high, holds):
    assert verdict(bounds.smaller_for_any_sizes, low, high) is holds
