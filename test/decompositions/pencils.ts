// The solvers of pencils, as in solvers.ts. A is the matrix given, and B one that is drawn to go with it.
import * as lapack from 'blas-ec/lapack';
import { routineFor } from '#lib/lapack/routine';
import { Matrix, randomMatrix, unitary } from '../lapack/harness/recipe';
import { columnNorms, eigenvaluesIn, gap, orthogonality, relative } from './solvers';
import { roomForEigenvalues, scaledBy } from './solvers';

const hidden = (c, middle) => unitary(c, middle.rows).times(middle).times(unitary(c, middle.rows));
const diagonal = (n, entry) => Matrix.of(n, n, (i, j) => (i === j ? entry(i) : 0));

/** With a singular A, the last three make singular pencils. */
export const PARTNERS = {
  identity: (_, a) => Matrix.identity(a.rows),
  random: (c, a) => randomMatrix(c, a.rows),
  'some zeros': (c, a) => diagonal(a.rows, () => c.random.pick([0, 1, -1])),
  'half the rank': (c, a) =>
    hidden(
      c,
      diagonal(a.rows, (i) => i % 2),
    ),
  graded: (c, a) =>
    hidden(
      c,
      diagonal(a.rows, (i) => c.eps ** ((1.5 * i) / a.rows)),
    ),
  nilpotent: (_, a) => Matrix.of(a.rows, a.rows, (i, j) => Number(j === i + 1)),
  zero: (_, a) => a.scaled(0),
  itself: (_, a) => a,
  transposed: (_, a) => a.transpose(),
};

/** B is not scaled with A, so the eigenvalues are. */
function partnerOf(b, a) {
  const made = b.c.random.pick(Object.values(PARTNERS))(b.c, a);
  return b.load(b.store(made, 0), a.rows, a.rows);
}

export function gges(b, a, second = partnerOf(b, a)) {
  const n = a.rows;
  const [s, t, alpha, beta] = [
    b.store(a),
    b.store(second, 0),
    roomForEigenvalues(b, n),
    b.array(n),
  ];
  const [vsl, vsr] = [b.array(n * n), b.array(n * n)];
  const { name } = routineFor('gges', b.c.precision);
  const select = (x) => (x[0] ?? x) > 0;
  const outputs = [new Int32Array(1), ...alpha, beta, vsl, n, vsr, n];
  const info = lapack[name]('V', 'V', 'S', select, n, s, n, t, n, ...outputs);
  // Eigenvalues that rounding can move may not be sorted; the form must still hold.
  if (info !== 0 && info <= n + 1) throw new Error(`${name} gave INFO ${info}`);
  const [q, z] = [b.load(vsl, n, n), b.load(vsr, n, n)];
  const startsPair = (j) => alpha[1]?.[j] > 0;
  const left = b.load(s, n, n, { exponent: b.exponent });
  const right = b
    .load(t, n, n)
    .where((i, j) => i === j || (i < j && !(j === i + 1 && startsPair(i))));
  const pivots = Matrix.of(n, 1, (i) => right.get(i, i));
  if (pivots.re.some((x) => x < 0) || pivots.im.some((x) => x !== 0)) {
    throw new Error("T's diagonal is not real and positive");
  }
  const isKept = (i, j) => i <= j || (i === j + 1 && startsPair(j));
  return {
    residual: relative(gap(a.times(z), q.times(left.where(isKept))), a),
    'relative residual of B': relative(gap(second.times(z), q.times(right)), second),
    orthogonality: Math.max(orthogonality(q), orthogonality(z)),
  };
}

export function ggev(b, a, second = partnerOf(b, a)) {
  const n = a.rows;
  const [alpha, beta, vl, vr] = [
    roomForEigenvalues(b, n),
    b.array(n),
    b.array(n * n),
    b.array(n * n),
  ];
  b.call('ggev', 'V', 'V', n, b.store(a), n, b.store(second, 0), n, ...alpha, beta, vl, n, vr, n);
  // Each pair is scaled to the size of its matrices, so that a small one is held to its equation too.
  const [top, bottom] = [eigenvaluesIn(b, alpha, n), b.load(beta, n, 1)];
  const [ofA, ofB] = [a.norm() || 1, second.norm() || 1];
  const floor = Math.max(b.c.eps ** 2, b.c.noise / ofA / b.c.eps || 0);
  const sizeOf = (i) =>
    Math.max(Math.hypot(...top.get(i, 0)) / ofA, bottom.get(i, 0)[0] / ofB, Math.min(floor, 1)) ||
    1;
  const [x, y] = [top, bottom].map((v) =>
    v.map((value, i) => value.map((part) => part / sizeOf(i))),
  );
  const residual = (op, data) => {
    const v = b.eigenvectors(data, alpha, n);
    const lengths = columnNorms(v);
    if (!(Math.min(...lengths) > 0.7)) throw new Error('a vector is too short');
    const weights = op(Matrix.diagonal(x));
    const errors = scaledBy(op(a).times(v), y).minus(op(second).times(v).times(weights));
    return Math.max(...columnNorms(errors).map((error, j) => error / lengths[j])) / ofA / ofB;
  };
  return { residual: residual((m) => m, vr), 'left residual': residual((m) => m.adjoint(), vl) };
}
