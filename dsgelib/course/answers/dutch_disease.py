"""Answers for Dutch disease, from closed forms."""

from dsgelib.papers.exercises import Answer

OIL, OTHER_EXPORTS, MARKUP = 0.17, 0.05, 1.2
OIL_SHARE = OIL / (OIL + OTHER_EXPORTS)
HOURS_SHARE = OTHER_EXPORTS / (OTHER_EXPORTS + (1 - OIL - OTHER_EXPORTS) / MARKUP)


def _appreciation(oil: float) -> float:
    """With both outputs fixed, and oil at this share of the old GDP."""
    traded = OIL + OTHER_EXPORTS
    return 100 * (1 - (traded / (oil + OTHER_EXPORTS)) ** (1 - traded))


def _relative_price(oil: float, alpha: float) -> float:
    supply = (1 - alpha) / alpha
    return -OIL_SHARE * oil / (1 + supply * (1 - OIL_SHARE * (1 - HOURS_SHARE)))


ANSWERS = {
    "1": Answer(
        lambda: _appreciation(oil=0.28),
        "find the ratio of the two prices from the demands, and put it into the price index.",
    ),
    "2": Answer(
        lambda: _relative_price(oil=-20, alpha=0.75),
        r"find $\eta$ from the new $\alpha$ first; the shares $s_o$ and $s_l$ do not change.",
    ),
    "3": Answer(
        lambda: (1 - 0.5) * (1 - HOURS_SHARE) * OIL_SHARE * 10,
        "set $y_T = 0$, and write both sectors' hours in terms of the gain in productivity.",
    ),
}
