"""Where Dynare ends on each file in `cases/`, kept for machines that lack Dynare.

Make the results again, after a case changes, with `python tests/run/dynare_results.py [NAME ...]`.
"""

import json
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
import oracle

FOLDER = Path(__file__).with_name("cases")
STORED = Path(__file__).with_name("stored.json")
FORMAT = 1
REFUSED = ("qz_criterium",)
CASES = [path.stem for path in sorted(FOLDER.glob("*.mod")) if path.stem not in REFUSED]
REPORT = """
n = M_.orig_endo_nbr;
for name = {'irfs', 'mean', 'variance_decomposition', 'conditional_variance_decomposition', ...
    'SmoothedVariables', 'SmoothedShocks', 'forecast', 'MarginalDensity', 'posterior_mode', ...
    'posterior_std_at_mode', 'mle_mode', 'mle_std_at_mode', 'posterior_mean', 'posterior_std', ...
    'posterior_hpdinf', 'posterior_hpdsup', 'PosteriorIRF', 'PointForecast'}
  if isfield(oo_, name{1}), out.(name{1}) = oo_.(name{1}); end
end
if isfield(oo_, 'PosteriorIRF')
  out.PosteriorIRF = rmfield(oo_.PosteriorIRF.dsge, {'Median', 'Var', 'deciles'});
  out.PointForecast = rmfield(oo_.PointForecast, {'Median', 'Var', 'deciles'});
  out.SmoothedVariables = oo_.SmoothedVariables.Mean; out.SmoothedShocks = oo_.SmoothedShocks.Mean;
  out.variance = oo_.PosteriorTheoreticalMoments.dsge.covariance.Mean.x.x;
end
if isfield(oo_, 'var') && ~isempty(oo_.var), out.var = oo_.var; end
if isfield(oo_, 'autocorr'), out.autocorr = diag(oo_.autocorr{1}); end
if isfield(oo_, 'osr'), out.loss = oo_.osr.objective_function; end
if isfield(oo_, 'shock_decomposition')
  out.shock_decomposition = squeeze(oo_.shock_decomposition(1, :, :))';
end
if isfield(oo_.dr, 'eigval'), out.moduli = min(sort(abs(oo_.dr.eigval)), 1e9); end
if exist('dataset_', 'var') && ~isempty(dataset_) && ~isfield(oo_, 'posterior_mean')
  options_.qz_criterium = 1 + 1e-6; options_.riccati_tol = 1e-14;
  bounds = struct('lb', -Inf, 'ub', Inf);
  out.log_density = -dsge_likelihood(get_all_parameters(estim_params_, M_), dataset_, ...
    dataset_info, options_, M_, estim_params_, bayestopt_, bounds, oo_);
end
out.parameters = cell2struct(num2cell([M_.params; sqrt(diag(M_.Sigma_e))]), ...
  [M_.param_names; M_.exo_names]);
"""


def plain(item):
    if isinstance(item, dict):
        return {key: plain(value) for key, value in item.items()}
    if np.ndim(item):
        return [plain(value) for value in item]
    return float(f"{np.real(item):.10g}") if np.isfinite(item) else None


def from_dynare(name):
    beside = {x.name: x.read_text() for x in FOLDER.iterdir() if x.suffix in (".m", ".inc")}
    found = oracle.run((FOLDER / f"{name}.mod").read_text(), REPORT, beside, timeout=3000)
    return plain({key: value for key, value in found.items() if key not in ("log", "ran")})


def load():
    stored = json.loads(STORED.read_text())
    assert stored["format"] == FORMAT
    return stored


def main():
    for name in sys.argv[1:] or CASES:
        found = from_dynare(name)
        entries = (load() if STORED.exists() else {"format": FORMAT}) | {name: found}
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
