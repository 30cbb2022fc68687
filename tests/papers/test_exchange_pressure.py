"""The exchange pressure model, against Dynare and against identities that it does not impose."""

import numpy as np
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.errors import ModelError
from dsgelib.papers.exchange_pressure import checks, tables
from dsgelib.papers.exchange_pressure.exercises import ANSWERS
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.scorecard import score

NAME = "exchange_pressure"
PAPER = papers.get(NAME)
TABLE_3 = ["emp", "c", "pi_c", "inv", "y"]
SHOCKS = list(PAPER.shocks)


def responses(shock, regime=None, reading="baseline", periods=40, **values):
    return papers.load(NAME, regime, reading).solve(**values).irf(shock, periods, size=10)


def change(path):
    return np.diff(path, prepend=0)


def assumed_draws(count):
    records = papers.load(NAME).statement.parameters
    ranges = {name: record.range for name, record in records.items() if record.range}
    generator = np.random.default_rng(0)
    return [{name: generator.uniform(*ends) for name, ends in ranges.items()} for _ in range(count)]


# From Dynare 5.3, on a .mod file with only the three shocks that the paper simulates.
@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ({"regime": "pressure"}, [5.6841, 1.9411, 2.5546, 3.7929, 1.3418]),
        ({"regime": "exchange_rate"}, [8.5540, 3.1254, 4.4321, 4.4813, 1.9725]),
        (
            {"regime": "exchange_rate", "reading": "depreciation", "phi_fx": -1.4},
            [6.0325, 2.0134, 2.7060, 3.8199, 1.3109],
        ),
    ],
)
def test_standard_deviations_are_dynares(model, expected):
    std = papers.load(NAME, **model).solve().std()
    assert std[TABLE_3].tolist() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("regime", PAPER.regimes)
@pytest.mark.parametrize("shock", SHOCKS)
def test_money_prices_and_the_currency_end_up_moving_alike(regime, shock):
    path = responses(shock, regime, periods=1500)
    levels = path[["mu", "de", "pi_h", "pi_fc", "pi_fi"]].sum()
    assert abs(path["pi_c"].sum()) > 1e-3
    assert levels.to_numpy() == pytest.approx(path["pi_c"].sum(), abs=1e-8)


@pytest.mark.parametrize("shock", SHOCKS)
def test_cpi_inflation_is_the_average_of_its_parts(shock):
    path = responses(shock, gamma_h=1, gamma_fc=1)
    np.testing.assert_allclose(path.pi_c, 0.89 * path.pi_h + 0.11 * path.pi_fc, atol=1e-10)


@pytest.mark.parametrize("shock", [*SHOCKS, "e_a"])
def test_labour_is_paid_its_marginal_product_less_the_markup(shock):
    path = responses(shock)
    np.testing.assert_allclose(path.w - path.p_h, path.mc + path.y - path.l, atol=1e-10)


@pytest.mark.parametrize("values", assumed_draws(3))
def test_oil_revenue_cancels_out_of_the_consolidated_budget(values):
    path = responses("e_oil", **values)
    trade = 0.24 * (path.p_h - path.rer + path.ex) - 0.64 * (path.imp - path.rer)
    finance = (change(path.m) + 0.39 * path.pi_c) / 0.51 - change(path.rer) - trade
    oil_share = 0.8 * 0.75 * values["fr_g"]
    expected = oil_share * path.rer + (1 - oil_share) * path.tax + values["fr_g"] * finance
    np.testing.assert_allclose(path.g, expected, atol=1e-9)


def test_flexible_wages_and_prices_give_the_static_conditions():
    flexible = dict.fromkeys(["theta_w", "theta_fc", "theta_fi"], 1e-8)
    path = responses("e_de", **flexible)
    np.testing.assert_allclose(path.w, 2.95 * path.l - path.lam, atol=1e-4)
    np.testing.assert_allclose(path[["p_fc", "p_fi"]].T, [path.rer] * 2, atol=1e-4)


@pytest.mark.parametrize("shock", SHOCKS)
def test_rule_1_without_reserves_is_a_rule_on_depreciation(shock):
    plain = responses(shock, "exchange_rate", "depreciation", phi_fx=-1.4, chi=0)
    np.testing.assert_allclose(responses(shock, chi=0), plain, atol=1e-9)


def test_a_shock_to_the_index_moves_the_economy_only_under_rule_1():
    assert responses("e_emp", "exchange_rate").drop(columns="emp").abs().max().max() < 1e-10
    assert responses("e_emp", "pressure").mu[1] < -1


