"""Table 1 of the paper, and the values that it leaves out."""

import math
from typing import NamedTuple

from dsgelib.model.records import Parameter, Prior
from dsgelib.papers.blocks import calvo_slope, calvo_wage_slope
from dsgelib.papers.origins import assumed


class Row(NamedTuple):
    """A row of Table 1: the prior, then the estimate and its standard deviation."""

    tex: str
    meaning: str
    shape: str
    prior_mean: float
    prior_sd: float
    estimate: float
    sd: float


def _shock(tex: str, meaning: str, estimate: float, sd: float, prior_mean: float = 0.05) -> Row:
    return Row(tex, meaning, "inv_gamma", prior_mean, math.inf, estimate, sd)


def _persistence(of: str, meaning: str, *figures: float) -> Row:
    return Row(rf"\rho_{{{of}}}", f"persistence of {meaning}", "beta", *figures)


ESTIMATED_PARAMETERS = {
    "beta": Row(r"\beta", "discount factor", "beta", 0.97, 0.018, 0.9689, 0.0125),
    "h": Row("h", "habit", "beta", 0.7, 0.07, 0.2995, 0.05),
    "sigma_c": Row(r"\sigma_c", "curvature in consumption", "gamma", 1.166, 0.05, 1.069, 0.046),
    "sigma_m": Row(r"\sigma_m", "curvature in money", "gamma", 1.072, 0.05, 1.3153, 0.08),
    "chi": Row(r"\chi", "worth of public services", "beta", 0.132, 0.03, 0.138, 0.0309),
    "phi_inv": Row(r"\varphi", "investment adjustment cost", "normal", 4, 0.2, 3.943, 0.202),
    "tau_w": Row(r"\tau_w", "wage indexation", "beta", 0.6, 0.03, 0.563, 0.309),
    "theta_w": Row(r"\theta_w", "share of wages not reset", "beta", 0.18, 0.01, 0.1272, 0.0069),
    "sigma_l": Row(r"\sigma_l", "inverse Frisch elasticity", "gamma", 2.8937, 0.3, 2.9329, 0.283),
    "phi_fix": Row(r"\phi", "fixed cost over output", "normal", 0.37, 0.03, 0.386, 0.029),
    "alpha": Row(r"\alpha", "share of private capital", "beta", 0.443, 0.02, 0.441, 0.0201),
    "psi": Row(r"\psi", "elasticity of utilisation", "beta", 0.2, 0.02, 0.202, 0.0199),
    "tau_p": Row(r"\tau_p", "price indexation", "beta", 0.6, 0.05, 0.5112, 0.0533),
    "theta_p": Row(r"\theta_p", "share of prices not reset", "beta", 0.393, 0.02, 0.295, 0.0182),
    "eta": Row(r"\eta", "productivity of public capital", "beta", 0.095, 0.01, 0.0892, 0.0095),
    "nu_oil": Row(r"\nu_o", "oil in public investment", "beta", 0.8, 0.02, 0.7781, 0.0216),
    "omega": Row(r"\omega", "budget's share of oil revenue", "beta", 0.8, 0.05, 0.8004, 0.0502),
    "rho_ig": _persistence("ig", "public investment", 0.37, 0.02, 0.3704, 0.0199),
    "rho_cg": _persistence("cg", "current spending", 0.66, 0.02, 0.6406, 0.0203),
    "rho_oil": _persistence("o", "oil revenue", 0.26, 0.02, 0.2485, 0.019),
    "omega_pi": Row(r"\omega_\pi", "response to inflation", "normal", -1.448, 0.05, -1.548, 0.0481),
    "omega_y": Row(r"\omega_y", "response to output", "normal", -2.343, 0.05, -2.2151, 0.0505),
    "rho_b": _persistence("b", "the preference shock", 0.85, 0.02, 0.6667, 0.0232),
    "rho_mu": _persistence(r"\mu", "money growth", 0.41, 0.04, 0.3953, 0.0408),
    "rho_v": _persistence("v", "the money supply shock", 0.554, 0.03, 0.5567, 0.0303),
    "rho_pistar": _persistence(r"\pi", "the inflation target", 0.26, 0.02, 0.2485, 0.0271),
    "rho_l": _persistence("l", "the labour supply shock", 0.85, 0.05, 0.8646, 0.0494),
    "rho_inv": _persistence("inv", "the investment shock", 0.85, 0.02, 0.8225, 0.0221),
    "rho_w": _persistence("w", "the wage mark-up", 0.85, 0.02, 0.844, 0.0205),
    "rho_m": _persistence("m", "the money demand shock", 0.55, 0.03, 0.5535, 0.0301),
    "rho_a": _persistence("a", "technology", 0.927, 0.02, 0.7614, 0.0316),
    "rho_p": _persistence("p", "the price mark-up", 0.5, 0.02, 0.488, 0.0199),
}

