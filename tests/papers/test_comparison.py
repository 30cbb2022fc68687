"""The comparison's common units, its losses and its choice of rule."""

import needs
import numpy as np
import oracle
import pandas as pd
import pytest
from browsing import browser, visit  # noqa: F401
from exploring import compare, random_settings, write_page

import dsgelib
from dsgelib import papers
from dsgelib.papers import comparison
from dsgelib.papers.comparison import draws, figures, search, tables
from dsgelib.papers.comparison.members import MEMBERS, title

WITH_OIL = [name for name in MEMBERS if name != "trade_balance"]
CONSTANT = {"smoothing": 0, "on_inflation": 0, "on_output": 0}
every_model = pytest.mark.parametrize("name", MEMBERS)


def paper_model(name):
    return papers.load(name, MEMBERS[name].regime, MEMBERS[name].reading)


def long_run(name):
    """Foreign assets return very slowly in the trade-balance model."""
    return 60_000 if name == "trade_balance" else 3000


def test_every_paper_takes_part():
    assert set(MEMBERS) == set(papers.NAMES)


@every_model
def test_the_own_rule_leaves_the_papers_model_as_it_was(name):
    original, extended = paper_model(name).solve(), comparison.load(name, "own").solve()
    for shock in original.model.shocks:
        expected = original.irf(shock, 12, 1)
        np.testing.assert_allclose(
            extended.irf(shock, 12, 1)[expected.columns], expected, atol=1e-8
        )


@every_model
def test_one_per_cent_more_money_ends_as_one_per_cent_higher_prices(name):
    path = comparison.load(name).solve(**CONSTANT).irf("money_shock", long_run(name), 1)
    np.testing.assert_allclose(path.money_growth, path.index == 1, atol=1e-9)
    assert path.inflation.sum() == pytest.approx(1, abs=1e-6)
    assert abs(path.output.iloc[-1]) < 1e-6 < path.output[1]


@every_model
def test_the_final_price_level_has_a_closed_form(name):
    rng = np.random.default_rng(0)
    for smoothing, on_inflation in rng.uniform((0, -5), (0.9, -0.5), (3, 2)):
        rule = {"smoothing": smoothing, "on_inflation": on_inflation, "on_output": 0}
        path = comparison.load(name).solve(**rule).irf("money_shock", long_run(name), 1)
        assert path.inflation.sum() == pytest.approx(1 / (1 - smoothing - on_inflation), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "shock", "size", "values"),
    [
        ("exchange_pressure", "e_v", 1, {"rho_v": 0}),
        ("interbank", "e_mu", 0.01, {}),
        ("fiscal_oil", "e_v", 0.01, {"rho_v": 0}),
        ("balance_of_payments", "e_mu", 0.01, {}),
    ],
)
def test_the_money_shock_is_the_papers_own_for_one_period(name, shock, size, values):
    expected = paper_model(name).solve(**values).irf(shock, 12, size)
    found = comparison.load(name, "own").solve().irf("money_shock", 12, 1)
    np.testing.assert_allclose(found.money_growth, expected.mu / size, atol=1e-9)


@pytest.mark.parametrize("name", WITH_OIL)
def test_the_oil_shock_is_ten_per_cent_wherever_the_papers_own_enters(name):
    solution, size = comparison.load(name).solve(), 10 / papers.get(name).scale
    path = solution.irf("oil_shock", 12, comparison.SIZES["oil_shock"])
    assert path.oil[1] == pytest.approx(size)
    np.testing.assert_allclose(path, solution.irf("e_oil", 12, size), atol=1e-9)


@pytest.mark.parametrize("name", ["exchange_pressure", "balance_of_payments", "trade_balance"])
def test_the_real_exchange_rate_is_depreciation_less_inflation(name):
    path = comparison.load(name).solve().irf("money_shock", 12, 1)
    expected = (papers.get(name).scale * path.de - path.inflation).cumsum()
    np.testing.assert_allclose(path.real_exchange_rate, expected, atol=1e-9)


def test_a_higher_real_exchange_rate_makes_imports_dearer_in_the_interbank_model():
    first = comparison.load("interbank").solve().irf("e_rer", 1, 0.01).loc[1]
    assert first.real_exchange_rate == pytest.approx(1) and first.p_f > 0 > first.p_x


