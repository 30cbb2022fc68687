"""The chapter's models against their limits, and the solver that its reader builds."""

from pathlib import Path

import nbformat
import numpy as np
import pytest
import scipy.linalg

from dsgelib import Model, SolutionError, course

RBC = course.load("real_business_cycle")
NOTEBOOK = Path(__file__).parents[2] / "book/foundations/solving.ipynb"


@pytest.fixture(scope="module")
def solve():
    cells = nbformat.read(NOTEBOOK, as_version=4).cells
    [source] = [cell.source for cell in cells if "def solve(" in cell.source]
    names = {"np": np, "scipy": scipy}
    exec(source, names)
    return names["solve"]


def test_without_a_government_it_is_the_first_model():
    found = course.load("solving").solve(g_y=0).irf("e_a", size=0.01)
    np.testing.assert_allclose(found[list(RBC.variables)], RBC.solve().irf("e_a"), atol=1e-12)


def test_fixed_hours_are_the_limit_of_inelastic_labour():
    found = course.load("solving_fixed_hours").solve(sigma=2).irf("e_a")
    limit = RBC.solve(sigma=2, sigma_l=1e7).irf("e_a")
    np.testing.assert_allclose(found, limit[found.columns], rtol=1e-5)


def test_the_budget_holds_with_a_tax_that_pays_for_spending():
    model = course.load("solving")
    x, p = model.solve().irf("e_g"), model.parameters
    income = (1 - p["alpha"]) * (x.w + x.l) + p["alpha"] * (x.rk + x.k.shift(fill_value=0))
    np.testing.assert_allclose(income - p["g_y"] * x.g, p["c_y"] * x.c + p["i_y"] * x.inv)


def test_the_readers_solver_agrees_with_the_library_on_random_models(solve):
    generator, seen = np.random.default_rng(0), set()
    dates = ("(+1)", "", "(-1)")
    equations = [
        " + ".join(f"m{d}{i}{j}*x{j}{dates[d]}" for d, j in np.ndindex(3, 3)) + f" = e{i}"
        for i in range(3)
    ]
    names = [f"m{d}{i}{j}" for d, i, j in np.ndindex(3, 3, 3)]
    model = Model(equations, dict.fromkeys(names, 1), {f"e{i}": 1 for i in range(3)})
    for _ in range(60):
        blocks = generator.standard_normal((3, 3, 3))
        try:
            expected = model.solve(**dict(zip(names, blocks.flat, strict=True))).matrices()
        except SolutionError as error:
            seen.add(error.kind)
            with pytest.raises(ValueError, match=error.kind):
                solve(*blocks, -np.eye(3))
        else:
            seen.add("unique")
            transition, impact = solve(*blocks, -np.eye(3))
            np.testing.assert_allclose(transition, expected.transition, atol=1e-8)
            np.testing.assert_allclose(impact, expected.impact, atol=1e-8)
    assert seen == {"unique", "indeterminate", "explosive"}
