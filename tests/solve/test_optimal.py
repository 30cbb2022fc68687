import numpy as np
import pytest
from scipy.linalg import solve_discrete_are

import dsgelib
from dsgelib import DsgeError, Model, Planner, SolutionError

BETA, KAPPA, WEIGHT, RHO = 0.99, 0.2, 0.5, 0.6
LOSS = "pi^2 + weight*x^2"
ECONOMY = Model(
    {
        "is": "x = x(+1) - (i - pi(+1))",
        "phillips": "pi = beta*pi(+1) + kappa*x + u",
        "cost": "u = rho*u(-1) + e",
    },
    {"beta": BETA, "kappa": KAPPA, "weight": WEIGHT, "rho": RHO},
    {"e": 1},
)


def test_discretion_closed_form():
    irf = dsgelib.discretion(ECONOMY, LOSS, ["i"], BETA).irf("e", 10)
    scale = RHO ** np.arange(10) / (KAPPA**2 + WEIGHT * (1 - BETA * RHO))
    np.testing.assert_allclose(irf[["pi", "x"]], np.outer(scale, [WEIGHT, -KAPPA]), rtol=1e-10)


def test_commitment_closed_form():
    a = WEIGHT / (WEIGHT * (1 + BETA) + KAPPA**2)
    root = (1 - np.sqrt(1 - 4 * BETA * a**2)) / (2 * a * BETA)
    prices = [0.0]
    for t in range(10):
        prices.append(root * prices[-1] + root / (1 - root * BETA * RHO) * RHO**t)
    irf = dsgelib.commitment(ECONOMY, LOSS, ["i"], "beta").irf("e", 10)
    np.testing.assert_allclose(irf["pi"], np.diff(prices), rtol=1e-9)
    np.testing.assert_allclose(irf["x"], -KAPPA / WEIGHT * np.array(prices[1:]), rtol=1e-9)


@pytest.mark.parametrize("planner", [dsgelib.discretion, dsgelib.commitment])
def test_with_no_expectations_both_are_the_linear_regulator(planner):
    model = Model(["x = 1.1*x(-1) + 0.5*r(-1) + e"], shocks={"e": 1})
    A, B = np.sqrt(0.9) * np.array([[[1.1]], [[0.5]]])
    V = solve_discrete_are(A, B, np.eye(1), 0.3 * np.eye(1))
    gain = (B * V * A / (0.3 + B * V * B)).item()
    irf = planner(model, "x^2 + 0.3*r^2", ["r"], 0.9).irf("e", 5)
    np.testing.assert_allclose(irf["r"], -gain * irf["x"], rtol=1e-8)


def test_a_planner_in_the_model_follows_overrides():
    model = ECONOMY.extend(planner=Planner(LOSS, ["i"], "beta"))
    impact = model.solve(weight=2).irf("e", 1).iloc[0]
    assert impact["x"] / impact["pi"] == pytest.approx(-KAPPA / 2)


def test_best_simple_rule_closed_form():
    model = ECONOMY.extend({"rule": "i = phi*pi"}, {"phi": 1.5}).calibrate(weight=0.1)
    # The best x/pi among all rules without memory, and the phi that the IS curve needs for it.
    ratio = KAPPA / (0.1 * (1 - BETA * RHO))
    best = dsgelib.optimal_rule(model, LOSS, {"phi": (0, 10)})
    assert best.coefficients["phi"] == pytest.approx(RHO + (1 - RHO) * ratio, rel=1e-4)
    assert best.at_bound == ()
    assert dsgelib.optimal_rule(model, LOSS, {"phi": (0, 2)}).at_bound == ("phi",)
    with pytest.raises(SolutionError, match="No values of phi"):
        dsgelib.optimal_rule(model, LOSS, {"phi": (0, 0.9)})


def test_an_iteration_that_does_not_converge_is_an_error():
    with pytest.raises(SolutionError, match="did not converge"):
        dsgelib.discretion(ECONOMY.calibrate(rho=1.3), LOSS, ["i"])


@pytest.mark.parametrize("planner", [dsgelib.discretion, dsgelib.commitment])
@pytest.mark.parametrize(
    ("loss", "instruments", "message"),
    [
        ("pi^2 + gap^2", ["i"], "no variable or parameter 'gap'"),
        ("pi^4", ["i"], "quadratic"),
        ("pi^2 - x^2", ["i"], "can be negative"),
        ("(x - 1)^2", ["i"], "linear term"),
        ("(i - i(-1))^2", ["i"], "only current variables"),
        ("u^2", ["i"], "no unique stable solution"),
        (LOSS, ["r"], "no variable 'r'"),
        (LOSS, ["i", "x"], "planner sets 2"),
    ],
)
def test_a_bad_problem_is_named(planner, loss, instruments, message):
    with pytest.raises(DsgeError, match=message):
        planner(ECONOMY, loss, instruments)