def test_non_oil_value_added_agrees_with_the_spending_side():
    model = comparison.load("balance_of_payments")
    path, p = model.solve().irf("oil_shock", 12, 10), model.parameters
    final_uses = {"c_y": "c", "cg_y": "cg", "inv_y": "inv", "ig_y": "ig", "ex_y": "ex"}
    spent = sum(p[share] * path[x] for share, x in final_uses.items()) - p["imp_y"] * path.imp
    np.testing.assert_allclose(path.output, 100 * spent / (1 - p["oil_y"]), atol=1e-9)


@every_model
def test_the_semi_elasticity_is_the_one_in_the_money_demand(name):
    path = comparison.load(name).solve().irf("money_shock", 8, 1)
    wealth = path.lam if "lam" in path else path.c
    (slope, _), *_ = np.linalg.lstsq(np.c_[path.i, wealth], path.m)
    assert -slope == pytest.approx(tables.money_semi_elasticity(name), rel=1e-5)


@every_model
def test_dynare_agrees_under_the_chosen_rule(name):
    needs.octave()
    sizes = {key: 1 for key in comparison.SIZES if key in comparison.load(name).shocks}
    model = comparison.load(name).calibrate(on_inflation=-1.75, on_output=-0.3, **sizes)
    dynare = oracle.solve(model.to_mod())
    assert sizes.keys() <= dynare["irfs"].keys()
    assert max(oracle.gaps(model.solve(), dynare).values()) < 1e-7


@every_model
def test_the_grid_holds_the_solvers_losses(name):
    model, losses = comparison.load(name), comparison.losses(2, 0.3)[title(name)]
    tried = pd.concat([losses.sample(15, random_state=0), losses[np.isinf(losses)].iloc[:3]])
    for (on_inflation, on_output), loss in tried.items():
        try:
            solution = model.solve(on_inflation=on_inflation, on_output=on_output)
        except dsgelib.DsgeError:
            assert loss == np.inf
        else:
            text = "inflation^2 + 2*output^2 + 0.3*money_growth^2"
            assert loss == pytest.approx(solution.loss(text), rel=1e-7)


def test_oil_losses_are_sums_of_squared_responses():
    losses = comparison.losses(shocks="oil").loc[(-1.5, -2)]
    assert list(losses.index) == list(map(title, WITH_OIL))
    for name in WITH_OIL:
        squares = (comparison.load(name).solve().irf("e_oil", 3000) ** 2).sum()
        expected = squares.inflation + 0.5 * squares.output + 0.1 * squares.money_growth
        assert losses[title(name)] == pytest.approx(expected)


def test_an_annual_model_runs_the_same_rule_in_quarterly_rates():
    rule = "money_growth/4 = 0.4^4*money_growth(-1)/4 + (1 - 0.4^4)*(-2.5*inflation/4 - output)/0.6"
    solution = comparison.load("interbank").replace(money_rule=rule).solve()
    expected = solution.loss("(inflation/4)^2 + 0.5*output^2 + 0.1*(money_growth/4)^2")
    annual, stated = comparison.losses(annual=True), ["Exchange pressure", "Fiscal oil"]
    assert annual.loc[(-2.5, -1), "Interbank"] == pytest.approx(expected)
    assert annual[stated].equals(comparison.losses()[stated])


@every_model
def test_a_free_search_finds_little_that_the_grid_missed(name):
    box = {"on_inflation": (-8, 0), "on_output": (-3, 3)}
    found = dsgelib.optimal_rule(comparison.load(name), comparison.LOSS, box)
    losses = comparison.losses()[title(name)]
    assert found.loss <= losses.min() < 1.002 * found.loss
    np.testing.assert_allclose(losses.idxmin(), found.coefficients, atol=0.25)


def test_rounding_error_cannot_change_a_chosen_rule():
    losses = comparison.losses()
    noisy = losses * np.random.default_rng(0).normal(1, 1e-7, losses.shape)
    assert tables.rounded(comparison.best_rules(noisy)).equals(
        tables.rounded(comparison.best_rules(losses))
    )


def test_best_rules_on_a_table_small_enough_to_read():
    losses = pd.DataFrame(
        {"A": [1, 3, 1.1, 1.5, 1.01], "B": [np.inf, 100, 170, 150, 400]},
        pd.Index(list("vwxyz"), name="rule"),
    )
    best = comparison.best_rules(losses)
    assert best.rule.tolist() == ["v", "w", "x", "y"]
    assert best.Worst.tolist() == pytest.approx([np.inf, 200, 70, 50])
    assert best.loc[search.AVERAGE, "Average"] == pytest.approx(40)


