"""`Draws`: a sample from a posterior, what it says, and its file."""

from __future__ import annotations

import dataclasses
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from dsgelib.errors import DsgeError, DsgeWarning, listed
from dsgelib.estimate import diagnostics, storage
from dsgelib.estimate.priors import JointPrior
from dsgelib.estimate.sampler import Chains, Shapes
from dsgelib.model.records import Prior, finite, whole

if TYPE_CHECKING:
    from dsgelib.model.model import Model

CONVERGED = 1.05  # the largest R-hat that passes without a warning
_SAMPLER_NUMBERS = ("seed", "warmup", "thin", "steps", "rejected")
_SAMPLER_ARRAYS = tuple(
    f.name for f in dataclasses.fields(Chains) if f.name not in _SAMPLER_NUMBERS
)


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
    _chains: Chains

    @property
    def seed(self) -> int:
        """The seed that the run was given."""
        return self._chains.seed

    @property
    def acceptance(self) -> np.ndarray:
        """The share of its proposals that each chain took, after the warm-up."""
        return self._chains.accepted / max(self._chains.steps - self._chains.warmup, 1)

    @property
    def rejected(self) -> dict[str, int]:
        """Proposals after the warm-up that had no density, by cause, such as "indeterminate"."""
        return dict(self._chains.rejected)

    @property
    def peak_shares(self) -> np.ndarray:
        """The share of its time that each chain (row) spent on each peak (column)."""
        return self._chains.visits / max(self._chains.steps - self._chains.warmup, 1)

    def to_frame(self) -> pd.DataFrame:
        """One row for each chain and draw, and one column for each parameter."""
        chains, draws, size = self._some().shape
        index = pd.MultiIndex.from_product([range(chains), range(draws)], names=["chain", "draw"])
        return pd.DataFrame(self.values.reshape(-1, size), index, list(self.priors))

    def to_arviz(self) -> Any:
        """The draws as ArviZ's `InferenceData`."""
        posterior = dict(zip(self.priors, np.moveaxis(self._some(), 2, 0), strict=True))
        return diagnostics.arviz().from_dict(posterior, sample_stats={"lp": self.log_densities})

    def summary(self) -> pd.DataFrame:
        """Each parameter's posterior beside its prior, with R-hat and the effective sample size.

        `shift` is the move of the median and `width ratio` the interquartile range, both in terms
        of the prior's spread. A shift near 0 with a ratio near 1 only repeats the prior.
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
            warnings.warn(message, DsgeWarning, stacklevel=2)
        return table

    def marginal_likelihood(self) -> float:
        """The log density of the data under the model and its priors (modified harmonic mean)."""
        prior = JointPrior(self.priors)
        free = prior.to_free(self._some())
        heights = self.log_densities + prior.from_free(free)[1].sum(axis=-1)
        shapes = Shapes(self._chains)
        peaks = np.array([[shapes.log_shares(x).argmax() for x in chain] for chain in free])
        on_largest = peaks == np.bincount(peaks.ravel()).argmax()
        half = heights.shape[1] // 2
        different = [np.unique(heights[:, s][on_largest[:, s]]) for s in np.s_[:half, half:]]
        try:
            if min(map(len, different)) > 5 * len(self.priors):
                return diagnostics.harmonic_mean(free, heights, on_largest)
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
        """Responses over evenly spaced draws. Columns: each variable's lower, median, upper."""
        if not 0 < finite(probability, "probability") < 1:
            raise DsgeError(f"probability must lie between 0 and 1, not {probability}.")
        if not hasattr(model, "solve"):
            raise DsgeError(f"Give the model first, and then the shock; not {model!r}.")
        periods = whole(periods, "periods", most=1000)
        frame = self.to_frame().drop(columns=list(self.observables), errors="ignore")
        count = min(whole(draws, "draws"), len(frame))
        rows = frame.iloc[np.linspace(0, len(frame) - 1, count).astype(int)].to_dict("records")
        paths = [model.solve(**row)._responses(shock, periods, size) for row in rows]
        bands = np.quantile(paths, [(1 - probability) / 2, 0.5, (1 + probability) / 2], axis=0)
        return pd.DataFrame(
            np.moveaxis(bands, 0, 2).reshape(periods, -1),
            pd.RangeIndex(1, periods + 1, name="period"),
            pd.MultiIndex.from_product([model.variables, ["lower", "median", "upper"]]),
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the run to a .npz file, which replaces any file of that name in one step."""
        priors = {
            name: {key: _as_json(value) for key, value in dataclasses.asdict(prior).items()}
            for name, prior in self.priors.items()
        }
        header = {
            "priors": priors,
            "observables": self.observables,
            "fingerprint": self.fingerprint,
            "data_checksum": self.data_checksum,
            "notes": dict(self.notes),
            "sampler": {name: getattr(self._chains, name) for name in _SAMPLER_NUMBERS},
        }
        arrays = {name: getattr(self._chains, name) for name in _SAMPLER_ARRAYS}
        arrays |= {"values": self.values, "log_densities": self.log_densities}
        storage.write(storage.as_path(path), header, arrays)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Draws:
        """Read a saved run, finished or not."""
        file = storage.as_path(path)
        header, arrays = storage.read(file)
        try:
            priors = {
                name: Prior(fields.pop("shape"), **{k: _from_json(v) for k, v in fields.items()})
                for name, fields in header["priors"].items()
            }
            saved: dict[str, Any] = {name: arrays[name] for name in _SAMPLER_ARRAYS}
            state = Chains(**saved, **{name: header["sampler"][name] for name in _SAMPLER_NUMBERS})
            _check_arrays(arrays, state, len(priors))
            return cls(
                priors=priors,
                values=arrays["values"],
                log_densities=arrays["log_densities"],
                observables=tuple(header["observables"]),
                fingerprint=header["fingerprint"],
                data_checksum=header["data_checksum"],
                notes=dict(header["notes"]),
                _chains=state,
            )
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
    chains, peaks = len(state.position), len(state.centres)
    kept = max(state.steps - state.warmup, 0) // state.thin
    shapes = {
        "values": (chains, kept, size),
        "log_densities": (chains, kept),
        "position": (chains, size),
        "peak": (chains,),
        "centres": (peaks, size),
        "covariances": (peaks, size, size),
        "scales": (peaks, 2),
        "sums": (peaks, size + 1, size + 1),
        "visits": (chains, peaks),
        "accepted": (chains,),
    }
    for name, shape in shapes.items():
        if arrays[name].shape != shape or not np.isfinite(arrays[name]).all():
            raise ValueError(f"its array {name!r} is wrong")
    if not np.isin(state.peak, range(peaks)).all():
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
