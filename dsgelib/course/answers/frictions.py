"""Answers for the chapter on frictions, from closed forms and not from the solver."""

import math

from dsgelib.papers.exercises import Answer

BETA, DELTA, HABIT, THETA_W, SIGMA_L, EPSILON_W = 0.983, 0.01, 0.7, 0.75, 1.0, 6.0


def _life_of_a_price_as_slow_as_wages() -> float:
    slope = (1 - THETA_W) * (1 - BETA * THETA_W) / (THETA_W * (1 + SIGMA_L * EPSILON_W))
    middle = 1 + BETA + slope
    theta = (middle - math.sqrt(middle**2 - 4 * BETA)) / (2 * BETA)
    return 1 / (1 - theta)


ANSWERS = {
    "1": Answer(
        lambda: 1 / (1 - HABIT),
        "in the first quarter, last quarter's consumption is still at its steady state.",
    ),
    "2": Answer(
        lambda: 10 * (1 - (BETA * (1 - DELTA)) ** 4),
        "$q$ is zero once the good year is over; go back from there, a quarter at a time.",
    ),
    "3": Answer(
        lambda: -1 / (20 * DELTA),
        r"in the steady state, investment is $\delta$ times capital.",
    ),
    "4": Answer(
        _life_of_a_price_as_slow_as_wages,
        r"solve $\kappa_p = \kappa_w$ for $\theta$, and turn that into the life of a price.",
    ),
}
