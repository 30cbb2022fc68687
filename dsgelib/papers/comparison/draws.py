"""Choosing a rule when the sizes of the shocks are in doubt, as well as the model.

A loss is linear in the shocks' variances, so a draw of sizes needs no new solution.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import pandas as pd

from dsgelib.errors import ModelError, unknown
from dsgelib.papers.comparison import search
from dsgelib.papers.comparison.members import MEMBERS, load, title
from dsgelib.papers.comparison.search import GRID, MONEY_WEIGHT, OUTPUT_WEIGHT
from dsgelib.validation import whole

Rule = tuple[float, float]


def size_ranges(name: str) -> dict[str, tuple[float, float]]:
    """The stated range of each assumed shock size, or of the parameter that sets it."""
    statement = load(name).statement
    values = [record.value for record in statement.shocks.values()]
    setters = {key: record for key, record in statement.parameters.items() if key in values}
    return {key: r.range for key, r in {**statement.shocks, **setters}.items() if r.range}


@lru_cache(maxsize=4)
def _drawn(draws: int, seed: int) -> dict[str, np.ndarray]:
    generator, found = np.random.default_rng(seed), {}
    for name in MEMBERS:
        ranges = size_ranges(name)
        settings = [{x: generator.uniform(*ranges[x]) for x in ranges} for _ in range(draws)]
        found[name] = np.array([search.shock_sizes(name, **one) for one in settings]).T ** 2
    return found


def _shock_variances(draws: int, seed: int) -> dict[str, np.ndarray]:
    """For each paper, by shock (rows) and draw. Sizes are uniform over their stated ranges."""
    return _drawn(whole(draws, "draws", most=10_000), whole(seed, "seed", 0, 2**64))


def redrawn_losses(draws: int, seed: int = 1) -> list[pd.DataFrame]:
    """`losses`, with every assumed shock size drawn uniformly over its stated range each time."""
    variances = _shock_variances(draws, seed)
    units = search.unit_losses(OUTPUT_WEIGHT, MONEY_WEIGHT, "own", False)
    drawn = {title(name): (unit @ variances[name]).T for name, unit in units.items()}
    return [
        search.loss_table(dict(zip(drawn, columns, strict=True)))
        for columns in zip(*drawn.values(), strict=True)
    ]


def redrawn_excess(
    draws: int,
    seed: int = 1,
    *,
    output_weight: float = OUTPUT_WEIGHT,
    money_weight: float = MONEY_WEIGHT,
    shocks: str = "own",
    annual: bool = False,
) -> dict[str, pd.DataFrame]:
    """For each model, the excess loss of each rule (rows) in each draw of the shock sizes.

    A rule is measured against the best rule for that model and that draw. The keywords are those
    of `losses`, and do not change the draws.
    """
    variances = _shock_variances(draws, seed)
    units = search.unit_losses(output_weight, money_weight, shocks, annual)
    return {
        title(name): search.excess(pd.DataFrame(unit @ variances[name], GRID).fillna(np.inf))
        for name, unit in units.items()
    }


def worst_excess(excess: Mapping[str, pd.DataFrame], without: str | None = None) -> pd.DataFrame:
    """By rule and draw, the largest excess loss among the models, or all but the one `without`."""
    if without is not None and without not in excess:
        raise ModelError(unknown("model", without, excess))
    kept = [table for name, table in excess.items() if name != without]
    if not kept:
        raise ModelError("The worst excess loss needs at least one model.")
    return pd.DataFrame(np.max(kept, axis=0), kept[0].index, kept[0].columns)


def score(worst: pd.DataFrame) -> pd.Series:
    """Each rule's worst excess loss, averaged over the draws."""
    return worst.mean(axis=1)


def choose(worst: pd.DataFrame) -> Rule:
    """The rule with the lowest score.

    >>> rules = pd.MultiIndex.from_tuples([(-2, 0), (-1, 0)])
    >>> choose(pd.DataFrame([[10, 90], [30, 40]], rules))
    (-1.0, 0.0)
    """
    scores = score(worst)
    if not np.isfinite(scores).any():
        raise ModelError("No rule has a solution in every model and draw.")
    on_inflation, on_output = scores.idxmin()
    return float(on_inflation), float(on_output)


def along(name: str, size: str, points: int = 81) -> pd.DataFrame:
    """Each rule's worst excess loss as one assumed size crosses its range (columns).

    Every other size keeps its chapter's value.
    """
    ranges = size_ranges(name)
    if size not in ranges:
        raise ModelError(unknown("assumed size", size, ranges))
    values = np.linspace(*ranges[size], whole(points, "points"))
    variances = np.array([search.shock_sizes(name, **{size: x}) for x in values]).T ** 2
    unit = search.unit_losses(OUTPUT_WEIGHT, MONEY_WEIGHT, "own", False)[name]
    moved = search.excess(pd.DataFrame(unit @ variances, GRID, values).fillna(np.inf))
    others = search.excess(search.losses()).drop(columns=title(name)).max(axis=1)
    return moved.clip(lower=others, axis=0)
