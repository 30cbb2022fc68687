"""The loss and the best policies against exact utility and the planner's solvers."""

import numpy as np
import pytest

import dsgelib
from dsgelib import course

LOSS = "pi^2 + lambda_x*x^2"
VALUES = {"beta": 0.97, "sigma": 2, "sigma_l": 0.5, "theta": 0.6, "epsilon": 9, "rho_u": 0.7}


def exact_cost(inflation, gap, beta, sigma, sigma_l, theta, epsilon, **_):
    """Discounted utility lost along a path, with the exact law of motion of price dispersion."""
    dispersion, cost = 1.0, 0.0
    for date, (gross, output) in enumerate(zip(np.exp(inflation), np.exp(gap), strict=True)):
        reset = ((1 - theta * gross ** (epsilon - 1)) / (1 - theta)) ** (1 / (1 - epsilon))
        dispersion = theta * gross**epsilon * dispersion + (1 - theta) * reset**-epsilon
        goods = (output ** (1 - sigma) - 1) / (1 - sigma)
        effort = ((output * dispersion) ** (1 + sigma_l) - 1) / (1 + sigma_l)
        cost += beta**date * (effort - goods)
    return cost


def test_the_loss_is_the_second_order_of_utility():
    solution = course.load("optimal_policy").solve(**VALUES, phi_pi=5)
    path, values = solution.irf("e_u", 80, size=1e-4), solution.parameters
    squares = path["pi"] ** 2 + values["lambda_x"] * path["x"] ** 2
    approximate = values["epsilon"] / (2 * values["kappa_p"]) * squares
    total = approximate @ values["beta"] ** np.arange(80)
    assert total == pytest.approx(exact_cost(path["pi"], path["x"], **VALUES), rel=2e-3)


@pytest.mark.parametrize("method", [dsgelib.discretion, dsgelib.commitment])
def test_conditions_by_hand_give_the_planners_solution(method):
    no_rule = course.load("optimal_policy").calibrate(**VALUES).without("rule")
    planned = method(no_rule, LOSS, ["i"], "beta")
    by_hand = course.load(f"under_{method.__name__}").solve(**VALUES)
    for shock in ("e_u", "e_a"):
        ours, theirs = (s.irf(shock)[["pi", "x", "i"]] for s in (by_hand, planned))
        assert np.allclose(ours, theirs, atol=1e-7)