@pytest.mark.parametrize(
    ("shock", "variable", "direction"),
    [
        ("e_taste", "c", 1),
        ("e_labour", "w", 1),
        ("e_money", "i", 1),
        ("e_inv", "inv", 1),
        ("e_a", "mc", -1),
        ("e_w", "w", 1),
        ("e_h", "pi_h", 1),
        ("e_fc", "c_f", -1),
        ("e_fi", "inv_f", -1),
        ("e_tariff", "c_f", -1),
        ("e_tax", "g", 1),
        ("e_target", "pi_c", 1),
        ("e_y_star", "ex", 1),
        ("e_pi_star", "rer", 1),
    ],
)
def test_the_shocks_that_are_switched_off_push_the_way_theory_says(shock, variable, direction):
    assert direction * responses(shock)[variable][1] > 0.01


@pytest.mark.parametrize("reading", list(PAPER.readings)[1:])
def test_each_reading_changes_rule_2(reading):
    baseline, other = (papers.load(NAME, "exchange_rate", r) for r in ("baseline", reading))
    assert (other.equations, other.parameters) != (baseline.equations, baseline.parameters)


@pytest.mark.parametrize(
    ("regime", "reading", "kind"),
    [
        ("pressure", "printed_wage", "indeterminate"),
        ("exchange_rate", "printed_wage", "explosive"),
        ("exchange_rate", "nominal_level", "explosive"),
    ],
)
def test_readings_that_do_not_solve_give_no_numbers(regime, reading, kind):
    with pytest.raises(dsgelib.SolutionError) as failure:
        papers.load(NAME, regime, reading).solve()
    assert failure.value.kind == kind


def test_the_ranking_of_the_rules_does_not_rest_on_our_assumed_values():
    for values in assumed_draws(20):
        first, second = (papers.load(NAME, r).solve(**values).std() for r in PAPER.regimes)
        assert (first < second)[TABLE_3].all(), values


def test_every_claim_has_a_check_and_only_table_3_and_undated_convergence_are_untestable():
    card = papers.scorecard(NAME)
    assert card["id"].tolist() == [f"EP-{n:02}" for n in range(1, 119)]
    assert set(PAPER.checks) == set(card["id"])
    untestable = card[card["supported"] & (card["verdict"] == "untestable")]
    assert untestable[~untestable["where"].str.contains("Table 3")]["id"].tolist() == ["EP-50"]
    assert not card["evidence"].str.contains("_").any()


def test_each_drawn_check_measures_the_variable_and_shock_of_its_claim():
    shocks = {"depreciation": "e_de", "oil": "e_oil", "money": "e_v"}
    renamed = {"r_real": "r", "p_c": "pi_c"}
    setting = Setting(PAPER)
    for claim in PAPER.claims:
        if claim.experiment.split()[0] not in shocks or claim.variable == "all":
            continue
        outcome = PAPER.checks[claim.id](setting, claim)
        if not outcome.supported:
            continue
        marks = outcome.marks
        paths = [path for mark in marks for path in (mark.measure.path, mark.rival) if path]
        names = claim.variable.replace(" vs", "").replace(";", "").split()
        regimes = {x for n, x in enumerate(PAPER.regimes, 1) if f"rule {n}" in claim.experiment}
        assert {path.variable for path in paths} == {renamed.get(x, x) for x in names}, claim.id
        assert {path.response.shock for path in paths} == {shocks[claim.experiment.split()[0]]}
        assert {path.response.regime for path in paths} == regimes, claim.id


@pytest.mark.parametrize(
    ("claim", "described", "other"),
    [
        ("EP-71", [2, 1, 0.5], [1, 2, 3, 4, 1]),
        ("EP-72", [-2, 1, 0.5], [-4, -3, -2, -1, 1]),
        ("EP-73", [-1, -2, 1], [2, 1, -0.5]),
        ("EP-94", [-1, -2, -1], [1, -2, -1]),
        ("EP-99", [1, 2, 1], [2, 1, 0.5]),
        ("EP-100", [1, 2, 1, -1, -1, -1, -1], [4, 3, 3, 2, 2, 1, 1]),
        ("EP-104", [1, 0.5, 0, -0.1, -0.2, -0.3, 0.1], [1, -0.3, 0.2]),
        ("EP-104", [1, 0.5, 0.4, 0.3, 0.2, 0.1, 0.3], [1, 0.3, 0.1, 0.07, 0.04, 0.03, 0.05]),
    ],
)
def test_a_timing_claim_needs_the_shape_that_the_text_describes(
    monkeypatch, claim, described, other
):
    [row] = (x for x in PAPER.claims if x.id == claim)

    def holds(path):
        paths = np.tile(np.pad(path, (0, 120 - len(path)))[:, None], len(PAPER.model().variables))
        monkeypatch.setattr("dsgelib.replicate.measures.responses", lambda *_: paths)
        return PAPER.checks[claim](Setting(PAPER), row).holds

    assert holds(described) and not holds(other)


