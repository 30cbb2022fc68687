import numpy as np
import pytest
from models import from_matrices, new_keynesian, planted_system

import dsgelib
from dsgelib import Model, SolutionError
from dsgelib.solve.textbook import solve_by_qz


def responses(P, Q, periods=6):
    return np.array([np.linalg.matrix_power(P, t) @ Q[:, 0] for t in range(periods)])


@pytest.mark.parametrize("seed", range(10))
def test_three_equation_closed_form(seed):
    rng = np.random.default_rng(seed)
    sigma, kappa, phi, rho = rng.uniform([0.5, 0.02, 1.05, 0], [4, 1, 4, 0.95])
    beta = 0.99
    scale = -0.01 / (sigma * (1 - rho) * (1 - beta * rho) + kappa * (phi - rho))
    irf = new_keynesian().solve(sigma=sigma, kappa=kappa, phi_pi=phi, rho=rho).irf("e", 8)
    expected = np.outer(rho ** np.arange(8), [(1 - beta * rho) * scale, kappa * scale])
    np.testing.assert_allclose(irf[["x", "pi"]], expected, atol=1e-14)


@pytest.mark.parametrize("seed", range(60))
def test_a_planted_solution_is_found_and_its_equations_hold(seed):
    (lead, current, lag, shock), P, Q = planted_system(seed)
    path = from_matrices(lead, current, lag, shock).solve().irf("e0", 6).to_numpy()
    np.testing.assert_allclose(path, responses(P, Q), atol=1e-9)
    np.testing.assert_allclose(path, responses(*solve_by_qz(lead, current, lag, shock)), atol=1e-9)
    past = np.vstack([0 * path[0], path[:-2]])
    residuals = path[1:] @ lead.T + path[:-1] @ current.T + past @ lag.T
    residuals[0] += shock[:, 0]
    np.testing.assert_allclose(residuals, 0, atol=1e-10)


@pytest.mark.parametrize("seed", range(30))
def test_units_do_not_matter(seed):
    (lead, current, lag, shock), P, Q = planted_system(seed)
    rows, units = 10 ** np.random.default_rng(seed).uniform(-8, 8, (2, len(P)))
    scaled = [rows[:, None] * block * units for block in (lead, current, lag)]
    path = from_matrices(*scaled, rows[:, None] * shock).solve().irf("e0", 6)
    np.testing.assert_allclose(path * units, responses(P, Q), atol=1e-7)


def test_fast_and_plain_agree_on_which_random_models_solve():
    rng, kinds = np.random.default_rng(0), set()

    def kind(solve, *matrices):
        try:
            solve(*matrices)
        except SolutionError as error:
            return error.kind
        return "unique"

    for _ in range(80):
        lead, current, lag = rng.normal(size=(3, 3, 3)) * (rng.random((3, 1, 3)) < 0.7)
        matrices = lead, current + 1.5 * np.eye(3), lag, np.ones((3, 1))
        kinds.add(found := kind(solve_by_qz, *matrices))
        assert kind(lambda *m: from_matrices(*m).solve(), *matrices) == found
    assert kinds >= {"unique", "indeterminate", "explosive"}


def test_long_leads_and_lags():
    model = Model(["z = 0.5*z(-3) + e(-2) + e(+1)", "q = z(+4)"], shocks={"e": 1})
    irf = model.solve().irf("e", 13)
    z = np.zeros(17)
    z[2::3] = 0.5 ** np.arange(5)
    np.testing.assert_allclose(irf, np.column_stack([z[:13], z[4:]]), atol=1e-13)
    assert list(irf.columns) == ["z", "q"]


@pytest.mark.parametrize(
    ("values", "kind", "carriers"),
    [
        ({"phi_pi": 0.9}, "indeterminate", {"x", "pi"}),
        ({"phi_pi": 1.0}, "indeterminate", {"pi"}),
        # The shock's root is not the one nearest to the unit circle, yet it is the one at fault.
        ({"rho": 1.5}, "explosive", {"v"}),
        ({"rho": 1.5, "phi_pi": 0.5}, "rank failure", {"v", "x", "pi"}),
    ],
)
def test_a_failure_gives_its_kind_and_carriers(values, kind, carriers):
    with pytest.raises(SolutionError) as caught:
        new_keynesian().solve(**values)
    assert caught.value.kind == kind
    assert (
        carriers <= set(caught.value.variables) <= carriers | ({"x"} if "pi" in carriers else set())
    )
    assert all(name in str(caught.value) for name in carriers)


