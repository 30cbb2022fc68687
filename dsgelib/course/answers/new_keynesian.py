"""Answers for the foundations chapter, from closed forms and not from the solver."""

from dsgelib.papers.exercises import Answer

BETA, SIGMA, SIGMA_L, THETA, PHI_PI, RHO = 0.99, 1.0, 1.0, 0.75, 1.5, 0.5


def _slope(theta: float = THETA) -> float:
    return (1 - theta) * (1 - BETA * theta) / theta * (SIGMA + SIGMA_L)


def _impact_on_output(theta: float) -> float:
    shock, discounted = 0.25, 1 - BETA * RHO
    return -shock * discounted / (SIGMA * (1 - RHO) * discounted + _slope(theta) * (PHI_PI - RHO))


def _smallest_response_to_output(phi_pi: float) -> float:
    return _slope() * (1 - phi_pi) / (1 - BETA)


def _final_price_level(sterilised: float, omega_pi: float) -> float:
    inflow, shock, rho_oil = 0.1, 10, 0.6
    return (1 - sterilised) * inflow * shock / (1 - rho_oil) / (1 - omega_pi)


def _capital_in_second_period(alpha: float, persistence: float) -> float:
    """In logs the exact solution is k = alpha*k(-1) + z, and z starts at one per cent."""
    return alpha + persistence


ANSWERS = {
    "1": Answer(
        lambda: _impact_on_output(theta=0.5),
        "override `theta`, not `kappa`, and read period 1 of the response of `x`.",
    ),
    "3": Answer(
        lambda: _smallest_response_to_output(phi_pi=0.95),
        r"set $\kappa(\phi_\pi - 1) + (1 - \beta)\phi_x$ to zero.",
    ),
    "4": Answer(
        lambda: _final_price_level(sterilised=0.5, omega_pi=-1.5),
        "the price level is the sum of inflation over all periods; use a long horizon.",
    ),
    "5": Answer(
        lambda: _capital_in_second_period(alpha=0.36, persistence=0.9),
        "with a shock of 0.01, read period 2 of the response of `K`, and multiply by 100.",
    ),
}
