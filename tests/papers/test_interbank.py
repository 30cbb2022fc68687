"""The interbank model against closed forms, identities that it does not impose, and Dynare."""

import needs
import numpy as np
import oracle
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.papers.interbank import figures, tables
from dsgelib.papers.interbank.bank import steady_rates

SHOCK = {"rate": "e_i", "money": "e_mu"}
CLOSURES = ["baseline", "closure_b", "closure_c"]
every_rule = pytest.mark.parametrize("regime", SHOCK)
every_closure = pytest.mark.parametrize("reading", CLOSURES)


def response(regime, reading="baseline", periods=40, **values):
    solution = papers.load("interbank", regime, reading).solve(**values)
    return 100 * solution.irf(SHOCK[regime], periods)


def verdicts(reading):
    return papers.scorecard("interbank", reading).set_index("id")["verdict"]


# From a Dynare 5.3 file that was written apart from this model: y, pi, loans, mb, mu, imp.
@pytest.mark.parametrize(
    ("regime", "reading", "impact"),
    [
        ("rate", "baseline", [-0.32, -0.36, -1.35, -0.25, -0.61, -0.32]),
        ("money", "baseline", [0.48, 0.51, 1.95, -0.31, 0.19, 0.42]),
        ("rate", "closure_b", [-0.27, -0.34, -1.11, -0.36, -0.70, -0.29]),
        ("money", "closure_b", [0.17, 0.34, 0.70, 0.13, 0.47, 0.25]),
        ("rate", "closure_c", [-0.54, -0.49, -2.28, 0.30, -0.19, -0.49]),
        ("money", "closure_c", [0.48, 0.51, 2.01, -0.31, 0.19, 0.47]),
    ],
)
def test_impacts_match_a_second_transcription(regime, reading, impact):
    ours = response(regime, reading).loc[1, ["y", "pi", "loans", "mb", "mu", "imp"]]
    assert ours.tolist() == pytest.approx(impact, abs=0.005)


@pytest.mark.parametrize(("regime", "reading"), [("money", "baseline"), ("rate", "fitted_fiscal")])
def test_dynare_finds_the_same_solution(regime, reading):
    needs.octave()
    model = papers.load("interbank", regime, reading)
    assert max(oracle.gaps(model.solve(), oracle.solve(model.to_mod())).values()) < 1e-7


@every_rule
@every_closure
def test_loans_with_interest_equal_the_cost_of_output(regime, reading):
    path = response(regime, reading)
    assert np.allclose(path.loans + path.i_l, path.mc + path.p_h + path.y)


@every_rule
def test_inflation_is_the_average_of_home_and_import_inflation(regime):
    path = response(regime)
    assert np.allclose(path.pi, 0.89 * path.pi_h + 0.11 * path.pi_f)


@every_rule
def test_prices_end_up_rising_as_much_as_the_base(regime):
    path = response(regime, periods=3000)
    assert path.pi.sum() == pytest.approx(path.mu.sum(), abs=1e-8)
    assert abs(path.pi.sum()) > 0.1


@every_rule
def test_policy_is_neutral_with_flexible_prices_and_no_cost_channel(regime):
    flexible = dict.fromkeys(["theta_h", "theta_f", "theta_x"], 1e-8)
    path = response(regime, "closure_b", chi=0, **flexible)
    assert path[["y", "c", "l", "r"]].abs().max().max() < 1e-5
    assert abs(path.pi[1]) > 0.1


def test_the_debt_root_and_its_threshold_have_closed_forms():
    # Without the rule's response to base growth, debt feeds back into nothing.
    model = papers.load("interbank", phi_mu=0)
    root = 1 / (0.97 * (1 - 0.12))
    with pytest.raises(dsgelib.SolutionError, match=f"{root:.4g}") as failure:
        model.solve(phi_b=0)
    assert failure.value.variables == ("b",)
    least = (root - 1) * model.parameters["b_y"] / model.parameters["tax_y"]
    statuses = dsgelib.sweep(model, phi_b=[least - 0.001, least + 0.001])["status"]
    assert statuses.tolist() == ["explosive", "unique"]


@every_rule
@pytest.mark.parametrize("reading", ["baseline", "fitted_fiscal"])
def test_inflation_on_impact_balances_the_budget_in_present_value(regime, reading):
    solution = papers.load("interbank", regime, reading).solve()
    accounts = tables.inflation_accounts(solution, SHOCK[regime])
    assert accounts["Sum"] == pytest.approx(accounts["Inflation on impact"], abs=1e-9)


@every_rule
@every_closure
def test_closures_a_to_c_explode_if_only_the_tax_repair_is_undone(regime, reading):
    with pytest.raises(dsgelib.SolutionError, match="explosive"):
        response(regime, reading, phi_b=0)


@every_rule
@pytest.mark.parametrize("reading", ["printed", "nominal_peg"])
def test_the_printed_exchange_rate_does_not_solve(regime, reading):
    with pytest.raises(dsgelib.SolutionError, match="explosive"):
        response(regime, reading)


def test_the_printed_signs_of_the_money_rule_do_not_solve():
    with pytest.raises(dsgelib.SolutionError, match="explosive"):
        response("money", nu_pi=1.5, nu_y=0.1)


@pytest.mark.parametrize(
    ("regime", "reading", "still"),
    [
        ("rate", "baseline", {"rr"}),
        ("money", "baseline", {"omega"}),
        ("money", "closure_b", {"rr", "omega"}),
        ("rate", "closure_c", {"rr", "omega"}),
    ],
)
def test_only_the_closures_instruments_move(regime, reading, still):
    peaks = response(regime, reading)[["rr", "omega", "d_c", "d_i"]].abs().max()
    assert set(peaks.index[peaks < 1e-10]) == still


def test_an_active_rule_with_stable_debt_gives_no_price_puzzle():
    generator, model = np.random.default_rng(0), papers.load("interbank")
    names = ["rho_i", "phi_pi", "phi_y", "phi_mu", "phi_b", "psi"]
    for point in generator.uniform([0, 1.1, 0, 0, 1.2, 0], [0.9, 3, 0.3, 1.5, 5, 50], (60, 6)):
        values = dict(zip(names, point, strict=True))
        assert figures.signs(model, **values) == "the textbook's signs", values


def test_the_banks_problem_gives_the_printed_links_between_rates():
    rates = steady_rates()
    [rr] = rates["deposit"].free_symbols
    assert rates == {"loan": 1, "bond": 1, "central bank": 1, "interbank": 1, "deposit": 1 - rr}


def test_the_baseline_verdicts():
    found = verdicts("baseline")
    numbers = {v: [int(id[3:]) for id in ids] for v, ids in found.groupby(found).groups.items()}
    assert numbers["not reproduced"] == [4, 5, 10, 14, 20, 23, 25, 30, 32, 34, 35, 40, 43, 45]
    assert numbers["untestable"] == [28, 31, 36, 38]
    assert len(numbers["reproduced"]) == 27


def test_the_failing_checks_pass_where_the_model_tells_the_papers_story():
    ids = ["IB-04", "IB-05", "IB-10", "IB-14", "IB-23", "IB-30", "IB-32"]
    assert set(verdicts("fitted_fiscal")[ids]) == {"reproduced"}
