"""Mistakes, odd encodings and files past the limits."""

import contextlib
import os
import random
import re
import subprocess
import sys

import pytest
from dynare import store

import dsgelib
from dsgelib import DsgeError

pytestmark = pytest.mark.filterwarnings("ignore::dsgelib.errors.DsgeWarning")


@pytest.mark.parametrize(
    ("part", "text", "message"),
    [
        ("equation", "x = rhoo*x(-1) + e;", "line 7, column 5: .*Did you mean 'rho'"),
        ("equation", "x = rho*x(-1) + e", "line 8, column 1: expected ';' before `end`"),
        ("equation", "x = rho*(x(-1) + e;", r"line 7, column 19: expected an operator or '\)'"),
        ("equation", "x = rho*x(-1) + e\nx = 1;", "line 7, column 18: expected ';'"),
        ("equation", "x = rho*x(−1) + e;", "line 7, column 11: expected a lead or lag"),
        ("equation", "x = rho*x(-1) + e; x = e;", "2 equations for 1 variable"),
        ("equation", "x = x(-1)/(rho - 0.5) + e;", "Equation '1'.*division by zero"),
        ("equation", "x = x(-1) + 1 + e;", "No steady state"),
        ("equation", "x = 3*rho*x(-1) + e;", "(?i)explosive|no stable"),
        ("values", "", "line 4, column 12: the parameter 'rho' is used but never given"),
        ("values", "rho = 1/0;", "line 5, column 7: this has no real value"),
        ("values", "rho = NaN;", "line 5, column 7"),
        ("values", "rho = 0,5;", "line 5, column 8: expected an operator"),
        ("values", "rho = 0.5", "line 5, column 10: expected ';'"),
        ("values", "x = 0.5;", "line 5.*not a parameter"),
        ("values", "parameters x;", "line 5.*already declared"),
        ("values", "var y\nvarexo u;", "line 6, column 1: expected ';' before varexo"),
        ("values", "/* open", r"line 5, column 1: expected \*/"),
        ("values", "rho = 0.5; var y;", "1 equation for 2 variables"),
        ("shocks", "shocks; var u; stderr 1; end;", "line 9, column 13: There is no shock"),
        ("shocks", "shocks; var e = -1; end;", "variance cannot be negative"),
        ("shocks", "shocks; var e; stdev 1; end;", "expected `stderr`"),
        ("shocks", "shocks; var e = 1;\nsteady;", "line 10.*expected `end;`"),
        ("shocks", "shoks; var e = 1; end;", "Did you mean 'shocks'"),
        ("shocks", "steady_state_model; x = 1; end;", "does not solve"),
        ("command", "stoch_simull(order=1);", "line 10.*Did you mean 'stoch_simul'"),
        ("command", "stoch_simul(order=1)", "line 10.*expected ';'"),
        ("command", "stoch_simul(order=1, loglinar);", "line 10.*Did you mean 'loglinear'"),
        ("command", "stoch_simul(partial_information);", "does not support"),
        ("shocks", "homotopy_setup; rho, 0.9; end;", "does not support homotopy_setup"),
        ("command", "model_remove('a');", "does not support model_remove"),
        ("command", "estimated_params; rho, bet_pdf, 0.5, 0.1; end;", "Did you mean 'beta_pdf'"),
        ("command", "discretionary_policy(instruments=(x));", "needs a planner_objective"),
    ],
)
def test_mistake(read, part, text, message):
    with pytest.raises(DsgeError, match=message):
        read(**{part: text}).solve()


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ("x = y + e; [name='again'] 2*x = 2*y + 2*e;", "singular.*'again'"),
        ("x(+1) = 0.5*x + e; y = x;", "indeterminate.*carried by .*x"),
        ("x = 2*x(-1) + e; y = 2*y(+1);", "rank condition"),
    ],
)
def test_no_unique_solution(read, equations, message):
    with pytest.raises(dsgelib.SolutionError, match=message):
        read(f"var x y; varexo e; model; {equations} end;").solve()


def test_a_badly_scaled_model_solves(read):
    model = read("""var x y; varexo e; model; 1e-9*x = 0.5e-9*x(-1) + 1e-9*e;
        y = 1e12*x + 0.5*y(+1); end; shocks; var e = 1; end;""")
    assert model.solve().irf("e", 2)["y"].tolist() == pytest.approx([1e12 / 0.75, 0.5e12 / 0.75])


def test_a_nonlinear_term_in_a_linear_model(read):
    with pytest.raises(DsgeError, match="declared linear"):
        read("var x; varexo e; model(linear); x = x(-1)*x(-1) + e; end;").solve()


