"""What the steps do that no stored result of Dynare's shows."""

import re

import needs
import numpy as np
import oracle
import pandas as pd
import pytest
import scipy.io
from run.dynare_results import FOLDER

import dsgelib
from dsgelib import DsgeError, DsgeWarning, SolutionError
from dsgelib.dynare import options
from dsgelib.run import moments
from dsgelib.run.policy import OWN_SEARCH
from dsgelib.run.runner import STEPS

NK = '@#include "nk.inc"\n'
PRIOR = "estimated_params; rho, 0.8, beta_pdf, 0.5, 0.2; end; varobs y;\n"
AT_START = "mode_compute=0, mh_replic=0"


def test_qz_criterium_moves_the_line_between_stable_and_unstable(run):
    with pytest.raises(SolutionError, match=r"line 5.*indeterminate.*modulus 1\.0005"):
        dsgelib.run_mod(FOLDER / "qz_criterium.mod")
    with pytest.raises(SolutionError, match=r"modulus 1\.0001 is unstable"):
        run("rho = 1.0001; stoch_simul;")
    [step] = run("rho = 1.0001; stoch_simul(qz_criterium=1.001, irf=2);").steps
    assert step.irfs["e"]["y"].tolist() == pytest.approx([0.02, 0.020002])
    assert step.tables["moments"].isna().all(axis=None)


def test_an_unsupported_simulation_stops_with_its_line_and_keeps_the_steps_before_it(run):
    with pytest.raises(DsgeError, match=r"line 6.*cannot run extended_path") as caught:
        run("steady;\nextended_path(periods=5);")
    assert [x.command for x in caught.value.run.steps] == ["steady"]


def test_resid_is_at_initval_and_then_at_the_steady_state(run):
    head = "var y z; varexo e; model; [name='root'] y = sqrt(z) + e; z = 4; end;"
    first, _, second = run(
        "initval; y = 1; z = 9; end; resid; steady; resid(non_zero);", head
    ).steps
    assert first.tables["residuals"]["residual"].tolist() == [-2, 5]
    assert first.tables["residuals"].index[0] == "root" and second.tables["residuals"].empty


def test_check_reports_an_explosive_model_and_goes_on(run):
    first, second = run("rho = 2; check; rho = 0.5; check;").steps
    assert (first.numbers["determinate"], second.numbers["determinate"]) == (False, True)
    assert "explosive" in first.notes[0] and first.tables["eigenvalues"]["real"].tolist() == [2]


def test_later_lines_see_what_steady_and_estimation_found(run):
    head = "var y; varexo e; parameters a; model; y = 0.5*y(-1) + 1 + e; end;"
    assert run("steady; a = 3*y; check;", head).steps[-1].parameters["a"] == pytest.approx(6)
    text = PRIOR + "estimation(datafile=obs, mh_replic=0); rho = rho/2; stoch_simul;"
    estimation, simulation = run(text).steps
    assert simulation.parameters["rho"] == estimation.tables["mode"].loc["rho", "mode"] / 2 != 0.4


def test_an_option_may_be_set_in_dynares_own_structure(run):
    found = run("options_.irf = 3;\nstoch_simul;\nstoch_simul(irf=2);")
    assert [len(step.irfs["e"]) for step in found.steps] == [3, 2] and not found.notes


def test_a_forecast_after_an_estimation_is_at_the_estimates(run):
    text = "estimation(datafile=obs, mh_replic=0); histval; y(0) = 1; end; forecast(periods=1);"
    estimation, forecast = run(PRIOR + text).steps
    rho = estimation.tables["mode"].loc["rho", "mode"]
    assert [forecast.parameters["rho"], forecast.tables["forecast"]["y", "mean"][1]] == [rho, rho]


def test_steady_may_come_before_the_planner(run):
    text = (FOLDER / "ramsey.mod").read_text().replace("planner_obj", "steady; check; planner_obj")
    assert run(text, "").steps[1].numbers["determinate"]


def test_simulated_moments_near_the_theoretical_ones_and_follow_the_seed(run):
    text = "stoch_simul(irf=0); stoch_simul(periods=20000);"
    exact, simulated = run(text, NK).steps
    for name, gap in (("moments", 0.06), ("correlation", 0.04), ("variance_decomposition", 3)):
        ours = simulated.tables[name][exact.tables[name].columns]
        np.testing.assert_allclose(ours, exact.tables[name], atol=gap, rtol=0.03)
    seeds = ("", "", "set_dynare_seed(7);")
    a, b, c = (run(x + "stoch_simul(periods=200);").steps[0].simulation for x in seeds)
    assert a.equals(b) and not a.equals(c)


