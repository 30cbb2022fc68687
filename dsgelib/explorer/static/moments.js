// Impulse responses and covariances of a solution.
"use strict";
(function (dsge) {
  const { add, build, dot, identity, multiply, pickRows, transpose } = dsge.matrix;
  const UNIT = 1 - 1e-6;
  const norm = (row) => Math.hypot(...row);

  // One path for each of the variables in `rows`.
  function responses({ states, transition, impact }, rows, impulse, periods) {
    const paths = rows.map((i) => [dot(impact[i], impulse)]);
    let past = states.map((i) => dot(impact[i], impulse));
    for (let t = 1; t < periods; t++) {
      const from = past;
      rows.forEach((i, k) => paths[k].push(dot(transition[i], from)));
      past = states.map((i) => dot(transition[i], from));
    }
    return paths;
  }

  // The V of V = A V A' + noise, by doubling.
  function lyapunov(A, noise) {
    let [total, power] = [noise, A];
    for (let step = 0; step < 64; step++) {
      const term = multiply(multiply(power, total), transpose(power));
      const sum = add(total, term);
      total = sum;
      if (!term.some((row, i) => row[i] > 1e-18 * sum[i][i])) break;
      power = multiply(power, power);
    }
    return total;
  }

  // A function for the covariance of two variables, NaN if either has a unit root. The shocks'
  // covariance is factor factor'.
  function covariance({ states, transition, impact }, factor) {
    const [k, shocks] = [states.length, factor.length];
    const among = pickRows(transition, states);
    const unitRoots = dsge.invariantSubspace(among, (x, y) => Math.hypot(x, y) > UNIT);
    if (!unitRoots) return () => NaN;
    const { re, im } = unitRoots;
    const drift = build(k, k, (i, j) => dot(re[i], re[j]) + dot(im[i], im[j]));
    const steady = add(identity(k), drift, -1);
    const pushes = multiply(impact, factor, shocks);
    const toStates = multiply(steady, pickRows(pushes, states), shocks);
    const noise = build(k, k, (i, j) => dot(toStates[i], toStates[j]));
    const loaded = multiply(transition, lyapunov(multiply(steady, among), noise), k);

    const sizes = transition.map(norm);
    const floor = 1e-13 * Math.max(...sizes);
    const drifts = multiply(transition, drift, k).map((row, i) => norm(row) > 1e-9 * sizes[i] + floor);
    return (i, j) =>
      drifts[i] || drifts[j] ? NaN : dot(loaded[i], transition[j]) + dot(pushes[i], pushes[j]);
  }

  dsge.moments = { covariance, responses };
})(globalThis.dsge);
