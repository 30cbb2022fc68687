"""Answers for what oil risk costs. All but the last come from closed forms."""

import math

from scipy.optimize import minimize_scalar

from dsgelib.core.second_order import second_order
from dsgelib.course.oil_economy import UTILITY
from dsgelib.course.oil_risk import oil_risk
from dsgelib.papers.exercises import Answer


def _cost_without_saving(sigma: float, share: float, sd: float) -> float:
    return 100 * sigma / 2 * (share * sd) ** 2


def _gift(rho: float, sd: float) -> float:
    return 100 * math.expm1(sd**2 / (1 - rho**2) / 2)


def _precaution(beta: float, sigma: float, sd: float) -> float:
    return 100 * (1 + sigma) * beta * (1 - beta) * sd**2 / 2


def _best_share_saved(psi_f: float) -> float:
    model = oil_risk().calibrate(psi_f=psi_f)

    def loss(phi_f: float) -> float:
        return -second_order(model, phi_f=phi_f).welfare(UTILITY)["conditional"]

    return 100 * minimize_scalar(loss, bounds=(0, 1)).x


ANSWERS = {
    "1": Answer(
        lambda: _cost_without_saving(sigma=3, share=0.3, sd=0.4),
        "find the s.d. of income first, as a share of its mean, and then square it.",
    ),
    "2": Answer(
        lambda: _gift(rho=0.95, sd=0.15),
        "you need the variance of log revenue, which is larger than that of the shock.",
    ),
    "3": Answer(
        lambda: _precaution(beta=0.95, sigma=2, sd=0.2),
        r"find $g_1$ first. Then $R^*(1 - g_1) = 1$, which makes $g_2$ simple.",
    ),
    "4": Answer(
        lambda: _best_share_saved(psi_f=0.02),
        "use conditional welfare, and give `psi_f` its value in every solution.",
        0.03,
    ),
}
