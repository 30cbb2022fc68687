"""The models of what oil risk costs, against solutions that use no perturbation."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from dsgelib import course, second_order
from dsgelib.course.oil_economy import UTILITY
from dsgelib.course.oil_risk import oil_risk, oil_saver

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(7)
WEIGHTS = WEIGHTS / WEIGHTS.sum()


def test_the_savers_rule_is_that_of_a_global_solution():
    sd, savings = 0.02, np.linspace(-0.5, 0.5, 101)
    rule = CubicSpline(savings, 0.2 * savings)
    for _ in range(200):  # the Euler equation, backwards in time on a grid of savings
        later = rule(savings[:, None] / 0.99 + sd * NODES)
        spent = (np.exp(-0.1 * savings) * (np.exp(-2 * later) @ WEIGHTS)) ** -0.5
        rule = CubicSpline(spent + savings - 1, np.log(spent))
    found = second_order(oil_saver(), e=sd).decision_rules().loc["C", ["(correction)", "e", "e*e"]]
    np.testing.assert_allclose(found, [rule(0), rule(0, 1), rule(0, 2) / 2], rtol=2e-3)


def test_first_order_is_the_oil_economys():
    original = course.load("oil_economy").solve(phi_f=0.5).irf("e_oil")
    ours = oil_risk().solve(phi_f=0.5, psi_f=0.1).irf("e_oil")
    np.testing.assert_allclose(ours[original.columns], original, atol=1e-10)


def test_risk_leaves_mean_revenue_and_the_mean_fund_alone():
    means = second_order(oil_risk(), phi_f=0.5).mean(levels=True)
    assert means[["O", "F"]].tolist() == pytest.approx([0.17, 0], abs=1e-10)


def test_a_lognormal_shock_with_its_mean_removed_costs_the_same():
    lognormal = oil_risk().extend(
        {
            "oil": "O = O_bar*exp(o - v/2)",
            "o": "o = rho_oil*o(-1) + e_oil",
            "v": "v = rho_oil^2*v(-1) + e_oil^2",
        }
    )
    costs = [second_order(m).consumption_equivalent(UTILITY) for m in (lognormal, oil_risk())]
    np.testing.assert_allclose(*costs, rtol=1e-8)


@pytest.mark.parametrize("values", [{}, {"psi_b": 0.01, "omega": 0.2, "phi_f": 0.5}])
def test_the_buffer_is_half_the_variance_of_a_dollars_worth_over_the_premium(values):
    model = oil_risk().calibrate(**values)
    impact = model.solve().irf("e_oil").loc[1]
    buffer = (impact["RER"] - 2 * impact["C"]) ** 2 / 2 / model.parameters["psi_b"]
    assert second_order(model).mean()["B_star"] == pytest.approx(buffer)
