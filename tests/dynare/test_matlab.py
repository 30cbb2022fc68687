"""MATLAB is understood, or skipped with a warning, or refused. It is never run."""

import pytest

from dsgelib import DsgeError
from dsgelib.errors import DsgeWarning


@pytest.mark.filterwarnings("ignore::dsgelib.errors.DsgeWarning")
@pytest.mark.parametrize(
    "values",
    [
        "a = 2; b = a.^-1./2\nrho = b;",
        "rho = 0.1;\nset_param_value('rho', rho + 0.15)",
        "a = 1;\nif a == 0\nrho = 0.9;\nelseif a ~= 2\nrho = 0.25;\nelse\nrho = 0.8;\nend",
        "a = 0;\nrho = 0.25;\nif a\nshocks; var e; stderr 9; end;\nstoch_simul;\nend",
        "load other.mat\na = 0.25;\nrho = a;",
        "rho = fzero(@f, 1);\nrho = 0.25;",
        "parameters spare; spare = norminv(0.3);\nrho = 0.25;",
        "values_script\nrho = a;",
        "p.a = 0.5;\np.q.b = 2;\np.a = p.a/p.q.b;\nrho = p.a;",
        "rho = normcdf(norminv(0.25)) + mod(-1, 2) - logncdf(1, 0, 2)*2;",
        "plot(1, 2);\ncolormap gray\nrho = 0.25;",
        "disp(a\nrho = 0.25;\ndisp(b))",
        "load_params_and_steady_state('values.txt');",
        "rho = 0.25;\noptions_.noprint = 1; M_.dname = 'here';",
    ],
)
def test_understood(read, values):
    files = {"values_script.m": "a = 0.25;\n%{\na = 1;\n%}\n", "values.txt": "rho 0.25\nx 0\n"}
    irf = read(values=values, files=files).solve().irf("e", 2)
    assert irf["x"].tolist() == pytest.approx([0.1, 0.025])


@pytest.mark.parametrize(
    ("values", "line"),
    [
        ("load values.mat\nrho = a;", 5),
        ("a = 0.1;\nload('values.mat');\nrho = a;", 6),
        ("s = load('values.mat');\nrho = s.a;", 6),
        ("rho = 0.5;\nrho = fzero(f, 1);", 6),
        ("rho = 0.5;\nset_param_value('rho', rand)", 6),
        ("rho = 0.5;\nset_param_value(name, 0.1)", 6),
        ("rho = 0.5;\nM_.params(1) = 0.9;", 6),
        ("rho = 0.5;\nM_.Sigma_e(1, 1) = 4;", 6),
        ("rho = 0.5;\noptions_.loglinear = 1;", 6),
        ("rho = 0.5;\neval(['M_.params(1)' '=0.9'])", 6),
        ("rho = 0.5;\neval('M_.params(1) = 0.9');", 6),
        ("rho = 0.5;\nrun('values.m')", 6),
        ("rho = 0.5;\nabsent_script;", 6),
        ("rho = 0.5;\nanswer = outer(1);", 6),
        ("a = 0.1;\n[a, b] = deal(0.2, 0.3);\nrho = a;", 6),
        ("a = 0.1;\na(1) = 0.2;\nrho = a;", 6),
        ("a = 0.1;\na += 0.2;\nrho = a;", 6),
        ("a = 0.1;\na++;\nrho = a;", 6),
        ("a = 0.1;\nfor i = 1:3, a = a*2; end\nrho = a;", 6),
        ("a = 0.1;\nif (rand > 0.5) a = 0.2; end\nrho = a;", 6),
        ("rho = 0.5;\nif exist('flag')\nrho = 0.9;\nend", 6),
        ("rho = 0.5;\nswitch flag\ncase 1\nrho = 0.9;\nend", 6),
        ("a = 0.1;\nglobal a\nrefresh(1);\nrho = a;", 7),
        ("a = 1; rho = 0.5;", 5),
        ("p.a = 0.1;\np = refresh(p);\nrho = p.a;", 7),
        ("p.a = 0.1;\np.a(1) = 0.2;\nrho = p.a;", 7),
        ("p.q.a = 0.1;\np.q = other;\nrho = p.q.a;", 7),
        ("p.a = 0.1;\nif flag, p.a = 0.2; end\nrho = p.a;", 6),
        ("p.a = 0.1;\nload values\nrho = p.a;", 7),
        ("rho = 0.5;\nsteady_state_model; x = gamma(rho); end;", 6),
        ("steady;\nrho = x;", 5),
    ],
)
def test_refused_where_skipping_would_change_the_result(read, values, line):
    files = {
        "outer.m": "function y = outer(x)\ny = inner(x);",
        "inner.m": "function y = inner(x)\nglobal M_\nM_.params(1) = x;",
    }
    with pytest.raises(DsgeError, match=rf"model\.mod, line {line},"):
        read(values=values, files=files)


def test_a_steady_state_file_is_refused(read):
    with pytest.raises(DsgeError, match=r"line 10.*model_steadystate\.m"):
        read(files={"model_steadystate.m": "function ys = model_steadystate()"})


def test_a_command_that_moves_the_parameters_is_refused(read):
    command = "estimated_params; rho, beta_pdf, 0.2, 0.1; end;\ndynare_sensitivity;\nstoch_simul;"
    with pytest.raises(DsgeError, match=r"line 11.*changes the estimated parameters"):
        read(command=command)


def test_one_warning_lists_all_that_was_left_out(read, tmp_path):
    mark = tmp_path / "was_run"
    command = f"stoch_simul(order=2);\nfigure\nfopen('{mark}', 'w');\n\nplot(oo_.irfs.x_e')"
    with pytest.warns(DsgeWarning) as caught:
        read(before="close all; clc", command=command)
    [warning] = caught
    assert "lines 1, 11-12, 14." in str(warning.message)
    assert "order=2" in str(warning.message)
    assert not mark.exists()


@pytest.mark.filterwarnings("error")
def test_a_plain_file_gives_no_warning(read):
    assert read(values="half = 0.5;\nrho = half;", command="stoch_simul;").parameters["rho"] == 0.5


def test_dynares_default_order_is_reported_for_a_nonlinear_model(read):
    with pytest.warns(DsgeWarning, match="default here is order=2"):
        read(equation="exp(x) = exp(rho*x(-1) + e);", command="stoch_simul;")


def test_a_block_comment_of_matlabs_is_live_as_in_dynare(read):
    with pytest.warns(DsgeWarning, match="line 6.*does not hide"):
        assert read(values="rho = 0.5;\n%{\nrho = 0.25;\n%}").parameters["rho"] == 0.25


BY_CODE = "estimated_params; {}, gamma_pdf, mean_from_mode(0.4), 0.1; {}, gamma_pdf, 1, 1; end;"


def test_a_prior_set_by_code_costs_the_priors_and_not_the_model(read):
    with pytest.warns(DsgeWarning, match="All priors are left out: .*line 10"):
        model = read(command=BY_CODE.format("rho", "stderr e"))
    assert (model.parameters["rho"], model.statement.priors) == (0.5, {})


@pytest.mark.parametrize(
    ("unset", "names"), [("values", ("rho", "stderr e")), ("shocks", ("stderr e", "rho"))]
)
def test_a_starting_value_set_by_code_is_an_error(read, unset, names):
    with pytest.raises(DsgeError, match=r"line \d+.*set by code"):
        read(command=BY_CODE.format(*names), **{unset: ""})
