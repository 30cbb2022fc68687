"""Answers for sanctions and the rial. The first two come from closed forms."""

import math

from scipy.optimize import brentq

from dsgelib.core.foresight import perfect_foresight
from dsgelib.course.sanctions import sanctions
from dsgelib.papers.exercises import Answer

ETA = 4
HALVED = {"e_oil": math.log(0.5)}


def _first_quarter_afloat(credit: float, growth: float) -> int:
    return math.floor(-math.log(credit) / math.log(growth) - ETA) + 1


def _unification() -> float:
    model = sanctions().calibrate(rho_oil=0, s_dc=0.5, s_o=1)
    kept = perfect_foresight(model, lasting=HALVED)
    unified = perfect_foresight(model.calibrate(s_o=0), lasting=HALVED, start=kept.loc[:12])
    return 100 * (unified["S"][13] / kept["S"][13] - 1)


def _safe_borrowing() -> float:
    model = sanctions().calibrate(rho_oil=0)
    floor = model.parameters["FR_min"]

    def spare(share: float) -> float:
        path = perfect_foresight(model.calibrate(s_dc=share, FR_min=-1), lasting=HALVED)
        return path["FR"].min() - floor

    return 100 * brentq(spare, 0, 0.25, xtol=1e-6)


ANSWERS = {
    "1": Answer(
        lambda: 100 * (2 ** ((ETA / (1 + ETA)) ** 8) - 1),
        "in quarter 1 the doubling is 8 quarters away. Find the log of the rate first.",
    ),
    "2": Answer(
        lambda: _first_quarter_afloat(credit=0.6, growth=1.03),
        "find the first whole quarter in which the shadow rate is above one.",
    ),
    "3": Answer(
        _unification,
        "give the new path `start=` the old one up to quarter 12, and `lasting=` again.",
    ),
    "4": Answer(
        _safe_borrowing,
        "put the floor out of reach, and see where reserves end for two values of `s_dc`.",
    ),
}
