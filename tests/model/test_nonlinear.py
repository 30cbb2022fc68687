"""Residuals and derivatives at separate dates, away from the steady state."""

import needs
import numpy as np
import oracle
import pytest
from models import brock_mirman

from dsgelib import DsgeError, Model
from dsgelib.model.nonlinear import NonlinearModel

LONG = Model(
    ["log(x) = 0.3*log(x(-3)) + 0.2*log(x(+2)) + e(-1) + e(+1)^2", "y = exp(e)*x/steady_state(x)"],
    shocks={"e": 0.1},
    guess={"x": 2, "y": 2},
)


def test_the_exact_policy_of_the_growth_model_leaves_no_residual():
    alpha, beta, rho = 0.3, 0.96, 0.9
    model = NonlinearModel(brock_mirman(guess={"c": 1, "k": 1}).compiled, {"alpha": alpha})
    assert model.names == ("c", "z", "k")

    def following(state, shock):
        z = rho * state[1] + shock
        output = np.exp(z) * state[2] ** alpha
        return np.array([(1 - alpha * beta) * output, z, alpha * beta * output])

    lag = np.array([9.0, -0.5, 0.02])
    lead = following(current := following(lag, 0.4), 0)
    np.testing.assert_allclose(model.residuals(lag, current, lead, [0.4]), 0, atol=1e-13)
    assert np.abs(model.residuals(lead, current, lag, [0.4])).min() > 0.01


def test_long_leads_and_future_shocks_get_auxiliary_variables():
    model = NonlinearModel(LONG.compiled, {})
    assert model.names == ("x", "y", "x(-1)", "x(-2)", "x(+1)", "e")
    rng = np.random.default_rng(0)
    x, y, e = rng.uniform(0.5, 2, (3, 10))

    def at(t):
        return [x[t], y[t], x[t - 1], x[t - 2], x[t + 1], e[t]]

    first = np.log(x[5]) - 0.3 * np.log(x[2]) - 0.2 * np.log(x[7]) - e[4] - e[6] ** 2
    found = model.residuals(at(4), at(5), at(6), [e[5]])
    np.testing.assert_allclose(found, [first, y[5] - np.exp(e[5]) * x[5], 0, 0, 0, 0], atol=1e-12)
    np.testing.assert_allclose(model.residuals(*[model.steady_state] * 3, [0]), 0, atol=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_the_jacobian_equals_finite_differences(seed):
    model, rng = NonlinearModel(LONG.compiled, {}), np.random.default_rng(seed)
    point = [rng.uniform(0.5, 2, size) for size in (6, 6, 6, 1)]
    for which, block in enumerate(model.jacobian(*point)):
        for column, step in enumerate(1e-6 * np.eye(len(point[which]))):
            up, down = (
                model.residuals(
                    *(x + sign * step if i == which else x for i, x in enumerate(point))
                )
                for sign in (1, -1)
            )
            np.testing.assert_allclose(block[:, column], (up - down) / 2e-6, atol=1e-7)


def test_they_equal_those_of_dynares_dynamic_file():
    needs.octave()
    growth = brock_mirman(guess={"c": 1, "k": 1})
    lag, current, lead = np.random.default_rng(1).uniform(0.5, 2, (3, 3))
    dynare = oracle.run(
        growth.to_mod(),
        f"""y = {np.concatenate([lag, current, lead]).tolist()}';
        used = find(M_.lead_lag_incidence'); dynamic = [M_.fname '.dynamic'];
        [out.residuals, slopes] = feval(dynamic, y(used), 0.3, M_.params, oo_.dr.ys, 1);
        out.jacobian = zeros(3, 10); out.jacobian(:, [used; 10]) = full(slopes);""",
    )
    model, point = NonlinearModel(growth.compiled, {}), (lag, current, lead, [0.3])
    np.testing.assert_allclose(model.residuals(*point), dynare["residuals"], rtol=1e-13)
    np.testing.assert_allclose(np.hstack(model.jacobian(*point)), dynare["jacobian"], rtol=1e-13)


def test_a_point_of_the_wrong_size_is_refused():
    with pytest.raises(
        DsgeError, match="6 values at each of the three dates, and 1 for the shocks"
    ):
        NonlinearModel(LONG.compiled, {}).residuals([1, 1], [1, 1], [1, 1], [0])
