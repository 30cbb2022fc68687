"""Estimate the fiscal_oil model on the Iranian data again, and replace the stored draws."""

from __future__ import annotations

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from dsgelib.data import detrend
from dsgelib.errors import DsgeError, listed
from dsgelib.estimate.draws import CONVERGED, Draws
from dsgelib.estimate.posterior import Posterior
from dsgelib.papers import load
from dsgelib.papers.iran_data import series
from dsgelib.papers.iran_data.priors import KINDS, priors

SEED = 1369
SETTINGS: dict[str, dict[str, Any]] = {
    "tight": {"draws": 500, "thin": 20, "warmup": 5_000, "starts": 12},
    "loose": {"draws": 500, "thin": 80, "warmup": 20_000, "starts": 24},
}


def estimate(kind: str, spreadsheet: Path, checkpoint: Path, jobs: int) -> Draws:
    data = series.observables(spreadsheet)
    posterior = Posterior(load("fiscal_oil"), data, priors(kind), series.OBSERVABLES)
    run = posterior.sample(**SETTINGS[kind], seed=SEED, jobs=jobs, path=checkpoint)
    faulty = detrend(series.adjusted_logs(spreadsheet, mend_oil=False))
    notes = {
        "source": series.CREDIT,
        "url": series.URL,
        "sha256": series.SHA256,
        "first": str(data.index[0]),
        "last": str(data.index[-1]),
        "starts": SETTINGS[kind]["starts"],
        "sd": data.std().to_dict(),
        "autocorrelation": {name: data[name].autocorr() for name in data},
        "oil sd with the fault": faulty["oil"].std(),
    }
    return replace(run, notes=notes)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m dsgelib.papers.iran_data", description=__doc__)
    parser.add_argument("--file", type=Path, help="your copy of the spreadsheet (else downloaded)")
    parser.add_argument("--priors", choices=KINDS, help="only this run")
    parser.add_argument("--jobs", type=int, default=-1, help="processes (default: one per core)")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent, help="results folder")
    parser.add_argument(
        "--work", type=Path, default=Path("_build/iran_data"), help="folder for unfinished runs"
    )
    options = parser.parse_args(arguments)
    try:
        spreadsheet = options.file or series.download()
        for folder in (options.work, options.out):
            folder.mkdir(parents=True, exist_ok=True)
        for kind in [options.priors] if options.priors else KINDS:
            checkpoint = options.work / f"{kind}.unfinished.npz"
            print(f"The {kind} priors: searching for peaks, then sampling. Ctrl-C loses nothing.")
            run = estimate(kind, spreadsheet, checkpoint, options.jobs)
            rhat = run.summary()["R-hat"]
            if len(unsettled := rhat.index[~(rhat < CONVERGED)]):
                raise DsgeError(
                    f"R-hat is not under {CONVERGED} for {listed(unsettled)}. The stored draws are "
                    f"unchanged, and the new ones are in {checkpoint}."
                )
            run.save(options.out / f"{kind}.npz")
            checkpoint.unlink()
            print(f"Wrote {options.out / kind}.npz; the largest R-hat is {rhat.max():.3f}.")
    except (DsgeError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command resumes the run.")


if __name__ == "__main__":
    main()
