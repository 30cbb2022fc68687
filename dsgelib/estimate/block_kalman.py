"""The Kalman filter without compiled loops: several periods at a time, in LAPACK.

A step of the plain filter spends most of its time calling NumPy. Here a step takes a block of
periods as one long observation. The Cholesky factor of its variance still gives each number's
innovation, given all the numbers before it, so the terms of the likelihood are the same.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from dsgelib.estimate.kalman import LOG_2PI, SINGULAR_VARIANCE, LinearSystem, singular

_BLOCK = 40  # observations; in a longer block the arithmetic costs more than the calls saved


def _stacked(system: LinearSystem, periods: int) -> tuple[np.ndarray, np.ndarray]:
    """The observations of `periods` and then the next state: loading on the state, and noise."""
    A, B, C, D, noise, _ = system
    (n, k), p = B.shape, len(C)
    rows, state = np.empty((periods * p + n, n + periods * k)), np.eye(n, n + periods * k)
    for t in range(periods):
        now, shock = slice(t * p, (t + 1) * p), slice(n + t * k, n + (t + 1) * k)
        rows[now], state = C.dot(state), A.dot(state)
        rows[now, shock], state[:, shock] = D, B
    rows[periods * p :] = state
    variance = rows[:, n:].dot(rows[:, n:].T)
    variance[np.diag_indices(periods * p)] += np.tile(noise, periods)
    return rows[:, :n].copy(), variance


def log_likelihood(system: LinearSystem, data: np.ndarray, presample: int = 0) -> float:
    """The same number as `kalman.log_likelihood`."""
    n, p = len(system.A), data.shape[1]
    periods = max(1, min(_BLOCK // p, len(data)))
    G, shocks = _stacked(system, periods)
    blocks = np.append(data, np.full(-len(data) % periods * p, np.nan)).reshape(-1, periods * p)
    seen = ~np.isnan(blocks)
    innovations, deviations = np.zeros(blocks.shape), np.full(blocks.shape, np.inf)
    x, P = np.zeros(n), system.start
    floor = SINGULAR_VARIANCE * ((G[:p].dot(P) * G[:p]).sum(axis=1) + shocks.diagonal()[:p])
    at: slice | np.ndarray
    for b, count in enumerate(seen.sum(axis=1).tolist()):
        mean, joint, at = G.dot(x), G.dot(P).dot(G.T) + shocks, slice(None)
        if count < periods * p:
            at = np.flatnonzero(seen[b])
            kept = np.append(at, np.arange(periods * p, len(G)))
            mean, joint = mean[kept], joint.take(kept, 0).take(kept, 1)
        x, P = mean[count:], joint[count:, count:]
        if not count:
            continue
        root, failed_at = lapack.dpotrf(joint[:count, :count], lower=True)
        deviations[b, at] = root.diagonal()
        if failed_at:
            deviations[b, np.flatnonzero(seen[b])[failed_at - 1]] = 0
            break
        joint[:count, count - 1] = blocks[b, at] - mean[:count]  # beside the covariances
        scaled = lapack.dtrtrs(root, joint[:count, count - 1 :], lower=True)[0]
        learnt = scaled[:, 1:].T.dot(scaled)
        innovations[b, at], x, P = scaled[:, 0], x + learnt[:, 0], P - learnt[:, 1:]
    if (exact := deviations.reshape(-1, p) ** 2 <= floor).any():
        raise singular(int(exact.argmax()) % p)
    seen.flat[: presample * p] = False
    return float(-(LOG_2PI + innovations[seen] ** 2).sum() / 2 - np.log(deviations[seen]).sum())
