"""The linear model. Variables are log deviations from the steady state, as fractions.

The exceptions are flows that can change sign (`tb`, `bop`, `transfers`) and the oil fund, which
are changes over steady-state GDP. Prices `p_*` are relative to the consumer price index, except
those of exports and oil, which are relative to the foreign price level.
"""

from dsgelib.papers.blocks import ar1, calvo_curve, calvo_wage_curve, ces_demand, ces_price

LOSS = "lambda_pi*pi^2 + lambda_y*y^2 + lambda_rer*rer^2"

HOUSEHOLDS = {
    "euler": "c = c(+1) - (i - pi(+1))/sigma_c",
    "money_demand": "sigma_m*m = sigma_c*c - beta*i/(1 - beta)",
    "cash_demand": "sigma_ms*ms = sigma_c*c - rer + beta*(de(+1) - i)/(1 - beta)",
    "investment": "q - p_i = varphi*(inv - inv(-1)) - beta*varphi*(inv(+1) - inv)",
    "capital_value": "q = (1 - beta*(1 - delta))*rk(+1) + beta*(1 - delta)*q(+1) - (i - pi(+1))",
    "capital": "k = (1 - delta)*k(-1) + delta*inv",
    "wage": calvo_wage_curve("w", "pi", "sigma_c*c + sigma_l*l", "kappa_w", "tau_w"),
}

FIRMS = {
    "production": "y_no = a + alpha*s_k*k(-1) + alpha_g*kg(-1) + omega*l + (1 - alpha - omega)*n",
    "labour_demand": "l = mc + y_no - w",
    "capital_demand": "k(-1) = mc + y_no - rk",
    "input_demand": "n = mc + y_no - p_n",
    "sales": "gross_y*y_no = (gross_y - ex_y)*y_h + ex_y*ex",
    "exports": "ex - y_h = eta_y*(rer + p_x - S_x - p_h)",
}

# What each kind of Calvo firm pays for one unit, over the price that it charges.
MARGINAL_COSTS = {
    "h": "mc - p_h",
    "x": "p_h + S_x - rer - p_x",
    "fc": "rer + S_fc - p_fc",
    "fi": "rer + S_fi - p_fi",
    "fn": "rer + S_fn - p_fn",
}
SELLERS = {
    "h": "home",
    "x": "export",
    "fc": "consumer_import",
    "fi": "capital_import",
    "fn": "input_import",
}

PHILLIPS_CURVES = {
    f"{SELLERS[j]}_phillips": calvo_curve(f"pi_{j}", cost, f"kappa_{j}", f"tau_{j}")
    for j, cost in MARGINAL_COSTS.items()
}

PRICES = {
    "cpi": "0 = " + ces_price("p_h", "p_fc", "alpha_c"),
    "investment_price": "p_i = " + ces_price("p_h", "p_fi", "alpha_i"),
    "input_price": "p_n = " + ces_price("p_h", "p_fn", "alpha_n"),
    "home_price": "p_h = p_h(-1) + pi_h - pi",
    "export_price": "p_x = p_x(-1) + pi_x - pi_star",
    "consumer_import_price": "p_fc = p_fc(-1) + pi_fc - pi",
    "capital_import_price": "p_fi = p_fi(-1) + pi_fi - pi",
    "input_import_price": "p_fn = p_fn(-1) + pi_fn - pi",
    "oil_price": "p_oil = rho_p_oil*p_oil(-1) + pi_oil - pi_star",
    "real_exchange_rate": "rer = rer(-1) + de + pi_star - pi",
}

# Government's baskets have the private import shares, and so the private price indices.
BASKETS = {
    "home_consumption": ces_demand("c_h", "c", "eta_c", "p_h"),
    "imported_consumption": ces_demand("c_f", "c", "eta_c", "p_fc"),
    "home_investment": ces_demand("inv_h", "inv", "eta_i", "p_h - p_i"),
    "imported_investment": ces_demand("inv_f", "inv", "eta_i", "p_fi - p_i"),
    "home_inputs": ces_demand("n_h", "n", "eta_n", "p_h - p_n"),
    "imported_inputs": ces_demand("imp_n", "n", "eta_n", "p_fn - p_n"),
    "home_public_consumption": ces_demand("cg_h", "cg", "eta_cg", "p_h"),
    "imported_public_consumption": ces_demand("cg_f", "cg", "eta_cg", "p_fc"),
    "home_public_investment": ces_demand("ig_h", "ig", "eta_ig", "p_h - p_i"),
    "imported_public_investment": ces_demand("ig_f", "ig", "eta_ig", "p_fi - p_i"),
}

