"""The open economy against the closed one, known special cases, and a budget that it omits."""

import numpy as np
import pytest

from dsgelib import course

MODEL = course.load("open_economy")


@pytest.mark.parametrize("shock", MODEL.shocks)
@pytest.mark.parametrize("omega", [0, 0.6])
def test_the_households_budget_holds_though_the_model_does_not_impose_it(shock, omega):
    solution = MODEL.solve(omega=omega, theta_f=0.5, eta_c=0.7, eta_x=2, sigma=2)
    path, values = solution.irf(shock), solution.parameters
    importers_profit = values["alpha_c"] * (path["p_f"] - path["rer"])
    income = path["p_h"] + path["y"] + importers_profit
    saving = path["b"] - path["b"].shift(fill_value=0) / values["beta"]
    np.testing.assert_allclose(path["c"] + saving, income, atol=1e-9)


def test_with_unit_elasticities_it_is_the_closed_economy_in_home_prices():
    """Galí and Monacelli's special case: trade stays balanced, however open the economy is."""
    targeting_home_prices = MODEL.extend({"policy": "i = phi_pi*pi_h + v"})
    path = targeting_home_prices.solve(eta_c=1, eta_x=1, alpha_c=0.4).irf("e_v")
    closed = course.load("new_keynesian").solve().irf("e_v")
    np.testing.assert_allclose(path[["y", "pi_h", "i"]], closed[["y", "pi", "i"]], atol=1e-9)
    np.testing.assert_allclose(path["tb"], 0, atol=1e-9)


def test_without_a_premium_the_debt_stays_and_a_surplus_pays_its_interest():
    end = MODEL.solve(psi_b=0).irf("e_x", 200, size=-10).loc[200]
    assert end["b"] < -1
    assert end["tb"] == pytest.approx(-(1 / MODEL.parameters["beta"] - 1) * end["b"])


def test_a_peg_returns_the_price_level_to_where_it_began():
    path = MODEL.solve(omega=1).irf("e_x", 600)
    assert abs(path["pi"][1]) > 0.1
    assert path["pi"].sum() == pytest.approx(0, abs=1e-8)
