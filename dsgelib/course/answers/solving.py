"""Answers for the chapter on solving, from closed forms and not from the solver."""

from dsgelib.papers.exercises import Answer

ALPHA, BETA = 0.67, 0.983


def _share_of_variance(slow: float, fast: float) -> float:
    """Of the first of two independent AR(1) processes with shocks of the same size."""
    first, second = 1 / (1 - slow**2), 1 / (1 - fast**2)
    return 100 * first / (first + second)


ANSWERS = {
    "1": Answer(
        lambda: 0.95 * 0.8 / (1 - 0.95 * 0.8),
        r"the expected rent is $\rho d_t$, and the expected price is $\psi$ times that.",
    ),
    "2": Answer(
        lambda: _share_of_variance(slow=0.9, fast=0.5),
        r"find each part's variance with the AR(1) formula, and give the share in per cent.",
    ),
    "3": Answer(
        lambda: 1 / (ALPHA * BETA),
        r"the product of the two roots is $1/\beta$, and the stable one is $\alpha$.",
    ),
    "4": Answer(
        lambda: 1 - 0.3,
        "uniqueness is lost when the larger root falls to one. Put that root in the quadratic.",
    ),
}
