"""The linear model. Every variable is a log deviation from the steady state.

Interest rates are gross. `p_h` and `p_f` are relative to the consumer price index, and `p_x` to
the foreign one. A parameter `s_*` is a ratio to the monetary base, and `*_y` to non-oil output.
Comments give the paper's equation numbers.
"""

from dsgelib.model.records import Label
from dsgelib.papers.blocks import ar1, calvo_curve, ces_demand, ces_price

HOUSEHOLDS = {
    "euler": "c = c(+1) - (i - pi(+1))/sigma_c",  # 10, 11
    "real_rate": "r = i - pi(+1)",
    "money_demand": "sigma_m*m = sigma_c*c - i/(R_d - 1)",  # 15
    "labour_supply": "w = sigma_l*l + sigma_c*c",  # 16
    "capital_value": "q = beta*q(+1) + (1 - beta*(1 - delta))*rk(+1) - r",  # 17, as psi is 0
    "capital_price": "q = psi*(k - k(-1))",
    "capital": "k = (1 - delta)*k(-1) + delta*inv",  # 3
}

FIRMS = {
    "production": "y = a + alpha*k(-1) + (1 - alpha)*l",  # 18
    "loan_demand": "loans = wage_share*(w + l) + rent_share*(rk + k(-1))",  # 20
    "factor_mix": "rk - w = l - k(-1)",  # 25
    "marginal_cost": "mc = chi*i_l + (1 - alpha)*w + alpha*rk - a - p_h",  # 26
    "home_phillips": calvo_curve("pi_h", "mc + e_h", "kappa_h", "tau_h"),  # 28
}

TRADE = {
    "import_phillips": calvo_curve("pi_f", "rer - p_f + e_f", "kappa_f", "tau_f"),  # 37
    "export_phillips": calvo_curve("pi_x", "p_h - rer - p_x + e_x", "kappa_x", "tau_x"),  # 38
    "cpi": "0 = " + ces_price("p_h", "p_f", "alpha_c"),  # 6
    "home_price": "p_h = p_h(-1) + pi_h - pi",
    "import_price": "p_f = p_f(-1) + pi_f - pi",
    "export_price": "p_x = p_x(-1) + pi_x - pi_star",
    "imports": ces_demand("imp", "c", "eta_c", "p_f"),  # 8
    "exports": ces_demand("ex", "y_star", "eta_x", "p_x"),  # 39
    "goods_market": "y + oil_y*(rer + oil) = c_y*c + inv_y*inv + g_y*g + ex_y*(ex - imp)",  # 66
}

BORROWING = "gamma_y*y + gamma_rr*rr(-1) + e_borrow"  # 42

BANK = {
    "bank_funds": "s_funds*funds = s_d*((1 - rr_bar)*d - rr_bar*rr) + s_c*d_c + s_i*d_i",  # 40
    "bank_assets": "s_funds*funds = s_l*loans + s_b*b - s_omega*omega",  # 40
    "bond_rate": "i_b = i_l",  # 50
    "central_bank_rate": "i_c = i_l",  # 50
    "loan_rate": "i_l = i + rr_bar/(1 - rr_bar)*rr",  # 51
    "interbank_rate": "R_l*i_l = R_ib*i_ib + phi_di*d_i",  # 52
}

GOVERNMENT = {
    "budget": "b_y*b = R_l/pi_bar*b_y*(i_b(-1) + b(-1) - pi)"
    " + g_y*g - tax_y*tax - oil_y*(rer + oil)",  # 54
    "taxes": "tax = eta_tax*y + phi_b*b(-1)",  # 55
}

CENTRAL_BANK = {
    "base_sources": "mb = s_fr*fr + s_g*d_g + s_c*d_c",  # 57
    "base_uses": "mb = s_m*m + rr_bar*s_d*(rr + d)",  # 67
    "base_growth": "mu = mb - mb(-1) + pi",  # 58
    "foreign_reserves": "fr = oil_fr*(rer + oil) + (fr(-1) - pi)/pi_bar",  # 59
    "government_credit": "d_g = purchases*(omega + b) + (d_g(-1) - pi)/pi_bar",  # 62
}

