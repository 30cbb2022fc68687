"""The library installs by itself, and solves the papers away from the checkout."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from needs import ROOT, missing

import dsgelib

pytestmark = pytest.mark.skipif(
    not os.environ.get("CI"), reason="it downloads packages, so it runs only when CI is set"
)

USE = """
import importlib.util, json, pathlib, dsgelib
assert not importlib.util.find_spec("sphinx") and not importlib.util.find_spec("numba")
papers = dsgelib.papers
assert len(papers.scorecard("interbank")) and papers.explore("interbank")._repr_mimebundle_()
std = {name: papers.load(name).solve().std().sum() for name in papers.NAMES}
print(json.dumps({"folder": str(pathlib.Path(dsgelib.__file__).parent), "std": std}))
"""


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """A new environment, which both installs share so that NumPy and the rest come only once."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder, cwd=folder)
    return folder / ("Scripts" if os.name == "nt" else "bin") / "python"


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_install_and_solve_elsewhere(python, tmp_path, source):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        missing("this is not a git checkout")
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run("git", "clone", "-q", ROOT, "clone", cwd=tmp_path)
        run(sys.executable, "-m", "build", "--outdir", "dist", "clone", cwd=tmp_path)
        (target,) = tmp_path.glob("dist/*.whl")
    run(python, "-m", "pip", "uninstall", "-q", "-y", "dsgelib", cwd=tmp_path)
    run(python, "-m", "pip", "install", "-q", "--no-compile", target, cwd=tmp_path)

    result = json.loads(run(python, "-c", USE, cwd=tmp_path))
    assert result["folder"].startswith(str(python.parents[1]))
    here = {name: dsgelib.papers.load(name).solve().std().sum() for name in dsgelib.papers.NAMES}
    assert result["std"] == pytest.approx(here, rel=1e-8)
    tracked = run("git", "ls-tree", "-r", "--name-only", "HEAD:dsgelib", cwd=ROOT).splitlines()
    needed = [name for name in tracked if not name.endswith(".md")]
    assert [name for name in needed if not os.path.exists(f"{result['folder']}/{name}")] == []
