"""Run Dynare on Octave, as an independent check of the library.

    run(text, report="out.x = oo_.dr.ghx;")   any result, as a dict of arrays
    solve(text)                               steady state, standard deviations and responses
    solve_file(path)                          the same for anyone's file, at its first command

Tests call `needs.octave()` first, which skips them where Dynare is absent. That Dynare is the
machine's own, 5.3 on Debian 12. For 6.3, pass `octave=needs.dynare6()` to any of the three.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scipy.io

NAME = "checked_model"  # Dynare refuses some short names
SAVE = "save('-v7', 'oracle_result.mat', 'out');"
COLLECT = """
out.variables = M_.endo_names(1:M_.orig_endo_nbr); out.shocks = M_.exo_names;
out.steady_state = oo_.dr.ys(1:M_.orig_endo_nbr);
if options_.loglinear && options_.logged_steady_state, out.steady_state = exp(out.steady_state); end
out.irfs = struct('none', 0); if isfield(oo_, 'irfs'), out.irfs = oo_.irfs; end
out.variance = []; if isfield(oo_, 'var'), out.variance = diag(oo_.var); end
out.version = dynare_version();
"""
# Takes the place of Dynare's commands, so that an unedited file stops at the first of them.
FIRST_ORDER = """
evalin('base', 'options_.irf_shocks = []; options_ = rmfield(options_, "irf_shocks");');
options_.order = 1; options_.k_order_solver = false; options_.pruning = false;
options_.periods = 0; options_.irf = %d; options_.relative_irf = false;
options_.hp_filter = 0; options_.one_sided_hp_filter = 0; options_.bandpass.indicator = false;
options_.nograph = true; options_.nomoments = false; options_.TeX = false; options_.ar = 1;
options_.nodecomposition = true; options_.conditional_variance_decomposition = [];
options_.noprint = true; options_.impulse_responses.plot_threshold = 0; M_.H = 0;
if ~options_.steadystate_flag && ~options_.ramsey_policy && ~options_.discretionary_policy
  tight = options_; tight.solve_tolf = 1e-12;  %% the default leaves errors near 1e-6
  given = {M_, tight, oo_};
  if dynare_version()(1) > '5'
    given = {[oo_.exo_steady_state; oo_.exo_det_steady_state], M_, tight};
  end
  [ys, ~, info] = evaluate_steady_state(oo_.steady_state, given{:}, true);
  if ~info(1), oo_.steady_state = ys; end
end
[info, oo_, options_, M_] = dynares_stoch_simul(M_, options_, oo_, {});
if info(1), error('Dynare found no solution (code %%d)', info(1)); end
"""
ESTIMATION = """function r = dynare_estimation(varargin)
global M_ options_ oo_ estim_params_
[start, estim_params_, ~, ~, ~, started] = set_prior(estim_params_, M_, options_);
started = set_all_parameters(start, estim_params_, started);
unset = isnan(M_.params); M_.params(unset) = started.params(unset);
unset = diag(M_.Sigma_e) == 0; M_.Sigma_e(unset, unset) = started.Sigma_e(unset, unset);
"""


class DynareFailed(Exception):
    """Dynare stopped with an error; the message ends with its output."""


def _octave(folder, script, timeout, octave):
    program = octave or shutil.which("octave-cli") or shutil.which("octave")
    (folder / "oracle_script.m").write_text(script)
    command = [program, "--no-gui", "--quiet", "--no-history", "oracle_script.m"]
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    try:
        done = subprocess.run(
            command,
            check=False,
            cwd=folder,
            env=one_thread,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=timeout,
        )
    except subprocess.TimeoutExpired:
        raise DynareFailed(f"Dynare did not finish in {timeout} seconds") from None
    log = done.stdout.decode(errors="replace")
    if not (folder / "oracle_result.mat").exists():
        raise DynareFailed(log[-3000:])
    return {
        **scipy.io.loadmat(folder / "oracle_result.mat", simplify_cells=True)["out"],
        "log": log,
    }


def run(text, report="", files=None, timeout=600, octave=None):
    """Run a .mod text in a new Octave process, then the Octave code `report`.

    Returns the fields that `report` gave the struct `out`, and Dynare's output under "log".
    `files` maps names to the text of files that the model needs beside it, such as data.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, content in {f"{NAME}.mod": text, **(files or {})}.items():
            (folder / name).write_text(content, encoding="utf-8")
        script = f"dynare {NAME}.mod noclearall nograph\nout = struct('ran', 1);\n{report}\n{SAVE}"
        return _octave(folder, script, timeout, octave)


