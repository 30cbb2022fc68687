"""Perfect foresight and constraints from Python, against closed forms and against each other."""

import numpy as np
import pytest

from dsgelib import (
    Constraint,
    DsgeError,
    DsgeWarning,
    Model,
    ModelError,
    SolutionError,
    occbin,
    perfect_foresight,
)
from dsgelib.course.oil_economy import oil_economy
from dsgelib.language.functions import FUNCTIONS, OPERATORS, value_of
from dsgelib.model.program import Program
from dsgelib.model.stacked import over_time

# With log utility and full depreciation, k = alpha*beta*output whatever is foreseen.
GROWTH = Model(
    ["1/c = beta*alpha*exp(a(+1))*k^(alpha - 1)/c(+1)", "c + k = exp(a)*k(-1)^alpha"],
    {"alpha": 0.3, "beta": 0.95},
    {"a": 0.01},
    guess={"c": 0.4, "k": 0.2},
    logs=True,
)
KEYNES = Model(
    {
        "demand": "x = x(+1) - (i - pi(+1) - r)",
        "supply": "pi = 0.99*pi(+1) + 0.02*x",
        "rule": "i = shadow",
        "shadow": "shadow = 0.5*shadow(-1) + 0.75*pi + 0.2*x + 0.05*x(-2)",
        "natural": "r = 0.8*r(-1) + e",
    },
    shocks={"e": 1},
    steady_state={"x": 0},
)
FLOOR = Constraint({"rule": "i = -1"}, "shadow < -1")
PRICE = Model({"price": "p = 0.5*p(+1) + d"}, shocks={"d": 1})
SLOW = Model(["p = 0.9*p(+1) + k", "k = 0.95*k(-1) + e"], shocks={"e": 1})


@pytest.mark.parametrize("start", [1e-6, 0.05, 500])
def test_growth_follows_its_closed_form_from_far_away(start):
    path = perfect_foresight(GROWTH, {"a": {3: -1}}, 60, lasting={"a": {6: 2}}, start={"k": start})
    assert path.loc[:7, "a"].tolist() == [0, 0, 0, -1, 0, 0, 2, 2]
    exact = [start]
    for a in path.loc[1:, "a"]:
        exact.append(0.3 * 0.95 * np.exp(a) * exact[-1] ** 0.3)
    assert np.allclose(path["k"], exact, rtol=1e-8, atol=0)


def test_long_leads_and_lags_and_a_restart_keep_their_history():
    model = Model(["p = 0.5*p(+2) + d(+1)", "x = 0.5*x(-3) + d(-2)"], shocks={"d": 1})
    path = perfect_foresight(model, {"d": {6: 1}}, 60)
    assert np.allclose(path.loc[1:6, "p"], [0.25, 0, 0.5, 0, 1, 0])
    assert np.allclose(path.loc[7:11, "x"], [0, 1, 0, 0, 0.5])
    for cut in (6, 9):  # no news, so nothing changes
        assert np.allclose(perfect_foresight(model, None, 60 - cut, start=path.loc[:cut]), path)


def test_every_operation_has_the_same_value_on_arrays():
    points = np.array([-1.5, 0, 0.5, 0.5, 2, np.nan]), np.array([2, 0, 0.5, -1, 0.3, 1])
    for name, function in (OPERATORS | FUNCTIONS).items():
        inputs = [*points, 2.0][: (count := len(function.slopes))]
        found = over_time(Program(count, ((name, *range(count)),), (count,)), inputs, 6)[:, 0]
        wanted = [value_of(name, *map(float, x)) for x in np.broadcast(*inputs)]
        found[np.isinf(found)] = np.nan
        assert np.allclose(found, wanted, equal_nan=True), name


def test_in_a_linear_model_the_two_methods_agree():
    kinked = KEYNES.replace(rule="i = max(shadow, -1)")
    path = perfect_foresight(kinked, {"e": -3})
    path = perfect_foresight(kinked, {"e": {4: -1}}, start=path.loc[:3]).loc[:40]
    pieces = occbin(KEYNES, {"floor": FLOOR}, {"e": {1: -3, 4: -1}}, 40)
    assert np.allclose(pieces[path.columns], path, atol=1e-9)
    assert pieces["floor"].sum() > 4 and (pieces["floor"] == (path["shadow"] < -1)).all()


