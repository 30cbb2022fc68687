"""The two regimes, and the other ways to read or complete the paper."""

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.model.records import Parameter, Planner
from dsgelib.papers.fiscal_oil import equations
from dsgelib.papers.fiscal_oil.calibration import PARAMETERS, PRIORS, RULE_ONLY, SHOCKS, assumed
from dsgelib.replicate.paper import parts

REGIMES = {
    "rule": "Base money growth follows the estimated rule (28).",
    "discretion": "Each quarter the central bank sets money growth to minimise the loss (29).",
}

READINGS = {
    "baseline": "The printed equations, with the smallest additions that let them solve.",
    "internal_habit": "Habit is on the household's own past consumption, as (1) is written. "
    "The baseline follows (6) and (7), which take the habit as given.",
    "reciprocal_psi": r"$\psi$ is the curvature of the utilisation cost, so $z_t = r^k_t/\psi$.",
    "installed_capital": "The mix of inputs has installed capital, and not capital in use.",
    "gross_rate": r"Money demand has elasticity $1/\sigma_m$ to the gross interest rate. "
    "In (7) that is its elasticity to the net rate, which makes it far more sensitive.",
    "time_to_build": "Public projects take a year to finish. The prose speaks of such a delay, "
    "and (21) has none.",
    "linear_capital": "(21) is already in log deviations, so public investment enters it with "
    "the efficiency, and not with the rate of depreciation.",
    "oil_spending": "Oil raises current spending too. The prose says so, and (23) does not.",
    "unsterilised": "Part of the inflow to reserves adds to money growth under the rule. "
    "The prose says so, and (28) does not.",
    "money_financed": "The government spends part of what it gains from new money. "
    "In the baseline it returns all of it by a lower tax.",
    "oil_imports": "Fitted to the oil boom: part of the budget's oil dollars buys imports. "
    "The paper has no imports, and in (25) all the dollars stay in reserves.",
    "three_channels": "Fitted to the oil boom: `oil_imports` with `oil_spending` and "
    "`unsterilised`, so that oil pays wages, buys imports and prints money.",
}

PASSAGES = {
    "internal_habit": "equation (1), where past consumption carries the household's own index",
    "reciprocal_psi": r"equation (4) and Table 1, which use $\psi$ both for the cost of "
    "utilisation and for an inverse elasticity, and give no condition that fixes the convention",
    "installed_capital": "equation (15), which has the stock of capital without its utilisation",
    "gross_rate": r"the text under (1), which makes $\sigma_m$ the inverse elasticity of real "
    "balances to the interest rate, and the text under (3), where that rate is gross",
    "time_to_build": "the abstract and the text on Figure 1, which put the lag in private "
    "investment down to the time that projects take",
    "linear_capital": "the sentence that introduces (21) to (23), which calls a part of them "
    "log-linear, and the text under them, which puts the efficiency between 0 and 1",
    "oil_spending": "the text on Figure 3, where an oil shock raises both kinds of spending",
    "unsterilised": "the text on Figures 1 and 3, where oil dollars that the central bank buys "
    "add to base money and to inflation",
    "money_financed": "equation (19), where central bank credit pays for spending; Section 1, "
    "which ties money to the budget; and the text on Figure 4, where new money raises spending",
}

FITTED = ("oil_imports", "three_channels")


def _baseline(regime: str) -> Model:
    has_rule = regime == "rule"
    unused = () if has_rule else RULE_ONLY
    labels = equations.LABELS | (equations.RULE_LABELS if has_rule else {})
    return Model(
        equations.ECONOMY | (equations.RULE if has_rule else {}),
        {name: value for name, value in PARAMETERS.items() if name not in unused},
        {name: value for name, value in SHOCKS.items() if name not in unused},
        name=f"Government spending and oil ({regime})",
        variables=list(labels),
        labels=labels,
        linear=True,
        planner=None if has_rule else Planner(equations.LOSS, ("mu",), "beta"),
        priors={name: prior for name, prior in PRIORS.items() if name not in unused},
        observables=equations.OBSERVABLES,
    )


def _internal_habit(model: Model) -> Model:
    today = "u_b - sigma_c/(1 - h)*(c_total - h*c_total(-1))"
    tomorrow = "u_b(+1) - sigma_c/(1 - h)*(c_total(+1) - h*c_total)"
    return model.replace(marginal_utility=f"(1 - beta*h)*lam = {today} - beta*h*({tomorrow})")


