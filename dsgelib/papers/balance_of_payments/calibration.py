"""The paper's values, the values that it leaves out, and the steady state that they imply.

Ratios to GDP end in `_y`. They are read as shares of value, with GDP per quarter.
"""

from dsgelib.model.records import Parameter
from dsgelib.papers.blocks import calvo_slope, calvo_wage_slope
from dsgelib.papers.origins import assumed

SISTER = "the exchange-pressure paper"


def _table(number: int, value: float, tex: str, meaning: str, own: str = "") -> Parameter:
    """A printed value. `own` is the paper's symbol, where ours differs."""
    return Parameter(value, tex, meaning, "printed", f"Table {number}" + f", as {own}" * bool(own))


RATIOS = {
    "c_y": _table(2, 0.455, "c_y", "consumption over GDP"),
    "cg_y": _table(2, 0.122, r"\mathit{cg}_y", "public consumption over GDP"),
    "ig_y": _table(2, 0.094, r"\mathit{ig}_y", "public investment over GDP"),
    "ex_y": _table(2, 0.0862, r"\mathit{ex}_y", "non-oil exports over GDP"),
    "imp_y": _table(2, 0.124, r"\mathit{imp}_y", "imports over GDP"),
}

STRUCTURE = {
    "beta": _table(3, 0.96, r"\beta", "discount factor"),
    "sigma_c": _table(3, 1.2, r"\sigma_c", "curvature of utility in consumption"),
    "sigma_m": _table(3, 1.25, r"\sigma_m", "curvature of utility in money"),
    "sigma_ms": _table(3, 1.3, r"\sigma_{ms}", "curvature of utility in foreign cash"),
    "sigma_l": _table(3, 2.9, r"\sigma_l", "inverse elasticity of labour supply"),
    "alpha": _table(3, 0.4, r"\alpha", "share of capital services in production"),
    "s_k": _table(3, 0.9, "s_k", "private capital's share of capital services", "κ"),
    "omega": _table(3, 0.3, r"\omega", "share of labour in production"),
    "varphi": _table(3, 0.25, r"\varphi", "cost of adjusting investment"),
    "delta_g": _table(3, 0.023, r"\delta_g", "depreciation of public capital"),
    "alpha_n": _table(3, 0.3, r"\alpha_n", "import share of inputs", "a home share of 0.7"),
    "eta_n": _table(3, 1.39, r"\eta_n", "home-import elasticity in inputs", "θ_In"),
    "eta_cg": _table(3, 2.81, r"\eta_{cg}", "home-import elasticity in public consumption", "θ_cG"),
    "eta_y": _table(3, 2.27, r"\eta_y", "elasticity between home sales and exports", "θ_y"),
    "epsilon_w": _table(3, 6, r"\epsilon_w", "elasticity between kinds of labour", "θ_l"),
    "theta_w": _table(3, 0.7, r"\theta_w", "share of wages not reset", "ν_w"),
    "theta_h": _table(3, 0.5, r"\theta_h", "share of home prices not reset", "ν_d"),
    "theta_x": _table(3, 0.5, r"\theta_x", "share of export prices not reset", "ν_x"),
    "theta_fc": _table(3, 0.5, r"\theta_{fc}", "the same for consumption imports", "ν_cm"),
    "theta_fn": _table(3, 0.5, r"\theta_{fn}", "the same for intermediate imports", "ν_Inm"),
    "tau_w": _table(3, 0.6, r"\tau_w", "indexation of wages"),
    "tau_h": _table(3, 0.3, r"\tau_h", "indexation of home prices"),
    "tau_x": _table(3, 0.2, r"\tau_x", "indexation of export prices"),
    "tau_fc": _table(3, 0.35, r"\tau_{fc}", "indexation of consumption import prices"),
    "tau_fi": _table(3, 0.15, r"\tau_{fi}", "indexation of capital import prices"),
    "tau_fn": _table(3, 0.15, r"\tau_{fn}", "indexation of intermediate import prices"),
}

POLICY = {
    "k0": _table(3, 0.7, "k_0", "smoothing of depreciation", "ρ_s"),
    "k1": _table(3, -1.9, "k_1", "reaction of depreciation to inflation", "ρ_sss"),
    "k2": _table(3, -1.55, "k_2", "reaction of depreciation to reserve cover", "ρ_ss"),
    "rho_mu": _table(3, 0.4, r"\rho_\mu", "smoothing of money growth", "ρ_m"),
    "phi_pi": _table(3, -1.54, r"\phi_\pi", "reaction of money growth to inflation", "ρ_π"),
    "phi_y": _table(3, -1.7, r"\phi_y", "reaction of money growth to GDP", "ρ_y"),
    "phi_dc": _table(3, -0.41, r"\phi_{dc}", "reaction of public investment to debt", "ρ_Igg"),
}

