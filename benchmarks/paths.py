"""Time perfect foresight and binding constraints against Dynare 6.3, and check that they agree."""

from __future__ import annotations

import math
import re

import pandas as pd

from benchmarks.against_dynare import OCTAVE_TIMER, STATE, Case, agree, exported_name
from benchmarks.dynare import MODEL, in_dynare
from benchmarks.second_order import growing_ring
from benchmarks.timing import BATCHES, figure, per_call, print_table
from dsgelib import Constraint, occbin, perfect_foresight

PERIODS, CONSTRAINED_PERIODS, FLOOR = 200, 100, 0.9
FORESEEN = {"e0": {1: -0.1, 5: -0.1}, "e2": {3: 0.1}}
SURPRISES = {"e0": {1: -0.1, 5: -0.05, 20: -0.1}, "e2": {3: 0.05}}
# Options of the model block, and the values of stack_solve_algo to try with each.
WAYS = {"": [1, 0], "(bytecode)": [0], "(block, bytecode)": [0]}
# One call takes Dynare longer than a batch, so three batches are enough.
TIMER = OCTAVE_TIMER.replace(f"1:{BATCHES}", "1:3")
# Each call starts from new parameter values, and finds the steady state first.
CALLS = f"""
function found = foreseen(M_, options_, oo_)
  oo_.steady_state = evaluate_steady_state(oo_.steady_state, oo_.exo_steady_state, M_, options_, 1);
  oo_ = perfect_foresight_solver(M_, options_, perfect_foresight_setup(M_, options_, oo_));
  found = oo_.endo_simul(1:M_.orig_endo_nbr, 2:end - 1)';
end
function found = constrained(M_, options_, oo_)
  [~, out] = occbin.solver(M_, options_, {STATE});
  found = out.piecewise(:, 1:M_.orig_endo_nbr);
end
"""


def _block(shocks: dict[str, dict[int, float]], options: str = "") -> str:
    merged = [
        f"var {e}; periods {' '.join(map(str, x))}; values {' '.join(map(str, x.values()))};"
        for e, x in shocks.items()
    ]
    return f"shocks{options}; {' '.join(merged)} end;\n"


def _row(title: str, ours: float, theirs: float, gap: str) -> dict[str, str]:
    times = {"dsgelib, ms": figure(1e3 * ours), "Dynare, ms": figure(1e3 * theirs)}
    return {"Task": title, **times, "Times as fast": figure(theirs / ours), "Gap": gap}


def _foresight(case: Case) -> tuple[dict[str, str], dict[str, str]]:
    def call(k: int, periods: int = PERIODS) -> pd.DataFrame:
        return perfect_foresight(case.model.calibrate(**case.override(k)), FORESEEN, periods)

    text = case.model.to_mod().split("stoch_simul")[0] + _block(FORESEEN)
    text += f"steady; perfect_foresight_setup(periods={PERIODS});\n"
    # Dynare is timed at its default tolerance, and gets the quickest of its ways to solve.
    tries = [
        in_dynare(
            {f"{MODEL}.mod": re.sub(r"(?m)^model;", f"model{form};", text)},
            TIMER + CALLS,
            f"""at = find(strcmp(M_.param_names, '{exported_name(case)}'));
            options_.verbosity = 0; options_.noprint = true; out.seconds = Inf;
            for algorithm = {algorithms}
              options_.stack_solve_algo = algorithm;
              seconds = per_call(@(k) foreseen(moved(M_, at, k), options_, oo_));
              out.seconds = min(out.seconds, seconds);
            end
            options_.dynatol.f = 1e-8; options_.dynatol.x = 1e-8;
            out.found = foreseen(moved(M_, at, 1), options_, oo_);""",
        )
        for form, algorithms in WAYS.items()
    ]
    theirs = min(tries, key=lambda found: found["seconds"])
    gap = agree(
        case.title, call(1).loc[1:, list(case.model.variables)].to_numpy(), theirs["found"], 1e-7
    )
    usual, long = per_call(call), per_call(lambda k: call(k, 10 * PERIODS))
    growth = {f"{PERIODS} periods, ms": figure(1e3 * usual)}
    growth |= {f"{10 * PERIODS:,} periods, ms": figure(1e3 * long), "Ratio": figure(long / usual)}
    row = _row(f"Perfect foresight, {PERIODS} periods", usual, theirs["seconds"], gap)
    return row, growth | {"Exponent": f"{math.log10(long / usual):.2f}"}


def _constraints(case: Case) -> dict[str, str]:
    """Investment in the first economy has a floor. There, q no longer follows investment."""
    model = case.model
    [name] = [key for key, text in model.equations.items() if text.startswith("q0 = ")]
    bound = f"{FLOOR}*steady_state(i0)"
    # The equation that is replaced, linearised, and with k0(-1) written in current variables.
    relax = "q0 > 1 + 2*(i0 - delta*(k0 - i0)/(1 - delta))/steady_state(k0)"
    floor = {"low": Constraint({name: f"i0 = {bound}"}, f"i0 < {bound}", relax)}

    def call(k: int) -> pd.DataFrame:
        return occbin(model.calibrate(**case.override(k)), floor, SURPRISES, CONSTRAINED_PERIODS)

    tags = f"[name='q', bind='low'] i0 = {bound};\n[name='q', relax='low'] q0 = "
    text = re.sub(r"(\[[^\]]*\]\s*)?\bq0 = (?=1 \+)", tags, model.to_mod().split("stoch_simul")[0])
    text += f"occbin_constraints; name 'low'; bind i0 < {bound}; relax {relax}; end;\nsteady;\n"
    text += (
        _block(SURPRISES, "(surprise)") + f"occbin_setup(simul_periods={CONSTRAINED_PERIODS});\n"
    )
    theirs = in_dynare(
        {f"{MODEL}.mod": text},
        TIMER + CALLS,
        f"""at = find(strcmp(M_.param_names, '{exported_name(case)}'));
        options_.order = 1; options_.occbin.simul.waitbar = false;
        call = @(k) constrained(moved(M_, at, k), options_, oo_);
        out.seconds = per_call(call); out.found = call(1);""",
    )
    gap = agree(
        case.title, call(1).loc[1:, list(model.variables)].to_numpy(), theirs["found"], 1e-8
    )
    title = f"A constraint that binds in {call(1)['low'].sum()} of {CONSTRAINED_PERIODS} periods"
    return _row(title, per_call(call), theirs["seconds"], gap)


def timing() -> None:
    case = Case("Five economies", growing_ring(5).calibrate(psi=0.05), "psi")
    row, growth = _foresight(case)
    print_table("Paths, with 50 variables", [row, _constraints(case)])
    print_table("Perfect foresight and its horizon", [growth])
