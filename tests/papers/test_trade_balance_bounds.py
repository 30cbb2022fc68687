"""The bounds that need no shock sizes, and the readings of the policy rules."""

import dataclasses

import numpy as np
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.papers.trade_balance import PAPER, tables
from dsgelib.papers.trade_balance.any_sizes import Cell, ratio_bounds
from dsgelib.papers.trade_balance.calibration import SHOCKS
from dsgelib.papers.trade_balance.checks import REFERENCE, is_idle
from dsgelib.papers.trade_balance.sweeps import ROWS, SWEEPS, unit_variances, unsolved, volatilities
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.scorecard import judge

ENDS = {"smallest": np.min, "largest": np.max}
CLAIMS = {claim.id: claim for claim in PAPER.claims}


def load(regime, reading):
    return papers.load("trade_balance", regime, reading)


@dataclasses.dataclass(frozen=True)
class Given(Cell):
    rows: tuple = ()

    def variances(self, setting):
        return np.pad(np.array(self.rows, float), ((0, 0), (0, len(SHOCKS) - 2)))


def test_a_mix_of_shocks_goes_further_than_each_alone():
    # Each shock alone doubles the volatility along the sweep, and equal sizes make it flat.
    ends = (Given(end, "", (), rows=((1, 4), (4, 1))) for end in ("largest", "smallest"))
    assert ratio_bounds(Setting(PAPER), *ends) == pytest.approx((1, 2))


@pytest.mark.parametrize("reading", ["baseline", "rederived", "costs+money_backed"])
@pytest.mark.parametrize("below_end", ENDS)
@pytest.mark.parametrize("above_end", ENDS)
def test_random_sizes_stay_inside_the_bounds_and_come_near_them(above_end, below_end, reading):
    setting = Setting(PAPER, reading)
    weights = np.exp(np.random.default_rng(1).normal(0, 6, (len(SHOCKS), 50_000)))
    for name in ("nx", "rer", "d"):
        above, below = Cell(above_end, name, ("peg",)), Cell(below_end, "pi", ("peg",))
        top, bottom = (ENDS[x.end](x.variances(setting) @ weights, axis=0) for x in (above, below))
        found, (low, high) = np.sqrt(top / bottom), ratio_bounds(setting, above, below)
        assert low * (1 - 1e-5) <= found.min() < max(1.1 * low, 0.01)
        assert min(high / 1.1, 1000) < found.max() <= high * (1 + 1e-5)


@pytest.mark.parametrize("regime", ["managed", "float"])
def test_volatilities_equal_the_solvers_at_other_values(regime):
    values, sweep = {"e_c": 0.03, "e_astar": 0.002, "phi_pistar": 2}, SWEEPS[regime]
    last = load(regime, "baseline").solve(**values, **{sweep.coefficient: sweep.values[-1]}).std()
    # The draws give `h1` a value for the float, and the managed rate must keep its printed one.
    setting = Setting(PAPER, values=values | {"h1": 2.2})
    found = [volatilities(setting, regime, name)[-1] for name in ROWS]
    assert found == pytest.approx(list(last[list(ROWS)]), abs=1e-10)


def test_reference_figures_are_the_printed_ones():
    assert {r: tables.printed(r).loc["pi", "smallest"] for r in SWEEPS} == REFERENCE


def test_a_level_fails_on_the_printed_figure_and_passes_on_one_that_the_model_gives():
    setting, claim = Setting(PAPER), CLAIMS["TB-76"]
    own = volatilities(setting, "float", "x").max() / volatilities(setting, "float", "pi").min()
    assert judge(setting, claim).holds is False
    assert judge(setting, dataclasses.replace(claim, value=str(own * REFERENCE["float"]))).holds


def test_policy_has_no_effect_where_both_sweeps_of_the_crawl_move_only_reserves():
    assert judge(Setting(PAPER), CLAIMS["TB-103"]).holds
    assert judge(Setting(PAPER, "peg_rate_rule"), CLAIMS["TB-103"]).holds is False


