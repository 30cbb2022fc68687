"""The fiscal_oil model against its nonlinear form, Dynare, identities and limits."""

import needs
import numpy as np
import oracle
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.errors import ModelError
from dsgelib.papers.fiscal_oil import PAPER, checks
from dsgelib.papers.fiscal_oil.calibration import ASSUMED, TABLE_1
from dsgelib.papers.fiscal_oil.equations import IN_OUTPUT_UNITS, LOSS
from dsgelib.papers.fiscal_oil.nonlinear import nonlinear_model
from dsgelib.replicate.measures import Setting

READINGS = [*PAPER.readings, PAPER.closest]
CASES = [(regime, reading) for regime in PAPER.regimes for reading in READINGS]
RULE, DISCRETION = PAPER.model("rule"), PAPER.model("discretion")
OUTSIDE_THE_ACCOUNTS = [x for x in DISCRETION.variables if x not in (*IN_OUTPUT_UNITS, "oil")]


@pytest.fixture(scope="module")
def levels():
    return nonlinear_model()


def drawn(seed):
    """Every estimate within 10% of its value, and every assumption anywhere in its range."""
    generator = np.random.default_rng(seed)
    values = {name: row.estimate * generator.uniform(0.9, 1) for name, row in TABLE_1.items()}
    return values | {name: generator.uniform(*given.range) for name, given in ASSUMED.items()}


def lagged(path):
    return path.shift(1, fill_value=0.0)


@pytest.mark.parametrize("seed", [None, 0, 1, 2])
def test_the_linear_model_is_the_linearised_nonlinear_model(levels, seed):
    values = {} if seed is None else drawn(seed)
    by_hand, by_sympy = RULE.solve(**values), levels.solve(**values)
    for shock in RULE.shocks:
        expected = by_sympy.irf(shock, 30)[list(RULE.variables)]
        np.testing.assert_allclose(by_hand.irf(shock, 30), expected, atol=1e-9)


def test_the_steady_state_has_no_profit_and_balances_the_households_budget(levels):
    x = levels.steady_state(**drawn(3))
    assert x.y == pytest.approx(x.w * x.l + x.rk * x.k)
    assert x.c + x.inv + x.m + x.tax == pytest.approx(x.y + x.m / x["pi"])


@pytest.mark.parametrize(("regime", "reading"), CASES)
def test_the_households_budget_holds_although_it_is_not_imposed(regime, reading):
    solution = PAPER.model(regime, reading).solve()
    p = solution.parameters
    for shock in solution.model.shocks:
        x = solution.irf(shock)
        new_money = p["m_y"] * (x.m - (lagged(x.m) - x["pi"]) / p["pibar"])
        uses = p["c_y"] * x.c + p["inv_y"] * x.inv + new_money + x.tax
        np.testing.assert_allclose(uses, x.y - p["alpha"] * x.z, atol=1e-9)


@pytest.mark.parametrize("regime", PAPER.regimes)
def test_oil_is_only_a_public_investment_shock(regime):
    solution = PAPER.model(regime).solve(nu_oil=0.37)
    oil, projects = solution.irf("e_oil", size=1), solution.irf("e_ig", size=0.37)
    assert projects.y[1] > 0
    np.testing.assert_allclose(oil[OUTSIDE_THE_ACCOUNTS], projects[OUTSIDE_THE_ACCOUNTS], atol=1e-9)


@pytest.mark.parametrize(
    ("reading", "strength"),
    [("oil_spending", "nu_cg"), ("oil_imports", "s_imports"), ("unsterilised", "s_money")],
)
def test_each_channel_makes_oil_matter_and_nests_the_baseline(reading, strength):
    model = PAPER.model(reading=reading)
    assert abs(model.solve(nu_oil=0).irf("e_oil").y[1]) > 1e-3
    closed = model.solve(**{strength: 0}).irf("e_oil")
    np.testing.assert_allclose(closed, RULE.solve().irf("e_oil"), atol=1e-10)


def test_with_time_to_build_capital_is_first_productive_a_year_later():
    built = PAPER.model(reading="time_to_build").solve().irf("e_ig").kg
    assert lagged(built).gt(1e-12).idxmax() == 5


def test_the_two_habits_agree_when_there_is_no_habit():
    internal = PAPER.model(reading="internal_habit").solve(h=0)
    np.testing.assert_allclose(internal.irf("e_b"), RULE.solve(h=0).irf("e_b"), atol=1e-10)


def test_money_is_neutral_in_the_long_run():
    """With no feedback, prices rise by the sum of all the money growth, which has a closed form."""
    p = RULE.parameters
    path = RULE.solve(omega_pi=0, omega_y=0).irf("e_v", 1000, size=1)
    assert path["pi"].sum() == pytest.approx(1 / ((1 - p["rho_mu"]) * (1 - p["rho_v"])))


