"""What a model knows about its names, apart from the equations."""

from __future__ import annotations

import math
import numbers
from dataclasses import KW_ONLY, dataclass

from dsgelib.errors import ModelError, unknown

ORIGINS = ("printed", "corrected", "assumed")
PLANNERS = ("discretion", "commitment")


@dataclass(frozen=True)
class Prior:
    """A prior given by its mean and standard deviation, as in Dynare.

    `shape` is "beta", "gamma", "normal", "inv_gamma", "inv_gamma2" or "uniform". `lower` and
    `upper` move the ends of the support, like Dynare's third and fourth prior parameters; for a
    uniform prior they may stand in place of the mean and s.d. `bounds` cuts the density off
    without rescaling it, and `start` is where the search for the mode begins.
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

    `value` is a number, or an expression of other parameters. `origin` is "printed" (`note`
    names the table), "corrected" (`printed` is the paper's value and `note` the reason) or
    "assumed" (`range` is plausible and `note` gives the basis).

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
    """The symbol (without a date), meaning and unit of a variable."""

    tex: str = ""
    meaning: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Planner:
    """A policy maker who sets `instruments` to minimise a discounted quadratic `loss`.

    `kind` is "discretion" or "commitment"; `discount` is a number or a parameter expression.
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


def finite(value: object, what: str) -> float:
    """`value` as a float, or an error that names `what`."""
    if isinstance(value, float | numbers.Real) or getattr(value, "is_real", False):
        try:
            if math.isfinite(number := float(value)):  # type: ignore[arg-type]
                return number
        except (OverflowError, TypeError):
            raise ModelError(f"{what} must be a finite number.") from None
    raise ModelError(f"{what} must be a finite number, not {value!r}.")


def whole(value: object, what: str, least: int = 1, most: int = 10_000_000) -> int:
    """`value` as an int within the limits, or an error that names `what`."""
    if isinstance(value, numbers.Integral) and least <= int(value) <= most:
        return int(value)
    raise ModelError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}.")