def test_what_is_not_a_model_file(tmp_path, write):
    for path, message in [
        (tmp_path / "absent.mod", "no file"),
        (tmp_path, "no file"),
        (None, "needs the path"),
        ("var x;\nmodel;", "needs the path"),
    ]:
        with pytest.raises(DsgeError, match=message):
            dsgelib.read_mod(path)
    for content, message in [("", "no `model;` block"), (b"MATLAB 5.0 MAT-file\0\1", "not a text")]:
        with pytest.raises(DsgeError, match=message):
            dsgelib.read_mod(write(content))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("utf-8", "تورم"),
        ("utf-8-sig", "تورم"),
        ("utf-16", "تورم"),
        ("utf-16-le", "Galí"),
        ("cp1256", "تورم"),
        ("cp1256", "کل"),
        ("latin-1", "Galí"),
        ("latin-1", "inflação"),
    ],
)
def test_encodings(read, write, encoding, word, newline):
    text = write(before=f"% {word}").read_text("utf-8").replace("x;", f"x (long_name='{word}');", 1)
    model = read(text.replace("\n", newline).encode(encoding))
    assert (model.label("x").meaning, model.parameters["rho"]) == (word, 0.5)


def test_a_stray_byte_does_not_garble_the_labels(read, write):
    text = write().read_text().replace("x;", "x (long_name='تورم');", 1)
    assert read(b"% \xe9\n" + text.encode()).label("x").meaning == "تورم"


def test_mutated_text_gives_a_model_or_our_error(write):
    generator = random.Random(5)
    texts = [path.read_text() for path in store.CASES.values()]
    pieces = [re.findall(r"\w+|\s+|\S", text) for text in texts]
    anywhere = [piece for text in pieces for piece in text] + ["1e999", "٣", "é", "/*", "@{", "'"]
    files = {"macros.inc": store.CASES["macros"].with_suffix(".inc").read_text()}
    solved = 0
    for _ in range(int(os.environ.get("DSGELIB_MUTATIONS", 600))):
        text = list(generator.choice(pieces))
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(text))
            text[at : at + generator.randint(0, 2)] = generator.choices(
                generator.choice([anywhere, text]), k=generator.randint(0, 2)
            )
        with contextlib.suppress(DsgeError):
            model = dsgelib.read_mod(write("".join(text), files))
            model.to_mod()
            solved += bool(model.solve())
    assert solved > 20


def doubling(template, count=60):
    return "\n".join(template.format(i + 1, i) for i in range(count))


PAST_THE_LIMITS = {
    "larger than the limit": {"before": "%" * 3_000_000},
    "longer than 200,000 lines": {"before": "\n" * 300_000},
    "steps": {"before": "@#for i in 1:1e12\n@#endfor"},
    "1,000,000 steps": {"before": "@#for i in 1:999\n@#for j in 1:999\n\n@#endfor\n@#endfor"},
    "macros takes": {"before": '@#define a = "x"\n@#for i in 1:99\n@#define a = a + a\n@#endfor'},
    "expanding": {"before": "@#define a = (1:9)^99"},
    "macros expand to": {"before": f"@#for i in 1:9999\n//{'x' * 9999}\n@#endfor"},
    "too deeply": {"before": "@#define f(x) = f(x)\n@{f(1)}"},
    "nested more than 40": {"before": "@#if 1\n" * 5000 + "@#endif\n" * 5000},
    "levels deep": {"before": "@{" + "(" * 9999},
    "includes itself": {"before": '@#include "model.mod"'},
    "files are included": {"before": '@#for i in 1:9999\n@#include "empty.inc"\n@#endfor'},
    "statements": {"before": "a=1;" * 100_000},
    "MATLAB blocks": {"before": "if 1\n" * 999},
    "nested deeper": {"equation": "x = " + "(" * 9999 + "e" + ")" * 9999 + ";"},
    "operators are nested": {"equation": "x = " + "diff(" * 50 + "e" + ")" * 50 + ";"},
    "lead or lag is longer": {"equation": "x = x(-99999999) + e;"},
    "names are declared": {"before": f"var {' '.join(f'v{i}' for i in range(200_000))};"},
    "name is longer": {"before": f"var {'v' * 9999};"},
    "equations are longer": {"equation": ("x = " + "x+" * 90_000 + "e;\n") * 10},
    "expression is too long": {"equation": "x = " + "lognpdf(" * 60 + "e" + ")" * 60 + ";"},
    "norminv is used": {"shocks": f"steady_state_model; x = {'norminv(' * 200}1{')' * 200}; end;"},
    "too large": {"values": "rho = 1e999;"},
    "no real value": {"values": "rho = 9^(9^(9^9));"},
    "written out": {"equation": "# a0 = x;\n" + doubling("# a{0} = a{1}*exp(a{1});") + "x = a60;"},
}
CAPPED = """
import pathlib, resource, sys
import dsgelib.dynare
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
for path in sorted(pathlib.Path(sys.argv[1]).glob("case_*.mod")):
    try:
        print(dsgelib.read_mod(path.rename(path.with_name("model.mod"))))
    except dsgelib.DsgeError as error:
        print(str(error).splitlines()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps on memory and time need Linux")
def test_limits_refuse_within_a_cap_on_memory_and_time(write, tmp_path):
    for number, parts in enumerate(PAST_THE_LIMITS.values()):
        write(files={"empty.inc": ""}, **parts).rename(tmp_path / f"case_{number:02}.mod")
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, tmp_path],
        capture_output=True,
        text=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )
    assert done.returncode == 0, done.stderr[-2000:]
    for expected, message in zip(PAST_THE_LIMITS, done.stdout.splitlines(), strict=True):
        assert expected in message
