"""The interbank readings and their combinations, against identities and models built by hand."""

import numpy as np
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.errors import ModelError
from dsgelib.papers.interbank import checks, figures
from dsgelib.replicate import multiverse

PAPER = papers.get("interbank")
SHOCK = {"rate": "e_i", "money": "e_mu"}
every_rule = pytest.mark.parametrize("regime", SHOCK)


def response(regime, reading):
    return 100 * papers.load("interbank", regime, reading).solve().irf(SHOCK[regime], 40)


def ahead(series):
    return series.to_numpy()[1:]


@every_rule
def test_closure_d_keeps_eq_17_and_eq_42_but_not_the_deposit_euler_equation(regime):
    path = response(regime, PAPER.closest)
    growth = 1.3 * np.diff(path.c)
    assert np.allclose(growth, (1 - 0.97 * (1 - 0.023)) * ahead(path.rk))
    assert np.abs(growth - (path.i.to_numpy()[:-1] - ahead(path.pi))).max() > 0.1
    assert np.allclose(path[["rr", "omega"]], 0)
    assert np.allclose(path.d_c, 0.47 * path.y) and np.allclose(path.d_i, path.d_c)


def test_the_closest_reading_is_the_baseline_with_each_of_its_changes():
    by_hand = (
        papers.load("interbank", phi_b=4, phi_pi=1.5 * 1.2 / 2.2)
        .without("euler")
        .extend({"bond_share": "omega = 0"})
        .replace(
            capital_value="sigma_c*(c(+1) - c) = (1 - beta*(1 - delta))*rk(+1)",
            exchange_rate="rer = 0.8*rer(-1) + pi_star - pi + e_rer",
            interbank_rate="1.25*i_l = i_ib + 0.001*d_i",
        )
    )
    expected = 100 * by_hand.solve().irf("e_i", 40)
    assert np.allclose(response("rate", PAPER.closest)[expected.columns], expected)


def test_readings_that_set_the_same_parameter_compose():
    values = papers.load("interbank", "money", "printed_signs+literal_inflation").parameters
    assert (values["nu_pi"], values["nu_y"]) == pytest.approx((1.5 * 1.2 / 2.2, 0.1))
    assert papers.load("interbank", reading="printed_taxes+closure_d").parameters["phi_b"] == 0


def test_two_closures_conflict():
    with pytest.raises(ModelError, match="balance sheet"):
        papers.load("interbank", reading="unrepaired+closure_d")


def test_closure_d_assumes_the_least_response_to_debt_at_which_most_combinations_solve():
    readings = [x for x in multiverse.combinations(PAPER) if "_d" in x and "printed" not in x]
    models = [papers.load("interbank", "rate", reading) for reading in readings]
    solving = {
        phi_b: sum("solution" not in figures.signs(model, phi_b=phi_b) for model in models)
        for phi_b in (1.5, 2, 3, 4, 5)
    }
    assert solving[1.5] == 0
    assert max(solving, key=solving.get) == models[0].parameters["phi_b"]


def test_the_unrepaired_rate_rule_solves_with_the_printed_taxes_and_peg():
    path = response("rate", "unrepaired")
    assert np.allclose(path.tax, 2.08 * path.y)
    assert np.allclose(path.rer, -path.pi.cumsum())
    assert max(path.y[1], path.pi[1]) < 0
    with pytest.raises(dsgelib.SolutionError, match="explosive"):
        response("money", "unrepaired")


@every_rule
@pytest.mark.parametrize("reading", ["baseline", PAPER.closest, *PAPER.fitted])
def test_cost_on_impact_depends_on_the_loan_rate_consumption_and_output(regime, reading):
    first = response(regime, reading).loc[1]
    weight = (2.17 + 0.218) / (1 - 0.218)
    assert first.mc + first.p_h == pytest.approx(first.i_l + 1.3 * first.c + weight * first.y)


def test_only_a_fitted_setting_gives_every_headline():
    card = papers.scorecard("interbank", "fitted_credit")
    assert set(card.verdict[card.headline]) == {"reproduced"}
    assert papers.multiverse("interbank").headlines.max() < len(PAPER.headlines)


@pytest.mark.parametrize(
    ("path", "builds", "eases"),
    [
        ([1, 2, 3, 2, 1], True, True),
        ([1, 3, 0.1, 0, 0], False, False),
        ([3, 2, 1, 0, 0], False, True),
        ([3, -2, -3, 0, 0], False, False),
        ([-3, -2, -1, -2, -3], False, False),
        ([1, 2, 3, 4, 5], True, False),
    ],
)
def test_a_spike_is_not_gradual(path, builds, eases):
    values = np.array(path, float)
    assert (checks.builds_up(values), checks.rises_then_eases(values)) == (builds, eases)
