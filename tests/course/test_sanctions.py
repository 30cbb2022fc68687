"""The economy under sanctions, against its accounts and a steady state worked out apart."""

import numpy as np
import pytest
from scipy.optimize import fsolve

from dsgelib import course, perfect_foresight
from dsgelib.course.sanctions import sanctions

HALVED = {"e_oil": np.log(0.5)}


@pytest.fixture(scope="module")
def model():
    return sanctions().calibrate(rho_oil=0)


def test_without_borrowing_it_is_the_pegged_oil_economy(model):
    pegged = course.load("oil_economy").calibrate(rho_oil=0, omega=1)
    expected = perfect_foresight(pegged, lasting=HALVED)
    found = perfect_foresight(model.calibrate(s_dc=0, s_o=0.7), lasting=HALVED)
    assert np.allclose(found[expected.columns], expected, atol=1e-7)


def test_two_rates_leave_the_balance_of_payments_intact(model):
    now = perfect_foresight(model.calibrate(s_o=0.6, phi_f=0.02), lasting=HALVED)
    p, old = model.parameters, now.shift()
    held = old.B_star * np.exp(-p["psi_b"] * old.B_star) + old.FR + old.F
    gap = now.B_star + now.FR + now.F - p["R_star"] * held - (now.O + now.Y_T - now.X_T)
    assert gap.abs().max() < 1e-7 and now.RENT.max() > 0.005
    at_floor = now["FR"] < p["FR_min"] + 1e-8
    assert not at_floor[1] and at_floor[200] and now.FR.min() > p["FR_min"] - 1e-8
    assert np.allclose(now.S[~at_floor], 1) and now.S.min() > 1 - 1e-8


@pytest.mark.parametrize("official", [0, 0.5, 1])
def test_the_parallel_rate_ends_where_four_conditions_put_it(model, official):
    model = model.calibrate(s_dc=0.5, s_o=official)
    p = model.parameters
    oil, floor, gamma, alpha = p["O_bar"] / 2, p["FR_min"], p["gamma"], p["alpha"]

    def gaps(unknowns):
        rate, prices, hours_t, hours_n = unknowns
        real = rate / prices
        price_n = real ** (-gamma / (1 - gamma))
        traded, other = p["a_T"] * hours_t ** (1 - alpha), p["a_N"] * hours_n ** (1 - alpha)
        wage = (1 - alpha) * real * traded / hours_t
        spent = price_n * other / (1 - gamma)
        rials = (official + (1 - official) * rate) * oil
        private = spent - p["G_bar"] * (1 - p["s_g"] + p["s_g"] * rials / prices / p["O_bar"])
        credit = p["DC_bar"] + p["s_dc"] * (p["O_bar"] - rials) / (1 - p["rho_dc"])
        money = floor + credit - p["zeta"] * (floor - p["FR_bar"])
        return [
            gamma * spent / real - (oil + traded + (p["R_star"] - 1) * floor),
            wage - (1 - 1 / p["epsilon"]) * (1 - alpha) * price_n * other / hours_n,
            wage - p["chi_l"] * (hours_t + hours_n) ** p["sigma_l"] * private ** p["sigma"],
            money / prices - p["M_bar"] * (private / p["C_bar"]) ** (p["sigma"] / p["sigma_m"]),
        ]

    expected = fsolve(gaps, [1.5, 1.1, 0.1, 0.9])[:2]
    end = perfect_foresight(model, lasting=HALVED).loc[200, ["S", "P"]]
    assert end.to_numpy() == pytest.approx(expected, rel=1e-5)
