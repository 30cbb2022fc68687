"""The balance-of-payments model against identities that it does not impose, and against limits."""

import itertools

import needs
import numpy as np
import pandas as pd
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.errors import ModelError
from dsgelib.papers.balance_of_payments import PAPER, observed, tables

NAME = "balance_of_payments"


def assumed_values(model, seed):
    """A seeded draw of every assumed value over its stated range."""
    generator = np.random.default_rng(seed)
    records = model.statement.parameters
    return {name: generator.uniform(*r.range) for name, r in records.items() if r.range}


def paths(solution):
    """The response to each shock, with the previous quarter's values beside it."""
    for shock in solution.model.shocks:
        now = solution.irf(shock, 30, 1.0)
        yield now, now.shift(fill_value=0)


def vanishes(gap):
    return np.abs(gap).max() < 1e-9


@pytest.mark.parametrize("regime", PAPER.regimes)
@pytest.mark.parametrize("reading", PAPER.readings)
def test_every_reading_solves_and_differs_from_the_baseline(regime, reading):
    responses = papers.load(NAME, regime, reading).solve().irf("e_x")
    responses += papers.load(NAME, regime, reading).solve().irf("e_fn")
    baseline = papers.load(NAME, regime).solve()
    same = np.allclose(responses, baseline.irf("e_x") + baseline.irf("e_fn"))
    assert same == (reading == "baseline")


@pytest.mark.parametrize("seed", range(10))
def test_assumed_ranges_give_an_economy_that_makes_sense(seed):
    model = papers.load(NAME)
    p = model.solve(**assumed_values(model, seed)).parameters
    for share in ("delta", "alpha_c", "alpha_i", "fc_y", "fi_y", "inv_y", "lambda_pi"):
        assert 0 < p[share] < 1, share
    capital = p["rents_y"] / (1 / p["beta"] - 1 + p["delta"])
    assert p["delta"] * capital == pytest.approx(p["inv_y"])


@pytest.mark.parametrize("seed", range(3))
def test_spending_equals_value_added(seed):
    model = papers.load(NAME)
    solution = model.solve(**assumed_values(model, seed))
    p = solution.parameters
    for x, _ in paths(solution):
        home_sales = (p["gross_y"] - p["ex_y"]) * (x.p_h + x.y_h)
        exports = p["ex_y"] * (x.rer + x.p_x + x.ex) + p["oil_y"] * (x.rer + x.p_oil + x.oil)
        assert vanishes(home_sales + exports - p["n_y"] * (x.p_n + x.n) - x.y)


def household_gap(solution):
    """The largest error in the household's budget (3), which Walras's law leaves out."""
    p, gaps = solution.parameters, []
    for x, last in paths(solution):
        oil = p["oil_y"] * (x.rer + x.p_oil + x.oil)
        # Oil outside the budget and the bank's valuation gains come back as dividends.
        bank_gain = p["fr_y"] * (x.rer - last.rer + x.pi - x.pi_star)
        taxes = p["t_w"] * p["wages_y"] * (x.w + x.l)
        income = x.y - (1 - p["gamma_0"]) * oil - taxes + x.transfers + bank_gain
        # In the steady state households buy foreign assets worth the trade surplus.
        abroad = p["tb_y"] * x.rer + p["ms_y"] * (x.ms - last.ms + x.pi_star)
        money = p["fr_y"] / p["fr_m"] * (x.m - last.m + x.pi)
        spending = p["c_y"] * x.c + p["inv_y"] * (x.p_i + x.inv)
        gaps.append(np.abs(income - spending - money - abroad).max())
    return max(gaps)


@pytest.mark.parametrize("regime", PAPER.regimes)
def test_walras_law_holds_with_the_change_in_cash_and_not_with_its_stock(regime):
    assert household_gap(papers.load(NAME, regime, "cash_flow").solve()) < 1e-9
    assert household_gap(papers.load(NAME, regime).solve()) > 0.01


def test_marginal_cost_is_the_dual_of_production():
    solution = papers.load(NAME).solve(s_k=1, alpha_g=0.1)
    for x, last in paths(solution):
        assert vanishes(0.4 * x.rk + 0.3 * x.w + 0.3 * x.p_n - x.a - 0.1 * last.kg - x.mc)


def test_flexible_importers_pass_their_cost_on_at_once():
    x = papers.load(NAME).solve(theta_fc=1e-9).irf("e_fc")
    assert np.allclose(x.p_fc - x.rer, 0.1 * 0.4 ** np.arange(20), atol=1e-8)


def test_a_good_that_is_not_imported_has_a_harmless_shock():
    losses = tables.losses(papers.load(NAME).solve(s_c=0))
    assert losses["e_fc"] < 1e-20 < losses["e_fi"]


def test_values_said_not_to_matter_do_not():
    model = papers.load(NAME)
    changed = model.solve(t_w=0.3, gamma_0=0, rho_p_oil=0.5, sd_other=0.02)
    assert np.allclose(tables.computed(changed), tables.computed(model.solve()), atol=0)


