"""What oil risk costs: one saver, and the oil economy with a shock that leaves mean revenue alone.

Both are in levels, because a model that is linearised by hand has lost what second order needs.
"""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course.oil_economy import oil_economy
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

# With an AR(1) in logs, more risk would also be more oil on average. The fund's premium is for
# experiments: at zero, `budget_oil` is the oil economy's own.
_CHANGES = {
    "oil": "O/O_bar - 1 = rho_oil*(O(-1)/O_bar - 1) + e_oil",
    "budget_oil": "OB = O + R_star*exp(-psi_f*F(-1))*F(-1) - F",
}

# What the papers' losses hold, as log deviations. GDP is valued in consumer baskets.
_IN_LOSSES = {
    "pi": "pi = log(Pi/Pi_bar)",
    "pi_N": "pi_N = log(Pi_N/Pi_bar)",
    "y": "y = log(Y/(1 - O_bar))",
    "gdp": "gdp = log(RER*(O + Y_T) + P_N*X_N)",
    "rer": "rer = log(RER)",
}
_LABELS = {
    "pi": Label(r"\pi", "Inflation, from trend"),
    "pi_N": Label(r"\pi_N", "Non-traded inflation, from trend"),
    "y": Label("y", "Non-oil output, in logs"),
    "gdp": Label(r"\mathit{gdp}", "GDP with oil, in logs"),
    "rer": Label(r"\mathit{rer}", "Real exchange rate, in logs"),
}


def oil_saver() -> Model:
    """One household with a risky income and one asset."""
    return Model(
        {
            "cash": "z = R_star*B(-1) + e",
            "budget": "C + B = 1 + z",
            "euler": "C^(-sigma) = beta*R_star*exp(-psi_b*B)*C(+1)^(-sigma)",
        },
        {
            "beta": assumed(0.99, r"\beta", "discount factor", "As in the oil economy"),
            "sigma": assumed(2, r"\sigma", "curvature of utility", "As in the oil economy"),
            "psi_b": assumed(0.1, r"\psi_b", "slope of the premium", "As in the oil economy"),
            "R_star": Parameter("1/beta", "R^*", "gross world interest rate"),
        },
        {"e": assumed(0.06, r"\varepsilon", "income", "The s.d. of oil revenue, over GDP")},
        name="A saver",
        labels={
            "z": Label("z", "Cash in hand, less normal income"),
            "C": Label("C", "Consumption"),
            "B": Label("B", "Savings"),
        },
        steady_state={"z": 0, "C": 1, "B": 0},
        logs=["C"],
    )


def oil_risk() -> Model:
    """The oil economy with oil as its only risk, and mean revenue that risk does not change."""
    premium = assumed(0, r"\psi_f", "slope of the premium on the fund", "It earns the world rate")
    changed = oil_economy().extend(_CHANGES | _IN_LOSSES, {"psi_f": premium}, labels=_LABELS)
    return changed.calibrate(e_a=0, e_dc=0)


MODELS: dict[str, Callable[[], Model]] = {"oil_risk": oil_risk, "oil_saver": oil_saver}
