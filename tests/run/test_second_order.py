"""`stoch_simul` at second order: against Dynare 6.3, and what each option does."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from run import second_order_results as results

import dsgelib
from dsgelib.report import write_report

STORED = results.load()
SQUARE = """var x y; varexo e u; parameters rho; rho = 0.5;
model; x = rho*x(-1) + e; y = x^2 + u; end;
shocks; var e; stderr 0.3; var u; stderr 0.1; end;
"""
VARIANCE = 0.3**2 / (1 - 0.5**2)


@pytest.mark.parametrize("name", [x.stem for x in sorted(results.FOLDER.glob("*.mod"))])
def test_a_file_gives_dynares_stored_results(name):
    gaps = results.gaps(results.our_step(results.FOLDER / f"{name}.mod"), STORED[name])
    assert {"mean", "covariance", "pruned", "response"} <= gaps.keys()
    if name == "price_level":
        del gaps["mean"]  # see the next test
    assert all(gap < 1e-8 for gap in gaps.values()), gaps


def test_a_unit_root_on_the_side_leaves_the_other_means_alone():
    """In Dynare 6.3 it does not: there even d, an AR(1) around zero, gets another mean."""
    step = results.our_step(results.FOLDER / "price_level.mod")
    assert_allclose(step.tables["moments"]["mean"], [*STORED["sticky"]["mean"], np.nan], atol=1e-9)
    assert abs(STORED["price_level"]["mean"][3]) > 1e-4
    assert "Dynare 6.3's means" in " ".join(step.notes)


def test_welfare_is_that_of_dynares_recursive_variable():
    second = results.our_step(results.FOLDER / "pruning.mod").second_order
    found = second.welfare("(c - habit*c(-1))^(1 - sigma)/(1 - sigma) - chi*h^2/2")
    assert found["conditional"] == pytest.approx(STORED["pruning"]["constant"][-1], rel=1e-9)
    assert found["unconditional"] == pytest.approx(STORED["pruning"]["mean"][-1], rel=1e-9)


def test_the_default_is_second_order_and_pruning_changes_the_variances(run):
    text = "stoch_simul(order=1); stoch_simul; stoch_simul(pruning);"
    first, default, pruned = run(text, SQUARE).steps
    found = [x.tables["moments"].loc["y", ["mean", "variance"]] for x in (first, default, pruned)]
    assert_allclose(found, [[0, 0.01], [VARIANCE, 0.01], [VARIANCE, 0.01 + 2 * VARIANCE**2]])
    assert not first.second_order and not first.notes
    assert "as in Dynare it is of second order" in default.notes[0]
    assert default.tables["decision_rules"].loc["y", "x(-1)*e"] == pytest.approx(1)
    assert_allclose(default.irfs["e"]["y"], default.irfs["e"]["x"] ** 2, atol=1e-15)


def test_a_relative_response_is_to_a_hundredth_as_in_dynare(run):
    [step] = run("stoch_simul(relative_irf, irf=1);", SQUARE).steps
    assert_allclose(step.irfs["e"], [[0.01, 0.0001]])
    assert "size 0.01" in step.units


def test_a_simulation_starts_from_histval(run):
    text = "shocks; var u; stderr 0; end; histval; x(0) = 50; end; stoch_simul(periods=200%s);"
    for option in ("", ", pruning"):
        sample = run(text % option, SQUARE).steps[0].simulation
        assert sample["x"][1] == pytest.approx(25, abs=1.5)
        assert_allclose(sample["y"], sample["x"] ** 2, atol=1e-12)


def test_a_simulation_that_explodes_is_an_error_and_pruning_mends_it(run):
    head = SQUARE.replace("rho*x(-1)", "rho*x(-1) + x(-1)^2")
    with pytest.raises(dsgelib.DsgeError, match=r"line 4.*explodes by period \d+.*pruning"):
        run("stoch_simul(periods=1000);", head)
    [step] = run("stoch_simul(periods=1000, pruning);", head).steps
    assert step.tables["moments"].loc["x", "mean"] == pytest.approx(2 * VARIANCE, rel=0.3)


def test_third_order_is_refused_unless_the_model_is_linear(run):
    with pytest.raises(dsgelib.DsgeError, match=r"(?s)line 4.*third order.*order=3 to order=2"):
        run("stoch_simul(order=3);", SQUARE)
    with pytest.raises(dsgelib.DsgeError, match="order must be one whole number"):
        run("stoch_simul(order=0);", SQUARE)
    [step] = run("stoch_simul(order=3);").steps
    assert not step.notes and not step.second_order


def test_what_dynare_refuses_at_second_order_runs_with_a_note(run):
    first, second = run("stoch_simul(order=1, hp_filter=1600); stoch_simul;", SQUARE).steps
    assert_allclose(second.tables["moments"]["std"], first.tables["moments"]["std"])
    assert second.tables["moments"].loc["y", "mean"] == pytest.approx(VARIANCE)
    assert "no filtered theoretical moments" in " ".join(second.notes)
    head = "var y; varexo e; model; y = 1 + sin(e); end; shocks; var e; stderr 0.2; end;"
    [step] = run("initval; y = 1; end; stoch_simul(loglinear);", head).steps
    assert step.tables["moments"].loc["y", "mean"] == pytest.approx(-(0.2**2) / 2)
    assert "refuses loglinear" in " ".join(step.notes)


def test_the_results_and_the_report_say_the_order(run, tmp_path):
    write_report(run("stoch_simul(irf=3);", SQUARE, out=tmp_path / "out"), tmp_path / "page")
    [step] = json.loads((tmp_path / "out" / "results.json").read_text())["steps"]
    assert step["order"] == 2 and np.isclose(step["mean"]["y"], VARIANCE)
    page = (tmp_path / "page" / "report.html").read_text("utf-8")
    assert "Order of the approximation" in page and "is of second order" in page
