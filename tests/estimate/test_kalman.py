import sys

import numpy as np
import pytest
from scipy import linalg, stats

from dsgelib.estimate import block_kalman, fast_kalman, kalman
from dsgelib.solve.moments import lyapunov


def random_case(seed, periods=30, gaps=0.0):
    random = np.random.default_rng(seed)
    n, p = random.integers(1, 9), random.integers(1, 4)
    k = p + random.integers(0, 3)
    A = random.normal(size=(n, n))
    A *= random.choice([0.5, 0.9, 0.999]) / np.abs(np.linalg.eigvals(A)).max()
    B, C, D = (random.normal(size=shape) for shape in [(n, k), (p, n), (p, k)])
    noise = random.choice([0, 0.3], p)
    system = kalman.LinearSystem(A, B, C, D, noise, linalg.solve_discrete_lyapunov(A, B @ B.T))
    data = random.normal(size=(periods, p))
    data[random.random(data.shape) < gaps] = np.nan
    return system, data


def stacked(system, data):
    """The whole sample as one normal vector: its loading on the first state and every shock."""
    A, B, C, D, noise, start = system
    (n, k), periods = B.shape, len(data)
    state, rows = np.eye(n, n + k * periods), []
    for t in range(periods):
        shock = np.eye(k, n + k * periods, n + k * t)
        rows.append(C @ state + D @ shock)
        state = A @ state + B @ shock
    seen = ~np.isnan(data.ravel())
    loading, causes = np.vstack(rows)[seen], linalg.block_diag(start, np.eye(k * periods))
    variance = loading @ causes @ loading.T + np.diag(np.tile(noise, periods)[seen])
    return data.ravel()[seen], variance, causes @ loading.T


@pytest.mark.parametrize("gaps", [0, 0.2])
@pytest.mark.parametrize("seed", range(8))
def test_filter_and_smoother_equal_one_big_normal_distribution(seed, gaps):
    system, data = random_case(seed, gaps=gaps)
    values, variance, covariance = stacked(system, data)
    expected = stats.multivariate_normal(cov=variance).logpdf(values)
    assert kalman.log_likelihood(system, data) == pytest.approx(expected, rel=1e-8)
    state, shocks = kalman.smooth(system, data)
    causes = covariance @ np.linalg.solve(variance, values)
    np.testing.assert_allclose(np.r_[state, shocks.ravel()], causes, atol=1e-7)


@pytest.mark.parametrize("gaps", [0, 0.01, 0.5, 0.97])
def test_the_fast_filter_equals_the_plain_one(gaps):
    for seed in range(40):
        system, data = random_case(seed, 150, gaps)
        expected = kalman.log_likelihood(system, data, presample=seed % 5)
        assert fast_kalman.log_likelihood(system, data, seed % 5) == pytest.approx(expected, 1e-8)
        assert block_kalman.log_likelihood(system, data, seed % 5) == pytest.approx(expected, 1e-8)
        start = lyapunov(system.A, system.B @ system.B.T)
        np.testing.assert_allclose(start, system.start, atol=1e-8 * np.abs(start).max())


@pytest.mark.parametrize("lags", [1, 3])
def test_a_gain_that_settles_at_once(lags):
    # In an autoregression the data reveal the state exactly after so many periods.
    A = np.eye(lags, k=-1)
    A[0, -1] = 0.8
    B = np.eye(lags, 1)
    system = kalman.LinearSystem(A, B, A[:1], B[:1], np.zeros(1), np.eye(lags) / 0.36)
    x = np.random.default_rng(0).normal(size=20)
    expected = stats.norm.logpdf(x[:lags], 0, 1 / 0.6).sum()
    expected += stats.norm.logpdf(x[lags:], 0.8 * x[:-lags]).sum()
    assert fast_kalman.log_likelihood(system, x[:, None]) == pytest.approx(expected, rel=1e-12)


def test_without_numba_the_answer_is_the_same(monkeypatch, request):
    system, data = random_case(1)
    expected = fast_kalman.log_likelihood(system, data)
    for name in ("numba", "dsgelib.estimate.kernels"):
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.delattr(sys.modules["dsgelib.estimate"], "kernels", raising=False)
    request.addfinalizer(fast_kalman._kernels.cache_clear)
    fast_kalman._kernels.cache_clear()
    assert fast_kalman._kernels() is None
    system = system._replace(start=lyapunov(system.A, system.B @ system.B.T))
    assert fast_kalman.log_likelihood(system, data) == pytest.approx(expected, rel=1e-9)


def test_only_states_that_never_reach_the_data_are_dropped():
    # State 0 is seen, 1 moves it though in units of 1e15, and 2 only follows.
    A = np.array([[0.5, 1e-15, 0], [0, 0.7, 0], [1, 0, 0.9]])
    B = np.array([[1, 0], [0, 1e15], [0, 0]])
    start = lyapunov(A, B @ B.T)
    system = kalman.LinearSystem(A, B, A[:1], B[:1], np.zeros(1), start)
    assert np.array_equal(fast_kalman.needed_states(system).A, A[:2, :2])


@pytest.mark.parametrize("filter", [kalman, fast_kalman, block_kalman])
@pytest.mark.parametrize("gap", [False, True])
def test_a_series_that_the_past_predicts_exactly_is_refused(filter, gap):
    # The second series is the first one's lag, which shows only in the second period.
    A, B = np.array([[0.5]]), np.array([[1.0, 0]])
    C, D = np.array([[0.5], [1]]), np.array([[1.0, 0], [0, 0]])
    data = np.random.default_rng(0).normal(size=(5, 2))
    data[0, 1] = np.nan if gap else 0
    with pytest.raises(kalman.LikelihoodError) as caught:
        filter.log_likelihood(kalman.LinearSystem(A, B, C, D, np.zeros(2), np.eye(1) / 0.75), data)
    assert (caught.value.kind, caught.value.series) == ("stochastic singularity", 1)
