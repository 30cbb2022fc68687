"""What is estimated, where the search starts, and modes in Dynare's `_mode.mat` files."""

from __future__ import annotations

import io
import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.dynare.saved import read_saved, saved_file
from dsgelib.dynare.source import Span
from dsgelib.errors import DsgeError, listed
from dsgelib.estimate.priors import Density, density
from dsgelib.model.records import Prior
from dsgelib.run.folder import KEPT
from dsgelib.run.records import Step
from dsgelib.run.state import State


class Estimated:
    """`priors` is empty under maximum likelihood. Names stand in the order of Dynare's vector."""

    def __init__(self, state: State, model: Model) -> None:
        self.state, self.read = state, state.session.priors
        read, kinds = self.read, state.session.names.kinds
        for line in read.unsupported:
            raise line.error("dsgelib cannot estimate this entry. Remove it, or give it a value.")
        for error in read.by_code.values():
            raise error
        rank = {"varexo": 0, "var": 1, None: 2, "parameters": 3}
        self.names = sorted(read.starts, key=lambda name: rank[kinds.get(name)])
        if read.flat and len(read.flat) < len(self.names):
            raise read.lines[next(iter(read.flat))].error(
                "this entry has no prior, and others have. Give a prior to all of them or to none."
            )
        for name in self.names:
            if kinds.get(name) == "var" and name not in model.statement.observables:
                raise read.lines[name].error(
                    f"{name} has a measurement error, but is not in varobs."
                )
        self.priors = {} if read.flat else {x: self._prior(x) for x in self.names}
        self.start = {name: self._start(name) for name in self.names}

    def _density(self, name: str, prior: Prior) -> Density:
        try:
            return density(name, prior)
        except DsgeError as error:
            raise self.read.lines[name].error(str(error)) from None

    def _prior(self, name: str) -> Prior:
        """Dynare's manual says that bounds hold only the search, but its chains obey them too."""
        prior = replace(self.read.priors[name], start=None)
        whole = self._density(name, replace(prior, bounds=None))
        # Dynare's default cuts off a share that no sample could show.
        if (cut := self.state.settings.number("prior_trunc", 0, 0, 0.4)) > 1e-10:
            low, high = whole.quantile(np.array([cut, 1 - cut])).tolist()
            least, most = prior.bounds or (low, high)
            prior = replace(prior, bounds=(max(low, least), min(high, most)))
        return prior

    def _start(self, name: str) -> float:
        start, session = self.read.starts[name], self.state.session
        if self.read.use_calibration and name not in self.read.given:
            key = "parameter" if session.names.kinds.get(name) == "parameters" else "deviation"
            if value := session.workspace.values.get((key, name)):
                start = value.sure()
            elif pair := self.read.pairs.get(name):
                start = float(session.shocks.correlations(lambda x: x.sure()).get(pair, 0.0))
        if start is None:
            raise self.read.lines[name].error("with no prior, this entry needs a starting value.")
        return start

    def bounds(self, name: str) -> tuple[float, float]:
        if self.priors:
            return self._density(name, self.priors[name]).bounds
        kind, stated = self.state.session.names.kinds.get(name), self.read.flat[name]
        own = {"parameters": (-math.inf, math.inf), None: (-1.0, 1.0)}.get(kind, (0, math.inf))
        return max(own[0], stated[0]), min(own[1], stated[1])

    def check_inside(self, values: dict[str, float]) -> None:
        for name, value in values.items():
            low, high = self.bounds(name)
            prior = self.priors.get(name)
            if not low <= value <= high or (prior and density(name, prior).log_pdf(value) < -1e300):
                raise self.read.lines[name].error(
                    f"the starting value, {value:g}, is not between {low:g} and {high:g}."
                )

    def prior_means(self) -> dict[str, float]:
        return {name: prior_moments(prior)[0] for name, prior in self.priors.items()}

    def table(self) -> pd.DataFrame:
        """A row for each name, with its prior if it has one."""
        rows = [(prior.shape, *prior_moments(prior)) for prior in self.priors.values()]
        index = pd.Index(self.names, name="parameter")
        columns = ["prior", "prior mean", "prior sd"]
        return pd.DataFrame(rows, index, columns) if rows else pd.DataFrame(index=index)

    def notes(self) -> list[str]:
        notes, shocks = [], self.state.session.shocks
        for block in self.read.added[:1]:
            notes.append(
                f"As in Dynare 6, the block at {block.place} adds to the earlier estimated_params. "
                "In Dynare 5 it replaces them, as estimated_params(overwrite) does here."
            )
        inverse = [x for x, p in self.priors.items() if p.shape.startswith("inv_") and p.lower]
        if inverse:
            notes.append(
                f"The shifted inverse gamma prior of {listed(inverse)} has the stated mean. Dynare "
                "5.3 leaves the shift out when it fits that prior, so its posterior differs."
            )
        for pair, is_covariance in shocks.is_covariance.items():
            if is_covariance and {*pair} & {*self.names} and pair not in self.read.pairs.values():
                notes.append(
                    f"While their sizes are estimated, {listed(pair)} keep their correlation. "
                    "Dynare keeps their covariance, so its posterior differs. Use corr in shocks."
                )
        return notes

    def from_mode_file(
        self, span: Span, step: Step, is_complete: bool
    ) -> tuple[dict[str, float], np.ndarray | None]:
        """The values, and minus the Hessian if the file has it for just these names."""
        state, name = self.state, span.text.strip("'\"")
        stem = re.split(r"[\\/]", name)[-1].removesuffix(".mat")
        if stem == f"{state.session.path.stem}_mode" and state.saved_mode:
            saved = state.saved_mode  # Dynare would have written it again a moment ago
        else:
            path = saved_file(state.session.path.parent, name)
            folder = state.folder
            if path is None and folder and (path := saved_file(folder.path / KEPT, stem)):
                step.notes.append(f"The mode is that of an earlier run, in {KEPT}{path.name}.")
            if path is None:
                raise span.error(
                    f"there is no mode file {name[:200]!r} in the folder of the model."
                )
            try:
                saved = read_saved(path)
            except DsgeError as error:
                raise span.error(f"{error}.") from None
        point = np.ravel(saved.get("xparam1", np.nan))
        if point.dtype.kind not in "fiu" or not np.isfinite(point).all():
            raise span.error("this is no mode file: it has no vector of numbers called xparam1.")
        names = [self._own(str(x)) for x in np.ravel(saved.get("parameter_names", self.names))]
        if len(names) != len(point):
            raise span.error(f"the file has {len(point)} values for {len(names)} estimated names.")
        found = dict(zip(names, point.astype(float).tolist(), strict=True))
        if lacking := [x for x in self.names if x not in found]:
            if is_complete or len(lacking) == len(self.names):
                raise span.error(f"the mode file has no value of {listed(lacking)}.")
            step.notes.append(f"The mode file has no value of {listed(lacking)}.")
        hessian = np.atleast_2d(saved.get("hh", np.nan))
        values = {x: found.get(x, self.start[x]) for x in self.names}
        if lacking or hessian.shape != (len(names),) * 2 or hessian.dtype.kind != "f":
            return values, None
        order = [names.index(x) for x in self.names]
        return values, hessian[np.ix_(order, order)]

    def _own(self, name: str) -> str:
        """Our name for one in a mode file, whichever release of Dynare wrote it."""
        name = name.strip()
        for own, (a, b) in self.read.pairs.items():
            if re.fullmatch(rf"(?:corr |CC_)(?:{a}\W*_?{b}|{b}\W*_?{a})", name):
                return own
        return name if name in self.names else re.sub(r"^(?:SE_EOBS_|SE_|EE_|stderr )", "", name)

    def save_mode(self, values: dict[str, float], hessian: np.ndarray | None) -> None:
        import scipy.io

        pairs = {name: f"corr {a}, {b}" for name, (a, b) in self.read.pairs.items()}
        names = np.array([pairs.get(name, name) for name in values], object)
        saved = {"xparam1": np.array(list(values.values())), "parameter_names": names}
        self.state.saved_mode = saved | ({} if hessian is None else {"hh": hessian})
        if folder := self.state.folder:
            scipy.io.savemat(content := io.BytesIO(), self.state.saved_mode, oned_as="column")
            folder.write({f"{KEPT}{self.state.session.path.stem}_mode.mat": content.getvalue()})


def prior_moments(prior: Prior) -> tuple[float, float]:
    if prior.shape == "uniform":
        found = density("", prior)
        return (found.low + found.high) / 2, (found.high - found.low) / math.sqrt(12)
    assert prior.mean is not None and prior.sd is not None
    return prior.mean, prior.sd


def at_values(model: Model, values: dict[str, float]) -> Model:
    """The model with these estimates, measurement errors included."""
    errors = {name: sd for name, sd in values.items() if name in model.variables}
    model = model.extend(measurement_errors=errors) if errors else model
    return model.calibrate(**{name: x for name, x in values.items() if name not in errors})
