// Optimal policy under a quadratic loss, by the same methods as the Python library.
"use strict";
(function (dsge) {
  const { add, addTo, beside, build, copy, largest, multiply } = dsge.matrix;
  const { pickColumns, pickRows, solve, transpose, zeros } = dsge.matrix;
  const { Failure, SINGULAR, STABLE, givens, usedColumns, withExpectations } = dsge.solver;

  // The model together with the first-order conditions of the planner's Lagrangian.
  function commitment({ lead, current, lag, shock }, weights, discount) {
    const [m, n] = [current.length, weights.length];
    const stacked = (own, loss, multipliers, factor) => [
      ...beside(own, zeros(m, m)),
      ...beside(loss, build(n, m, (i, j) => factor * multipliers[j][i])),
    ];
    return dsge.solver.solveModel({
      lead: stacked(lead, zeros(n, n), lag, discount),
      current: stacked(current, weights, current, 1),
      lag: stacked(lag, zeros(n, n), lead, 1 / discount),
      shock: [...shock, ...zeros(n, shock[0].length)],
    });
  }

  // The same model in the `kept` variables alone. The others have no lead, lag or weight.
  function reduced({ lead, current, lag }, kept) {
    const n = current[0].length;
    const rows = beside(beside(current, lead), lag);
    for (let j = 0; j < n; j++) {
      if (kept.includes(j)) continue;
      rows.sort((a, b) => Math.abs(a[j]) - Math.abs(b[j]));
      const pivot = rows.pop();
      if (!(Math.abs(pivot?.[j]) > SINGULAR)) throw new Failure("singular");
      for (const row of rows) addTo(row, -row[j] / pivot[j], pivot);
    }
    const block = (k) => pickColumns(rows, kept.map((j) => k * n + j));
    return { current: block(0), lead: block(1), lag: block(2), shock: zeros(rows.length, 0) };
  }

  // Every X with A X = B is particular + free U, where A has n columns and fewer rows.
  function allSolutions(A, B, n, width) {
    const rows = beside(A, B);
    const pivots = rows.map((row) => {
      let best = 0;
      for (let j = 1; j < n; j++) if (Math.abs(row[j]) > Math.abs(row[best])) best = j;
      const pivot = row[best];
      if (!(Math.abs(pivot) > SINGULAR)) throw new Failure("singular");
      for (let j = 0; j < row.length; j++) row[j] /= pivot;
      for (const other of rows) if (other !== row) addTo(other, -other[best], row);
      return best;
    });
    const open = Array.from({ length: n }, (_, j) => j).filter((j) => !pivots.includes(j));
    const [particular, free] = [zeros(n, width), build(n, open.length, (i, j) => +(i === open[j]))];
    pivots.forEach((j, i) => {
      for (let c = 0; c < width; c++) particular[j][c] = rows[i][n + c];
      open.forEach((column, c) => (free[j][c] = -rows[i][column]));
    });
    return { particular, free };
  }

  // One planner's problem, as a function of the next planner's rule and value.
  function stage(system, weights) {
    const [states, forward] = [usedColumns(system.lag), usedColumns(system.lead)];
    const [leads, right] = [pickColumns(system.lead, forward), givens(system, states)];
    const [n, k, width] = [weights.length, states.length, right[0]?.length ?? 0];
    function best(expected, futureCost) {
      const cost = copy(weights);
      states.forEach((a, i) => states.forEach((b, j) => (cost[a][b] += futureCost[i][j])));
      const constraint = withExpectations(system.current, leads, states, expected);
      const { particular, free } = allSolutions(constraint, right, n, width);
      const slopes = multiply(transpose(free), cost);
      const { X, pivot } = solve(multiply(slopes, free), multiply(slopes, particular));
      // The last planners may be indifferent, if policy acts with a lag.
      const isUnique = pivot > 1e-16;
      const policy = isUnique ? add(particular, multiply(free, X), -1) : particular;
      return { policy, isUnique, value: multiply(transpose(policy, k), multiply(cost, policy), k) };
    }
    return { best, states, forward };
  }

  // Work back from a last period until each planner's policy is that of the next. It yields now
  // and then, so that the page stays alive through a long iteration.
  function* discretion(system, weights, discount) {
    const whole = stage(system, weights);
    const needed = new Set([...whole.states, ...whole.forward, ...usedColumns(weights)]);
    const kept = [...needed].toSorted((a, b) => a - b);
    const small = stage(reduced(system, kept), pickColumns(pickRows(weights, kept), kept));
    const k = whole.states.length;
    if (small.states.length !== k || small.forward.length !== whole.forward.length) {
      Object.assign(small, whole); // the elimination removed a lead or a lag
    }
    const earlier = ([expected, futureCost]) => {
      const { policy, value } = small.best(expected, futureCost);
      return [pickRows(policy, small.forward), add(zeros(k, k), value, discount)];
    };
    const settled = yield* dsge.limit(earlier, [zeros(whole.forward.length, k), zeros(k, k)]);
    if (!settled) throw new Failure("not converged");
    const last = whole.best(...settled);
    if (!last.isUnique) throw new Failure("singular");
    const space = dsge.solver.stateSpace(last.policy, whole.states, weights.map(() => 1));
    const among = pickRows(space.transition, space.states);
    if (dsge.invariantSubspace(among, (re, im) => Math.hypot(re, im) > STABLE)?.size !== 0) {
      throw new Failure("explosive");
    }
    return space;
  }

  function* solvePlanner(system, kind, weights, discount) {
    const most = largest(weights);
    if (!(most > 0 && discount > 0 && discount <= 1)) throw new Failure("undefined");
    const scaled = weights.map((row) => row.map((x) => x / most));
    const blocks = Object.values(system);
    system.current.forEach((_, i) => {
      const size = largest([system.lead[i], system.current[i], system.lag[i]]) || 1;
      for (const block of blocks) block[i] = block[i].map((x) => x / size);
    });
    if (kind === "commitment") return commitment(system, scaled, discount);
    return yield* discretion(system, scaled, discount);
  }

  dsge.solvePlanner = solvePlanner;
})(globalThis.dsge);
