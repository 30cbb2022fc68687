"""Tables 2 and 3, the rules of Section 6-2, and the values that we had to assume."""

from dataclasses import replace

from dsgelib.model.records import Parameter
from dsgelib.papers.blocks import calvo_slope
from dsgelib.papers.origins import assumed


def _table_3(value: float, tex: str, meaning: str) -> Parameter:
    return Parameter(value, tex, meaning, "printed", "Table 3")


def _slope(sector: str, tex: str, meaning: str) -> Parameter:
    return Parameter(f"{calvo_slope(f'theta_{sector}')}/(1 + beta)", tex, meaning)


def _phi(sign: str) -> Parameter:
    formula = f"eta*(2 - alpha) {sign} alpha*lam*nu"
    return Parameter(formula, r"\varphi", "effect of the real exchange rate on demand")


_TEXTBOOK = "a textbook Taylor rule; the paper has none abroad"

STRUCTURE = {
    "beta": _table_3(0.96, r"\beta", "discount factor"),
    "sigma_c": _table_3(1.571, r"\sigma", "inverse elasticity of intertemporal substitution"),
    "sigma_m": _table_3(2.17, r"\tau", "curvature of utility in money"),
    "sigma_l": _table_3(2.39, r"\psi", "inverse elasticity of labour supply"),
    "lam": _table_3(0.98, r"\lambda", "share of non-traded goods in consumption"),
    "nu": _table_3(0.43, r"\nu", "elasticity between traded and non-traded goods"),
    "eta": _table_3(1.56, r"\eta", "elasticity between home goods and imports"),
    "alpha": _table_3(0.54, r"\alpha", "share of imports in traded goods"),
    "k_d": _table_3(0.0007, "k", "fall in the premium for each unit of foreign assets"),
    "theta_H": _table_3(0.68, r"\omega_H", "share of traded prices not reset"),
    "theta_N": _table_3(0.2, r"\omega_N", "share of non-traded prices not reset"),
    "theta_star": _table_3(0.2, r"\omega_*", "share of foreign prices not reset"),
    "rho_c": _table_3(0.5, r"\rho_c", "persistence of the taste for consumption"),
    "rho_m": _table_3(0.2, r"\rho_m", "persistence of the taste for money"),
    "rho_n": _table_3(0.5, r"\rho_n", "persistence of the dislike of work"),
    "rho_aH": _table_3(0.2, r"\rho_H", "persistence of traded productivity"),
    "rho_aN": _table_3(0.5, r"\rho_N", "persistence of non-traded productivity"),
    "rho_astar": _table_3(0.2, r"\rho_*", "persistence of foreign productivity"),
    "rho_p": assumed(
        0.5, r"\rho_p", "persistence of the premium shock", 0.2, 0.9, "as for consumption"
    ),
    "rho_istar": assumed(0.5, r"\rho_i^*", "foreign rule: smoothing", 0.2, 0.8, _TEXTBOOK),
    "phi_pistar": assumed(1.5, r"\phi_\pi^*", "foreign rule: inflation", 1.2, 2.5, _TEXTBOOK),
    "phi_ystar": assumed(0.5, r"\phi_y^*", "foreign rule: output", 0.1, 0.8, _TEXTBOOK),
}

TABLE_2 = {
    "theta": Parameter("alpha*(1 - lam)", r"\theta", "share of imports in consumption"),
    "omega": Parameter(
        "eta*(2 - alpha) - nu*(1 - alpha)", r"\omega", "effect of the relative price on demand"
    ),
    "phi": _phi("-"),
    "f": Parameter(
        "(theta*phi*sigma_c + (1 - theta)^2)/sigma_c", "f", "effect of the real rate on the gap"
    ),
    "g_d": Parameter("k_d*theta/(1 - theta)*(f - phi)", "g", "effect of assets on the gap"),
    "Gamma": Parameter(
        "sigma_c*phi*theta/(1 - theta) - theta", r"\Gamma", "real exchange rate in marginal cost"
    ),
    "Omega": Parameter(
        "sigma_c*lam*omega*theta/(1 - theta) - lam", r"\Omega", "relative price in marginal cost"
    ),
    "m_d": Parameter("1/(beta*(1 + k_d))", "m", "growth factor of foreign assets"),
    "H": Parameter(
        "alpha*phi*theta/(1 - theta) - theta", "H", "real exchange rate in the trade balance"
    ),
    "Z": Parameter(
        "alpha*omega*lam*theta/(1 - theta) - lam", "Z", "relative price in the trade balance"
    ),
    "slope_H": _slope("H", r"\phi_H", "slope of the traded Phillips curve"),
    "slope_N": _slope("N", r"\phi_N", "slope of the non-traded Phillips curve"),
    "slope_star": _slope("star", r"\phi_*", "slope of the foreign Phillips curve"),
}
REDERIVED_PHI = _phi("+")

