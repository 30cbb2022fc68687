"""The page's solver gives Python's numbers, and fails where Python does."""

import itertools
import math

import numpy as np
import pytest
from exploring import compare, random_settings
from models import brock_mirman, new_keynesian, planted_system

from dsgelib import Model, Planner, explore
from dsgelib.language.functions import OPERATIONS, value_of

CAPITAL = "(alpha*beta)^(1/(1 - alpha))"
GROWTH = {"alpha": (0.1, 0.7), "beta": (0.8, 0.999), "rho": (0, 1.1), "e": (0, 0.1)}


def planned(kind, lag=""):
    return Model(
        {
            "is": f"x = 0.6*x(+1) + 0.4*x(-1) - (i{lag} - pi(+1)) + d",
            "phillips": "pi = 0.7*pi(+1) + 0.29*pi(-1) + kappa*x + u",
            "cost": "u = rho*u(-1) + e",
            "spread": "s = i - pi",
        },
        {"kappa": 0.1, "rho": 0.8, "weight": 0.5, "beta": 0.99},
        {"e": 0.01, "d": 0.02},
        planner=Planner("pi^2 + weight*x^2", ("i",), "beta", kind),
    )


PLANNING = {"weight": (0.01, 3), "kappa": (0.02, 1), "rho": (0, 0.95), "beta": (0.9, 1)}
CASES = {
    "derived parameter": (
        new_keynesian().extend(
            parameters={"theta": 0.75, "kappa": "(1-theta)*(1-beta*theta)/theta"}
        ),
        {"phi_pi": (0.05, 3), "theta": (0, 0.95), "rho": (0, 1.2), "kappa": (0.01, 1)},
        {"unique", "indeterminate", "explosive"},
    ),
    "unit root": (
        new_keynesian().extend({"prices": "p = p(-1) + pi"}),
        {"phi_pi": (0.05, 3), "rho": (0, 1)},
        {"unique", "indeterminate"},
    ),
    "long leads, lags and correlation": (
        Model(
            ["x = a*x(+2) + 0.3*x(-3) + e + 0.5*u(-2)", "y = x(-1) + u"],
            {"a": 0.2, "r": 0.3},
            {"e": 1, "u": 2},
            correlations={("e", "u"): "r"},
        ),
        {"a": (0.01, 2), "r": (-1.3, 1.3)},
        {"unique", "undefined", "indeterminate"},
    ),
    "no dynamics": (Model(["a*x = e"], {"a": 1}, {"e": 1}), {"a": (0, 2)}, {"unique"}),
    "badly scaled": (
        new_keynesian().extend({"rials": "1e-9*m = 1e3*x + 0.5e-9*m(-1)"}),
        {"phi_pi": (1.1, 3)},
        {"unique"},
    ),
    "closed-form steady state": (
        brock_mirman(steady_state={"z": 0, "k": CAPITAL, "c": "k^alpha - k"}, logs=["c", "k"]),
        GROWTH,
        {"unique", "explosive"},
    ),
    "searched steady state": (
        brock_mirman(guess={"k": 0.2, "c": 0.4}),
        GROWTH,
        {"unique", "explosive"},
    ),
    "discretion": (planned("discretion"), PLANNING, {"unique"}),
    "discretion with a lag": (planned("discretion", "(-1)"), PLANNING, {"unique"}),
    "commitment": (planned("commitment"), PLANNING, {"unique"}),
}


@pytest.mark.parametrize("case", CASES)
def test_random_settings(show, case):
    model, sliders, expected = CASES[case]
    explorer = explore(model, sliders, loss=f"2*{model.variables[0]}^2", scale=100)
    scene = explorer.scene
    settings = random_settings(scene.sliders(scene.lines()), np.random.default_rng(1), 60)
    assert compare(show(explorer), scene, settings).keys() >= expected


def test_the_edges(show):
    """The Taylor principle to within 1e-4, a singular model, and a steady state that goes wrong."""
    explorers = [
        explore(new_keynesian(), {"phi_pi": (0, 3), "sigma": (0, 2), "rho": (0, 2)}, size=0.25),
        explore(Model(["a*x = y", "y = 0.5*y(-1) + e"], {"a": 1}, {"e": 1}), {"a": (0, 2)}),
        explore(Model(["x^2 = a + e"], {"a": 1}, {"e": 1}, steady_state={"x": 1}), {"a": (0, 2)}),
        explore(Model(["x^2 = a + e"], {"a": 1}, {"e": 1}, guess={"x": 1}), {"a": (-1, 2)}),
    ]
    page = show(*explorers)
    for number, setting, outcome in [
        (0, {"phi_pi": 1.0001}, "unique"),
        (0, {"phi_pi": 0.9999}, "indeterminate"),
        (0, {"phi_pi": 0.5, "rho": 1.1}, "rank failure"),
        (0, {"sigma": 0.0}, "undefined"),
        (1, {"a": 0.0}, "singular"),
        (2, {"a": 2.0}, "undefined"),
        (3, {"a": 2.0}, "unique"),
        (3, {"a": -1.0}, "undefined"),
    ]:
        assert compare(page, explorers[number].scene, [setting], number=number) == {outcome: 1}


def test_it_recovers_planted_solutions(show):
    page = show(explore(new_keynesian(), {"rho": (0, 1)}))
    for seed in range(60):
        blocks, P, Q = planted_system(seed)
        found = page.evaluate(
            """([lead, current, lag, shock]) => {
              const space = dsge.solver.solveModel({ lead, current, lag, shock });
              return [space.states, space.transition, space.impact];
            }""",
            [block.tolist() for block in blocks],
        )
        np.testing.assert_allclose(found[1], P[:, found[0]], atol=1e-9)
        np.testing.assert_allclose(found[2], Q, atol=1e-9)


def test_it_has_every_operation_of_the_language(show):
    page = show(explore(new_keynesian(), {"rho": (0, 1)}))
    names = page.evaluate("Object.keys(dsge.formulas.OPERATIONS)")
    assert set(names) == OPERATIONS.keys() - {"steady_state"}  # which is a date, and never a step
    run = "([name, rows]) => rows.map((row) => dsge.formulas.OPERATIONS[name](...row))"
    for name in names:
        count = len(OPERATIONS[name].slopes) or 2
        rows = list(itertools.product([-0.7, 0.3, 1.9, math.nan], repeat=count))
        expected = [value_of(name, *row) for row in rows]
        assert page.evaluate(run, [name, rows]) == pytest.approx(expected, nan_ok=True), name
    points = np.linspace(-9, 9, 73).tolist()
    for name in ("erf", "erfc"):
        found = page.evaluate(f"(points) => points.map(dsge.formulas.OPERATIONS.{name})", points)
        assert found == pytest.approx(list(map(getattr(math, name), points)), rel=1e-12, abs=0)
