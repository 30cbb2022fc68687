"""Adaptive random-walk Metropolis-Hastings on any log density, in rounds that can be saved.

In each round every chain takes the same number of steps, as one joblib task. Its random numbers
depend only on the seed, the chain and the round, so the draws are the same wherever the tasks run
and however often the run is stopped. Between the rounds of the warm-up the chains pool what they
have learnt about the density's shape. After it the proposal is fixed.

Two other moves are mixed with the random walk. A Crank-Nicolson step (Cotter, Roberts, Stuart and
White 2013) also shrinks towards the mode, which lets it be far longer when there are many
parameters. A jump goes to the matching point of another mode: a walk seldom crosses between modes,
and R-hat says nothing of one that no chain has seen. So each chain knows which mode it is on.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dsgelib.errors import DsgeError, SteadyStateError
from dsgelib.estimate.mode import LocalMode

LogDensity = Callable[[np.ndarray], float]  # raises a DsgeError where the model has no solution

_ROUND = 500  # steps, at most: what an interruption can cost each chain
_WARMUP_ROUNDS = 10  # at least, so that a short warm-up adapts too
RANDOM_WALK, CRANK_NICOLSON, JUMP = range(3)
_SHARES = np.array([0.3, 0.6, 0.1])  # of each kind of move


@dataclass(frozen=True)
class Chains:
    """All that is needed to go on with a run. The counts are of what followed the warm-up."""

    seed: int
    warmup: int
    thin: int
    steps: int  # taken by each chain so far, warm-up included
    position: np.ndarray  # by chain
    mode: np.ndarray  # by chain
    centres: np.ndarray  # by mode
    covariances: np.ndarray  # by mode; a step has this variance, times the scale squared
    scales: np.ndarray  # by mode, for random-walk and for Crank-Nicolson steps
    sums: np.ndarray  # by mode: weighted squares and products of (1, position) in the warm-up
    visits: np.ndarray  # steps that ended on each mode, by chain
    accepted: np.ndarray  # moves, by chain
    rejected: dict[str, int]  # proposals that had no density, by cause


class Gaussians:
    """A normal approximation of each mode."""

    def __init__(self, chains: Chains) -> None:
        variances, axes = np.linalg.eigh(chains.covariances)
        spreads = np.sqrt(np.maximum(variances, 1e-300))[:, None, :]
        self.centres, self.scales = chains.centres, chains.scales
        self.roots = (axes * spreads) @ axes.swapaxes(1, 2)
        self.inverse_roots = (axes / spreads) @ axes.swapaxes(1, 2)
        self.log_determinants = np.log(spreads).sum(axis=(1, 2))

    def standardised(self, point: np.ndarray) -> np.ndarray:
        return (self.inverse_roots @ (point - self.centres)[:, :, None])[:, :, 0]

    def log_shares(self, point: np.ndarray) -> np.ndarray:
        """How the density at a point is divided among the modes. The shares sum to one."""
        if len(self.centres) == 1:
            return np.zeros(1)
        claims = -(self.standardised(point) ** 2).sum(axis=1) / 2 - self.log_determinants
        return claims - np.logaddexp.reduce(claims)

    def propose(
        self, kind: int, point: np.ndarray, mode: int, random: np.random.Generator
    ) -> tuple[np.ndarray, int, float]:
        """A point, its mode, and the log of the odds of proposing the way back to the way there."""
        now, target = self.standardised(point)[mode], mode
        if kind == JUMP:
            target = (mode + int(random.integers(1, len(self.centres)))) % len(self.centres)
            new, odds = now, self.log_determinants[target] - self.log_determinants[mode]
        else:
            scale = self.scales[mode, kind]
            kept = math.sqrt(1 - scale * scale) if kind == CRANK_NICOLSON else 1.0
            new = kept * now + scale * random.standard_normal(len(point))
            odds = (new @ new - now @ now) / 2 if kind == CRANK_NICOLSON else 0.0
        return self.centres[target] + self.roots[target] @ new, target, odds


class Walk(NamedTuple):
    path: np.ndarray
    log_densities: np.ndarray
    modes: np.ndarray
    kinds: np.ndarray  # of each proposal
    moved: np.ndarray
    rejected: Counter[str]


def start_chains(
    log_density: LogDensity,
    modes: Sequence[LocalMode],
    chains: int,
    seed: int,
    warmup: int,
    thin: int,
) -> Chains:
    """Start on different modes and twice as far apart as their widths, so that R-hat can tell."""
    count, size = len(modes), len(modes[0].point)
    best_scale = 2.38 / math.sqrt(size)  # for a random walk on a normal density
    on = np.arange(chains) % count
    position = np.array([modes[k].point for k in on.tolist()])
    for chain, k in enumerate(on.tolist()):
        random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chain,)))
        root = np.linalg.cholesky(modes[k].covariance)
        for attempt in range(200):
            point = modes[k].point + 2 * 0.95**attempt * root @ random.standard_normal(size)
            if _or_rejected(log_density, point, Counter()) > -math.inf:
                position[chain] = point
                break
    return Chains(
        seed=seed,
        warmup=warmup,
        thin=thin,
        steps=0,
        position=position,
        mode=on,
        centres=np.array([mode.point for mode in modes]),
        covariances=np.array([mode.covariance for mode in modes]),
        scales=np.tile([best_scale, min(best_scale, 1)], (count, 1)),
        sums=np.zeros((count, size + 1, size + 1)),
        visits=np.zeros((chains, count), dtype=np.int64),
        accepted=np.zeros(chains, dtype=np.int64),
        rejected={},
    )


def walk(
    log_density: LogDensity,
    normals: Gaussians,
    point: np.ndarray,
    mode: int,
    steps: int,
    seed: np.random.SeedSequence,
) -> Walk:
    """Metropolis-Hastings: propose a move, and make it with probability new over old."""
    random = np.random.default_rng(seed)
    shares = _SHARES if len(normals.centres) > 1 else _SHARES[:JUMP]
    kinds = random.choice(len(shares), steps, p=shares / shares.sum())
    path, moved = np.empty((steps, len(point))), np.zeros(steps, bool)
    done = Walk(path, np.empty(steps), np.empty(steps, int), kinds, moved, Counter())
    log_p, log_share = log_density(point), normals.log_shares(point)[mode]
    for step, kind in enumerate(kinds):
        proposal, target, odds = normals.propose(kind, point, mode, random)
        proposed = _or_rejected(log_density, proposal, done.rejected)
        new_share = normals.log_shares(proposal)[target]
        log_uniform = -random.standard_exponential()
        if log_uniform < proposed + new_share + odds - log_p - log_share:
            point, mode, log_p, log_share = proposal, target, proposed, new_share
            done.moved[step] = True
        done.path[step], done.log_densities[step], done.modes[step] = point, log_p, mode
    return done


def _or_rejected(log_density: LogDensity, point: np.ndarray, rejected: Counter[str]) -> float:
    try:
        return log_density(point)
    except DsgeError as error:
        no_kind = "no steady state" if isinstance(error, SteadyStateError) else "no value"
        rejected[getattr(error, "kind", "") or no_kind] += 1
        return -math.inf


def run_rounds(
    log_density: LogDensity, chains: Chains, draws: int, jobs: int | None
) -> Iterator[tuple[Chains, np.ndarray, np.ndarray]]:
    """After each round yield the chains, the draws to keep and their log densities."""
    import joblib

    length = min(_ROUND, max(20, chains.warmup // _WARMUP_ROUNDS))
    with joblib.Parallel(n_jobs=jobs) as parallel:
        while chains.steps < (total := chains.warmup + draws * chains.thin):
            warming = chains.steps < chains.warmup
            steps = min(length, chains.warmup - chains.steps) if warming else _ROUND
            steps = min(steps, total - chains.steps)
            normals, starts = Gaussians(chains), zip(chains.position, chains.mode, strict=True)
            walks = parallel(
                joblib.delayed(walk)(log_density, normals, point, mode, steps, _seed(chains, chain))
                for chain, (point, mode) in enumerate(starts)
            )
            paths = np.array([w.path for w in walks])
            log_densities = np.array([w.log_densities for w in walks])
            first = steps if warming else (chains.warmup - chains.steps - 1) % chains.thin
            chains = replace(
                _adapt(chains, walks) if warming else _count(chains, walks),
                steps=chains.steps + steps,
                position=paths[:, -1].copy(),
                mode=np.array([w.modes[-1] for w in walks]),
            )
            yield chains, paths[:, first :: chains.thin], log_densities[:, first :: chains.thin]


def _seed(chains: Chains, chain: int) -> np.random.SeedSequence:
    return np.random.SeedSequence(chains.seed, spawn_key=(chain, chains.steps))


def _adapt(chains: Chains, walks: list[Walk]) -> Chains:
    """Move each mode's shape towards that of its draws, and its scale towards the best rate."""
    path, _, modes, kinds, moved = (np.concatenate([w[i] for w in walks]) for i in range(5))
    size, steps = path.shape[1], len(walks[0].path)
    # Old rounds fade, since the chains had not yet found the density's bulk.
    sums = chains.sums * (chains.steps / (chains.steps + steps)) ** 2
    centres, covariances = chains.centres.copy(), chains.covariances.copy()
    scales = chains.scales.copy()
    for k in np.unique(modes):
        points = np.column_stack([np.ones(len(path)), path])[modes == k]
        sums[k] += points.T @ points
        mean = sums[k, 0, 1:] / sums[k, 0, 0]
        seen = sums[k, 1:, 1:] / sums[k, 0, 0] - np.outer(mean, mean)
        # A random walk needs some 3*size steps for one independent draw. A mean needs some ten
        # such draws and a variance matrix 5*size: until then the old values keep most weight.
        centres[k] += len(points) / (len(points) + 30 * size) * (mean - centres[k])
        covariances[k] += len(points) / (len(points) + 15 * size**2) * (seen - covariances[k])
        for kind in (RANDOM_WALK, CRANK_NICOLSON):
            if len(tries := moved[(modes == k) & (kinds == kind)]) >= 5:
                gain = (2 - 1.5 * chains.steps / chains.warmup) * len(tries) / (len(tries) + 20)
                scales[k, kind] *= math.exp(gain * (tries.mean() - (0.234 + 0.2 / size)))
                scales[k, kind] /= 2 if len(tries) > 20 and tries.mean() < 0.02 else 1
    # At 1 the step forgets where it began.
    scales[:, CRANK_NICOLSON] = scales[:, CRANK_NICOLSON].clip(max=1)
    return replace(chains, sums=sums, centres=centres, covariances=covariances, scales=scales)


def _count(chains: Chains, walks: list[Walk]) -> Chains:
    visits = np.array([np.bincount(w.modes, minlength=len(chains.centres)) for w in walks])
    return replace(
        chains,
        visits=chains.visits + visits,
        accepted=chains.accepted + np.array([w.moved.sum() for w in walks]),
        rejected=dict(sum((w.rejected for w in walks), Counter(chains.rejected))),
    )
