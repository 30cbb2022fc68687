"""Answers for the real business cycle chapter, from closed forms and not from the solver."""

import math

from dsgelib.papers.exercises import Answer

ALPHA, DELTA, BETA, RHO = 0.67, 0.01, 0.983, 0.95


def _investment_share(alpha: float) -> float:
    return DELTA * alpha / (1 / BETA - 1 + DELTA)


def _impact_on_consumption(rho: float) -> float:
    """By undetermined coefficients, for sigma = sigma_l = 1, with hours substituted out."""
    rent = 1 / BETA - 1 + DELTA
    k_y, c_y = ALPHA / rent, 1 - _investment_share(ALPHA)
    hours = (1 - ALPHA) / (1 + ALPHA)  # y = (1 + hours)*(a + alpha*k(-1)) - hours*c
    # k = k_k*k(-1) + k_a*a - k_c*c
    k_a, k_c = (1 + hours) / k_y, (hours + c_y) / k_y
    k_k = 1 - DELTA + ALPHA * k_a
    # ahead*c(+1) = c - fall*k + gain*a
    ahead = 1 + BETA * rent * hours
    fall = BETA * rent * (1 - (1 + hours) * ALPHA)
    gain = BETA * rent * (1 + hours) * rho
    middle = ahead * k_k + 1 + fall * k_c
    stable_root = (middle - math.sqrt(middle**2 - 4 * ahead * k_k)) / (2 * ahead)
    slope = ahead * (k_k - stable_root) / k_c + fall
    return (slope * k_a - gain) / (slope * k_c + 1 - ahead * rho)


ANSWERS = {
    "1": Answer(
        lambda: 100 * _investment_share(alpha=0.4),
        r"find the rent first, then $k_y$, then $i_y$. Give the share in per cent.",
    ),
    "2": Answer(
        lambda: 0.6 * 1 + 0.25 * 6 + 0.15 * -2,
        "in a sum, each log deviation is weighted by its share of the total.",
    ),
    "3": Answer(
        lambda: _impact_on_consumption(rho=0.5),
        "give `rho_a` to `solve`, read the first period of `c`, and turn it into per cent.",
        tolerance=0.03,
    ),
    "4": Answer(
        lambda: ALPHA + RHO,
        r"in log deviations the rule is $k_t = a_t + \alpha k_{t-1}$. Apply it twice.",
    ),
}
