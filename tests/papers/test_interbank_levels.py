"""The hand-linearised interbank model against the paper's equations in levels.

No steady state matches Table 4, so this builds one that does solve the equations, and gives
its ratios to the linear model.
"""

import numpy as np
import pytest

import dsgelib
from dsgelib import papers

LEVELS = [
    "c^(-sigma_c) = beta*i*c(+1)^(-sigma_c)/pi(+1)",
    "m^(-sigma_m) = cash_taste*c^(-sigma_c)*(i - 1)/i",
    "work_taste*l^sigma_l = w*c^(-sigma_c)",
    "(c/c(+1))^(-sigma_c) = beta*(rk(+1) + 1 - delta)",
    "k = (1 - delta)*k(-1) + inv",
    "y = productivity*k(-1)^alpha*l^(1 - alpha)",
    "loans = w*l + rk*k(-1)",
    "rk/w = alpha/(1 - alpha)*l/k(-1)",
    "mc*p_h = i_l*w^(1 - alpha)*rk^alpha/(alpha^alpha*(1 - alpha)^(1 - alpha)*productivity)",
    *(
        f"(1 + beta*tau_{s})*log(pi_{s}/pi_bar) = beta*log(pi_{s}(+1)/pi_bar)"
        f" + tau_{s}*log(pi_{s}(-1)/pi_bar)"
        f" + (1 - theta_{s})*(1 - beta*theta_{s})/theta_{s}*log({cost})"
        for s, cost in {"h": "mc*markup", "f": "rer/p_f", "x": "p_h/(rer*p_x)"}.items()
    ),
    "1 = (1 - alpha_c)*p_h^(1 - eta_c) + alpha_c*p_f^(1 - eta_c)",
    "p_h = p_h(-1)*pi_h/pi",
    "p_f = p_f(-1)*pi_f/pi",
    "p_x = p_x(-1)*pi_x/pi_bar",
    "imp = alpha_c*p_f^(-eta_c)*c",
    "ex = world*p_x^(-eta_x)",
    "y + rer*oil = c + inv + g + ex - imp",
    "loans + (1 - omega)*b = (1 - rr)*d + d_c + d_i",
    "i_l = i/(1 - rr)",
    "i_l = i_ib + spread + phi_di*(d_i/di_bar - 1)",
    "d_i = di_bar*y^gamma_y*(rr(-1)/rr_bar)^gamma_rr",
    "d_c = dc_bar*y^gamma_y*(rr(-1)/rr_bar)^gamma_rr",
    "g + i_l(-1)*b(-1)/pi = b + tax + rer*oil",
    "tax = tax_bar*y^eta_tax*(b(-1)/b_bar)^phi_b",
    "mb = fr + d_g + d_c",
    "mb = m + rr*d + other_reserves",
    "mu = mb/mb(-1)*pi",
    "fr = rer*oil + fr(-1)/pi",
    "d_g = omega*b + d_g(-1)/pi",
    "log(rer) = rho_rer*log(rer(-1)) + e_rer",
    "log(oil/oil_y) = rho_oil*log(oil(-1)/oil_y) + e_oil",
    "log(g/g_y) = rho_g*log(g(-1)/g_y) + e_g",
]
RULES = {
    "rate": [
        "i_ib/R_ib = (i_ib(-1)/R_ib)^rho_i*(pi/pi_bar)^phi_pi*y^phi_y*(mu/pi_bar)^phi_mu*exp(e_i)",
        "rr = rr_bar",
    ],
    "money": [
        "mu/pi_bar = (mu(-1)/pi_bar)^rho_mu*(pi/pi_bar)^nu_pi*y^nu_y*exp(e_mu)",
        "omega = omega_bar",
    ],
}
MARKUP = 1.2


def steady_state(p):
    s = dict.fromkeys(["y", "l", "p_h", "p_f", "p_x", "rer"], 1.0)
    s |= dict.fromkeys(["pi", "pi_h", "pi_f", "pi_x", "mu"], p["pi_bar"])
    s |= {"i": p["R_d"], "i_l": p["R_l"], "i_ib": p["R_ib"], "rr": p["rr_bar"]}
    s |= {"g": p["g_y"], "oil": p["oil_y"], "mc": 1 / MARKUP, "rk": 1 / p["beta"] - 1 + p["delta"]}
    erosion = 1 - 1 / p["pi_bar"]
    s["loans"] = s["mc"] / s["i_l"]
    s["w"], s["k"] = (1 - p["alpha"]) * s["loans"], p["alpha"] * s["loans"] / s["rk"]
    s["inv"] = p["delta"] * s["k"]
    s["c"] = 1 + s["oil"] - s["inv"] - s["g"]
    s["imp"] = s["ex"] = p["alpha_c"] * s["c"]
    s["fr"] = s["oil"] / erosion
    s["mb"] = s["fr"] / p["s_fr"]
    s["d_g"], s["d_c"], s["m"], s["d"] = (p[x] * s["mb"] for x in ("s_g", "s_c", "s_m", "s_d"))
    s["d_i"] = p["di_loans"] * s["loans"]
    held = erosion * s["d_g"]
    s["b"] = (1 - s["rr"]) * s["d"] + s["d_c"] + s["d_i"] - s["loans"] + held
    s["omega"] = held / s["b"]
    s["tax"] = s["g"] - s["oil"] + (s["i_l"] / s["pi"] - 1) * s["b"]
    return s


@pytest.mark.parametrize(("regime", "policy_shock"), [("rate", "e_i"), ("money", "e_mu")])
def test_the_linear_model_is_the_linearised_paper(regime, policy_shock):
    linear = papers.load("interbank", regime, phi_b=3)
    p = dict(linear.parameters)
    s = steady_state(p)
    constants = {
        "cash_taste": s["m"] ** -p["sigma_m"] * s["c"] ** p["sigma_c"] * s["i"] / (s["i"] - 1),
        "work_taste": s["w"] * s["c"] ** -p["sigma_c"],
        "productivity": s["k"] ** -p["alpha"],
        "markup": MARKUP,
        "world": s["ex"],
        "spread": s["i_l"] - s["i_ib"],
        "other_reserves": s["mb"] - s["m"] - s["rr"] * s["d"],
        "di_bar": s["d_i"],
        "dc_bar": s["d_c"],
    } | {f"{name}_bar": s[name] for name in ("tax", "b", "omega")}
    shocks = dict.fromkeys([policy_shock, "e_oil", "e_g", "e_rer"], 0.01)
    exact = dsgelib.Model(
        LEVELS + RULES[regime], p | constants, shocks, steady_state=s, logs=True
    ).solve()
    ours = linear.solve(
        c_y=s["c"],
        inv_y=s["inv"],
        oil_fr=s["oil"] / s["fr"],
        rent_share=p["alpha"],
        wage_share=1 - p["alpha"],
        dc_loans=s["d_c"] / s["loans"],
        bonds_held=s["omega"] * s["b"] / s["d"],
    )
    for shock in shocks:
        expected = exact.irf(shock)
        assert np.allclose(ours.irf(shock)[expected.columns], expected, rtol=0, atol=1e-10), shock
