"""`Draws`: a sample from a posterior, what it says, and its file."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from dsgelib.core.model import Model
from dsgelib.core.solution import responses
from dsgelib.errors import DsgeError, listed, warn
from dsgelib.estimate import diagnostics, storage
from dsgelib.estimate.priors import JointPrior
from dsgelib.estimate.sampler import Chains, Gaussians
from dsgelib.model.records import Prior
from dsgelib.validation import finite, whole

CONVERGED = 1.05  # the largest R-hat that passes without a warning
_HASHES = ("fingerprint", "data_checksum")
_SAMPLER_NUMBERS = ("seed", "warmup", "thin", "steps", "rejected")
# Each array's key in a saved run, and the field of `Chains` that holds it.
_SAMPLER_ARRAYS = {"position": "position", "peak": "mode"} | {
    name: name for name in ("centres", "covariances", "scales", "sums", "visits", "accepted")
}


@dataclass(frozen=True, eq=False, repr=False)
class Draws:
    """From `Posterior.sample` or `Draws.load`. `values` runs over chains, draws and `priors`.

    >>> from dsgelib.papers import iran_data
    >>> draws = iran_data.results("tight")
    >>> draws
    <Draws: 4 chains of 500 draws, 41 parameters>
    >>> round(float(draws.to_frame()["rho_oil"].mean()), 2)
    0.26
    """

    priors: Mapping[str, Prior]
    values: np.ndarray
    log_densities: np.ndarray
    observables: tuple[str, ...]
    fingerprint: str
    data_checksum: str
    notes: Mapping[str, Any]
    sampler: Chains

    @property
    def seed(self) -> int:
        """The seed that the run was given."""
        return self.sampler.seed

    @property
    def acceptance(self) -> np.ndarray:
        """The share of its proposals that each chain took, after the warm-up."""
        return self.sampler.accepted / max(self.sampler.steps - self.sampler.warmup, 1)

    @property
    def rejected(self) -> dict[str, int]:
        """Proposals after the warm-up that had no density, by cause, such as "indeterminate"."""
        return dict(self.sampler.rejected)

    @property
    def peak_shares(self) -> np.ndarray:
        """The share of its time that each chain (row) spent at each local mode (column)."""
        return self.sampler.visits / max(self.sampler.steps - self.sampler.warmup, 1)

    def to_frame(self) -> pd.DataFrame:
        """The draws as a table.

        Returns
        -------
        DataFrame
            One row for each chain and draw, and one column for each parameter.
        """
        chains, draws, size = self._some().shape
        index = pd.MultiIndex.from_product([range(chains), range(draws)], names=["chain", "draw"])
        return pd.DataFrame(self.values.reshape(-1, size), index, list(self.priors))

    def to_arviz(self) -> Any:
        """The draws in ArviZ's form.

        Returns
        -------
        InferenceData
        """
        posterior = dict(zip(self.priors, np.moveaxis(self._some(), 2, 0), strict=True))
        return diagnostics.arviz().from_dict(posterior, sample_stats={"lp": self.log_densities})

    def summary(self) -> pd.DataFrame:
        """Each parameter's posterior beside its prior, with R-hat and the effective sample size.

        Returns
        -------
        DataFrame
            A row for each parameter. `shift` is the move of the median and `width ratio` the
            interquartile range, both in terms of the prior's spread. A shift near 0 with a ratio
            near 1 only repeats the prior.

        References
        ----------
        The two statistics are those of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), from
        ArviZ.
        """
        frame, shares = self.to_frame(), np.array([0.25, 0.5, 0.75])
        before = np.array([d.quantile(shares) for d in JointPrior(self.priors).densities]).T
        after = frame.quantile(shares).to_numpy()
        checks = np.array([diagnostics.convergence(x) for x in np.moveaxis(self.values, 2, 0)])
        columns = {
            "mean": frame.mean(),
            "sd": frame.std(),
            "5%": frame.quantile(0.05),
            "95%": frame.quantile(0.95),
            "shift": (after[1] - before[1]) * 1.349 / (before[2] - before[0]),
            "width ratio": (after[2] - after[0]) / (before[2] - before[0]),
            "R-hat": checks[:, 0],
            "ESS": checks[:, 1],
        }
        table = pd.DataFrame(columns).rename_axis("parameter")
        if len(unsettled := table.index[~(table["R-hat"] < CONVERGED)]):
            message = f"The chains have not converged in {listed(unsettled)}: take more draws."
            warn(message)
        return table

    def marginal_likelihood(self) -> float:
        """The density of the data under the model and its priors.

        Returns
        -------
        float
            Its log.

        References
        ----------
        The modified harmonic mean of Geweke (1999).
        """
        prior = JointPrior(self.priors)
        points = prior.unconstrain(self._some())
        log_densities = self.log_densities + prior.constrain(points)[1].sum(axis=-1)
        normals = Gaussians(self.sampler)
        modes = np.array([[normals.log_shares(x).argmax() for x in chain] for chain in points])
        on_largest = modes == np.bincount(modes.ravel()).argmax()
        half = log_densities.shape[1] // 2
        different = [np.unique(log_densities[:, s][on_largest[:, s]]) for s in np.s_[:half, half:]]
        try:
            if min(map(len, different)) > 5 * len(self.priors):
                return diagnostics.harmonic_mean(points, log_densities, on_largest)
        except np.linalg.LinAlgError:
            pass
        raise DsgeError("There are too few different draws for a marginal likelihood.")

    def irf(
        self,
        model: Model,
        shock: str,
        periods: int = 20,
        size: float | None = None,
        probability: float = 0.9,
        draws: int = 400,
    ) -> pd.DataFrame:
        """Impulse responses with credible bands.

        Parameters
        ----------
        model : Model
            The model that was estimated.
        shock, periods, size
            As for `Solution.irf`.
        probability : float, optional
            The share of the draws inside the band.
        draws : int, optional
            How many evenly spaced draws to use.

        Returns
        -------
        DataFrame
            A row for each period. Each variable has the columns "lower", "median" and "upper".
        """
        if not 0 < finite(probability, "probability") < 1:
            raise DsgeError(f"probability must lie between 0 and 1, not {probability}.")
        if not isinstance(model, Model):
            raise DsgeError(f"Give the model first, and then the shock; not {model!r}.")
        periods = whole(periods, "periods", most=1000)
        frame = self.to_frame().drop(columns=list(self.observables), errors="ignore")
        count = min(whole(draws, "draws"), len(frame))
        rows = frame.iloc[np.linspace(0, len(frame) - 1, count).astype(int)].to_dict("records")
        paths = [responses(model.solve(**row), shock, periods, size) for row in rows]
        bands = np.quantile(paths, [(1 - probability) / 2, 0.5, (1 + probability) / 2], axis=0)
        return pd.DataFrame(
            np.moveaxis(bands, 0, 2).reshape(periods, -1),
            pd.RangeIndex(1, periods + 1, name="period"),
            pd.MultiIndex.from_product([model.variables, ["lower", "median", "upper"]]),
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run to a file.

        Parameters
        ----------
        path : str or Path
            A .npz file. Any file of that name is replaced in one step.
        """
        priors = {
            name: {key: _as_json(value) for key, value in dataclasses.asdict(prior).items()}
            for name, prior in self.priors.items()
        }
        header = {name: getattr(self, name) for name in ("observables", *_HASHES)}
        settings = {name: getattr(self.sampler, name) for name in _SAMPLER_NUMBERS}
        header |= {"priors": priors, "notes": dict(self.notes), "sampler": settings}
        arrays = {key: getattr(self.sampler, name) for key, name in _SAMPLER_ARRAYS.items()}
        arrays |= {"values": self.values, "log_densities": self.log_densities}
        storage.write(storage.as_path(path), header, arrays)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Draws:
        """Read a saved run, finished or not.

        Parameters
        ----------
        path : str or Path
            A file from `save` or `Posterior.sample`.

        Returns
        -------
        Draws
        """
        file = storage.as_path(path)
        header, arrays = storage.read(file)
        try:
            priors = {
                name: Prior(fields.pop("shape"), **{k: _from_json(v) for k, v in fields.items()})
                for name, fields in header["priors"].items()
            }
            saved: dict[str, Any] = {name: arrays[key] for key, name in _SAMPLER_ARRAYS.items()}
            state = Chains(**saved, **{name: header["sampler"][name] for name in _SAMPLER_NUMBERS})
            _check_arrays(arrays, state, len(priors))
            kept = arrays["values"], arrays["log_densities"], tuple(header["observables"])
            fingerprint, checksum = (header[name] for name in _HASHES)
            return cls(priors, *kept, fingerprint, checksum, dict(header["notes"]), state)
        except (ArithmeticError, AttributeError, KeyError, TypeError, ValueError) as error:
            raise storage.damaged(file, error) from None

    def _some(self) -> np.ndarray:
        if not self.values.size:
            raise DsgeError("This run stopped in its warm-up. Resume it with sample(path=...).")
        return self.values

    def __repr__(self) -> str:
        chains, draws, size = self.values.shape
        return f"<Draws: {chains} chains of {draws} draws, {size} parameters>"


