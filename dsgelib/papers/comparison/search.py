"""The loss of every rule on a grid in every model, and the rules that do best.

A grid, and not a minimiser: each model is solved once at each point, and every other choice
(weights, shocks, which models count) is then arithmetic on the same variances.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd

from dsgelib import papers
from dsgelib.core.solution import Solution, solve
from dsgelib.errors import ModelError, SolutionError, unknown
from dsgelib.papers.comparison.members import MEMBERS, load, title
from dsgelib.solve.moments import lyapunov
from dsgelib.validation import finite

OUTPUT_WEIGHT, MONEY_WEIGHT = 0.5, 0.1
LOSS = f"inflation^2 + {OUTPUT_WEIGHT}*output^2 + {MONEY_WEIGHT}*money_growth^2"
_TARGETS = ("inflation", "output", "money_growth")

# Wide enough to hold every model's own best rule, and finer where the losses change fastest.
GRID = pd.MultiIndex.from_product(
    [
        np.r_[-32:-12:2, -12:1] / 4,
        np.r_[-60:-20:10, -20:-10:5, -10:10:2, 10:20:5, 20:61:10] / 20,
    ],
    names=["on_inflation", "on_output"],
)

PRODUCTIVITY = ("e_a", "e_aH", "e_aN", "e_astar")
_SHOCK_SETS = ("own", "oil", "no_productivity")

AVERAGE, WORST_CASE = "Best on average", "Best in the worst case"


def _unit_variances(solution: Solution) -> np.ndarray:
    """The variance of each target (rows) that each shock (columns) causes if its s.d. is one."""
    form, rows = solution.stationary, []
    for target in map(solution.model.variables.index, _TARGETS):
        # The dual Lyapunov equation serves all the shocks at once.
        loading = form.loading[target]
        later = lyapunov(form.transition.T, np.outer(loading, loading))
        row = form.impact[target] ** 2 + (form.to_states * (later @ form.to_states)).sum(axis=0)
        rows.append(row * np.nan if form.nonstationary[target] else row)
    return np.array(rows)


@cache
def _variances(name: str, quarters: int) -> np.ndarray:
    """By rule, target and shock, with rates per quarter, if the model's period has `quarters`."""
    model = load(name)
    smoothing = model.parameters["smoothing"]
    # A longer period smooths less; this factor keeps the rule's long-run responses.
    gain = (1 - smoothing**quarters) / (1 - smoothing)
    found = np.full((len(GRID), len(_TARGETS), len(model.shocks)), np.nan)
    for row, (on_inflation, on_output) in enumerate(GRID):
        rule = {
            "smoothing": smoothing**quarters,
            "on_inflation": gain * on_inflation,
            "on_output": gain * quarters * on_output,
        }
        try:
            found[row] = _unit_variances(solve(model, rule, explain=False))
        except SolutionError:
            continue
    return found / np.array([quarters**2, 1, quarters**2])[:, None]


def shock_sizes(name: str, **overrides: float) -> pd.Series:
    """The standard deviation of each of a model's shocks, in the model's own units."""
    model = load(name)
    return pd.Series(model.compiled.linearise(overrides).shock_sd, model.shocks)


def _weights(output_weight: float, money_weight: float) -> np.ndarray:
    weights = [1, finite(output_weight, "output_weight"), finite(money_weight, "money_weight")]
    if min(weights) < 0:
        raise ModelError("A weight in the loss cannot be negative.")
    return np.array(weights)


def loss_table(columns: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """Losses by rule. A rule that gave no number has no solution, and so an infinite loss."""
    return pd.DataFrame(columns, GRID).fillna(np.inf)


def _counts(shock: str, shocks: str) -> bool:
    if shocks == "oil":
        return shock == "e_oil"
    return shocks == "own" or shock not in PRODUCTIVITY


def unit_losses(
    output_weight: float, money_weight: float, shocks: str, annual: bool
) -> dict[str, np.ndarray]:
    """For each paper, the loss by rule (rows) that each shock causes if its s.d. is one.

    The arguments are those of `losses`. A model with no shock that counts is left out.
    """
    if shocks not in _SHOCK_SETS:
        raise ModelError(unknown("set of shocks", shocks, _SHOCK_SETS))
    weights, found = _weights(output_weight, money_weight), {}
    for name in MEMBERS:
        counted = [_counts(shock, shocks) for shock in load(name).shocks]
        if any(counted):
            quarters = 4 if annual and papers.get(name).period != "quarter" else 1
            found[name] = weights @ _variances(name, quarters) * counted
    return found


def losses(
    output_weight: float = OUTPUT_WEIGHT,
    money_weight: float = MONEY_WEIGHT,
    *,
    shocks: str = "own",
    annual: bool = False,
) -> pd.DataFrame:
    """The loss of each rule (rows) in each model; infinite without a unique stable solution.

    `shocks` is "own" for each model's shocks at their sizes, "oil" for its oil shock alone, or
    "no_productivity" for all but its productivity shocks.
    With `annual`, a model whose paper states no period is read as one of years.
    """
    units = unit_losses(output_weight, money_weight, shocks, annual)
    return loss_table(
        {title(x): unit @ shock_sizes(x).to_numpy() ** 2 for x, unit in units.items()}
    )


def excess(losses: pd.DataFrame) -> pd.DataFrame:
    """Each loss in per cent above the lowest in its own column.

    >>> excess(pd.DataFrame({"a": [2.0, 3.0], "b": [50.0, 10.0]})).to_dict("list")
    {'a': [0.0, 50.0], 'b': [400.0, 0.0]}
    """
    lowest = losses.min()
    if losses.empty or not ((lowest > 0) & np.isfinite(lowest)).all():
        raise ModelError("Every model needs a lowest loss that is finite and above zero.")
    return 100 * (losses / lowest - 1)


def best_rules(losses: pd.DataFrame) -> pd.DataFrame:
    """The rule tuned to each model and the two compromises, with their excess loss in each."""
    cost = excess(losses)
    both = cost.assign(Average=cost.mean(axis=1), Worst=cost.max(axis=1))
    chosen = {f"Tuned to {model.lower()}": cost[model].idxmin() for model in cost}
    chosen |= {AVERAGE: both["Average"].idxmin(), WORST_CASE: both["Worst"].idxmin()}
    return both.loc[list(chosen.values())].reset_index().set_axis(list(chosen))
