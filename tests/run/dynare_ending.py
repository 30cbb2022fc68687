"""Run anyone's file to its end in Dynare 6.3, and keep what it leaves in `M_` and `oo_`."""

import re
import resource
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import scipy.io

sys.path.insert(0, str(Path(__file__).parents[1]))
import needs

FORMAT = 1
# Octave has no screen here, so a file's own figures would stop it before its end.
DRAWING = """figure plot subplot title xlabel ylabel zlabel legend hold grid axis xlim ylim print
saveas gca gcf set line bar area surf mesh hist histogram scatter text sgtitle suptitle box close
clf orient xline yline xticks yticks xticklabels tiledlayout nexttile drawnow pause
axes annotation colormap semilogy loglog stairs fill patch plot3 contour"""
NO_DRAWING = "function varargout = %s(varargin)\nvarargout = num2cell(zeros(1, nargout));\nend\n"
SCRIPT = """
dynare('%s', 'noclearall', 'nograph', 'nointeractive');
global M_ oo_ options_
ending_ = struct('format', %d, 'version', dynare_version());
for part_ = {M_, oo_, options_; ...
    {'endo_names', 'orig_endo_nbr', 'exo_names', 'param_names', 'params', 'Sigma_e', ...
     'maximum_lag'}, ...
    {'steady_state', 'dr', 'irfs', 'var_list', 'mean', 'var', 'autocorr', 'endo_simul', ...
     'variance_decomposition', 'conditional_variance_decomposition', 'forecast', 'osr', ...
     'SmoothedVariables', 'SmoothedShocks', 'posterior_mode', 'mle_mode', 'posterior'}, ...
    {'order', 'periods', 'loglinear', 'logged_steady_state'}}
  for name_ = part_{2}
    if isfield(part_{1}, name_{1}), ending_.(name_{1}) = part_{1}.(name_{1}); end
  end
end
save('-v7', 'dynare_ending.mat', 'ending_');
"""


@contextmanager
def scratch_copy(path):
    """The file in a copy of its folder, with `mh_replic=0` and no `mode_check`, which draws."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(path.parent, Path(scratch, "model")) / path.name
        text = re.sub(rb"\bmh_replic\s*=\s*\d+", b"mh_replic=0", copy.read_bytes())
        if b"mh_replic=0" not in text:
            text = re.sub(rb"\bestimation\s*\(", b"estimation(mh_replic=0, ", text)
        copy.write_bytes(re.sub(rb",\s*mode_check\s*(?=[,)])", b"", text))
        yield copy


def store(path, stored, seconds):
    """Write Dynare's ending as `stored`.mat, or why there is none as `stored`.txt."""
    with scratch_copy(path) as copy:
        folder = copy.parent
        for name in DRAWING.split():
            if name != copy.stem and not (folder / f"{name}.m").exists():
                (folder / f"{name}.m").write_text(NO_DRAWING % name)
        script = SCRIPT % (copy.name.replace("'", "''"), FORMAT)
        done = subprocess.run(
            [needs.dynare6(), "--quiet", "--no-history", "--eval", script],
            check=False,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds)),
        )
        log = done.stdout.decode(errors="replace")
        if (folder / "dynare_ending.mat").exists():
            Path(f"{stored}.log").write_text(log)
            shutil.copy(folder / "dynare_ending.mat", f"{stored}.mat")
        else:
            errors = re.findall(r"(?im)^error: .*", log) or [log[-200:]]
            why = f"over {seconds} CPU seconds" if done.returncode == -9 else errors[0]
            Path(f"{stored}.txt").write_text(f"{' '.join(why.split())}\n\n{log[-3000:]}")


def load(stored):
    ending = scipy.io.loadmat(f"{stored}.mat", simplify_cells=True)["ending_"]
    assert ending["format"] == FORMAT
    if "posterior" in ending:  # the value at the start is only printed
        log = Path(f"{stored}.log").read_text()
        starts = re.findall(r"Initial value of the log posterior \(or likelihood\): *(\S+)", log)
        ending["initial_height"] = float(starts[-1]) if starts else None
    return ending
