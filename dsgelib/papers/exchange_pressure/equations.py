"""The linear model. Every variable is a log deviation from the steady state.

Prices `p_*` are relative to the consumer price index, and `u_*` are the disturbances that the
paper defines but never simulates.
"""

from dsgelib.papers.blocks import ar1, calvo_curve, calvo_wage_curve, ces_demand, ces_price

HOUSEHOLDS = {
    "marginal_utility": "lam = u_taste - sigma_c*(c - h*c(-1))/(1 - h)",
    "euler": "lam = lam(+1) + i - pi_c(+1)",
    "real_rate": "r = i - pi_c(+1)",
    "money_demand": "sigma_m*m = u_money - lam - beta*i/(1 - beta)",
    "investment": "(1 + beta)*inv = inv(-1) + beta*inv(+1) + (q - p_i + u_inv)/varphi",
    "capital_value": "q = lam(+1) - lam + beta*(1 - delta)*q(+1) + (1 - beta*(1 - delta))*rk(+1)",
    "utilisation": "rk = psi*z",
    "capital": "k = (1 - delta)*k(-1) + delta*(inv + u_inv)",
    "wage": calvo_wage_curve("w", "pi_c", "sigma_l*l - lam + u_labour + u_w", "kappa_w", "tau_w"),
}

FIRMS = {
    "production": "y = u_a + alpha*(z + k(-1)) + (1 - alpha)*l",
    "factor_mix": "z + k(-1) - l = w - p_h - rk",
    "marginal_cost": "mc = (1 - alpha)*(w - p_h) + alpha*rk - u_a",
    # The paper adds each markup shock after dividing its curve by 1 + beta*tau.
    "home_phillips": calvo_curve("pi_h", "mc", "kappa_h", "tau_h") + " + (1 + beta*tau_h)*u_h",
    "consumer_import_phillips": calvo_curve("pi_fc", "rer + u_tariff - p_fc", "kappa_fc", "tau_fc")
    + " + (1 + beta*tau_fc)*u_fc",
    "capital_import_phillips": calvo_curve("pi_fi", "rer - p_fi", "kappa_fi", "tau_fi")
    + " + (1 + beta*tau_fi)*u_fi",
}

PRICES = {
    "cpi": "0 = (1 - alpha_c)*gamma_h^(1 - eta_c)*p_h + alpha_c*gamma_fc^(1 - eta_c)*p_fc",
    "investment_price": "p_i = " + ces_price("p_h", "p_fi", "alpha_i"),
    "home_price": "p_h = p_h(-1) + pi_h - pi_c",
    "consumer_import_price": "p_fc = p_fc(-1) + pi_fc - pi_c",
    "capital_import_price": "p_fi = p_fi(-1) + pi_fi - pi_c",
    "real_exchange_rate": "rer = rer(-1) + de + pi_star - pi_c",
}

TRADE = {
    "consumer_imports": ces_demand("c_f", "c", "eta_c", "p_fc"),
    "capital_imports": ces_demand("inv_f", "inv", "eta_i", "p_fi - p_i"),
    "imports": "imp = c_imp*(p_fc + c_f) + (1 - c_imp)*(p_fi + inv_f)",
    "exports": ces_demand("ex", "y_star", "eta_x", "p_h - rer"),
    "goods_market": "y = c_y*c + inv_y*(p_i + inv) + g_y*g + ex_y*(p_h + ex) - imp_y*imp",
}

STATE = {
    "budget": "g = s_oil*(rer + oil) + (1 - s_oil)*tax + s_dc*(dc - dc(-1) + pi_c)",
    "taxes": "tax = eta_tax*y + e_tax",
    "balance_sheet": "m = dc_m*dc + fr_m*(rer + fr)",
    "reserves": "fr = fr(-1) - pi_star + omega*oil_fr*oil + ex_fr*(p_h - rer + ex)"
    " - imp_fr*(imp - rer)",
}


def money_rule(reaction: str) -> str:
    """Base-money growth. The paper's two rules differ only in their `reaction` to the currency."""
    return f"mu = rho_mu*mu(-1) + phi_pi*(pi_h - target) + phi_y*y + {reaction} + v"


POLICY = {
    "depreciation": "de = k0*de(-1) + k1*(pi_c - pi_star) + k2*(fr - m) + u_de",
    "pressure": "emp = de + chi*(fr - fr(-1)) + e_emp",
    "money_growth": "mu = m - m(-1) + pi_c",
    "money_rule": money_rule("phi_emp*emp"),
}

SIMULATED_PROCESSES = {
    "depreciation_shock": ar1("u_de", "rho_de", "e_de"),
    "oil_revenue": ar1("oil", "rho_oil", "e_oil"),
    "money_shock": ar1("v", "rho_v", "e_v"),
}

OTHER_PROCESSES = {
    "taste_shock": ar1("u_taste", "rho_other", "e_taste"),
    "labour_shock": ar1("u_labour", "rho_other", "e_labour"),
    "money_demand_shock": ar1("u_money", "rho_other", "e_money"),
    "investment_shock": ar1("u_inv", "rho_other", "e_inv"),
    "technology": ar1("u_a", "rho_other", "e_a"),
    "wage_markup": ar1("u_w", "rho_w", "e_w"),
    "home_markup": ar1("u_h", "rho_other", "e_h"),
    "consumer_import_markup": ar1("u_fc", "rho_other", "e_fc"),
    "capital_import_markup": ar1("u_fi", "rho_other", "e_fi"),
    "tariff": ar1("u_tariff", "rho_tariff", "e_tariff"),
    "inflation_target": ar1("target", "rho_target", "e_target"),
    "foreign_output": ar1("y_star", "rho_other", "e_y_star"),
    "foreign_inflation": ar1("pi_star", "rho_other", "e_pi_star"),
}

EQUATIONS = (
    HOUSEHOLDS | FIRMS | PRICES | TRADE | STATE | POLICY | SIMULATED_PROCESSES | OTHER_PROCESSES
)
