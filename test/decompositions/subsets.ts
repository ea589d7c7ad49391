// Bisection and inverse iteration by themselves, as in solvers.ts. A driver would hide their failure.
import { Matrix } from '../lapack/harness/recipe';
import { Bench, gap, orthogonality, relative, scaledBy, someOf } from './solvers';

/** Of the tridiagonal matrix to which a Hermitian one reduces. */
export function stein(b, a) {
  const n = a.rows;
  const real = new Bench({ ...b.c, precision: b.c.eps > 1e-10 ? 's' : 'd', complex: false }, 0);
  const [d, e, w, z] = [real.array(n), real.array(n), real.array(n), b.array(n * n)];
  b.call('sytrd', 'L', n, b.store(a), n, d, e, b.array(n));
  const [first, last] = b.c.random.pick([[1, n], someOf(b.c, n)]);
  const [found, blocks, ends] = [1, n, n].map((length) => new Int32Array(length));
  const counts = [found, new Int32Array(1), w, blocks, ends];
  real.call('stebz', 'I', 'B', n, 0, 0, first, last, 0, d, e, ...counts);
  const [count] = found;
  if (count !== last - first + 1) throw new Error(`found ${count} values of ${last - first + 1}`);
  b.call('stein', n, d, e, count, w, blocks, ends, z, n, new Int32Array(count));

  const beside = Matrix.diagonal(b.values(e, n - 1), n, n, 1);
  const t = Matrix.diagonal(b.values(d, n)).plus(beside).plus(beside.transpose());
  const v = b.load(z, n, count);
  const residual = gap(t.times(v), scaledBy(v, b.values(w, count)));
  real.call('sterf', n, d, e);
  const sorted = b.values(w.subarray(0, count).sort(), count);
  return {
    residual: relative(residual, a),
    orthogonality: orthogonality(v),
    'values alone': relative(gap(sorted, b.values(d.subarray(first - 1), count)), a),
  };
}
