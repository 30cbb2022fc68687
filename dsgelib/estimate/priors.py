"""Prior densities from a mean and a standard deviation, as Dynare defines them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from dsgelib.errors import DsgeError, unknown
from dsgelib.model.records import Prior

SHAPES = ("beta", "gamma", "normal", "inv_gamma", "inv_gamma2", "uniform", "weibull")
# x to this power has a gamma density
_POWER = {"gamma": 1, "inv_gamma2": -1, "inv_gamma": -2}


@dataclass(frozen=True)
class Density:
    """One prior in its textbook parameters `a` and `b`, on (low, high), cut to `bounds`."""

    shape: str
    a: float
    b: float
    low: float
    high: float
    bounds: tuple[float, float]
    constant: float

    def log_pdf(self, x: float) -> float:
        """As in Dynare, cutting a prior to its bounds does not scale the rest up."""
        if not self.bounds[0] <= x <= self.bounds[1]:
            return -math.inf
        if self.shape == "uniform":
            return self.constant
        if self.shape == "normal":
            distance = (x - self.a) / self.b
            return self.constant - distance * distance / 2
        if not self.low < x < self.high:
            return -math.inf
        above = math.log(x - self.low)
        if self.shape == "beta":
            return self.constant + (self.a - 1) * above + (self.b - 1) * math.log(self.high - x)
        if self.shape == "weibull":
            scaled = math.exp(min(self.a * (above - math.log(self.b)), 700))
            return self.constant + (self.a - 1) * above - scaled
        power = _POWER[self.shape]
        gamma_variable = math.exp(min(power * above, 700))
        return self.constant + (power * self.a - 1) * above - self.b * gamma_variable

    def quantile(self, share: np.ndarray | float) -> np.ndarray:
        """Quantiles of the prior within its bounds."""
        first, last = self.cdf(self.bounds[0]), self.cdf(self.bounds[1])
        share = first + (last - first) * np.asarray(share)
        if self.shape == "normal":
            return self.a + self.b * special.ndtri(share)
        if self.shape in ("beta", "uniform"):
            return self.low + (self.high - self.low) * special.betaincinv(self.a, self.b, share)
        if self.shape == "weibull":
            return self.low + self.b * (-np.log1p(-share)) ** (1 / self.a)
        power = _POWER[self.shape]
        inverse = special.gammaincinv if power > 0 else special.gammainccinv
        return self.low + (inverse(self.a, share) / self.b) ** (1 / power)

    def cdf(self, x: float) -> float:
        if x <= self.low or x >= self.high:
            return float(x >= self.high)
        if self.shape == "normal":
            return special.ndtr((x - self.a) / self.b)
        if self.shape in ("beta", "uniform"):
            return special.betainc(self.a, self.b, (x - self.low) / (self.high - self.low))
        if self.shape == "weibull":
            return -math.expm1(-math.exp(min(self.a * math.log((x - self.low) / self.b), 600)))
        power = _POWER[self.shape]
        tail = special.gammainc if power > 0 else special.gammaincc
        return tail(self.a, self.b * math.exp(min(power * math.log(x - self.low), 600)))


def density(name: str, prior: Prior) -> Density:
    """The density with the prior's mean and standard deviation, or an error that says why not."""
    if not isinstance(prior, Prior):
        raise DsgeError(f"The prior of {name!r} must be like dsgelib.Prior('beta', 0.5, 0.2).")
    if prior.shape not in SHAPES:
        raise DsgeError(f"The prior of {name!r}: " + unknown("shape", prior.shape, SHAPES))
    try:
        a, b, low, high = _parameters(prior)
        least, most = prior.bounds or (low, high)
        bounds = (max(low, _given(least, low)), min(high, _given(most, high)))
        if prior.shape == "normal":
            low, high = -math.inf, math.inf
            constant = -math.log(b * math.sqrt(2 * math.pi))
        elif prior.shape == "weibull":
            high, constant = math.inf, math.log(a) - a * math.log(b)
        elif prior.shape in _POWER:
            high = math.inf
            constant = a * math.log(b) - math.lgamma(a) + math.log(abs(_POWER[prior.shape]))
        else:
            constant = -special.betaln(a, b) - (a + b - 1) * math.log(high - low)
        found = Density(prior.shape, a, b, low, high, bounds, float(constant))
        if not found.cdf(bounds[0]) < found.cdf(bounds[1]):
            raise ValueError(f"it has no weight between its bounds, {bounds[0]} and {bounds[1]}")
        first, third = found.quantile(np.array([0.25, 0.75]))
        if not bounds[0] < first < third < bounds[1]:
            raise ValueError("nearly all its weight is on one point; change its standard deviation")
        if not bounds[0] <= _given(prior.start, first) <= bounds[1]:
            raise ValueError(f"its start, {prior.start}, is outside {bounds[0]:g} to {bounds[1]:g}")
    except (ValueError, TypeError, ArithmeticError) as error:
        raise DsgeError(f"The {prior.shape} prior of {name!r} is impossible: {error}.") from None
    return found


def _given(value: float | None, default: float) -> float:
    return default if value is None or not math.isfinite(value) else float(value)


