// The limit of x, f(x), f(f(x)), ..., where x is a list of matrices.
"use strict";
(function (dsge) {
  const { add, addTo, build, copy, dot, largest, width, zeros } = dsge.matrix;
  const MAX_ITERATIONS = 10_000;
  const SETTLED = 1e-12;
  const NEAR = 1e-2;
  const MEMORY = 60;

  function flatten(matrices, scales) {
    const vector = [];
    matrices.forEach((A, k) => {
      for (const row of A) for (let j = 0; j < row.length; j++) vector.push(row[j] / scales[k]);
    });
    return vector;
  }

  function unflatten(vector, like, scales) {
    let at = 0;
    return like.map((A, k) => build(A.length, width(A), () => vector[at++] * scales[k]));
  }

  // Take from an [error, result] pair what `unit`, a pair whose error has length one, explains.
  function remove(pair, unit) {
    const share = dot(unit[0], pair[0]);
    addTo(pair[0], -share, unit[0]);
    addTo(pair[1], -share, unit[1]);
  }

  // Anderson's acceleration: go on from the mixture of past results that has the least error.
  // The changes of the error are kept orthonormal, so each new one refines the mixture directly.
  function accelerator(scales) {
    let [previous, mixture, changes] = [null, null, []];
    return (results, errors) => {
      const pair = [flatten(errors, scales), flatten(results, scales)];
      const change = add(pair, previous ?? pair, -1);
      const before = Math.sqrt(dot(change[0], change[0]));
      for (const unit of changes) remove(change, unit);
      const size = Math.sqrt(dot(change[0], change[0]));
      if (size > 1e-7 * before && changes.length < MEMORY) {
        changes.push(add(zeros(2, pair[0].length), change, 1 / size));
        remove(mixture, changes.at(-1));
      } else {
        [mixture, changes] = [copy(pair), []];
      }
      previous = pair;
      return unflatten(mixture[1], results, scales);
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
