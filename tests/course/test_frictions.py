"""The model of frictions against earlier chapters, a closed form, and a model in levels."""

import numpy as np
import pytest

from dsgelib import Model, course

OFF = dict.fromkeys(["varphi", "h", "psi", "theta_w", "tau_p", "tau_w"], 0)
MODEL = course.load("frictions")

# The exact conditions, with none of the chapter's linear algebra. Dispersion is left out, as it
# is of second order. N and D are the sums above and below the line in a reset price or wage.
LEVELS = {
    "marginal_utility": "Lam = (C - h*C(-1))^(-sigma)",
    "euler": "Lam = beta*Lam(+1)*R/Pi(+1)",
    "growth": "G = Inv/Inv(-1)",
    "capital": "K = (1 - delta)*K(-1) + (1 - varphi/2*(G - 1)^2)*Inv",
    "investment": "1 = Q*(1 - varphi/2*(G - 1)^2 - varphi*(G - 1)*G)"
    " + beta*Lam(+1)/Lam*Q(+1)*varphi*(G(+1) - 1)*G(+1)^2",
    "value": "Q = beta*Lam(+1)/Lam*(Rk(+1)*Z(+1) + (1 - delta)*Q(+1)"
    " - rent*(Z(+1)^(1 + 1/psi) - 1)/(1 + 1/psi))",
    "utilisation": "Rk = rent*Z^(1/psi)",
    "production": "Y = A*(Z*K(-1)/stock)^alpha*L^(1 - alpha)",
    "hours": "W*L = MC*(1 - alpha)*Y",
    "machines": "Rk*Z*K(-1) = MC*alpha*Y",
    "goods": "Y = C + Inv + K(-1)*rent*(Z^(1 + 1/psi) - 1)/(1 + 1/psi)",
    "price_slip": "X = Pi/Pi(-1)^tau_p",
    "price_above": "N = Lam*Y*MC/cost + beta*theta*X(+1)^epsilon*N(+1)",
    "price_below": "D = Lam*Y + beta*theta*X(+1)^(epsilon - 1)*D(+1)",
    "price_index": "1 = theta*X^(epsilon - 1) + (1 - theta)*(N/D)^(1 - epsilon)",
    "wage_slip": "Xw = W/W(-1)*Pi/Pi(-1)^tau_w",
    "wage_above": "Nw = utility*wage*L^(1 + sigma_l)"
    " + beta*theta_w*Xw(+1)^(epsilon_w*(1 + sigma_l))*Nw(+1)",
    "wage_below": "Dw = Lam*W*L + beta*theta_w*Xw(+1)^(epsilon_w - 1)*Dw(+1)",
    "wage_index": "1 = theta_w*Xw^(epsilon_w - 1)"
    " + (1 - theta_w)*(Nw/Dw)^((1 - epsilon_w)/(1 + sigma_l*epsilon_w))",
    "policy": "beta*R = Pi^phi_pi*V",
    "policy_shock": "log(V) = rho_v*log(V(-1)) + e_v",
    "productivity": "log(A) = rho_a*log(A(-1)) + e_a",
}
CONSTANTS = {
    "cost": "(epsilon - 1)/epsilon",
    "rent": "1/beta - 1 + delta",
    "stock": "cost*alpha/rent",
    "wage": "cost*(1 - alpha)",
    "utility": "((1 - h)*(1 - delta*stock))^(-sigma)",
}
STEADY = dict.fromkeys(["Y", "L", "A", "V", "Pi", "G", "Q", "Z", "X", "Xw"], 1) | {
    "K": "stock",
    "Inv": "delta*stock",
    "C": "1 - delta*stock",
    "Lam": "utility",
    "R": "1/beta",
    "Rk": "rent",
    "W": "wage",
    "MC": "cost",
    "N": "utility/(1 - beta*theta)",
    "D": "N",
    "Nw": "utility*wage/(1 - beta*theta_w)",
    "Dw": "Nw",
}


@pytest.mark.parametrize(
    "values",
    [
        {"sigma": 2, "sigma_l": 1.5, "psi": 0.4, "theta_w": 0.6, "tau_w": 0.8, "epsilon_w": 4},
        OFF | {"psi": 1e-7},  # the running cost in levels divides by psi
    ],
    ids=["on", "off"],
)
def test_the_linear_model_is_the_first_order_of_the_model_in_levels(values):
    linear = MODEL.calibrate(**values)
    parameters = dict(linear.parameters) | CONSTANTS
    shocks = {"e_v": 1, "e_a": 1}
    exact = Model(LEVELS, parameters, shocks, steady_state=STEADY, logs=True).solve()
    names = ["Y", "C", "Inv", "K", "L", "W", "Q", "Z", "Rk", "MC", "Pi"]
    for shock in shocks:
        ours = linear.solve().irf(shock, size=1)[[name.lower() for name in names]]
        np.testing.assert_allclose(ours, exact.irf(shock)[names], atol=1e-6)


def test_with_no_capital_it_is_the_new_keynesian_model():
    earlier = course.load("new_keynesian").solve(sigma=2)
    ours = MODEL.solve(**OFF, alpha=0, beta=0.99, rho_a=0.9, sigma=2)
    names = ["y", "pi", "i"]
    for shock in MODEL.shocks:
        np.testing.assert_allclose(ours.irf(shock)[names], earlier.irf(shock)[names], atol=1e-9)


def test_with_flexible_prices_and_full_depreciation_it_is_brock_and_mirman():
    path = MODEL.solve(**OFF, theta=0, delta=1).irf("e_a")
    exact = MODEL.parameters["alpha"] * path["k"].shift(fill_value=0) + path["a"]
    np.testing.assert_allclose(path["k"], exact, atol=1e-9)
    np.testing.assert_allclose(path["l"], 0, atol=1e-9)
