"""The New Keynesian model with capital, and the five frictions of larger models.

Variables are log deviations in per cent. Each friction is off when its parameter is zero.
"""

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

EQUATIONS = {
    "marginal_utility": "lam = -sigma*(c - h*c(-1))/(1 - h)",
    "euler": "lam = lam(+1) + i - pi(+1)",
    "capital": "k = (1 - delta)*k(-1) + delta*inv",
    "capital_value": "q = lam(+1) - lam + (1 - beta*(1 - delta))*rk(+1) + beta*(1 - delta)*q(+1)",
    "investment": "q = varphi*(inv - inv(-1)) - beta*varphi*(inv(+1) - inv)",
    "utilisation": "z = psi*rk",
    "production": "y = a + alpha*(z + k(-1)) + (1 - alpha)*l",
    "factor_mix": "z + k(-1) - l = w - rk",
    "marginal_cost": "mc = alpha*rk + (1 - alpha)*w - a",
    # Both curves are multiplied through by their Calvo share, so that zero is allowed.
    "phillips": "theta*(pi - tau_p*pi(-1) - beta*(pi(+1) - tau_p*pi))"
    " = (1 - theta)*(1 - beta*theta)*mc",
    "wages": "theta_w*(pi_w - tau_w*pi(-1) - beta*(pi_w(+1) - tau_w*pi))"
    " = (1 - theta_w)*(1 - beta*theta_w)*(mrs - w)/(1 + sigma_l*epsilon_w)",
    "substitution": "mrs = sigma_l*l - lam",
    "wage_inflation": "pi_w = w - w(-1) + pi",
    "goods_market": "y = (1 - i_y)*c + i_y*inv + rent_y*z",
    "policy": "i = phi_pi*pi + v",
    "policy_shock": "v = rho_v*v(-1) + e_v",
    "technology": "a = rho_a*a(-1) + e_a",
}

_NOMINAL, _REAL = "as in the New Keynesian chapter", "as in the real business cycle chapter"


PARAMETERS = {
    "beta": assumed(0.983, r"\beta", "discount factor", _REAL),
    "sigma": assumed(1, r"\sigma", "curvature of utility in consumption", _NOMINAL),
    "sigma_l": assumed(1, r"\sigma_l", "inverse elasticity of labour supply", _NOMINAL),
    "theta": assumed(0.75, r"\theta", "share of prices not reset", _NOMINAL),
    "epsilon": assumed(6, r"\epsilon", "substitution between goods"),
    "phi_pi": assumed(1.5, r"\phi_\pi", "response of the interest rate to inflation", _NOMINAL),
    "alpha": assumed(0.67, r"\alpha", "capital's share of costs", _REAL),
    "delta": assumed(0.01, r"\delta", "depreciation rate", _REAL),
    "varphi": assumed(4, r"\varphi", "cost of changing investment"),
    "h": assumed(0.7, "h", "habit in consumption"),
    "psi": assumed(1, r"\psi", "elasticity of utilisation to the rent"),
    "theta_w": assumed(0.75, r"\theta_w", "share of wages not reset"),
    "epsilon_w": assumed(6, r"\epsilon_w", "substitution between kinds of labour"),
    "tau_p": assumed(0.5, r"\tau_p", "indexation of prices"),
    "tau_w": assumed(0.5, r"\tau_w", "indexation of wages"),
    "rho_v": assumed(0.5, r"\rho_v", "persistence of the policy shock", _NOMINAL),
    "rho_a": assumed(0.95, r"\rho_a", "persistence of productivity", _REAL),
    "rent_y": Parameter("alpha*(epsilon - 1)/epsilon", "s_k", "rents over output"),
    "i_y": Parameter("delta*rent_y/(1/beta - 1 + delta)", "i_y", "investment over output"),
}

SHOCKS = {
    "e_v": assumed(0.25, "e^v", "shock to the interest rate", _NOMINAL),
    "e_a": assumed(1, "e^a", "shock to productivity"),
}

_RATE = "points a quarter"

LABELS = {
    "y": Label("y", "output"),
    "c": Label("c", "consumption"),
    "inv": Label(r"\mathit{inv}", "investment"),
    "k": Label("k", "capital"),
    "q": Label("q", "value of capital"),
    "z": Label("z", "utilisation"),
    "rk": Label("r^k", "rent of capital"),
    "l": Label("l", "hours"),
    "w": Label("w", "real wage"),
    "mrs": Label(r"\mathit{mrs}", "marginal rate of substitution"),
    "lam": Label(r"\lambda", "marginal utility"),
    "mc": Label(r"\mathit{mc}", "real marginal cost"),
    "pi": Label(r"\pi", "inflation", _RATE),
    "pi_w": Label(r"\pi^w", "wage inflation", _RATE),
    "i": Label("i", "interest rate", _RATE),
    "a": Label("a", "productivity"),
    "v": Label("v", "disturbance to the policy rule", _RATE),
}


def frictions() -> Model:
    """Sticky prices and capital, with all five frictions on. A parameter of zero turns one off."""
    return Model(EQUATIONS, PARAMETERS, SHOCKS, name="Frictions", variables=LABELS, labels=LABELS)


MODELS: dict[str, Callable[[], Model]] = {"frictions": frictions}
