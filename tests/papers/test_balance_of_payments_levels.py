"""The linear equations against the same economy written in levels and linearised by the library."""

import numpy as np
import pytest

import dsgelib
from dsgelib import papers


def basket(price, total, home, foreign, foreign_price, share, eta):
    """Demands, with the quantity aggregator where the linear model has the price index."""
    power = f"(1 - 1/{eta})"
    return [
        f"{home} = (p_h/{price})^(-{eta})*{total}",
        f"{foreign} = ({foreign_price}/{price})^(-{eta})*{total}",
        f"{total}^{power} = (1 - {share})*{home}^{power} + {share}*{foreign}^{power}",
    ]


def calvo(j, cost, demand):
    """Exact indexed Calvo pricing, with an elasticity of 7 between varieties."""
    drift = f"(pi_{j}(+1)/pi_{j}^tau_{j})"
    weight, kept = f"(1 - beta*theta_{j})*c^(-sigma_c)*{demand}", f"beta*theta_{j}"
    return [
        f"top_{j} = {weight}*{cost} + {kept}*{drift}^7*top_{j}(+1)",
        f"bottom_{j} = {weight} + {kept}*{drift}^6*bottom_{j}(+1)",
        f"1 = theta_{j}*(pi_{j}/pi_{j}(-1)^tau_{j})^6 + (1 - theta_{j})*(top_{j}/bottom_{j})^(-6)",
    ]


WAGE_DRIFT = "(w(+1)*pi(+1)/w/pi^tau_w)"
GROWTH, NEXT_GROWTH = "(inv/inv(-1))", "(inv(+1)/inv)"
IMPORTS = "(fc_y*p_fc*imp_c + fi_y*p_fi*imp_i + fn_y*p_fn*imp_n)"
EXPORTS = "(oil_y*p_oil*oil + ex_y*p_x*ex)"