def test_the_moments_of_a_sample_are_dynares_of_the_same_sample():
    needs.octave()
    filters = {
        "hp_filter=0": moments.Filter(),
        "hp_filter=1600": moments.Filter("hp_filter", 1600),
        "one_sided_hp_filter=400": moments.Filter("one_sided_hp_filter", 400),
        "bandpass_filter": moments.Filter("bandpass_filter"),
    }
    keep = (
        "kept.r{} = [oo_.mean, diag(oo_.var), oo_.skewness, oo_.kurtosis, diag(oo_.autocorr{{2}})"
    )
    keep += ", oo_.variance_decomposition];\nkept.e{} = oo_.exo_simul;\n"
    keep += "options_.hp_filter = 0; options_.one_sided_hp_filter = 0;\n"
    text = (FOLDER / "nk.inc").read_text() + "".join(
        f"stoch_simul(order=1, irf=0, ar=2, periods=160, drop=20, {x}) x pi;\n" + keep.format(i, i)
        for i, x in enumerate(filters)
    )
    dynare, solution = oracle.run(text, "out = kept;"), dsgelib.read_mod(FOLDER / "nk.inc").solve()
    space = solution.state_space
    for i, used in enumerate(filters.values()):
        shocks = dynare[f"e{i}"]
        parts = [
            space.propagate(np.outer(*x))[20:, :2]
            for x in zip(shocks.T, space.impact.T, strict=True)
        ]
        found = moments.simulated(sum(parts) + solution.centre[:2], parts, 2, used)
        columns = [found.summary[x] for x in ("mean", "variance", "skewness", "kurtosis")]
        ours = np.column_stack([*columns, found.autocorrelation[:, 1], found.shares])
        np.testing.assert_allclose(ours, dynare[f"r{i}"], rtol=1e-4, atol=1e-5)


def test_a_shock_with_no_size_is_named(run, write):
    head = "var y; varexo e u; model; y = e + u; end; shocks; var e; stderr 1; end;"
    [step] = run("stoch_simul;", head).steps
    assert list(step.irfs) == ["e"] and "no responses to u" in step.notes[0]
    with pytest.warns(DsgeWarning, match="standard deviation of 'u' is zero"):
        dsgelib.read_mod(write("", head)).solve().irf("u")


def test_osr_holds_derived_parameters_and_bounds_and_doubts_a_flat_loss(run):
    head = """var y r; varexo e; parameters phi half; phi = 1; half = phi/2;
    model; y = e - r; r = phi*y; end; shocks; var e; stderr 1; end; osr_params phi;"""
    [step] = run("optim_weights; y 1; r 0.25; end; osr;", head).steps
    assert step.parameters == pytest.approx({"phi": 4, "half": 0.5, "e": 1}, abs=1e-4)
    assert step.numbers["loss"] == pytest.approx(0.2) and step.notes == [OWN_SEARCH]
    [step] = run("optim_weights; y 1; end; osr_params_bounds; phi, 0, 3; end; osr;", head).steps
    assert step.parameters["phi"] == pytest.approx(3) and step.notes[0] == "At a bound: phi."
    assert "no single minimum" in run("optim_weights; y 1; end; osr;", head).steps[0].notes[0]


def test_osr_finds_the_minimum_of_a_tiny_loss_and_says_that_dynare_may_not(run):
    head = """var y r; varexo e; parameters phi; phi = 1; osr_params phi;
    model; y = e - r; r = phi*y; end; shocks; var e; stderr 1e-4; end;"""
    [step] = run("optim_weights; y 1; r 0.25; end; osr;", head).steps
    assert step.parameters["phi"] == pytest.approx(4, abs=1e-4)
    assert "can stop early" in step.notes[0]


@pytest.mark.parametrize(
    "carry", ["smoother2histval;", "smoother2histval(outfile=last); histval_file(datafile=last);"]
)
def test_a_forecast_starts_where_the_smoother_ends(run, carry):
    head = """var y; varexo e; model; y = 0.01 + 0.5*y(-1) + 0.2*y(-2) + e; end;
    shocks; var e; stderr 0.02; end; varobs y;"""
    found = run(f"calib_smoother(datafile=obs); {carry} forecast(periods=2);", head)
    before, last = found.steps[0].tables["data"]["y"].iloc[-2:]
    first = 0.01 + 0.5 * last + 0.2 * before
    means = found.steps[1].tables["forecast"]["y"]["mean"].tolist()
    assert means == pytest.approx([first, 0.01 + 0.5 * first + 0.2 * last]) and not found.notes
    with pytest.raises(DsgeError, match="smoother2histval in this form"):
        run(f"calib_smoother(datafile=obs, prefilter=1); {carry} forecast;", head)


def test_identification_names_what_the_data_cannot_tell(run):
    head = """var y z; varexo e; parameters a b c; a = 0.5; b = 0.8; c = 1;
    model; y = a*b*y(-1) + e; z = 2*y; end; shocks; var e; stderr 1; end;"""
    for observed in ("y", "y z"):
        table = run(f"varobs {observed}; identification;", head).steps[0].tables["identification"]
        jointly = "only jointly"
        assert table["status"].tolist() == ["identified", jointly, jointly, "no effect"]