def test_two_constraints_bind_together():
    model = Model({"x": "x = 0.8*x(-1) + e", "a": "a = x", "b": "b = 0.5*b(+1) + a"}, {}, {"e": 1})
    both = {
        "low": Constraint({"a": "a = -1"}, "a < -1", "x > -1"),
        "lower": Constraint({"b": "b = -1.5"}, "b < -1.5", "ahead > -1.5"),
    }
    path = occbin(model.extend({"ahead": "ahead = 0.5*b(+1) + a"}), both, {"e": -2}, 150)
    a, b = np.maximum(-2 * 0.8 ** np.arange(150), -1), [0.0]
    for now in a[::-1]:
        b.insert(0, max(0.5 * b[0] + now, -1.5))
    assert np.allclose(path.loc[1:, ["a", "b"]].T, [a, b[:-1]])
    assert (path["low"] & path["lower"]).any()


def test_the_oil_economy_keeps_its_balance_of_payments_through_a_broken_peg_and_a_lifting():
    model = oil_economy().replace(intervention="min(FR - 0.25, log(S)) = 0")
    lost = perfect_foresight(model, lasting={"e_oil": {5: 0.1 * np.log(0.5)}})
    assert lost["O"].iloc[-1] == pytest.approx(0.085)
    assert lost.loc[10, "S"] == pytest.approx(1) and lost.loc[30, "FR"] == pytest.approx(0.25)
    path = perfect_foresight(model, start=lost.loc[:30])
    assert path.loc[:30].equals(lost.loc[:30]) and path["O"].iloc[-1] == pytest.approx(0.17)
    # No equation imposes this.
    owed = path["FR"] + path["F"] + path["B_star"] * np.exp(-0.1 * path["B_star"])
    saved = path["FR"] + path["F"] + path["B_star"] - owed.shift() / 0.99
    assert np.allclose(saved[1:], (path["O"] + path["Y_T"] - path["X_T"])[1:], atol=1e-9)


def test_a_horizon_is_judged_by_what_it_changes():
    with pytest.raises(SolutionError, match=r"too short: in period 10, .*Try 40 periods"):
        perfect_foresight(SLOW, {"e": 1}, 10)
    with pytest.warns(DsgeWarning, match="rather short"):
        perfect_foresight(SLOW, {"e": 1}, 70)
    level = PRICE.extend({"level": "total = total(-1) + p"})  # it never returns, and need not
    assert perfect_foresight(level, {"d": {2: 1}}, 9).loc[9, "total"] == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("equations", "keywords", "message"),
    [
        (["x^2 = 1 + e"], {"shocks": {"e": {7: -2}}}, r"period 7, equation '1'.*solved (49|50)%"),
        (["x^2 = 1 + e"], {"lasting": {"e": -2}}, "No steady state was found for the shocks'"),
        (["x = x(-1) + e"], {"lasting": {"e": 1}}, "unit root"),
        (["min(x, 2) = 1 + e"], {"shocks": {"e": {3: 2}}}, "No path was found: in period 3"),
        (["x = 2*x(+1) + e - 1"], {"shocks": {"e": 1}}, "At the path's end state"),
        (["x = x(+1)", "b = 1.02*b(-1) + 1 - x + e"], {"shocks": {"e": 1}}, "does not settle"),
        (["x = 1 + e"], {"shocks": {"ee": 1}}, "Did you mean 'e'"),
        (["x = 1 + e"], {"shocks": {"e": {0: 1}}}, "period of 'e' must be .* from 1 to 200"),
        (["x = 1 + e"], {"shocks": {"e": [1, np.nan]}}, "finite"),
        (["x = 1 + e"], {"shocks": [1]}, "by name and period"),
        (["x = 1 + e"], {"start": {"y": 1}}, "no variable or shock 'y'"),
        (["x = 1 + e"], {"start": 3}, "start must be"),
        (["x = 1 + e"], {"periods": 10**6}, "100,000"),
    ],
)
def test_a_path_that_cannot_be_found_says_why(equations, keywords, message):
    with pytest.raises(DsgeError, match=message):
        perfect_foresight(Model(equations, shocks={"e": 1}, steady_state={"x": 1}), **keywords)


