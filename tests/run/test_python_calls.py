"""The parts of a run that are Python calls too."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.arima.model import ARIMA

import dsgelib
from dsgelib import DsgeError, Model, Posterior, Prior
from dsgelib.estimate import fast_kalman
from dsgelib.estimate.priors import density
from dsgelib.solve.forecast import bands

AR = Model({"ar": "x = a*x(-1) + b*x(-2) + e"}, {"a": 0.9, "b": -0.3, "g": 0.1}, {"e": 0.5})
DATA = AR.solve().simulate(30).set_axis(pd.period_range("2000Q1", periods=30, freq="Q"))


def test_both_forecasts_are_those_of_statsmodels():
    found = ARIMA(DATA["x"], order=(2, 0, 0), trend="n").filter([0.9, -0.3, 0.25]).get_forecast(6)
    theirs = found.summary_frame(alpha=0.2)[["mean_ci_lower", "mean", "mean_ci_upper"]]
    ours = Posterior(AR, DATA).forecast(6, 0.8)["x"]
    np.testing.assert_allclose(ours, theirs, atol=1e-8)
    assert ours.index.equals(theirs.index)
    start = {"x": DATA["x"].iloc[-1], "x(-1)": DATA["x"].iloc[-2]}
    np.testing.assert_allclose(AR.solve().forecast(start, 6, 0.8)["x"], theirs, atol=1e-8)
    with pytest.raises(DsgeError, match="no variable 'y'"):
        AR.solve().forecast({"y": 1})


def test_the_band_of_a_mixture_has_the_stated_tails():
    means, sds = np.array([0.0, 1.0, 5.0]), np.array([1.0, 0.5, 2.0])
    low, mean, high = bands(means, sds, 0.9)
    shares = [stats.norm.cdf(end, means, sds).mean() for end in (low, high)]
    assert [mean, *shares] == pytest.approx([2, 0.05, 0.95])


def test_draws_widen_a_forecast_and_must_be_of_this_posterior():
    posterior = Posterior(AR, DATA[:6], {"e": Prior("inv_gamma", 0.5, 0.5)})
    draws = posterior.sample(100, chains=2, starts=1, progress=False)
    band = posterior.forecast(1, at=draws)["x"].iloc[0]
    share = stats.norm.cdf(band["upper"], band["mean"], draws.values.ravel()).mean()
    assert share == pytest.approx(0.95)
    with pytest.raises(DsgeError, match="another model"):
        Posterior(AR, DATA).forecast(at=draws)


def test_a_trend_is_taken_out_of_the_data_and_put_back_in_the_forecast():
    trending = DATA.add(0.2 * np.arange(5, 35), axis=0)
    posterior = Posterior(AR, trending, trends={"x": "2*g"}, first_period=5)
    plain = Posterior(AR, DATA)
    assert posterior.log_likelihood() == pytest.approx(plain.log_likelihood())
    assert posterior.log_likelihood(g=0.2) < plain.log_likelihood() - 10
    np.testing.assert_allclose(posterior.forecast(1) - plain.forecast(1), 0.2 * 35)
    assert posterior.fingerprint != plain.fingerprint


@pytest.mark.parametrize("compiled", [True, False])
def test_a_wide_start_lets_an_observable_have_a_unit_root(monkeypatch, compiled):
    if not compiled:
        monkeypatch.setattr(fast_kalman, "_kernels", lambda: None)
    walk, x = Model({"walk": "x = x(-1) + e"}, shocks={"e": 0.5}), DATA["x"].to_numpy()
    right = stats.norm.logpdf(x[0], scale=3) + stats.norm.logpdf(np.diff(x), scale=0.5).sum()
    assert Posterior(walk, DATA, initial_variance=9).log_likelihood() == pytest.approx(right)


@pytest.mark.parametrize(("mean", "sd"), [(1.3, 0.15), (2, 3), (1.5, 0.001)])
def test_a_weibull_prior_has_its_mean_and_spread(mean, sd):
    ours = density("a", Prior("weibull", mean, sd, lower=1))
    law = stats.weibull_min(ours.a, 1, ours.b)
    assert [law.mean(), law.std()] == pytest.approx([mean, sd], rel=1e-6)
    found = [ours.log_pdf(mean), ours.cdf(mean), ours.quantile(0.3)]
    assert found == pytest.approx([law.logpdf(mean), law.cdf(mean), law.ppf(0.3)])


def test_the_hp_filter_removes_a_trend_but_not_a_cycle_that_never_fades():
    equations = ["pi = 0.5*pi(-1) + e", "p = r*p(-1) + pi"]
    model = dsgelib.Model(equations, {"r": 1}, {"e": 1})
    assert model.solve().std(hp=1600)["p"] == pytest.approx(2.13067, abs=1e-5)  # Dynare's
    assert np.isnan(model.solve(r=-1).std(hp=1600)["p"])
