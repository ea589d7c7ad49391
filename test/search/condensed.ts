// The solvers of bidiagonal, tridiagonal and Hessenberg matrices, called with no driver to scale for them.
import { relativeError } from '../decompositions/bisection';
import {
  Bench,
  eigenvaluesIn,
  gap,
  orthogonality,
  relative,
  roomForEigenvalues,
  scaledBy,
} from '../decompositions/solvers';
import { Matrix } from '../lapack/harness/matrix';
import { largestPart } from './problem';

/** The diagonal, and the one above it. */
const diagonalsOf = (b) =>
  [0, 1].map((above) => b.array(b.exact.rows, 1).map((_, i) => b.exact.get(i, i + above)[0]));

/** Even the least singular value keeps its digits, with vectors or without. */
export const bidiagonal = (wantsVectors) => (b) => {
  const n = b.exact.rows;
  const [d, e] = diagonalsOf(b);
  const [values, u] = [d.slice(), wantsVectors ? b.store(Matrix.identity(n), 0) : null];
  const uplo = b.c.random.pick(['U', 'L']);
  b.call('bdsqr', uplo, n, 0, u ? n : 0, 0, values, e.slice(), null, 1, u, n, null, 1);
  // The iteration with vectors takes for 0 what is near underflow, by itself or beside the largest entry.
  const subnormals = wantsVectors ? Math.max(1, largestPart(b.exact)) / b.c.eps ** 3 : 64;
  return { 'relative error': relativeError(d, e, values, b.c.eps, subnormals * 2 ** b.c.least) };
};

export const tridiagonal = (family) => (b, a) => {
  const n = a.rows;
  const [[d, e], z] = [diagonalsOf(b), b.array(n * n)];
  b.call(family, 'I', n, d, e, z, n);
  const v = b.load(z, n, n);
  return {
    residual: relative(gap(a.times(v), scaledBy(v, b.values(d, n))), a),
    orthogonality: orthogonality(v),
  };
};

/** Those counted as up to some bound are, and the next is not. */
export function valuesUpTo(b, a) {
  const n = a.rows;
  const real = new Bench({ ...b.c, precision: b.c.eps > 1e-10 ? 's' : 'd', complex: false }, 0);
  const [all, e] = diagonalsOf(b);
  real.call('sterf', n, all, e);
  const bounds = real.array(2);
  bounds.set([-1.5 * 2 ** b.c.most, b.c.random.pick(all) / 2 + b.c.random.pick(all) / 2]);
  const found = new Int32Array(1);
  real.call(
    'stevx',
    'N',
    'V',
    n,
    ...diagonalsOf(b),
    ...bounds,
    0,
    0,
    0,
    found,
    real.array(n),
    null,
    1,
    null,
  );
  const [values, bound] = [b.values(all, n).re, b.values(bounds, 2).re[1]];
  const [last = bound, next = bound] = [values[found[0] - 1], values[found[0]]];
  return { count: relative(Math.max(0, last - bound, bound - next), a) };
}

export function hessenberg(b, a) {
  const n = a.rows;
  const [h, w, z] = [b.store(a), roomForEigenvalues(b, n), b.array(n * n)];
  b.call('hseqr', 'S', 'I', n, 1, n, h, n, ...w, z, n);
  const [t, q] = [b.load(h, n, n, { exponent: b.exponent }), b.load(z, n, n)];
  for (let i = 0; i + 1 < n; i++) {
    const isPair = w[1]?.[i] > 0;
    if (isPair !== (h[(i + 1 + i * n) * b.parts] !== 0)) throw new Error('T and WI disagree');
  }
  b.call('trevc3', 'R', 'B', null, n, h, n, null, 1, z, n, n, new Int32Array(1));
  const v = b.eigenvectors(z, w, n);
  return {
    residual: relative(gap(a.times(q), q.times(t)), a),
    orthogonality: orthogonality(q),
    vectors: relative(gap(a.times(v), scaledBy(v, eigenvaluesIn(b, w, n))), a) / v.norm(),
  };
}