def test_shock_groups_add_up_their_shocks(run):
    text = """varobs pi i; shock_decomposition(datafile=nk_data) x;
    shock_groups; 'demand side' = eg, ei; end; shock_decomposition(use_shock_groups) x;"""
    single, grouped = (step.tables["shock_decomposition"]["x"] for step in run(text, NK).steps)
    np.testing.assert_allclose(grouped["demand side"], single["eg"] + single["ei"])
    np.testing.assert_allclose(grouped["other shocks"], single["eu"])


def test_load_reads_saved_numbers(run, tmp_path):
    saved = {"a": 0.5, "v": [0.1, 0.2], "m": [[1, 2], [3, 4]], "s": {"b": 0.25}, "text": "x"}
    scipy.io.savemat(tmp_path / "saved.mat", saved)
    (tmp_path / "table.txt").write_text("% two rows\n0.1 0.2\n0.3 0.4\n")
    for lines, rho in {
        "load saved\nrho = a;": 0.5,
        "load('saved.mat', 'v');\nset_param_value('rho', v(2));": 0.2,
        "load saved.mat;\nrho = m(2, 1)/10;": 0.3,
        "p = load('saved');\nrho = p.s.b;": 0.25,
        "t = load('table.txt');\nrho = t(1, 2);": 0.2,
    }.items():
        found = run(f"{lines}\ncheck;")
        assert found.steps[0].parameters["rho"] == rho and not found.notes
    for lines in ("load saved v\nrho = a;", "load saved\nrho = sum(m);", "load saved\nrho = text;"):
        with pytest.raises(DsgeError, match=r"line [56]"):
            run(f"{lines}\ncheck;")


def test_a_mode_file_is_matched_by_name_and_our_own_can_be_read(run, tmp_path):
    priors = PRIOR + "estimated_params; stderr e, inv_gamma_pdf, 0.02, inf; end;\n"
    names = np.array(["rho", "e"], object)
    saved = {"xparam1": [0.3, 0.05], "parameter_names": names, "hh": np.diag([100.0, 400.0])}
    scipy.io.savemat(tmp_path / "old_mode.mat", saved)
    [step] = run(f"{priors}estimation(datafile=obs, mode_file=old_mode, {AT_START});").steps
    assert step.tables["mode"].loc["rho", ["mode", "sd"]].tolist() == pytest.approx([0.3, 0.1])
    [found] = run(f"{priors}estimation(datafile=obs, mh_replic=0);", out=tmp_path / "out").steps
    again = f"{priors}estimation(datafile=obs, mode_file=model_mode, {AT_START});"
    [step] = run(again, out=tmp_path / "out").steps
    assert step.numbers["laplace"] == pytest.approx(found.numbers["laplace"])


