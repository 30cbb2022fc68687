"""The five sets. Answers worked by hand are checked by the solver, and the others by hand."""

import dataclasses
import itertools
from functools import cache

import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import dsgelib
from coursework import CourseError
from coursework.problem_sets import SOURCE, TOLERANCE, ProblemSet, read_ranges
from dsgelib import papers

SETS = tuple(read_ranges(SOURCE))
STUDENTS = [f"4001{n:04}" for n in range(6)]


@cache
def solved(name):
    """Everything that a source notebook defines, after running it with its hidden tests."""
    scope = {}
    for cell in ProblemSet.load(name).notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, scope)
    return scope


def block(model, names, **held):
    """The impact of a unit shock `e` on some of a model's equations, with the rest `held`."""
    equations = {name: model.equations[name] for name in names}
    equations |= {f"held_{name}": f"{name} = {value}" for name, value in held.items()}
    return dsgelib.Model(equations, dict(model.parameters), {"e": 1}).solve().irf("e").loc[1]


def test_five_papers_have_a_set():
    assert len(set(SETS) & set(papers.NAMES)) >= 5


@pytest.mark.parametrize("name", SETS)
def test_source_passes_its_own_tests_and_is_worth_ten_marks(name):
    problem_set = ProblemSet.load(name)
    assert solved(name)["calibration"].keys() == problem_set.ranges.keys()
    assert sum(cell.metadata.nbgrader.points for cell in problem_set.tests.values()) == 10
    for answer, cell in problem_set.tests.items():
        right = solved(name)[answer]
        exec(cell.source, solved(name) | {answer: right * (1 + 0.9 * TOLERANCE)})
        for wrong in (right * (1 + 1.1 * TOLERANCE), -right, 0, np.nan):
            with pytest.raises(AssertionError):
                exec(cell.source, solved(name) | {answer: wrong})


@pytest.mark.parametrize("name", SETS)
def test_draws_solve_and_a_classmates_answers_earn_little(name):
    problem_set = ProblemSet.load(name)
    keys = [problem_set.assign("term", student)[1] for student in STUDENTS]
    shares = [
        np.mean([abs(theirs[k] - ours[k]) <= TOLERANCE * abs(ours[k]) for k in ours])
        for ours, theirs in itertools.permutations(keys, 2)
    ]
    assert max(shares) < 1
    assert np.mean(shares) < 0.1


def test_a_draw_never_changes():
    """A course made again from its roster and secret must give the same copies."""
    drawn = [ProblemSet.load(name).draw("رمز", "00123") for name in SETS[:5]]
    assert [list(values.values()) for values in drawn] == [
        [2.591, 0.167, 0.344, 0.352, 0.64, -1.31, -0.76, -1.86, 0.435],
        [0.144, 1.231, 1.111, 0.489, 11.105, 0.681, 1.728, 0.727, 1.613],
        [0.986, 0.029, 0.433, 0.643, 0.283, 1.062, 0.612, -1.007, 0.593],
        [0.531, 0.356, 1.571, 0.547, 0.025, 0.751, 0.306, 1.721, 0.027],
        [0.606, 0.533, 0.289, 0.339, 2.284, 0.437, -1.666, -1.386],
    ]


def test_a_draw_depends_on_id_and_secret_and_stays_in_range():
    problem_set = ProblemSet.load("interbank")
    draws = [problem_set.draw(secret, str(n)) for secret in "ab" for n in range(200)]
    assert len({tuple(draw.values()) for draw in draws}) == 400
    for name, (low, high) in problem_set.ranges.items():
        values = [draw[name] for draw in draws]
        assert low <= min(values) < low + 0.05 * (high - low)
        assert high - 0.05 * (high - low) < max(values) <= high


