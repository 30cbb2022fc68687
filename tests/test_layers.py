"""Imports point one way, so that the solver can be read, and loaded, without the rest."""

import ast
import subprocess
import sys

from needs import ROOT

ORDER = [
    "errors",
    "language",
    "model",
    "dynare",
    "solve",
    "estimate",
    "replicate",
    "display",
    "derive",
    "papers",
]


def test_modules_import_only_earlier_layers():
    for file in (ROOT / "dsgelib").rglob("*.py"):
        layer = file.relative_to(ROOT / "dsgelib").parts[0].removesuffix(".py")
        for statement in ast.parse(file.read_text(encoding="utf-8")).body:
            if isinstance(statement, ast.ImportFrom) and (statement.module or "").startswith(
                "dsgelib."
            ):
                imported = statement.module.split(".")[1]
                assert ORDER.index(imported) <= ORDER.index(layer), f"{file} imports {imported}"


def test_solving_a_paper_loads_no_plotting_or_statistics():
    program = (
        "import sys, dsgelib\n"
        "for name in dsgelib.papers.NAMES: dsgelib.papers.load(name).solve().std()\n"
        "heavy = {'matplotlib', 'ipywidgets', 'statsmodels', 'arviz', 'numba'}\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.strip() == "[]", run.stderr