WEIGHTS = {
    "s_H": Parameter(
        "(1 - theta - lam)/(1 - theta)", "s", "share of traded goods in home goods consumed"
    ),
    "h_H": Parameter(
        "s_H + theta*lam*omega/((1 - theta)*f)",
        "h",
        "weight of traded inflation in the real rate",
        note="the paper gives no value; this one follows from its Euler equation",
    ),
}

RESERVES_SHARE = assumed(
    0.5, r"\bar{R}", "reserves over one period's output", 0.1, 1, "a round figure"
)

SHOCKS = {
    name: assumed(0.01, tex, meaning, 0.0025, 0.04, "the paper gives no shock sizes")
    for name, tex, meaning in (
        ("e_c", "e^c", "consumption shock"),
        ("e_m", "e^m", "money-demand shock"),
        ("e_n", "e^n", "labour-supply shock"),
        ("e_aH", "e^H", "traded productivity shock"),
        ("e_aN", "e^N", "non-traded productivity shock"),
        ("e_astar", "e^*", "foreign productivity shock"),
        ("e_p", "e^p", "risk-premium shock"),
    )
}

_EXPERIMENT = "added for experiments; of size zero, so that it enters no volatility"
RATE_SHOCK = Parameter(0, "e^i", "interest-rate shock", note=_EXPERIMENT)
DEPRECIATION_SHOCK = Parameter(0, r"e^\Lambda", "depreciation shock", note=_EXPERIMENT)

_TERMS = ("its own lag", "inflation", "output", "the real exchange rate", "reserves over output")


def _rule(name: str, tex: str, instrument: str, *values: float) -> dict[str, Parameter]:
    return {
        f"{name}{n}": Parameter(
            value, f"{tex}_{n}", f"{instrument}: response to {_TERMS[n]}", "printed", "Section 6-2"
        )
        for n, value in enumerate(values)
    }


def _swept(rule: dict[str, Parameter], name: str, low: float, high: float) -> dict[str, Parameter]:
    """The paper gives a range for this coefficient, so the single value is our choice."""
    old, basis = rule[name], "one point of the range that Section 6-2 sweeps"
    return rule | {name: replace(old, origin="assumed", note=basis, range=(low, high))}


def _rate_rule(*values: float) -> dict[str, Parameter]:
    return _rule("h", "h", "interest rate", *values)


def _depreciation_rule(*values: float, high: float) -> dict[str, Parameter]:
    return _swept(_rule("kappa", r"\kappa", "depreciation", *values), "kappa4", -0.8, high)


RULES = {
    "managed": _rate_rule(0.8, 0.8, 0.5, 0.5) | _depreciation_rule(0.5, 0.8, 0.8, 0, 0.4, high=1.2),
    "peg": _depreciation_rule(-0.5, -1.5, -0.5, -0.02, -0.4, high=0.8),
    "float": _swept(_rate_rule(0.05, 1.6, -0.05, 0.04), "h1", 1, 2.4),
}

# The managed rate's list, put on the terms that Section 5 prints. That rule has no inflation.
PRINTED_CRAWL = _depreciation_rule(0.5, 0, 0.8, 0.8, 0.4, high=1.2)

TABLE_3_RULE = {
    "rho_i": _table_3(0.5, r"\rho^i", "monetary rule: its own lag"),
    "psi1": _table_3(0.5, r"\psi_1", "monetary rule: inflation"),
    "psi2": _table_3(0.5, r"\psi_2", "monetary rule: output gap"),
}

# The rows of Table 3 that no equation of the baseline uses.
UNUSED = {
    "epsilon": _table_3(4.33, r"\epsilon", "elasticity between varieties of a good"),
    "theta_F": _table_3(0.5, r"\omega_F", "share of import prices not reset"),
    "theta_H_star": _table_3(0.5, r"\omega_H^*", "share of import prices not reset, abroad"),
    **TABLE_3_RULE,
    "commit1": _table_3(0.2, r"\kappa_1", "commitment to a level of reserves"),
    "commit2": _table_3(0.2, r"\kappa_2", "commitment to a fixed exchange rate"),
    "commit3": _table_3(0.5, r"\kappa_3", "commitment to an inflation target"),
}