def test_wrong_timing_is_diagnosed():
    with pytest.raises(SolutionError, match=r"indeterminate.*carried by v.*a lead that should"):
        new_keynesian().replace(policy_shock="v(+1) = rho*v + e").solve()


def test_a_repeated_equation_is_singular():
    with pytest.raises(SolutionError, match=r"singular.*'phillips', 'rule'"):
        new_keynesian().replace(rule="3*pi(-1) = 3*beta*pi + 3*kappa*x(-1)").solve()


SEVERAL_EQUATIONS = [seed for seed in range(60) if len(planted_system(seed)[1]) > 1][:40]


@pytest.mark.parametrize("seed", SEVERAL_EQUATIONS)
def test_a_dependent_equation_never_gives_numbers(seed):
    blocks, P, _ = planted_system(seed)
    weights = np.random.default_rng(seed).normal(size=len(P) - 1)
    with pytest.raises(SolutionError) as caught:
        from_matrices(*(np.vstack([b[1:], weights @ b[1:]]) for b in blocks)).solve()
    assert caught.value.kind == "singular"


def test_a_coefficient_of_zero_can_empty_an_equation():
    with pytest.raises(SolutionError, match=r"'b' says nothing.*pins down y"):
        Model({"a": "x = e", "b": "k*y = k*x"}, {"k": 0}, {"e": 1}).solve()


def test_the_determinacy_map_is_the_taylor_principle():
    model = new_keynesian().extend({"rule": "i = phi_pi*pi + phi_x*x + v"}, {"phi_x": 0})
    found = dsgelib.determinacy_map(
        model, phi_pi=np.linspace(0.503, 1.2, 15), phi_x=np.linspace(0, 3, 7)
    )
    principle = 0.1 * (found.columns.to_numpy() - 1) + 0.01 * found.index.to_numpy()[:, None] > 0
    assert (found.to_numpy() == np.where(principle, "unique", "indeterminate")).all()


def test_a_sweep_marks_what_does_not_solve():
    model = Model(["k*x = e"], {"k": 1}, {"e": 1})
    table = dsgelib.sweep(model, k=np.arange(-0.8, 0.5, 0.2))
    assert table.index[table["status"] != "unique"].tolist() == [0]
    np.testing.assert_allclose(table["x"], [1.25, 1 / 0.6, 2.5, 5, np.nan, 5, 2.5])
    assert dsgelib.sweep(model, lambda s: s.loss("x^2"), k=[2])["value"].item() == 0.25


@pytest.mark.parametrize("seed", range(10))
def test_the_labelled_matrices_are_the_planted_ones(seed):
    blocks, P, Q = planted_system(seed)
    found = from_matrices(*blocks).solve().matrices()
    for ours, planted in zip(found, (*blocks, P, Q, np.eye(2)), strict=True):
        np.testing.assert_allclose(ours, planted, atol=1e-9)


def test_the_matrices_name_auxiliaries_and_multipliers_and_are_copies():
    model = Model(
        {"ar": "x = 0.5*x(-2) + e + u"}, {}, {"e": 2, "u": 3}, correlations={("e", "u"): 0.5}
    )
    found = (solution := model.solve()).matrices()
    assert found.lag.to_dict("index") == {
        "ar": {"x": 0, "x(-1)": -0.5},
        "x(-1)": {"x": -1, "x(-1)": 0},
    }
    assert found.transition.loc["x", "x(-1)"] == pytest.approx(0.5)
    np.testing.assert_allclose(found.shock_covariance, [[4, 3], [3, 9]])
    found.impact.iloc[:] = 0
    assert solution.irf("u", 1, size=1)["x"].item() == pytest.approx(1)

    phillips = Model({"pc": "pi = 0.99*pi(+1) + x + u"}, shocks={"u": 1})
    planned = dsgelib.commitment(phillips, "pi^2 + x^2", ["x"]).matrices()
    assert planned.lead.shape == (1, 2) and list(planned.transition) == ["pi", "x", "multiplier_1"]
