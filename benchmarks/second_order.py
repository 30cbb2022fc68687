"""Time the second-order solution against Dynare 6.3, and check that the two agree."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from benchmarks.against_dynare import MOVES, OCTAVE_TIMER, STATE, Case, agree, exported_name
from benchmarks.dynare import MODEL, in_dynare
from benchmarks.timing import figure, per_call, print_table
from dsgelib import Model, SecondOrder, second_order
from dsgelib.course.oil_economy import oil_economy

PERIODS, LAGS = 1000, 5
# Each task starts from new parameter values. Dynare's results are in the order of declaration.
TASKS = f"""
function found = task(what, M_, options_, oo_, shocks)
  dr = resol(0, M_, options_, {STATE}); n = M_.orig_endo_nbr;
  if what == 1
    found = dr.ghs2(dr.inv_order_var(1:n))/2;
  elseif what == 2
    found = th_autocovariances(dr, (1:n)', M_, options_, true){{options_.ar + 3}};
  elseif what == 3
    options_.pruning = true;
    found = simult_(M_, options_, dr.ys, dr, shocks, 2)(1:n, end) - dr.ys(1:n);
  else
    options_.pruning = true;
    found = pruned_SS.pruned_state_space_system(M_, options_, dr, dr.inv_order_var(1:n), ...
      options_.ar, true, false);
    found = found.Var_y;
  end
end
"""


def growing_ring(countries: int) -> Model:
    """Economies of ten variables, with capital and debt, whose productivity spills to the next."""
    equations: list[str] = []
    steady: dict[str, str] = {}
    for j in range(countries):
        own = [
            "m# = c#^(-sigma)",
            "m# = beta*m#(+1)*R#",
            "q#*m# = beta*m#(+1)*(alpha*y#(+1)/k# + (1 - delta)*q#(+1))",
            "q# = 1 + 2*(i#/k#(-1) - delta)",
            "k# = (1 - delta)*k#(-1) + i#",
            "y# = exp(a#)*k#(-1)^alpha*h#^(1 - alpha)",
            "chi*h#^2 = m#*(1 - alpha)*y#",
            "c# + i# + b# = y# + exp(-psi*b#(-1))/beta*b#(-1)",
            "R# = exp(-psi*b#)/beta",
            f"a# = {0.7 + 0.2 * j / countries}*a#(-1) + 0.05*a{(j + 1) % countries}(-1) + e#",
        ]
        levels = {"k": "K", "y": "K^alpha", "i": "delta*K", "c": "C", "m": "C^(-sigma)"}
        levels |= {"h": "1", "q": "1", "R": "1/beta", "a": "0", "b": "0"}
        equations += [text.replace("#", str(j)) for text in own]
        steady |= {f"{name}{j}": level for name, level in levels.items()}
    parameters = {"beta": 0.99, "sigma": 2, "alpha": 0.33, "delta": 0.025, "psi": 0.01}
    derived = {
        "K": "(alpha/(1/beta - 1 + delta))^(1/(1 - alpha))",
        "C": "K^alpha - delta*K",
        "chi": "C^(-sigma)*(1 - alpha)*K^alpha",
    }
    shocks = {f"e{j}": 0.01 for j in range(countries)}
    return Model(equations, {**parameters, **derived}, shocks, steady_state=steady)


def _rows(case: Case) -> list[dict[str, str]]:
    model, n = case.model, len(case.model.variables)
    shocks = 0.01 * np.sin(np.outer(np.arange(PERIODS) + 1, np.arange(len(model.shocks)) + 1))

    def means(found: SecondOrder) -> np.ndarray:
        found.first_order.stationary.autocovariances(found.rules.factor, LAGS)
        return found.moments.mean()[:n]

    tasks: dict[str, Callable[[SecondOrder], np.ndarray]] = {
        "Rules": lambda x: x.rules.risk[:n],
        "Means, variances of first order": means,
        f"{PERIODS:,} pruned periods": lambda x: x.rules.pruned(shocks, 0.0 * states)[-1, :n],
        "Pruned moments": lambda x: (x.moments.mean(), x.moments.autocovariances(LAGS))[1][0],
    }
    states = model.solve().state_space.states
    command = f"stoch_simul(order=2, irf=0, ar={LAGS}, nomoments, noprint);\n"
    theirs = in_dynare(
        {f"{MODEL}.mod": model.to_mod().split("stoch_simul")[0] + command},
        OCTAVE_TIMER + TASKS,
        f"""at = find(strcmp(M_.param_names, '{exported_name(case)}'));
        options_.qz_criterium = 1 + 1e-6;
        shocks = 0.01*sin((1:{PERIODS})'*(1:M_.exo_nbr));
        for what = 1:{len(tasks)}
          call = @(k) task(what, moved(M_, at, k), options_, oo_, shocks);
          out.seconds(what) = per_call(call); out.(sprintf('found%d', what)) = call(1);
        end
        options_.k_order_solver = true;
        out.k_order = per_call(@(k) task(1, moved(M_, at, k), options_, oo_, shocks));""",
    )
    # Dynare has two solvers, and gets the time of the quicker.
    seconds = theirs["seconds"] - max(theirs["seconds"][0] - theirs["k_order"], 0)
    overrides, rows = [case.override(k) for k in range(len(MOVES))], []
    for i, (title, task) in enumerate(tasks.items()):

        def call(k: int, task: Callable[[SecondOrder], np.ndarray] = task) -> np.ndarray:
            return task(second_order(model, **overrides[k % len(MOVES)]))

        ours = per_call(call)
        rows.append(
            {
                "Model": case.title,
                "Variables": str(n),
                "Task": title,
                "dsgelib, ms": figure(1e3 * ours),
                "Dynare, ms": figure(1e3 * seconds[i]),
                "Times as fast": figure(seconds[i] / ours),
                "Gap": agree(case.title, call(1), theirs[f"found{i + 1}"], 1e-8),
            }
        )
    return rows


def timing() -> None:
    cases = [Case("Five economies", growing_ring(5), "psi"), Case("Oil", oil_economy(), "omega")]
    print_table("Second order", [row for case in cases for row in _rows(case)])