def test_draws_are_seeded_and_move_only_assumed_sizes():
    (one, two), losses = comparison.redrawn_losses(2), comparison.losses()
    assert one.equals(comparison.redrawn_losses(2)[0]) and not one.equals(two)
    shape_changed = ~np.isclose(comparison.excess(one), comparison.excess(losses)).all(axis=0)
    assert list(losses.columns[~shape_changed]) == ["Exchange pressure"]


def test_the_criterion_on_a_case_small_enough_to_read():
    rules = pd.MultiIndex.from_tuples([(-4, 0), (-3, 0), (-2, 0), (-1, 0), (0, 0)])
    # Each wrong criterion picks its own rule: the first draw alone, the worst draw, or a mean
    # taken before the worst model. The last rule has no solution in one model.
    excess = {
        "A": pd.DataFrame([[10, 120], [45, 45], [70, 0], [30, 50], [0, 0]], rules),
        "B": pd.DataFrame([[0, 0], [0, 0], [0, 70], [20, 10], [np.inf] * 2], rules),
    }
    worst = comparison.worst_excess(excess)
    assert draws.score(worst).tolist() == [65, 45, 70, 40, np.inf]
    assert comparison.choose(worst) == (-1, 0)
    assert comparison.choose(comparison.worst_excess(excess, without="B")) == (0, 0)
    spread = tables.rounded(tables.over_draws(worst, {"fails": (0, 0), "best": (-1, 0)}))
    assert spread.Score.tolist() == ["no solution", 40]
    assert spread["95th percentile"].tolist() == ["no solution", 50]


def test_a_new_rule_is_chosen_on_one_table_and_scored_on_the_other():
    rules = pd.MultiIndex.from_tuples([(-3, 0), (-2, 0), (-1, 0), (0, 0)])
    choosing, fresh = pd.DataFrame([1, 2, 3, 4], rules), pd.DataFrame([50, 20.1, 20.3, 5], rules)
    rivals = {"a": (-3, 0), "b": (-1, 0)}
    found = tables.doubts({"case": (choosing, fresh)}, (-2, 0), rivals)
    assert found.loc["case"].tolist() == [20.1, 20.3, 50, -3, 0]
    assert tables.with_verdicts(found).Passes.tolist() == ["yes"]
    beaten = tables.doubts({"case": (choosing, fresh)}, (-2, 0), rivals | {"c": (0, 0)})
    assert tables.with_verdicts(beaten).Passes.tolist() == ["no"]


def drawn_sizes(count, seed):
    """The settings behind the draws, taken from the generator in the same order."""
    generator = np.random.default_rng(seed)
    return {
        name: [
            {key: generator.uniform(*ends) for key, ends in draws.size_ranges(name).items()}
            for _ in range(count)
        ]
        for name in MEMBERS
    }


def direct_loss(name, rule, sizes, loss=comparison.LOSS):
    model = comparison.load(name)
    return model.solve(on_inflation=rule[0], on_output=rule[1], **sizes).loss(loss)


@pytest.mark.parametrize(
    ("options", "loss"),
    [
        ({}, comparison.LOSS),
        ({"output_weight": 2, "money_weight": 0}, "inflation^2 + 2*output^2"),
    ],
)
def test_scores_agree_with_a_solve_for_every_rule_model_and_draw(options, loss):
    count, sizes = 3, drawn_sizes(3, seed=7)
    rules = [(-1.75, -0.3), (-2.5, 0.1), (-1.25, -0.2), (-1.5, -2)]
    excess = comparison.redrawn_excess(count, seed=7, **options)
    totals = dict.fromkeys(rules, 0)
    for draw in range(count):
        largest = dict.fromkeys(rules, 0)
        for name in MEMBERS:
            lowest = direct_loss(name, excess[title(name)][draw].idxmin(), sizes[name][draw], loss)
            for rule in rules:
                cost = 100 * (direct_loss(name, rule, sizes[name][draw], loss) / lowest - 1)
                assert cost > -1e-6
                largest[rule] = max(largest[rule], cost)
        totals = {rule: totals[rule] + largest[rule] / count for rule in rules}
    worst = comparison.worst_excess(excess).loc[rules]
    np.testing.assert_allclose(draws.score(worst), list(totals.values()), rtol=1e-6)
    assert comparison.choose(worst) == min(totals, key=totals.get)


