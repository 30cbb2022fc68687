"""Parameter values and shock sizes, each with its origin."""

from dsgelib.model.records import Parameter
from dsgelib.papers.blocks import calvo_slope
from dsgelib.papers.origins import assumed, printed

TABLE_2 = printed(
    "Table 2",
    beta=(0.97, r"\beta", "discount factor"),
    sigma_l=(2.17, r"\sigma_l", "inverse elasticity of labour supply"),
    alpha=(0.218, r"\alpha", "capital's share in production"),
    sigma_c=(1.3, r"\sigma_c", "inverse elasticity of substitution over time"),
    sigma_m=(2.2, r"\sigma_m", "curvature of the utility of cash"),
    delta=(0.023, r"\delta", "depreciation rate"),
    theta_h=(0.5, r"\theta_h", "share of home prices not reset"),
    theta_f=(0.5, r"\theta_f", "share of import prices not reset"),
    theta_x=(0.5, r"\theta_x", "share of export prices not reset"),
    eta_x=(7.24, r"\eta_x", "price elasticity of exports"),
    tau_h=(0.715, r"\tau_h", "indexation of home prices"),
    tau_f=(0.5, r"\tau_f", "indexation of import prices"),
    tau_x=(0.5, r"\tau_x", "indexation of export prices"),
    eta_c=(1.56, r"\eta_c", "substitution between home goods and imports"),
    phi_di=(0.001, r"\varphi_{di}", "cost of unusual interbank borrowing"),
    rho_a=(0.76, r"\rho_a", "persistence of technology"),
    eta_tax=(2.08, r"\eta_{tax}", "elasticity of taxes to output"),
    gamma_y=(0.47, r"\gamma_y", "elasticity of banks' borrowing to output"),
    gamma_rr=(0.46, r"\gamma_{rr}", "elasticity of banks' borrowing to the reserve ratio"),
    alpha_c=(0.11, r"\alpha_c", "share of imports in consumption"),
    rho_y_star=(0.8, r"\rho_{y^*}", "persistence of world output"),
    rho_pi_star=(0.8, r"\rho_{\pi^*}", "persistence of world inflation"),
)

TABLE_4 = printed(
    "Table 4",
    c_y=(0.66, "c_y", "consumption / non-oil output"),
    s_g=(0.3, "s_g", "claims on the government / base"),
    s_d=(5.05, "s_d", "deposits / base"),
    s_m=(0.26, "s_m", "households' cash / base"),
    g_y=(0.17, "g_y", "government spending / non-oil output"),
    oil_y=(0.1, r"\mathit{oil}_y", "oil revenue / non-oil output"),
    inv_y=(0.27, r"\mathit{inv}_y", "investment / non-oil output"),
    rate_ratio=(1.25, r"\varsigma", "net loan rate / net interbank rate"),
    oil_fr=(0.17, r"\mathit{oil}_{fr}", "oil revenue / foreign reserves"),
    s_fr=(0.47, "s_{fr}", "foreign reserves / base"),
    rent_share=(0.42, r"\ell_k", "rent of capital / loans"),
    wage_share=(0.58, r"\ell_w", "wages / loans"),
    s_c=(0.23, "s_c", "borrowing from the central bank / base"),
    dc_loans=(0.06, r"\ell_c", "borrowing from the central bank / loans"),
    di_loans=(0.05, r"\ell_i", "interbank borrowing / loans"),
    bonds_held=(0.05, r"\omega_d", "bonds at the central bank / deposits"),
    pi_bar=(1.2, r"\bar\pi", "gross inflation"),
    rr_bar=(0.12, r"\overline{rr}", "required reserve ratio"),
    rho_oil=(0.56, r"\rho_{oil}", "persistence of oil revenue"),
    rho_g=(0.64, r"\rho_g", "persistence of government spending"),
)

# Neither is a parameter in the paper. These values give its equations; others test its story.
DIALS = {
    "chi": Parameter(1, r"\chi", "weight of the loan rate in marginal cost", "printed", "eq. 26"),
    "psi": Parameter(0, r"\psi", "cost of adjusting capital", "printed", "eq. 3 has none"),
}

_USUAL = "not printed; the value that Table 2 gives the two world processes"
ASSUMED = {
    "phi_b": assumed(
        1.5,
        r"\phi_b",
        "response of taxes to debt",
        1.2,
        5,
        "eq. 55 has none, and debt explodes; a round value that steadies closures A to C",
    ),
    "rho_rer": assumed(0.8, r"\rho_{rer}", "persistence of the exchange rate", 0.5, 0.95, _USUAL),
}
FIRMER_TAXES = assumed(
    4,
    r"\phi_b",
    "response of taxes to debt",
    1.2,
    5,
    "the least whole number in its range at which the most combinations with closure D solve",
)