def _tidy(out, originals=None):
    def ours(name):
        return (originals or {}).get(name, name)

    variables = [str(name) for name in np.atleast_1d(out["variables"])]
    shocks = [str(name) for name in np.atleast_1d(out["shocks"])]
    irfs = {
        ours(shock): {
            ours(name): np.atleast_1d(out["irfs"][f"{name}_{shock}"]).real.astype(float).tolist()
            for name in variables
            if f"{name}_{shock}" in out["irfs"]
        }
        for shock in shocks
    }
    std = np.sqrt(np.abs(np.atleast_1d(out["variance"]))).tolist()
    levels = np.atleast_1d(out["steady_state"]).real.tolist()
    return {
        "dynare": str(out["version"]),
        "steady_state": dict(zip(map(ours, variables), levels, strict=True)),
        "std": {
            ours(name): value if np.isfinite(value) else None
            for name, value in zip(variables, std, strict=False)  # a run may have no moments
        },
        "irfs": {shock: paths for shock, paths in irfs.items() if paths},
    }


def solve(text, files=None, octave=None):
    """What Dynare reports for a .mod text that it runs unchanged, as plain dicts and lists.

    The keys are "steady_state", "std" (None with a unit root) and "irfs" (by shock, then
    variable). The text's last command must ask for all variables and theoretical moments.
    A name that `to_mod` had to change comes back as the model has it, and "logs" lists any
    variables that it wrote as logs.
    """
    originals = _original_names(text)
    said = re.search(r"These variables are logs: ([^.]*)", text.replace("\n// ", " "))
    logs = [originals.get(name, name) for name in said[1].split(", ")] if said else []
    found = _tidy(run(text, COLLECT, files, octave=octave), originals)
    return found | ({"logs": logs} if logs else {})


def _original_names(text):
    said = re.search(r"Dynare reserves some names, so here ([^.]*)", text.replace("\n// ", " "))
    return {new: old for old, new in re.findall(r"(\w+) is (\w+)", said[1] if said else "")}


def solve_file(path, periods=12, timeout=120, octave=None):
    """Like `solve`, at first order, as an unedited file stands at its first solving command.

    Dynare runs the MATLAB code in the file, in a copy of its folder: give only files you trust.
    """
    path = Path(path)
    stop = FIRST_ORDER % periods + COLLECT + SAVE + "\nexit(0);\nend\n"
    commands = {
        "stoch_simul": "function [info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, names)",
        "dynare_estimation": ESTIMATION,
    }
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "model"
        shutil.copytree(path.parent, folder)
        (folder / f"{path.stem}.m").unlink(missing_ok=True)  # left by Dynare 4, it hides the model
        script = "dynare help\ndynare_config;\n"
        script += "copyfile(which('stoch_simul'), 'dynares_stoch_simul.m');\n"
        for name, head in commands.items():
            (folder / f"{name}.txt").write_text(head + stop)
            script += f"rename('{name}.txt', '{name}.m');\n"
        script += f"rehash; dynare('{path.name}', 'noclearall', 'nograph', 'nostrict')\n"
        return _tidy(_octave(folder, script, timeout, octave))


def gaps(solution, dynare):
    """How far a `Solution` is from a result of `solve`: the worst relative gap of each kind.

    A response is measured against the largest response to its shock, a standard deviation against
    the largest one, and a steady state against its own size (or one, if that is larger).
    """

    def worst(ours, theirs, scale):
        gap = np.abs(np.array(ours, float) - np.array(theirs, float)) / scale
        return float(np.nan_to_num(gap, nan=np.inf).max(initial=0))

    levels = list(dynare["steady_state"].values())
    ours = solution.model.steady_state()[list(dynare["steady_state"])]
    ours = [np.log(x) if name in dynare.get("logs", ()) else x for name, x in ours.items()]
    found = {"steady state": worst(ours, levels, np.maximum(1, np.abs(levels)))}
    for shock, paths in dynare["irfs"].items():
        theirs = np.array(list(paths.values())).T
        ours = solution.irf(shock, periods=len(theirs))[list(paths)]
        found[f"response to {shock}"] = worst(ours, theirs, max(np.abs(theirs).max(), 1e-8))
    if finite := {name: value for name, value in dynare["std"].items() if value is not None}:
        theirs = list(finite.values())
        found["std"] = worst(solution.std()[list(finite)], theirs, max(*theirs, 1e-8))
    return found
