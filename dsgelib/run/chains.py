"""The Metropolis-Hastings part of `estimation`, and what is computed from its draws."""

from __future__ import annotations

import hashlib
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from dsgelib.core.solution import banded
from dsgelib.errors import DsgeError
from dsgelib.estimate.draws import Draws
from dsgelib.estimate.posterior import Posterior
from dsgelib.estimate.priors import JointPrior
from dsgelib.run import moments, simulation, smoothing
from dsgelib.run.estimated import Estimated
from dsgelib.run.folder import KEPT
from dsgelib.run.observed import Observed
from dsgelib.run.records import Step
from dsgelib.run.state import State

# The mode, minus the Hessian there, and how many modes were found.
Search = tuple[dict[str, float], np.ndarray | None, int]
SUB_DRAWS = 1200  # Dynare's default for what is computed draw by draw


class Chains:
    """A saved run's name is a hash of all that shapes it, so an edited file never replaces one."""

    def __init__(self, state: State, estimated: Estimated, observed: Observed) -> None:
        self.state, self.estimated, self.observed = state, estimated, observed
        settings, likelihood = state.settings, observed.likelihood
        self.steps = settings.whole("mh_replic", 20_000)
        self.count = settings.whole("mh_nblocks", 2, 1, 1000)
        self.warmup = math.floor(settings.number("mh_drop", 0.5, 0, 0.999) * self.steps)
        self.probability = settings.share("mh_conf_sig", 0.9)
        self.extends = settings.flag("load_mh_file")
        self.is_wanted = bool(estimated.priors) and bool(self.steps or self.extends)
        self.used = settings.whole("posterior_max_subsample_draws", SUB_DRAWS)
        self.used = settings.whole("sub_draws", self.used)
        if not self.is_wanted:
            return
        posterior = [likelihood.fingerprint(JointPrior(estimated.priors)), estimated.names]
        self.stem = "draws-" + _hash(posterior, likelihood.data_checksum(), self.count, state.seed)
        self.draws, self.earlier = self.steps - self.warmup, None
        if self.extends:
            self.earlier = self._longest_finished()
            self.warmup = self.earlier.sampler.warmup
            self.draws = self.earlier.values.shape[1] + self.steps

    def _file(self, start: dict[str, float]) -> Path | None:
        if self.state.folder is None:
            return None
        searched = self.state.settings.text("mode_compute") != "0"
        name = f"{self.stem}-{_hash(start, searched)}-{self.warmup}-{self.draws}.npz"
        return self.state.folder.path / KEPT / name

    def _longest_finished(self) -> Draws:
        folder = self.state.folder
        found = map(Draws.load, (folder.path / KEPT).glob(f"{self.stem}-*.npz")) if folder else ()
        finished = [x for x in found if x.values.shape[1] == x.notes.get("draws")]
        if not finished:
            raise self.state.settings.spans["load_mh_file"].error(
                "the output folder has no finished draws of this model, priors and data. Dynare's "
                "own chains are not read. Run the file once without load_mh_file."
            )
        return max(finished, key=lambda draws: draws.values.shape[1])

    def saved_search(self, start: dict[str, float]) -> Search | None:
        """The mode that a saved run began from, which need not be sought again."""
        file = self._file(start) if self.is_wanted else None
        if file is None or not file.exists():
            return None
        values, hessian, modes = Draws.load(file).notes["search"]
        return values, None if hessian is None else np.array(hessian), modes

    def sample(self, step: Step, start: dict[str, float], search: Search) -> None:
        state, (mode, hessian, modes) = self.state, search
        priors = {x: replace(prior, start=mode[x]) for x, prior in self.estimated.priors.items()}
        model, file = self.observed.likelihood.model, self._file(start)
        posterior = Posterior(model, self.observed.table, priors, **self.observed.keywords)
        if file and file.exists():
            state.say(f"Going on from the draws saved in {file}")
        elif file:
            file.parent.mkdir(exist_ok=True)
            if self.earlier:
                replace(self.earlier, notes={**self.earlier.notes, "draws": self.draws}).save(file)
        if not (file and file.exists()):
            kept = " If you stop them, the same command goes on from there." * bool(file)
            state.say(f"Starting {self.count} chains of {self.steps:,} steps.{kept}")
        notes = {"search": [mode, None if hessian is None else hessian.tolist(), modes]}
        step.draws = draws = posterior.sample(
            self.draws,
            chains=self.count,
            seed=state.seed,
            warmup=self.warmup,
            starts=1 if modes == 1 else 2 * modes,
            jobs=state.jobs,
            path=file,
            notes=notes | {"draws": self.draws},
            progress=state.progress,
        )
        step.notes.append(
            "The draws are from dsgelib's own sampler, which tunes itself in the share that "
            "mh_drop discards. They have Dynare's posterior, and differ from its draws by chance."
        )
        self._summarise(step, draws)
        frame = draws.to_frame()
        rows = np.linspace(0, len(frame) - 1, min(self.used, len(frame))).astype(int)
        if chosen := frame.iloc[rows].to_dict("records"):
            if state.settings.flag("smoother") or state.settings.whole("forecast", 0):
                smoothing.add_smoothed(state, step, self.observed, chosen, True)
            self._add_model_results(step, chosen)

    def _summarise(self, step: Step, draws: Draws) -> None:
        frame, summary = draws.to_frame(), draws.summary()
        low, mean, high = interval(frame.to_numpy(), self.probability).T
        columns = {"mean": mean, "median": frame.median(), "sd": summary["sd"]}
        columns |= {"HPD lower": low, "HPD upper": high}
        table = self.estimated.table().assign(**columns).join(summary[["R-hat", "ESS"]])
        percent = f"{100 * self.probability:g}%"
        step.add("posterior", f"The posterior, with {percent} intervals", table)
        index = pd.RangeIndex(1, self.count + 1, name="chain")
        step.add("chains", "The chains", pd.DataFrame({"acceptance": draws.acceptance}, index))
        try:
            title = "Log data density, by the modified harmonic mean"
            step.add("harmonic_mean", title, draws.marginal_likelihood())
        except DsgeError as error:
            step.notes.append(str(error))
        for name in ("mean", "median"):
            self.state.estimates[f"posterior_{name}"] = table[name].to_dict()

    def _add_model_results(self, step: Step, chosen: list[dict[str, float]]) -> None:
        state, likelihood = self.state, self.observed.likelihood
        settings, model = state.settings, likelihood.model
        periods = simulation.irf_periods(state) if settings.flag("bayesian_irf") else 0
        has_moments = settings.flag("moments_varendo")
        if not (periods or has_moments):
            return
        rows, first = simulation.rows_of(model, step), likelihood.observe(chosen[0])[0]
        shocks = simulation.responding_shocks(state, first, step) if periods else []
        relative = settings.flag("relative_irf")
        horizons = settings.wholes("conditional_variance_decomposition", simulation.MAX_HORIZON)
        paths, summaries, shares, conditional = [], [], [], []
        for values in state.each("Solving the model at the draws", chosen):
            solution = likelihood.observe(values)[0]
            paths.append(
                [simulation.response(solution, x, periods, relative)[:, rows] for x in shocks]
            )
            if has_moments:
                found = moments.theoretical(solution, rows, 0, moments.Filter(), True)
                summaries.append(np.column_stack([found.summary[x] for x in ("mean", "variance")]))
                shares.append(np.asarray(found.shares))
            if has_moments and horizons:
                conditional.append(moments.conditional_shares(solution, rows, horizons))
        band, index = f"with {100 * self.probability:g}% bands", pd.RangeIndex(1, periods + 1)
        for j, shock in enumerate(shocks):
            found_bands = interval(np.array([path[j] for path in paths]), self.probability)
            table = banded(found_bands, step.variables, index.rename("period"))
            step.add(f"bayesian_irf_{shock}", f"Posterior responses to {shock}, {band}", table)
            step.units = simulation.response_units(state, model)
        if has_moments:
            names = pd.Index(step.variables, name="variable")
            table = banded(
                interval(np.array(summaries), self.probability), ["mean", "variance"], names
            )
            step.add("posterior_moments", f"Posterior of the theoretical moments, {band}", table)
            table = pd.DataFrame(np.mean(shares, axis=0), names, model.shocks)
            title = "Variance decomposition (posterior mean), in per cent"
            step.add("variance_decomposition", title, table)
            step.notes.append("moments_varendo gives no covariances or autocorrelations here.")
        if conditional:
            mean = np.mean(conditional, axis=0)
            simulation.add_conditional_shares(step, model, horizons, mean, " (posterior mean)")


def interval(draws: np.ndarray, probability: float) -> np.ndarray:
    """The shortest interval with that share of the draws, and their mean between its ends."""
    ordered, count = np.sort(draws, axis=0), len(draws)
    inside = min(count - 1, round(probability * count))
    best = (ordered[inside:] - ordered[: count - inside]).argmin(axis=0)[None]
    low, high = (np.take_along_axis(ordered, best + shift, 0)[0] for shift in (0, inside))
    return np.stack([low, draws.mean(axis=0), high], axis=-1)


def _hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:10]
