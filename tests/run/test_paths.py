"""Perfect foresight and OccBin from a file: against Dynare 6, and what is refused."""

import json

import needs
import numpy as np
import pytest
from run import paths_results
from run.paths_results import FOLDER

from dsgelib import DsgeError, run_mod
from dsgelib.report import report_files
from dsgelib.run.results import as_json

STORED = paths_results.load()
PRICE = "var p; varexo d; model; p = 0.5*p(+1) + d; end;\n"
SOLVE = "simul(periods=30);"
FLOOR = """var x i; varexo e; model; x = 0.5*x(-1) + e;
[name='rule', relax='low'] i = x; [name='rule', bind='low'] i = -1; end;
occbin_constraints; name 'low'; bind x < -1; end;
shocks(surprise); var e; periods 1; values -3; end;
"""


@pytest.mark.parametrize("name", [file.stem for file in sorted(FOLDER.glob("*.mod"))])
def test_each_path_is_dynares(name):
    assert paths_results.gap(FOLDER / f"{name}.mod", STORED[name]) < 1e-7


def test_the_stored_paths_are_still_dynares():
    needs.dynare6()
    for name, path in paths_results.from_dynare((FOLDER / "kink.mod").read_text()).items():
        assert path == pytest.approx(STORED["kink"][name], abs=1e-9)


def test_results_have_the_levels_from_period_one():
    run = run_mod(FOLDER / "permanent_shock.mod", progress=False)
    step = json.loads(as_json(run))["steps"][-1]
    assert step["paths"]["y"] == pytest.approx(4 - 2 * 0.5 ** np.arange(1, 21))
    assert "figures/04_perfect_foresight_solver_paths.svg" in report_files(run)


def test_occbin_gives_the_regimes_and_the_path_without_them(run):
    *_, solved, graph = run("occbin_setup; occbin_solver; occbin_graph i;", FLOOR).steps
    assert solved.tables["regimes"].loc[:3, "low"].tolist() == [1, 1, 0]
    assert np.allclose(graph.tables["comparison"]["i"][:3].T, [[0, -1, -1], [0, -3, -1.5]])


def test_doubtful_files_get_a_note(run):
    [step] = run("endval; d = 1; p = 2.001; end;" + SOLVE, PRICE).steps
    assert "not a steady state" in step.notes[0]
    assert step.tables["paths"].loc[30, "p"] == pytest.approx(2.0005)
    stuck = FLOOR.replace("bind x < -1", "bind i <= -1")
    assert "never released" in run("occbin_setup; occbin_solver;", stuck).steps[-1].notes[0]


@pytest.mark.parametrize(
    ("head", "text", "message"),
    [
        (PRICE, "perfect_foresight_solver;", "perfect_foresight_setup must come first"),
        (PRICE, "simul;", "how many periods"),
        (PRICE, "simul(periods=999999);", "from 1 to 100,000"),
        (PRICE, "simul(periods=9, linear_approximation);", "not supported"),
        (PRICE, "shocks; var d; periods 31; values 1; end;" + SOLVE, "end by period 30"),
        (PRICE, "mshocks; var d; periods 1; values 2; end;" + SOLVE, "not support mshocks"),
        (PRICE, "histval; p(0) = 1; end; endval; d = 1; end;" + SOLVE, "histval and endval"),
        (
            PRICE,
            "perfect_foresight_setup(periods=9);\noo_.exo_simul(2) = 1;\nperfect_foresight_solver;",
            "line 3.*changes the path",
        ),
        (PRICE, "endval; d = 1; end;" + SOLVE, "depends on them.* p in period 30 by 50.0%"),
        (PRICE.replace("0.5", "2"), "initval; p = 0.001; end;" + SOLVE, "At the path's end state"),
        (PRICE.replace("0.5*", "1 + "), SOLVE, "not a steady state, and none was found"),
        (FLOOR, "occbin_solver;", "occbin_setup must come first"),
        (FLOOR, "occbin_setup; occbin_solver(simul_maxit=1);", "1 guesses did not settle"),
        (FLOOR, "occbin_setup; varobs x; calib_smoother;", "filter the data with the constraints"),
        (FLOOR.replace("bind='low'", "bind='lo'"), "occbin_setup; occbin_solver;", "mean 'low'"),
        (FLOOR.replace("'rule', b", "'r', b"), "occbin_setup; occbin_solver;", "each regime"),
    ],
)
def test_what_would_give_other_numbers_is_refused(run, head, text, message):
    with pytest.raises(DsgeError, match=message):
        run(text, head)


def test_a_homotopy_finds_what_newtons_method_alone_does_not(run):
    head = """var x; varexo e; model; log(x) = 0.5*log(x(-1)) + e; end; initval; x = 1; end;
    shocks; var e; periods 1; values -200; end;"""
    with pytest.raises(DsgeError, match="No path was found: in period"):
        run("simul(periods=9, no_homotopy);", head)
    [step] = run("simul(periods=9);", head).steps
    assert step.numbers["homotopy"]
    assert np.allclose(np.log(step.tables["paths"].loc[1:, "x"]), -200 * 0.5 ** np.arange(9))


def test_a_growth_path_may_end_outside_a_steady_state(run):
    text = """growth = cumprod(1.1*ones(30, 1));
    shocks; var d; periods 1:30; values (growth); end;
    endval; d = 1.1^31; p = d/(1 - 0.55); end;"""
    [step] = run(text + SOLVE, PRICE).steps
    assert np.allclose(step.tables["paths"].loc[1:, "p"], 1.1 ** np.arange(1, 31) / 0.45)
    assert "growth path" in step.notes[0]
    with pytest.raises(DsgeError, match="At the path's end state"):
        run(text + SOLVE, PRICE.replace("0.5", "2"))


def test_a_unit_root_is_solved_once_its_new_end_state_is_given(run):
    head = """var d p; varexo e; model; d = d(-1) + e; p = 0.9*p(+1) + d; end;
    shocks; var e; periods 1; values 1; end;"""
    with pytest.raises(DsgeError, match="give the new end state"):
        run(SOLVE, head)
    [step] = run("endval; d = 1; p = 10; end;" + SOLVE, head).steps
    assert np.allclose(step.tables["paths"].loc[1:, "p"], 10)


def test_an_infinite_slope_in_a_shock_does_not_hide_the_roots(run):
    head = """var p z; varexo e u; model; p = 2*p(+1) + e; z = sqrt(u); end;
    shocks; var e; periods 10; values 1; end;"""
    with pytest.raises(DsgeError, match="At the path's end state"):
        run(SOLVE, head)
    [step] = run(SOLVE, head.replace("2*", "0.5*")).steps
    assert step.tables["paths"].loc[1, "p"] == pytest.approx(0.5**9)
