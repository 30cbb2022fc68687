"""Start or resume a run of the sampler, keep it saved, and show its progress."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dsgelib.errors import DsgeError
from dsgelib.estimate import sampler
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.likelihood import UnconstrainedDensity
from dsgelib.model.records import Prior

MAX_NUMBERS = 200_000_000  # kept by one run: 1.6 GB
SAVE_EVERY = 5.0  # seconds


def begun(
    density: UnconstrainedDensity, priors: Mapping[str, Prior], state: sampler.Chains, notes: dict
) -> Draws:
    """A run that has kept no draws yet."""
    values, data = np.zeros((len(state.position), 0, len(priors))), density.likelihood
    described = data.observables, density.fingerprint, data.data_checksum()
    return Draws(dict(priors), values, np.zeros(values.shape[:2]), *described, notes, state)


def resumed(density: UnconstrainedDensity, file: Path, **asked: int | None) -> Draws:
    saved = Draws.load(file)
    state = saved.sampler
    found = {"chains": len(state.position), "seed": state.seed}
    found |= {"thin": state.thin, "warmup": state.warmup}
    faults = [f"{k}={found[k]}" for k, value in asked.items() if value not in (None, found[k])]
    if saved.fingerprint != density.fingerprint or tuple(saved.priors) != density.prior.names:
        faults.append("another model or other priors")
    if saved.data_checksum != density.likelihood.data_checksum():
        faults.append("other data")
    if faults:
        raise DsgeError(
            f"{file.name} holds a run with {' and '.join(faults)}, so this call cannot resume it. "
            "It was left as it is: choose another path, or delete it."
        )
    return saved


def go_on(
    result: Draws,
    density: UnconstrainedDensity,
    draws: int,
    jobs: int | None,
    file: Path | None,
    shown: bool,
) -> Draws:
    from tqdm import tqdm

    state, (chains, kept, size) = result.sampler, result.values.shape
    if kept >= draws:
        return result
    values, log_densities = np.empty((chains, draws, size)), np.empty((chains, draws))
    values[:, :kept], log_densities[:, :kept] = result.values, result.log_densities
    total = state.warmup + draws * state.thin
    bar = tqdm(total=total, initial=state.steps, unit="step", disable=not shown, smoothing=0.1)
    try:
        if file:
            result.save(file)  # the modes took time to find
        saved_at = time.monotonic()
        for state, points, sampled in sampler.run_rounds(density, result.sampler, draws, jobs):
            new = slice(kept, kept := kept + points.shape[1])
            values[:, new], log_jacobian = density.prior.constrain(points)
            log_densities[:, new] = sampled - log_jacobian.sum(axis=-1)
            so_far: Any = {"values": values[:, :kept], "log_densities": log_densities[:, :kept]}
            # One assignment, so that an interruption finds a whole round or none of it.
            result = replace(result, sampler=state, **so_far)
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
