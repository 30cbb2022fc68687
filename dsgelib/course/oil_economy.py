"""The oil economy: two sectors, a budget, a central bank's balance sheet and a fund, in levels.

Nothing is linearised, and every variable is stationary. Quarterly GDP and all prices are one in
the steady state. Amounts in rials (P, S, M, B, DC) are divided by a trend that grows at `Pi_bar`.

The technology and the weights in utility are formulas of the steady state's shares, so a change of
`O_bar` describes another country. For a lasting change in this country's oil, hold `e_oil` away
from zero: revenue then settles at O_bar*exp(e_oil/(1 - rho_oil)).
"""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course import dutch_disease as real
from dsgelib.course.dutch_disease import in_levels
from dsgelib.course.origins import assumed
from dsgelib.model.records import Parameter

# One quarter's utility. It is no equation of the model, because it has no value at sigma = 1.
UTILITY = (
    "(C^(1 - sigma) + chi_g*G^(1 - sigma))/(1 - sigma) - chi_l*L^(1 + sigma_l)/(1 + sigma_l)"
    " + chi_m*(M/P)^(1 - sigma_m)/(1 - sigma_m)"
)

# These add to the real economy, or replace its equation of the same name. The balance of payments
# is not among them: it follows from the three budgets.
_MONEY_AND_FUND = {
    "pricing": (
        "phi_p*(Pi_N/Pi_bar - 1)*Pi_N/Pi_bar = epsilon*MC - (epsilon - 1)"
        " + beta*(C/C(+1))^sigma*P_N(+1)*Y_N(+1)/(P_N*Y_N)"
        "*phi_p*(Pi_N(+1)/Pi_bar - 1)*Pi_N(+1)/Pi_bar"
    ),
    "nontraded_market": "X_N = Y_N*(1 - phi_p/2*(Pi_N/Pi_bar - 1)^2)",
    "spending": "G = G_bar*(1 - s_g + s_g*RER*OB/O_bar)",
    "budget": "G + TR = RER*OB + V",
    "household_budget": (
        "C + RER*B_star + (M + B)/P = RER*Y_T + P_N*X_N + TR"
        " + RER*R_star*exp(-psi_b*B_star(-1))*B_star(-1)"
        " + (M(-1) + R(-1)*B(-1))/(Pi_bar*P)"
    ),
    "euler": "C^(-sigma) = beta*C(+1)^(-sigma)*R/Pi(+1)",
    "foreign_euler": "C^(-sigma) = beta*C(+1)^(-sigma)*R_star*exp(-psi_b*B_star)*RER(+1)/RER",
    "money_demand": "chi_m*(M/P)^(-sigma_m) = C^(-sigma)*(1 - 1/R)",
    "inflation": "Pi = Pi_bar*P/P(-1)",
    "nontraded_inflation": "Pi_N = Pi*P_N/P_N(-1)",
    "real_exchange_rate": "RER = S/P",
    "balance_sheet": "M + B = FR + DC",
    "sterilisation": "B = zeta*(FR - FR_bar)",
    "credit": "DC - DC_bar = rho_dc*(DC(-1) - DC_bar) + M_bar*e_dc",
    "intervention": "(1 - omega)*(FR - FR_bar)/M_bar = -omega*log(S)",
    "bank_budget": "V + RER*(FR - R_star*FR(-1)) = (M + B - (M(-1) + R(-1)*B(-1))/Pi_bar)/P",
    "fund": "F = rho_f*F(-1) + phi_f*(O - O_bar)",
    "budget_oil": "OB = O + R_star*F(-1) - F",
}


_OURS = "Our choice"