def test_the_bounds_on_table_3_are_the_extremes_of_the_shocks_taken_one_at_a_time():
    ratios = [
        np.linalg.norm(responses(shock, "exchange_rate", periods=600).emp)
        / np.linalg.norm(responses(shock, periods=600).emp)
        for shock in PAPER.model().shocks
    ]
    bounds = checks.table_3_ratio(checks.rule2, "emp").of(Setting(PAPER))
    assert bounds == pytest.approx((min(ratios), max(ratios)), rel=1e-6)


@pytest.mark.parametrize("shock", SHOCKS)
def test_under_the_intervention_rule_pressure_is_kumahs_multiple_of_depreciation(shock):
    path = responses(shock, reading="intervention", xi=0.3)
    assert path.de.abs().max() > 0.01
    np.testing.assert_allclose(path.emp, (1 + 0.602 * 0.3) * path.de, atol=1e-10)


@pytest.mark.parametrize("shock", SHOCKS)
def test_price_weights_give_the_printed_goods_market_and_vanish_at_equal_prices(shock):
    x = responses(shock, reading="price_weights")
    consumer, capital = 0.71 * 0.432, 0.69 * 0.568
    imports = (consumer * (x.p_fc + x.c_f) + capital * (x.p_fi + x.inv_f)) / (consumer + capital)
    spending = 0.46 * x.c + 0.89 * 0.19 * (x.p_i + x.inv) + 0.23 * x.g
    trade = 0.97 * 0.22 * (x.p_h + x.ex) - 0.27 * imports
    np.testing.assert_allclose(x.y, spending + trade, atol=1e-10)
    ones = dict.fromkeys(["gamma_h", "gamma_i", "gamma_fc", "gamma_fi"], 1)
    weighted, plain = (responses(shock, reading=r, **ones) for r in ("price_weights", "baseline"))
    np.testing.assert_allclose(weighted, plain, atol=1e-9)


@pytest.mark.parametrize("argument", ["depreciation", "nominal_level"])
def test_a_combination_keeps_the_change_of_every_reading_in_it(argument):
    def content(reading):
        model = papers.load(NAME, "exchange_rate", reading)
        return dict(model.equations) | dict(model.parameters)

    names = [x for x in PAPER.passages if x == argument or x not in next(iter(PAPER.conflicts))]
    baseline, expected = content("baseline"), content("baseline")
    for name in names:
        changes = {k: v for k, v in content(name).items() if baseline.get(k) != v}
        assert changes and all(expected.get(k) == baseline.get(k) for k in changes), name
        expected |= changes
    assert content("+".join(names)) == expected


def test_rule_2_has_one_argument():
    with pytest.raises(ModelError, match="what rule 2 reacts to"):
        papers.load(NAME, "exchange_rate", "depreciation+nominal_level")


def test_rule_1_ends_the_shock_sooner_with_both_readings_from_the_prose_and_not_with_one():
    def last_large_move(regime, reading):
        paths = responses("e_de", regime, reading, 120)[TABLE_3].abs()
        return paths.index[(paths >= 0.1 * paths.max()).any(axis=1)][-1]

    readings = ["depreciation", "purchasing_power", "depreciation+purchasing_power"]
    sooner = [
        last_large_move("pressure", x) < last_large_move("exchange_rate", x) for x in readings
    ]
    assert sooner == [False, False, True]
    assert papers.multiverse(NAME).set_index("reading").loc[readings, "EP-31"].tolist() == sooner


def test_the_headline_fails_when_the_rules_swap_coefficients():
    card = score(Setting(PAPER, values={"phi_emp": 0.68, "phi_fx": -1.4})).set_index("id")
    assert set(card.loc[["EP-27", "EP-32"], "verdict"]) == {"not reproduced"}
    assert card.loc["EP-21", "verdict"] != "reproduced"


def test_table_3_holds_the_printed_figures():
    assert tables.table_3().loc["Rule 2", "the paper"].tolist() == [10.75, 5.8, 4.2, 3.7, 2.69]
    assert tables.printed("Mean").loc["Rule 1", "Pressure"] == -0.02


def test_the_formula_for_the_noise_in_a_sample_mean_agrees_with_simulation():
    sample = papers.load(NAME, "exchange_rate").solve().simulate(36 * 1000)["pi_c"]
    means = sample.to_numpy().reshape(-1, 36).mean(axis=1)
    assert means.std() == pytest.approx(ANSWERS["5"].compute(), rel=0.07)
