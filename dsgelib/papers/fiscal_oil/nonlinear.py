"""The rule regime in levels, from the paper's nonlinear conditions: a check on the linear form.

Steady-state output and hours are one. A mark-up shock multiplies marginal cost, which to first
order is the same as a change in the elasticity of demand, and lets the Calvo sums be recursive.
"""

from dsgelib.core.model import Model
from dsgelib.papers.fiscal_oil.calibration import (
    ASSUMED,
    ESTIMATED_PARAMETERS,
    PARAMETERS,
    SHOCKS,
)
from dsgelib.papers.fiscal_oil.equations import IN_OUTPUT_UNITS, LABELS, RULE_LABELS

_ADJUSTMENT = "phi_inv/2*(inv/inv(-1) - 1)^2"

_HOUSEHOLDS = {
    "bundle": "c_total = c + chi*cg",
    "marginal_utility": "lam = u_b*(c_total - h*c_total(-1))^(-sigma_c)",
    "euler": "lam = beta*lam(+1)*i/pi(+1)",
    "money_demand": "money_weight*u_b*u_m*m^(-sigma_m) = lam*(1 - 1/i)",
    "investment": f"1 = q*u_inv*(1 - {_ADJUSTMENT} - phi_inv*(inv/inv(-1) - 1)*inv/inv(-1))"
    " + beta*lam(+1)/lam*q(+1)*u_inv(+1)*phi_inv*(inv(+1)/inv - 1)*(inv(+1)/inv)^2",
    "tobin_q": "q = beta*lam(+1)/lam*((1 - delta)*q(+1) + z(+1)*rk(+1) - wear(+1))",
    "capital": f"k = (1 - delta)*k(-1) + (1 - {_ADJUSTMENT})*u_inv*inv",
    "utilisation_cost": "wear = rk_bar*(z^(1 + 1/psi) - 1)/(1 + 1/psi)",
    "utilisation": "rk = rk_bar*z^(1/psi)",
    "substitution": "mrs = work_weight*u_b*u_l*l^sigma_l/lam",
}

# `drift` is what happens in a quarter to the relative price, or wage, that is not reset.
_WAGES = {
    "wage_drift": "drift_w = pi(-1)^tau_w*pibar^(1 - tau_w)/pi*w(-1)/w",
    "wage_costs": "cost_w = (1 + lambda_w)*u_w*lam*mrs*l"
    " + beta*theta_w*drift_w(+1)^(-eps_w*(1 + sigma_l))*cost_w(+1)",
    "wage_gains": "gain_w = lam*w*l + beta*theta_w*drift_w(+1)^(1 - eps_w)*gain_w(+1)",
    "reset_wage": "reset_w^(1 + eps_w*sigma_l) = cost_w/gain_w",
    "wage_index": "1 = theta_w*drift_w^(1 - eps_w) + (1 - theta_w)*reset_w^(1 - eps_w)",
}

_FIRMS = {
    "production": "spread*y = scale*a*(z*k(-1))^alpha*l^(1 - alpha)*kg(-1)^eta - phi_fix",
    "factor_mix": "z*k(-1)/l = alpha/(1 - alpha)*w/rk",
    "marginal_cost": "mc = (w/(1 - alpha))^(1 - alpha)*(rk/alpha)^alpha/(scale*a*kg(-1)^eta)",
    "price_drift": "drift_p = pi(-1)^tau_p*pibar^(1 - tau_p)/pi",
    "price_costs": "cost_p = (1 + phi_fix)*u_p*lam*mc*y"
    " + beta*theta_p*drift_p(+1)^(-eps_p)*cost_p(+1)",
    "price_gains": "gain_p = lam*y + beta*theta_p*drift_p(+1)^(1 - eps_p)*gain_p(+1)",
    "reset_price": "reset_p = cost_p/gain_p",
    "price_index": "1 = theta_p*drift_p^(1 - eps_p) + (1 - theta_p)*reset_p^(1 - eps_p)",
    "price_spread": "spread = theta_p*drift_p^(-eps_p)*spread(-1) + (1 - theta_p)*reset_p^(-eps_p)",
}