_PARAMETERS = {
    "beta": assumed(0.99, r"\beta", "discount factor", "A world interest rate of 4% a year"),
    "theta": assumed(
        0.75, r"\theta", "Calvo share with the same Phillips curve", "A price lasts a year"
    ),
    "sigma_m": assumed(
        2, r"\sigma_m", "curvature of utility in money", "The same as in consumption"
    ),
    "psi_b": assumed(0.1, r"\psi_b", "slope of the premium on private dollars", _OURS),
    "Pi_bar": assumed(1.045, r"\bar{\Pi}", "gross trend inflation, a quarter", "Iran's inflation"),
    "M_bar": assumed(0.52, r"\bar{M}", "base money over quarterly GDP", "Iran's ratio"),
    "s_fr": assumed(0.7, "s_{fr}", "reserves over base money", "Iran's ratio"),
    "omega": assumed(0.8, r"\omega", "defence of the rial: 0 is a float, 1 a peg", _OURS),
    "zeta": assumed(0.25, r"\zeta", "share of a change in reserves that is sterilised", _OURS),
    "phi_f": assumed(0, r"\phi_f", "share of a windfall that goes to the fund", "No fund at first"),
    "rho_f": assumed(0.98, r"\rho_f", "share of the fund that is kept each quarter", _OURS),
    "rho_dc": assumed(0.9, r"\rho_{dc}", "persistence of credit to the government", _OURS),
    "R_star": Parameter("1/beta", "R^*", "gross world interest rate"),
    "phi_p": Parameter(
        "(epsilon - 1)*theta/((1 - theta)*(1 - beta*theta))", r"\phi_p", "cost of changing prices"
    ),
    "FR_bar": Parameter("s_fr*M_bar", r"\overline{FR}", "reserves over quarterly GDP"),
    "DC_bar": Parameter("M_bar - FR_bar", r"\overline{DC}", "credit over quarterly GDP"),
    "X_T_bar": Parameter(
        "O_bar + Y_T_bar + (R_star - 1)*FR_bar", r"\bar{X}_T", "traded goods bought, over GDP"
    ),
    "chi_m": Parameter(
        "(1 - beta/Pi_bar)*M_bar^sigma_m/C_bar^sigma", r"\chi_m", "weight of money in utility"
    ),
    # In the steady state, a rial is then worth as much in public as in private hands.
    "chi_g": Parameter("(G_bar/C_bar)^sigma", r"\chi_g", "weight of public goods in utility"),
}

_SHOCKS = {"e_dc": assumed(0.02, r"\varepsilon^{dc}", "credit, as a share of base money", _OURS)}


_VARIABLES = {
    "TR": (r"\mathit{TR}", "Transfers less taxes", "C_bar - (1 - O_bar) + (1 - 1/Pi_bar)*M_bar"),
    "P": ("P", "Price level", "1"),
    "S": ("S", "Rials for a dollar", "1"),
    "Pi": (r"\Pi", "Inflation", "Pi_bar"),
    "Pi_N": (r"\Pi_N", "Non-traded inflation", "Pi_bar"),
    "R": ("R", "Nominal interest rate", "Pi_bar/beta"),
    "M": ("M", "Base money", "M_bar"),
    "B": ("B", "Central bank bills", "0"),
    "B_star": ("B^*", "Private dollars", "0"),
    "FR": (r"\mathit{FR}", "Foreign reserves", "FR_bar"),
    "DC": (r"\mathit{DC}", "Credit to the government", "DC_bar"),
    "V": ("V", "Central bank's payment", "(R_star - 1)*FR_bar + (1 - 1/Pi_bar)*M_bar"),
    "F": ("F", "Oil fund", "0"),
    "OB": (r"\mathit{OB}", "Oil dollars for the budget", "O_bar"),
}
# Reserves are here too, so that all the stocks on a balance sheet have the same unit.
_NOT_IN_LOGS = {"TR", "B", "B_star", "FR", "DC", "V", "F"}


def oil_economy() -> Model:
    """The oil economy in levels, with sticky prices, a central bank's balance sheet and a fund."""
    return in_levels(
        "An oil economy",
        real.EQUATIONS | _MONEY_AND_FUND,
        real.PARAMETERS | _PARAMETERS,
        real.SHOCKS | _SHOCKS,
        real.VARIABLES | _VARIABLES,
        _NOT_IN_LOGS,
    )


MODELS: dict[str, Callable[[], Model]] = {"oil_economy": oil_economy}
