"""The linear model. The paper prints only nonlinear conditions; numbers in brackets are its own.

Variables are log deviations from the steady state, as fractions. The exceptions are `tax`, `dc`,
`fr` and `df`: these are changes in level, in units of one quarter's steady-state output, because
the first two can be negative.
"""

from dsgelib.model.records import Label
from dsgelib.papers.blocks import ar1, calvo_curve, calvo_wage_curve

HOUSEHOLDS = {
    "bundle": "(c_y + chi*cg_y)*c_total = c_y*c + chi*cg_y*cg",  # (2)
    "marginal_utility": "lam = u_b - sigma_c/(1 - h)*(c_total - h*c_total(-1))",
    "euler": "lam = lam(+1) + i - pi(+1)",  # (6)
    "money_demand": "sigma_m*m = u_m + u_b - lam - i/(pibar/beta - 1)",  # (7)
    "investment": "q + u_inv = phi_inv*(inv - inv(-1)) - beta*phi_inv*(inv(+1) - inv)",  # (8)
    "tobin_q": "q = lam(+1) - lam + beta*(1 - delta)*q(+1) + (1 - beta*(1 - delta))*rk(+1)",  # (9)
    "capital": "k = (1 - delta)*k(-1) + delta*(inv + u_inv)",  # (5)
    "utilisation": "z = psi*rk",
    "substitution": "mrs = u_b + u_l + sigma_l*l - lam",
    "wages": calvo_wage_curve("w", "pi", "mrs + u_w", "kappa_w", "tau_w"),  # (10), (11)
}

FIRMS = {
    "production": "y = (1 + phi_fix)*(a + alpha*(z + k(-1)) + (1 - alpha)*l + eta*kg(-1))",  # (14)
    "factor_mix": "z + k(-1) - l = w - rk",  # (15)
    "marginal_cost": "mc = (1 - alpha)*w + alpha*rk - a - eta*kg(-1)",  # (16)
    "phillips": calvo_curve("pi", "mc + u_p", "kappa_p", "tau_p"),  # (17), (18)
}

GOVERNMENT = {
    "budget": "(cg_y + ig_y)*g = tax + dc - (dc(-1) - dc_y*pi)/pibar + omega*oil_y*oil",  # (19)
    "spending": "(cg_y + ig_y)*g = cg_y*cg + ig_y*ig",  # (20)
    "public_capital": "kg = (1 - delta_g)*kg(-1) + delta_g*ig",  # (21)
    "public_investment": ar1("ig", "rho_ig", "e_ig + nu_oil*e_oil"),  # (22)
    "current_spending": ar1("cg", "rho_cg", "e_cg"),  # (23)
}

OIL_AND_MONEY = {
    "base_money": "m_y*m = dc + fr",  # (24)
    "reserves": "fr = (fr(-1) - fr_y*pi)/pibar + omega*oil_y*oil",  # (25)
    "fund": "df = (df(-1) - df_y*pi)/pibar + (1 - omega)*oil_y*oil",  # (26)
    "oil_revenue": ar1("oil", "rho_oil", "e_oil"),  # (27)
    "money_growth": "mu = m - m(-1) + pi",
    "target": ar1("pistar", "rho_pistar", "e_pistar"),  # (28)
}

MARKETS = {
    "goods_market": "y = c_y*c + inv_y*inv + cg_y*cg + ig_y*ig + alpha*z",
    "total_investment": "(inv_y + ig_y)*inv_total = inv_y*inv + ig_y*ig",
}

DISTURBANCES = {
    "technology": ar1("a", "rho_a", "e_a"),
    "preference_shock": ar1("u_b", "rho_b", "e_b"),
    "labour_shock": ar1("u_l", "rho_l", "e_l"),
    "money_demand_shock": ar1("u_m", "rho_m", "e_m"),
    "investment_shock": ar1("u_inv", "rho_inv", "e_inv"),
    "wage_markup": ar1("u_w", "rho_w", "e_w"),
    "price_markup": ar1("u_p", "rho_p", "e_p"),
}

ECONOMY = HOUSEHOLDS | FIRMS | GOVERNMENT | OIL_AND_MONEY | MARKETS | DISTURBANCES

RULE = {
    "money_rule": "mu = rho_mu*mu(-1) + omega_pi*(pi - pistar) + omega_y*y + v",  # (28)
    "policy_shock": ar1("v", "rho_v", "e_v"),
}

LOSS = "(pi - pistar)^2 + lambda_y*y^2"  # (29), with the weight on inflation scaled to one

OBSERVABLES = ("y", "pi", "mu", "c", "cg", "oil", "inv_total", "w", "l")

IN_OUTPUT_UNITS = ("tax", "dc", "fr", "df")
_SHARE, _RATE = "per cent of a quarter's output", "points a quarter"

LABELS = {
    "y": Label("y", "output"),
    "c": Label("c", "private consumption"),
    "inv": Label(r"\mathit{inv}", "private investment"),
    "l": Label("l", "employment"),
    "w": Label("w", "real wage"),
    "pi": Label(r"\pi", "inflation", _RATE),
    "m": Label("m", "real money balances"),
    "mu": Label(r"\mu", "base money growth", _RATE),
    "cg": Label("c^G", "current spending"),
    "ig": Label("i^G", "public investment"),
    "g": Label("g", "government spending"),
    "oil": Label(r"\mathit{oil}", "oil revenue"),
    "i": Label("i", "nominal interest rate", _RATE),
    "c_total": Label("c^T", "total consumption"),
    "inv_total": Label(r"\mathit{inv}^T", "total investment"),
    "lam": Label(r"\lambda", "marginal utility"),
    "mrs": Label(r"\mathit{mrs}", "marginal rate of substitution"),
    "q": Label("q", "price of installed capital"),
    "k": Label("k", "private capital"),
    "kg": Label("k^G", "public capital"),
    "z": Label("z", "utilisation of capital"),
    "rk": Label("r^k", "rental rate of capital"),
    "mc": Label(r"\mathit{mc}", "real marginal cost"),
    "tax": Label(r"\mathit{tax}", "net taxes", _SHARE),
    "dc": Label(r"\mathit{dc}", "central bank credit", _SHARE),
    "fr": Label(r"\mathit{fr}", "foreign reserves", _SHARE),
    "df": Label(r"\mathit{df}", "development fund", _SHARE),
    "pistar": Label(r"\pi^*", "inflation target", _RATE),
    "a": Label("a", "technology"),
    "u_b": Label("u^b", "wish to consume now"),
    "u_l": Label("u^l", "dislike of work"),
    "u_m": Label("u^m", "wish to hold money"),
    "u_inv": Label(r"u^{\mathit{inv}}", "efficiency of private investment"),
    "u_w": Label("u^w", "wage mark-up"),
    "u_p": Label("u^p", "price mark-up"),
}
RULE_LABELS = {"v": Label("v", "disturbance to the money rule")}