def test_with_flexible_prices_and_wages_money_does_not_move_output():
    path = RULE.solve(theta_p=1e-8, theta_w=1e-8).irf("e_v")
    assert path.y.abs().max() < 1e-5 * path["pi"].abs().max()


def test_discretion_supplies_exactly_the_money_that_is_demanded():
    path = DISCRETION.solve().irf("e_m")
    np.testing.assert_allclose(path.m, path.u_m / DISCRETION.parameters["sigma_m"], atol=1e-10)
    np.testing.assert_allclose(path[["y", "pi", "i"]], 0, atol=1e-10)


def test_a_planner_who_ignores_output_hits_the_inflation_target():
    solution = DISCRETION.solve(lambda_y=0)
    assert solution.loss("(pi - pistar)^2") < 1e-16 < solution.loss("y^2")


@pytest.mark.parametrize("shock", ["e_ig", "e_a", "e_p"])
def test_no_policy_beats_commitment_from_the_steady_state(shock):
    p = RULE.parameters

    def discounted_loss(solution):
        x = solution.irf(shock, 600)
        return p["beta"] ** np.arange(600) @ ((x["pi"] - x.pistar) ** 2 + p["lambda_y"] * x.y**2)

    planned = dsgelib.commitment(RULE.without("money_rule"), LOSS, ["mu"], "beta")
    rivals = [DISCRETION.solve(), RULE.solve(), RULE.solve(omega_pi=-40, omega_y=-7)]
    assert discounted_loss(planned) < min(map(discounted_loss, rivals))


def test_a_rule_that_feeds_inflation_gives_an_error():
    with pytest.raises(dsgelib.SolutionError) as failure:
        RULE.solve(omega_pi=1)
    assert failure.value.kind == "indeterminate"


@pytest.mark.parametrize("regime", PAPER.regimes)
def test_responses_equal_dynares(regime):
    needs.octave()
    model = PAPER.model(regime)
    solution, found = model.solve(), oracle.solve(model.to_mod())["irfs"]
    for shock in ("e_ig", "e_cg", "e_oil", "e_a"):
        for name in ("y", "c", "inv", "pi", "mu", "tax"):
            expected = found[shock][name]
            ours = solution.irf(shock, len(expected))[name]
            np.testing.assert_allclose(ours, expected, atol=1e-6)


def test_table_1_agrees_with_the_separate_transcription_in_the_claims():
    for claim, row in zip(PAPER.claims[:41], TABLE_1.values(), strict=True):
        assert float(claim.value) == row.estimate
        assert f"deviation {row.sd:g})" in claim.statement


def test_every_estimate_has_a_prior_and_the_nine_observables_exist():
    data = RULE.solve().simulate(30, seed=1)[list(RULE.statement.observables)]
    assert data.shape[1] == 9
    assert set(RULE.statement.priors) == set(TABLE_1)
    posterior = dsgelib.Posterior(RULE, data, measurement_errors=dict.fromkeys(data, 0.001))
    assert np.isfinite(posterior.log_density())


def test_verdicts_follow_the_model():
    printed, extended = (
        papers.scorecard("fiscal_oil", reading).set_index("id")["verdict"]
        for reading in ("baseline", "oil_spending")
    )
    assert list(printed.index) == [f"FO-{n:02}" for n in range(1, 115)]
    assert (printed["FO-85"], extended["FO-85"]) == ("not reproduced", "reproduced")
    assert (printed["FO-73"], extended["FO-73"]) == ("not reproduced", "untestable")  # an echo


def test_spending_absorbs_the_stated_share_of_new_money():
    solution = PAPER.model(reading="money_financed").solve(s_financed=0.3)
    p, x = solution.parameters, solution.irf("e_v").loc[1]
    # In the first quarter the gain is the real value of the extra nominal money.
    gain = p["m_y"] * (x.m + x["pi"] / p["pibar"])
    assert abs(gain) > 1e-4
    assert p["cg_y"] * x.cg + p["ig_y"] * x.ig == pytest.approx(0.3 * gain)


@pytest.mark.parametrize("regime", PAPER.regimes)
def test_money_finance_nests_the_baseline(regime):
    closed = PAPER.model(regime, "money_financed").solve(s_financed=0).irf("e_m")
    np.testing.assert_allclose(closed, PAPER.model(regime).solve().irf("e_m"), atol=1e-9)