# Each variable is a level over its steady state, so every steady state is one.
LEVELS = [
    "c^(-sigma_c) = c(+1)^(-sigma_c)*i/pi(+1)",
    "(1 - beta)*m^(-sigma_m) = c^(-sigma_c)*(1 - beta/i)",
    "(1 - beta)*ms^(-sigma_ms) = rer*c^(-sigma_c)*(1 - beta*de(+1)/i)",
    f"p_i = q*(1 - varphi/2*({GROWTH} - 1)^2 - varphi*{GROWTH}*({GROWTH} - 1))"
    f" + q(+1)*beta*pi(+1)/i*{NEXT_GROWTH}^2*varphi*({NEXT_GROWTH} - 1)",
    "q = beta*pi(+1)/i*((1/beta - 1 + delta)*rk(+1) + (1 - delta)*q(+1))",
    f"k = (1 - delta)*k(-1) + (1 - varphi/2*({GROWTH} - 1)^2)*delta*inv",
    "top_w = (1 - beta*theta_w)*l^(1 + sigma_l)"
    f" + beta*theta_w*{WAGE_DRIFT}^(epsilon_w*(1 + sigma_l))*top_w(+1)",
    "bottom_w = (1 - beta*theta_w)*c^(-sigma_c)*w*l"
    f" + beta*theta_w*{WAGE_DRIFT}^(epsilon_w - 1)*bottom_w(+1)",
    "1 = theta_w*(w*pi/w(-1)/pi(-1)^tau_w)^(epsilon_w - 1)"
    " + (1 - theta_w)*(top_w/bottom_w)^((1 - epsilon_w)/(1 + sigma_l*epsilon_w))",
    "y_no = a*(k(-1)^s_k*kg(-1)^(1 - s_k))^alpha*l^omega*n^(1 - alpha - omega)",
    "w*l = mc*y_no",
    "rk*k(-1) = mc*y_no",
    "p_n*n = mc*y_no",
    "gross_y*y_no^(1 + 1/eta_y) = (gross_y - ex_y)*y_h^(1 + 1/eta_y) + ex_y*ex^(1 + 1/eta_y)",
    "ex/y_h = (rer*p_x/S_x/p_h)^eta_y",
    *calvo("h", "mc/p_h", "y_h"),
    *calvo("x", "p_h*S_x/(rer*p_x)", "ex"),
    *calvo("fc", "rer*S_fc/p_fc", "imp_c"),
    *calvo("fi", "rer*S_fi/p_fi", "imp_i"),
    *calvo("fn", "rer*S_fn/p_fn", "imp_n"),
    *(f"p_{j} = p_{j}(-1)*pi_{j}/pi" for j in ("h", "fc", "fi", "fn")),
    "p_x = p_x(-1)*pi_x/pi_star",
    "p_oil = p_oil(-1)^rho_p_oil*pi_oil/pi_star",
    "rer = rer(-1)*de*pi_star/pi",
    *basket("1", "c", "c_h", "c_f", "p_fc", "alpha_c", "eta_c"),
    *basket("p_i", "inv", "inv_h", "inv_f", "p_fi", "alpha_i", "eta_i"),
    *basket("p_n", "n", "n_h", "imp_n", "p_fn", "alpha_n", "eta_n"),
    *basket("p_cg", "cg", "cg_h", "cg_f", "p_fc", "alpha_c", "eta_cg"),
    *basket("p_ig", "ig", "ig_h", "ig_f", "p_fi", "alpha_i", "eta_ig"),
    "fc_y*imp_c = alpha_c*(c_y*c_f + cg_y*cg_f)",
    "fi_y*imp_i = alpha_i*(inv_y*inv_f + ig_y*ig_f)",
    "(gross_y - ex_y)*y_h = (1 - alpha_c)*(c_y*c_h + cg_y*cg_h)"
    " + (1 - alpha_i)*(inv_y*inv_h + ig_y*ig_h) + (n_y - fn_y)*n_h",
    f"y = c_y*c + cg_y*p_cg*cg + inv_y*p_i*inv + ig_y*p_ig*ig + rer*{EXPORTS} - {IMPORTS}",
    f"fr_y*(fr - fr(-1)/pi_star) = {EXPORTS} - ms_y*ms - {IMPORTS}/rer",
    "m = fr_m*rer*fr + (1 - fr_m)*dc",
    "kg = (1 - delta_g)*kg(-1) + delta_g*ig",
    "ig = ig(-1)^rho_ig*dc^phi_dc*exp(e_ig)",
    "de = de(-1)^k0*(pi/pi_star)^k1*(rer*fr/m)^k2*exp(e_de)",
    "mu = m*pi/m(-1)",
    "mu = mu(-1)^rho_mu*(pi/target)^phi_pi*y^phi_y*exp(e_mu)",
    *(f"S_{j} = S_{j}(-1)^rho_{j}*exp(e_{j})" for j in ("x", "fc", "fi", "fn")),
    *(
        f"{x} = {x}(-1)^rho_{x}*exp(e_{x})"
        for x in ("oil", "a", "cg", "pi_oil", "pi_star", "target")
    ),
]


@pytest.fixture(scope="module")
def models():
    linear = papers.load("balance_of_payments")
    parts = LEVELS, linear.statement.parameters, linear.statement.shocks
    ones = dict.fromkeys(dsgelib.Model(*parts).variables, 1)
    return linear, dsgelib.Model(*parts, steady_state=ones, logs=True)


@pytest.mark.parametrize(
    "values", [{}, {"oil_y": 0.15, "s_c": 0.7, "eta_c": 2, "eta_ig": 0.6, "theta_fi": 0.7}]
)
def test_levels_give_the_same_responses(models, values):
    linear, levels = (model.solve(**values) for model in models)
    shared = [name for name in linear.model.variables if name in levels.model.variables]
    assert len(shared) > 55
    for shock in linear.model.shocks:
        ours, exact = (solution.irf(shock, 30, 1.0)[shared] for solution in (linear, levels))
        assert np.allclose(ours, exact, atol=1e-8), shock
