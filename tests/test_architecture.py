"""The library is what docs/architecture.md says: its layers, its reading path and its surface."""

import ast
import inspect
import json
import pkgutil
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import jedi
import pytest
from needs import ROOT

import dsgelib

PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
SOURCES = [*(ROOT / "dsgelib").rglob("*.py"), *(ROOT / "benchmarks").glob("*.py")]
SOURCES += [*(ROOT / "coursework").glob("*.py"), *(ROOT / "_ext").glob("*.py")]


def in_a_new_process(program, *arguments):
    command = [sys.executable, "-c", program, *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize(
    ("file", "statement", "broken"),
    [
        ("language/syntax.py", "import dsgelib.papers", "Imports point down the layers"),
        ("solve/moments.py", "import dsgelib.model.compiled", "Imports point down the layers"),
        ("model/graph.py", "import dsgelib.model.static", "No circle inside a layer"),
        ("dynare/writer.py", "from dsgelib import Model", "No layer reaches upwards"),
        ("solve/first_order.py", "import dsgelib.solve.search", "The reading path imports no"),
    ],
)
def test_a_wrong_import_inside_a_function_is_caught(tmp_path, file, statement, broken):
    shutil.copytree(ROOT / "dsgelib", tmp_path / "dsgelib")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with (tmp_path / "dsgelib" / file).open("a") as module:
        module.write(f"\n\ndef wrong():\n    {statement}\n")
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 1 and re.search(rf"{broken}.* BROKEN", done.stdout), done.stdout


def test_the_layers_on_the_page_are_those_that_are_checked():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    section = PAGE.partition("## The layers")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (`.*?`) \|", section, re.MULTILINE)
    assert [re.findall(r"\w+", row) for row in rows] == [x.split(" | ") for x in reversed(layers)]


def test_no_module_imports_anothers_private_name():
    """Ruff's SLF001 does the same for attributes."""
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not [x.name for x in node.names if x.name.startswith("_")], path


def code_lines(path):
    """The lines that are not blank, comments or docstrings."""
    text = path.read_text("utf-8")
    statements = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Expr)]
    strings = [node for node in statements if isinstance(node.value, ast.Constant)]
    prose = {line for node in strings for line in range(node.lineno, node.end_lineno + 1)}
    lines = enumerate(map(str.strip, text.splitlines()), 1)
    return sum(number not in prose and line[:1] not in ("", "#") for number, line in lines)


TRACED = """
import json, sys, dsgelib
Model, ran = dsgelib.Model, set()
sys.setprofile(lambda frame, *_: ran.add(frame.f_globals.get("__name__", "")))
equations = ["1/c = beta*alpha*k^(alpha - 1)/c(+1)", "c + k = exp(e)*k(-1)^alpha"]
Model(equations, {"alpha": 0.3, "beta": 0.9}, {"e": 1}, guess={"c": 1, "k": 1}).solve().irf("e")
sys.setprofile(None)
print(json.dumps([name[8:].replace(".", "/") + ".py" for name in ran if name[:8] == "dsgelib."]))
"""


def test_the_reading_path_is_all_that_runs_and_as_long_as_it_says():
    section = PAGE.partition("## The reading path")[2].partition("\n## ")[0]
    path = dict(re.findall(r"^\| \d+ \| `(\S+)` \| (\d+) \|", section, re.MULTILINE))
    beside = re.findall(r"`(\S+\.py)`", section.partition("also run")[2].partition("\n\n")[0])
    assert set(json.loads(in_a_new_process(TRACED))) == {*path, *beside}
    counted = {name: code_lines(ROOT / "dsgelib" / name) for name in path}
    assert counted == pytest.approx({name: int(count) for name, count in path.items()}, abs=5)
    assert sum(counted.values()) < 750


