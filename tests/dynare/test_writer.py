import math
import random

import needs
import numpy as np
import oracle
import pytest
from dynare import store

from dsgelib import Model, papers
from dsgelib.model.records import Label, Parameter, Prior

pytestmark = pytest.mark.filterwarnings("error", "ignore:The standard deviation of .* is zero")
HOSTILE = "a'); disp('RAN'); %\n@#error \"x\"\n@{1/0} */ $ end; \\"
GROWTH = {
    "equations": {
        "capital": "k = s*y + (1 - d)*k(-1)",
        "output": "y = k(-1)^0.3 + e",
        "gap": "z = y - 2",
    },
    "parameters": {"s": 0.2, "d": "s/2"},
    "shocks": {"e": "d/10"},
}
CLOSED_FORM = {"k": "(s/d)^(1/0.7)", "y": "k^0.3", "z": "y - 2"}
MODELS = {
    "reserved names": Model(
        [
            "growth = discount*growth(-1) + Order",
            "_x = growth + for*growth_",
            "growth_ = zeros*_x(+1) + end",
        ],
        {"discount": 0.5, "for": 0.1, "zeros": 0.2},
        {"Order": 1, "end": 0.5},
    ),
    "words of the parsers, and of the code that they write": Model(
        ["target = shift*target(-1) + lag", "std = Variable*std(+1) + find*target*isoctave"],
        {"shift": 0.5, "Variable": 0.1, "find": 2, "isoctave": 3, "mkdir": 1, "filesep": 1},
        {"lag": 1},
    ),
    "hostile labels": Model(
        {HOSTILE: "x = rho*x(-1) + e"},
        {"rho": Parameter(0.5, "a'}", HOSTILE, "assumed", HOSTILE, printed=HOSTILE)},
        {"e": Parameter(1, "e'", HOSTILE, "printed", HOSTILE)},
        name=HOSTILE,
        labels={"x": Label(HOSTILE, HOSTILE, "تورم")},
    ),
    "functions that Dynare lacks": Model(
        [
            "x = 0.2 + 0.5*x(-1) + e",
            "y = sinh(x)*cosh(x) + tanh(x)^2 - asinh(x)/acosh(1 + x) + atanh(x) - erfc(x)",
        ],
        shocks={"e": 0.1},
        guess={"x": 0.3},
    ),
    "some logs, closed form": Model(**GROWTH, steady_state=CLOSED_FORM, logs=["k", "y"]),
    "some logs, guess": Model(**GROWTH, guess={"k": 2, "y": 1}, logs=["k"]),
    "priors, closed form": Model(
        **GROWTH, steady_state=CLOSED_FORM, priors={"s": Prior("beta", 0.2, 0.1)}
    ),
    "a constant, a unit root and an unused shock": Model(
        ["x = 1 + 0.5*x(-1) + e", "p = p(-1) + x - 2"], shocks={"e": 1, "unused": 1}
    ),
}


def assert_same(first, second):
    """By position, since a reserved name is changed."""
    first, second = first.solve(), second.solve()
    for one, other in zip(first.model.shocks, second.model.shocks, strict=True):
        np.testing.assert_allclose(first.irf(one, 6), second.irf(other, 6), rtol=1e-8, atol=1e-12)


@pytest.mark.parametrize("name", MODELS)
def test_read_back(name, read):
    assert_same(MODELS[name], read(MODELS[name].to_mod()))


@pytest.mark.parametrize("octave", [needs.octave, needs.dynare6], ids=["5.3", "6.3"])
@pytest.mark.parametrize("name", MODELS)
def test_dynare_runs_it(name, octave):
    solution, dynare = MODELS[name].solve(), oracle.solve(MODELS[name].to_mod(), octave=octave())
    responses = np.array(list(next(iter(dynare["irfs"].values())).values())).T
    np.testing.assert_allclose(responses, solution.irf(MODELS[name].shocks[0], 40), atol=1e-9)


def test_labels_stay_text_in_dynare():
    needs.octave()
    found = oracle.run(MODELS["hostile labels"].to_mod(), "out.name = M_.endo_names_long{1};")
    assert "RAN" in found["name"]
    assert "\nRAN" not in found["log"]


@pytest.mark.parametrize(("name", "regime"), store.regimes())
def test_a_paper_reads_back_with_its_labels_and_priors(name, regime, read):
    model = papers.load(name, regime)
    back = read(model.to_mod())
    assert_same(model, back)
    assert list(back.equations) == list(model.equations)
    assert back.statement.priors == model.statement.priors
    assert back.label(back.variables[0]) == model.label(model.variables[0])


def test_origins_are_comments():
    rho = Parameter(0.9, r"\rho", "persistence", "corrected", "a misprint", printed=9)
    text = Model({"ar": "x = rho*x(-1) + e"}, {"rho": rho}, {"e": 1}).to_mod()
    assert "rho = 0.9;  // corrected: a misprint; the paper prints 9" in text
    assert r"rho $\rho$ (long_name='persistence')" in text


def test_a_formula_follows_an_estimate_after_export(read):
    priors = {"a": Prior("beta", 0.2, 0.1), "e": Prior("inv_gamma", 1, math.inf)}
    model = Model(["x = rho*x(-1) + e"], {"a": 0.2, "rho": "2*a"}, {"e": 1}, priors=priors)
    assert read(model.to_mod()).solve(a=0.4).irf("e", 2)["x"].tolist() == pytest.approx([1, 0.8])


@pytest.mark.parametrize("seed", range(25))
def test_write_then_read_gives_the_same_model(seed, read):
    generator = random.Random(seed)

    def constant(names, depth=3):
        if depth == 0 or generator.random() < 0.2:
            return generator.choice([*names, repr(generator.random()), "1e-3", "2"])
        form = generator.choice(
            ["{} + {}", "{} - ({})", "({})*-({})", "({})/(2 + ({})^2)", "max({}, {})", "({} < {})"]
        )
        return form.format(constant(names, depth - 1), constant(names, depth - 1))

    parameters = {"a": generator.uniform(-1, 1), "b": f"sin({constant(['a'])})"}
    variables = [f"x{i}" for i in range(generator.randint(1, 5))]
    equations = {
        f"about {name}": f"{name} = e({-generator.randint(0, 2)}) + u"
        + "".join(
            f" + 0.1*cos({constant(parameters)})*{other}({generator.randint(-3, 3)})"
            for other in variables
        )
        for name in variables
    }
    shocks = {"e": generator.random(), "u": "1 + a^2"}
    model = Model(equations, parameters, shocks, correlations={("e", "u"): "b/2"})
    back = read(model.to_mod())
    assert back.compiled.scope.trees == model.compiled.scope.trees
    assert (back.variables, back.parameters) == (model.variables, model.parameters)
    assert_same(model.calibrate(a=0.3), back.calibrate(a=0.3))
