"""A path under perfect foresight, by Newton's method on the equations of all periods at once.

With the past x(0), the end state x(T+1) and every shock known, the equations

    f(x(t-1), x(t), x(t+1), e(t)) = 0,    t = 1, ..., T

are one system F(X) = 0 in X = [x(1), ..., x(T)]. A Newton step solves J dX = -F(X). A period's
equations hold only its neighbours, so J is a band of blocks, and its sparse LU factors take time in
proportion to T. At a `max` or `min`, J has the slopes of the branch that holds.

If Newton's method fails, a homotopy solves for a share of the disturbance, and starts from that
answer to solve for a larger share. This is the method of Dynare's `perfect_foresight_solver`,
whose manual describes it under "Deterministic simulation".
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

TOLERANCE = 1e-11  # on each residual, as a share of the size of its equation's terms
NEWTON_STEPS = 50
_NARROW_BAND = 100
_HALVINGS = 12
_SMALLEST_SHARE = 1e-3
_HOMOTOPY_STEPS = 60
_SMALLEST_LEVEL = 1e-3  # a variable at zero counts as this large, so every equation has a size

# From the unknowns to their residuals and the Jacobian, which is dense for a steady state.
System = Callable[[np.ndarray], tuple[np.ndarray, "np.ndarray | sparse.csc_array"]]


class Equations(Protocol):
    """What `model/stacked.py` provides and explains."""

    n: int
    lags: int
    leads: int
    rows: np.ndarray
    columns: np.ndarray
    shifts: np.ndarray
    dated: np.ndarray

    def evaluate(self, table: np.ndarray) -> tuple[np.ndarray, np.ndarray]: ...

    def at_rest(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]: ...


class NotConverged(Exception):
    """`worst` is the position of the largest residual, and `share` how far the homotopy came."""

    def __init__(self, reason: str, worst: int) -> None:
        self.reason, self.worst, self.share = reason, worst, 0.0


class Found(NamedTuple):
    values: np.ndarray
    steps: int  # of Newton's method, in the solves that succeeded
    stages: int = 1  # more than one with a homotopy


def newton(system: System, x: np.ndarray, order: str) -> Found:
    """Solve system(x) = 0. To cross a kink a step may raise the error, but not by very much."""
    residuals, jacobian = system(x)
    for count in range(NEWTON_STEPS + 1):
        units = np.abs(x) + _SMALLEST_LEVEL
        slopes = abs(jacobian)  # those of log(x) are huge near zero, and must not excuse a residual
        sizes = np.minimum(slopes @ units, slopes @ np.abs(x) + 1)
        sizes[sizes == 0] = 1
        errors = np.where(np.isfinite(sizes), np.abs(residuals) / sizes, np.nan)
        worst = int(errors.argmax())
        if not np.isfinite(errors[worst]):
            raise NotConverged("has no value or no slope", worst)
        if errors[worst] < TOLERANCE:
            return Found(x, count)
        if count == 0:
            first_sizes, ceiling = sizes, 10 * np.linalg.norm(errors)
        if count == NEWTON_STEPS:
            break
        if isinstance(jacobian, np.ndarray):  # least squares, since a unit root makes it singular
            scaled = jacobian * units / sizes[:, None]
            step = units * np.linalg.lstsq(scaled, -residuals / sizes, rcond=1e-13)[0]
        else:
            jacobian.data /= sizes.take(jacobian.indices)
            try:  # SuperLU's larger supernodes only slow it down on such small blocks
                step = splu(jacobian, order, relax=1, panel_size=1).solve(-residuals / sizes)
            except RuntimeError:
                raise NotConverged("is not met, and the Jacobian is singular", worst) from None
        if errors[worst] < 1e-8 and (np.abs(step) < 1e-8 * units).all():  # only rounding is left
            return Found(x + step, count + 1)
        for _ in range(_HALVINGS):
            residuals, jacobian = system(x + step)
            if np.linalg.norm(residuals / first_sizes) < ceiling:
                break
            step /= 2
        else:
            break
        x = x + step
    raise NotConverged("is the furthest from holding", worst)


def homotopy(
    system_at: Callable[[float], System], x: np.ndarray, smallest: float, order: str = ""
) -> Found:
    """Solve system_at(1), given that `x` solves system_at(0). The first try is the whole way."""
    done, stride, steps, stages = 0.0, 1.0, 0, 0
    for _ in range(_HOMOTOPY_STEPS):
        share = min(done + stride, 1.0)
        try:
            with np.errstate(all="ignore"):
                x, count, _ = newton(system_at(share), x, order)
        except NotConverged as error:
            failure, stride = error, (share - done) / 2
            if stride < smallest:
                break
        else:
            done, stride, steps, stages = share, 1.5 * stride, steps + count, stages + 1
            if done == 1:
                return Found(x, steps, stages)
    failure.share = done
    raise failure


def end_state(model: Equations, known: np.ndarray, shocks: np.ndarray) -> np.ndarray:
    """The steady state with the shocks held at `shocks`, from a `known` one with its own shocks."""

    def system_at(share: float) -> System:
        held = share * shocks + (1 - share) * known[model.n :]
        return lambda x: model.at_rest(np.append(x, held))

    found = homotopy(system_at, known[: model.n], _SMALLEST_SHARE)
    return np.append(found.values, shocks)


def steady_state_near(model: Equations, state: np.ndarray) -> np.ndarray:
    """A steady state with the shocks of `state`, whose variables are the first guess."""
    gaps, shocks = model.at_rest(state)[0], state[model.n :]

    def system_at(share: float) -> System:
        def system(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            residuals, jacobian = model.at_rest(np.append(x, shocks))
            return residuals - (1 - share) * gaps, jacobian

        return system

    return np.append(homotopy(system_at, state[: model.n], _SMALLEST_SHARE).values, shocks)


def solve_path(model: Equations, table: np.ndarray, use_homotopy: bool = True) -> Found:
    """`table` with the variables filled in between the past and the end state."""
    n, periods, end = model.n, len(table) - model.lags - model.leads, table[-1]
    inside = np.s_[model.lags : -model.leads, :n]
    # Each period repeats the same derivatives, n rows down and n columns along.
    t = np.arange(periods)[:, None]
    kept = model.dated & (t + model.shifts >= 0) & (t + model.shifts < periods)
    cells = (n * t + model.rows)[kept], (n * (t + model.shifts) + model.columns)[kept]
    # Sort the cells into the sparse format once, and note which derivative each one takes.
    pattern = sparse.csc_array((np.flatnonzero(kept), cells), shape=(n * periods,) * 2)
    # At a share of zero all stays at the end state. If that is no steady state, allow its gaps.
    gaps = np.nan_to_num(model.at_rest(end)[0], posinf=0, neginf=0)

    def system_at(share: float) -> System:
        mixed = share * table + (1 - share) * end

        def system(x: np.ndarray) -> tuple[np.ndarray, sparse.csc_array]:
            mixed[inside] = x.reshape(periods, n)
            residuals, slopes = model.evaluate(mixed)
            filled = slopes.take(pattern.data), pattern.indices, pattern.indptr
            jacobian = sparse.csc_array(filled, shape=pattern.shape)
            return (residuals - (1 - share) * gaps).ravel(), jacobian

        return system

    smallest = _SMALLEST_SHARE if use_homotopy else 1
    # In the order of time the LU factors stay inside the band. A wide band needs a better order.
    order = "NATURAL" if n * max(model.lags, model.leads) <= _NARROW_BAND else "COLAMD"
    found, solved = homotopy(system_at, table[inside].ravel(), smallest, order), table.copy()
    solved[inside] = found.values.reshape(periods, n)
    return found._replace(values=solved)
