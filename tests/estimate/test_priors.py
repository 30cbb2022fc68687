import math

import numpy as np
import pytest
from scipy import integrate

from dsgelib import DsgeError, Prior
from dsgelib.estimate.priors import JointPrior, density

PRIORS = [
    Prior("beta", 0.7, 0.07),
    Prior("beta", 0.2, 0.5, lower=-1, upper=2),
    Prior("gamma", 1.2, 0.5),
    Prior("gamma", 1.5, 0.2, lower=1),
    Prior("normal", -1.4, 0.05),
    Prior("inv_gamma", 0.1, 0.02),
    Prior("inv_gamma", 2, 0.01),
    Prior("inv_gamma2", 0.1, 0.03),
    Prior("uniform", 1, 0.5),
]


def integral(found, function, upto=1 - 1e-13):
    cuts = found.quantile([1e-13, *(x for x in (0.01, 0.5, 0.99, 0.9999) if x < upto), upto])

    def integrand(x):
        return function(x) * math.exp(found.log_pdf(x))

    return integrate.quad(integrand, cuts[0], cuts[-1], points=cuts[1:-1], limit=200)[0]


@pytest.mark.parametrize("prior", PRIORS, ids=str)
def test_a_density_has_the_mean_and_sd_that_were_asked_for(prior):
    found = density("x", prior)
    assert integral(found, lambda x: 1) == pytest.approx(1, rel=1e-7)
    assert integral(found, lambda x: x) == pytest.approx(prior.mean, rel=1e-6)
    assert integral(found, lambda x: (x - prior.mean) ** 2) == pytest.approx(prior.sd**2, rel=1e-5)
    assert integral(found, lambda x: 1, upto=0.3) == pytest.approx(0.3, rel=1e-7)


def test_an_infinite_sd_still_has_its_mean():
    found = density("e", Prior("inv_gamma", 0.05, math.inf))
    mean = integrate.quad(lambda x: x * math.exp(found.log_pdf(x)), 0, math.inf)[0]
    assert mean == pytest.approx(0.05, rel=1e-6)


def test_bounds_cut_a_density_without_rescaling_it():
    whole = density("x", Prior("normal", 0, 1))
    cut = density("x", Prior("normal", 0, 1, bounds=(0, 9)))
    assert (cut.log_pdf(1), cut.log_pdf(-1)) == (whole.log_pdf(1), -math.inf)
    assert cut.quantile(0.5) == pytest.approx(0.67449, abs=1e-5)


def test_free_coordinates_are_one_to_one_and_have_the_stated_slope():
    others = [Prior("normal", 0, 1, upper=0.5), Prior("gamma", 1, 0.5, bounds=(0.2, 3))]
    prior = JointPrior({f"x{i}": prior for i, prior in enumerate(PRIORS + others)})
    for free in np.random.default_rng(0).normal(0, 2, (20, len(prior.names))):
        values, log_jacobian = prior.constrain(free)
        assert math.isfinite(prior.log_pdf(values))
        np.testing.assert_allclose(prior.unconstrain(values), free, atol=1e-8)
        slopes = (prior.constrain(free + 1e-5)[0] - prior.constrain(free - 1e-5)[0]) / 2e-5
        np.testing.assert_allclose(np.exp(log_jacobian), slopes, rtol=1e-6)


@pytest.mark.parametrize(
    ("prior", "message"),
    [
        (Prior("beta", 0.9, 0.4), "'rho'.*must be under 0.3"),
        (Prior("beta", 1.2, 0.1), "between 0 and 1"),
        (Prior("gamma", -1, 1), "between 0 and inf"),
        (Prior("normal", 0, 0), "positive"),
        (Prior("gamma", 1, math.inf), "finite"),
        (Prior("normal", 0), "needs a mean and a standard deviation"),
        (Prior("normal", "a", 1), "impossible"),
        (Prior("uniform", lower=2, upper=1), "not below"),
        (Prior("beta", 0.5, 0.1, bounds=(2, 3)), "no weight"),
        (Prior("gama", 1, 1), "Did you mean 'gamma'"),
        (("beta", 0.5, 0.1), "dsgelib.Prior"),
    ],
)
def test_an_impossible_prior_says_why(prior, message):
    with pytest.raises(DsgeError, match=message):
        density("rho", prior)