def _parameters(prior: Prior) -> tuple[float, float, float, float]:
    shape, mean, sd = prior.shape, _given(prior.mean, math.nan), prior.sd
    sd = math.nan if sd is None else float(sd)
    low = _given(prior.lower, -math.inf if shape in ("normal", "uniform") else 0.0)
    high = _given(prior.upper, 1.0 if shape == "beta" else math.inf)
    if shape == "uniform" and math.isfinite(high - low):
        if not low < high:
            raise ValueError(f"its lower end, {low:g}, is not below its upper end, {high:g}")
        return 1.0, 1.0, low, high
    if math.isnan(mean) or math.isnan(sd):
        raise ValueError("it needs a mean and a standard deviation")
    if not low < mean < high:
        raise ValueError(f"its mean, {mean:g}, must lie between {low:g} and {high:g}")
    if not sd > 0 or (math.isinf(sd) and not shape.startswith("inv_gamma")):
        raise ValueError(f"its standard deviation, {sd:g}, must be positive and finite")
    if shape == "normal":
        return mean, sd, low, high
    if shape == "uniform":
        return 1.0, 1.0, mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd
    if not math.isfinite(high - low if shape == "beta" else low):
        raise ValueError("the ends of its support must be finite")
    above = mean - low
    if shape == "beta":
        widest = math.sqrt(above * (high - mean))
        if sd >= widest:
            raise ValueError(
                f"with mean {mean:g} its standard deviation must be under {widest:.3g}"
            )
        total, share = (widest / sd) ** 2 - 1, above / (high - low)
        return total * share, total * (1 - share), low, high
    ratio = (above / sd) ** 2
    if shape == "gamma":
        return ratio, ratio / above, low, high
    if shape == "weibull":
        a = _weibull_shape(ratio)
        return a, above / math.gamma(1 + 1 / a), low, high
    if shape == "inv_gamma2":
        return 2 + ratio, above * (1 + ratio), low, high
    a = _inverse_gamma_shape(ratio)
    return a, (above * special.poch(a - 0.5, 0.5)) ** 2, low, high


def _weibull_shape(ratio: float) -> float:
    """From (mean / sd) squared, which the scale does not affect."""

    def gap(a: float) -> float:
        return math.lgamma(1 + 2 / a) - 2 * math.lgamma(1 + 1 / a) - math.log1p(1 / ratio)

    return optimize.brentq(gap, 0.01, 2 + 2 * math.sqrt(ratio), xtol=1e-14)


def _inverse_gamma_shape(ratio: float) -> float:
    """Half the degrees of freedom of a prior on a standard deviation, from (mean / sd) squared."""
    if ratio < 1e-12:
        return 1.0

    def gap(a: float) -> float:
        return (a - 1) / special.poch(a - 0.5, 0.5) ** 2 - ratio / (1 + ratio)

    return optimize.brentq(gap, 1.0, 2.0 + ratio, xtol=1e-14)


class JointPrior:
    """Independent priors, and coordinates in which none of them has a bound.

    The optimiser and the chains move in these unconstrained coordinates: the logit of a parameter
    with two bounds, the log of one with one bound, each centred and scaled so that the prior is
    roughly a standard normal. No step can then leave the prior's support.
    """

    def __init__(self, priors: Mapping[str, Prior]) -> None:
        self.names = tuple(priors)
        self.densities = tuple(density(name, prior) for name, prior in priors.items())
        low, high = np.array([d.bounds for d in self.densities]).reshape(-1, 2).T
        self._two = np.isfinite(low) & np.isfinite(high)
        self._one = np.isfinite(low) ^ np.isfinite(high)
        self._origin = np.where(np.isfinite(low), low, np.where(np.isfinite(high), high, 0.0))
        self._width = np.where(self._two, high - low, np.where(self._one & (high < np.inf), -1, 1))
        quartiles = np.array([d.quantile(np.array([0.25, 0.5, 0.75])) for d in self.densities])
        lower, self._centre, upper = self._unbounded(quartiles.reshape(-1, 3).T)
        self._scale = (upper - lower) / 1.349

    def ordered(self, values: Mapping[str, float]) -> np.ndarray:
        return np.array([values[name] for name in self.names])

    def named(self, point: np.ndarray) -> dict[str, float]:
        """Each parameter's value at a point in the unconstrained coordinates."""
        return dict(zip(self.names, self.constrain(point)[0].tolist(), strict=True))

    def log_pdf(self, values: np.ndarray) -> float:
        return float(sum(map(Density.log_pdf, self.densities, values.tolist())))

    def _unbounded(self, values: np.ndarray) -> np.ndarray:
        unit = (values - self._origin) / self._width
        logit = special.logit(np.clip(unit, 1e-300, 1 - 1e-15))
        return np.where(self._two, logit, np.where(self._one, np.log(unit.clip(1e-300)), unit))

    def unconstrain(self, values: np.ndarray) -> np.ndarray:
        return (self._unbounded(values) - self._centre) / self._scale

    def constrain(self, unconstrained: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Parameter values, and the log of each one's slope in its unconstrained coordinate."""
        z = self._centre + self._scale * unconstrained
        log_unit = np.where(self._two, special.log_expit(z), np.minimum(z, 700) * self._one)
        unit = np.where(self._two | self._one, np.exp(log_unit), z)
        log_jacobian = log_unit + self._two * (log_unit - z) + np.log(self._width * self._scale)
        return self._origin + self._width * unit, log_jacobian