def test_the_chosen_rule_does_not_depend_on_the_seed():
    picked = {
        comparison.choose(comparison.worst_excess(comparison.redrawn_excess(200, seed)))
        for seed in (1, 3, 4, 5)
    }
    assert picked == {(-1.75, -0.3)}


def test_both_forms_of_the_draws_hold_the_same_numbers():
    excess = comparison.redrawn_excess(3, seed=5)
    for draw, losses in enumerate(comparison.redrawn_losses(3, seed=5)):
        for name, column in comparison.excess(losses).items():
            np.testing.assert_allclose(excess[name][draw], column, atol=1e-9)


@every_model
def test_no_productivity_drops_exactly_the_shocks_so_described(name):
    model, solution = comparison.load(name), comparison.load(name).solve()
    meanings = {shock: model.label(shock).meaning for shock in model.shocks}
    dropped = [x for x, text in meanings.items() if "technology" in text or "productivity" in text]
    assert dropped == [shock for shock in model.shocks if shock in search.PRODUCTIVITY]
    kept = [shock for shock in model.shocks if shock not in dropped]
    found = comparison.losses(shocks="no_productivity").loc[(-1.5, -2), title(name)]
    assert found == pytest.approx(sum(solution.loss(comparison.LOSS, x) for x in kept))


def test_the_figure_of_switching_on_shows_direct_solves():
    name, rule = "balance_of_payments", (-2.5, 0.1)
    across, up = figures.switching_on({"Minimax": rule}).axes[0].lines[0].get_data()
    assert up[0] == pytest.approx(comparison.excess(comparison.losses()).loc[rule].max())
    model = comparison.load(name).calibrate(sd_other=across[-1] / 100)
    box = {"on_inflation": (-8, 0), "on_output": (-3, 3)}
    lowest = dsgelib.optimal_rule(model, comparison.LOSS, box).loss
    loss = direct_loss(name, rule, {"sd_other": across[-1] / 100})
    assert up[-1] == pytest.approx(100 * (loss / lowest - 1), rel=0.01)


def test_sensitivity_scores_three_rules_at_fixed_sizes():
    losses = comparison.losses()
    row = tables.sensitivity({"case": losses}, compromise=(-1.75, -0.3)).loc["case"]
    worst = comparison.excess(losses).max(axis=1)
    assert row.tolist() == [*worst.idxmin(), worst.min(), worst[-1.75, -0.3], worst[-1.5, -2]]


def test_the_explorer_agrees_with_python(browser, tmp_path):  # noqa: F811
    sliders = {"on_inflation": (-8, 0), "on_output": (-3, 3), "smoothing": (0, 0.95)}
    shown = ["output", "inflation", "money_growth", "real_exchange_rate"]
    explorer = dsgelib.explore(
        comparison.models(), sliders, comparison.SIZES, shown, loss=comparison.LOSS
    )
    scene, rng = explorer.scene, np.random.default_rng(0)
    with visit(browser, write_page(tmp_path / "page.html", explorer).as_uri()) as page:
        page.evaluate("dsge.ready")
        for number, line in enumerate(scene.lines()):
            if line.role == "current":
                settings = random_settings(scene.sliders([line]), rng, 6)
                assert compare(page, scene, settings, line=number)["unique"] > 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: comparison.load("interbnk"), "interbank"),
        (lambda: comparison.load("interbank", "taylor"), "taylor"),
        (lambda: comparison.load("interbank", reading="nope"), "reading"),
        (lambda: comparison.models(shock="e_oil"), "oil_shock"),
        (lambda: comparison.losses(-1), "negative"),
        (lambda: comparison.losses(np.nan), "output_weight"),
        (lambda: comparison.losses(shocks="all"), "shocks"),
        (lambda: comparison.redrawn_losses(0), "draws"),
        (lambda: comparison.redrawn_excess(2, seed=-1), "seed"),
        (lambda: comparison.redrawn_excess(2, shocks="all"), "no_productivity"),
        (lambda: comparison.worst_excess({}), "at least one"),
        (lambda: comparison.worst_excess({"A": pd.DataFrame()}, without="B"), "model"),
        (lambda: comparison.choose(pd.DataFrame([np.inf])), "No rule"),
        (lambda: draws.along("interbank", "beta"), "assumed size"),
        (lambda: comparison.excess(pd.DataFrame({"A": [np.inf]})), "finite"),
        (lambda: comparison.best_rules(pd.DataFrame()), "lowest loss"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(dsgelib.DsgeError, match=message):
        call()