def test_a_draw_that_does_not_solve_or_is_taken_is_replaced():
    code = (
        "import dsgelib\n"
        "sd = dsgelib.Model(['x = rho*x(-1) + e'], calibration, {'e': 1}).solve().std()['x']"
    )
    test = new_code_cell(metadata={"nbgrader": {"grade": True, "grade_id": "sd"}})
    toy = ProblemSet("toy", new_notebook(), {"rho": [0.1, 2]})
    toy.notebook.cells = [new_code_cell(code), test]
    assert any(toy.draw("s", student)["rho"] > 1 for student in STUDENTS)
    for student in STUDENTS:
        values, answers = toy.assign("s", student)
        assert answers["sd"] == pytest.approx((1 - values["rho"] ** 2) ** -0.5)
    assert toy.assign("s", STUDENTS[-1], taken=[answers])[0] != values
    with pytest.raises(CourseError, match=r"None of 20 draws.*SolutionError"):
        dataclasses.replace(toy, ranges={"rho": [1.5, 2]}).assign("s", "1")


def test_exchange_pressure():
    ours = solved("exchange_pressure")
    model, solution = ours["model"], ours["solution"]
    names = "cpi investment_price consumer_imports capital_imports imports exports reserves"
    held = dict.fromkeys(["rer", "p_fc", "p_fi"], "e")
    held |= dict.fromkeys(["c", "inv", "oil", "y_star", "pi_star"], 0)
    assert ours["reserve_gain"] == pytest.approx(block(model, names.split(), **held)["fr"])
    assert ours["oil_share"] == pytest.approx(solution.variance_decomposition(4)["e_oil"]["emp"])
    assert ours["risk"] == pytest.approx((solution.simulate(50_000)["fr"] < -15).mean(), rel=0.1)
    noisy, blind = model.solve(e_emp=ours["noise"]), model.solve(phi_emp=0)
    assert noisy.std()["y"] == pytest.approx(blind.std()["y"])

    levels = model.extend({"prices": "P = P(-1) + pi_c", "rate": "E = E(-1) + de"}).solve()
    rial, money = (levels.irf(shock, 400).eval("P / E") for shock in ("e_de", "e_v"))
    assert ours["pass_through"] == pytest.approx(rial[4])
    assert rial[1] < 0.25 < 0.6 < money[1]
    assert (rial[400], money[400]) == pytest.approx((1, 1), abs=1e-3)


def test_interbank():
    ours = solved("interbank")
    model, solution, p = ours["model"], ours["solution"], ours["model"].parameters
    nearby = model.calibrate(rr_bar=p["rr_bar"] + 1e-7).parameters
    assert ours["loan_rate_rise"] == pytest.approx((nearby["R_l"] - p["R_l"]) / 1e-7, rel=1e-5)
    oil = solution.irf("e_oil").loc[1]
    offset = -(p["s_g"] * oil["d_g"] + p["s_c"] * oil["d_c"])
    assert ours["sterilised"] == pytest.approx(offset / (p["s_fr"] * oil["fr"]))
    sums = model.extend({"prices": "P = P(-1) + pi", "lost": "Y = Y(-1) + y"}).solve()
    assert ours["sacrifice"] == pytest.approx(sums.irf("e_i").eval("Y / P")[20])
    leaning = model.replace(reserve_ratio=f"rr = {ours['lean']}*loans").solve()
    assert leaning.std()["loans"] == pytest.approx(0.9 * solution.std()["loans"])

    news = ours["with_news"].solve().irf("e_news", 4)
    rule = p["rho_i"] * news["i_ib"].shift(fill_value=0) + p["phi_pi"] * news["pi"]
    rule += p["phi_y"] * news["y"] + p["phi_mu"] * news["mu"]
    assert (news["i_ib"] - rule).tolist() == pytest.approx([0, 0, 0.01, 0], abs=1e-12)
    assert (news.loc[1:2, ["pi", "i_ib"]] < 0).all(axis=None)
    assert solution.irf("e_i")["y"][1] < 0 < ours["announced"]