PERSISTENCE = {
    "rho_oil": _table(3, 0.33, r"\rho_{oil}", "persistence of oil exports"),
    "rho_x": _table(3, 0.4, r"\rho_x", "persistence of the export cost"),
    "rho_fc": _table(3, 0.4, r"\rho_{fc}", "persistence of the consumption import cost"),
    "rho_fi": _table(3, 0.4, r"\rho_{fi}", "persistence of the capital import cost"),
    "rho_fn": _table(3, 0.4, r"\rho_{fn}", "persistence of the intermediate import cost"),
    "rho_a": _table(3, 0.8, r"\rho_a", "persistence of technology"),
    "rho_cg": _table(3, 0.18, r"\rho_{cg}", "persistence of public consumption"),
    "rho_ig": _table(3, 0.336, r"\rho_{ig}", "persistence of public investment"),
    "rho_pi_oil": _table(3, 0.05, r"\rho_{\pi o}", "persistence of oil price inflation"),
    "rho_pi_star": _table(3, 0.05, r"\rho_*", "persistence of foreign inflation"),
    "rho_target": _table(3, 0.6, r"\rho_T", "persistence of the inflation target"),
    "rho_p_oil": Parameter(
        0.99,
        r"\rho_{po}",
        "persistence of the real oil price",
        "corrected",
        "the unit root of (91) leaves GDP no finite variance; no trade shock moves this price",
        printed=1,
    ),
}

ASSUMED = {
    "oil_y": assumed(
        0.18, r"\mathit{oil}_y", "oil exports over GDP", 0.14, 0.2,
        "one minus the non-oil output of 0.82 in Section 5",
    ),
    "s_c": assumed(
        0.39, "s_c", "consumption goods' share of final-goods imports", 0.2, 0.9,
        f"what the import shares of {SISTER} (0.11 and 0.35) give at Table 2's spending",
    ),
    "epsilon_h": assumed(
        6, r"\epsilon_h", "elasticity between home varieties", 4, 11,
        "as for labour in Table 3: a markup of 20%",
    ),
    "eta_c": assumed(
        1.05, r"\eta_c", "home-import elasticity in consumption", 0.8, 3, f"from {SISTER}"
    ),
    "eta_i": assumed(
        1.05, r"\eta_i", "home-import elasticity in private investment", 0.5, 2, f"from {SISTER}"
    ),
    "eta_ig": assumed(
        1.05, r"\eta_{ig}", "home-import elasticity in public investment", 0.5, 2,
        "as for private investment",
    ),
    "theta_fi": assumed(
        0.5, r"\theta_{fi}", "share of capital import prices not reset", 0.3, 0.75,
        "as for the other importers",
    ),
    "fr_y": assumed(
        0.24, r"\mathit{fr}_y", "reserves over GDP", 0.15, 0.4,
        f"oil exports are 0.75 of reserves in {SISTER}",
    ),
    "fr_m": assumed(
        0.51, r"\mathit{fr}_m", "reserves over the monetary base", 0.4, 0.7, f"from {SISTER}"
    ),
    "t_w": assumed(
        0.1, "t_w", "tax rate on wages", 0, 0.3, "a round figure; moves only transfers"
    ),
    "gamma_0": assumed(
        0.2, r"\gamma_0", "share of oil revenue outside the budget", 0, 0.4,
        f"from {SISTER}; moves only transfers",
    ),
    "lambda_y": assumed(
        0.4, r"\lambda_y", "weight of GDP in the loss", 0.37, 0.7, "recovered from Table 4"
    ),
    "lambda_rer": assumed(
        0.3, r"\lambda_{rer}", "weight of the real exchange rate in the loss", 0.24, 0.3,
        "recovered from Table 4",
    ),
    "sd_trade": assumed(
        0.1, r"\sigma_{trade}", "s.d. of each of the five trade shocks", 0.01, 0.2,
        "the size in Figures 2-6; Table 4 states none",
    ),
    "sd_other": assumed(
        0, r"\sigma_{other}", "s.d. of each of the eight other shocks", 0, 0.02,
        "off, as in Table 4; give irf a size to see one",
    ),
}  # fmt: skip

_MARGINAL_COST = "(1 - 1/epsilon_h)"

