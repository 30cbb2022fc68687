"""Parameter values and shock sizes, each with its origin. Shocks are in per cent."""

from dsgelib.model.records import Parameter
from dsgelib.papers.blocks import calvo_slope, calvo_wage_slope
from dsgelib.papers.origins import assumed, printed

TABLE_1 = printed(
    "Table 1",
    c_y=(0.46, r"s_{c}", "consumption over output"),
    inv_y=(0.19, r"s_{inv}", "investment over output"),
    g_y=(0.23, r"s_{g}", "government spending over output"),
    ex_y=(0.22, r"s_{ex}", "non-oil exports over output"),
    imp_y=(0.27, r"s_{imp}", "imports over output"),
    fr_m=(0.51, r"b_{fr}", "reserves over base money"),
    dc_m=(0.39, r"b_{dc}", "credit to the government over base money"),
    ex_fr=(0.24, r"f_{ex}", "non-oil exports over reserves"),
    oil_fr=(0.75, r"f_{oil}", "oil revenue over reserves"),
    imp_fr=(0.64, r"f_{imp}", "imports over reserves"),
    gamma_h=(0.97, r"\gamma_H", "price of home goods over the CPI"),
    gamma_fc=(0.71, r"\gamma_{FC}", "price of consumer imports over the CPI"),
) | printed(
    "Table 1; only the reading price_weights uses it",
    gamma_i=(0.89, r"\gamma_I", "price of investment over the CPI"),
    gamma_fi=(0.69, r"\gamma_{FI}", "price of capital imports over the CPI"),
)

TABLE_2 = printed(
    "Table 2",
    beta=(0.96, r"\beta", "discount factor"),
    h=(0.309, "h", "habit in consumption"),
    sigma_c=(1.66, r"\sigma_c", "inverse elasticity of intertemporal substitution"),
    sigma_l=(2.95, r"\sigma_l", "inverse elasticity of labour supply"),
    sigma_m=(1.34, r"\sigma_m", "inverse elasticity of money demand"),
    eta_c=(1.05, r"\eta_c", "substitution between home and imported consumer goods"),
    alpha_c=(0.11, r"\alpha_c", "share of imports in consumption"),
    delta=(0.013, r"\delta", "depreciation rate of capital"),
    alpha_i=(0.35, r"\alpha_I", "share of imports in investment"),
    eta_i=(1.05, r"\eta_I", "substitution between home and imported capital goods"),
    tau_w=(0.6, r"\tau_w", "indexation of wages"),
    theta_w=(0.18, r"\theta_w", "share of wages not reset"),
    alpha=(0.42, r"\alpha", "share of capital in output"),
    theta_h=(0.24, r"\theta_H", "share of home prices not reset"),
    tau_fc=(0.68, r"\tau_{FC}", "indexation of consumer import prices"),
    theta_fc=(0.053, r"\theta_{FC}", "share of consumer import prices not reset"),
    rho_tariff=(0.63, r"\rho_{trf}", "persistence of the tariff"),
    eta_x=(3.519, r"\eta_x", "price elasticity of exports"),
    omega=(0.8, r"\omega", "share of oil revenue that is spent"),
    k0=(0.875, "k_0", "persistence of depreciation"),
    k1=(-1.9, "k_1", "response of depreciation to inflation"),
    k2=(-1.54, "k_2", "response of depreciation to reserve cover"),
    chi=(-0.602, r"\chi", "weight of reserves in the pressure index"),
)

# The paper prints two sets of money-rule coefficients. This one stands beside its results.
RULE_IN_TEXT = printed(
    "Section 4-1",
    rho_mu=(0.41, r"\rho_\mu", "smoothing of money growth"),
    phi_pi=(-1.4, r"\phi_\pi", "response of money growth to inflation"),
    phi_y=(-2.34, r"\phi_y", "response of money growth to output"),
    phi_emp=(-1.4, r"\phi_{emp}", "response of money growth to pressure"),
    phi_fx=(0.68, r"\phi_{fx}", "response of money growth to the exchange rate"),
)
RULE_IN_TABLE = RULE_IN_TEXT | {
    name: Parameter(value, RULE_IN_TEXT[name].tex, RULE_IN_TEXT[name].meaning, "printed", "Table 2")
    for name, value in {"phi_pi": -1.64, "phi_y": -1.62, "phi_emp": -1.5}.items()
}

PERSISTENCE = printed(
    "Section 4",
    rho_oil=(0.2603, r"\rho_{oil}", "persistence of oil revenue"),
    rho_v=(0.55, r"\rho_v", "persistence of the money shock"),
    rho_w=(0.85, r"\rho_w", "persistence of the wage markup"),
)

