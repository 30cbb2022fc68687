"""Estimate the fiscal_oil model on the Iranian data again, and replace the stored results."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from dsgelib.errors import DsgeError, listed
from dsgelib.estimate.draws import CONVERGED, Draws
from dsgelib.estimate.posterior import Posterior
from dsgelib.papers import load
from dsgelib.papers.iran_data import regimes, report, series, sources, trends
from dsgelib.papers.iran_data.priors import KINDS, priors

SEED = 1369
SETTINGS: dict[str, dict[str, Any]] = {
    "tight": {"draws": 500, "thin": 20, "warmup": 5_000, "starts": 12},
    "loose": {"draws": 500, "thin": 80, "warmup": 20_000, "starts": 24},
}


def estimate(kind: str, data: pd.DataFrame, checkpoint: Path, jobs: int) -> Draws:
    posterior = Posterior(load("fiscal_oil"), data, priors(kind), series.OBSERVABLES)
    run = posterior.sample(**SETTINGS[kind], seed=SEED, jobs=jobs, path=checkpoint)
    notes = {
        "source": sources.CREDIT,
        "url": sources.URL,
        "sha256": sources.SHA256,
        "output source": sources.OUTPUT_CREDIT,
        "output url": sources.OUTPUT_URL,
        "output sha256": sources.OUTPUT_SHA256,
        "first": str(data.index[0]),
        "last": str(data.index[-1]),
        "starts": SETTINGS[kind]["starts"],
        "sd": data.std().to_dict(),
        "autocorrelation": {name: data[name].autocorr() for name in data},
    }
    return replace(run, notes=notes)


def store_draws(kind: str, data: pd.DataFrame, file: Path, work: Path, jobs: int) -> None:
    work.mkdir(parents=True, exist_ok=True)
    checkpoint = work / f"{kind}.unfinished.npz"
    print(f"The {kind} priors: searching for peaks, then sampling. Ctrl-C loses nothing.")
    run = estimate(kind, data, checkpoint, jobs)
    rhat = run.summary()["R-hat"]
    if len(unsettled := rhat.index[~(rhat < CONVERGED)]):
        raise DsgeError(
            f"R-hat is not under {CONVERGED} for {listed(unsettled)}. The stored draws are "
            f"unchanged, and the new ones are in {checkpoint}."
        )
    run.save(file)
    checkpoint.unlink()
    print(f"Wrote {file}; the largest R-hat is {rhat.max():.3f}.")


def store_json(found: dict[str, Any], file: Path) -> None:
    file.write_text(json.dumps(found, indent=1) + "\n", "utf-8", newline="\n")
    print(f"Wrote {file}.")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m dsgelib.papers.iran_data", description=__doc__)
    parser.add_argument("--file", type=Path, help="your copy of the spreadsheet (else downloaded)")
    parser.add_argument("--gdp", type=Path, help=f"your copy of {sources.OUTPUT_FILE}")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--priors", choices=KINDS, help="only this run")
    only.add_argument("--regimes", action="store_true", help="only the rule against discretion")
    only.add_argument("--trends", action="store_true", help="only the other treatments of trends")
    parser.add_argument("--jobs", type=int, default=-1, help="processes (default: one per core)")
    parser.add_argument("--out", type=Path, help="results folder (default: the stored files' own)")
    parser.add_argument(
        "--work", type=Path, default=Path("_build/iran_data"), help="folder for unfinished runs"
    )
    options = parser.parse_args(arguments)
    try:
        data = series.observables(options.file or sources.download(), options.gdp)
        folder = options.out or Path(__file__).parent
        folder.mkdir(parents=True, exist_ok=True)
        everything = not (options.priors or options.regimes or options.trends)
        for kind in KINDS:
            if everything or options.priors == kind:
                store_draws(kind, data, folder / f"{kind}.npz", options.work, options.jobs)
        if everything or options.priors == "tight":
            found = report.estimates(Draws.load(folder / "tight.npz").summary())
            store_json(found, (options.out or regimes.FILE.parent) / "estimates.json")
        if everything or options.trends:
            print("Other treatments of the trends: searching for the peak of each.")
            loose = Draws.load(folder / "loose.npz")
            store_json(trends.compare(data, loose), folder / trends.FILE_NAME)
        if everything or options.regimes:
            print("The rule and discretion: searching for the peak of each.")
            file = folder / regimes.FILE.name if options.out else regimes.FILE
            store_json(regimes.compare(data, Draws.load(folder / "tight.npz")), file)
    except (DsgeError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command resumes the run.")


if __name__ == "__main__":
    main()
