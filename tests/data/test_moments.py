"""A model's moments beside the data's, against pandas, statsmodels and closed forms."""

import json

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter

from dsgelib import DsgeError, Model, compare_moments
from dsgelib.data import detrend
from dsgelib.data.moments import DataMoments, measure
from dsgelib.data.transform import detrend_columns

EQUATIONS = {"y": "y = rho*y(-1) + e", "c": "c = 0.5*y + u", "g": "g = u", "p": "p = p(-1) + g"}
MODEL = Model(EQUATIONS | {"still": "z = 0*y"}, {"rho": 0.8}, {"e": 1, "u": 1})
SOLUTION = MODEL.solve()


def sample(periods=100, seed=0, names=("y", "c"), frequency="Q"):
    dates = pd.period_range("1900", periods=periods, freq=frequency)
    return SOLUTION.simulate(periods, seed)[list(names)].set_axis(dates)


def test_the_data_column_is_statsmodels_filter_and_pandas_moments():
    data = sample() + np.arange(100)[:, None]
    cycles = data.apply(lambda series: hpfilter(series, 1600)[0])
    expected = [*cycles.std(), *cycles.apply(pd.Series.autocorr)]
    expected += [cycles["c"].std() / cycles["y"].std(), cycles.corr().loc["c", "y"]]
    assert compare_moments(SOLUTION, data)["data"].tolist() == pytest.approx(expected)


def test_long_samples_approach_the_filtered_spectrum():
    found = compare_moments(SOLUTION, sample(400))["model"]
    assert found["s.d."].tolist() == pytest.approx(SOLUTION.std(hp=1600)[["y", "c"]], rel=0.01)
    ratio = SOLUTION.std(hp=1600)["c"] / SOLUTION.std(hp=1600)["y"]
    assert found["s.d. relative to y", "c"] == pytest.approx(ratio, rel=0.01)
    expected = SOLUTION.correlation(hp=1600).loc["y", "c"]
    assert found["correlation with y", "c"] == pytest.approx(expected, abs=0.01)


def test_the_band_holds_nine_in_ten_samples_of_the_true_model():
    band = compare_moments(SOLUTION, sample(60), samples=2000).loc["s.d."]
    sizes = pd.DataFrame([detrend(sample(60, seed)).std() for seed in range(300)])
    inside = (sizes >= band["low"]) & (sizes <= band["high"])
    assert inside.mean().tolist() == pytest.approx([0.9, 0.9], abs=0.05)


def test_the_band_of_white_noise_is_chi_squared():
    from scipy.stats import chi2

    found = compare_moments(SOLUTION, sample(30, names=["g"]), method="mean", samples=5000)
    expected = np.sqrt(chi2.ppf([0.05, 0.95], 29) / 29)
    assert found.loc[("s.d.", "g"), ["low", "high"]].tolist() == pytest.approx(expected, rel=0.02)


def test_years_are_means_and_growth_of_means():
    """For white noise, a year's mean has variance 1/4; growth has weights (1,2,3,4,3,2,1)/4."""
    data = sample(200, names=["g"], frequency="Y")
    level = compare_moments(SOLUTION, data, method="mean")["model"]
    growth = compare_moments(SOLUTION, data, method="mean", growth="g", scale=100)["model"]
    assert level["s.d.", "g"] == pytest.approx(0.5, rel=0.02)
    assert growth["s.d.", "g"] == pytest.approx(100 * np.sqrt(44) / 4, rel=0.02)
    assert growth["autocorrelation", "g"] == pytest.approx(10 / 44, abs=0.02)
    annual = compare_moments(SOLUTION, data, method="mean", model_period="year")["model"]
    assert annual["s.d.", "g"] == pytest.approx(1, rel=0.02)


def test_a_unit_root_has_moments_once_it_is_filtered():
    found = compare_moments(SOLUTION, sample(200, names=["p"]), method="difference")
    assert found.loc[("s.d.", "p"), "model"] == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("method", ["hp", "one-sided hp", "hamilton", "quadratic", "difference"])
def test_simulated_samples_get_the_data_s_treatment(method):
    columns = np.random.default_rng(0).standard_normal((20, 21)).cumsum(axis=0)
    expected = detrend(pd.DataFrame(columns[:, :2]), method)
    np.testing.assert_allclose(
        detrend_columns(columns, method, None, 4)[:, :2], expected, atol=1e-7
    )


def test_stored_moments_give_the_same_table():
    data = sample(40, frequency="Y").set_axis(["output", "consumption"], axis=1)
    pairs = {"consumption": "c", "output": "y"}
    stored = json.loads(json.dumps(measure(data, "linear", growth="output").to_dict()))
    pd.testing.assert_frame_equal(
        compare_moments(SOLUTION, DataMoments.from_dict(stored), pairs),
        compare_moments(SOLUTION, data, pairs, method="linear", growth="output"),
    )
    with pytest.raises(DsgeError, match="format 2"):
        DataMoments.from_dict(stored | {"format": 2})


@pytest.mark.parametrize(
    ("arguments", "options", "said"),
    [
        ((MODEL, sample()), {}, "needs a solution"),
        ((SOLUTION, sample()["y"]), {}, "must be a DataFrame"),
        ((SOLUTION, sample(), ["y"]), {}, "must pair"),
        ((SOLUTION, sample(), {"gdp": "y"}), {}, "series 'gdp'"),
        ((SOLUTION, sample(), {"y": "gdp"}), {}, "variable 'gdp'"),
        ((SOLUTION, sample(), {"y": "z"}), {}, "No shock moves"),
        ((SOLUTION, sample().assign(c=1.0)), {}, "Nothing is left"),
        ((SOLUTION, sample().assign(c=lambda x: x.c.shift())), {}, "missing in"),
        ((SOLUTION, sample()), {"growth": "pi"}, "series 'pi'"),
        ((SOLUTION, sample()), {"model_period": "year"}, "annual model"),
        ((SOLUTION, measure(sample())), {"method": "linear"}, "Stored moments"),
    ],
)
def test_bad_input_names_its_cause(arguments, options, said):
    with pytest.raises(DsgeError, match=said):
        compare_moments(*arguments, **options)