def test_public_capital_has_its_closed_form_with_a_delay_and_an_efficiency():
    solution = PAPER.model(reading="linear_capital+time_to_build").solve(efficiency=0.4)
    p, n = solution.parameters, np.arange(1, 18)
    kept, rho = 1 - p["delta_g"], p["rho_ig"]
    expected = [0, 0, 0, *(0.4 * (kept**n - rho**n) / (kept - rho))]
    np.testing.assert_allclose(solution.irf("e_ig", 20, size=1).kg, expected, atol=1e-10)


def test_two_readings_of_current_spending_both_act():
    solution = PAPER.model(reading="oil_spending+money_financed").solve()
    p, x = solution.parameters, solution.irf("e_oil", size=1).loc[1]
    # New money raises both kinds alike, so it cancels in their difference.
    assert x.ig - x.cg == pytest.approx(p["nu_oil"] - p["nu_cg"])
    assert abs(x.cg - p["nu_cg"]) > 1e-3


def test_the_gross_rate_only_rescales_money_under_discretion():
    usual, gross = (
        PAPER.model("discretion", x).solve().irf("e_ig") for x in ("baseline", "gross_rate")
    )
    np.testing.assert_allclose(gross[["y", "pi", "i"]], usual[["y", "pi", "i"]], atol=1e-7)
    p = DISCRETION.parameters
    slope = (1 / (p["pibar"] / p["beta"] - 1) - 1) / p["sigma_m"]
    np.testing.assert_allclose(gross.m - usual.m, slope * usual.i, atol=1e-6)


def test_installed_capital_matters_only_through_utilisation():
    installed = PAPER.model(reading="installed_capital")
    fixed = installed.solve(psi=0).irf("e_ig")
    np.testing.assert_allclose(fixed, RULE.solve(psi=0).irf("e_ig"), atol=1e-10)
    assert abs(installed.solve().irf("e_ig").l[1] - RULE.solve().irf("e_ig").l[1]) > 1e-4


def test_a_fitted_setting_does_not_combine():
    with pytest.raises(ModelError, match="stands alone"):
        PAPER.model(reading="oil_imports+unsterilised")


@pytest.mark.parametrize("size", [1e-9, 0.02, 0.5])
def test_no_size_of_the_unsized_shocks_lifts_money_above_its_bound(size):
    shares = RULE.solve(**dict.fromkeys(checks.UNSIZED, size)).variance_decomposition()
    share = shares.loc["pi", list(checks.MONETARY)].sum()
    bound = checks.monetary_share(Setting(PAPER))
    assert share == pytest.approx(bound) if size < 1e-6 else share < bound


def judged(claim_id, reading="baseline", **values):
    [claim] = [claim for claim in PAPER.claims if claim.id == claim_id]
    return PAPER.checks[claim_id](Setting(PAPER, reading, values), claim)


@pytest.mark.parametrize(("marginal", "holds"), [(2, True), (0, False), (None, None)])
def test_the_marginal_likelihood_decides_which_regime_fits(monkeypatch, marginal, holds):
    fit = {
        "data": "made-up series",
        "rule": {"log_marginal_likelihood": 1},
        "discretion": {"log_marginal_likelihood": marginal},
    }
    monkeypatch.setattr(checks, "REGIME_FIT", fit)
    assert judged("FO-105").holds is holds
    assert judged("FO-105", "time_to_build").holds is None


def test_crowding_in_needs_productive_public_capital():
    assert judged("FO-51").holds
    assert judged("FO-51", eta=0).holds is False


def test_a_monetary_shock_with_no_effect_is_no_difference_of_degree():
    assert judged("FO-107").holds is False
    assert judged("FO-107", "money_financed").holds is None  # any two shocks differ in size
    assert judged("FO-107", "money_financed", s_financed=0).holds is False


def test_a_small_money_shock_is_no_important_source_of_inflation():
    assert judged("FO-113").holds
    assert judged("FO-113", e_v=0.003).holds is False


def test_money_is_the_largest_source_of_variance_only_if_no_sized_shock_is_larger():
    shares = RULE.solve().variance_decomposition().loc["pi"]
    ratio = shares["e_a"] / shares[list(checks.MONETARY)].sum()
    outcome = judged("FO-106")
    assert outcome.holds is False and f"{ratio:.3g} times" in outcome.evidence
    assert judged("FO-106", e_v=1).holds is None  # a shock of unknown size could still be larger


@pytest.mark.parametrize(
    ("values", "holds"),
    [([-4, -2, -1, -0.5], False), ([1, 2, 1, 0], False), ([-4] * 20 + [1], True)],
)
def test_money_must_fall_and_then_pass_its_steady_state(monkeypatch, values, holds):
    def responses(solution, *_):
        return np.outer(values, np.ones(len(solution.model.variables)))

    monkeypatch.setattr("dsgelib.replicate.measures.responses", responses)
    assert judged("FO-53").holds is holds
