"""The linear system of the paper's Section 5, what closes it, and what our derivation changes.

Variables are log deviations, so 0.01 is one per cent. The suffix `_f` marks the paper's
flexible-price benchmark, and `_star` the rest of the world.
"""

from dsgelib.model.records import Label
from dsgelib.papers.blocks import ar1


def _phillips(inflation: str, slope: str, cost: str) -> str:
    """Calvo pricing with full indexation, in the paper's form."""
    return f"{inflation} = (beta*{inflation}(+1) + {inflation}(-1))/(1 + beta) + {slope}*({cost})"


_GAPS = "(sigma_l + sigma_c/(1 - theta))*x - Gamma/(1 - theta)*(rer - rer_f)"
_COST_H = f"{_GAPS} + Omega/(1 - theta)*p_HN"
_COST_N = f"{_GAPS} + (1 + Omega/(1 - theta))*p_HN"


def _foreign_phillips(sign: str) -> str:
    cost = f"(sigma_l {sign} sigma_c)*y_star - (1 + sigma_l)*a_star"
    return _phillips("pi_star", "slope_star", cost)


def _real_exchange_rate(premium: str) -> str:
    return (
        "rer = rer(+1) - (rer_f(+1) - rer_f) - (sigma_c*(x(+1) - x)"
        f" + sigma_c*theta*lam*omega/(1 - theta)*(pi_H(+1) - pi_N(+1)) + (1 - theta)*{premium})"
        "/(1 + Gamma)"
    )


PRINTED = {
    "is_curve": "x = x(+1) - f*(r - r_f) - g_d*d",
    "natural_rate": "r_f = (y_f(+1) - y_f)/f + (sigma_c*f - 1)/(sigma_c*f)*r_star"
    " - (1 - theta)/(sigma_c*f)*(z_c(+1) - z_c)",
    "natural_output": "y_f = (sigma_c*theta*y_star + Gamma*rer_f + (1 + sigma_l)*(1 - theta)*a"
    " + (1 - theta)*(z_c - z_n))/(sigma_c + sigma_l*(1 - theta))",
    "demand": "y = (1 - theta)*c + theta*y_star - theta*lam*omega/(1 - theta)*p_HN"
    " + theta*phi/(1 - theta)*rer",
    "real_rate": "r = i - h_H*pi_H(+1) - (1 - h_H)*pi_N(+1)",
    "foreign_real_rate": "r_star = i_star - pi_star(+1)",
    "gap": "x = y - y_f",
    "productivity": "a = (1 - lam)*a_H + lam*a_N",
    "phillips_H": _phillips("pi_H", "slope_H", _COST_H),
    "phillips_N": _phillips("pi_N", "slope_N", _COST_N),
    "foreign_phillips": _foreign_phillips("-"),
    "foreign_is": "y_star = y_star(+1) - r_star/sigma_c",
    "real_exchange_rate": _real_exchange_rate("k_d*d"),
    "natural_exchange_rate": "rer_f = (sigma_c*(y_f - y_star) - (1 - theta)*z_c)/(1 + Gamma)",
    "foreign_assets": "d = m_d*(d(-1) - s_H*pi_H - (1 - s_H)*pi_N"
    " - theta/(1 - theta)*(rer - rer(-1) - rer_f + rer_f(-1)) + (beta - 1)*(nx - nx_f))",
    "trade_balance": "nx = ((1 - theta - alpha)*x + Z*p_HN + H*(rer - rer_f))"
    "/((1 - theta)*(1 - alpha)) + nx_f",
    "natural_trade_balance": "nx_f = ((1 - theta - alpha)*y_f + alpha*theta*y_star + H*rer_f)"
    "/((1 - theta)*(1 - alpha))",
    "price_H": "p_H = (lam*p_HN - theta*rer)/(1 - theta)",
    "price_N": "p_N = -s_H*p_HN - theta/(1 - theta)*rer",
    # The paper has price levels here. Their difference says the same without a unit root.
    "relative_price": "p_HN = p_HN(-1) + pi_H - pi_N",
    "consumption_shock": ar1("z_c", "rho_c", "e_c"),
    "money_demand_shock": ar1("z_m", "rho_m", "e_m"),
    "labour_shock": ar1("z_n", "rho_n", "e_n"),
    "productivity_H": ar1("a_H", "rho_aH", "e_aH"),
    "premium_shock": ar1("z_p", "rho_p", "e_p"),
    "foreign_productivity": ar1("a_star", "rho_astar", "e_astar"),
}