DERIVED = {
    "R_d": Parameter("pi_bar/beta", "R^d", "gross deposit rate"),
    "R_l": Parameter("R_d/(1 - rr_bar)", "R^l", "gross loan rate"),
    "R_ib": Parameter("1 + (R_l - 1)/rate_ratio", "R^{ib}", "gross interbank rate"),
    "kappa_h": Parameter(calvo_slope("theta_h"), r"\kappa_h", "slope of the home curve"),
    "kappa_f": Parameter(calvo_slope("theta_f"), r"\kappa_f", "slope of the import curve"),
    "kappa_x": Parameter(calvo_slope("theta_x"), r"\kappa_x", "slope of the export curve"),
    "s_l": Parameter("s_c/dc_loans", "s_l", "loans / base"),
    "s_i": Parameter("di_loans*s_l", "s_i", "interbank borrowing / base"),
    "s_funds": Parameter("(1 - rr_bar)*s_d + s_c + s_i", "s_f", "funds that banks can lend / base"),
    "s_b": Parameter("s_funds - s_l", "s_b", "bonds at the banks / base"),
    "s_omega": Parameter("bonds_held*s_d", r"s_\omega", "bonds at the central bank / base"),
    "purchases": Parameter("1 - 1/pi_bar", r"\zeta", "bond purchases / claims on the government"),
    "mb_y": Parameter("oil_y/(oil_fr*s_fr)", r"\mathit{mb}_y", "base / non-oil output"),
    "b_y": Parameter("(s_b + s_omega)*mb_y", "b_y", "debt / non-oil output"),
    "tax_y": Parameter(
        "g_y - oil_y + (R_l/pi_bar - 1)*b_y", r"\mathit{tax}_y", "taxes / non-oil output"
    ),
    "ex_y": Parameter("alpha_c*c_y", r"\mathit{ex}_y", "exports, or imports, / non-oil output"),
}

PARAMETERS = TABLE_2 | TABLE_4 | DIALS | ASSUMED | DERIVED

_CLOSES_GAPS = "Table 3; the text says that the rule closes this gap"
RULE_PARAMETERS = {
    "rate": printed(
        "Table 3",
        rho_i=(0.73, r"\rho_i", "inertia of the interbank rate"),
        phi_pi=(1.5, r"\phi_\pi", "response of the rate to inflation"),
        phi_y=(0.1, r"\phi_y", "response of the rate to output"),
        phi_mu=(0.85, r"\phi_\mu", "response of the rate to base growth"),
    ),
    "money": {
        "rho_mu": Parameter(0.85, r"\rho_\mu", "inertia of base growth", "printed", "Table 3"),
        "nu_pi": Parameter(
            -1.5,
            r"\nu_\pi",
            "response of base growth to inflation",
            "corrected",
            _CLOSES_GAPS,
            printed=1.5,
        ),
        "nu_y": Parameter(
            -0.1,
            r"\nu_y",
            "response of base growth to output",
            "corrected",
            _CLOSES_GAPS,
            printed=0.1,
        ),
        "rho_target": assumed(0.8, r"\rho_T", "persistence of the target", 0.5, 0.95, _USUAL),
    },
}


def _unsized(script: str, meaning: str, most: float = 0.05) -> Parameter:
    note = "not printed; the size of the policy shocks"
    return assumed(0.01, rf"\varepsilon^{{{script}}}", meaning, 0.005, most, note)


SHOCKS = {
    "e_oil": _unsized("oil", "oil-revenue shock", most=0.2),
    "e_a": _unsized("a", "technology shock"),
    "e_g": _unsized("g", "spending shock"),
    "e_rer": _unsized("rer", "exchange-rate shock"),
    "e_borrow": _unsized("d", "shock to banks' borrowing"),
    "e_h": _unsized("h", "markup shock, home goods"),
    "e_f": _unsized("f", "markup shock, imports"),
    "e_x": _unsized("x", "markup shock, exports"),
    "e_y_star": _unsized("y*", "world-output shock"),
    "e_pi_star": _unsized(r"\pi*", "world-inflation shock"),
}

RULE_SHOCKS = {
    "rate": printed("Sec. 4-1", e_i=(0.01, r"\varepsilon^i", "interbank-rate shock")),
    "money": printed("Sec. 4-2", e_mu=(0.01, r"\varepsilon^\mu", "base-growth shock"))
    | {"e_target": _unsized("T", "inflation-target shock")},
}
