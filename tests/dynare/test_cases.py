"""Small files, one for each part of the language, against what Dynare makes of them."""

import math

import needs
import oracle
import pytest
import scipy.stats
from dynare import store

import dsgelib
from dsgelib.errors import DsgeWarning
from dsgelib.model.records import Prior

pytestmark = pytest.mark.filterwarnings("ignore::dsgelib.errors.DsgeWarning")
each_case = pytest.mark.parametrize("name", store.CASES)


def assert_agrees(model, dynare):
    assert dynare["irfs"]
    assert max(oracle.gaps(model.solve(), dynare).values()) < 1e-8


@each_case
def test_stored_result(name):
    assert_agrees(dsgelib.read_mod(store.CASES[name]), store.load()[name])


@each_case
def test_written_out_and_read_again(name, read):
    assert_agrees(read(dsgelib.read_mod(store.CASES[name]).to_mod()), store.load()[name])


@each_case
def test_dynare_runs_it_written_out(name):
    needs.octave()
    model = dsgelib.read_mod(store.CASES[name])
    assert_agrees(model, oracle.solve(model.to_mod()))


def test_the_stored_results_are_dynares():
    needs.octave()
    assert_agrees(dsgelib.read_mod(store.CASES["growth"]), oracle.solve_file(store.CASES["growth"]))


def test_labels_and_tags_are_kept():
    model = dsgelib.read_mod(store.CASES["growth"])
    assert list(model.equations) == ["Euler, consumption", "labour", "3", "4", "5"]
    assert (model.label("c").tex, model.label("c").meaning) == (
        "C",
        "consumption; 100% of it // really",
    )


def test_priors_are_kept():
    with pytest.warns(DsgeWarning, match=r"(?s)presample=4.*twice will not follow"):
        model = dsgelib.read_mod(store.CASES["estimated"])
    statement = model.statement
    assert statement.priors == {
        "rho": Prior("beta", 0.5, 0.2, bounds=(0.01, 0.99), start=0.6),
        "slope": Prior("gamma", 0.4, 0.1, lower=0.1, bounds=(0.2, 0.9), start=0.35),
        "e": Prior("inv_gamma", 0.1, math.inf),
        "u": Prior("uniform", lower=0, upper=2),
    }
    assert (statement.observables, statement.measurement_errors) == (("x", "y"), {"y": 0.05})
    assert model.solve(slope=0.4).parameters["twice"] == 0.6


def test_priors_after_the_first_command_are_kept(read):
    model = read(command="stoch_simul; estimated_params; rho, 0.3, 0, 1; end; varobs x;")
    assert model.statement.priors == {"rho": Prior("uniform", lower=0, upper=1, start=0.3)}
    assert model.parameters["rho"] == 0.5


def test_defines_win_over_the_file():
    model = dsgelib.read_mod(store.CASES["macros"], {"places": ["north", "south"], "lags": 3})
    assert model.variables == ("y_north", "y_south", "total")
    assert "y_north(-3)" in model.equations["1"]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("parameters a; a = 0.2; rho = 2*a;", 0.6),
        ("parameters a; a = 0.2;\nhelper = a/2;\nrho = 4*helper;", 0.6),
        ("parameters a; a = 0.2; rho = 2*a; a = 0.1;", 0.4),
    ],
)
def test_a_formula_follows_an_override_while_it_still_holds(read, values, expected):
    assert read(values=values).solve(a=0.3).parameters["rho"] == pytest.approx(expected)


@pytest.mark.parametrize("share", [1e-100, 1e-9, 0.03, 0.4999, 0.5, 0.7, 1 - 1e-9])
def test_norminv_in_the_steady_state_follows_an_override(read, share):
    model = read("""var z; varexo e; parameters p cut; p = 0.1; model; z = cut + e; end;
        steady_state_model; cut = 2 - norminv(p, 1, 3); z = cut; end;""")
    expected = 2 - scipy.stats.norm.ppf(share, 1, 3)
    assert model.steady_state(p=share)["z"] == pytest.approx(expected, rel=1e-12)


def test_lognormal_functions(read):
    model = read("""var x below height; varexo e; external_function(name=logncdf, nargs=3);
        model; x = 2 + e; below = logncdf(max(x, 1), 0.1, 0.5); height = lognpdf(x, 0.1, 0.5); end;
        initval; x = 2; end;""")
    law = scipy.stats.lognorm(0.5, scale=math.exp(0.1))
    assert model.steady_state().tolist() == pytest.approx([2, law.cdf(2), law.pdf(2)])
    assert model.solve(e=1).irf("e").loc[1, "below"] == pytest.approx(law.pdf(2))


def test_a_steady_state_passes_only_within_dynares_tolerance(read):
    block = "steady_state_model; x = {}; end;"
    with pytest.warns(DsgeWarning, match="within Dynare's tolerance"):
        assert read(shocks=block.format(1e-5)).steady_state()["x"] == 1e-5
    with pytest.raises(dsgelib.DsgeError, match="does not solve"):
        read(shocks=block.format(1e-4)).solve()


def test_a_guess_of_zero_that_has_no_log_is_replaced(read):
    with pytest.warns(DsgeWarning, match="search began elsewhere"):
        model = read(equation="log(x) = 1 + rho*log(x(-1)) + e;")
    assert model.steady_state()["x"] == pytest.approx(math.exp(2))


def test_a_continuum_of_steady_states_is_reported(read):
    text = """var x y; varexo e; model; x = x(-1) + e; y = x^2 + 1; end;
        initval; x = 1; y = {}; end; stoch_simul(order=1);"""
    with pytest.warns(DsgeWarning, match="many steady states"):
        read(text.format(5))
    assert read(text.format(2)).steady_state().tolist() == [1, 2]
