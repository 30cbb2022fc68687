"""The models with money against the model without it, and against closed forms."""

import numpy as np
import pytest

from dsgelib import course


def test_money_changes_nothing_under_a_taylor_rule():
    without = course.load("new_keynesian").solve().std()
    assert np.allclose(course.load("monetary_policy").solve().std()[without.index], without)


@pytest.mark.parametrize("theta", [0.3, 0.85])
def test_prices_end_up_where_money_does(theta):
    path = course.load("money_rule").solve(theta=theta, sigma_m=3, s=0.2).irf("e_oil", 400)
    assert path["pi"].sum() == pytest.approx(0.8 * 0.1 * 10 / (1 - 0.6))