def _check_arrays(arrays: Mapping[str, np.ndarray], state: Chains, size: int) -> None:
    counts = (state.seed, state.warmup, state.thin - 1, state.steps, *state.rejected.values())
    if not all(type(count) is int and count >= 0 for count in counts):
        raise ValueError("the sampler's settings are wrong")
    chains, modes = len(state.position), len(state.centres)
    kept = max(state.steps - state.warmup, 0) // state.thin
    shapes = {
        "values": (chains, kept, size),
        "log_densities": (chains, kept),
        "position": (chains, size),
        "peak": (chains,),
        "centres": (modes, size),
        "covariances": (modes, size, size),
        "scales": (modes, 2),
        "sums": (modes, size + 1, size + 1),
        "visits": (chains, modes),
        "accepted": (chains,),
    }
    for name, shape in shapes.items():
        if arrays[name].shape != shape or not np.isfinite(arrays[name]).all():
            raise ValueError(f"its array {name!r} is wrong")
    if not np.isin(state.mode, range(modes)).all():
        raise ValueError("its array 'peak' is wrong")


def _as_json(value: Any) -> Any:
    """JSON has no infinity, so that is written as the text "inf"."""
    if isinstance(value, tuple | list):
        return [_as_json(item) for item in value]
    if value is None or isinstance(value, str):
        return value
    return float(value) if np.isfinite(value) else str(float(value))


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_from_json, value))
    return None if value is None else float(value)
