"""The regimes, and the ways to read the doubtful equations."""

from dsgelib.core.model import Model
from dsgelib.model.records import Label, Parameter
from dsgelib.papers.balance_of_payments import calibration, equations
from dsgelib.papers.balance_of_payments.labels import FUND_LABELS, LABELS
from dsgelib.papers.blocks import calvo_curve
from dsgelib.replicate.paper import parts

REGIMES = {
    "managed_float": "The paper's policy: one rule for depreciation and one for money growth.",
    "oil_fund": "The same, with the oil stabilisation fund that Section 6 recommends. The design "
    "of the fund is ours.",
}

READINGS = {
    "baseline": "Every repair in the errata. The balance of payments and GDP stay as printed.",
    "printed": "Equations (9), (31), (33), (40), (109) and the five Phillips curves as printed.",
    "printed_exports": "Export supply (40) as printed: firms ignore the cost of exporting.",
    "foreign_demand": "A foreign demand curve in place of export supply (40).",
    "printed_calvo": "The wage curve (31) and the five Phillips curves as printed.",
    "printed_rest": "The Euler equation (9) and the power of public capital in (33) as printed.",
    "real_money_growth": "The money rule sets the growth of real balances, as (109) prints it.",
    "cash_flow": "The balance of payments (105) subtracts the change in foreign cash, as the "
    "household's budget implies, and not its stock.",
    "border_prices": "Imports are valued at what importers pay abroad, not at retail prices.",
    "constant_prices": "GDP (111) is a volume, so a depreciation does not revalue it.",
    "elastic_consumption": "Households switch between home and imported consumer goods as readily "
    "as the government does.",
    "inverse_terms": "The terms of trade are import prices over export prices, which reverses "
    "their response and moves nothing else. It changes no verdict: the definition comes from the "
    "four claims about them, so it cannot test those claims.",
}

BUNDLES = {"printed": ("printed_exports", "printed_calvo", "printed_rest", "real_money_growth")}
CONFLICTS: dict[tuple[str, ...], str] = {
    ("printed_exports", "foreign_demand"): "what sets the volume of non-oil exports"
}

PASSAGES = {
    "printed_exports": "equation (40), in which the cost of exporting does not appear",
    "foreign_demand": "Section 5-1, which explains the fall in exports by a higher price that "
    "loses customers abroad",
    "printed_calvo": "equations (31), (49), (60), (69), (78) and (87), taken as they stand",
    "printed_rest": "equation (9), which has today's inflation, and (33) and (38), which give "
    "public capital the whole share of capital services",
    "real_money_growth": "equation (109), which is written in real balances",
    "cash_flow": "the budget (3), in which households carry their foreign cash into the next "
    "period",
    "border_prices": "Section 3-6-1 and (61), (70) and (79), by which importers pay the world "
    "price and a cost of trading",
    "constant_prices": "Section 5-3, where output rises because home goods replace imports, which "
    "is an argument about quantities",
    "elastic_consumption": "Table 3, whose only elasticity between home and imported consumer "
    "goods is the government's 2.81, and Section 5-3, where the switch is strong enough to improve "
    "the balance of payments",
    "inverse_terms": "Sections 5-1 and 5-3 to 5-5, where dearer exports worsen the terms of trade "
    "and dearer imports improve them",
}

_WAGE_SCALE = "(1 + sigma_l*epsilon_w)/((1 - beta*theta_w)*(1 - theta_w))"

_PRINTED_CALVO = {
    "wage": f"({_WAGE_SCALE} - sigma_l*epsilon_w)*w"
    f" = {_WAGE_SCALE}*theta_w*(w(-1) + tau_w*pi(-1) - pi)"
    " + beta*theta_w*sigma_l*epsilon_w*w(+1)"
    " + beta*theta_w*(1 + sigma_l*epsilon_w)*(pi(+1) - tau_w*pi)"
    " + sigma_c*(c + beta*theta_w*sigma_l*c(+1)) + sigma_l*(l + beta*theta_w*sigma_l*l(+1))"
} | {
    f"{equations.SELLERS[j]}_phillips": calvo_curve(f"pi_{j}", cost, f"kappa_{j}", f"theta_{j}")
    for j, cost in (equations.MARGINAL_COSTS | {"h": "mc"}).items()
}

_EQUATIONS = {
    "printed_exports": {"exports": "ex - y_h = eta_y*(rer + p_x - p_h)"},
    "foreign_demand": {"exports": "ex = -eta_x*p_x"},
    "printed_calvo": _PRINTED_CALVO,
    "printed_rest": {"euler": "c = c(+1) - (i - pi)/sigma_c"},
    "real_money_growth": {"money_growth": "mu = m - m(-1)"},
    "cash_flow": {"balance_of_payments": "bop = tb - ms_y*(ms - ms(-1) + pi_star)"},
    "border_prices": {
        "trade_balance": "tb = oil_y*(p_oil + oil) + ex_y*(p_x + ex)"
        " - imp_y*imp - fc_y*S_fc - fi_y*S_fi - fn_y*S_fn"
    },
    "constant_prices": {
        "gdp": "y = c_y*c + cg_y*cg + inv_y*inv + ig_y*ig + oil_y*oil + ex_y*ex - imp_y*imp"
    },
    "inverse_terms": {"terms_of_trade": "tot = p_f - rer - p_x"},
}

_PARAMETERS: dict[str, dict[str, Parameter]] = {
    "printed_rest": {
        "alpha_g": Parameter("alpha", r"\alpha_g", "share of public capital in production")
    },
    "foreign_demand": calibration.EXPORT_DEMAND,
    "cash_flow": calibration.CASH_STOCK,
    "elastic_consumption": calibration.ELASTIC_CONSUMPTION,
}


def build(regime: str, reading: str) -> Model:
    used, parameters = equations.EQUATIONS, calibration.PARAMETERS
    for name in parts(reading):
        used = used | _EQUATIONS.get(name, {})
        parameters = parameters | _PARAMETERS.get(name, {})
    labels: dict[str, Label] = LABELS
    if regime == "oil_fund":
        # What goes into the fund reaches neither the central bank nor the budget.
        diverted = {name: f"{used[name]} - deposit" for name in ("balance_of_payments", "budget")}
        used = used | diverted | equations.OIL_FUND
        parameters, labels = parameters | calibration.OIL_FUND, labels | FUND_LABELS
    return Model(
        used,
        parameters,
        calibration.SHOCKS,
        name="Balance-of-payments shocks",
        variables=list(labels),
        labels=labels,
        linear=True,
    )
