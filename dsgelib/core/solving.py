"""Where a compiled model meets the first-order solver."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from dsgelib.errors import ModelError, SolutionError
from dsgelib.model.compiled import CompiledModel, LinearModel
from dsgelib.model.layout import Layout
from dsgelib.solve.first_order import STABLE_MODULUS, NoUniqueSolution, Timing, solve_first_order
from dsgelib.solve.state_space import StateSpace

# States and forward-looking variables together. QZ's time grows with the cube of their number.
MAX_DYNAMIC = 1500


@lru_cache(maxsize=64)
def timing_of(layout: Layout) -> Timing:
    timing = Timing(layout.names, layout.matrix(np.ones(layout.sources.max(initial=0) + 1)) != 0)
    if (size := len(timing.states) + len(timing.forward)) > MAX_DYNAMIC:
        raise ModelError(
            f"With its leads and lags the model has {size:,} states and forward-looking "
            f"variables, and the limit is {MAX_DYNAMIC:,}. Shorten its longest leads and lags."
        )
    return timing


def stable_solution(
    model: CompiledModel, linear: LinearModel, explain: bool, limit: float = STABLE_MODULUS
) -> StateSpace:
    """With `explain=False` a failure has only its `kind`, which is much quicker."""
    timing = timing_of(model.layout)
    try:
        with np.errstate(all="ignore"):
            return solve_first_order(linear.matrix, timing, limit)
    except NoUniqueSolution as failure:
        kind = failure.args[0]
    if not explain:
        raise SolutionError(f"There is no unique stable solution ({kind}).", kind)
    from dsgelib.solve import diagnosis  # it needs scipy.sparse, which is slow to import

    raise diagnosis.explain(kind, linear.matrix, timing, list(model.scope.trees), limit)