def test_a_peg_with_a_rate_rule_is_a_float_with_that_rule():
    peg = load("peg", "peg_rate_rule").solve().std()
    floating = load("float", "rule_on_gap").solve(h0=0.5, h1=0.5, h2=0.5, h3=0).std()
    assert np.allclose(peg.drop("fr"), floating.drop("fr")) and peg["fr"] > 0


def test_combined_rules_hold_along_a_response():
    solution = load("managed", "rederived+rule_on_gap+printed_crawl").solve(kappa4=-0.4)
    now = solution.irf("e_aN", 20, size=1)
    last = now.shift(1, fill_value=0)
    assert np.allclose(now.i, 0.8 * last.i + 0.8 * now.pi + 0.5 * now.x + 0.5 * now.rer)
    reserves = now.rer + now.fr - now.y
    assert np.allclose(now.de, 0.5 * last.de + 0.8 * now.x + 0.8 * now.rer - 0.4 * reserves)
    assert np.allclose(0.96 * now.d, last.d + now.nx - 0.5 * (0.96 * now.fr - last.fr))


@pytest.mark.parametrize("reading", ["money_backed+peg_rate_rule", "rule_on_r+rule_on_gap"])
def test_two_readings_of_one_equation_conflict(reading):
    with pytest.raises(dsgelib.DsgeError, match="conflict"):
        load("peg", reading)


def test_a_spread_needs_the_whole_sweep_and_a_smallest_value_does_not():
    setting = Setting(PAPER)
    status = dsgelib.sweep(load("peg", "baseline"), kappa4=SWEEPS["peg"].values)["status"]
    assert unsolved(setting, "peg") == tuple(status.index[status != "unique"])
    smallest, largest, spread = (judge(setting, CLAIMS[x]) for x in SWEEPS["peg"].claim_ids("d"))
    assert (smallest.holds, largest.holds, spread.holds) == (None, False, False)
    assert all("4 of 9 points" in x.evidence for x in (smallest, largest, spread))
    assert judge(setting, CLAIMS["TB-41"]).holds is False
    assert judge(Setting(PAPER, "accounts"), CLAIMS["TB-55"]).holds is None  # all points solve


def test_a_failure_at_zero_alone_is_not_held_against_the_paper():
    setting = Setting(PAPER, "printed_crawl")
    assert unsolved(setting, "managed") == (0,)
    outcome = judge(setting, CLAIMS["TB-16"])
    assert outcome.holds is None and "1 of 11 points" in outcome.evidence


@pytest.mark.parametrize("reading", PAPER.readings)
def test_a_ranking_by_spread_is_untestable_exactly_where_the_sweep_moves_only_reserves(reading):
    setting = Setting(PAPER, reading)
    for regime in SWEEPS:
        inflation = volatilities(setting, regime, "pi")
        assert is_idle(setting, regime) == np.allclose(inflation, inflation[0], rtol=1e-9, atol=0)
    assert (judge(setting, CLAIMS["TB-112"]).holds is None) == is_idle(setting, "managed")


def test_each_shock_moves_the_gap_more_under_the_managed_rate_than_under_one_float():
    setting = Setting(PAPER)
    managed, floating = (unit_variances(setting, regime, "x") for regime in ("managed", "float"))
    moves = floating[0] > 0
    assert moves.any() and (managed[:, moves] > floating[0, moves]).all()
    assert not managed[:, ~moves].any()


@pytest.mark.parametrize("reading", ["accounts+peg_rate_rule", "costs+accounts+printed_crawl"])
def test_rounding_error_is_not_taken_for_a_variance(reading):
    """Here some shocks move nothing, and the ratio of two such zeros would set a bound."""
    setting = Setting(papers.get("trade_balance"), f"premium+{reading}")
    for regime in ("peg", "managed"):
        table = np.array([unit_variances(setting, regime, x) for x in ("pi", "de", "fr")])
        assert (table == 0).any() and table[table > 0].min() > 1e-12
