"""Answers for the estimation chapter, from closed forms and not from the filter or the sampler."""

import math

import numpy as np

from dsgelib.core.model import Model
from dsgelib.papers.exercises import Answer


def _log_normal(x: float, variance: float) -> float:
    return -(math.log(2 * math.pi * variance) + x * x / variance) / 2


def _posterior_mean() -> float:
    """Of the persistence of an AR(1), from its exact likelihood on a fine grid."""
    model = Model({"ar": "x = rho*x(-1) + e"}, parameters={"rho": 0.5}, shocks={"e": 1})
    x = model.solve().simulate(100, seed=0)["x"].to_numpy()
    rho = np.linspace(0, 1, 2001)[1:-1]
    squares = (1 - rho**2) * x[0] ** 2 + ((x[1:] - np.outer(rho, x[:-1])) ** 2).sum(axis=1)
    shape = (0.5 * 0.5 / 0.2**2 - 1) / 2  # both shapes of a beta with mean 0.5 and s.d. 0.2
    height = (np.log(1 - rho**2) - squares) / 2 + (shape - 1) * np.log(rho * (1 - rho))
    return float(np.average(rho, weights=np.exp(height - height.max())))


def _growth_autocorrelation(rho: float) -> float:
    """Of the changes in an AR(1), from the covariances of three periods in a row."""
    covariances = rho ** np.abs(np.subtract.outer(range(3), range(3)))
    today, yesterday = np.array([1, -1, 0]), np.array([0, 1, -1])
    return float(today @ covariances @ yesterday / (today @ covariances @ today))


ANSWERS = {
    "1": Answer(
        lambda: _log_normal(1, 1 / (1 - 0.5**2)) + _log_normal(2 - 0.5**2 * 1, 1 + 0.5**2),
        hint="The first observation has the stationary variance. The third period is forecast "
        "from the first, so two shocks enter its error.",
        tolerance=0.003,
    ),
    "2": Answer(
        lambda: (1 - 0.26**2) * (1 / 0.01**2 - 1 / 0.02**2),
        hint="Precisions add. To halve the standard deviation, the data must bring three times "
        "the prior's precision.",
    ),
    "3": Answer(
        _posterior_mean,
        hint="The weights are densities, so take the exponential of log_density. Then divide the "
        "weighted sum by the sum of the weights.",
    ),
    "5": Answer(
        lambda: _growth_autocorrelation(0.9),
        hint="Multiply out the product of this quarter's change and the last one's. It has four "
        "terms. Then divide by the variance of the change.",
    ),
}
