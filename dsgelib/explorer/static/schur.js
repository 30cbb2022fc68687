// The complex Schur form M = U T U*, reordered to give an invariant subspace of a real matrix.
"use strict";
(function (dsge) {
  const { build, copy, identity, largest, zeros } = dsge.matrix;

  // The plane rotation [c s; -s* c] that takes (f, g) to (r, 0).
  function rotation(fr, fi, gr, gi) {
    const size = Math.hypot(fr, fi);
    const r = Math.hypot(size, gr, gi);
    if (r === 0) return [1, 0, 0];
    const [pr, pi] = size === 0 ? [1, 0] : [fr / size, fi / size];
    return [size / r, (pr * gr + pi * gi) / r, (pi * gr - pr * gi) / r];
  }

  function rotateRows({ re, im }, k, c, sr, si, from) {
    const [ar, ai, br, bi] = [re[k], im[k], re[k + 1], im[k + 1]];
    for (let j = from; j < ar.length; j++) {
      const xr = ar[j], xi = ai[j], yr = br[j], yi = bi[j];
      ar[j] = c * xr + sr * yr - si * yi;
      ai[j] = c * xi + sr * yi + si * yr;
      br[j] = c * yr - sr * xr - si * xi;
      bi[j] = c * yi - sr * xi + si * xr;
    }
  }

  function rotateColumns({ re, im }, k, c, sr, si, rows) {
    for (let i = 0; i < rows; i++) {
      const r = re[i], m = im[i];
      const xr = r[k], xi = m[k], yr = r[k + 1], yi = m[k + 1];
      r[k] = c * xr + sr * yr + si * yi;
      m[k] = c * xi + sr * yi - si * yr;
      r[k + 1] = c * yr - sr * xr + si * xi;
      m[k + 1] = c * yi - sr * xi - si * xr;
    }
  }

  // Rotate coordinates k and k + 1. T is zero there left of column `from` and below `rows`.
  function rotate(T, U, k, [c, sr, si], from, rows) {
    rotateRows(T, k, c, sr, si, from);
    rotateColumns(T, k, c, sr, si, rows);
    rotateColumns(U, k, c, sr, si, U.re.length);
  }

  // Clear entry (i, j) of T against the one above it.
  function clear(T, U, i, j, rows) {
    const { re, im } = T;
    if (re[i][j] === 0 && im[i][j] === 0) return;
    rotate(T, U, i - 1, rotation(re[i - 1][j], im[i - 1][j], re[i][j], im[i][j]), j, rows);
    re[i][j] = im[i][j] = 0;
  }

  // Wilkinson's shift: the root of the 2 x 2 block that ends at k, nearer to its last entry.
  function shift({ re, im }, k) {
    const j = k - 1;
    const [hr, hi] = [(re[j][j] - re[k][k]) / 2, (im[j][j] - im[k][k]) / 2];
    const dr = hr * hr - hi * hi + re[j][k] * re[k][j] - im[j][k] * im[k][j];
    const di = 2 * hr * hi + re[j][k] * im[k][j] + im[j][k] * re[k][j];
    const [size, angle] = [Math.sqrt(Math.hypot(dr, di)), Math.atan2(di, dr) / 2];
    const [qr, qi] = [size * Math.cos(angle), size * Math.sin(angle)];
    const sign = hr * qr + hi * qi > 0 ? -1 : 1;
    return [re[k][k] + hr + sign * qr, im[k][k] + hi + sign * qi];
  }

  // Reduce to Hessenberg form, then run shifted QR steps. False if they do not settle.
  function triangularise(T, U) {
    const { re, im } = T;
    const n = re.length;
    const negligible = Number.EPSILON * largest(re);
    for (let j = 0; j < n - 2; j++) for (let i = n - 1; i > j + 1; i--) clear(T, U, i, j, n);
    for (let last = n - 1, steps = 0; last > 0; ) {
      let first = last;
      while (first > 0 && Math.hypot(re[first][first - 1], im[first][first - 1]) > negligible) {
        first--;
      }
      if (first > 0) re[first][first - 1] = im[first][first - 1] = 0;
      if (first === last) {
        [last, steps] = [last - 1, 0];
        continue;
      }
      if (++steps > 300) return false;
      const [sr, si] = shift(T, last);
      const nudge = steps % 10 === 0 ? Math.hypot(re[last][last - 1], im[last][last - 1]) : 0;
      const [fr, fi] = [re[first][first] - sr - nudge, im[first][first] - si];
      const start = rotation(fr, fi, re[first + 1][first], im[first + 1][first]);
      rotate(T, U, first, start, first, Math.min(first + 3, last + 1));
      for (let j = first; j < last - 1; j++) clear(T, U, j + 2, j, Math.min(j + 4, last + 1));
    }
    return true;
  }

  // Exchange roots k and k + 1 on the diagonal.
  function exchange(T, U, k) {
    const { re, im } = T;
    const [gr, gi] = [re[k + 1][k + 1] - re[k][k], im[k + 1][k + 1] - im[k][k]];
    rotate(T, U, k, rotation(re[k][k + 1], im[k][k + 1], gr, gi), k, k + 2);
    re[k + 1][k] = im[k + 1][k] = 0;
  }

  // An orthonormal basis {re, im, size} for the roots of M that `wanted(re, im)` accepts.
  function invariantSubspace(M, wanted) {
    const n = M.length;
    const T = { re: copy(M), im: zeros(n, n) };
    const U = { re: identity(n), im: zeros(n, n) };
    if (!triangularise(T, U)) return null;
    let size = 0;
    for (let i = 0; i < n; i++) {
      if (!wanted(T.re[i][i], T.im[i][i])) continue;
      for (let k = i - 1; k >= size; k--) exchange(T, U, k);
      size++;
    }
    const leading = (part) => build(n, size, (i, j) => part[i][j]);
    return { re: leading(U.re), im: leading(U.im), size };
  }

  dsge.invariantSubspace = invariantSubspace;
})(globalThis.dsge);
