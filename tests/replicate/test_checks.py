import math
from pathlib import Path as File

import numpy as np
import pytest

from dsgelib import Model
from dsgelib.replicate import checks
from dsgelib.replicate.measures import Measure, Moments, Path, Response, Setting
from dsgelib.replicate.paper import Claim, Paper
from dsgelib.replicate.scorecard import judge


def path(*values):
    return Path("x", lambda _: np.pad(np.array(values, float), (0, 30)))


def fixed(value):
    return Measure("x", lambda _: value)


def claim(value=""):
    return Claim("T-1", "", "", "", "", "", value)


@pytest.mark.parametrize(
    ("check", "printed", "holds"),
    [
        (checks.sign(path(2e-8, -5)), "+", True),
        (checks.sign(path(5e-9, 5)), "+", False),
        (checks.sign(path(-5e-9)), "-", False),
        (checks.sign(path(9, 9, 9, 9, -1, 0, 0, 0, 0, 0, 0, 0.5, 9).later), "-", True),
        (checks.sign(fixed(math.nan)), "+", False),
        (checks.moves(path(0, -1)), "", True),
        (checks.moves(fixed(-1e-12)), "", False),
        (checks.number(fixed(2.49)), "2.00", True),
        (checks.number(fixed(2.51)), "2.00", False),
        (checks.number(fixed(0.14)), "0.1", True),
        (checks.number(fixed(0.14)), "0.10", False),
        (checks.number(fixed(-2)), "2", False),
        (checks.number(fixed(math.nan)), "2", False),
        (checks.ranking(path(1, 2), path(0, -3)), "", True),
        (checks.ranking(fixed(1), fixed(3), fixed(2)), "", False),
        (checks.ranking(fixed(1), fixed(1 + 1e-12)), "", False),
        (checks.ranking(fixed(1), fixed(math.nan)), "", False),
        (checks.turns(path(1, 2, 3, 1).turning_point("down")), "4", True),
        (checks.turns(path(1, 2, 3, 1).turning_point("down")), "5", False),
        (checks.turns(path(0).peak_period), "1", False),
        (checks.fades(path(1, 0.05, 0.2, 0.05)), "6", True),
        (checks.fades(path(1, 0.05, 0.2, 0.05)), "7", False),
        (checks.fades(path(1, 0.05, 0.2, 0.05), bound="by"), "9", True),
        (checks.fades(path(1, 0.05, 0.2, 0.05), bound="after"), "9", False),
        (checks.converges(Path("x", lambda _: np.ones(50))), "", False),
        (checks.all_of(checks.sign(path(1)), checks.sign(path(-1))), "+", False),
        (checks.all_of(checks.sign(path(1)), checks.untestable("no data")), "+", None),
        (checks.all_of(checks.sign(path(-1)), checks.untestable("no data")), "+", False),
        (checks.sign(path(-9, 1, 1, -1, -9).short_run), "+", True),
        (checks.sign(path(9, 1, -1, -1, 9).short_run), "+", False),
        (checks.sign(path(-1, -2, 0.1).highest), "+", True),
        (checks.sign(path(1, 2).lowest), "-", False),
        (checks.sign(path(1, -3).derived("its sum", np.cumsum).later), "-", True),
        (checks.shape(path(1, 2), "a rise that builds", lambda x: x[1] > x[0] > 0), "", True),
        (checks.shape(path(2, 1), "a rise that builds", lambda x: x[1] > x[0] > 0), "", False),
    ],
)
def test_the_verdict_rule_at_its_edges(check, printed, holds):
    assert check(None, claim(printed)).holds == holds


@pytest.mark.parametrize(
    ("values", "slight"),
    [
        ((0.011,), False),
        ((0.009,), True),
        ((0.051, 1), False),
        ((0.049, 1), True),
        ((-1e-3,), False),
    ],
)
def test_a_sign_that_passes_on_very_little_is_slight(values, slight):
    assert checks.sign(path(*values))(None, claim("+")).slight == slight


def test_dates_of_a_path():
    wave = path(2, 1, -1, -3, -2, 0.2)
    assert wave.turning_point("down").of(None) == 1
    assert wave.turning_point("up").of(None) == 4
    assert wave.first_spell.of(None) == 2
    assert wave.extreme.of(None) == -3
    assert wave.fade_out.of(None) == 6


def test_a_setting_applies_values_size_and_scale_and_reports_a_failure_to_solve():
    model = Model(["x = rho*x(-1) + e"], {"rho": 0.5}, {"e": 0.8})
    second = Response("e")("x").at(2)
    paper = Paper(
        "toy", "", lambda *_: model, {"only": ""}, {"baseline": ""}, File(),
        {"T-1": checks.sign(second)}, (), (), {"e": 0.1}, (), {}, scale=100,
    )  # fmt: skip
    setting = Setting(paper, values={"rho": 0.6, "of_another_regime": 1})
    assert second.of(setting) == pytest.approx(6)
    assert Moments().std("x").of(setting) == pytest.approx(1)
    outcome = judge(Setting(paper, values={"rho": 2}), claim("+"))
    assert (outcome.holds, outcome.evidence) == (False, "no unique stable solution (explosive)")
