"""Effective posterior draws per CPU second: `dsgelib run` against Dynare's random walk."""

from __future__ import annotations

import hashlib
import io
import math
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io

from benchmarks.against_dynare import QUARTERS, agree
from benchmarks.dynare import MODEL, SAVE, estimation_files, in_dynare, write
from benchmarks.timing import figure, print_table
from dsgelib import DsgeWarning, Model, Posterior, papers, run_mod
from dsgelib.estimate.diagnostics import arviz
from dsgelib.papers import iran_data
from dsgelib.run.records import Step

STEPS, CHAINS = 8000, 2
FROM_MODE = f"mode_compute=0, mode_file=shared_mode, mh_replic={STEPS}, mh_nblocks={CHAINS}"
BEST_ACCEPTANCE = 0.234  # for a random walk in many dimensions
PILOT_STEPS = 8000
# Dynare's walk starts at the mode and learns nothing, so it need not drop half, as both sides do
# by default.
DYNARE_DROPS = 0.1
MOST_ERRORS = 4.5  # standard errors, which chance seldom passes in 123 comparisons
# Takes the place of Dynare's sampler: it times the real one, and stops before the summaries.
TIMED_SAMPLER = f"""function posterior_sampler(varargin)
global M_ bayestopt_
start = cputime; dynares_sampler(varargin{{:}}); out.seconds = cputime - start;
out.names = bayestopt_.name;
for chain = 1:{CHAINS}
  saved = load(sprintf('%s/metropolis/%s_mh1_blck%d.mat', M_.dname, M_.fname, chain));
  out.values(chain, :, :) = saved.x2; out.log_densities(chain, :) = saved.logpo2;
end
{SAVE} exit(0);
end
"""
REPLACE_SAMPLER = """dynare help
dynare_config; copyfile(which('posterior_sampler'), 'dynares_sampler.m');
rename('timed_sampler.txt', 'posterior_sampler.m'); rehash;"""


def problem() -> tuple[Model, pd.DataFrame]:
    """fiscal_oil with the paper's 41 priors, and a sample of the series that Iran's data have."""
    names = list(iran_data.OBSERVABLES)
    model = papers.load("fiscal_oil").extend(observables=names)
    sample = model.solve().simulate(QUARTERS, seed=1)
    return model, sample[names] + model.steady_state()[names]


def in_dsgelib(files: dict[str, str | bytes]) -> tuple[Step, float, dict[str, bytes]]:
    """The estimation step, the whole file's CPU seconds, and the mode files that it wrote."""
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore", DsgeWarning)  # the run's notes
        write(files, folder := Path(scratch))
        start = time.process_time()
        run = run_mod(folder / f"{MODEL}.mod", out=folder / "out", jobs=1, progress=False)
        seconds = time.process_time() - start
        modes = {file.name: file.read_bytes() for file in folder.rglob("*_mode.mat")}
    if run.failure:
        sys.exit(run.failure.message)
    return run.steps[-1], seconds, modes