def _reciprocal_psi(model: Model) -> Model:
    return model.replace(utilisation="z = rk/psi")


def _installed_capital(model: Model) -> Model:
    return model.replace(factor_mix="k(-1) - l = w - rk")


def _gross_rate(model: Model) -> Model:
    return model.replace(money_demand="sigma_m*m = u_m + u_b - lam - i")


def _time_to_build(model: Model) -> Model:
    # Production uses kg(-1), so money spent now is productive four quarters from now.
    return model.replace(public_capital="kg = (1 - delta_g)*kg(-1) + delta_g*ig(-3)")


def _linear_capital(model: Model) -> Model:
    law = model.equations["public_capital"].replace("delta_g*ig", "efficiency*ig")  # keeps a delay
    meaning = "efficiency of public investment"
    return model.extend(
        {"public_capital": law},
        {"efficiency": assumed(0.5, r"\varepsilon^G", meaning, 0, 1, "the middle of its range")},
    )


def _oil_spending(model: Model) -> Model:
    basis = "smaller than the estimated effect on public investment"
    return model.extend(
        {"current_spending": f"{model.equations['current_spending']} + nu_cg*e_oil"},
        {"nu_cg": assumed(0.3, r"\nu_{cg}", "oil in current spending", 0, 0.75, basis)},
    )


def _oil_imports(model: Model) -> Model:
    imports, kept = "s_imports*omega*oil_y", "(1 - s_imports)*omega*oil_y"
    meaning = "share of the budget's oil dollars spent on imports"
    steady = {"c_y": f"1 + {imports} - inv_y - cg_y - ig_y", "fr_y": f"{kept}/(1 - 1/pibar)"}
    return model.extend(
        {
            "goods_market": f"{model.equations['goods_market']} - {imports}*oil",
            "reserves": f"fr = (fr(-1) - fr_y*pi)/pibar + {kept}*oil",
        },
        {"s_imports": assumed(0.5, r"\gamma_M", meaning, 0, 1, "the middle of its range")}
        | {
            name: Parameter(formula, PARAMETERS[name].tex, PARAMETERS[name].meaning)
            for name, formula in steady.items()
        },
    )


def _unsterilised(model: Model) -> Model:
    if "money_rule" not in model.equations:
        return model  # a planner sets money growth itself, whatever flows into reserves
    inflow = "(1 - 1/pibar)*fr_y*oil"  # holds with and without imports
    meaning = "share of the inflow to reserves that is not sterilised"
    return model.extend(
        {"money_rule": f"{model.equations['money_rule']} + s_money*{inflow}/m_y"},
        {"s_money": assumed(0.5, r"\gamma_\mu", meaning, 0, 1, "the middle of its range")},
    )


def _money_financed(model: Model) -> Model:
    # Both kinds of spending rise by the same percentage, so together they absorb this share.
    spent = "s_financed*m_y*(m - (m(-1) - pi)/pibar)/(cg_y + ig_y)"
    meaning = "share of the gain from new money that is spent"
    rules = ("current_spending", "public_investment")
    return model.extend(
        {name: f"{model.equations[name]} + {spent}" for name in rules},
        {"s_financed": assumed(0.5, r"\gamma_G", meaning, 0, 1, "the middle of its range")},
    )


# A combination applies its changes in this order, and each builds on the equations that it finds.
_CHANGES: dict[str, tuple[Callable[[Model], Model], ...]] = {
    "internal_habit": (_internal_habit,),
    "reciprocal_psi": (_reciprocal_psi,),
    "installed_capital": (_installed_capital,),
    "gross_rate": (_gross_rate,),
    "time_to_build": (_time_to_build,),
    "linear_capital": (_linear_capital,),
    "oil_spending": (_oil_spending,),
    "unsterilised": (_unsterilised,),
    "money_financed": (_money_financed,),
    "oil_imports": (_oil_imports,),
    "three_channels": (_oil_spending, _oil_imports, _unsterilised),
}


def build(regime: str, reading: str) -> Model:
    model = _baseline(regime)
    for name in sorted(parts(reading), key=list(_CHANGES).index):
        for change in _CHANGES[name]:
            model = change(model)
    return model