_USUAL = "A common value in quarterly models"
_AS_CONSUMER = "As for consumer imports"
ASSUMED = {
    "varphi": assumed(4, r"\varphi", "cost of adjusting investment", 2, 8, _USUAL),
    "psi": assumed(1, r"\psi", "curvature of the cost of utilisation", 0.2, 10, _USUAL),
    "lambda_w": assumed(0.2, r"\lambda_w", "net wage markup", 0.05, 0.5, _USUAL),
    "tau_h": assumed(0.5, r"\tau_H", "indexation of home prices", 0.2, 0.8, _USUAL),
    "theta_fi": assumed(
        0.053, r"\theta_{FI}", "share of capital import prices not reset", 0.05, 0.5, _AS_CONSUMER
    ),
    "tau_fi": assumed(
        0.68, r"\tau_{FI}", "indexation of capital import prices", 0.3, 0.8, _AS_CONSUMER
    ),
    "eta_tax": assumed(
        1, r"\eta_T", "elasticity of taxes to output", 0.5, 1.5, "Taxes in proportion to output"
    ),
    "fr_g": assumed(
        2 / 3,
        r"g_{fr}",
        "reserves over government spending",
        0.33,
        1,
        "Oil then pays for 40% of spending",
    ),
    "c_imp": assumed(
        0.432,
        r"\alpha_{imp}",
        "share of consumer goods in imports",
        0.15,
        0.5,
        "From the import shares of Table 2 and the ratios of Table 1",
    ),
    "rho_de": assumed(
        0, r"\rho_{de}", "persistence of the depreciation shock", 0, 0.5, "None is mentioned"
    ),
    "rho_target": assumed(
        0.95, r"\rho_T", "persistence of the inflation target", 0.9, 0.99, "Said to be near one"
    ),
    "rho_other": assumed(
        0.7,
        r"\rho",
        "persistence of the other shocks",
        0.5,
        0.9,
        "Only the bounds on Table 3 depend on it",
    ),
}

DERIVED = {
    "kappa_w": Parameter(
        calvo_wage_slope("theta_w", "sigma_l", "lambda_w"), r"\kappa_w", "slope of the wage curve"
    ),
    "kappa_h": Parameter(calvo_slope("theta_h"), r"\kappa_H", "slope for home prices"),
    "kappa_fc": Parameter(calvo_slope("theta_fc"), r"\kappa_{FC}", "slope for consumer imports"),
    "kappa_fi": Parameter(calvo_slope("theta_fi"), r"\kappa_{FI}", "slope for capital imports"),
    "s_oil": Parameter("omega*oil_fr*fr_g", r"g_{oil}", "share of spending paid for by oil"),
    "s_dc": Parameter("fr_g*dc_m/fr_m", r"g_{dc}", "central bank credit over spending"),
}

# What a reading needs beyond the baseline's values.
OF_READINGS = {
    "price_weights": {
        "c_value": Parameter(
            "gamma_fc*c_imp/(gamma_fc*c_imp + gamma_fi*(1 - c_imp))",
            r"\alpha_{val}",
            "share of consumer goods in the value of imports",
        )
    },
    "intervention": {
        "xi": assumed(
            0.2,
            r"\xi",
            "reserves sold for each point of depreciation",
            0.05,
            0.5,
            "Small, because rule 2 has no stable solution at 1",
        )
    },
}

PARAMETERS = TABLE_1 | TABLE_2 | PERSISTENCE | ASSUMED | DERIVED

# The paper defines these shocks, but gives them no size and never simulates them.
_SWITCHED_OFF = {
    "e_taste": (r"\beta", "taste"),
    "e_labour": ("l", "labour supply"),
    "e_money": ("m", "money demand"),
    "e_inv": ("I", "investment"),
    "e_a": ("a", "technology"),
    "e_w": ("w", "wage markup"),
    "e_h": ("H", "home markup"),
    "e_fc": ("FC", "consumer import markup"),
    "e_fi": ("FI", "capital import markup"),
    "e_tariff": ("trf", "tariff"),
    "e_tax": ("tax", "tax"),
    "e_target": ("T", "inflation target"),
    "e_y_star": ("y*", "foreign output"),
    "e_pi_star": (r"\pi*", "foreign inflation"),
    "e_emp": ("emp", "pressure measurement"),
}
SHOCKS = printed(
    "Sections 4-1 to 4-3",
    e_de=(10, r"\varepsilon^{de}", "depreciation shock"),
    e_oil=(10, r"\varepsilon^{oil}", "oil revenue shock"),
    e_v=(10, r"\varepsilon^{v}", "money growth shock"),
) | {
    name: Parameter(0, rf"\varepsilon^{{{mark}}}", f"{meaning} shock", note="Switched off")
    for name, (mark, meaning) in _SWITCHED_OFF.items()
}