def tuned_scale(posterior: Posterior, mode_file: bytes) -> float:
    """The mh_jscale of the best acceptance rate, from a pilot of Dynare's walk on our density."""
    mode = scipy.io.loadmat(io.BytesIO(mode_file), simplify_cells=True)
    names, point = list(mode["parameter_names"]), mode["xparam1"]
    root, random = np.linalg.cholesky(np.linalg.inv(mode["hh"])), np.random.default_rng(0)

    def log_density(values: np.ndarray) -> float:
        return posterior.log_density(**dict(zip(names, values.tolist(), strict=True)))

    scales, height = [2.38 / math.sqrt(len(names))], log_density(point)
    for _ in range(PILOT_STEPS):
        proposal = point + scales[-1] * root @ random.standard_normal(len(names))
        chance = math.exp(min(0, (proposed := log_density(proposal)) - height))
        if random.random() < chance:
            point, height = proposal, proposed
        scales.append(scales[-1] * math.exp(0.02 * (chance - BEST_ACCEPTANCE)))
    return round(float(np.median(scales[PILOT_STEPS // 4 :])), 3)


def dynares_chains(files: dict[str, str | bytes], keep: Path | None) -> dict:
    """With `keep`, a folder, Dynare runs only if these very files have not been run before."""
    name = hashlib.sha256(repr([v for v in files.values() if isinstance(v, str)]).encode())
    file = keep and keep / f"dynare-{name.hexdigest()[:12]}.mat"
    if file and file.exists():
        return scipy.io.loadmat(file, simplify_cells=True)
    found = in_dynare(files | {"timed_sampler.txt": TIMED_SAMPLER}, REPLACE_SAMPLER)
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        scipy.io.savemat(file, found)
    return found


def effective(values: np.ndarray) -> np.ndarray:
    """Each parameter's bulk effective sample size, from an array by chain, draw and parameter."""
    return np.array([float(arviz().ess(x)) for x in np.moveaxis(values, 2, 0)])


def differences(ours: np.ndarray, theirs: np.ndarray) -> dict[str, np.ndarray]:
    """Between two samples' means and outer deciles, in Monte Carlo standard errors."""

    def statistic(values: np.ndarray, share: float | None) -> np.ndarray:
        how = {"method": "mean"} if share is None else {"method": "quantile", "prob": share}
        rows = [
            (x.mean() if share is None else np.quantile(x, share), arviz().mcse(x, **how).item())
            for x in np.moveaxis(values, 2, 0)
        ]
        return np.array(rows).T

    found = {}
    for name, share in (("mean", None), ("10% quantile", 0.1), ("90% quantile", 0.9)):
        (one, its_error), (other, others_error) = statistic(ours, share), statistic(theirs, share)
        found[name] = (one - other) / np.hypot(its_error, others_error)
    return found


def print_agreement(ours: np.ndarray, theirs: np.ndarray) -> None:
    found = differences(ours, theirs)
    rows = [
        {
            "Statistic": name,
            "Root mean square": figure(math.sqrt(np.mean(errors**2))),
            "Largest": figure(np.abs(errors).max()),
        }
        for name, errors in found.items()
    ]
    print_table("Differences between the posteriors, in Monte Carlo standard errors", rows)
    if not np.abs(list(found.values())).max() <= MOST_ERRORS:
        sys.exit(f"The posteriors differ by more than {MOST_ERRORS} standard errors.")


def print_rates(samples: dict[str, tuple[np.ndarray, float]]) -> None:
    """Each sample has its CPU seconds. The first is the one that the others are compared with."""
    rows, first = [], None
    for title, (values, seconds) in samples.items():
        sizes = np.quantile(effective(values), [0.5, 0])
        first = sizes / seconds if first is None else first
        row = {"Sampler": title, "CPU, s": figure(seconds), "Kept": str(values[..., 0].size)}
        for heading, pair in (
            ("ESS", sizes),
            ("ESS a second", sizes / seconds),
            ("Times Dynare's", sizes / seconds / first),
        ):
            row[heading] = f"{figure(pair[0])} ({figure(pair[1])})"
        rows.append(row)
    print_table("Effective draws of the median parameter (and of the worst)", rows)


def sampling(keep: Path | None = None) -> None:
    model, data = problem()
    exported, posterior = model.to_mod(), Posterior(model, data)
    _, search_seconds, modes = in_dsgelib(estimation_files(exported, data, "mh_replic=0"))
    [mode] = modes.values()
    scale = tuned_scale(posterior, mode)
    files = estimation_files(exported, data, f"{FROM_MODE}, mh_jscale={scale}")
    files["shared_mode.mat"] = mode
    dynare = dynares_chains(files, keep)
    step, seconds, _ = in_dsgelib(files)
    assert step.draws is not None
    names = [str(name).strip() for name in dynare["names"]]
    ours = step.draws.values[:, :, [list(step.draws.priors).index(name) for name in names]]
    theirs = dynare["values"][:, round(DYNARE_DROPS * STEPS) :]
    print_rates(
        {
            "Dynare": (theirs, dynare["seconds"]),
            "dsgelib": (ours, seconds),
            "dsgelib, with the search for the mode": (ours, seconds + search_seconds),
        }
    )
    points = dynare["values"][:, ::100].reshape(-1, len(names)).tolist()
    heights = [posterior.log_density(**dict(zip(names, x, strict=True))) for x in points]
    gap = agree("The log posterior", heights, dynare["log_densities"][:, ::100].ravel(), 1e-6)
    accepted = (np.diff(dynare["log_densities"]) != 0).mean()
    print(f"\nDynare accepts {accepted:.1%} at mh_jscale={scale}. The densities' gap is {gap}.")
    print_agreement(ours, theirs)
