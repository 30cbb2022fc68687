"""Time dsgelib and Dynare on the same exported models and data, and check that they agree."""

from __future__ import annotations

import compileall
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import lapack

import dsgelib
from benchmarks.dynare import MODEL, estimation_files, in_dynare, octave
from benchmarks.timing import BATCH_SECONDS, BATCHES, figure, per_call, print_table, process
from dsgelib import Model, Posterior, Prior, papers
from dsgelib.core.solving import timing_of
from dsgelib.dynare.writer import Writer
from dsgelib.solve import first_order

QUARTERS, OBSERVED = 200, 5
# Successive calls move one parameter by these shares, so that neither side can reuse an answer.
MOVES = (1.0, 0.98, 0.96, 0.99, 0.97)
PROCESSES = 5
STATE = "oo_.dr, oo_.steady_state, oo_.exo_steady_state, oo_.exo_det_steady_state"
OCTAVE_TIMER = f"""
function seconds = per_call(call)
  call(0); times = []; count = 0;
  for batch = 1:{BATCHES}
    start = cputime; first = count;
    while cputime - start < {BATCH_SECONDS}, call(++count); end
    times(end + 1) = (cputime - start) / (count - first);
  end
  seconds = min(times);
end
function M = moved(M, at, k)
  moves = {list(MOVES)}; M.params(at) *= moves(mod(k, numel(moves)) + 1);
end
"""
RESPONSES = """import sys, dsgelib
solution = dsgelib.read_mod(sys.argv[1]).solve()
responses = [solution.irf(shock, 40) for shock in solution.model.shocks]
"""


@dataclass(frozen=True)
class Case:
    title: str
    model: Model
    parameter: str

    def override(self, k: int) -> dict[str, float]:
        return {self.parameter: self.model.parameters[self.parameter] * MOVES[k % len(MOVES)]}


def cases() -> list[Case]:
    """Each paper in its first regime and any with a planner, moving a policy coefficient."""
    found = []
    for paper in map(papers.get, papers.NAMES):
        for number, regime in enumerate(paper.regimes):
            model = paper.model(regime)
            if not number or model.statement.planner:
                parameter = next(name for name in paper.sliders if model.parameters.get(name))
                found.append(Case(paper.name + f", {regime}" * bool(number), model, parameter))
    return found


def agree(title: str, ours: Any, theirs: Any, tolerance: float) -> str:
    gap = np.abs(np.subtract(ours, theirs)).max() / np.abs(theirs).max()
    if not gap <= tolerance:
        sys.exit(f"{title}: dsgelib and Dynare differ by {gap:.1e}, above {tolerance:g}.")
    return f"{gap:.0e}"


def qz_floor(model: Model) -> tuple[int, float, float]:
    """The reduced pencil's size, and LAPACK's time for its ordered QZ: as usual, and inverted."""
    timing = timing_of(model.compiled.layout)
    now, following = first_order.reduced_pencil(
        first_order.equilibrate(model.compiled.linearise({}).matrix)[0], timing
    )

    def is_stable(real: float, imaginary: float, denominator: float) -> bool:
        return real**2 + imaginary**2 < (first_order.STABLE_MODULUS * denominator) ** 2

    usual = per_call(lambda _: lapack.dgges(is_stable, now, following, jobvsl=0, sort_t=1))
    return len(now), usual, per_call(lambda _: first_order.ordered_qz(now, following))


def resolve(case: Case) -> dict[str, str]:
    model, planner = case.model, case.model.statement.planner
    solver = "discretionary_policy_1" if planner else "resol, 0"
    theirs = in_dynare(
        {f"{MODEL}.mod": model.to_mod()},
        OCTAVE_TIMER,
        f"""at = find(strcmp(M_.param_names, '{exported_name(case)}'));
        solve = @(k) nthargout(1:2, @{solver}, moved(M_, at, k), options_, {STATE});
        out.seconds = per_call(solve);
        dr = solve(1){{1}}; out.impact = dr.ghu(dr.inv_order_var(1:M_.orig_endo_nbr), :);""",
    )
    overrides = [case.override(k) for k in range(len(MOVES))]
    ours = per_call(lambda k: model.solve(**overrides[k % len(MOVES)]))
    impact = model.solve(**overrides[1]).decision_rules()[list(model.shocks)].to_numpy()
    size, floor, inverted = (0, 0.0, 0.0) if planner else qz_floor(model)
    return {
        "Model": case.title,
        "Variables": str(len(model.variables)),
        "Pencil": str(size or "–"),
        "dsgelib, ms": figure(1e3 * ours),
        "Dynare, ms": figure(1e3 * theirs["seconds"]),
        "Times as fast": figure(theirs["seconds"] / ours),
        "QZ alone, ms": figure(1e3 * floor) if floor else "–",
        "Over QZ": figure(ours / floor) if floor else "–",
        "Over inverted QZ": figure(ours / inverted) if inverted else "–",
        "Gap": agree(case.title, impact, theirs["impact"], 1e-8),
    }


