"""Models and samples that the estimation tests share."""

import math

import dsgelib
from dsgelib import Prior

NEW_KEYNESIAN = dsgelib.Model(
    {
        "is": "x = x(+1) - (i - 2 - pi(+1))/sigma + d",
        "phillips": "pi = beta*pi(+1) + kappa*x + e_u",
        "rule": "i = 2 + phi_pi*pi + v",
        "policy": "v = rho*v(-1) + e_v",
        "demand": "d = 0.8*d(-1) + e_d",
    },
    {"beta": 0.99, "sigma": 1, "kappa": 0.1, "phi_pi": 1.5, "rho": 0.5},
    {"e_v": 0.3, "e_d": 0.2, "e_u": 0.1},
)
PRIORS = {
    "kappa": Prior("gamma", 0.3, 0.15),
    "phi_pi": Prior("normal", 2, 0.5),
    "rho": Prior("beta", 0.7, 0.15),
    "sigma": Prior("uniform", lower=0.2, upper=4),
    "e_v": Prior("inv_gamma", 0.1, math.inf),
}


def sample(periods=80, seed=0, model=NEW_KEYNESIAN, names=("x", "pi", "i")):
    return (model.solve().simulate(periods, seed) + model.steady_state())[list(names)]