def test_fiscal_oil():
    ours = solved("fiscal_oil")
    model, solution, p = ours["model"], ours["solution"], ours["model"].parameters
    oil, discount = solution.irf("e_oil", 2000, 100)["oil"], p["beta"] ** np.arange(2000)
    assert discount @ (oil - ours["annuity"]) == pytest.approx(0, abs=1e-8)
    assert ours["capital"] == pytest.approx(solution.irf("e_ig", size=10)["kg"][8])
    rial = solution.irf("e_cg", size=1 / p["cg_y"]).loc[1]
    rest = p["inv_y"] * rial["inv"] + p["alpha"] * rial["z"]
    assert ours["crowding_out"] == pytest.approx(1 + rest - rial["y"])
    # The list turns one shock into a known path, so compare the totals that are spent.
    slow, fast = ours["waiting"].solve().irf("e_oil", 2000), solution.irf("e_oil", 2000)
    assert slow["ig"].sum() == pytest.approx(fast["ig"].sum())
    assert ours["calm"] == pytest.approx(np.linalg.norm(slow["y"]) / np.linalg.norm(fast["y"]))

    planned = papers.load("fiscal_oil", "discretion", **_without(ours["calibration"], "omega_y"))
    first, second = planned.solve(), planned.solve(lambda_y=p["lambda_y"] / 4)
    society = f"(pi - pistar)^2 + {model.parameters['lambda_y']}*y^2"
    assert ours["delegation"] == pytest.approx(second.loss(society) / first.loss(society))
    assert ours["delegation"] < 1
    assert second.std()["pi"] < first.std()["pi"] and second.std()["y"] > first.std()["y"]


def _without(values, name):
    return {key: value for key, value in values.items() if key != name}


def test_trade_balance():
    ours = solved("trade_balance")
    model, solution = ours["model"], ours["solution"]
    first = block(model, ["cpi", "depreciation"], de="10*e", pi_H=0, pi_N=0, pi_star=0)
    assert ours["first_round"] == pytest.approx(first["rer"])
    floating, beta = 100 * solution.irf("e_p", 4), model.parameters["beta"]
    assets = floating["d"]
    assert floating["z_p"][1] == pytest.approx(1)
    assert ours["repaid"] == pytest.approx((beta * assets - assets.shift(fill_value=0)).sum())
    pegged = 100 * ours["pegged"].solve().irf("e_p").loc[1]
    assert pegged["i"] == pytest.approx(1, rel=0.05)  # the rate must follow the premium
    assert ours["pegged_gap"] < 0 < floating["x"][1]
    assert pegged["c"] < floating["c"][1] < 0 < pegged["rer"] < floating["rer"][1] / 2
    assert model.solve(h3=ours["fear"]).irf("e_p")["x"][1] == pytest.approx(0, abs=1e-10)
    quiet = {shock: 0 for shock in model.shocks if shock != "e_p"}
    sample = model.solve(**quiet).simulate(100_000).to_dict("series")
    slope = np.polyfit((sample["i"] - sample["i_star"])[:-1], sample["de"][1:], 1)[0]
    assert ours["slope"] == pytest.approx(slope, rel=0.05)


def test_balance_of_payments():
    ours = solved("balance_of_payments")
    model, solution, loss = ours["model"], ours["solution"], ours["loss"]
    names = ["input_import_phillips", "input_import_price", "input_import_cost"]
    alone = block(model.calibrate(tau_fn=0), names, rer=0, pi=0, e_fn="e")
    assert ours["passed_on"] == pytest.approx(alone["p_fn"])
    sizes = {"oil_exports": -0.2, "export_cost": 0.1}
    sizes |= {f"{good}_import_cost": 0.1 for good in ("consumer", "capital", "input")}
    hit = {name: f"{model.equations[name]} + ({size})*e" for name, size in sizes.items()}
    package = model.extend(hit, shocks={"e": 100})
    assert ours["drain"] == pytest.approx(-package.solve().irf("e", 40)["fr"].min())
    assert package.solve(k2=ours["cover"]).irf("e", 40)["fr"].min() == pytest.approx(-10)
    oil, cost = solution.irf("e_oil", 3000), solution.irf("e_x", 3000)
    cross = sum(model.parameters[f"lambda_{x}"] * oil[x] @ cost[x] for x in ("pi", "y", "rer"))
    assert ours["together"] == pytest.approx(1 - 2 * 0.8 * cross / solution.loss(loss))
    lasting = model.solve(rho_oil=ours["lasting"])
    assert lasting.loss(loss, "e_oil") == pytest.approx(3 * solution.loss(loss, "e_oil"))
