"""No option, of a block, a command or a line of `options_`, is dropped in silence."""

import json

import pytest

import dsgelib
from dsgelib.__main__ import main
from dsgelib.errors import DsgeError, DsgeWarning

CURVED = """var y c; varexo e; model; y = 0.5*y(-1) + e; c = exp(y); end;
initval; c = 1; end; shocks; var e; stderr 1; end;
"""
FLOOR = "var x i; varexo e; model; x = 0.5*x(-1) + e; {} end; shocks; var e; stderr 3; end;\n"
OCCBIN = FLOOR.format("[name='r', relax='z'] i = x; [name='r', bind='z'] i = -1;")
OCCBIN += "occbin_constraints; name 'z'; bind i < -1; relax x > -1; end;\n"
SURPRISE = "shocks(surprise); var e; periods 1; values -3; end;\n"
SETUP = "perfect_foresight_setup(periods=30);\n"


def said(run):
    return "\n".join([*run.notes, *(note for step in run.steps for note in step.notes)])


@pytest.mark.parametrize(
    ("text", "message", "stops"),
    [
        ("shocks(overwite); var e; stderr 4; end;", "line 5.*Did you mean 'overwrite'", True),
        ("shocks(suprise); var e; periods 5; values 1; end;", "Did you mean 'surprise'", True),
        ("shocks(bogus); var e; stderr 4; end;", "line 5: the option bogus of shocks", False),
        ("model_options(bogus);", "line 5: the option bogus of model_options", False),
        ("parameters(bogus) a; a = 1;", "line 5: the option bogus of parameters", False),
        ("initval(all_values_required); y = 0; end;", "line 5: the option all_values_req", False),
    ],
)
def test_the_option_of_a_block_is_named_and_read_mod_goes_on(write, text, message, stops):
    with pytest.warns(DsgeWarning, match=message):
        dsgelib.read_mod(path := write(text + "\nstoch_simul;"))
    with pytest.raises(DsgeError, match=message) if stops else pytest.warns(match=message):
        dsgelib.run_mod(path)


@pytest.mark.parametrize("value", ["1", "true", "2 - 1"])
def test_pruning_is_followed_from_dynares_structure(run, write, value):
    text = f"options_.pruning = {value};\nstoch_simul(order=2, irf=0);"
    found, variance = run(text, CURVED), 4 / 3  # c is 1 + y + y^2/2, with y normal
    std = found.steps[0].tables["moments"].loc["c", "std"]
    assert std == pytest.approx((variance + variance**2 / 2) ** 0.5) and not found.notes
    with pytest.warns(DsgeWarning, match=r"options_.pruning \(model.mod, line 3\)"):
        dsgelib.read_mod(write(text, CURVED))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SETUP + "options_.linear_approximation = 1;\nperfect_foresight_solver;", "linear_appr"),
        (SETUP + "options_.periods = 60;\nperfect_foresight_solver;", "periods changes here"),
        ("\noptions_.bandpass.indicator = 1;\nstoch_simul;", "option bandpass_filter"),
        ("\noptions_.hp_filter = chosen(1);\nstoch_simul;", "option hp_filter"),
        ("if rand > 0.5\noptions_.irf = 3;\nend\nstoch_simul;", "option irf"),
        ("\neval('options_.irf = 3;');\nstoch_simul;", "option irf"),
        ("\noptions_.('irf') = 3;\nstoch_simul;", "can change the option"),
        ("varobs y;\noptions_.lik_init = 3;\ncalib_smoother(datafile=obs);", "lik_init=3"),
    ],
)
def test_a_line_that_is_not_followed_stops_the_command_that_needs_it(run, write, text, message):
    with pytest.raises(DsgeError, match=f"(?s)line 6.*{message}"):
        run(text)
    with pytest.warns(DsgeWarning, match=r"options_\.[\w.]* \(model.mod, line 6\)"):
        dsgelib.read_mod(write(text))


@pytest.mark.parametrize(
    "text",
    [
        "options_.irf = chosen(1);\nstoch_simul(irf=40);",
        "options_.irf = 3; options_.irf = [];\nstoch_simul;",
        "options_.mh_replic = chosen(1); options_.nograph = 1;\nstoch_simul;",
        "options_.linear_approximation = false;\nsimul(periods=9); stoch_simul(periods=0);",
        "stoch_simul;\noptions_.irf = chosen(1);",
    ],
)
def test_a_line_that_changes_nothing_stops_nothing(run, text):
    assert len(run(text).steps[-1].irfs["e"]) == 40


@pytest.mark.parametrize(
    ("head", "text", "note"),
    [
        (OCCBIN, "stoch_simul(order=1);", "constraints at model.mod, line 2 never bind"),
        (FLOOR.format("[mcp='i > -1'] i = x;"), "stoch_simul(order=1);", "mcp tags"),
        (FLOOR.format("# a = x; i = max(-1, a);"), "stoch_simul(order=1);", "side of max"),
        (OCCBIN, f"occbin_setup;\n{SURPRISE}occbin_solver;", "line 4 is not used"),
        (OCCBIN, "occbin_setup(simul_check_ahead_periods=9); occbin_solver;", "9 is raised to 200"),
        (CURVED, "stoch_simul(nomoments, conditional_variance_decomposition=4);", "With nomom"),
        (CURVED, "options_.order = 1;\nstoch_simul;", "line 3: as in Dynare, options_.order"),
        (CURVED, "options_.SpectralDensity.trigger = 1;\nstoch_simul;", "3: the option spectral"),
    ],
)
def test_what_a_command_does_not_use_is_noted(run, head, text, note):
    assert note in said(run(text, head))


def test_what_is_used_is_not_noted(run):
    assert not said(run("stoch_simul(order=1);", FLOOR.format("i = max(1, 2)*x;")))
    assert not said(run(SURPRISE + "occbin_setup; occbin_solver;", OCCBIN))


def test_a_slip_or_a_run_without_a_report_leaves_the_last_report(write, tmp_path, capsys):
    out = tmp_path / "out"

    def report():
        return {x: x.read_bytes() for x in (out / "report.html", *out.glob("*/*"))}

    assert main(["run", str(write("steady;")), "--out", str(out)]) == 0
    before = report()
    assert main(["run", str(write("steady")), "--out", str(out)]) == 1
    assert json.loads((out / "results.json").read_text())["status"] == "failed"
    assert "those of an earlier run" in " ".join(capsys.readouterr().out.split())
    with pytest.warns(DsgeWarning, match="those of an earlier run"):
        dsgelib.run_mod(write("check;"), out=out)
    assert report() == before and len(before) > 1
    assert main(["run", str(write("check;")), "--out", str(out)]) == 0
    assert any("steady" in x.name for x in before) and not list(out.glob("*/*steady*"))
