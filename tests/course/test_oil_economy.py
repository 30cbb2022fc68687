"""The oil economy against accounting identities, its utility function and closed forms."""

import re

import numpy as np
import pytest
import sympy

from dsgelib import SolutionError, course, derive, papers
from dsgelib.course.oil_economy import UTILITY

MODEL, REAL = course.load("oil_economy"), course.load("dutch_disease")


def symbols(names):
    return derive.symbols(names, MODEL)


def solved(name, variable):
    """What an equation that is linear in `variable` says that it is."""
    equation = derive.equation(MODEL, name)
    gap = equation.lhs - equation.rhs
    return -gap.subs(variable, 0) / gap.diff(variable)


def test_the_budgets_add_up_to_the_balance_of_payments_far_from_the_steady_state():
    assert "X_T" not in MODEL.equations["household_budget"] + MODEL.equations["bank_budget"]
    B_star, F, FR, oil, Y_T, X_T, R_star, psi_b = symbols("B_star F FR O Y_T X_T R_star psi_b")
    saved = (
        B_star + F + FR - R_star * (sympy.exp(-psi_b * B_star(-1)) * B_star(-1) + F(-1) + FR(-1))
    )
    gap = saved - (oil + Y_T - X_T)
    steps = {
        "household_budget": "B_star",
        "budget": "TR",
        "bank_budget": "V",
        "budget_oil": "OB",
        "traded_demand": "X_T",
        "nontraded_demand": "X_N",
    }
    generator = np.random.default_rng(0)

    def at_random(expression):
        names = sorted(expression.free_symbols, key=str)
        return abs(float(expression.xreplace({x: generator.uniform(0.2, 2) for x in names})))

    for name, variable in steps.items():
        assert at_random(gap) > 1e-6, "Every budget is needed."
        gap = gap.xreplace({symbols(variable): solved(name, symbols(variable))})
    assert max(at_random(gap) for _ in range(5)) < 1e-10


def test_the_households_conditions_come_from_the_utility_function():
    extended = MODEL.extend({"utility": f"U = {UTILITY}"})
    utility = derive.equation(extended, "utility").rhs
    C, G, L, M, P, W, R, RER, B_star = symbols("C G L M P W R RER B_star")
    Pi, beta, R_star, psi_b = symbols("Pi beta R_star psi_b")
    today, tomorrow = utility.diff(C), beta * derive.shift(utility.diff(C), 1)
    conditions = {
        "labour_supply": W + utility.diff(L) / today,
        "money_demand": P * utility.diff(M) - today * (1 - 1 / R),
        "euler": today - tomorrow * R / Pi(+1),
        "foreign_euler": today - tomorrow * R_star * sympy.exp(-psi_b * B_star) * RER(+1) / RER,
    }
    for name, condition in conditions.items():
        derive.confirm(MODEL, name, condition)
    values = dict(MODEL.parameters) | MODEL.steady_state().to_dict()
    ratio = utility.diff(G) / today
    assert float(ratio.xreplace({x: values[x.name] for x in ratio.free_symbols})) == pytest.approx(
        1
    )


def test_the_closed_form_steady_state_holds_for_other_parameters():
    generator = np.random.default_rng(1)
    free = [
        "sigma",
        "sigma_l",
        "sigma_m",
        "epsilon",
        "alpha",
        "O_bar",
        "Y_T_bar",
        "G_bar",
        "M_bar",
        "s_fr",
        "theta",
    ]
    for _ in range(10):
        values = {name: MODEL.parameters[name] * generator.uniform(0.6, 1.4) for name in free}
        values |= {"beta": generator.uniform(0.95, 0.999), "Pi_bar": generator.uniform(1, 1.1)}
        level = MODEL.steady_state(**values)  # raises if an equation does not hold
        assert level["O"] + level["Y"] == pytest.approx(1)


@pytest.mark.parametrize("shock", REAL.shocks)
def test_flexible_prices_and_no_saving_give_the_real_economy(shock):
    limit = MODEL.solve(theta=0, psi_b=1e6, omega=0, s_fr=0).irf(shock)
    real = REAL.solve().irf(shock).drop(columns="TR")  # transfers also return the inflation tax
    np.testing.assert_allclose(limit[real.columns], real, atol=1e-5)


@pytest.mark.parametrize("omega", [0, 0.5, 0.8, 1])
@pytest.mark.parametrize(("zeta", "phi_f"), [(0, 0), (0.25, 0.5), (0.9, 1)])
def test_every_variable_is_stationary_from_a_float_to_a_peg(omega, zeta, phi_f):
    solution = MODEL.solve(omega=omega, zeta=zeta, phi_f=phi_f)
    assert np.isfinite(solution.std()).all()
    assert (solution.std()["FR"] < 1e-9) == (omega == 0)
    assert (solution.std()["S"] < 1e-9) == (omega == 1)


def test_a_peg_with_full_sterilisation_has_no_stable_solution():
    with pytest.raises(SolutionError, match="explosive"):
        MODEL.solve(omega=1, zeta=1)


def test_money_is_neutral_with_flexible_prices_and_a_float():
    response = MODEL.solve(theta=0, omega=0).irf("e_dc")
    assert response["P"][1] > 1e-3
    np.testing.assert_allclose(response[["C", "RER", "Y_T", "Y_N", "B_star"]], 0, atol=1e-10)


@pytest.mark.parametrize(
    ("paper", "blocks"),
    [
        ("exchange_pressure", {"capital", "imports", "budget", "depreciation rule"}),
        ("interbank", {"capital", "imports", "budget", "banks"}),
        ("fiscal_oil", {"capital", "budget", "fund", "public_capital"}),
        ("trade_balance", {"two sectors", "depreciation rule"}),
        (
            "balance_of_payments",
            {"capital", "imports", "budget", "public_capital", "depreciation rule"},
        ),
    ],
)
def test_the_papers_have_the_blocks_that_the_chapters_map_gives_them(paper, blocks):
    equations = papers.load(paper).equations
    found = {"capital", "budget", "fund", "public_capital"} & set(equations)
    text = " ".join(equations.values())
    marks = {"imports": r"\bimp\b", "banks": r"\bloans\b", "two sectors": r"\bpi_N\b"}
    marks["depreciation rule"] = r"\bde\(-1\)"
    assert found | {name for name, mark in marks.items() if re.search(mark, text)} == blocks
