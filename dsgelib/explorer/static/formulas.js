// Runs the steps that Python compiled from the model's equations and their derivatives.
"use strict";
(function (dsge) {
  // The power series with positive terms, and in the tail a continued fraction.
  function erf(x) {
    if (!(Math.abs(x) < 2)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
    let [term, sum] = [x, x];
    for (let n = 1; n < 60; n++) sum += term *= (2 * x * x) / (2 * n + 1);
    return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
  }

  function erfc(x) {
    if (Number.isNaN(x)) return NaN;
    if (x < 2) return 1 - erf(x);
    let fraction = x;
    for (let n = 120; n > 0; n--) fraction = x + n / 2 / fraction;
    return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
  }

  const BUILT_IN = "exp log log10 sqrt cbrt abs sign max min sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh";
  const comparison = (holds) => (a, b) => (Number.isNaN(a - b) ? NaN : +holds(a, b));
  const OPERATIONS = {
    ...Object.fromEntries(BUILT_IN.split(" ").map((name) => [name, Math[name]])),
    ln: Math.log,
    erf,
    erfc,
    normcdf: (x, mean, sd) => erfc((mean - x) / sd / Math.SQRT2) / 2,
    normpdf: (x, mean, sd) => Math.exp(-(((x - mean) / sd) ** 2) / 2) / sd / Math.sqrt(2 * Math.PI),
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
    "^": Math.pow,
    "<": comparison((a, b) => a < b),
    ">": comparison((a, b) => a > b),
    "<=": comparison((a, b) => a <= b),
    ">=": comparison((a, b) => a >= b),
    "==": comparison((a, b) => a === b),
    "!=": comparison((a, b) => a !== b),
    override: (given, formula) => (Number.isNaN(given) ? formula : given),
  };

  // The value of every step. `moved` is a Map of slider values; `unknowns` is a steady state.
  function evaluate(steps, moved, unknowns = []) {
    const values = new Float64Array(steps.length);
    steps.forEach((step, k) => {
      let value;
      if (!Array.isArray(step)) value = step;
      else if (step[0] === "slider") value = moved.get(step[1]);
      else if (step[0] === "unknown") value = unknowns[step[1]];
      else value = OPERATIONS[step[0]](...step.slice(1).map((at) => values[at]));
      // Where Python raises an error, JavaScript would go on with an infinity.
      values[k] = Number.isFinite(value) ? value : NaN;
    });
    return values;
  }

  dsge.formulas = { OPERATIONS, evaluate };
})(globalThis.dsge);
