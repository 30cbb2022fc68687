"""Why a linear model has no unique stable solution, in the names of its variables and equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from dsgelib.errors import SolutionError, listed
from dsgelib.solve.first_order import STABLE_MODULUS, Timing, equilibrate
from dsgelib.solve.textbook import pencil

_HEADLINES = {
    "indeterminate": "The model is indeterminate: it has many stable solutions",
    "explosive": "The model is explosive: it has no stable solution",
    "rank failure": "The rank condition fails: the root count is right, but the unstable roots "
    "do not belong to the forward-looking variables, so there is no unique stable solution",
}
_HINTS = {
    "indeterminate": "Look for a policy rule that is too weak, or a lead that should be a lag.",
    "explosive": "Look for a persistence above one, a stock that nothing steadies, a wrong sign, "
    "or a lag that should be a lead.",
    "rank failure": "One part of the model explodes while another is indeterminate.",
}
# Two arbitrary points. A regular matrix polynomial is singular only at its roots.
_PROBES = (0.61 + 0.83j, -1.13 + 0.37j)


def explain(
    kind: str,
    matrix: np.ndarray,
    timing: Timing,
    equations: Sequence[str],
    limit: float = STABLE_MODULUS,
) -> SolutionError:
    n, names = len(matrix), timing.names
    lead, current, lag = np.split(equilibrate(matrix)[0][:, : 3 * n], 3, axis=1)
    probes = [np.linalg.svd(lead * z**2 + current * z + lag) for z in _PROBES]
    if kind == "singular" or all(values[-1] < 1e-12 * max(values[0], 1) for _, values, _ in probes):
        return _singular(*probes[0], names, equations)

    findings, carriers, excess = [], [], 0
    for rows, columns in _blocks(np.abs(lead) + np.abs(current) + np.abs(lag)):
        block = [part[np.ix_(rows, columns)] for part in (lead, current, lag)]
        too_many, moduli, shares = _offending_roots(*block, limit=limit)
        excess += too_many
        if too_many and (kind == "rank failure" or (too_many > 0) == (kind == "explosive")):
            found = [names[columns[j]] for j in _largest(shares)]
            carriers += found
            roots = listed(map(_shown, moduli))
            wrong = "unstable and should be stable" if too_many > 0 else "stable and should not be"
            subject = (
                f"root of modulus {roots} is"
                if len(moduli) == 1
                else f"roots of modulus {roots} are"
            )
            findings.append(f"The {subject} {wrong}; carried by {listed(found)}.")
    forward = [names[j] for j in timing.forward]
    count = (
        f"{len(forward) + excess} unstable root(s) for {len(forward)} forward-looking variable(s)"
    )
    count += f" ({listed(forward)})" if forward else ""
    message = " ".join([f"{_HEADLINES[kind]}. It has {count}.", *findings, _HINTS[kind]])
    return SolutionError(message, kind, carriers)


def _shown(modulus: float) -> str:
    """Four digits, or as many as tell the root from one."""
    texts = (f"{modulus:.{digits}g}" for digits in range(4, 9))
    return next((text for text in texts if text != "1"), "1")


def _largest(shares: np.ndarray, most: int = 6) -> list[int]:
    return [
        int(j)
        for j in np.argsort(-shares.round(9), kind="stable")[:most]
        if shares[j] > 0.15 * shares.max()
    ]


def _singular(
    left: np.ndarray,
    values: np.ndarray,
    right: np.ndarray,
    names: Sequence[str],
    equations: Sequence[str],
) -> SolutionError:
    null = values <= max(1e-11 * values[0], values[-1])
    free = np.linalg.norm(right[null], axis=0)
    dependent = np.linalg.norm(left[: len(equations), null], axis=1)
    variables = [names[j] for j in _largest(free, 8)]
    involved = dependent >= 1e-6 * dependent.max()
    at_fault = [repr(equations[i]) for i in range(len(equations)) if involved[i]]
    cause = (
        f"Equation {at_fault[0]} says nothing at these values"
        if len(at_fault) == 1
        else f"One of the equations {listed(at_fault)} follows from the others, or contradicts them"
    )
    return SolutionError(
        f"The model is singular: its equations do not determine every variable. {cause}, "
        f"and so nothing pins down {listed(variables)}.",
        "singular",
        variables,
    )


def _blocks(weights: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The smallest sets of equations that must be solved together, and their variables."""
    pattern = sparse.csr_array(weights != 0)
    variable_of = csgraph.maximum_bipartite_matching(pattern, perm_type="column")
    count, block_of = csgraph.connected_components(pattern[:, variable_of], connection="strong")
    for block in range(count):
        rows = np.flatnonzero(block_of == block)
        yield rows, np.sort(variable_of[rows])


def _offending_roots(
    lead: np.ndarray, current: np.ndarray, lag: np.ndarray, *, limit: float
) -> tuple[int, np.ndarray, np.ndarray]:
    """A block's excess of unstable roots, the moduli at fault, and each variable's part in them."""
    n = len(lead)
    now, following = pencil(lead, current, lag)
    (top, bottom), left, right = linalg.eig(now, following, left=True, homogeneous_eigvals=True)
    moduli = np.abs(top) / np.maximum(np.abs(bottom), 1e-150)
    order = np.argsort(moduli)
    stable = int((moduli < limit).sum())
    # The roots on the wrong side that lie nearest to the unit circle.
    offending = order[min(stable, n) : max(stable, n)]
    # Participation factors do not depend on the variables' units.
    part = np.abs(following.T @ left[:, offending].conj()) * np.abs(right[:, offending])
    if not part.any():
        part = np.abs(right[:, offending])
    shares = part.sum(axis=1).reshape(2, n).sum(axis=0)
    return n - stable, np.where(moduli > 1e12, np.inf, moduli)[offending], shares
