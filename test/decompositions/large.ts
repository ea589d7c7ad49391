// The paths that only large matrices take: packed blocks, rows shared among threads, transposition in
// place, and the multishift iteration. Each identity is tried on a few random vectors, which costs
// little. Usage: tsx large.ts PRECISION AREA. Prints each case's error in units of n ε.
import { Matrix, randomMatrix } from '../lapack/harness/recipe';
import { createRandom } from '../support/random';
import { KINDS } from './kinds';
import { Bench, eigenvaluesIn, fittingErrors, lengthError, roomForEigenvalues } from './solvers';

const [precision, area] = process.argv.slice(2);
const eps = 'sc'.includes(precision) ? 2 ** -23 : 2 ** -52;
const c = { precision, eps, complex: 'cz'.includes(precision), random: createRandom(precision) };
const b = new Bench(c, 0);

const PROBES = 2;

/** (L - R) X for two products of matrices, where X is random with entries of mean square 1 / PROBES. */
function probed(left, right) {
  const random = randomMatrix(c, left.at(-1).cols, PROBES);
  const x = random.scaled(Math.sqrt(random.rows) / random.norm());
  const [y, z] = [left, right].map((factors) =>
    factors.reduceRight((v, factor) => factor.times(v), x),
  );
  return y.minus(z);
}

/** Estimates ‖L - R‖ / ‖A‖ in the Frobenius norm, where A is the first factor on the left. */
const distance = (left, right) => probed(left, right).norm() / (left[0].norm() || 1);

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

  'least squares'(_, m, n, k) {
    return [k, k - 20].flatMap((rank) =>
      fittingErrors(b, m, n, rank, ['gels', 'gelsy', 'gelsd']).map(([, error]) => error),
    );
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
      lengthError(left),
      lengthError(right),
    ];
  },

  inverse(a, n) {
    const [data, ipiv] = [b.store(a), new Int32Array(n)];
    b.call('getrf', n, n, data, n, ipiv);
    b.call('getri', n, data, n, ipiv);
    const inverse = b.load(data, n, n);
    const residual = probed([inverse, a], [Matrix.identity(n)]);
    // Each row solves a system of its own. Beside the norm of the whole inverse, one could be lost.
    const normOfRow = (x, i) => x.block(i, 0, 1, x.cols).norm();
    const size = a.norm() / Math.sqrt(n);
    return Array.from(
      { length: n },
      (_, i) => normOfRow(residual, i) / (normOfRow(inverse, i) * size),
    );
  },

  'band solve'(full, n) {
    const [kl, ku] = [45, 37];
    const a = full.where((i, j) => i - j <= kl && j - i <= ku);
    const stored = Matrix.of(2 * kl + ku + 1, n, (i, j) => a.get(i + j - kl - ku, j));
    const rhs = b.rounded(randomMatrix(c, n, 2));
    const both = b.store(rhs);
    b.call('gbsv', n, kl, ku, 2, b.store(stored), stored.rows, new Int32Array(n), both, n);
    const x = b.load(both, n, 2);
    return [(a.times(x).minus(rhs).norm() * Math.sqrt(n)) / (a.norm() * x.norm())];
  },
};

const HARD = ['ones', 'cyclic', 'glued tightly', 'graded upwards', 'badly scaled', 'sparse signs'];
const RECTANGLES = [
  ['random', 300, 290],
  ['random', 290, 300],
  ['random', 9001, 61],
  ['random', 61, 9001],
];
const SQUARE = [['random', 331, 331]];
const HARD_SQUARES = HARD.map((kind) => [kind, 140, 140]);

const MAKERS = {
  ...KINDS,
  // Of each pair of its Schur vectors, one has zeros wherever the other has none.
  'skew tridiagonal': (_, m, n) => Matrix.of(m, n, (i, j) => (Math.abs(i - j) === 1 ? i - j : 0)),
};

const PLANS = {
  systems: [['inverse', 'band solve'], SQUARE],
  QR: [['QR'], [...RECTANGLES, ...HARD_SQUARES]],
  'least squares': [['least squares'], RECTANGLES],
  SVD: [['SVD'], [...RECTANGLES, ...HARD_SQUARES]],
  eigh: [['eigh'], [...SQUARE, ...HARD_SQUARES]],
  eig: [
    ['Schur', 'eig'],
    [...SQUARE, ...HARD_SQUARES, ['skew tridiagonal', 140, 140]],
  ],
};

const errors = {};
const [names, matrices] = PLANS[area];
for (const [kind, m, n] of matrices) {
  const a = b.rounded(MAKERS[kind](c, m, n));
  for (const name of names) {
    const error = Math.max(...CASES[name](a, m, n, Math.min(m, n)));
    errors[`${name}, ${kind}, ${m} × ${n}`] = String(error / (Math.min(m, n) * eps));
  }
}
console.log(JSON.stringify(errors));
