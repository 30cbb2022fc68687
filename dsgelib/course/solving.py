"""The real business cycle model with a government, and a version small enough to solve by hand."""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course import real_business_cycle
from dsgelib.model.records import Label, Parameter


def _with_government() -> Model:
    """The real business cycle model with a second shock, to government spending."""
    return real_business_cycle.MODELS["real_business_cycle"]().extend(
        {"goods": "y = c_y*c + i_y*inv + g_y*g", "spending": "g = rho_g*g(-1) + e_g"},
        {
            "g_y": Parameter(
                0.13, "g_y", "government's share of output", "assumed", "Iran's average"
            ),
            "c_y": Parameter("1 - i_y - g_y", "c_y", "consumption's share of output"),
            "rho_g": Parameter(
                0.95, r"\rho_g", "persistence of spending", "assumed", "as for productivity"
            ),
        },
        {
            "e_a": Parameter(
                0.021, r"\varepsilon^a", "productivity shock", "assumed", "Iran's s.d. of output"
            ),
            "e_g": Parameter(
                0.031, r"\varepsilon^g", "spending shock", "assumed", "Iran's s.d. of spending"
            ),
        },
        name="Real business cycle with a government",
        labels={"g": Label("g", "government spending")},
    )


def _with_fixed_hours() -> Model:
    """The model with fixed hours, reduced to capital, consumption and productivity."""
    full = real_business_cycle.MODELS["real_business_cycle"]()
    kept = {name: x for name, x in full.statement.parameters.items() if name != "sigma_l"}
    return Model(
        {
            "capital": "k = k(-1)/beta - m*c + a/k_y",
            "euler": "c(+1) = c - n*k + beta*Rk_bar*a(+1)/sigma",
            "productivity": full.equations["productivity"],
        },
        {
            **kept,
            "m": Parameter("c_y/k_y", "m", "consumption over capital"),
            "n": Parameter(
                "beta*Rk_bar*(1 - alpha)/sigma", "n", "effect of capital on consumption's growth"
            ),
        },
        full.statement.shocks,
        name="Real business cycle with fixed hours",
        variables=["k", "c", "a"],
        labels={name: full.label(name) for name in ("k", "c", "a")},
    )


MODELS: dict[str, Callable[[], Model]] = {
    "solving": _with_government,
    "solving_fixed_hours": _with_fixed_hours,
}