def test_printed_wage_curve_has_a_long_run_slope_of_about_a_tenth():
    def long_run_wage(reading):
        model = papers.load(NAME, reading=reading)
        wage = {"wage": model.equations["wage"], "c": "c = c(-1) + e", "l": "l = 0", "pi": "pi = 0"}
        responses = dsgelib.Model(wage, dict(model.parameters), {"e": 1}).solve().irf("e", 500)
        return responses["w"].iloc[-1] / model.parameters["sigma_c"]

    assert long_run_wage("baseline") == pytest.approx(1)
    assert long_run_wage("printed_calvo") == pytest.approx(0.11, abs=0.005)


def test_an_empty_fund_is_no_fund():
    without = papers.load(NAME).solve().irf("e_oil")
    idle = papers.load(NAME, "oil_fund").solve(saved=0).irf("e_oil")
    assert np.allclose(idle[without.columns], without, atol=1e-12)


def test_the_fund_follows_its_closed_form_and_gives_everything_back():
    x = papers.load(NAME, "oil_fund").solve(saved=0.7, payout=0.1).irf("e_oil", 400)
    t = np.arange(1, 401)
    assert np.allclose(x.fund, 0.7 * 0.18 * 0.1 * (0.9**t - 0.33**t) / (0.9 - 0.33))
    assert abs(x.deposit.sum()) < 1e-12


def test_a_bank_that_ignores_its_reserves_has_no_solution():
    with pytest.raises(dsgelib.SolutionError):
        papers.load(NAME).solve(k2=0)


def test_table_4_is_the_sum_of_squared_responses():
    solution = papers.load(NAME).solve()
    for shock, row in tables.computed(solution).iterrows():
        squares = (solution.irf(shock, 1000)[["rer", "pi", "y"]] ** 2).sum()
        assert np.allclose(row, [*squares, squares @ [0.3, 0.3, 0.4]], atol=0)


def test_the_weights_give_the_printed_losses_to_their_rounding():
    printed, p = tables.printed(), papers.load(NAME).parameters
    rebuilt = sum(p[f"lambda_{name}"] * printed[name] for name in ("pi", "y", "rer"))
    assert list(tables.rounding()["loss"]) == pytest.approx([5e-5, 5e-4, 5e-5, 5e-5, 5e-5])
    assert (abs(rebuilt - printed["loss"]) <= tables.rounding()["loss"]).all()


def test_a_combination_holds_the_changes_of_each_of_its_parts():
    def changes(reading):
        model, baseline = papers.load(NAME, reading=reading), papers.load(NAME)
        own = dict(model.equations) | dict(model.statement.parameters)
        usual = dict(baseline.equations) | dict(baseline.statement.parameters)
        return {name: item for name, item in own.items() if usual.get(name) != item}

    singles = [name for name in PAPER.readings if name not in ("baseline", *PAPER.bundles)]
    each = {name: changes(name) for name in singles}
    for one, other in itertools.combinations(singles, 2):
        assert bool(each[one].keys() & each[other].keys()) == bool(PAPER.conflict([one, other]))
    together = [name for name in singles if name != "printed_exports"]
    assert changes("+".join(together)) == {k: v for x in together for k, v in each[x].items()}


def test_printed_exports_and_foreign_demand_cannot_both_hold():
    with pytest.raises(ModelError, match="conflict"):
        papers.load(NAME, reading="printed+foreign_demand")


def test_elastic_households_switch_to_home_goods_as_the_government_does():
    x = papers.load(NAME, reading="elastic_consumption").solve().irf("e_fc")
    assert vanishes((x.c_f - x.c_h) - (x.cg_f - x.cg_h)) and x.c_f[1] < x.c_h[1]


def test_in_the_closest_reading_gdp_is_the_volume_of_value_added():
    solution = papers.load(NAME, reading=PAPER.closest).solve()
    p = solution.parameters
    for x, _ in paths(solution):
        assert vanishes(p["gross_y"] * x.y_no + p["oil_y"] * x.oil - p["n_y"] * x.n - x.y)


def test_without_foreign_demand_a_lasting_cost_loses_no_exports():
    def after_ten_years(reading):
        return papers.load(NAME, reading=reading).solve(rho_x=0.999).irf("e_x", 40).iloc[-1]

    repaired, demanded = after_ten_years("baseline"), after_ten_years("foreign_demand")
    assert abs(repaired.ex - repaired.y_h) < 1e-3 and repaired.p_x + repaired.ex > 0.05
    assert demanded.p_x + demanded.ex < -0.05


def test_our_summary_of_the_trade_data_matches_the_world_bank_series():
    data = pd.read_csv(needs.reference_files("data", "iran_annual_wdi.csv"), index_col="year")
    data = data.loc[slice(*observed.YEARS)]
    shares = 100 * data[["NE.IMP.GNFS.CN", "NE.EXP.GNFS.CN"]].div(data["NY.GDP.MKTP.CN"], axis=0)
    shares = shares.set_axis(["imports", "exports"], axis=1)
    shares["trade surplus"] = shares["exports"] - shares["imports"]
    assert (shares.count() == 33).all()
    found = shares.agg(["mean", "min", "max"]).T.loc[observed.SHARES.index]
    assert np.allclose(found.round(1), observed.SHARES, rtol=0)
