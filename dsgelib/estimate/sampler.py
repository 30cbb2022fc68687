"""Adaptive random-walk Metropolis-Hastings on any log density, in rounds that can be saved.

In each round every chain takes the same number of steps, as one joblib task. Its random numbers
depend only on the seed, the chain and the round, so the draws are the same wherever the tasks run
and however often the run is stopped. Between the rounds of the warm-up the chains pool what they
have learnt about the density's shape. After it the proposal is fixed.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dsgelib.errors import DsgeError, SteadyStateError

LogDensity = Callable[[np.ndarray], float]  # raises a DsgeError where the model has no solution

_ROUND = 500  # steps, at most: what an interruption can cost each chain
_WARMUP_ROUNDS = 10  # at least, so that a short warm-up adapts too


@dataclass(frozen=True)
class Chains:
    """All that is needed to go on with a run. Arrays run over chains and coordinates."""

    seed: int
    warmup: int
    thin: int
    steps: int  # taken by each chain so far, warm-up included
    position: np.ndarray
    covariance: np.ndarray  # the proposal is a normal step with this variance, times scale squared
    scale: float
    sums: np.ndarray  # weighted sums of squares and products of (1, position) in the warm-up
    accepted: np.ndarray  # moves of each chain after the warm-up
    rejected: dict[str, int]  # proposals that had no density, by cause, after the warm-up


class Walk(NamedTuple):
    path: np.ndarray
    heights: np.ndarray
    accepted: int
    rejected: Counter[str]


def start_chains(
    log_density: LogDensity,
    centre: np.ndarray,
    covariance: np.ndarray,
    chains: int,
    seed: int,
    warmup: int,
    thin: int,
) -> Chains:
    """Start twice as far apart as `covariance` says, so that R-hat can see chains that disagree."""
    size, root = len(centre), np.linalg.cholesky(covariance)
    position = np.tile(centre, (chains, 1))
    for chain in range(chains):
        random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chain,)))
        for attempt in range(200):
            point = centre + 2 * 0.95**attempt * root @ random.standard_normal(size)
            if _height(log_density, point, Counter()) > -math.inf:
                position[chain] = point
                break
    return Chains(
        seed=seed,
        warmup=warmup,
        thin=thin,
        steps=0,
        position=position,
        covariance=covariance,
        scale=2.38 / math.sqrt(size),  # the best for a normal density
        sums=np.zeros((size + 1, size + 1)),
        accepted=np.zeros(chains, dtype=np.int64),
        rejected={},
    )


def walk(
    log_density: LogDensity,
    point: np.ndarray,
    step_root: np.ndarray,
    steps: int,
    seed: np.random.SeedSequence,
) -> Walk:
    """The Metropolis algorithm: propose a step, and take it with probability new over old."""
    for_moves, for_choices = map(np.random.default_rng, seed.spawn(2))
    rejected: Counter[str] = Counter()
    path, heights, accepted = np.empty((steps, len(point))), np.empty(steps), 0
    height = log_density(point)
    for step in range(steps):
        proposal = point + step_root @ for_moves.standard_normal(len(point))
        proposed = _height(log_density, proposal, rejected)
        if -for_choices.standard_exponential() < proposed - height:  # the log of a uniform draw
            point, height = proposal, proposed
            accepted += 1
        path[step], heights[step] = point, height
    return Walk(path, heights, accepted, rejected)


def _height(log_density: LogDensity, point: np.ndarray, rejected: Counter[str]) -> float:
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
            steps = min(length, (chains.warmup if warming else total) - chains.steps)
            step_root = chains.scale * np.linalg.cholesky(chains.covariance)
            seeds = [
                np.random.SeedSequence(chains.seed, spawn_key=(chain, chains.steps, 0))
                for chain in range(len(chains.position))
            ]
            walks = parallel(
                joblib.delayed(walk)(log_density, point, step_root, steps, seed)
                for point, seed in zip(chains.position, seeds, strict=True)
            )
            paths, heights = np.array([w.path for w in walks]), np.array([w.heights for w in walks])
            first = steps if warming else (chains.warmup - chains.steps - 1) % chains.thin
            chains = _adapt(chains, paths, walks) if warming else _count(chains, walks)
            chains = replace(chains, steps=chains.steps + steps, position=paths[:, -1].copy())
            yield chains, paths[:, first :: chains.thin], heights[:, first :: chains.thin]


def _adapt(chains: Chains, paths: np.ndarray, walks: list[Walk]) -> Chains:
    """Move the proposal towards the variance of the draws, and its scale towards the best rate."""
    count, steps, size = paths.shape
    points = np.column_stack([np.ones(count * steps), paths.reshape(-1, size)])
    # Old rounds fade, since the chains had not yet found the density's bulk.
    sums = chains.sums * (chains.steps / (chains.steps + steps)) ** 2 + points.T @ points
    mean = sums[0, 1:] / sums[0, 0]
    seen = sums[1:, 1:] / sums[0, 0] - np.outer(mean, mean)
    # A random walk needs some 3*size steps for one independent draw, and a variance matrix some
    # 5*size draws: until there are that many, the old proposal keeps most of its weight.
    weight = count * steps / (count * steps + 15 * size**2)
    covariance = (1 - weight) * chains.covariance + weight * seen
    rate = sum(w.accepted for w in walks) / (count * steps)
    best_rate = 0.234 + 0.2 / size
    gain = 2 - 1.5 * chains.steps / chains.warmup
    scale = chains.scale * math.exp(gain * (rate - best_rate)) * (0.5 if rate < 0.02 else 1)
    return replace(chains, sums=sums, covariance=covariance, scale=scale)


def _count(chains: Chains, walks: list[Walk]) -> Chains:
    return replace(
        chains,
        accepted=chains.accepted + [w.accepted for w in walks],
        rejected=dict(sum((w.rejected for w in walks), Counter(chains.rejected))),
    )
