// Dense real matrices, as arrays of rows.
// These files are classic scripts that share `dsge`, because browsers refuse modules on file://.
"use strict";
(function (dsge) {
  const width = (A) => A[0]?.length ?? 0;
  const pickRows = (A, rows) => rows.map((i) => A[i]);

  // Copying a plain array is much quicker than making a typed one. Starting from a fraction makes
  // the engine store every row in the same way, as floating-point numbers.
  function zeros(rows, columns) {
    const [row, A] = [[], []];
    for (let j = 0; j < columns; j++) row.push(0.5);
    row.fill(0);
    for (let i = 0; i < rows; i++) A.push(row.slice());
    return A;
  }

  const beside = (A, B) => A.map((row, i) => row.concat(B[i]));
  const copy = (A) => A.map((row) => row.slice());

  function build(rows, columns, entry) {
    const A = zeros(rows, columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) A[i][j] = entry(i, j);
    return A;
  }

  const identity = (n) => build(n, n, (i, j) => +(i === j));
  const transpose = (A, columns = width(A)) => build(columns, A.length, (i, j) => A[j][i]);
  const pickColumns = (A, columns) => build(A.length, columns.length, (i, j) => A[i][columns[j]]);

  // row += factor * other. Most of a solve is spent here, and four entries a step saves a third.
  function addTo(row, factor, other) {
    if (factor === 0) return;
    let j = row.length;
    while (j > 3) {
      j -= 4;
      row[j] += factor * other[j];
      row[j + 1] += factor * other[j + 1];
      row[j + 2] += factor * other[j + 2];
      row[j + 3] += factor * other[j + 3];
    }
    while (j-- > 0) row[j] += factor * other[j];
  }

  function add(A, B, factor = 1) {
    const sum = copy(A);
    sum.forEach((row, i) => addTo(row, factor, B[i]));
    return sum;
  }

  // `columns` is needed only when B has no rows to tell it by.
  function multiply(A, B, columns = width(B)) {
    const product = zeros(A.length, columns);
    for (let i = 0; i < A.length; i++) {
      const row = A[i];
      for (let k = 0; k < B.length; k++) addTo(product[i], row[k], B[k]);
    }
    return product;
  }

  function dot(a, b) {
    let sum = 0;
    for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
    return sum;
  }

  function largest(A) {
    let most = 0;
    for (const row of A) {
      for (let j = 0; j < row.length; j++) most = Math.max(most, Math.abs(row[j]));
    }
    return most;
  }

  // X in A X = B, by elimination with row exchanges. `pivot`, the smallest one met, is near
  // zero when A is singular.
  function solve(A, B) {
    const [U, X, n] = [copy(A), copy(B), A.length];
    let pivot = Infinity;
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(U[i][k]) > Math.abs(U[best][k])) best = i;
      [U[k], U[best], X[k], X[best]] = [U[best], U[k], X[best], X[k]];
      pivot = Math.min(pivot, Math.abs(U[k][k]) || 0);
      for (let i = k + 1; i < n; i++) {
        const factor = -U[i][k] / U[k][k];
        addTo(U[i], factor, U[k]);
        addTo(X[i], factor, X[k]);
      }
    }
    for (let k = n - 1; k >= 0; k--) {
      for (let i = k + 1; i < n; i++) addTo(X[k], -U[k][i], X[i]);
      for (let j = 0; j < X[k].length; j++) X[k][j] /= U[k][k];
    }
    return { X, pivot };
  }

  dsge.matrix = {
    add, addTo, beside, build, copy, dot, identity, largest, multiply,
    pickColumns, pickRows, solve, transpose, width, zeros,
  };
})((globalThis.dsge ??= {}));