MARKETS = {
    "consumer_imports": "(c_y + cg_y)*imp_c = c_y*c_f + cg_y*cg_f",
    "capital_imports": "(inv_y + ig_y)*imp_i = inv_y*inv_f + ig_y*ig_f",
    "home_market": "(gross_y - ex_y)*y_h = (1 - alpha_c)*(c_y*c_h + cg_y*cg_h)"
    " + (1 - alpha_i)*(inv_y*inv_h + ig_y*ig_h) + (1 - alpha_n)*n_y*n_h",
    "import_volume": "imp_y*imp = fc_y*imp_c + fi_y*imp_i + fn_y*imp_n",
    "import_price": "imp_y*p_f = fc_y*p_fc + fi_y*p_fi + fn_y*p_fn",
    "terms_of_trade": "tot = rer + p_x - p_f",
    "trade_balance": "tb = oil_y*(p_oil + oil) + ex_y*(p_x + ex) - imp_y*(p_f - rer + imp)",
    "gdp": "y = c_y*c + cg_y*cg + inv_y*(p_i + inv) + ig_y*(p_i + ig) + tb + tb_y*rer",
}

GOVERNMENT = {
    "budget": "transfers + cg_y*cg + ig_y*(p_i + ig) = t_w*wages_y*(w + l)"
    " + (1 - gamma_0)*oil_y*(rer + p_oil + oil) + dc_y*(dc - dc(-1) + pi)",
    "public_consumption": ar1("cg", "rho_cg", "e_cg"),
    "public_investment": "ig = rho_ig*ig(-1) + phi_dc*dc + e_ig",
    "public_capital": "kg = (1 - delta_g)*kg(-1) + delta_g*ig",
}

CENTRAL_BANK = {
    "balance_of_payments": "bop = tb - ms_y*ms",
    "reserves": "fr_y*(fr - fr(-1) + pi_star) = bop",
    "balance_sheet": "m = fr_m*(rer + fr) + (1 - fr_m)*dc",
    "depreciation": "de = k0*de(-1) + k1*(pi - pi_star) + k2*(rer + fr - m) + e_de",
    "money_growth": "mu = m - m(-1) + pi",
    "money_rule": "mu = rho_mu*mu(-1) + phi_pi*(pi - target) + phi_y*y + e_mu",
}

PROCESSES = {
    "oil_exports": ar1("oil", "rho_oil", "e_oil"),
    "export_cost": ar1("S_x", "rho_x", "e_x"),
    "consumer_import_cost": ar1("S_fc", "rho_fc", "e_fc"),
    "capital_import_cost": ar1("S_fi", "rho_fi", "e_fi"),
    "input_import_cost": ar1("S_fn", "rho_fn", "e_fn"),
    "technology": ar1("a", "rho_a", "e_a"),
    "oil_inflation": ar1("pi_oil", "rho_pi_oil", "e_pi_oil"),
    "foreign_inflation": ar1("pi_star", "rho_pi_star", "e_pi_star"),
    "inflation_target": ar1("target", "rho_target", "e_target"),
}

EQUATIONS = (
    HOUSEHOLDS
    | FIRMS
    | PHILLIPS_CURVES
    | PRICES
    | BASKETS
    | MARKETS
    | GOVERNMENT
    | CENTRAL_BANK
    | PROCESSES
)

# Our addition. The fund is held abroad and, like reserves in the paper, earns no interest.
OIL_FUND = {
    "deposit": "deposit = saved*oil_y*(p_oil + oil) - payout*fund(-1)",
    "fund": "fund = fund(-1) + deposit",
}
