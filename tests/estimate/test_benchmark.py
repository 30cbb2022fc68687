"""The benchmark's measures of a sample, on chains whose true values are known."""

import numpy as np
import pytest
from scipy import signal

from benchmarks import sampling


def chains(persistence, seed):
    """Two chains of five standard normal parameters, each an AR(1)."""
    noise = np.random.default_rng(seed).standard_normal((2, 8000, 5))
    return signal.lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], noise, axis=1)


def test_the_effective_size_is_that_of_an_autoregression():
    assert sampling.effective(chains(0.8, 0)) == pytest.approx(16_000 * 0.2 / 1.8, rel=0.2)


def test_a_slow_and_a_quick_sample_of_one_posterior_agree():
    found = sampling.differences(chains(0.5, 0), chains(0.95, 1))
    assert 0.5 < np.sqrt(np.mean(np.square(list(found.values())))) < 1.6


@pytest.mark.parametrize(("shift", "stretch"), [(0.5, 1), (0, 1.6)])
def test_one_parameter_that_is_shifted_or_too_wide_stops_the_benchmark(shift, stretch):
    other = chains(0.95, 1)
    other[..., 3] = shift + stretch * other[..., 3]
    with pytest.raises(SystemExit, match="posteriors differ"):
        sampling.print_agreement(chains(0.5, 0), other)
