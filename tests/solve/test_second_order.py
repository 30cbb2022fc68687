"""The second-order solution against closed forms, and against identities that it does not use."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from dsgelib import Model, ModelError, SolutionError, second_order
from dsgelib.course.oil_economy import UTILITY, oil_economy

ALPHA, BETA, RHO, SD = 0.3, 0.95, 0.8, 0.05


def growth(**keywords):
    """With log utility and full depreciation, k = alpha*beta*exp(a)*k(-1)^alpha exactly."""
    return Model(
        [
            "1/C = beta/C(+1)*alpha*exp(a(+1))*k^(alpha - 1)",
            "C + k = exp(a)*k(-1)^alpha",
            "a = rho*a(-1) + e",
        ],
        {"alpha": ALPHA, "beta": BETA, "rho": RHO},
        {"e": SD},
        steady_state={"k": "(alpha*beta)^(1/(1 - alpha))", "C": "k^alpha - k"},
        **keywords,
    )


def driven(*equations, **levels):
    return Model(
        ["x = rho*x(-1) + e", *equations],
        {"rho": RHO, "beta": BETA},
        {"e": SD},
        steady_state={"x": 0, **levels},
    )


@pytest.fixture(scope="module")
def oil():
    return oil_economy()


def test_the_rules_are_the_taylor_series_of_the_exact_ones():
    k = (ALPHA * BETA) ** (1 / (1 - ALPHA))
    rules = second_order(growth()).decision_rules().loc["k"]
    exact = {
        "(correction)": 0,
        "k(-1)": ALPHA,
        "k(-1)*k(-1)": ALPHA * (ALPHA - 1) / k / 2,
        "k(-1)*e": ALPHA,
        "a(-1)*a(-1)": k * RHO**2 / 2,
        "a(-1)*e": k * RHO,
        "e*e": k / 2,
    }
    assert_allclose(rules[list(exact)], list(exact.values()), atol=1e-12)


def test_in_logs_that_model_is_linear_and_has_the_same_mean_levels():
    in_logs = second_order(growth(logs=["C", "k"]))
    assert np.abs(in_logs.rules.quadratic).max() < 1e-12
    assert_allclose(in_logs.mean(levels=True), second_order(growth()).mean(levels=True), atol=1e-13)


def test_an_asset_price_has_the_risk_term_of_its_exact_sum():
    """p is the sum of beta^j E[exp(x(+j))], and each term is lognormal."""
    found = second_order(driven("p = beta*(exp(x(+1)) + p(+1))", p="beta/(1 - beta)"))
    j = np.arange(1, 2000)
    variance = SD**2 * (1 - RHO ** (2 * j)) / (1 - RHO**2)
    rules = found.decision_rules().loc["p"]
    assert rules["(correction)"] == pytest.approx(BETA**j @ variance / 2)
    assert rules["e*e"] == pytest.approx(BETA**j @ RHO ** (2 * j) / 2)
    assert found.stochastic_steady_state()["p"] == pytest.approx(rules["(correction)"])


@pytest.mark.parametrize(
    ("expression", "risk"),
    [
        ("exp(x(+3))", (1 + RHO**2 + RHO**4) / 2),
        ("1 + x(+2)*x(+1)", RHO),
        ("exp(e(+2))", 1 / 2),
        ("1 + x(+3)*e(+2)", RHO),
        ("exp(x(-3) + e(-1))", 0),
    ],
)
def test_long_leads_and_future_shocks_keep_all_their_risk(expression, risk):
    rules = second_order(driven(f"y = {expression}", y=1)).decision_rules()
    assert rules.loc["y", "(correction)"] == pytest.approx(risk * SD**2)


def test_the_moments_of_a_sum_of_squares():
    found = second_order(driven("y = 0.5*y(-1) + x^2"))
    variance, j = SD**2 / (1 - RHO**2), np.arange(200)
    assert found.mean()["y"] == pytest.approx(2 * variance)
    for lag, ours in enumerate(found.moments.autocovariances(2)[:, 1, 1]):
        squares = 2 * variance**2 * RHO ** (2 * np.abs(j[:, None] - j + lag))
        assert ours == pytest.approx(0.5**j @ squares @ 0.5**j)


def test_a_long_sample_has_the_theoretical_moments():
    found = second_order(growth(), e=0.4)
    sample = found.simulate(100_000)
    assert_allclose(sample.std(), found.std(), rtol=0.03)
    assert_allclose(sample.mean()[["C", "k"]], found.mean()[["C", "k"]], rtol=0.06)
    assert found.std()["k"] > 1.15 * found.first_order.std()["k"]
    assert_allclose(sample["a"], found.first_order.simulate(100_000)["a"], atol=1e-12)


def test_a_response_depends_on_the_size_and_the_start():
    found = second_order(driven("y = x^2")).irf("e", 5, size=-0.3, start={"x": 2})
    calm, effect = 2 * RHO ** np.arange(1, 6), -0.3 * RHO ** np.arange(5)
    assert_allclose(found["y"], (calm + effect) ** 2 - calm**2)


def test_only_what_a_unit_root_reaches_has_no_moments():
    model = driven("p = p(-1) + x", "y = x^2", "w = 0.5*w(-1) + p*x", "v = w(-1)")
    found = second_order(model)
    assert list(found.mean().dropna().index) == list(found.std().dropna().index) == ["x", "y"]
    assert found.mean()["y"] == pytest.approx(SD**2 / (1 - RHO**2))
    welfare = found.welfare("-p^2")
    assert np.isnan(welfare["unconditional"])
    assert welfare["conditional"] < 0


def test_a_model_with_no_state_or_no_shock():
    assert second_order(Model(["y = exp(e)"], {}, {"e": 2}, guess={"y": 1})).std()["y"] == (
        pytest.approx(np.sqrt(4 + 8))
    )
    calm = second_order(Model(["y = sqrt(y(-1))"], guess={"y": 1}))
    assert calm.mean(levels=True)["y"] == 1
    assert not calm.simulate(3).to_numpy().any()


def test_welfare_is_that_of_a_variable_in_the_model(oil):
    utility = UTILITY + " + log(C - 0.5*P_N(-1))*exp(e_a)"
    at_rest = second_order(oil).welfare(utility)["steady state"]
    with_value = oil.extend({"value": f"U = {utility} + beta*U(+1)"}, steady_state={"U": at_rest})
    start = {"O": 0.2, "B_star": -0.1}
    ours, found = second_order(oil).welfare(utility, start=start), second_order(with_value)
    rule = found.decision_rules().loc["U"]
    point = {f"{name}(-1)": value for name, value in start.items()} | {"(correction)": 1}
    terms = [np.prod([point.get(x, 0) for x in name.split("*")]) for name in rule.index]
    assert ours["conditional"] - at_rest == pytest.approx(rule @ terms)
    assert ours["unconditional"] - at_rest == pytest.approx(found.mean()["U"])


def test_welfare_does_not_depend_on_which_variables_are_in_logs(oil):
    in_levels = second_order(oil.extend(logs=False))
    assert_allclose(in_levels.welfare(UTILITY), second_order(oil).welfare(UTILITY), rtol=1e-11)


def test_the_cost_of_risk_is_half_of_risk_aversion_times_the_variance():
    model = Model(["C = 1 + e"], {"beta": BETA, "g": 5}, {"e": 1e-3})
    found = second_order(model).consumption_equivalent("C^(1 - g)/(1 - g)")
    assert_allclose(found, [-BETA * 5e-6 / 2, -5e-6 / 2], rtol=1e-4)


@pytest.mark.parametrize("logs", [False, ["C"]])
def test_the_equivalent_of_a_utility_that_is_not_separable(logs):
    """This utility is homogeneous of degree -1.2 in C, which gives the share in closed form."""
    utility = "-((C - 0.5*C(-1))^0.6*k^0.4)^(-2)"
    model = growth(logs=logs).extend({"habit": "h = C(-1)"}, steady_state={"h": "C"})
    risky, calm = second_order(model), second_order(model, e=0.02)
    exact = (calm.welfare(utility) / risky.welfare(utility)) ** (-1 / 1.2) - 1
    assert_allclose(calm.consumption_equivalent(utility, risky), exact.iloc[1:], rtol=1e-9)
    assert not risky.consumption_equivalent(utility, risky).any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: x.welfare("log(c)"), "Did you mean 'C'"),
        (lambda x: x.welfare("log(C(+1))"), "one period's utility"),
        (lambda x: x.welfare("log(C(-1))"), "no equation does"),
        (lambda x: x.welfare("log(a)"), "no finite value"),
        (lambda x: x.welfare(3), "must be text"),
        (lambda x: x.welfare("log(C)", 1), "between 0 and 1"),
        (lambda x: x.welfare("log(C)", start={"K": 1}), "Did you mean 'k'"),
        (lambda x: x.consumption_equivalent("log(k)"), "does not hold C"),
        (lambda x: x.consumption_equivalent("-log(C) - a^2"), "utility rises"),
        (lambda x: x.consumption_equivalent("log(C)", x.first_order), "from second_order"),
        (lambda x: x.consumption_equivalent("log(C)", start={"k": 0.1}), "give a baseline"),
        (
            lambda x: x.consumption_equivalent("log(C)", second_order(x.model, beta=0.9)),
            "differ in the discount factor",
        ),
        (lambda x: x.irf("u"), "no shock 'u'"),
        (lambda x: x.simulate(10**9), "whole number"),
        (lambda _: second_order(driven("y = x^1.5")), "Equation '2' has no finite second"),
        (lambda _: second_order(driven("y = x(-300)^2")), "the limit is 20,000,000"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ModelError, match=message):
        call(second_order(growth()))


def test_a_model_with_no_stable_solution_gives_no_numbers():
    with pytest.raises(SolutionError):
        second_order(growth(), rho=1.1)
