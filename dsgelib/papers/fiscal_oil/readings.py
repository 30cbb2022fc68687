"""The two regimes, and the other ways to read or complete the paper."""

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.model.records import Parameter, Planner
from dsgelib.papers.fiscal_oil import equations
from dsgelib.papers.fiscal_oil.calibration import PARAMETERS, PRIORS, RULE_ONLY, SHOCKS, assumed

REGIMES = {
    "rule": "Base money growth follows the estimated rule (28).",
    "discretion": "Each quarter the central bank sets money growth to minimise the loss (29).",
}

READINGS = {
    "baseline": "The printed equations, with the smallest additions that let them solve.",
    "internal_habit": "Habit is on the household's own past consumption, as (1) is written. "
    "The baseline follows (6) and (7), which take the habit as given.",
    "reciprocal_psi": r"$\psi$ is the curvature of the utilisation cost, so $z_t = r^k_t/\psi$.",
    "time_to_build": "Public projects take a year to finish. The prose speaks of such a delay, "
    "and (21) has none.",
    "oil_spending": "Oil raises current spending too. The prose says so, and (23) does not.",
    "oil_imports": "Part of the budget's oil dollars buys imports. In (25) all stay in reserves.",
    "unsterilised": "Part of the inflow to reserves adds to money growth under the rule. "
    "The prose says so, and (28) does not.",
    "three_channels": "The last three together: oil pays wages, buys imports and prints money.",
}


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


def _time_to_build(model: Model) -> Model:
    # Production uses kg(-1), so money spent now is productive four quarters from now.
    return model.replace(public_capital="kg = (1 - delta_g)*kg(-1) + delta_g*ig(-3)")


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


_CHANGES: dict[str, tuple[Callable[[Model], Model], ...]] = {
    "baseline": (),
    "internal_habit": (_internal_habit,),
    "reciprocal_psi": (_reciprocal_psi,),
    "time_to_build": (_time_to_build,),
    "oil_spending": (_oil_spending,),
    "oil_imports": (_oil_imports,),
    "unsterilised": (_unsterilised,),
    "three_channels": (_oil_spending, _oil_imports, _unsterilised),
}


def build(regime: str, reading: str) -> Model:
    model = _baseline(regime)
    for change in _CHANGES[reading]:
        model = change(model)
    return model
