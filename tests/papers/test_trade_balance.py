"""The trade-balance model against identities that it does not impose, closed forms and Dynare."""

import needs
import numpy as np
import oracle
import pytest

import dsgelib
from dsgelib import papers
from dsgelib.papers.trade_balance import PAPER, tables
from dsgelib.papers.trade_balance.calibration import SHOCKS
from dsgelib.papers.trade_balance.sweeps import OUTCOMES, ROWS, SWEEPS, spread, volatilities
from dsgelib.replicate.measures import Setting
from dsgelib.replicate.scorecard import score

REGIMES = list(PAPER.regimes)


def load(regime, reading="baseline"):
    return papers.load("trade_balance", regime, reading)


def drawn(seed):
    """Far more open than Table 3, so that an error in an open-economy term is not lost."""
    ranges = {
        "lam": (0.3, 0.7),
        "alpha": (0.3, 0.6),
        "eta": (1.2, 2.5),
        "nu": (0.3, 1.5),
        "sigma_c": (1, 3),
        "k_d": (0.01, 0.1),
    }
    generator = np.random.default_rng(seed)
    return {name: generator.uniform(*ends) for name, ends in ranges.items()}


def paths(solution):
    for shock in solution.model.shocks:
        path = solution.irf(shock, 30, size=1)
        yield path.iloc[:-1], path.shift(-1).iloc[:-1], path.shift(1, fill_value=0).iloc[:-1]


def euler_and_parity_error(solution):
    p, errors = solution.parameters, []
    for now, ahead, _ in paths(solution):
        euler = p["sigma_c"] * (ahead.c - now.c) - (now.i - ahead.pi + ahead.z_c - now.z_c)
        parity = now.i - now.i_star - ahead.de + p["k_d"] * now.d - now.z_p
        errors += [euler, parity]
    return np.abs(errors).max()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("regime", REGIMES)
def test_rederived_model_obeys_the_household_conditions(regime, seed):
    assert euler_and_parity_error(load(regime, "rederived").solve(**drawn(seed))) < 1e-9


def test_printed_model_does_not():
    assert euler_and_parity_error(load("float").solve()) > 0.1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("regime", REGIMES)
def test_rederived_trade_and_costs_follow_from_primitives(regime, seed):
    solution = load(regime, "rederived").solve(**drawn(seed))
    p = solution.parameters
    for now, ahead, last in paths(solution):
        traded = (1 - p["alpha"]) * now.p_H + p["alpha"] * now.rer
        exports = now.p_H + now.y_star - p["eta"] * (now.p_H - now.rer)
        imports = now.rer + now.c - p["nu"] * traded - p["eta"] * (now.rer - traded)
        assert np.allclose(now.nx, p["theta"] * (exports - imports), atol=1e-9)
        assert np.allclose((1 - p["lam"]) * traded + p["lam"] * now.p_N, 0, atol=1e-9)

        wage = p["sigma_c"] * now.c + p["sigma_l"] * (now.y - now.a) + now.z_n - now.z_c
        for sector in "HN":
            pi, stuck = f"pi_{sector}", p[f"theta_{sector}"]
            cost = wage - now[f"p_{sector}"] - now[f"a_{sector}"]
            surprise = now[pi] - last[pi] - p["beta"] * (ahead[pi] - now[pi])
            assert np.allclose(surprise, (1 - stuck) * (1 - p["beta"] * stuck) / stuck * cost)
            assert np.allclose(now[f"p_{sector}"] - last[f"p_{sector}"], now[pi] - now.pi)


def test_unit_elasticities_balance_trade():
    solution = load("float", "rederived").solve(eta=1, nu=1, sigma_c=1, lam=0.5, k_d=0.01)
    sd = solution.std(shocks=["e_aH", "e_aN", "e_astar", "e_n", "e_i"])
    assert sd["nx"] < 1e-9 < sd["rer"]
    assert solution.parameters["phi"] == pytest.approx(2 - solution.parameters["theta"])


def test_benchmark_trade_balance_is_the_trade_balance_without_gaps():
    solution = load("float", "rederived").solve(**drawn(0))
    p, path = solution.parameters, solution.irf("e_astar", size=1)
    consumption = path.y_f - p["theta"] * (path.y_star + p["phi"] / (1 - p["theta"]) * path.rer_f)
    income = path.y_f - p["theta"] / (1 - p["theta"]) * path.rer_f
    assert np.allclose(path.nx_f, income - consumption / (1 - p["theta"]))