def test_solving_loads_no_algebra_plotting_or_statistics():
    program = (
        "import sys, dsgelib\n"
        "for name in dsgelib.papers.NAMES: dsgelib.papers.load(name).solve().std()\n"
        "solution = dsgelib.read_mod('tests/dynare/cases/growth.mod').solve()\n"
        "solution.irf(solution.model.shocks[0]), solution.model.to_mod()\n"
        "heavy = {'sympy', 'matplotlib', 'ipywidgets', 'statsmodels', 'arviz', 'numba'}\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    assert in_a_new_process(program) == "[]"


UNTOUCHED = """
import gc, os, pkgutil, importlib, random, sys, warnings
import ipywidgets, joblib, matplotlib.figure, numba, numpy, pandas, pooch, scipy.stats, sympy

def state():
    found = gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), sys.getrecursionlimit()
    found += dict(os.environ), sys.path, warnings.filters, random.getstate(), numpy.geterr()
    settings = dict(dict.items(matplotlib.rcParams)), pandas.describe_option(_print_desc=False)
    return repr((found, settings, numpy.get_printoptions(), numpy.random.get_state()))

before, calls = state(), []
for name in ("disable", "enable", "freeze", "unfreeze", "set_threshold"):
    setattr(gc, name, lambda *_, name=name: calls.append(name))
import dsgelib
[getattr(dsgelib, name) for name in dsgelib.__all__]
for module in pkgutil.walk_packages(dsgelib.__path__, "dsgelib."):
    importlib.import_module(module.name)
print(calls, state() == before)
"""


def test_importing_changes_no_global_state():
    assert in_a_new_process(UNTOUCHED) == "[] True"


def test_a_type_checker_sees_the_names_and_the_keywords(tmp_path):
    modules = dsgelib, dsgelib.display, dsgelib.estimate
    names = [f"{module.__name__}.{name}" for module in modules for name in module.__all__]
    program = ["import dsgelib", "dsgelib.Modle", "dsgelib.Model([], gess={})"]
    program += ["dsgelib.Model([], logs=3)", "dsgelib.Model([]).solve().model.nme"]
    program += [f"reveal_type({name})" for name in [*names, "dsgelib.__version__"]]
    (tmp_path / "user.py").write_text("\n".join(program))
    command = [sys.executable, "-m", "mypy", "--no-site-packages", "--follow-imports=silent"]
    command += ["--cache-dir", tmp_path / "cache", tmp_path / "user.py"]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert re.findall(r"user.py:(\d+): error", output) == ["2", "3", "4", "5"], output
    revealed = re.findall(r'Revealed type is "(.*)"', output)
    assert len(revealed) == len(names) + 1 and "Any" not in revealed


def test_an_editor_completes_the_names_and_the_keywords():
    def completions(text):
        script = jedi.Script(f"import dsgelib\n{text}", project=jedi.Project(ROOT))
        return {found.name for found in script.complete()}

    assert completions("dsgelib.") >= {*dsgelib.__all__, "DsgeWarning", "DataError", "__version__"}
    keywords = inspect.signature(dsgelib.Model).parameters
    assert len(keywords) == 16 and completions("dsgelib.Model(") >= {f"{k}=" for k in keywords}


def public_calls():
    page = (ROOT / "book" / "appendix" / "api.md").read_text("utf-8")
    names = re.findall(r"\.\. auto(?:function|class):: ([\w.]+)(\(\))?", page)
    for name, is_made_for_you in [
        *names,
        *((f"dsgelib.derive.{x}", "") for x in dsgelib.derive.__all__),
    ]:
        item = pkgutil.resolve_name(name)
        if not is_made_for_you:
            yield pytest.param(item, id=name)
        for member in vars(item) if inspect.isclass(item) else ():
            if not member.startswith("_") and callable(method := getattr(item, member)):
                yield pytest.param(method, id=f"{name}.{member}")


@pytest.mark.parametrize("call", list(public_calls()))
def test_a_docstring_gives_every_parameter_and_the_result(call):
    parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(call), flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))
    heads = re.findall(r"^\S[^:\n]*", sections.get("Parameters", ""), re.MULTILINE)
    signature = inspect.signature(call)
    assert set(re.findall(r"\w+", " ".join(heads))) == signature.parameters.keys() - {"self"}
    has_result = not inspect.isclass(call) and signature.return_annotation != "None"
    assert ("Returns" in sections) == has_result
    works = (ROOT / "book" / "references.bib").read_text("utf-8").split("@")
    for author, year in re.findall(r"(\w+)\s+\((\d{4})\)", sections.get("References", "")):
        assert any(f"{author}," in work and f"year = {{{year}}}" in work for work in works)
