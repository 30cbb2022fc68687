"""The sticky-price model against Calvo's nonlinear economy, and against its limits."""

import numpy as np
import pytest

from dsgelib import Model, course

VALUES = {"beta": 0.98, "sigma": 2, "sigma_l": 0.5, "theta": 0.6, "phi_pi": 1.8}


def nonlinear():
    """The reset price is a ratio of two sums, and price dispersion is kept."""
    return Model(
        [
            "Y^(-sigma) = beta*Y(+1)^(-sigma)*R/Pi(+1)",
            "MC = Y^sigma*(Y*D/exp(a))^sigma_l/exp(a)",
            "Top = Y^(1 - sigma)*markup*exp(u/slope)*MC + beta*theta*Pi(+1)^epsilon*Top(+1)",
            "Low = Y^(1 - sigma) + beta*theta*Pi(+1)^(epsilon - 1)*Low(+1)",
            "1 = theta*Pi^(epsilon - 1) + (1 - theta)*(Top/Low)^(1 - epsilon)",
            "D = theta*Pi^epsilon*D(-1) + (1 - theta)*(Top/Low)^(-epsilon)",
            "R = Pi^phi_pi*exp(v)/beta",
            "a = 0.9*a(-1) + e_a",
            "v = 0.5*v(-1) + e_v",
            "u = 0.5*u(-1) + e_u",
        ],
        VALUES
        | {
            "epsilon": 6,
            "markup": "epsilon/(epsilon - 1)",
            "slope": "(1 - theta)*(1 - beta*theta)/theta",
        },
        {"e_a": 1, "e_v": 0.25, "e_u": 0.25},
        steady_state={
            "Pi": "1",
            "D": "1",
            "R": "1/beta",
            "MC": "1/markup",
            "Y": "MC^(1/(sigma + sigma_l))",
            "Low": "Y^(1 - sigma)/(1 - beta*theta)",
            "Top": "Low",
        },
        logs=["Y", "Pi", "R"],
    )


@pytest.mark.parametrize("shock", ["e_a", "e_v", "e_u"])
def test_it_is_the_first_order_of_the_nonlinear_economy(shock):
    ours = course.load("new_keynesian").solve(**VALUES).irf(shock)
    theirs = nonlinear().solve().irf(shock)
    assert np.allclose(ours[["y", "pi", "i"]], theirs[["Y", "Pi", "R"]], atol=1e-9)


def test_with_flexible_prices_output_is_natural_and_policy_is_neutral():
    solution = course.load("new_keynesian").solve(**VALUES | {"theta": 1e-6})
    boom = solution.irf("e_a")
    assert np.allclose(boom[["y", "r"]], boom[["y_n", "r_n"]], atol=1e-5)
    assert solution.irf("e_v")["y"].abs().max() < 1e-5


@pytest.mark.parametrize(("number", "value"), {1: -0.1, 3: 0.8583, 4: 0.5, 5: 1.26}.items())
def test_saved_notebooks_keep_their_answers(number, value):
    assert course.check(f"new_keynesian/{number}", value).text == "Right."
