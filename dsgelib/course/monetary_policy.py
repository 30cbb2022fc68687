"""The sticky-price model with money and oil revenue, in per cent, under two rules."""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course import new_keynesian as sticky
from dsgelib.course.new_keynesian import LEVEL, RATE
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

_TAYLOR = {name: sticky.PARAMETERS[name] for name in ("phi_pi", "phi_x")}

_EQUATIONS = sticky.EQUATIONS | {
    "money_demand": "m = sigma/sigma_m*y - eta*i",
    "money_growth": "mu = m - m(-1) + pi",
    "oil_revenue": "oil = rho_oil*oil(-1) + e_oil",
}

_PARAMETERS = {name: value for name, value in sticky.PARAMETERS.items() if name not in _TAYLOR} | {
    "sigma_m": assumed(1, r"\sigma_m", "curvature of utility in money", "log utility"),
    "eta": Parameter("beta/((1 - beta)*sigma_m)", r"\eta", "semi-elasticity of money demand"),
    "rho_oil": assumed(0.6, r"\rho_{\mathit{oil}}", "persistence of oil revenue"),
}

_SHOCKS = sticky.SHOCKS | {"e_oil": assumed(10, r"\varepsilon^{\mathit{oil}}", "oil shock")}

_LABELS = sticky.LABELS | {
    "m": Label("m", "real money", LEVEL),
    "mu": Label(r"\mu", "money growth", RATE),
    "oil": Label(r"\mathit{oil}", "oil revenue", LEVEL),
}


def _under(name: str, rule: str, **parameters: Parameter) -> Model:
    equations = _EQUATIONS | {"rule": rule}
    return Model(equations, _PARAMETERS | parameters, _SHOCKS, name=name, labels=_LABELS)


def monetary_policy() -> Model:
    """Sticky prices with money and oil revenue, under a Taylor rule."""
    return _under("Taylor rule", sticky.EQUATIONS["rule"], **_TAYLOR)


def money_rule() -> Model:
    """The same economy under a rule for money growth, in which oil revenue creates money."""
    return _under(
        "Money rule",
        "mu = omega_pi*pi + (1 - s)*f*oil - v",
        omega_pi=assumed(0, r"\omega_\pi", "response of money growth to inflation"),
        s=assumed(0.5, "s", "share of new rials taken back"),
        f=assumed(0.1, "f", "a quarter's oil revenue over base money"),
    )


MODELS: dict[str, Callable[[], Model]] = {
    "monetary_policy": monetary_policy,
    "money_rule": money_rule,
}