def test_every_kind_of_data_file_gives_the_same_likelihood(run, tmp_path):
    data = dsgelib.read_data(FOLDER / "obs.m").assign(other=1.0)
    data.to_csv(tmp_path / "a.csv", index=False)
    scipy.io.savemat(tmp_path / "b.mat", {"y": data["y"].to_numpy()})
    with pd.ExcelWriter(tmp_path / "c.xlsx") as book:
        data.to_excel(book, sheet_name="first", index=False)
        (2 * data).to_excel(book, sheet_name="second", index=False)
        pd.concat([data, data]).to_excel(book, sheet_name="second", startcol=3, startrow=2)
    files = ("obs", "a", "'b.mat'", "c", "c, xls_sheet='second', xls_range=E3:F43")
    texts = (f"{PRIOR}estimation(datafile={file}, {AT_START});" for file in files)
    found = [run(text).steps[0].numbers["log_posterior"] for text in texts]
    assert found == pytest.approx([25.1250] * 5, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stoch_simul(hp_filtre=1600);", "line 5.*no option 'hp_filtre'. Did you mean 'hp_filter'"),
        ("stoch_simul(irf=-3);", "line 5.*irf must be one whole number"),
        ("stoch_simul(periods=99999999999);", "line 5.*periods must be"),
        ("stoch_simul(conditional_variance_decomposition=[0 4]);", "line 5.*from 1 to"),
        ("stoch_simul(hp_filter=1600);\nstoch_simul(bandpass_filter);", "line 6.*only one filter"),
        ("stoch_simul(one_sided_hp_filter=1600);", "line 5.*no theoretical moments"),
        ("stoch_simul yy;", "line 5.*no variable 'yy'"),
        ("stoch_simul(irf_shocks=(u));", "line 5.*no shock 'u'"),
        ("stoch_simul;\nstoch_simull(irf=2);", "line 6.*Did you mean 'stoch_simul'"),
        ("osr;", "line 5, osr: It needs osr_params"),
        ("estimation(datafile=obs);", "line 5.*varobs"),
        ("varobs y; estimation(datafile=obs);", "line 5.*Nothing is estimated"),
        (PRIOR + "estimation;", "line 6.*datafile="),
        (PRIOR + "estimation(datafile=none);", "line 6.*no data file 'none'"),
        (PRIOR + "estimation(datafile=nk_data);", "line 6.*nk_data.m.*'y'"),
        (PRIOR + "estimation(datafile=obs, first_obs=30, nobs=20);", "line 6.*only 11"),
        (PRIOR + "estimation(datafile=obs, nobs=[20:30]);", "line 6.*range for nobs"),
        (PRIOR + "estimation(datafile=obs,\nendogenous_prior);", "line 7.*endogenous_prior"),
        (PRIOR + "estimation(datafile=obs, lik_init=3);", "line 6.*lik_init=3.*not supported"),
        (PRIOR + "estimation(datafile=obs, order=2);", "line 6.*order=2.*not supported"),
        (PRIOR + "estimation(datafile=obs, mode_file=none);", "line 6.*no mode file"),
        (PRIOR + "estimation(datafile=obs, load_mh_file);", "line 6.*no finished draws"),
        (PRIOR + "estimation(datafile=obs, loglinear);", "line 6.*logdata"),
        (PRIOR.replace("0.8", "1.8") + "estimation(datafile=obs);", "line 5.*not between 0 and 1"),
        (PRIOR.replace("0.2", "2") + "estimation(datafile=obs);", "line 5.*impossible"),
        (
            PRIOR + "estimated_params; stderr e, 1; end; estimation(datafile=obs);",
            "line 6.*no prior",
        ),
        ("rho = 1; varobs y; calib_smoother(datafile=obs);", "line 5.*unit root.*lik_init=2"),
        ("varobs y; calib_smoother(datafile=obs, parameter_set=posterior_mean);", "not available"),
    ],
)
def test_a_fault_names_its_line_and_cause(run, text, message):
    with pytest.raises(DsgeError, match=message):
        run(text)


def test_what_is_left_out_is_named_with_its_line(write):
    text = "resid(1); stoch_simul(simul_seed=2,\nspectral_density);\nmodel_diagnostics;\n"
    text += "M_.params(1) = 0; my_plots;\n"
    with pytest.warns(DsgeWarning) as caught:
        assert dsgelib.run_mod(write(text)).status == "finished"
    [said] = [str(x.message) for x in caught]
    for part in ("line 6: the option spectral_density", "line 7: model_diagnostics", "at line 8"):
        assert part in said
    assert "line 5: the option simul_seed of stoch_simul is unknown" in said and "resid" not in said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stoch_simul(order=1, relative_irf);", r"relative_irf \(model.mod, line 5\)"),
        ("stoch_simul(order=1, qz_criterium=1.1);", r"qz_criterium \(model.mod, line 5\)"),
        ("stoch_simul(order=1);\nforecast(perods=3);", "line 6: forecast has no option 'perods'"),
        ("stoch_simul(order=1);\nstoch_simul(order=1);", r"stoch_simul \(model.mod, line 6\)"),
        (PRIOR + "estimation(datafile=obs, first_obs=2, nobs=9);", "first_obs .*, nobs .*line 6"),
        (PRIOR + "estimation(datafile=obs, endogenous_prior);", "line 6: the option endogenous_p"),
    ],
)
def test_read_mod_names_the_options_that_a_model_lacks(write, text, message):
    with pytest.warns(DsgeWarning, match=message):
        dsgelib.read_mod(write(text))


def test_thousands_of_states_are_said_at_once_and_refused(write, capsys):
    names = [f"x{i}" for i in range(4)]
    equations = "".join(f"{x} = 0.5*{x}(-380) + e;" for x in names)
    path = write(f"var {' '.join(names)}; varexo e; model; {equations} end;\ncheck;", "")
    with pytest.raises(DsgeError, match=r"line 2.*1,520 states.*limit is 1,500"):
        dsgelib.run_mod(path)
    assert "1,520 states" in capsys.readouterr().err


def test_the_options_on_the_page_are_those_of_the_table():
    page = (needs.ROOT / "docs" / "run.md").read_text("utf-8").partition("## Options")[2]
    rows = re.findall(r"^\| (`.+?`) \| (\w[^|]*) \| (.+) \|$", page.partition("\n## ")[0], re.M)
    listed = {command: {} for command in options.OPTIONS}
    for commands, fate, names in rows:
        for command in re.findall(r"\w+", commands):
            listed[command] |= dict.fromkeys(re.findall(r"\w+", names), fate)
    assert listed == options.OPTIONS and STEPS.keys() <= listed.keys()