STEADY_STATE = {
    "tb_y": Parameter("oil_y + ex_y - imp_y", r"\mathit{tb}_y", "trade surplus over GDP"),
    "ms_y": Parameter(
        "tb_y", "m^s_y", "foreign cash over GDP", note="(105) with constant reserves"
    ),
    "inv_y": Parameter(
        "1 - c_y - cg_y - ig_y - tb_y", r"\mathit{inv}_y", "private investment over GDP"
    ),
    "gross_y": Parameter(
        f"(1 - oil_y)/(1 - (1 - alpha - omega)*{_MARGINAL_COST})",
        "y^{no}_y",
        "non-oil production over GDP",
        note="value added plus inputs",
    ),
    "n_y": Parameter("gross_y - (1 - oil_y)", "n_y", "intermediate inputs over GDP"),
    "wages_y": Parameter(f"omega*{_MARGINAL_COST}*gross_y", "w_y", "wages over GDP"),
    "rents_y": Parameter(f"alpha*s_k*{_MARGINAL_COST}*gross_y", "r^k_y", "capital's rent over GDP"),
    "delta": Parameter(
        "(1/beta - 1)*inv_y/(rents_y - inv_y)",
        r"\delta",
        "depreciation of private capital",
        note="so that investment keeps capital constant",
    ),
    "fn_y": Parameter("alpha_n*n_y", r"\mathit{imp}^n_y", "intermediate imports over GDP"),
    "fc_y": Parameter("s_c*(imp_y - fn_y)", r"\mathit{imp}^c_y", "consumption imports over GDP"),
    "fi_y": Parameter("imp_y - fn_y - fc_y", r"\mathit{imp}^i_y", "capital imports over GDP"),
    "alpha_c": Parameter("fc_y/(c_y + cg_y)", r"\alpha_c", "import share of consumption"),
    "alpha_i": Parameter("fi_y/(inv_y + ig_y)", r"\alpha_i", "import share of investment"),
    "dc_y": Parameter(
        "fr_y*(1 - fr_m)/fr_m", r"\mathit{dc}_y", "debt to the central bank over GDP"
    ),
}

DERIVED = {
    "alpha_g": Parameter("alpha*(1 - s_k)", r"\alpha_g", "share of public capital in production"),
    "lambda_pi": Parameter(
        "1 - lambda_y - lambda_rer", r"\lambda_\pi", "weight of inflation in the loss"
    ),
    "kappa_w": Parameter(
        calvo_wage_slope("theta_w", "sigma_l", "1/(epsilon_w - 1)"),
        r"\kappa_w",
        "slope of the wage curve",
    ),
} | {
    f"kappa_{j}": Parameter(calvo_slope(f"theta_{j}"), rf"\kappa_{{{j}}}", f"slope for {goods}")
    for j, goods in {
        "h": "home goods",
        "x": "non-oil exports",
        "fc": "consumption imports",
        "fi": "capital imports",
        "fn": "intermediate imports",
    }.items()
}

PARAMETERS = RATIOS | STRUCTURE | POLICY | PERSISTENCE | ASSUMED | STEADY_STATE | DERIVED

# The five shocks of Figures 2-6 and Table 4, in the paper's order.
TRADE_SHOCKS = {
    "e_x": "non-oil export cost",
    "e_oil": "oil exports",
    "e_fc": "consumption import cost",
    "e_fi": "capital import cost",
    "e_fn": "intermediate import cost",
}
SHOCK_SIZES = {shock: -0.1 if shock == "e_oil" else 0.1 for shock in TRADE_SHOCKS}

SHOCKS = {
    shock: Parameter("sd_trade", rf"\varepsilon^{{{shock[2:]}}}", f"shock to {what}")
    for shock, what in TRADE_SHOCKS.items()
} | {
    shock: Parameter("sd_other", rf"\varepsilon^{{{mark}}}", f"shock to {what}")
    for shock, (mark, what) in {
        "e_a": ("a", "technology"),
        "e_mu": (r"\mu", "money growth"),
        "e_de": ("e", "depreciation"),
        "e_target": ("T", "the inflation target"),
        "e_cg": ("cg", "public consumption"),
        "e_ig": ("ig", "public investment"),
        "e_pi_oil": (r"\pi o", "oil price inflation"),
        "e_pi_star": ("*", "foreign inflation"),
    }.items()
}

OIL_FUND = {
    "saved": assumed(
        0.5, "s_f", "share of an oil windfall that the fund takes", 0, 1, "our own design"
    ),
    "payout": assumed(
        0.05, r"\zeta", "share of the fund's excess paid out each quarter", 0.01, 0.5,
        "our own design",
    ),
}  # fmt: skip

EXPORT_DEMAND = {
    "eta_x": assumed(3.519, r"\eta_x", "elasticity of foreign demand", 1, 5, f"from {SISTER}"),
}

ELASTIC_CONSUMPTION = {
    "eta_c": assumed(
        2.81, r"\eta_c", "home-import elasticity in consumption", 0.8, 3,
        "as for the government in Table 3",
    ),
}  # fmt: skip

# Once (105) holds the change in foreign cash, it no longer says how large the stock is.
CASH_STOCK = {
    "ms_y": assumed(
        0.1422, "m^s_y", "foreign cash over GDP", 0.05, 0.3, "as in the baseline reading"
    ),
}
