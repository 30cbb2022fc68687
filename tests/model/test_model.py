import pickle

import numpy as np
import pytest
from models import brock_mirman, new_keynesian

from dsgelib import DsgeError, Model, Parameter
from dsgelib.model.graph import Graph

CLOSED_FORM = {"k": "(alpha*beta)^(1/(1 - alpha))", "c": "k^alpha - k"}


def test_names_keep_their_order():
    model = new_keynesian()
    assert model.variables == ("x", "i", "pi", "v")
    assert model.shocks == ("e",)


def test_a_model_never_changes():
    equations = {"ar": "x = rho*x(-1) + e"}
    model = Model(equations, {"rho": 0.5}, {"e": 1})
    equations["ar"] = "x = e"
    model.solve(rho=0.9), model.calibrate(rho=0.1), model.replace(ar="x = 2*e")
    assert model.solve().irf("e", 2)["x"].tolist() == [1, 0.5]
    with pytest.raises(TypeError):
        model.parameters["rho"] = 0


def test_derived_parameters_follow_an_override_unless_pinned():
    model = Model(["x = c*e"], {"c": "2*b", "b": Parameter("1/a"), "a": 1}, {"e": "a"})
    assert model.solve(a=4).parameters == {"c": 0.5, "b": 0.25, "a": 4}
    assert model.solve(a=4).std()["x"] == 2
    assert model.solve(a=0, b=3, e=1).std()["x"] == 6
    assert model.calibrate(b=3).extend({"other": "y = x"}).solve(a=2).std()["y"] == 12


def test_a_resolve_does_no_algebra(monkeypatch):
    model = brock_mirman(guess={"c": 1, "k": 1})
    model.solve()
    monkeypatch.setattr(Graph, "apply", lambda *_: pytest.fail("a formula was built"))
    assert model.solve(alpha=0.3).decision_rules().loc["k", "k(-1)"] == pytest.approx(0.3)


def test_a_solved_model_can_be_sent_to_a_worker():
    model = new_keynesian()
    expected = model.solve(phi_pi=2).std()
    assert pickle.loads(pickle.dumps(model)).solve(phi_pi=2).std().equals(expected)


@pytest.mark.parametrize("start", [{"steady_state": CLOSED_FORM}, {"guess": {"c": 3, "k": 2}}])
def test_brock_mirman_in_logs_and_levels(start):
    alpha, beta = 0.3, 0.96
    k = (alpha * beta) ** (1 / (1 - alpha))
    model = brock_mirman(**start)
    np.testing.assert_allclose(model.steady_state(alpha=alpha)[["k", "c"]], [k, k**alpha - k])
    logs = model.extend(logs=["c", "k"]).solve(alpha=alpha).decision_rules()
    np.testing.assert_allclose(logs.loc[["c", "k"], ["k(-1)", "z(-1)", "e"]], [[alpha, 0.9, 1]] * 2)
    levels = model.solve(alpha=alpha).decision_rules()
    np.testing.assert_allclose(levels.loc["c", ["k(-1)", "e"]], [1 / beta - alpha, k**alpha - k])


def test_the_steady_state_may_set_a_parameter_and_use_helpers():
    model = Model(
        ["y^2 = b*exp(e)"],
        {"b": None, "a": 3},
        {"e": 1},
        steady_state={"t": "a + 1", "y": "t", "b": "y^2"},
    )
    assert model.solve(a=1).parameters["b"] == 4
    with pytest.raises(DsgeError, match="set by the steady state"):
        model.solve(b=1)


def test_constants_definitions_and_the_steady_state_operator():
    model = Model(
        ["y = 1 + 0.5*y(-1) + e", "gap = share"],
        shocks={"e": 1},
        definitions={"share": "y/steady_state(y) - 1"},
        guess={"y": 1},
    )
    assert model.steady_state().to_dict() == pytest.approx({"y": 2, "gap": 0})
    assert model.solve().irf("e", 2)["gap"].tolist() == pytest.approx([0.5, 0.25])


def test_a_power_has_a_slope_at_zero():
    model = Model(["y = x^a + x", "x = e"], {"a": 2}, {"e": 1}, steady_state={})
    assert model.solve().std()["y"] == pytest.approx(1)


@pytest.mark.parametrize("level", [1e-7, 1e12])
def test_a_steady_state_in_awkward_units(level):
    model = Model(
        ["log(y) = 0.5*log(y(-1)) + 0.5*log(level) + e"],
        {"level": level},
        {"e": 1},
        guess={"y": 3 * level},
    )
    assert model.steady_state()["y"] == pytest.approx(level, rel=1e-8)


@pytest.mark.parametrize(
    "right",
    [
        "x*z/z",
        "k*x/k",
        "(x/z)*z",
        "x^2/x",
        "share*z",
        "exp(log(x))",
        "x + 0/k*x*z",
        "x + x*z - z*x",
        "x + k*x*z - k*z*x",
        "x + x*x - x^2",
        "sqrt(x)^2",
    ],
)
def test_what_cancels_leaves_a_linear_equation(right):
    equations = [f"y = {right}", "x = e", "z = 2*e"]
    model = Model(equations, {"k": 0}, {"e": 1}, definitions={"share": "x/z"})
    assert model.solve().std()["y"] == pytest.approx(1)