def test_foreign_output_tends_to_its_flexible_price_level():
    solution = load("float", "rederived").solve(theta_star=1e-7)
    p = solution.parameters
    natural = (1 + p["sigma_l"]) / (p["sigma_l"] + p["sigma_c"])
    assert solution.irf("e_astar", size=1).loc[1, "y_star"] == pytest.approx(natural, rel=1e-4)


@pytest.mark.parametrize("kappa4", [-0.8, 0.2, 1.2])
def test_printed_managed_rate_is_a_float_with_other_coefficients(kappa4):
    managed = load("managed").solve(kappa4=kappa4)
    rule = {name: managed.parameters[name] for name in ("h0", "h1", "h2", "h3")}
    floating = load("float").solve(**rule)
    assert np.allclose(managed.std().drop("fr"), floating.std().drop("fr"))


@pytest.mark.parametrize("reading", PAPER.readings)
def test_managed_rate_gives_no_numbers_without_a_response_to_reserves(reading):
    with pytest.raises(dsgelib.SolutionError) as failure:
        load("managed", reading).solve(kappa4=0)
    has_balance_of_payments = reading in ("accounts", "rederived")
    assert failure.value.kind == ("explosive" if has_balance_of_payments else "singular")


@pytest.mark.parametrize("reading", list(PAPER.readings)[1:])
def test_every_reading_changes_some_result(reading):
    assert any(
        not np.allclose(load(r, reading).solve().std(), load(r).solve().std()) for r in REGIMES
    )


@pytest.mark.parametrize("reading", ["baseline", "rederived"])
@pytest.mark.parametrize("regime", REGIMES)
def test_volatilities_equal_dynares(regime, reading):
    needs.octave()
    model = load(regime, reading)
    theirs, ours = oracle.solve(model.to_mod())["std"], model.solve().std()
    assert [theirs[name] for name in ROWS] == pytest.approx(list(ours[list(ROWS)]), abs=1e-7)


def test_table_cells_are_matched_to_their_claims():
    claims = {claim.id: claim for claim in PAPER.claims}
    words = "interest_rate reserves depreciation trade_balance output_gap inflation"
    words += " real_exchange_rate foreign_assets"
    for sweep in SWEEPS.values():
        for row, variable in zip(ROWS, words.split(), strict=True):
            cells = [claims[id_] for id_ in sweep.claim_ids(row)]
            assert {(c.where, c.variable) for c in cells} == {(f"Table {sweep.table}", variable)}
            assert [c.statement.split()[0] for c in cells] == ["Smallest", "Largest", "Percentage"]


@pytest.mark.parametrize("regime", ["peg", "float"])
def test_spread_is_the_papers_own_percentage(regime):
    for smallest, largest, percentage in tables.printed(regime).loc[list(OUTCOMES)].to_numpy():
        assert round(spread(regime, smallest, largest)) == percentage


def test_no_verdict_depends_on_the_sizes_of_the_shocks():
    card = papers.scorecard("trade_balance")
    assert list(card["id"]) == [f"TB-{n:02}" for n in range(1, 119)]
    sizes = {name: 0.001 * 3**n for n, name in enumerate(SHOCKS)}
    assert list(score(Setting(PAPER, values=sizes))["verdict"]) == list(card["verdict"])


def test_peg_reserves_are_tested_only_where_an_equation_moves_them():
    for reading, is_tested in (("baseline", False), ("money_backed", True)):
        verdicts = papers.scorecard("trade_balance", reading).set_index("id")["verdict"]
        assert list(verdicts[["TB-44", "TB-90"]] != "untestable") == [is_tested] * 2


def test_a_sweep_that_never_solves_reproduces_nothing():
    card = score(Setting(PAPER, values={"rho_c": 1.5}))
    tested = card[card["verdict"] != "untestable"]
    assert tested["evidence"].str.startswith("no unique stable solution").all()


def test_tables_name_a_misspelt_regime():
    for table in (tables.printed, tables.computed):
        with pytest.raises(dsgelib.DsgeError, match="Did you mean 'float'"):
            table("flaot")


def test_a_unit_root_at_one_point_does_not_hide_the_rest_of_a_sweep():
    setting = Setting(papers.get("trade_balance"), "accounts")
    assert np.isnan(setting.solve("managed", kappa4=0.6).std()["nx"])
    found = volatilities(setting, "managed", "nx")
    assert found.max() == np.inf and 0 < found.min() < np.inf
