"""The reader gives every command of a file, with the state that Dynare has there."""

import needs
import numpy as np
import oracle
import pytest

from dsgelib import DsgeError, DsgeWarning
from dsgelib.dynare.reader import ModFile
from dsgelib.model.nonlinear import NonlinearModel

FILE = """var x; varexo e u; parameters rho;
write_latex_parameter_table;
rho = 0.5;
model; x = rho*x(-1) + e + u; end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=4, nograph) x;
set_param_value('rho', 0.8);
shocks; var e; stderr 0.2; end;
stoch_simul(order=1, irf=4);
initval; e = 1; x = 5; end;
endval; e = 2; x = 2/(1 - rho); end;
path = [0.1 0.2 0.3];
shocks; var u; periods 1, 3:4 6:8; values -1 (rho / 2) (path); end;
perfect_foresight_setup(periods=10);
"""


def test_each_command_comes_with_its_place_options_and_values(write):
    latex, first, second, setup = ModFile(write(FILE)).commands()
    assert (latex.name, latex.model) == ("write_latex_parameter_table", None)
    assert (first.name, first.place.line, first.arguments) == ("stoch_simul", 6, "x")
    assert first.options == {"order": "1", "irf": "4", "nograph": ""}
    assert first.model.values() == {"rho": 0.5, "e": 0.1, "u": 0}
    assert second.model.values() == {"rho": 0.8, "e": 0.2, "u": 0}
    assert not (second.initval or second.endval or second.deterministic_shocks)
    assert (setup.initval, setup.endval) == ({"e": 1, "x": 5}, pytest.approx({"e": 2, "x": 10}))
    assert setup.deterministic_shocks[:2] == (("u", 1, 1, -1, False), ("u", 3, 4, 0.4, False))


def test_the_paths_of_the_shocks_and_both_ends_are_dynares(write):
    needs.octave()
    *_, setup = ModFile(write(FILE)).commands()
    dynare = oracle.run(FILE, "out.shocks = oo_.exo_simul; out.x = oo_.endo_simul;")
    ours = np.zeros(len(dynare["shocks"]))
    for _, first, last, value, _ in setup.deterministic_shocks:
        ours[first : last + 1] = value
    np.testing.assert_allclose(ours, dynare["shocks"][:, 1])
    assert [setup.initval["e"], setup.endval["e"]] == dynare["shocks"][[0, -1], 0].tolist()
    assert [setup.initval["x"], setup.endval["x"]] == pytest.approx(dynare["x"][[0, -1]])


def test_both_ends_solve_the_model_once_the_shocks_means_are_taken_out(write):
    text = """var k; varexo a; model; k = a*k(-1)^0.5; end;
    initval; k = 1; a = 1; end; endval; k = 4; a = 2; end; perfect_foresight_setup(periods=9);"""
    [setup] = ModFile(write(text)).commands()
    for end in (setup.initval, setup.endval):
        k, a = np.array([end["k"]]), np.array([end["a"] - setup.shock_means["a"]])
        assert NonlinearModel(setup.model, {}).residuals(k, k, k, a) == pytest.approx(0)


@pytest.mark.parametrize(
    "block",
    [
        "mshocks; var e; periods 1:2; values 1.5; end;",
        "shocks(learnt_in=3); var e; periods 4; values 1; end;",
    ],
)
def test_a_path_that_the_record_lacks_is_named(write, block):
    *_, setup, simul = ModFile(write(f"{FILE}{block} simul(periods=5);")).commands()
    assert not setup.notes and "line 15) says of a path is left out" in simul.notes[-1]


def test_overwrite_drops_earlier_paths(write):
    later = "shocks(overwrite); var e; periods 2; values 7; end; simul(periods=5);"
    *_, simul = ModFile(write(FILE + later)).commands()
    assert simul.deterministic_shocks == (("e", 2, 2, 7, False),)


@pytest.mark.parametrize(
    ("later", "message"),
    [
        ("rho = guess(3); check;", "line 11.*does not run MATLAB"),
        ("info = stoch_simul(M_, options_, oo_, {});", "line 11.*this code solves the model"),
        ("for k = 1:3\ncheck;\nend", "line 12.*whether or how often"),
        ("shocks; var e; periods 1 2; values 1; end; simul;", "line 11.*a value for each"),
        ("shocks; var e; periods 1; values 1+; end; simul;", "line 11.*expected a number"),
        ("v = [1 2];\nshocks; var e; periods 1:3; values (v); end; simul;", "line 12.*a vector"),
        ("homotopy_setup; rho, 0.9; end; steady;", "line 11.*does not support"),
    ],
)
def test_a_fault_is_raised_after_the_commands_before_it(write, later, message):
    commands = ModFile(write(command=f"stoch_simul(order=1);\n{later}")).commands()
    assert next(commands).name == "stoch_simul"
    with pytest.raises(DsgeError, match=message):
        next(commands)


def test_a_path_that_cannot_be_read_does_not_stop_a_first_order_model(read):
    with pytest.warns(DsgeWarning, match="deterministic shock at model.mod, line 9 is left out"):
        assert read(shocks="shocks; var e; periods 1; values 1+; end;").parameters["rho"] == 0.5


def test_a_start_from_the_priors_does_not_leak_into_later_commands(write):
    priors = "estimated_params; stderr e, inv_gamma_pdf, 0.3, inf; end;"
    check, simulation = ModFile(write(shocks=f"{priors} check;")).commands()
    assert (check.model.values()["e"], simulation.model.values()["e"]) == (0.3, 0)