_STATE = {
    "budget": "g = tax + dc - dc(-1)/pi + omega*oil",
    "spending": "g = cg + ig",
    "public_capital": "kg = (1 - delta_g)*kg(-1) + ig",
    "public_investment": "log(ig/ig_y) = rho_ig*log(ig(-1)/ig_y) + e_ig + nu_oil*e_oil",
    "current_spending": "log(cg/cg_y) = rho_cg*log(cg(-1)/cg_y) + e_cg",
    "base_money": "m = dc + fr",
    "reserves": "fr = fr(-1)/pi + omega*oil",
    "fund": "df = df(-1)/pi + (1 - omega)*oil",
    "oil_revenue": "log(oil/oil_y) = rho_oil*log(oil(-1)/oil_y) + e_oil",
    "money_growth": "mu = pi*m/m(-1)",
    "money_rule": "mu/pibar = (mu(-1)/pibar)^rho_mu*(pi/pistar)^omega_pi*y^omega_y*v",
    "target": "log(pistar/pibar) = rho_pistar*log(pistar(-1)/pibar) + e_pistar",
    "goods_market": "y = c + inv + g + wear*k(-1)",
    "total_investment": "inv_total = inv + ig",
}

_DISTURBANCES = ("a", "v", "u_b", "u_l", "u_m", "u_inv", "u_w", "u_p")

_CONSTANTS = {
    "rk_bar": "1/beta - 1 + delta",
    "eps_w": "(1 + lambda_w)/lambda_w",
    "eps_p": "(1 + phi_fix)/phi_fix",  # the mark-up just covers the fixed cost
    "c_bar": "1 - delta*alpha/rk_bar - cg_y - ig_y",
    "lam_bar": "((1 - h)*(c_bar + chi*cg_y))^(-sigma_c)",
    "scale": "(1 + phi_fix)/((alpha/rk_bar)^alpha*(ig_y/delta_g)^eta)",
    "work_weight": "(1 - alpha)*lam_bar/(1 + lambda_w)",
    "money_weight": "lam_bar*(1 - beta/pibar)*m_y^sigma_m",
}

_ONES = ("y", "l", "q", "z", "drift_w", "reset_w", "drift_p", "reset_p", "spread", *_DISTURBANCES)

_STEADY_STATE = dict.fromkeys(_ONES, "1") | {
    "pi": "pibar",
    "pistar": "pibar",
    "mu": "pibar",
    "i": "pibar/beta",
    "rk": "rk_bar",
    "wear": "0",
    "k": "alpha/rk",
    "inv": "delta*k",
    "cg": "cg_y",
    "ig": "ig_y",
    "g": "cg + ig",
    "kg": "ig/delta_g",
    "inv_total": "inv + ig",
    "c": "c_bar",
    "c_total": "c + chi*cg",
    "lam": "lam_bar",
    "w": "1 - alpha",
    "mrs": "w/(1 + lambda_w)",
    "mc": "1/(1 + phi_fix)",
    "gain_w": "lam*w/(1 - beta*theta_w)",
    "cost_w": "gain_w",
    "gain_p": "lam/(1 - beta*theta_p)",
    "cost_p": "gain_p",
    "oil": "oil_y",
    "m": "m_y",
    "fr": "omega*oil/(1 - 1/pi)",
    "df": "(1 - omega)*oil/(1 - 1/pi)",
    "dc": "m - fr",
    "tax": "g - dc*(1 - 1/pi) - omega*oil",
}


def nonlinear_model() -> Model:
    """The model in levels. Its responses are in the same units as the linear model's."""
    disturbances = {
        f"law_of_{name}": f"log({name}) = rho_{tag}*log({name}(-1)) + e_{tag}"
        for name in _DISTURBANCES
        for tag in [name.removeprefix("u_")]
    }
    labels = LABELS | RULE_LABELS
    return Model(
        _HOUSEHOLDS | _WAGES | _FIRMS | _STATE | disturbances,
        {name: PARAMETERS[name] for name in (*ESTIMATED_PARAMETERS, *ASSUMED)} | _CONSTANTS,
        SHOCKS,
        name="Government spending and oil (rule, in levels)",
        labels=labels,
        steady_state=_STEADY_STATE,
        logs=[name for name in labels if name not in IN_OUTPUT_UNITS],
    )
