"""Answers for the comparison chapter."""

from dsgelib.papers import comparison
from dsgelib.papers.comparison.search import WORST_CASE
from dsgelib.papers.exercises import Answer


def _final_price_level(smoothing: float, on_inflation: float) -> float:
    return 1 / (1 - smoothing - on_inflation)


def _output_with_stickier_prices() -> float:
    no_feedback = {"smoothing": 0, "on_inflation": 0, "on_output": 0}
    solution = comparison.load("trade_balance").solve(theta_N=0.5, **no_feedback)
    return solution.irf("money_shock", 1, size=1).loc[1, "output"]


def _largest_cost_in_a_model_left_out() -> float:
    cost = comparison.excess(comparison.losses())
    return max(cost.loc[cost.drop(columns=left).max(axis=1).idxmin(), left] for left in cost)


def _gap_under_minimax_over_start() -> float:
    model = comparison.load("trade_balance")
    rule = comparison.best_rules(comparison.losses()).loc[WORST_CASE, ["on_inflation", "on_output"]]
    return model.solve(**rule).std()["x"] / model.solve().std()["x"]


def _largest_fresh_cost_of_the_safest_rule() -> float:
    choosing = comparison.worst_excess(comparison.redrawn_excess(200, seed=1))
    fresh = comparison.worst_excess(comparison.redrawn_excess(1000, seed=2))
    return fresh.loc[choosing.max(axis=1).idxmin()].max()


ANSWERS = {
    "1": Answer(
        lambda: _final_price_level(smoothing=0.4, on_inflation=-1.5),
        "add up the rule over all periods. In the end, prices rise as much as money.",
    ),
    "2": Answer(
        _output_with_stickier_prices,
        "override `theta_N`, set all three coefficients of the rule to zero, and give `size=1`.",
    ),
    "3": Answer(
        _largest_cost_in_a_model_left_out,
        "choose each rule from `losses.drop(columns=name)`, then read its cost in that column.",
    ),
    "4": Answer(
        _gap_under_minimax_over_start,
        "the gap is `x`. Divide standard deviations, not variances.",
    ),
    "5": Answer(
        _largest_fresh_cost_of_the_safest_rule,
        "choose with `choosing.max(axis=1)`, then take the largest value in that row of `fresh`.",
    ),
}
