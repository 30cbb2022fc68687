// From a model's formulas and the sliders to its responses, standard deviations and loss.
"use strict";
(function (dsge) {
  const { build, dot, identity, largest, solve, zeros } = dsge.matrix;
  const { Failure, solveModel } = dsge.solver;
  const { evaluate } = dsge.formulas;

  function fromCells(cells, values, rows, columns) {
    const A = zeros(rows, columns);
    for (const [i, j, formula] of cells) A[i][j] += values[formula];
    return A;
  }

  // The values of the steps at the steady state, by damped Newton steps from the model's guess.
  // Each step is the shortest that fits, because a unit root makes the Jacobian singular.
  function atSteadyState({ steps }, { guess, residuals, jacobian }, moved) {
    let values = evaluate(steps, moved);
    if (!guess) return values;
    let point = guess.map((formula) => values[formula]);
    values = evaluate(steps, moved, point);
    const [m, n] = [residuals.length, point.length];
    for (let count = 0; count < 100; count++) {
      const [from, now] = [point, values];
      const units = from.map((x) => Math.abs(x) + 1e-3);
      const sizes = new Float64Array(m);
      for (const [i, j, formula] of jacobian) sizes[i] += Math.abs(now[formula]) * units[j];
      const errors = (at) => residuals.map((formula, i) => at[formula] / (sizes[i] || 1));
      const distance = Math.hypot(...errors(now));
      if (!(distance > 1e-15)) break;
      const slopes = fromCells(jacobian, now, m, n);
      const J = build(m, n, (i, j) => (slopes[i][j] * units[j]) / (sizes[i] || 1));
      const normal = build(m, m, (i, j) => dot(J[i], J[j]) + 1e-15 * (i === j));
      const { X } = solve(normal, errors(now).map((error) => [-error]));
      const step = units.map((unit, j) => unit * X.reduce((sum, [x], i) => sum + x * J[i][j], 0));
      for (let length = 1; length > 1e-9 && point === from; length /= 2) {
        const trial = from.map((x, j) => x + length * step[j]);
        const found = evaluate(steps, moved, trial);
        if (Math.hypot(...errors(found)) < distance) [point, values] = [trial, found];
      }
      if (point === from) break;
    }
    return values;
  }

  function linearSystem(spec, { variables, shocks, equations }, values) {
    const columns = [variables, variables, variables, shocks];
    const blocks = columns.map((names) => zeros(equations.length, names.length));
    equations.forEach((equation, i) => {
      const terms = spec.equations[equation];
      for (let t = 0; t < terms.length; t += 3) {
        const [block, name, formula] = terms.slice(t, t + 3);
        blocks[block][i][columns[block].indexOf(name)] = values[formula];
      }
    });
    if (!Number.isFinite(largest(blocks.flat()))) throw new Failure("undefined");
    const [lead, current, lag, shock] = blocks;
    return { lead, current, lag, shock };
  }

  // The lower triangular L with L L' = A. Fails unless A is a possible covariance matrix.
  function cholesky(A) {
    const [L, small] = [zeros(A.length, A.length), 1e-12 * largest(A)];
    for (let j = 0; j < A.length; j++) {
      const rest = A.map((row, i) => row[j] - dot(L[i], L[j])).slice(j);
      const isEmpty = rest.every((x) => Math.abs(x) <= small);
      if (!isEmpty && !(rest[0] > 0)) throw new Failure("undefined");
      if (!isEmpty) rest.forEach((x, i) => (L[j + i][j] = x / Math.sqrt(rest[0])));
    }
    return L;
  }

  function shockFactor({ sd, correlations = [] }, values) {
    if (!sd.every((formula) => values[formula] >= 0)) throw new Failure("undefined");
    const R = identity(sd.length);
    for (const [i, j, formula] of correlations) R[i][j] = R[j][i] = values[formula];
    return cholesky(R).map((row, i) => row.map((x) => x * values[sd[i]]));
  }

  function lossWeights(cells, values, n) {
    const weights = fromCells(cells, values, n, n);
    cholesky(weights); // a loss that can be negative has no minimum
    return weights;
  }

  function* solved(spec, model, moved) {
    const values = atSteadyState(spec, model, moved);
    if (model.positive?.some((formula) => !(values[formula] > 0))) throw new Failure("undefined");
    const { planner, loss, variables } = model;
    const system = linearSystem(spec, model, values);
    const factor = shockFactor(model, values);
    const weights = (cells) => lossWeights(cells, values, variables.length);
    if (loss) weights(loss);
    const space = planner
      ? yield* dsge.solvePlanner(system, planner.kind, weights(planner.loss), values[planner.discount])
      : solveModel(system);
    const covariance = dsge.moments.covariance(space, factor);
    const terms = loss?.filter((cell) => values[cell[2]] !== 0);
    const total = terms?.reduce((sum, [i, j, weight]) => sum + values[weight] * covariance(i, j), 0);
    return { space, factor, covariance, loss: total ?? NaN };
  }

  // Solve model number `index`. A generator, so that the caller can let the page breathe.
  // Returns {failure}, or {std, loss, responsesTo(shock)} keyed by the shown variables' names.
  function* solveAt(spec, index, moved) {
    const model = spec.models[index];
    let solution;
    try {
      solution = yield* solved(spec, model, moved);
    } catch (error) {
      if (error instanceof Failure) return { failure: error.message };
      throw error;
    }
    const { space, factor, covariance, loss } = solution;
    const position = (names, name) => names.indexOf(spec.names.indexOf(name));
    const shown = spec.variables.map(({ name }) => name).filter((name) => position(model.variables, name) >= 0);
    const rows = shown.map((name) => position(model.variables, name));
    const byName = (items) => new Map(shown.map((name, k) => [name, items[k]]));

    function responsesTo({ name, size }) {
      const j = position(model.shocks, name);
      if (j < 0) return null;
      const direction = (row, i) => (factor[j][j] ? row[j] / factor[j][j] : +(i === j));
      const impulse = factor.map((row, i) => (size === null ? row[j] : size * direction(row, i)));
      const scaled = impulse.map((x) => x * spec.scale);
      return byName(dsge.moments.responses(space, rows, scaled, spec.periods));
    }

    const std = rows.map((i) => Math.abs(spec.scale) * Math.sqrt(Math.max(covariance(i, i), 0)));
    return { std: byName(std), loss, responsesTo };
  }

  dsge.solveAt = solveAt;
})(globalThis.dsge);