def exported_name(case: Case) -> str:
    return Writer(case.model.compiled).name(case.parameter)


def with_data(case: Case, quarters: int = QUARTERS) -> tuple[Model, Any]:
    """The model with priors and observables, and a sample from it with measurement error."""
    model, value = case.model, case.model.parameters[case.parameter]
    sample = model.solve().simulate(quarters, seed=1)
    names = list(model.statement.observables or sample.columns[sample.std() > 1e-6])[:OBSERVED]
    errors = 0.1 * sample[names].std()
    noise = np.random.default_rng(1).standard_normal((quarters, len(names))) * errors.to_numpy()
    priors = {**model.statement.priors, case.parameter: Prior("normal", value, abs(value))}
    model = model.extend(priors=priors, observables=names, measurement_errors=dict(errors))
    return model, sample[names] + model.steady_state()[names] + noise


def density(case: Case) -> dict[str, str]:
    model, data = with_data(case)
    posterior = Posterior(model, data)
    theirs = in_dynare(
        estimation_files(model.to_mod(), data, "mode_compute=0, mh_replic=0"),
        OCTAVE_TIMER,
        f"""global dataset_ dataset_info
        options_.qz_criterium = 1 - 1e-6; bounds = prior_bounds(bayestopt_, 0);
        at = find(strcmp(bayestopt_.name, '{exported_name(case)}'));
        x.params = get_all_parameters(estim_params_, M_);
        x.params(at) = {case.override(0)[case.parameter]!r};
        log_density = @(k) -dsge_likelihood(moved(x, at, k).params, dataset_, dataset_info, ...
            options_, M_, estim_params_, bayestopt_, bounds, {STATE});
        out.seconds = per_call(log_density); out.log_density = log_density(1);
        out.names = bayestopt_.name; out.values = x.params;""",
    )
    # Dynare starts every estimated value at its prior mean.
    start = dict(zip(np.atleast_1d(theirs["names"]), np.atleast_1d(theirs["values"]), strict=True))
    start = {str(name): float(value) for name, value in start.items() if name in posterior.priors}
    overrides = [start | case.override(k) for k in range(len(MOVES))]
    ours = per_call(lambda k: posterior.log_density(**overrides[k % len(MOVES)]))
    return {
        "Model": case.title,
        "Priors": str(len(posterior.priors)),
        "dsgelib, ms": figure(1e3 * ours),
        "Dynare, ms": figure(1e3 * theirs["seconds"]),
        "Times as fast": figure(theirs["seconds"] / ours),
        "Gap": agree(
            case.title, posterior.log_density(**overrides[1]), theirs["log_density"], 1e-6
        ),
    }


def new_process(case: Case) -> dict[str, str]:
    ours, theirs = [], []
    for _ in range(PROCESSES):
        with tempfile.TemporaryDirectory() as scratch:
            (file := Path(scratch, f"{MODEL}.mod")).write_text(case.model.to_mod(), "utf-8")
            ours.append(process([sys.executable, "-c", RESPONSES, file], file.parent)[0])
            theirs.append(octave(f"dynare {MODEL}.mod nograph", file.parent))
    mine, dynares = min(ours), min(theirs)
    return {
        "Model": case.title,
        "dsgelib, s": figure(mine),
        "Dynare, s": figure(dynares),
        "Share of Dynare's time": figure(mine / dynares),
    }


def solving() -> None:
    print_table("model.solve(**overrides)", [resolve(case) for case in cases()])


def estimating() -> None:
    rows = [density(case) for case in cases() if not case.model.statement.planner]
    print_table(f"posterior.log_density(**overrides): {OBSERVED} series, {QUARTERS} periods", rows)


def starting() -> None:
    compileall.compile_dir(Path(dsgelib.__file__).parent, quiet=1)  # as pip does when it installs
    print_table("A new process, from a .mod file to responses", list(map(new_process, cases())))
