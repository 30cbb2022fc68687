"""The first model against its levels form, an exact solution and the household's budget."""

import numpy as np
import pytest

from dsgelib import course

LINEAR, LEVELS = course.load("real_business_cycle"), course.load("real_business_cycle_levels")
OTHER = {"alpha": 0.4, "beta": 0.96, "delta": 0.05, "sigma": 2.5, "sigma_l": 0.3, "rho_a": 0.7}


@pytest.mark.parametrize("values", [{}, OTHER])
def test_linearising_by_hand_agrees_with_the_model_in_levels(values):
    by_hand, by_computer = (model.solve(**values).irf("e_a", 60) for model in (LINEAR, LEVELS))
    np.testing.assert_allclose(by_hand, by_computer, atol=1e-12)


def test_full_depreciation_and_log_utility_give_brock_and_mirmans_rule():
    rules = LINEAR.solve(delta=1).decision_rules()
    np.testing.assert_allclose(rules.loc[["k", "c", "y"]], [[0.67, 0.95, 1]] * 3)
    np.testing.assert_allclose(rules.loc["l"], 0, atol=1e-12)


def test_the_households_budget_holds_though_the_model_drops_it():
    level, path = LEVELS.steady_state(**OTHER), LINEAR.solve(**OTHER).irf("e_a")
    wages, rents = level["W"] * level["L"], level["Rk"] * level["K"]
    income = wages * (path.w + path.l) + rents * (path.rk + path.k.shift(fill_value=0))
    np.testing.assert_allclose(income, level["C"] * path.c + level["I"] * path.inv)
