"""`Posterior.sample`: start or resume a run, keep it saved, and show its progress."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from dsgelib.errors import DsgeError
from dsgelib.estimate import sampler, storage
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.likelihood import FreeDensity
from dsgelib.model.records import whole

if TYPE_CHECKING:
    from dsgelib.estimate.posterior import Posterior

MAX_NUMBERS = 200_000_000  # kept by one run: 1.6 GB
SAVE_EVERY = 5.0  # seconds


def checked_jobs(jobs: int | None) -> int | None:
    if jobs is not None and whole(jobs, "jobs", -1, 1000) == 0:
        raise DsgeError("jobs must be a number of processes, or -1 for one on each core.")
    return jobs


def run(
    posterior: Posterior,
    draws: int,
    chains: int,
    seed: int,
    warmup: int | None,
    thin: int,
    starts: int,
    jobs: int | None,
    path: object,
    notes: Mapping[str, Any] | None,
    progress: bool,
) -> Draws:
    draws, chains = whole(draws, "draws"), whole(chains, "chains", most=1000)
    seed, thin = whole(seed, "seed", 0, 2**63), whole(thin, "thin", most=100_000)
    warmup = None if warmup is None else whole(warmup, "warmup", 0)
    jobs = checked_jobs(jobs)
    if not isinstance(notes, Mapping | None):
        raise DsgeError(f"notes must be a dict, not a {type(notes).__name__}.")
    storage.as_json(dict(notes or {}))  # refused now, and not after the search for peaks
    if draws * chains * (len(posterior.priors) + 1) > MAX_NUMBERS:
        raise DsgeError(f"The run would keep over {MAX_NUMBERS:,} numbers. Keep fewer, with thin=.")
    file = None if path is None else storage.as_path(path)
    density = FreeDensity(posterior._likelihood, posterior._prior, volume=True)
    if file and file.exists():
        result = _resumed(posterior, file, chains=chains, seed=seed, thin=thin, warmup=warmup)
        result = replace(result, notes=dict(result.notes) | dict(notes or {}))
    else:
        if file and not file.parent.is_dir():
            raise DsgeError(f"The run cannot be saved: there is no folder {file.parent}.")
        peaks = posterior._peaks(density, starts, jobs)
        warmup = draws * thin // 2 if warmup is None else warmup
        state = sampler.start_chains(density, peaks, chains, seed, warmup, thin)
        result = Draws(
            priors=dict(posterior.priors),
            values=np.zeros((chains, 0, len(posterior.priors))),
            log_densities=np.zeros((chains, 0)),
            observables=posterior.observables,
            fingerprint=posterior.fingerprint,
            data_checksum=posterior._likelihood.data_checksum(),
            notes=dict(notes or {}),
            _chains=state,
        )
    return _go_on(result, density, draws, jobs, file, progress)


def _resumed(posterior: Posterior, file: Path, **asked: int | None) -> Draws:
    saved = Draws.load(file)
    state = saved._chains
    found = {"chains": len(state.position), "seed": state.seed}
    found |= {"thin": state.thin, "warmup": state.warmup}
    faults = [f"{k}={found[k]}" for k, value in asked.items() if value not in (None, found[k])]
    if saved.fingerprint != posterior.fingerprint or list(saved.priors) != list(posterior.priors):
        faults.append("another model or other priors")
    if saved.data_checksum != posterior._likelihood.data_checksum():
        faults.append("other data")
    if faults:
        raise DsgeError(
            f"{file.name} holds a run with {' and '.join(faults)}, so this call cannot resume it. "
            "It was left as it is: choose another path, or delete it."
        )
    return saved


def _go_on(
    result: Draws,
    density: FreeDensity,
    draws: int,
    jobs: int | None,
    file: Path | None,
    shown: bool,
) -> Draws:
    from tqdm import tqdm

    state, (chains, kept, size) = result._chains, result.values.shape
    if kept >= draws:
        return result
    values, heights = np.empty((chains, draws, size)), np.empty((chains, draws))
    values[:, :kept], heights[:, :kept] = result.values, result.log_densities
    total = state.warmup + draws * state.thin
    bar = tqdm(total=total, initial=state.steps, unit="step", disable=not shown, smoothing=0.1)
    try:
        if file:
            result.save(file)  # the peaks took time to find
        saved_at = time.monotonic()
        for state, free, free_heights in sampler.run_rounds(density, result._chains, draws, jobs):
            new = slice(kept, kept := kept + free.shape[1])
            values[:, new], log_slopes = density.prior.from_free(free)
            heights[:, new] = free_heights - log_slopes.sum(axis=-1)
            # One assignment, so that an interruption finds a whole round or none of it.
            result = replace(
                result, values=values[:, :kept], log_densities=heights[:, :kept], _chains=state
            )
            bar.set_description("warm-up" if state.steps < state.warmup else "sampling", False)
            bar.update(state.steps - bar.n)
            if file and time.monotonic() - saved_at > SAVE_EVERY:
                result.save(file)
                saved_at = time.monotonic()
    finally:
        bar.close()
        if file:
            result.save(file)
    return result
