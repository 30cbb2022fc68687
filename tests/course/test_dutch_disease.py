"""Dutch disease against its closed form, and an identity that the model does not impose."""

import numpy as np
import pytest

from dsgelib import course

REAL = course.load("dutch_disease")


@pytest.mark.parametrize("alpha", [0.3, 0.5, 0.8])
def test_dutch_disease_with_fixed_hours_has_its_closed_form(alpha):
    impact = REAL.solve(alpha=alpha, sigma_l=1e7).irf("e_oil", size=1).loc[1]
    supply, oil_share, hours = (1 - alpha) / alpha, 0.17 / 0.22, 0.05 / (0.05 + 0.78 / 1.2)
    price = -oil_share / (1 + supply * (1 - oil_share * (1 - hours)))
    assert impact["RER"] - impact["P_N"] == pytest.approx(price, rel=1e-5)
    assert impact["Y_T"] == pytest.approx((1 - hours) * supply * price, rel=1e-5)


@pytest.mark.parametrize("shock", REAL.shocks)
def test_the_two_budgets_imply_balanced_trade(shock):
    response = REAL.solve().irf(shock)
    assert response["X_T"].abs().max() > 1e-4
    np.testing.assert_allclose(
        0.22 * response["X_T"], 0.05 * response["Y_T"] + 0.17 * response["O"], atol=1e-12
    )