PROCESSES = {
    "exchange_rate": ar1("rer", "rho_rer", "e_rer"),  # 61, moved to the real rate
    "technology": ar1("a", "rho_a", "e_a"),  # 19
    "oil_revenue": ar1("oil", "rho_oil", "e_oil"),  # 53
    "spending": ar1("g", "rho_g", "e_g"),  # 56
    "foreign_output": ar1("y_star", "rho_y_star", "e_y_star"),  # 68
    "foreign_inflation": ar1("pi_star", "rho_pi_star", "e_pi_star"),  # 69
}

EQUATIONS = HOUSEHOLDS | FIRMS | TRADE | BANK | GOVERNMENT | CENTRAL_BANK | PROCESSES

RULES = {
    "rate": {"rate_rule": "i_ib = rho_i*i_ib(-1) + phi_pi*pi + phi_y*y + phi_mu*mu + e_i"},  # 63
    "money": {
        "money_rule": "mu = rho_mu*mu(-1) + nu_pi*(pi - target) + nu_y*y + e_mu",  # 64
        "inflation_target": ar1("target", "rho_target", "e_target"),  # 65
    },
}

# The paper is two equations short. A closure takes three of these four in place of its eq. 42,
# and the quantity that is left out clears the bank's balance sheet.
CLOSING = {
    "interbank_borrowing": f"d_i = {BORROWING}",
    "central_bank_borrowing": f"d_c = {BORROWING}",
    "reserve_ratio": "rr = 0",
    "bond_share": "omega = 0",
}

LABELS = {
    "y": Label("y", "non-oil output"),
    "c": Label("c", "consumption"),
    "inv": Label(r"\mathit{inv}", "investment"),
    "k": Label("k", "capital, end of period"),
    "q": Label("q", "price of capital"),
    "l": Label("l", "labour"),
    "w": Label("w", "real wage"),
    "rk": Label("r^k", "rent of capital"),
    "m": Label("m", "households' real cash"),
    "mc": Label(r"\mathit{mc}", "real marginal cost"),
    "pi": Label(r"\pi", "inflation"),
    "pi_h": Label(r"\pi^h", "inflation of home goods"),
    "pi_f": Label(r"\pi^f", "inflation of imports"),
    "pi_x": Label(r"\pi^x", "inflation of exports, in foreign money"),
    "p_h": Label("p^h", "relative price of home goods"),
    "p_f": Label("p^f", "relative price of imports"),
    "p_x": Label("p^x", "price of exports relative to foreign goods"),
    "imp": Label(r"\mathit{imp}", "imports"),
    "ex": Label(r"\mathit{ex}", "non-oil exports"),
    "rer": Label(r"\mathit{rer}", "real exchange rate"),
    "i": Label("i", "deposit rate"),
    "r": Label("r", "real interest rate"),
    "i_l": Label("i^l", "loan rate"),
    "i_ib": Label("i^{ib}", "interbank rate"),
    "i_b": Label("i^b", "rate on government bonds"),
    "i_c": Label("i^c", "central bank's lending rate"),
    "loans": Label(r"\mathit{loans}", "real bank loans"),
    "funds": Label(r"\mathit{funds}", "funds that banks can lend"),
    "d": Label("d", "real deposits"),
    "d_i": Label("d^i", "interbank borrowing"),
    "d_c": Label("d^c", "borrowing from the central bank"),
    "d_g": Label("d^g", "central bank's claims on the government"),
    "rr": Label(r"\mathit{rr}", "required reserve ratio"),
    "omega": Label(r"\omega", "central bank's share of bonds"),
    "b": Label("b", "real government debt"),
    "tax": Label(r"\mathit{tax}", "real taxes"),
    "g": Label("g", "government spending"),
    "oil": Label(r"\mathit{oil}", "oil revenue, in foreign goods"),
    "mb": Label(r"\mathit{mb}", "real monetary base"),
    "mu": Label(r"\mu", "growth of the nominal base"),
    "fr": Label(r"\mathit{fr}", "real foreign reserves"),
    "a": Label("a", "technology"),
    "y_star": Label("y^*", "world output"),
    "pi_star": Label(r"\pi^*", "world inflation"),
}
TARGET = {"target": Label(r"\pi^T", "inflation target")}
