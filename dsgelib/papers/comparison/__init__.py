"""The five models side by side: common units, common shocks and one rule for all of them."""

from dsgelib.papers.comparison.members import SIZES, load, models
from dsgelib.papers.comparison.search import LOSS, best_rules, excess, losses, redrawn_losses

__all__ = ["LOSS", "SIZES", "best_rules", "excess", "load", "losses", "models", "redrawn_losses"]
