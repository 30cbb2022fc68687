"""The real business cycle model, calibrated to Iran: in log deviations, and in levels."""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.model.records import Label, Parameter

_PARAMETERS = {
    "alpha": Parameter(
        0.67, r"\alpha", "capital's share of income", "assumed", "one less Iran's labour share"
    ),
    "delta": Parameter(
        0.01, r"\delta", "depreciation rate of capital", "assumed", "Iran's 4% a year"
    ),
    "beta": Parameter(
        0.983, r"\beta", "discount factor", "assumed", "Iran's real return of 7% a year"
    ),
    "sigma": Parameter(1, r"\sigma", "curvature of utility", "assumed", "log utility"),
    "sigma_l": Parameter(
        1, r"\sigma_l", "inverse elasticity of labour supply", "assumed", "a common choice"
    ),
    "rho_a": Parameter(
        0.95, r"\rho_a", "persistence of productivity", "assumed", "a common choice"
    ),
    "Rk_bar": Parameter("1/beta - 1 + delta", r"\bar{R}^k", "steady-state rent of capital"),
    "k_y": Parameter("alpha/Rk_bar", "k_y", "capital over a quarter's output"),
    "i_y": Parameter("delta*k_y", "i_y", "investment's share of output"),
    "c_y": Parameter("1 - i_y", "c_y", "consumption's share of output"),
}
_SHOCKS = {
    "e_a": Parameter(0.01, r"\varepsilon^a", "productivity shock", "assumed", "one per cent")
}
# Each variable's name and symbol as a log deviation, the same as a level, and its meaning.
_VARIABLES = [
    ("y", "y", "Y", "Y", "output"),
    ("c", "c", "C", "C", "consumption"),
    ("inv", r"\mathit{inv}", "I", "I", "investment"),
    ("k", "k", "K", "K", "capital"),
    ("l", "l", "L", "L", "hours"),
    ("w", "w", "W", "W", "real wage"),
    ("rk", "r^k", "Rk", "R^k", "rent of capital"),
    ("a", "a", "A", "A", "productivity"),
]


def _in_log_deviations() -> Model:
    """The real business cycle model, log-linearised by hand."""
    labels = {name: Label(tex, meaning) for name, tex, _, _, meaning in _VARIABLES}
    return Model(
        {
            "labour_supply": "w = sigma_l*l + sigma*c",
            "euler": "sigma*(c(+1) - c) = beta*Rk_bar*rk(+1)",
            "capital": "k = (1 - delta)*k(-1) + delta*inv",
            "production": "y = a + alpha*k(-1) + (1 - alpha)*l",
            "wage": "w = y - l",
            "rent": "rk = y - k(-1)",
            "goods": "y = c_y*c + i_y*inv",
            "productivity": "a = rho_a*a(-1) + e_a",
        },
        _PARAMETERS,
        _SHOCKS,
        name="Real business cycle",
        variables=list(labels),
        labels=labels,
    )


def _in_levels() -> Model:
    """The same model in levels, for the computer to log-linearise."""
    labels = {name: Label(tex, meaning) for _, _, name, tex, meaning in _VARIABLES}
    # These two choose the units, so that output and hours are one in the steady state.
    units = {
        "A_bar": Parameter("k_y^(-alpha)", r"\bar{A}", "steady-state productivity"),
        "chi": Parameter("(1 - alpha)/c_y^sigma", r"\chi", "weight of work in utility"),
    }
    return Model(
        {
            "labour_supply": "chi*L^sigma_l = C^(-sigma)*W",
            "euler": "C^(-sigma) = beta*C(+1)^(-sigma)*(Rk(+1) + 1 - delta)",
            "capital": "K = (1 - delta)*K(-1) + I",
            "production": "Y = A*K(-1)^alpha*L^(1 - alpha)",
            "wage": "W = (1 - alpha)*Y/L",
            "rent": "Rk = alpha*Y/K(-1)",
            "goods": "Y = C + I",
            "productivity": "log(A/A_bar) = rho_a*log(A(-1)/A_bar) + e_a",
        },
        _PARAMETERS | units,
        _SHOCKS,
        name="Real business cycle, in levels",
        variables=list(labels),
        labels=labels,
        steady_state={
            "Y": 1,
            "L": 1,
            "C": "c_y",
            "I": "i_y",
            "K": "k_y",
            "W": "1 - alpha",
            "Rk": "Rk_bar",
            "A": "A_bar",
        },
        logs=True,
    )


MODELS: dict[str, Callable[[], Model]] = {
    "real_business_cycle": _in_log_deviations,
    "real_business_cycle_levels": _in_levels,
}