@pytest.mark.parametrize(
    ("constraint", "error", "message"),
    [
        (({"price": "p = -1"}, "p < -1"), SolutionError, "period 2, .* cycle.* in period 2"),
        (({"price": "p = -2"}, "p < -1"), None, ""),
        (({"price": "0*p = d"}, "p < -1"), SolutionError, "period 2 do not determine"),
        (({"price": "p = -1"}, "p < 1"), ModelError, "binds in the steady state"),
        (({"price": "p = -1"}, "p + 1"), ModelError, "must be an inequality"),
        (({"price": "p = -1"}, "p(+1) < -1"), ModelError, "no shock, lead or lag"),
        (({"prise": "p = -1"}, "p < -1"), ModelError, "Did you mean 'price'"),
        (({"price": "q = -1"}, "p < -1"), ModelError, "'q'"),
    ],
)
def test_regimes_that_cannot_be_found_say_why(constraint, error, message):
    arguments = PRICE, {"floor": Constraint(*constraint)}, {"d": {2: -3}}
    if error is None:
        assert occbin(*arguments).loc[:3, "p"].tolist() == [0, 0, -2, 0]
    else:
        with pytest.raises(error, match=message):
            occbin(*arguments)


def test_a_constraint_that_binds_to_the_end_is_refused():
    model = Model({"walk": "x = x(-1) + e", "rule": "i = x"}, shocks={"e": 1})
    with pytest.raises(SolutionError, match="still in period 300, so the horizon is too short"):
        occbin(model, {"floor": Constraint({"rule": "i = -1"}, "x < -1")}, {"e": -2})


@pytest.mark.parametrize(
    ("equation", "date", "exact"),
    [
        ("x = 0.95*x(-4) + e", 1, 1 / (1 - 0.95 * 0.99**4)),
        ("x = 0.9*x(-1) + e(-8)", 15, 0.99**22 / (1 - 0.9 * 0.99)),
        ("x = e(-50)", 1, 0.99**50),
    ],
)
def test_a_long_lag_does_not_hide_a_short_horizon(equation, date, exact):
    model = Model([equation, "p = 0.99*p(+1) + x"], shocks={"e": 1})
    with pytest.raises(SolutionError, match="too short"):
        perfect_foresight(model, {"e": {date: 1}}, 20)
    assert perfect_foresight(model, {"e": {date: 1}}, 1000).loc[1, "p"] == pytest.approx(exact)


@pytest.mark.parametrize(
    ("equations", "periods", "message"),
    [
        (["c = c(+1)", "b = 1.002*b(-1) + e - c"], 200, "b moves ever further"),
        (["c = c(+1)", "b = 1.0001*b(-1) + e - c"], 200, "b moves ever further"),
        (["c = c(+1)", "b = 1.02*b(-1) + e - c"], 20, "b moves ever further"),
        (["d = d(-1) + e", "p = 0.9*p(+1) + d"], 200, "no nearer to it. With a unit root"),
    ],
)
def test_a_path_with_no_single_end_is_refused(equations, periods, message):
    with pytest.raises(SolutionError, match=message):
        perfect_foresight(Model(equations, shocks={"e": 1}), {"e": 1}, periods)


def test_a_level_that_is_still_rising_to_its_limit_is_not_refused():
    model = Model(["x = 0.9*x(-1) + e", "z = z(-1) + x", "p = 0.5*p(+1) + e"], shocks={"e": 1})
    path = perfect_foresight(model, {"e": 1}, 20)
    assert np.allclose(path["z"], 10 * (1 - 0.9 ** np.arange(21)))


def test_a_constraint_that_binds_beyond_the_horizon_is_refused_until_it_is_longer():
    equations = {"x": "x = 0.99*x(-7) + e", "rule": "i = x", "p": "p = 0.999*p(+1) + i"}
    arguments = Model(equations, shocks={"e": 1}), {"low": Constraint({"rule": "i = -1"}, "x < -1")}
    shocks = {"e": {1: -2, 8: 1e-9}}
    with pytest.raises(SolutionError, match="horizon is too short"):
        occbin(*arguments, shocks, 10)
    k = np.arange(5000)
    exact = np.maximum(-2 * 0.99**k, -1) @ 0.999 ** (7 * k)
    assert occbin(*arguments, shocks, 600).loc[1, "p"] == pytest.approx(exact)


def test_a_small_gap_that_lasts_is_judged_by_its_weight_in_a_price():
    model = Model(["d = 0.998*d(-1) + e", "p = 0.998*p(+1) + d"], shocks={"e": 1})
    shocks = {"e": [1, 0.005 - 0.998]}  # d is 1, and then fades from 0.005
    with pytest.raises(SolutionError, match="too short"):
        perfect_foresight(model, shocks)
    exact = 1 + 0.998 * 0.005 / (1 - 0.998**2)
    assert perfect_foresight(model, shocks, 4000).loc[1, "p"] == pytest.approx(exact)
