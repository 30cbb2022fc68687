"""A model solved over a grid of one or two parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any

import pandas as pd

from dsgelib.core.model import Model, a_model
from dsgelib.core.solution import Solution, solve
from dsgelib.errors import ModelError, NoValueError, SolutionError, SteadyStateError
from dsgelib.validation import checked_call, finite

UNIQUE = "unique"


@checked_call
def sweep(
    model: Model,
    statistic: Callable[[Solution], Any] = Solution.std,
    /,
    **grid: Iterable[float],
) -> pd.DataFrame:
    """A statistic of the solution at each value of one parameter.

    Parameters
    ----------
    model : Model
    statistic : callable, optional
        From a `Solution` to a number or a Series. The default is `Solution.std`.
    **grid : list of float
        The values, under the parameter's name.

    Returns
    -------
    DataFrame
        A row for each value. The last column, `status`, is "unique" or the kind of failure; a
        failed row holds NaN.

    Examples
    --------
    >>> model = Model({"ar": "x = rho*x(-1) + e"}, {"rho": 0.5}, {"e": 0.8})
    >>> sweep(model, rho=[0.6, 1.2]).round(2).to_dict("list")
    {'x': [1.0, nan], 'status': ['unique', 'explosive']}
    """
    [(name, values)] = _axes(grid, 1, "sweep(model, phi_pi=[1.5, 2, 3])")
    if not callable(statistic):
        raise ModelError("The statistic must be a function of a solution, like lambda s: s.std().")
    rows, statuses = [], []
    for value in values:
        solution, status = _attempt(model, {name: value})
        result = {} if solution is None else statistic(solution)
        rows.append(dict(result.items()) if hasattr(result, "items") else {"value": result})
        statuses.append(status)
    empty = list(model.variables) if statistic is Solution.std else None
    table = pd.DataFrame(rows, pd.Index(values, name=name), columns=empty)
    table.insert(len(table.columns), "status", statuses, allow_duplicates=True)
    return table


@checked_call
def determinacy_map(model: Model, /, **grid: Iterable[float]) -> pd.DataFrame:
    """Where the model has a unique stable solution, over two parameters.

    Parameters
    ----------
    model : Model
    **grid : list of float
        The values of each of two parameters, under its name.

    Returns
    -------
    DataFrame
        "unique" or the kind of failure. The first parameter runs along the columns and the second
        down the rows.

    References
    ----------
    The conditions are those of Blanchard and Kahn (1980).

    Examples
    --------
    >>> model = Model({"price": "p = b*p(+1) + rho*p(-1) + e"}, {"b": 0, "rho": 0}, {"e": 1})
    >>> determinacy_map(model, b=[0.5, 2], rho=[0]).to_numpy().tolist()
    [['unique', 'indeterminate']]
    """
    example = "determinacy_map(model, phi_pi=[0.5, 1.5], phi_x=[0, 1])"
    (across, columns), (down, rows) = _axes(grid, 2, example)
    statuses = [[_attempt(model, {across: x, down: y})[1] for x in columns] for y in rows]
    return pd.DataFrame(statuses, pd.Index(rows, name=down), pd.Index(columns, name=across))


def _axes(grid: Mapping[str, Any], count: int, example: str) -> list[tuple[str, list[float]]]:
    if len(grid) != count or not all(isinstance(values, Iterable) for values in grid.values()):
        raise ModelError(f"Give a list of values for {count} parameter(s), as in {example}.")
    # Rounding makes the 2e-16 in np.arange(-0.8, 1, 0.2) the zero that was meant.
    axes = []
    for name, values in grid.items():
        numbers = [finite(value, f"A value of {name!r}") for value in values]
        if not numbers:
            raise ModelError(f"The list of values for {name!r} is empty.")
        gaps = [abs(b - a) for a, b in pairwise(numbers)]
        is_even = len(gaps) > 1 and max(gaps) - min(gaps) < 1e-9 * max(gaps)
        noise = 1e-12 * max(gaps) if is_even else 0
        axes.append((name, [0.0 if abs(x) <= noise else float(f"{x:.14g}") for x in numbers]))
    return axes


def _attempt(model: Model, overrides: Mapping[str, float]) -> tuple[Solution | None, str]:
    try:
        return solve(a_model(model), overrides, explain=False), UNIQUE
    except SolutionError as error:
        return None, error.kind
    except SteadyStateError:
        return None, "no steady state"
    except NoValueError:
        return None, "undefined"
