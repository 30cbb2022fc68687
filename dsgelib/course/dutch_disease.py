"""Dutch disease: oil, traded and non-traded goods and a budget, in levels and with no money.

Quarterly GDP, total hours and all prices are one in the steady state. The oil economy adds to these
equations, parameters, shocks and variables.
"""

from __future__ import annotations

from collections.abc import Callable, Collection

from dsgelib.core.model import Model
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

EQUATIONS = {
    "price_index": "1 = RER^gamma*P_N^(1 - gamma)",
    "traded_demand": "RER*X_T = gamma*(C + G)",
    "nontraded_demand": "P_N*X_N = (1 - gamma)*(C + G)",
    "traded_output": "Y_T = a_T*A*L_T^(1 - alpha)",
    "nontraded_output": "Y_N = a_N*A*L_N^(1 - alpha)",
    "traded_labour": "W*L_T = (1 - alpha)*RER*Y_T",
    "marginal_cost": "MC = W*L_N/((1 - alpha)*P_N*Y_N)",
    "pricing": "MC = (epsilon - 1)/epsilon",
    "nontraded_market": "X_N = Y_N",
    "labour_market": "L = L_T + L_N",
    "labour_supply": "W = chi_l*L^sigma_l*C^sigma",
    "output": "Y = Y_T + Y_N",
    "spending": "G = G_bar*(1 - s_g + s_g*RER*O/O_bar)",
    "budget": "G + TR = RER*O",
    "household_budget": "C = RER*Y_T + P_N*X_N + TR",
    "oil": "log(O/O_bar) = rho_oil*log(O(-1)/O_bar) + e_oil",
    "productivity": "log(A) = rho_a*log(A(-1)) + e_a",
}


_USUAL = "A usual value"

PARAMETERS = {
    "sigma": assumed(2, r"\sigma", "curvature of utility in consumption", _USUAL),
    "sigma_l": assumed(1, r"\sigma_l", "inverse elasticity of labour supply", _USUAL),
    "epsilon": assumed(6, r"\epsilon", "substitution between non-traded varieties", _USUAL),
    "alpha": assumed(
        0.5, r"\alpha", "share of the fixed capital", "So that wages are a third of GDP"
    ),
    "O_bar": assumed(0.17, r"\bar{O}", "oil exports over GDP", "Iran's exports"),
    "Y_T_bar": assumed(0.05, r"\bar{Y}_T", "other exports over GDP", "Iran's exports"),
    "G_bar": assumed(0.13, r"\bar{G}", "public consumption over GDP", "Iran's ratio"),
    "s_g": assumed(
        0.5, "s_g", "share of spending that follows oil", "Oil's share in Iran's budget"
    ),
    "rho_oil": assumed(0.9, r"\rho_o", "persistence of oil revenue", "The world price of oil"),
    "rho_a": assumed(0.9, r"\rho_a", "persistence of productivity", _USUAL),
    "Y_N_bar": Parameter("1 - O_bar - Y_T_bar", r"\bar{Y}_N", "non-traded output over GDP"),
    "X_T_bar": Parameter("O_bar + Y_T_bar", r"\bar{X}_T", "traded goods bought, over GDP"),
    "C_bar": Parameter("X_T_bar + Y_N_bar - G_bar", r"\bar{C}", "private spending over GDP"),
    "gamma": Parameter("X_T_bar/(X_T_bar + Y_N_bar)", r"\gamma", "traded share of spending"),
    "W_bar": Parameter(
        "(1 - alpha)*(Y_T_bar + Y_N_bar*(epsilon - 1)/epsilon)", r"\bar{W}", "wages over GDP"
    ),
    "L_T_bar": Parameter("(1 - alpha)*Y_T_bar/W_bar", r"\bar{L}_T", "traded share of hours"),
    "a_T": Parameter("Y_T_bar/L_T_bar^(1 - alpha)", "a_T", "scale of the traded sector"),
    "a_N": Parameter("Y_N_bar/(1 - L_T_bar)^(1 - alpha)", "a_N", "scale of the non-traded sector"),
    "chi_l": Parameter("W_bar/C_bar^sigma", r"\chi_l", "weight of hours in utility"),
}

SHOCKS = {
    "e_oil": assumed(0.15, r"\varepsilon^o", "oil revenue", "The world price of oil"),
    "e_a": assumed(0.01, r"\varepsilon^a", "productivity", _USUAL),
}

# Each variable's symbol, meaning and steady state.
VARIABLES = {
    "O": ("O", "Oil revenue in dollars", "O_bar"),
    "A": ("A", "Productivity", "1"),
    "RER": (r"\mathit{RER}", "Real exchange rate", "1"),
    "P_N": ("P_N", "Relative price of non-traded goods", "1"),
    "C": ("C", "Private spending", "C_bar"),
    "G": ("G", "Government spending", "G_bar"),
    "X_T": ("X_T", "Traded goods bought", "X_T_bar"),
    "X_N": ("X_N", "Non-traded goods bought", "Y_N_bar"),
    "Y_T": ("Y_T", "Traded output", "Y_T_bar"),
    "Y_N": ("Y_N", "Non-traded output", "Y_N_bar"),
    "Y": ("Y", "Non-oil output", "1 - O_bar"),
    "L_T": ("L_T", "Hours in the traded sector", "L_T_bar"),
    "L_N": ("L_N", "Hours in the non-traded sector", "1 - L_T_bar"),
    "L": ("L", "Hours", "1"),
    "W": ("W", "Real wage", "W_bar"),
    "MC": (r"\mathit{MC}", "Marginal cost over price", "(epsilon - 1)/epsilon"),
    "TR": (r"\mathit{TR}", "Transfers less taxes", "O_bar - G_bar"),
}


def in_levels(
    name: str,
    equations: dict[str, str],
    parameters: dict[str, Parameter],
    shocks: dict[str, Parameter],
    variables: dict[str, tuple[str, str, str]],
    not_in_logs: Collection[str],
) -> Model:
    return Model(
        equations,
        parameters,
        shocks,
        name=name,
        variables=list(variables),
        labels={key: Label(tex, meaning) for key, (tex, meaning, _) in variables.items()},
        steady_state={key: level for key, (_, _, level) in variables.items()},
        logs=[key for key in variables if key not in not_in_logs],
    )


def dutch_disease() -> Model:
    """The real economy: oil, traded and non-traded goods, flexible prices and no saving."""
    return in_levels("Dutch disease", EQUATIONS, PARAMETERS, SHOCKS, VARIABLES, {"TR"})


MODELS: dict[str, Callable[[], Model]] = {"dutch_disease": dutch_disease}