ESTIMATED_SHOCKS = {
    "e_ig": _shock("e^{ig}", "public investment shock", 0.4861, 0.0419),
    "e_oil": _shock("e^{o}", "oil revenue shock", 0.4642, 0.0341),
    "e_cg": _shock("e^{cg}", "current spending shock", 0.08, 0.0059),
    "e_pistar": _shock(r"e^{\pi}", "inflation target shock", 0.0098, 0.0014),
    "e_a": _shock("e^{a}", "technology shock", 0.0229, 0.0018),
    "e_v": _shock("e^{v}", "money supply shock", 0.0331, 0.0157),
    "e_inv": _shock("e^{inv}", "private investment shock", 0.0189, 0.0026, prior_mean=0.1),
    "e_w": _shock("e^{w}", "wage mark-up shock", 0.0333, 0.0063),
    "e_m": _shock("e^{m}", "money demand shock", 0.023, 0.0094),
}

TABLE_1 = ESTIMATED_PARAMETERS | ESTIMATED_SHOCKS
PRIORS = {name: Prior(row.shape, row.prior_mean, row.prior_sd) for name, row in TABLE_1.items()}

# These have no part in the model when a planner takes the rule's place.
RULE_ONLY = ("omega_pi", "omega_y", "rho_mu", "rho_v", "e_v")


def _printed(rows: dict[str, Row]) -> dict[str, Parameter]:
    return {
        name: Parameter(row.estimate, row.tex, row.meaning, "printed", "Table 1")
        for name, row in rows.items()
    }


_SISTER = "as in the balance-of-payments paper"

ASSUMED = {
    "delta": assumed(
        0.025, r"\delta", "depreciation of private capital", 0.013, 0.04, "the usual 10% a year"
    ),
    "delta_g": assumed(0.023, r"\delta_G", "depreciation of public capital", 0.01, 0.04, _SISTER),
    "lambda_w": assumed(0.2, r"\lambda_w", "net wage mark-up", 0.1, 0.5, _SISTER),
    "cg_y": assumed(0.122, "s_{cg}", "current spending over output", 0.1, 0.16, _SISTER),
    "ig_y": assumed(0.094, "s_{ig}", "public investment over output", 0.06, 0.12, _SISTER),
    "pibar": assumed(
        1.045,
        r"\bar{\pi}",
        "gross quarterly trend inflation",
        1.01,
        1.06,
        "consumer prices rose by about 20% a year in 1989-2012 (World Development Indicators)",
    ),
    "oil_y": assumed(
        0.2,
        "s_{o}",
        "oil revenue over output",
        0.1,
        0.3,
        "oil rents averaged 23% of GDP in 1989-2012 (World Development Indicators)",
    ),
    "m_y": assumed(
        0.5,
        "s_{m}",
        "base money over a quarter's output",
        0.3,
        0.8,
        "roughly its average in Iran over the paper's years",
    ),
    "lambda_y": assumed(
        0.5, r"\lambda_y", "weight on output in the loss", 0.05, 2, "half the weight on inflation"
    ),
}

DERIVED = {
    "inv_y": Parameter(
        "delta*alpha/(1/beta - 1 + delta)", "s_{inv}", "private investment over output"
    ),
    "c_y": Parameter("1 - inv_y - cg_y - ig_y", "s_{c}", "private consumption over output"),
    "fr_y": Parameter("omega*oil_y/(1 - 1/pibar)", "s_{fr}", "reserves over a quarter's output"),
    "df_y": Parameter(
        "(1 - omega)*oil_y/(1 - 1/pibar)", "s_{df}", "the fund over a quarter's output"
    ),
    "dc_y": Parameter("m_y - fr_y", "s_{dc}", "central bank credit over a quarter's output"),
    "kappa_p": Parameter(calvo_slope("theta_p"), r"\kappa_p", "slope of the price curve"),
    "kappa_w": Parameter(
        calvo_wage_slope("theta_w", "sigma_l", "lambda_w"), r"\kappa_w", "slope of the wage curve"
    ),
}

PARAMETERS = _printed(ESTIMATED_PARAMETERS) | ASSUMED | DERIVED

SHOCKS = _printed(ESTIMATED_SHOCKS) | {
    name: assumed(0.02, tex, meaning, 0.01, 0.05, "near the other private shocks of Table 1")
    for name, tex, meaning in (
        ("e_b", "e^{b}", "preference shock"),
        ("e_l", "e^{l}", "labour supply shock"),
        ("e_p", "e^{p}", "price mark-up shock"),
    )
}
