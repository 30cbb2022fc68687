// The stable solution of   lead E[x(+1)] + current x + lag x(-1) + shock e = 0,
// as x = transition x(-1)[states] + impact e. The tolerances are those of the Python solver.
"use strict";
(function (dsge) {
  const { add, beside, build, copy, largest, multiply, pickColumns, pickRows, solve } = dsge.matrix;
  const STABLE = 1 + 1e-6;
  const SINGULAR = 1e-12;
  // Arbitrary points: a regular model is singular only at its roots.
  const SHIFTS = [-1.13, -0.61, -1.87];

  // There is no unique stable solution. The message is the kind of failure.
  class Failure extends Error {}

  function solveOrFail(A, B, kind) {
    const { X, pivot } = solve(A, B);
    if (!(pivot > SINGULAR)) throw new Failure(kind);
    return X;
  }

  const usedColumns = (A) => [...(A[0]?.keys() ?? [])].filter((j) => A.some((row) => row[j] !== 0));

  // Scale equations and variables to like sizes, in place. Returns the variables' units.
  function equilibrate({ lead, current, lag, shock }) {
    const n = current[0].length;
    const units = new Float64Array(n).fill(1);
    for (let pass = 0; pass < 40; pass++) {
      const [byRow, byColumn] = [new Float64Array(current.length), new Float64Array(n)];
      for (let i = 0; i < current.length; i++) {
        for (let j = 0; j < n; j++) {
          const size = Math.max(Math.abs(lead[i][j]), Math.abs(current[i][j]), Math.abs(lag[i][j]));
          byRow[i] = Math.max(byRow[i], size);
          byColumn[j] = Math.max(byColumn[j], size);
        }
      }
      if ([...byRow, ...byColumn].every((size) => !size || (size < 16 && size > 1 / 16))) break;
      const [rows, columns] = [byRow, byColumn].map((sizes) => sizes.map((x) => (x || 1) ** -0.5));
      for (const block of [lead, current, lag]) {
        block.forEach((row, i) => row.forEach((x, j) => (row[j] = x * rows[i] * columns[j])));
      }
      shock.forEach((row, i) => row.forEach((x, j) => (row[j] = x * rows[i])));
      columns.forEach((factor, j) => (units[j] *= factor));
    }
    return units;
  }

  // A matrix on z = [states(-1), forward] whose eigenvalues are 1/(root - shift). Variables with
  // neither lead nor lag drop out, and an infinite root becomes a harmless zero.
  function shiftedInverse({ lead, current, lag }, states, forward) {
    const k = states.length;
    let best = { growth: Infinity };
    for (const shift of SHIFTS) {
      const polynomial = add(add(lag, current, shift), lead, shift * shift);
      const leads = pickColumns(lead, forward).map((row) => row.map((x) => -shift * x));
      const { X, pivot } = solve(polynomial, beside(pickColumns(lag, states), leads));
      const growth = pivot > SINGULAR ? largest(X) : Infinity;
      if (growth < best.growth) best = { X, shift, growth };
      if (growth < 1e3) break;
    }
    const { X, shift } = best;
    if (!X) throw new Failure("singular");
    const top = build(k, k + forward.length, (i, j) => (X[states[i]][j] - (i === j)) / shift);
    return { M: [...top, ...pickRows(X, forward)], shift };
  }

  // The forward variables as a function of last period's states: Blanchard and Kahn's count, and
  // then the ratio of the two parts of the stable subspace.
  function expectations(system, states, forward) {
    const k = states.length;
    const { M, shift } = shiftedInverse(system, states, forward);
    const isStable = (re, im) => Math.hypot(1 + shift * re, shift * im) < STABLE * Math.hypot(re, im);
    const basis = dsge.invariantSubspace(M, isStable);
    if (!basis) throw new Failure("singular");
    if (basis.size !== k) throw new Failure(basis.size > k ? "indeterminate" : "explosive");
    // The basis is complex and the ratio real, so solve for real and imaginary parts together.
    const { re, im } = basis;
    const parts = (row, j) => (j < k ? re[row][j] : im[row][j - k]);
    const turned = (row, j) => (j < k ? -im[row][j] : re[row][j - k]);
    const square = build(2 * k, 2 * k, (j, i) => (i < k ? parts(i, j) : turned(i - k, j)));
    const right = build(2 * k, forward.length, (j, i) => parts(k + i, j));
    const ratio = solveOrFail(square, right, "rank failure");
    return build(forward.length, k, (i, j) => ratio[j][i]);
  }

  // `current`, once E[forward(+1)] = expected x[states] has been put into the model.
  function withExpectations(current, leads, states, expected) {
    const feedback = multiply(leads, expected, states.length);
    const sum = copy(current);
    sum.forEach((row, i) => states.forEach((state, j) => (row[state] += feedback[i][j])));
    return sum;
  }

  // Split X = [transition, impact], found for the scaled variables, and undo the scaling.
  function stateSpace(X, states, units) {
    const [n, k] = [X.length, states.length];
    return {
      states,
      transition: build(n, k, (i, j) => (X[i][j] * units[i]) / units[states[j]]),
      impact: build(n, X[0].length - k, (i, j) => X[i][k + j] * units[i]),
    };
  }

  // What is known when x is chosen, moved to the right side: -[lag of the states, shock].
  const givens = ({ lag, shock }, states) =>
    beside(pickColumns(lag, states), shock).map((row) => row.map((x) => -x));

  function solveModel(system) {
    const units = equilibrate(system);
    const [states, forward] = [usedColumns(system.lag), usedColumns(system.lead)];
    const [leads, expected] = [pickColumns(system.lead, forward), expectations(system, states, forward)];
    const current = withExpectations(system.current, leads, states, expected);
    return stateSpace(solveOrFail(current, givens(system, states), "singular"), states, units);
  }

  dsge.solver = {
    Failure, SINGULAR, STABLE, givens, solveModel, stateSpace, usedColumns,
    withExpectations,
  };
})(globalThis.dsge);
