"""The five models side by side: common units, common shocks and one rule for all of them."""

from dsgelib.papers.comparison.draws import choose, redrawn_excess, redrawn_losses, worst_excess
from dsgelib.papers.comparison.members import SIZES, load, models
from dsgelib.papers.comparison.search import LOSS, best_rules, excess, losses

__all__ = [
    "LOSS",
    "SIZES",
    "best_rules",
    "choose",
    "excess",
    "load",
    "losses",
    "models",
    "redrawn_excess",
    "redrawn_losses",
    "worst_excess",
]
