"""Dynare 6's paths for each file in `paths/`, kept for machines that lack Dynare.

python tests/run/paths_results.py            # make them again
python tests/run/paths_results.py FOLDER     # compare on every such file under another folder
"""

import json
import re
import sys
import warnings
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
import needs
import oracle

import dsgelib

FOLDER = Path(__file__).with_name("paths")
STORED = FOLDER / "stored.json"
FORMAT = 1
SOLVER = re.compile(r"(?m)^[ \t]*(perfect_foresight_solver|simul|occbin_solver)\b[^;]*;")
PLOTS = re.compile(r"(?m)^[ \t]*(rplot|occbin_graph|figure|subplot|plot|axis|title)\b.*")
TIGHT = """options_.dynatol.f = 1e-11; options_.dynatol.x = 1e-11;
options_.solve_tolf = 1e-12; options_.solve_tolx = 1e-12; options_.simul.steady_tolf = 1e-12;
"""
REPORT = """
if isfield(oo_, 'occbin'), paths = oo_.occbin.simul.piecewise;
else, paths = oo_.endo_simul(:, M_.maximum_lag + (1:options_.periods))'; end
for j = 1:M_.orig_endo_nbr, out.paths.(M_.endo_names{j}) = paths(:, j); end
"""


def from_dynare(text):
    """The last paths, with Dynare's tolerances of about 1e-5 made tight."""
    beside = {x.name: x.read_text() for x in FOLDER.glob("*.inc")}
    text = TIGHT * ("lmmcp" not in text) + PLOTS.sub("", text)  # lmmcp may then never stop
    found = oracle.run(text, REPORT, beside, 120, needs.dynare6())["paths"]
    return {name: [float(f"{x:.10g}") for x in path] for name, path in found.items()}


def gap(file, dynare):
    """The largest difference of our last paths, as a share of one plus the level."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dsgelib.DsgeWarning)
        run = dsgelib.run_mod(file, progress=False)
    ours = [step.tables["paths"] for step in run.steps if "paths" in step.tables][-1]
    assert list(ours) == list(dynare)
    theirs = np.transpose(list(dynare.values()))
    return (np.abs(ours.loc[1:].to_numpy() - theirs) / (1 + np.abs(theirs))).max()


def load():
    stored = json.loads(STORED.read_text())
    assert stored.pop("format") == FORMAT
    return stored


def store():
    found = {x.stem: from_dynare(x.read_text()) for x in sorted(FOLDER.glob("*.mod"))}
    lines = (f"{json.dumps(k)}: {json.dumps(v)}" for k, v in ({"format": FORMAT} | found).items())
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def compare(folder):
    """Our side runs each file as it is. Dynare's stops at the last solver, before the plots."""
    for file in sorted(Path(folder).rglob("*.mod")):
        if not SOLVER.search(text := file.read_text("utf-8", "replace")):
            continue
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", dsgelib.DsgeWarning)
                dsgelib.run_mod(file, progress=False)
        except dsgelib.DsgeError as error:
            print(f"{file.stem}: refused. {error}", flush=True)
            continue
        end = list(SOLVER.finditer(text))[-1].end()
        closers = re.findall(r"@#\s*endif", text)[len(re.findall(r"@#\s*endif", text[:end])) :]
        opened = len(re.findall(r"@#\s*if", text[end:]))
        text = "\n".join([text[:end], *closers[opened:], ""])
        try:
            print(f"{file.stem}: {gap(file, from_dynare(text)):.1e}", flush=True)
        except Exception as error:
            print(f"{file.stem}: not compared. {str(error)[-300:]}", flush=True)


if __name__ == "__main__":
    compare(sys.argv[1]) if sys.argv[1:] else store()