@pytest.mark.parametrize(
    "right", ["x + z/(1/k)", "x + z*(2/k)^(-2)", "x + (sqrt(z) > 1)", "x + z*sqrt(z)"]
)
def test_what_has_a_slope_gets_it_where_a_part_has_none(right):
    model = Model([f"y = {right}", "x = e", "z = 2*e"], {"k": 0}, {"e": 1}, steady_state={})
    assert model.solve().std()["y"] == pytest.approx(1)


def test_a_shock_at_zero_does_not_hide_a_division_by_zero():
    with pytest.raises(DsgeError, match="no finite value"):
        Model(["y = e + e^2/k"], {"k": 0}, {"e": 1}, steady_state={}).solve()


@pytest.mark.parametrize("loss", ["abs(x)", "x^2 + (x > 0)", "x^2*sign(x)", "max(x, 0)^2", "x^3"])
def test_a_loss_with_a_kink_or_a_jump_is_not_quadratic(loss):
    with pytest.raises(DsgeError, match="must be quadratic"):
        new_keynesian().solve().loss(loss)


@pytest.mark.parametrize("right", ["sign(x)", "(x > 0)", "(0 <= x)", "max(x, 0)", "x*x", "x^k"])
def test_a_step_or_a_kink_is_not_linear(right):
    with pytest.raises(DsgeError, match="'1' is not linear"):
        Model([f"y = {right}", "x = e"], {"k": 1}, {"e": 1}).solve()


NK = new_keynesian()
MISTAKES = {
    "'kapa' appears only in 'phillips': did you mean 'kappa'": lambda: NK.replace(
        phillips="pi = beta*pi(+1) + kapa*x"
    ).solve(),
    "3 equations for 4 variables. No equation is left for 'i'": lambda: NK.without("rule").solve(),
    "5 equations for 4 variables. Equation 'again' repeats 'rule'": lambda: NK.extend(
        {"again": "i = phi_pi*pi + v"}
    ).solve(),
    "'reordered' repeats 'rule'": lambda: NK.extend({"reordered": "i - v = pi*phi_pi"}).solve(),
    "No variable is left for 'peg'": lambda: NK.extend({"peg": "i = 0"}).solve(),
    "no parameter or shock 'phipi'. Did you mean 'phi_pi'": lambda: NK.solve(phipi=2),
    "no equation 'rul'. Did you mean 'rule'": lambda: NK.replace(rul="i = pi"),
    "no shock 'u'": lambda: NK.solve().irf("u"),
    "'x' is a variable": lambda: NK.solve(x=1),
    "'rho' must be a finite number, not nan": lambda: NK.solve(rho=float("nan")),
    "'rho' must be a finite number, not '0.5'": lambda: NK.solve(rho="0.5"),
    "'rho' must be a finite number.$": lambda: NK.solve(rho=10**400),
    "'is': the coefficient of .* division by zero": lambda: NK.solve(sigma=0),
    "formula for 'b' has no finite value": lambda: NK.extend(parameters={"b": "log(-rho)"}).solve(),
    "No value is given for 'rho'": lambda: NK.extend(parameters={"rho": None}),
    "value of 'rho': There is no parameter 'bta'. Did you mean 'beta'": lambda: NK.extend(
        parameters={"rho": "bta/2"}
    ),
    "in a circle": lambda: NK.extend(parameters={"a": "b", "b": "a"}),
    "'rule' is not linear": lambda: NK.replace(rule="i = 2*pi*x").solve(),
    "'rule' is not linear.*declared linear": lambda: (
        NK.replace(rule="i = abs(pi)").extend(linear=True, guess={}).solve()
    ),
    "'rule': 'beta' is a parameter, so it has no lead": lambda: NK.replace(rule="i = beta(+1)*pi"),
    "'e' is both a parameter and a shock": lambda: NK.extend(parameters={"e": 1}),
    "standard deviation of 'e' is negative": lambda: NK.solve(e=-1),
    "keyword of Model 'steadystate'. Did you mean 'steady_state'": lambda: Model(
        ["x = 0"], steadystate={}
    ),
    "shocks must be a dict": lambda: Model(["x = e"], shocks=["e"]),
    "'rule' must be text": lambda: NK.replace(rule=3),
    "at least one equation": lambda: Model({}),
    "periods must be a whole number": lambda: NK.solve().irf("e", periods=0),
    "No steady state was found.*'drift'": lambda: Model({"drift": "x = 1 + x(-1)"}).solve(),
    "No steady state was found.*'never'": lambda: Model(
        {"never": "exp(x) = 0"}, guess={"x": 0}
    ).solve(),
    "does not solve these equations.*'goods'": lambda: brock_mirman(
        steady_state=CLOSED_FORM | {"c": 1}
    ).solve(),
    "'euler'.*no finite value at the guess": lambda: brock_mirman(guess={"c": 1, "k": -1}).solve(),
    "steady state of z is not positive": lambda: brock_mirman(
        steady_state=CLOSED_FORM, logs=True
    ).solve(),
    "In guess: There is no variable 'K'. Did you mean 'k'": lambda: brock_mirman(guess={"K": 1}),
    "correlations of e, u": lambda: Model(
        ["x = e + u"], {}, {"e": 1, "u": 1}, correlations={("e", "u"): 2}
    ).solve(),
    "written out": lambda: Model(
        ["x = d40"], definitions={"d0": "x"} | {f"d{i + 1}": f"d{i}*(1 + d{i})" for i in range(40)}
    ),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named(message):
    with pytest.raises(DsgeError, match=message):
        MISTAKES[message]()
