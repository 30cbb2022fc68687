import numpy as np
import pytest
from models import from_matrices, new_keynesian, planted_system
from statsmodels.tsa.filters.hp_filter import hpfilter

from dsgelib import Model

TWO_SHOCKS = Model(["a = 0.8*a(-1) + e", "b = u", "x = a + b"], shocks={"e": 0.6, "u": 2})


def test_autoregression():
    solution = TWO_SHOCKS.solve()
    np.testing.assert_allclose(solution.std(), [1, 2, 5**0.5])
    np.testing.assert_allclose(solution.std(shocks="u"), [0, 2, 2], atol=1e-15)
    np.testing.assert_allclose(solution.autocorrelation(2).loc["x"], [0.8 / 5, 0.64 / 5])
    np.testing.assert_allclose(solution.correlation().loc["x", "a"], 5**-0.5)
    np.testing.assert_allclose(solution.variance_decomposition().loc["x"], [0.2, 0.8])
    np.testing.assert_allclose(solution.variance_decomposition(1).loc["x", "e"], 0.36 / 4.36)
    assert solution.loss("x^2 + 2*(a - b)^2") == pytest.approx(15)


@pytest.mark.parametrize("seed", range(15))
def test_covariance_is_the_sum_of_squared_responses(seed):
    solution = from_matrices(*planted_system(seed)[0]).solve()
    paths = np.vstack([solution.irf(shock, 700) for shock in solution.model.shocks])
    np.testing.assert_allclose(solution.covariance(), paths.T @ paths, rtol=1e-9, atol=1e-10)


def test_hp_moments_equal_those_of_responses_filtered_by_statsmodels():
    solution = Model(
        ["a = 1.3*a(-1) - 0.35*a(-2) + e", "x = a(+1) - a(-1)"], shocks={"e": 1}
    ).solve()
    for name, path in solution.irf("e", 900).items():
        cycle = hpfilter(np.concatenate([np.zeros(500), path]), 1600)[0]
        assert solution.std(hp=1600)[name] == pytest.approx(np.linalg.norm(cycle), rel=1e-8)
        lagged = cycle[1:] @ cycle[:-1] / (cycle @ cycle)
        assert solution.autocorrelation(1, hp=1600).loc[name, 1] == pytest.approx(lagged, rel=1e-8)


def test_only_a_variable_with_a_unit_root_has_no_moments():
    model = new_keynesian()
    levels = model.extend({"p": "p = p(-1) + pi", "dp": "dp = p - p(-1)", "m": "m = p + x"}).solve()
    std = levels.std()
    assert std[["p", "m"]].isna().all()
    np.testing.assert_allclose(std[["x", "dp"]], model.solve().std()[["x", "pi"]])
    assert levels.variance_decomposition().loc["p"].isna().all()
    assert levels.loss("pi^2") == pytest.approx(std["pi"] ** 2)
    assert levels.irf("e", 200)["p"].iloc[-1] == pytest.approx(levels.irf("e", 200)["pi"].sum())


def test_correlated_shocks_are_ordered_by_cholesky():
    model = Model(["a = e", "b = u"], shocks={"e": 2, "u": 3}, correlations={("u", "e"): 0.6})
    solution = model.solve()
    np.testing.assert_allclose(solution.irf("e", 1), [[2, 1.8]])
    np.testing.assert_allclose(solution.irf("u", 1), [[0, 2.4]])
    np.testing.assert_allclose(solution.covariance(), [[4, 3.6], [3.6, 9]])


def test_size_also_works_for_a_shock_that_is_switched_off():
    assert TWO_SHOCKS.solve(e=0).irf("e", 2, size=-5)["x"].tolist() == pytest.approx([-5, -4])


def test_a_simulation_is_seeded_and_has_the_theoretical_moments():
    solution = TWO_SHOCKS.solve()
    assert solution.simulate(50, seed=1).equals(solution.simulate(50, seed=1))
    assert not solution.simulate(50, seed=1).equals(solution.simulate(50, seed=2))
    np.testing.assert_allclose(solution.simulate(40_000, seed=1).std(), solution.std(), rtol=0.03)


def test_large_coefficients_that_cancel_lose_no_digits():
    # The matrix has trace 0.5 and determinant 0.06, so its roots are 0.2 and 0.3.
    rows = ["x = 20000.5*x(-1) + y(-1) + e", "y = -400010000.06*x(-1) - 20000*y(-1) - 20000*e"]
    solution = Model(rows, shocks={"e": 1}).solve()
    summed = np.sqrt((solution.irf("e", 60) ** 2).sum())
    np.testing.assert_allclose(solution.std(), summed, rtol=1e-6)
