// The limit of x, f(x), f(f(x)), ..., where x is a list of matrices.
"use strict";
(function (dsge) {
  const { add, addTo, dot, largest, width } = dsge.matrix;
  const MAX_ITERATIONS = 10_000;
  const SETTLED = 1e-12;
  const NEAR = 1e-2;
  const MEMORY = 60;

  function flatten(matrices, scales) {
    const vector = new Float64Array(matrices.reduce((n, A) => n + A.length * width(A), 0));
    let at = 0;
    matrices.forEach((A, k) => {
      for (const row of A) for (let j = 0; j < row.length; j++) vector[at++] = row[j] / scales[k];
    });
    return vector;
  }

  function unflatten(vector, like, scales) {
    let at = 0;
    return like.map((A, k) => dsge.matrix.build(A.length, width(A), () => vector[at++] * scales[k]));
  }

  // Anderson's acceleration: go on from the mixture of past results that has the least error.
  // The past changes of the error are kept orthonormal, so the mixture needs only projections.
  function accelerator(scales) {
    let [previous, changes] = [null, []];
    return (results, errors) => {
      const [result, error] = [flatten(results, scales), flatten(errors, scales)];
      const project = (pair) => {
        for (const change of changes) {
          const share = dot(change[0], pair[0]);
          pair.forEach((vector, k) => addTo(vector, -share, change[k]));
        }
        return pair;
      };
      if (changes.length === MEMORY) changes = [];
      if (previous) {
        const change = add([error, result], previous, -1);
        const before = Math.sqrt(dot(change[0], change[0]));
        const size = Math.sqrt(dot(project(change)[0], change[0]));
        if (size > 1e-7 * before) changes.push(change.map((vector) => vector.map((x) => x / size)));
        else changes = [];
      }
      previous = [error.slice(), result.slice()];
      return unflatten(project([error, result])[1], results, scales);
    };
  }

  // Plain steps choose the limit, where there are several; acceleration only shortens their long
  // last stretch. Yields at each step, and returns null if there is no limit.
  function* limit(f, start) {
    let [x, accelerate, budget] = [start, null, 3 * MEMORY];
    for (let count = 0; count < MAX_ITERATIONS; count++) {
      const next = f(x);
      const errors = next.map((A, k) => add(A, x[k], -1));
      const sizes = next.map((A) => Math.max(largest(A), 1e-3));
      if (!(Math.max(...sizes) < 1e30)) break;
      const change = Math.max(...errors.map((A, k) => largest(A) / sizes[k]));
      if (change <= SETTLED) return next;
      if (change < NEAR) accelerate ??= accelerator(sizes);
      x = accelerate && budget-- > 0 ? accelerate(next, errors) : next;
      yield;
    }
    return null;
  }

  dsge.limit = limit;
})(globalThis.dsge);
