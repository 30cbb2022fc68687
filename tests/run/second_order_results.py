"""Dynare 6.3's results at a file's first second-order `stoch_simul`, and our gaps from them.

    python tests/run/second_order_results.py             store those of `second_order/` again
    python tests/run/second_order_results.py PATH ...    compare files, or all those in a folder

Dynare runs the MATLAB code in a file: give only files that you trust.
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
from run.dynare_results import plain

import dsgelib

FOLDER = Path(__file__).with_name("second_order")
STORED = FOLDER / "stored.json"
FORMAT, PERIODS = 1, 12
COMMAND = re.compile(r"^[ \t]*stoch_simul\s*\([^;]*order\s*=\s*2[^;]*;", re.M)
# Both sides get the same shocks. A response is Dynare's own difference of two simulations: its
# mean over shocks and their negatives is the exact expectation.
REPORT = f"""
n = M_.orig_endo_nbr; dr = oo_.dr; out = struct();
out.constant = dr.ys(1:n) + dr.ghs2(dr.inv_order_var(1:n))/2;
out.correction = dr.ghs2(dr.inv_order_var(1:n))/2;
if ~options_.periods && ~options_.nomoments
  out.mean = oo_.mean; out.covariance = oo_.var; out.autocorrelation = diag(oo_.autocorr{{1}});
  if M_.exo_nbr > 1 && ~options_.nodecomposition, out.shares = oo_.variance_decomposition; end
end
sizes = get_lower_cholesky_covariance(M_.Sigma_e, 0);
shocks = sin((1:{PERIODS})'*(1:M_.exo_nbr))*sizes';
hit = 0*shocks; hit(1, :) = sizes(:, find(diag(sizes), 1));
follow = @(e, pruned) simult_(M_, setfield(options_, 'pruning', pruned), dr.ys, dr, e, 2)(1:n, ...
  2:end)' - dr.ys(1:n)';
out.pruned = follow(shocks, true); out.unpruned = follow(shocks, false);
out.response = (follow(hit + shocks, true) - follow(shocks, true) ...
  + follow(hit - shocks, true) - follow(-shocks, true))/2;
"""


def from_dynare(path):
    beside = {
        x.name: x.read_text(errors="replace")
        for x in path.parent.iterdir()
        if x.suffix in (".m", ".inc")
    }
    beside["report_and_stop.m"] = f"{REPORT}{oracle.SAVE}\nexit(0);"
    text = COMMAND.sub(r"\g<0>\nreport_and_stop;\n", path.read_text(errors="replace"))
    found = oracle.run(text + "\nreport_and_stop;\n", "", beside, octave=needs.dynare6())
    return plain({key: value for key, value in found.items() if key != "log"})


def our_step(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dsgelib.DsgeWarning)
        try:
            steps = dsgelib.run_mod(path, progress=False).steps
        except dsgelib.DsgeError as error:
            if not any(x.second_order for x in error.run.steps):
                raise
            steps = error.run.steps
    if step := next((x for x in steps if x.second_order), None):
        return step
    raise dsgelib.DsgeError("No step is of second order.")


def gaps(step, dynare):
    """The largest gap of each result, as a share of its largest number."""
    second, tables, model = step.second_order, step.tables, step.model
    rules, start = second.rules, 0.0 * second.rules.first.states
    n = np.size(dynare["constant"])  # without the variables that EXPECTATION adds
    draws = np.sin(np.outer(np.arange(PERIODS) + 1, np.arange(len(model.shocks)) + 1))
    correction = second.decision_rules()["(correction)"].iloc[:n]
    shock = model.shocks[rules.factor.diagonal().nonzero()[0][0]]
    ours = {
        "constant": second.first_order.centre[:n] + correction,
        "correction": correction,
        "pruned": rules.pruned(draws @ rules.factor.T, start)[:, :n],
        "unpruned": rules.unpruned(draws @ rules.factor.T, start)[:, :n],
        "response": second.irf(shock, PERIODS).iloc[:, :n],
    }
    if "mean" in dynare:
        std = tables["moments"]["std"]
        ours["mean"] = tables["moments"]["mean"]
        ours["covariance"] = tables["correlation"].fillna(0) * np.outer(std, std)
        ours["autocorrelation"] = tables["autocorrelation"][1]
        ours["shares"] = tables.get("variance_decomposition")
    found = {}
    for key, given in dynare.items():
        mine, theirs = np.array(ours[key], float).ravel(), np.array(given, float).ravel()
        gap = np.where(np.isnan(mine) & np.isnan(theirs), 0, np.abs(mine - theirs))
        found[key] = float(gap.max() / max(np.nanmax(np.abs(theirs)), 1e-9))
    return found


def load():
    stored = json.loads(STORED.read_text())
    assert stored.pop("format") == FORMAT
    return stored


def main():
    if len(sys.argv) == 1:
        entries = {"format": FORMAT} | {
            x.stem: from_dynare(x) for x in sorted(FOLDER.glob("*.mod"))
        }
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for given in map(Path, sys.argv[1:]):
        for path in sorted(given.rglob("*.mod")) if given.is_dir() else [given]:
            if path == given or COMMAND.search(path.read_text(errors="replace")):
                try:
                    found = gaps(our_step(path), from_dynare(path))
                    said = ", ".join(f"{key} {gap:.0e}" for key, gap in found.items())
                except (dsgelib.DsgeError, oracle.DynareFailed) as error:
                    said = f"{type(error).__name__}: {str(error)[-400:]}"
                print(f"{path.name}: {said}", flush=True)


if __name__ == "__main__":
    main()
