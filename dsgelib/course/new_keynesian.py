"""The three-equation New Keynesian model, in per cent, as in Galí (2015, chapters 3 and 5)."""

from __future__ import annotations

from collections.abc import Callable

from dsgelib.core.model import Model
from dsgelib.course.origins import assumed
from dsgelib.model.records import Label, Parameter

EQUATIONS = {
    "is": "x = x(+1) - (r - r_n)/sigma",
    "phillips": "pi = beta*pi(+1) + kappa*x + u",
    "rule": "i = phi_pi*pi + phi_x*x + v",
    "fisher": "r = i - pi(+1)",
    "natural_output": "y_n = (1 + sigma_l)/(sigma + sigma_l)*a",
    "natural_rate": "r_n = sigma*(y_n(+1) - y_n)",
    "output": "y = y_n + x",
    "productivity": "a = rho_a*a(-1) + e_a",
    "policy_shock": "v = rho_v*v(-1) + e_v",
    "cost_push": "u = rho_u*u(-1) + e_u",
}


PARAMETERS = {
    "beta": assumed(0.99, r"\beta", "discount factor", "a real rate of about 4% a year"),
    "sigma": assumed(1, r"\sigma", "curvature of utility in consumption", "log utility"),
    "sigma_l": assumed(1, r"\sigma_l", "inverse elasticity of labour supply"),
    "theta": assumed(0.75, r"\theta", "share of prices not reset", "a price lasts a year"),
    "kappa_p": Parameter(
        "(1 - theta)*(1 - beta*theta)/theta", r"\kappa_p", "effect of marginal cost on inflation"
    ),
    "kappa": Parameter("kappa_p*(sigma + sigma_l)", r"\kappa", "slope of the Phillips curve"),
    "phi_pi": assumed(1.5, r"\phi_\pi", "response of the interest rate to inflation"),
    "phi_x": assumed(0, r"\phi_x", "response of the interest rate to the gap"),
    "rho_a": assumed(0.9, r"\rho_a", "persistence of productivity"),
    "rho_v": assumed(0.5, r"\rho_v", "persistence of the policy disturbance"),
    "rho_u": assumed(0.5, r"\rho_u", "persistence of the cost push"),
}

SHOCKS = {
    "e_a": assumed(1, r"\varepsilon^a", "productivity shock"),
    "e_v": assumed(0.25, r"\varepsilon^v", "policy shock", "one point a year"),
    "e_u": assumed(0.25, r"\varepsilon^u", "cost-push shock"),
}

LEVEL, RATE = "per cent", "points a quarter"
LABELS = {
    "x": Label("x", "output gap", LEVEL),
    "pi": Label(r"\pi", "inflation", RATE),
    "i": Label("i", "nominal rate", RATE),
    "r": Label("r", "real rate", RATE),
    "y": Label("y", "output", LEVEL),
    "y_n": Label("y^n", "natural output", LEVEL),
    "r_n": Label("r^n", "natural rate", RATE),
    "a": Label("a", "productivity", LEVEL),
    "v": Label("v", "policy disturbance", RATE),
    "u": Label("u", "cost push", RATE),
}


def new_keynesian() -> Model:
    """Sticky prices and a Taylor rule, with productivity, policy and cost-push shocks."""
    return Model(EQUATIONS, PARAMETERS, SHOCKS, name="Sticky prices", labels=LABELS)


MODELS: dict[str, Callable[[], Model]] = {"new_keynesian": new_keynesian}