# The printed system is four equations short.
CLOSURE = {
    "cpi": "pi = s_H*pi_H + (1 - s_H)*pi_N + theta/(1 - theta)*(rer - rer(-1))",
    "depreciation": "de = rer - rer(-1) + pi - pi_star",
    "foreign_rule": "i_star = rho_istar*i_star(-1)"
    " + (1 - rho_istar)*(phi_pistar*pi_star + phi_ystar*y_star)",
    "productivity_N": ar1("a_N", "rho_aN", "e_aN"),
}

# The paper's (4), which Section 5 leaves out. It feeds back only where reserves back money.
MONEY = {
    "money_demand": "m = (sigma_c*c - beta/(1 - beta)*i + z_m - z_c)/sigma_m",
    "money_growth": "mu = m - m(-1) + pi",
}

RATE_RULE = "i = h0*i(-1) + h1*pi + h2*y + h3*rer + e_i"
RATE_RULE_ON_R = RATE_RULE.replace("h2*y", "h2*r")
DEPRECIATION_RULE = (
    "de = kappa0*de(-1) + kappa1*pi + kappa2*y + kappa3*rer + kappa4*(rer + fr - y) + e_de"
)
RATE_RULE_ON_GAP = RATE_RULE.replace("h2*y", "h2*x")
DEPRECIATION_RULE_ON_GAP = DEPRECIATION_RULE.replace("kappa2*y", "kappa2*x")
TABLE_3_RULE = "i = rho_i*i(-1) + psi1*pi + psi2*x + e_i"
CONSTANT_RESERVES = "fr = 0"
MONEY_BACKING = "rer + fr = m"

# What follows from the paper's Sections 3 and 4, where Section 5 prints something else.
REDERIVED = {
    "premium": {
        "is_curve": "x = x(+1) - f*(r - r_f) + g_d*(d - z_p/k_d)",
        "real_exchange_rate": _real_exchange_rate("(k_d*d - z_p)"),
    },
    "costs": {
        "phillips_H": _phillips("pi_H", "slope_H", f"{_COST_H} + a - a_H"),
        "phillips_N": _phillips("pi_N", "slope_N", f"{_COST_N} + a - a_N"),
    },
    "foreign": {"foreign_phillips": _foreign_phillips("+")},
    "accounts": {
        "trade_balance": "nx = y + (1 - lam)*p_H + lam*p_N - c",
        "natural_trade_balance": "nx_f = theta*(y_star - y_f + (phi/(1 - theta) - 1)*rer_f)"
        "/(1 - theta)",
        "foreign_assets": "beta*d = d(-1) + nx - fr_y*(beta*fr - fr(-1))",
    },
}

LABELS = {
    "x": Label("x", "output gap"),
    "y": Label("y", "output"),
    "c": Label("c", "consumption"),
    "nx": Label("nx", "trade balance"),
    "d": Label("d", "foreign assets"),
    "rer": Label("q", "real exchange rate"),
    "de": Label(r"\Lambda", "nominal depreciation"),
    "fr": Label("R", "foreign reserves"),
    "i": Label("i", "bank interest rate"),
    "r": Label("r", "real interest rate"),
    "pi": Label(r"\pi", "inflation"),
    "pi_H": Label(r"\pi^H", "inflation of home traded goods"),
    "pi_N": Label(r"\pi^N", "inflation of non-traded goods"),
    "p_H": Label("p^H", "price of home traded goods over the CPI"),
    "p_N": Label("p^N", "price of non-traded goods over the CPI"),
    "p_HN": Label(r"\delta", "traded over non-traded price"),
    "m": Label("m", "real money balances"),
    "mu": Label(r"\mu", "money growth"),
    "y_f": Label("y^f", "flexible-price output"),
    "r_f": Label("r^f", "flexible-price real interest rate"),
    "rer_f": Label("q^f", "flexible-price real exchange rate"),
    "nx_f": Label("nx^f", "flexible-price trade balance"),
    "y_star": Label("y^*", "foreign output"),
    "pi_star": Label(r"\pi^*", "foreign inflation"),
    "i_star": Label("i^*", "foreign interest rate"),
    "r_star": Label("r^*", "foreign real interest rate"),
    "a": Label("a", "average home productivity"),
    "a_H": Label("a^H", "productivity in traded goods"),
    "a_N": Label("a^N", "productivity in non-traded goods"),
    "a_star": Label("a^*", "foreign productivity"),
    "z_c": Label("z^c", "taste for consumption"),
    "z_m": Label("z^m", "taste for money"),
    "z_n": Label("z^n", "dislike of work"),
    "z_p": Label("z^p", "exogenous part of the risk premium"),
}
