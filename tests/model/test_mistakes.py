"""Wrong calls, and input past the limits."""

import inspect
import subprocess
import sys

import pytest
from models import new_keynesian

import dsgelib
from dsgelib import DsgeError, Model

MODEL = new_keynesian()
MISTAKES = {
    "no keyword of irf 'period'. Did you mean 'periods'": lambda: MODEL.solve().irf("e", period=3),
    "no keyword of std 'filter'. Choose from: hp, shocks": lambda: MODEL.solve().std(filter=1),
    "missing 1 required positional argument: 'shock'": lambda: MODEL.solve().irf(),
    r"as name=value or \*\*a_dict": lambda: MODEL.solve({"rho": 0.9}),
    "no keyword of discretion 'beta'": lambda: dsgelib.discretion(MODEL, "pi^2", ["i"], beta=1),
    "no keyword of scorecard 'regime'": lambda: dsgelib.papers.scorecard("interbank", regime=""),
    "a Model, not a Solution": lambda: dsgelib.sweep(MODEL.solve(), rho=[0.1]),
    "a Model, not a str": lambda: dsgelib.commitment("x = e", "x^2", ["x"]),
    "horizon must be a whole number": lambda: MODEL.solve().variance_decomposition(0),
    "'rule': an equation takes one =, not ==, at column 3": lambda: MODEL.replace(rule="i == pi"),
    "minus sign: type the plain character": lambda: MODEL.replace(rule="i = pi − v"),
    "digit two: type the plain character": lambda: MODEL.replace(rule="i = ۲*pi"),
    "deviation of 'e' is above": lambda: MODEL.solve(e=1e200),
    "response of . is above": lambda: Model(["x = 1e200*e", "y = 1e200*x"], {}, {"e": 1}).solve(),
    "rank condition fails": lambda: Model(["x = 2*x(-1) + e", "y = 2*y(+1)"], {}, {"e": 1}).solve(),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("message", MISTAKES)
def test_a_wrong_call_is_named(message):
    with pytest.raises(DsgeError, match=message):
        MISTAKES[message]()


def test_a_checked_call_keeps_its_signature_and_the_errors_of_a_users_function():
    assert list(inspect.signature(MODEL.solve().irf).parameters) == ["shock", "periods", "size"]
    with pytest.raises(TypeError) as caught:
        dsgelib.sweep(MODEL, lambda solution: len(1), rho=[0.5])
    assert not isinstance(caught.value, DsgeError)


def test_an_equation_may_end_as_in_dynare():
    pasted = MODEL.replace(rule="i = phi_pi*pi + v;")
    assert pasted.solve().irf("e").equals(MODEL.solve().irf("e"))
    assert ";;" not in pasted.to_mod()


CAPPED = """
import resource, psutil
from dsgelib import DsgeError, Model

room = psutil.Process().memory_info().vms + 500 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (room, room))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
doubling = {f"d{k + 1}": f"exp(d{k}) + d{k}^2" for k in range(80)} | {"d0": "x(-1)"}
chain = {f"d{k + 1}": f"exp(d{k})" for k in range(5000)} | {"d0": "x(-1)"}
for equations, keywords in [
    (["x = e" + " + e" * 10**6], {}),
    (["x = " + "(" * 50_000 + "e" + ")" * 50_000], {}),
    (["x = " + "9" * 10_000 + "*e"], {}),
    (["x = 9^(9^(9^9))*e"], {}),
    (["x = x(-999999999999) + e"], {}),
    (["x = " + "*".join(f"({k} + x(-1))" for k in range(10_000))], {}),
    ([f"x{k} = e" for k in range(5000)], {}),
    ([f"x{k} = 0.5*x{k}(-400) + e" for k in range(100)], {}),
    (["x = d80 + e"], {"definitions": doubling}),
    (["x = steady_state(d5000) + e"], {"definitions": chain}),
    (["x = e"], {}),
]:
    try:
        Model(equations, shocks={"e": 1}, **keywords).solve().simulate(10**10)
    except DsgeError as error:
        print(str(error).splitlines()[0])
"""
REFUSALS = [
    "limit of 200,000 characters",
    "limit of 60",
    "too large or too long",
    "not a finite real number",
    "limit of 400 periods",
    "limit of 200 factors",
    "limit of 3000 variables",
    "passes 3000 variables",
    "more than 200,000 names",
    "nested too deeply",
    "from 1 to 2,000,000",
]


@pytest.mark.skipif(sys.platform != "linux", reason="the caps on memory and time are Linux's")
def test_past_each_limit_the_refusal_needs_little_memory_or_time():
    done = subprocess.run([sys.executable, "-c", CAPPED], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for line, expected in zip(done.stdout.splitlines(), REFUSALS, strict=True):
        assert expected in line
