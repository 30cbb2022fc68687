"""The plain records in which a model is stated."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from typing import Any

from dsgelib.errors import ModelError, unknown

ORIGINS = ("printed", "corrected", "assumed")
PLANNERS = ("discretion", "commitment")


@dataclass(frozen=True)
class Prior:
    """A prior given by its mean and standard deviation, as in Dynare.

    Parameters
    ----------
    shape : str
        "beta", "gamma", "normal", "inv_gamma", "inv_gamma2", "uniform" or "weibull".
    mean, sd : float
        The prior's mean and standard deviation.
    lower, upper : float, optional
        The ends of the support, like Dynare's third and fourth prior parameters. For a uniform
        prior they may stand in place of the mean and s.d.
    bounds : (float, float), optional
        Cuts the density off, without rescaling it.
    start : float, optional
        Where the search for the mode begins.
    """

    shape: str
    mean: float | None = None
    sd: float | None = None
    lower: float | None = None
    upper: float | None = None
    bounds: tuple[float, float] | None = None
    start: float | None = None


@dataclass(frozen=True)
class Parameter:
    """A value with its symbol, meaning and origin. It may also be a shock's standard deviation.

    Parameters
    ----------
    value : float, str or None
        A number, an expression of other parameters, or None if the steady state sets it.
    tex, meaning : str, optional
        Its symbol, and what it is in words.
    origin : str, optional
        "printed", "corrected" or "assumed".
    note : str, optional
        The table that prints it, the reason for the correction, or the basis of the assumption.
    printed : float or str, optional
        The paper's value, if ours is corrected.
    range : (float, float), optional
        What is plausible, if it is assumed.

    Examples
    --------
    >>> Parameter(0.99, r"\\beta", "discount factor", "printed", "Table 2").value
    0.99
    """

    value: float | str | None
    tex: str = ""
    meaning: str = ""
    origin: str = ""
    note: str = ""
    _: KW_ONLY
    printed: float | str | None = None
    range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if self.origin and self.origin not in ORIGINS:
            raise ModelError(unknown("origin", self.origin, ORIGINS))


@dataclass(frozen=True)
class Label:
    """How a variable is shown.

    Parameters
    ----------
    tex : str, optional
        Its symbol, without a date.
    meaning, unit : str, optional
        What it is, and what it is measured in.
    """

    tex: str = ""
    meaning: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Planner:
    """A policy maker who minimises a discounted quadratic loss.

    Parameters
    ----------
    loss : str
        The loss in one period, such as "pi^2 + 0.5*x^2".
    instruments : list of str
        The variables that the planner sets. The model lacks one equation for each.
    discount : float or str, optional
        The discount factor: a number, or an expression of the parameters.
    kind : str, optional
        "discretion" or "commitment".
    """

    loss: str
    instruments: tuple[str, ...]
    discount: float | str = 1.0
    kind: str = "discretion"

    def __post_init__(self) -> None:
        if self.kind not in PLANNERS:
            raise ModelError(unknown("kind of planner", self.kind, PLANNERS))
        names = (self.instruments,) if isinstance(self.instruments, str) else self.instruments
        try:
            object.__setattr__(self, "instruments", tuple(names))
        except TypeError:
            raise ModelError(f"instruments must be a list of names, not {names!r}.") from None


@dataclass(frozen=True)
class Statement:
    """A model as its author stated it: the arguments of `Model`, which says what each one means."""

    equations: Mapping[str, str]
    parameters: Mapping[str, Parameter]
    shocks: Mapping[str, Parameter]
    name: str
    variables: tuple[str, ...] | None
    labels: Mapping[str, Label]
    definitions: Mapping[str, str]
    steady_state: tuple[tuple[str, float | str], ...] | None
    guess: tuple[tuple[str, float | str], ...] | None
    logs: bool | tuple[str, ...]
    linear: bool | None
    correlations: Mapping[tuple[str, str], float | str]
    planner: Planner | None
    priors: Mapping[str, Prior]
    observables: tuple[str, ...]
    measurement_errors: Mapping[str, float]

    @property
    def records(self) -> dict[str, Parameter]:
        """The parameters, and then the shocks' standard deviations."""
        return {**self.parameters, **self.shocks}

    @property
    def instruments(self) -> tuple[str, ...]:
        return self.planner.instruments if self.planner else ()

    @cached_property
    def defaults(self) -> tuple[float, ...]:
        """The number of each of `records`, or NaN where it has a formula or nothing."""
        values = (record.value for record in self.records.values())
        return tuple(math.nan if x is None or isinstance(x, str) else float(x) for x in values)

    def arguments(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}
