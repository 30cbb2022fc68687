"""The small open economy: the New Keynesian model with trade, a foreign bond and an exchange rate.

Variables are log deviations in per cent. The trade balance `tb` and foreign assets `b` can be
negative, so they are levels, in per cent of one quarter's steady-state output. The prices `p_h`
and `p_f` are relative to the consumer price index. Foreign prices and interest are constant.
"""

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

EQUATIONS = {
    "euler": "c = c(+1) - (i - pi(+1))/sigma",
    "labour_supply": "w = sigma*c + sigma_l*y",
    "home_phillips": "pi_h = beta*pi_h(+1) + kappa_h*(w - p_h)",
    # Multiplied through by theta_f, so that zero is allowed: it gives the law of one price.
    "import_phillips": "theta_f*(pi_f - beta*pi_f(+1))"
    " = (1 - theta_f)*(1 - beta*theta_f)*(rer - p_f)",
    "home_demand": "c_h = c - eta_c*p_h",
    "imports": "imp = c - eta_c*p_f",
    "cpi": "0 = (1 - alpha_c)*p_h + alpha_c*p_f",
    "home_price": "p_h = p_h(-1) + pi_h - pi",
    "import_price": "p_f = p_f(-1) + pi_f - pi",
    "real_exchange_rate": "rer = rer(-1) + de - pi",
    "exports": "ex = y_star - eta_x*(p_h - rer)",
    "goods_market": "y = (1 - alpha_c)*c_h + alpha_c*ex",
    "trade_balance": "tb = alpha_c*(p_h + ex - rer - imp)",
    "foreign_assets": "b = b(-1)/beta + tb",
    "interest_parity": "i = de(+1) - psi_b*b + u_b",
    "policy": "(1 - omega)*(i - phi_pi*pi - v) = omega*de",
    "policy_shock": "v = rho_v*v(-1) + e_v",
    "foreign_demand": "y_star = rho_x*y_star(-1) + e_x",
    "premium_shock": "u_b = rho_b*u_b(-1) + e_b",
}

_AS_BEFORE = "as in the New Keynesian chapter"


PARAMETERS = {
    "beta": assumed(0.99, r"\beta", "discount factor", _AS_BEFORE),
    "sigma": assumed(1, r"\sigma", "curvature of utility in consumption", _AS_BEFORE),
    "sigma_l": assumed(1, r"\sigma_l", "inverse elasticity of labour supply", _AS_BEFORE),
    "theta": assumed(0.75, r"\theta", "share of home prices not reset", _AS_BEFORE),
    "phi_pi": assumed(1.5, r"\phi_\pi", "response of the interest rate to inflation", _AS_BEFORE),
    "alpha_c": assumed(0.2, r"\alpha_c", "share of imports", "Iran's imports over GDP"),
    "eta_c": assumed(1.5, r"\eta_c", "substitution between home goods and imports"),
    "eta_x": assumed(1.5, r"\eta_x", "price elasticity of exports"),
    "theta_f": assumed(0, r"\theta_f", "share of import prices not reset", "the law of one price"),
    "psi_b": assumed(0.01, r"\psi_b", "response of the risk premium to foreign debt"),
    "omega": assumed(0, r"\omega", "weight of the exchange rate in policy", "a float; 1 is a peg"),
    "rho_v": assumed(0.5, r"\rho_v", "persistence of the policy shock", _AS_BEFORE),
    "rho_x": assumed(0.8, r"\rho_x", "persistence of foreign demand"),
    "rho_b": assumed(0.8, r"\rho_b", "persistence of the premium shock"),
    "kappa_h": Parameter(
        "(1 - theta)*(1 - beta*theta)/theta", r"\kappa_h", "slope of the home Phillips curve"
    ),
}

SHOCKS = {
    "e_v": assumed(0.25, "e^v", "shock to the interest rate", _AS_BEFORE),
    "e_x": assumed(10, "e^x", "shock to foreign demand"),
    "e_b": assumed(1, "e^b", "shock to the risk premium"),
}

_RATE, _SHARE = "points a quarter", "per cent of a quarter's output"

LABELS = {
    "y": Label("y", "output"),
    "c": Label("c", "consumption"),
    "c_h": Label("c^h", "consumption of home goods"),
    "imp": Label(r"\mathit{imp}", "imports"),
    "ex": Label(r"\mathit{ex}", "exports"),
    "w": Label("w", "real wage"),
    "pi": Label(r"\pi", "inflation", _RATE),
    "pi_h": Label(r"\pi^h", "inflation of home goods", _RATE),
    "pi_f": Label(r"\pi^f", "inflation of imports", _RATE),
    "p_h": Label("p^h", "relative price of home goods"),
    "p_f": Label("p^f", "relative price of imports"),
    "rer": Label(r"\mathit{rer}", "real exchange rate"),
    "de": Label(r"\Delta e", "depreciation", _RATE),
    "i": Label("i", "interest rate", _RATE),
    "tb": Label(r"\mathit{tb}", "trade balance", _SHARE),
    "b": Label("b", "foreign assets", _SHARE),
    "y_star": Label("y^*", "foreign demand"),
    "u_b": Label("u^b", "disturbance to the risk premium", _RATE),
    "v": Label("v", "disturbance to the policy rule", _RATE),
}


def open_economy() -> Model:
    """The small open economy: omega = 0 is a float, and omega = 1 is a peg."""
    return Model(
        EQUATIONS, PARAMETERS, SHOCKS, name="Open economy", variables=LABELS, labels=LABELS
    )


MODELS: dict[str, Callable[[], Model]] = {"open_economy": open_economy}
