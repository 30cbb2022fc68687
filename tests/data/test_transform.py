import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter

from dsgelib import DsgeWarning, Model, Posterior
from dsgelib.data import deflate, detrend, seasonally_adjust
from dsgelib.errors import DataError

QUARTERS = pd.period_range("1990Q2", periods=80, freq="Q")
WALK = pd.Series(np.random.default_rng(0).normal(0.5, 1, 80).cumsum(), QUARTERS, name="x")


def test_deflating_removes_prices_and_keeps_the_base_period():
    prices = 100 * np.exp(WALK / 50)
    nominal = (3 * prices).rename("spending")
    np.testing.assert_allclose(deflate(nominal, prices), 300)
    np.testing.assert_allclose(deflate(nominal.to_frame(), prices, "1995Q1"), nominal["1995Q1"])
    np.testing.assert_allclose(deflate(nominal, prices, 1995), nominal["1995"].mean())
    with pytest.raises(DataError, match="Gregorian period 1390"):
        deflate(nominal, prices, 1390)


def test_a_known_seasonal_pattern_is_removed():
    trend = pd.Series(0.1 * np.arange(80), QUARTERS)
    adjusted = seasonally_adjust(trend + np.tile([3.0, -1, 0, -2], 20))
    np.testing.assert_allclose(adjusted, trend, atol=1e-6)


@pytest.mark.parametrize("length", [77, 78, 79, 80])
def test_a_fixed_pattern_is_the_same_four_numbers_each_year(length):
    seasons = np.resize([3.0, -1, 0, -2], length)
    trend = pd.Series(0.1 * np.arange(length), QUARTERS[:length])
    np.testing.assert_allclose(seasonally_adjust(trend + seasons, fixed=True), trend, atol=1e-9)
    removed = (WALK[:length] - seasonally_adjust(WALK[:length], fixed=True)).to_numpy()
    np.testing.assert_allclose(removed[4:], removed[:-4], atol=1e-9)


def test_the_hp_trend_solves_its_least_squares_problem():
    second = np.diff(np.eye(80), 2, axis=0)
    trend = np.linalg.solve(np.eye(80) + 1600 * second.T @ second, WALK)
    np.testing.assert_allclose(detrend(WALK), WALK - trend, atol=1e-8)


def test_the_one_sided_filter_is_the_last_point_of_the_two_sided_one():
    expected = [hpfilter(WALK.to_numpy()[:end], 1600)[0][-1] for end in range(3, 81)]
    np.testing.assert_allclose(detrend(WALK, "one-sided hp")[2:], expected, atol=1e-6)


def test_hamiltons_cycle_is_orthogonal_to_what_was_known_two_years_before():
    cycle = detrend(WALK, "hamilton")
    assert cycle.isna().sum() == 11
    assert max(abs(cycle.corr(WALK.shift(lag))) for lag in range(8, 12)) < 1e-9


@pytest.mark.parametrize(
    ("method", "power"), [("mean", 0), ("linear", 1), ("quadratic", 2), ("difference", 1)]
)
def test_a_polynomial_trend_makes_no_difference(method, power):
    cycle = detrend(WALK, method)
    np.testing.assert_allclose(detrend(WALK + np.arange(80) ** power, method), cycle, atol=1e-8)
    assert abs(cycle.mean()) < 1e-9 < cycle.std()


def test_each_series_is_treated_over_its_own_span():
    frame = pd.DataFrame({"long": WALK, "short": WALK[10:]})
    np.testing.assert_allclose(detrend(frame)["short"][10:], detrend(WALK[10:]))


def estimate_on(data):
    model = Model({"x": "x = 0.9*x(-1) + e", "z": "z = 0.5*z(-1) + u"}, {}, {"e": 1, "u": 1})
    return Posterior(model, data)


@pytest.mark.parametrize("method", ["hp", "one-sided hp", "hamilton"])
@pytest.mark.parametrize(
    "step",
    [
        lambda cycle: cycle,
        lambda cycle: cycle.to_frame()[["x"]].dropna(),
        lambda cycle: (100 * cycle + 2).round(2),
        lambda cycle: cycle["1995Q1":"2005Q4"],
        lambda cycle: cycle.mask(QUARTERS == "1996Q1"),
        lambda cycle: cycle.rename("gdp").to_frame().rename(columns={"gdp": "x"}),
        lambda cycle: pd.DataFrame({"z": WALK.diff(), "x": cycle}),
        lambda cycle: pd.concat([WALK.diff().rename("z"), cycle], axis=1),
        lambda cycle: pd.DataFrame({"x": cycle.tolist()}),
    ],
)
def test_a_likelihood_warns_once_of_a_filtered_series(method, step):
    data = step(detrend(WALK, method))
    with pytest.warns(DsgeWarning, match=rf"detrend: x \('{method}'\)\. .*'linear'") as caught:
        estimate_on(data)
    assert [warning.filename for warning in caught] == [__file__]


def test_nothing_else_is_warned_of(recwarn):
    table = detrend(pd.DataFrame({"x": WALK, "z": WALK**2}))
    table["x"], table["z"] = detrend(WALK, "linear"), detrend(WALK, "difference")
    detrend(0 * WALK)
    for data in (table, WALK, detrend(WALK, "quadratic"), 0 * WALK, WALK[:3]):
        estimate_on(data)
    assert not recwarn


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: detrend(WALK.mask(QUARTERS == "2000Q1")), "'x' is missing or infinite in 2000Q1"),
        (lambda: detrend(WALK[::-1]), "order of time"),
        (lambda: detrend(WALK, "hamiltn"), "Did you mean 'hamilton'"),
        (lambda: detrend(WALK, smoothing=-1), "positive"),
        (lambda: detrend(WALK[:3]), "at least 8"),
        (lambda: detrend([1, 2, 3]), "pandas Series"),
        (lambda: seasonally_adjust(WALK.groupby(QUARTERS.asfreq("Y")).sum()), "Only quarterly"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(DataError, match=message):
        call()
