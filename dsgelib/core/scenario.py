"""The shocks of a path, as users give them, and the limits on its size."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from dsgelib.errors import ModelError
from dsgelib.validation import chosen, finite, whole

MAX_PERIODS = 100_000
MAX_UNKNOWNS = 1_000_000  # variables times periods

Dated = Mapping[str, float | Sequence[float] | Mapping[int, float] | np.ndarray | pd.Series]


def horizon(periods: object, variables: int) -> int:
    if (count := whole(periods, "periods", 1, MAX_PERIODS)) * variables > MAX_UNKNOWNS:
        raise ModelError(
            f"{variables:,} variables over {count:,} periods pass the limit of {MAX_UNKNOWNS:,} "
            f"unknowns. Ask for at most {MAX_UNKNOWNS // variables:,} periods."
        )
    return count


def shock_table(
    given: Dated | None, names: Sequence[str], dates: range, lasting: bool = False
) -> np.ndarray:
    """Periods by shocks. With `lasting`, each value holds until the next."""
    table = np.zeros((len(dates), len(names)))
    if not isinstance(given, Mapping | pd.DataFrame | None):
        raise ModelError('Give shocks by name and period, like {"e": {1: 0.01}}.')
    for name, values in () if given is None else given.items():
        column = names.index(chosen([name], names, "shock")[0])
        if not isinstance(values, Mapping | pd.Series):
            is_list = isinstance(values, Iterable) and not isinstance(values, str)
            values = dict(enumerate(values if is_list else [values], dates[0]))  # type: ignore[arg-type]
        rows = {
            whole(t, f"A period of {name!r}", dates[0], dates[-1]) - dates[0]: finite(x, name)
            for t, x in values.items()
        }
        for row in sorted(rows):
            table[row : None if lasting else row + 1, column] = rows[row]
    return table
