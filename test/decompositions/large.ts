// The paths that only large matrices take: packed blocks, rows shared among threads, transposition in
// place, and the multishift iteration. Each identity is tried on a few random vectors, which costs
// little. Usage: tsx large.ts PRECISION. Prints each case's error in units of n ε.
import { Matrix, randomMatrix } from '../lapack/harness/recipe';
import { createRandom } from '../support/random';
import { KINDS } from './kinds';
import { Bench, eigenvaluesIn, roomForEigenvalues } from './solvers';

const [precision] = process.argv.slice(2);
const eps = 'sc'.includes(precision) ? 2 ** -23 : 2 ** -52;
const c = { precision, eps, complex: 'cz'.includes(precision), random: createRandom(precision) };
const b = new Bench(c, 0);

/** How far two products of matrices are apart, relative to the first factor on the left. */
function distance(left, right) {
  const x = randomMatrix(c, left.at(-1).cols, 2);
  const [y, z] = [left, right].map((factors) =>
    factors.reduceRight((v, factor) => factor.times(v), x),
  );
  return y.minus(z).norm() / (x.norm() * (left[0].norm() || 1));
}

const unitarity = (q) => distance([q.adjoint(), q], [Matrix.identity(q.cols)]);

const CASES = {
  QR(a, m, n, k) {
    const [data, tau] = [b.store(a), b.array(k)];
    b.call('geqrf', m, n, data, m, tau);
    const r = b.load(data, k, n, { ld: m }).where((i, j) => i <= j);
    b.call('orgqr', m, k, k, data, m, tau);
    const q = b.load(data, m, k);
    return [distance([a], [q, r]), unitarity(q)];
  },

  SVD(a, m, n, k) {
    const [s, u, vt] = [b.array(k, 1), b.array(m * k), b.array(k * n)];
    b.call('gesdd', 'S', m, n, b.store(a), m, s, u, m, vt, k);
    const [left, right] = [b.load(u, m, k), b.load(vt, k, n)];
    return [
      distance([a], [left, Matrix.diagonal(b.values(s, k)), right]),
      unitarity(left),
      unitarity(right.adjoint()),
    ];
  },

  'least squares'(a, m, n, k) {
    const rhs = b.rounded(a.times(randomMatrix(c, n, 2)));
    const length = Math.max(m, n);
    const solvers = [
      (x) => b.call('gels', 'N', m, n, 2, b.store(a), m, x, length),
      (x) =>
        b.call('gelsd', m, n, 2, b.store(a), m, x, length, b.array(k, 1), -1, new Int32Array(1)),
      (x) =>
        b.call(
          'gelsy',
          m,
          n,
          2,
          b.store(a),
          m,
          x,
          length,
          new Int32Array(n),
          eps,
          new Int32Array(1),
        ),
    ];
    return solvers.map((solve) => {
      const both = b.store(rhs.block(0, 0, length, 2));
      solve(both);
      const x = b.load(both, n, 2, { ld: length });
      return distance([a, x], [rhs]) / x.norm();
    });
  },

  eigh(given, n) {
    const a = b.rounded(given.plus(given.adjoint()));
    return [...'UL'].flatMap((uplo) => {
      const [data, w] = [b.store(a), b.array(n, 1)];
      b.call('syevd', 'V', uplo, n, data, n, w);
      const v = b.load(data, n, n);
      return [distance([a, v], [v, Matrix.diagonal(b.values(w, n))]), unitarity(v)];
    });
  },

  Schur(a, n) {
    const [data, w, vs] = [b.store(a), roomForEigenvalues(b, n), b.array(n * n)];
    b.call('gees', 'V', 'N', null, n, data, n, new Int32Array(1), ...w, vs, n);
    const [t, z] = [
      b.load(data, n, n).where((i, j) => i <= j || (i === j + 1 && w[1]?.[j] > 0)),
      b.load(vs, n, n),
    ];
    return [distance([a, z], [z, t]), unitarity(z)];
  },

  eig(a, n) {
    const [w, vl, vr] = [roomForEigenvalues(b, n), b.array(n * n), b.array(n * n)];
    b.call('geev', 'V', 'V', n, b.store(a), n, ...w, vl, n, vr, n);
    const values = Matrix.diagonal(eigenvaluesIn(b, w, n));
    const [left, right] = [vl, vr].map((data) => b.eigenvectors(data, w, n));
    return [
      distance([a, right], [right, values]),
      distance([a.adjoint(), left], [left, values.adjoint()]),
    ];
  },

  inverse(a, n) {
    const [data, ipiv] = [b.store(a), new Int32Array(n)];
    b.call('getrf', n, n, data, n, ipiv);
    b.call('getri', n, data, n, ipiv);
    const inverse = b.load(data, n, n);
    return [distance([inverse, a], [Matrix.identity(n)]) / a.norm()];
  },

  'band solve'(full, n) {
    const [kl, ku] = [45, 37];
    const a = full.where((i, j) => i - j <= kl && j - i <= ku);
    const stored = Matrix.of(2 * kl + ku + 1, n, (i, j) => a.get(i + j - kl - ku, j));
    const rhs = b.rounded(randomMatrix(c, n, 2));
    const both = b.store(rhs);
    b.call('gbsv', n, kl, ku, 2, b.store(stored), stored.rows, new Int32Array(n), both, n);
    const x = b.load(both, n, 2);
    return [distance([a, x], [rhs]) / x.norm()];
  },
};

const HARD = ['ones', 'cyclic', 'glued tightly', 'graded upwards', 'badly scaled', 'sparse signs'];
const PLAN = [
  [
    'QR,SVD,least squares',
    [
      [300, 290],
      [290, 300],
      [9001, 61],
      [61, 9001],
    ],
    ['random'],
  ],
  ['eigh,Schur,eig,inverse,band solve', [[331, 331]], ['random']],
  ['QR,SVD,eigh,Schur,eig', [[140, 140]], HARD],
];

const errors = {};
for (const [names, shapes, kinds] of PLAN) {
  for (const [[m, n], kind] of shapes.flatMap((shape) => kinds.map((each) => [shape, each]))) {
    const a = b.rounded(KINDS[kind](c, m, n));
    for (const name of names.split(',')) {
      const error = Math.max(...CASES[name](a, m, n, Math.min(m, n)));
      errors[`${name}, ${kind}, ${m} × ${n}`] = String(error / (Math.min(m, n) * eps));
    }
  }
}
console.log(JSON.stringify(errors));
