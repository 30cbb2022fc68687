"""Answers for the chapter on sticky prices, from closed forms and not from the solver.

Numbers 3, 4 and 5 are not on the page. They serve notebooks that readers have saved.
"""

from dsgelib.papers.exercises import Answer

BETA, SIGMA, SIGMA_L, THETA, PHI_PI, RHO = 0.99, 1.0, 1.0, 0.75, 1.5, 0.5


def slope(theta: float = THETA) -> float:
    """The effect of the output gap on inflation."""
    return (1 - theta) * (1 - BETA * theta) / theta * (SIGMA + SIGMA_L)


def _impact_on_output(theta: float) -> float:
    shock, discounted = 0.25, 1 - BETA * RHO
    return -shock * discounted / (SIGMA * (1 - RHO) * discounted + slope(theta) * (PHI_PI - RHO))


def _smallest_response_to_output(phi_pi: float) -> float:
    return slope() * (1 - phi_pi) / (1 - BETA)


def _final_price_level(sterilised: float, omega_pi: float) -> float:
    inflow, shock, rho_oil = 0.1, 10, 0.6
    return (1 - sterilised) * inflow * shock / (1 - rho_oil) / (1 - omega_pi)


def _capital_in_second_period(alpha: float, persistence: float) -> float:
    """In logs the exact solution is k = alpha*k(-1) + z, and z starts at one per cent."""
    return alpha + persistence


def _natural_rate(sigma: float, persistence: float) -> float:
    return -sigma * (1 - persistence) * (1 + SIGMA_L) / (sigma + SIGMA_L)


def _impact_under_forecast_rule() -> float:
    shock, discounted = 0.25, 1 - BETA * RHO
    return -shock * discounted / (SIGMA * (1 - RHO) * discounted + slope() * RHO * (PHI_PI - 1))


ANSWERS = {
    "1": Answer(
        lambda: _impact_on_output(theta=0.5),
        "override `theta`, not `kappa`, and read period 1 of the response of output.",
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
    "6": Answer(
        lambda: 10 * (BETA * THETA) ** 4,
        "add up the weights of the reset price, from the quarter in which costs rise.",
    ),
    "7": Answer(
        lambda: _natural_rate(sigma=2, persistence=0.9),
        "find natural output first, and then how much it is expected to change.",
    ),
    "8": Answer(
        _impact_under_forecast_rule,
        "give `extend` a new equation with the name `rule`, and write the forecast as a lead.",
    ),
}
