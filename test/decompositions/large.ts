// The paths that only large matrices take: packed blocks, rows shared among threads, transposition in
// place, and the multishift iteration. Each identity is tried on a few random vectors, which costs
// little. Usage: tsx large.ts PRECISION AREA. Prints each case's error in units of n ε.
import { Matrix, randomMatrix } from '../lapack/harness/recipe';
import { createRandom } from '../support/random';
import { KINDS } from './kinds';
import { PARTNERS } from './pencils';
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

/** `solve` replaces two right-hand sides by their solutions. */
function errorOfSolve(a, solve) {
  const rhs = b.rounded(randomMatrix(c, a.rows, 2));
  const both = b.store(rhs);
  solve(both);
  const x = b.load(both, a.rows, 2);
  return (a.times(x).minus(rhs).norm() * Math.sqrt(a.rows)) / (a.norm() * x.norm());
}

/** Few enough for bisection at these orders. */
const FEW = 11;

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

  'tridiagonal form'() {
    const n = beyond(2 * IN_CACHE);
    const half = randomMatrix(c, n);
    const a = b.rounded(half.plus(half.adjoint()));
    return [...'UL'].map((uplo) => {
      const [data, d, e, tau] = [b.store(a), b.array(n, 1), b.array(n, 1), b.array(n)];
      b.call('sytrd', uplo, n, data, n, d, e, tau);
      b.call('orgtr', uplo, n, data, n, tau);
      const t = Matrix.of(n, n, (i, j) => [d[i], e[Math.min(i, j)]][Math.abs(i - j)] ?? 0);
      const q = b.load(data, n, n);
      return distance([a, q], [q, t]);
    });
  },

  'bidiagonal form'(a, n) {
    const [data, d, e, tauq, taup] = [
      b.store(a),
      b.array(n, 1),
      b.array(n, 1),
      b.array(n),
      b.array(n),
    ];
    b.call('gebrd', n, n, data, n, d, e, tauq, taup);
    const [q, ph] = [data, data.slice()];
    b.call('orgbr', 'Q', n, n, n, q, n, tauq);
    b.call('orgbr', 'P', n, n, n, ph, n, taup);
    const middle = Matrix.of(n, n, (i, j) => [d[i], e[i]][j - i] ?? 0);
    return [distance([a], [b.load(q, n, n), middle, b.load(ph, n, n)])];
  },

  'Hessenberg form'(full, n) {
    const [low, high] = [3, n - 5];
    const a = full.where((i, j) => i <= j || (j >= low - 1 && i < high));
    const [data, tau] = [b.store(a), b.array(n)];
    b.call('gehrd', n, low, high, data, n, tau);
    const h = b.load(data, n, n).where((i, j) => i <= j + 1);
    b.call('orghr', n, low, high, data, n, tau);
    const q = b.load(data, n, n);
    return [distance([a, q], [q, h])];
  },

  'pivoted QR'(given) {
    const { rows: m, cols: n } = given;
    // Nearly equal columns make their lengths go stale within the first panel.
    const a = b.rounded(
      given.scaled(Math.sqrt(eps) / 10).plus(Matrix.of(m, n, (i, j) => given.get(i, j % 9))),
    );
    const [data, order, tau] = [b.store(a), new Int32Array(n), b.array(n)];
    b.call('geqp3', m, n, data, m, order, tau);
    const factored = b.load(data, m, n);
    const r = factored.block(0, 0, n, n).where((i, j) => i <= j);
    b.call('orgqr', m, n, n, data, m, tau);
    const permuted = Matrix.of(m, n, (i, j) => a.get(i, order[j] - 1));
    const size = (j) => r.block(j, j, 1, 1).norm();
    const isOrdered = [...order.keys()].every((j) => j === 0 || size(j) <= 1.001 * size(j - 1));
    return [distance([permuted], [b.load(data, m, n), r]), isOrdered ? 0 : Infinity];
  },

  eigh(given, n) {
    const a = b.rounded(given.plus(given.adjoint()));
    return [...'UL'].flatMap((uplo) => {
      const [data, w] = [b.store(a), b.array(n, 1)];
      b.call('syevd', 'V', uplo, n, data, n, w);
      const v = b.load(data, n, n);
      const alone = b.array(n, 1);
      b.call('syevd', 'N', uplo, n, b.store(a), n, alone);
      return [
        distance([a, v], [v, Matrix.diagonal(b.values(w, n))]),
        unitarity(v),
        b.values(alone, n).minus(b.values(w, n)).norm() / a.norm(),
      ];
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

  QZ(a, n) {
    const second = b.rounded(PARTNERS[c.random.pick(Object.keys(PARTNERS))](c, a));
    const [s, t, alpha] = [b.store(a), b.store(second), roomForEigenvalues(b, n)];
    const [vsl, vsr] = [b.array(n * n), b.array(n * n)];
    const outputs = [new Int32Array(1), ...alpha, b.array(n), vsl, n, vsr, n];
    b.call('gges3', 'V', 'V', 'N', null, n, s, n, t, n, ...outputs);
    const [q, z] = [b.load(vsl, n, n), b.load(vsr, n, n)];
    const left = b.load(s, n, n).where((i, j) => i <= j || (i === j + 1 && alpha[1]?.[j] > 0));
    const right = b.load(t, n, n).where((i, j) => i <= j);
    return [
      distance([a, z], [q, left]),
      distance([second, z], [q, right]),
      unitarity(q),
      unitarity(z),
    ];
  },

  'eig of a pair'(a, n) {
    const second = b.rounded(randomMatrix(c, n));
    const [alpha, beta, vl, vr] = [
      roomForEigenvalues(b, n),
      b.array(n),
      b.array(n * n),
      b.array(n * n),
    ];
    b.call('ggev3', 'V', 'V', n, b.store(a), n, b.store(second), n, ...alpha, beta, vl, n, vr, n);
    const [top, bottom] = [eigenvaluesIn(b, alpha, n), b.load(beta, n, 1)].map((x) =>
      Matrix.diagonal(x),
    );
    const [left, right] = [vl, vr].map((data) => b.eigenvectors(data, alpha, n));
    const size = (a.norm() * second.norm() * right.norm()) / n;
    return [
      probed([a, right, bottom], [second, right, top]).norm() / size,
      probed([a.adjoint(), left, bottom], [second.adjoint(), left, top.adjoint()]).norm() / size,
    ];
  },

  'a few eigenpairs'(given, n) {
    const a = b.rounded(given.plus(given.adjoint()));
    return [1, n >> 1, n - FEW + 1].flatMap((first) => {
      const [w, z, counts] = [
        b.array(n, 1),
        b.array(n * FEW),
        [new Int32Array(1), new Int32Array(n)],
      ];
      const range = [0, 0, first, first + FEW - 1, 0];
      b.call('syevx', 'V', 'I', 'L', n, b.store(a), n, ...range, counts[0], w, z, n, counts[1]);
      const v = b.load(z, n, FEW);
      return [distance([a, v], [v, Matrix.diagonal(b.values(w, FEW))]), unitarity(v)];
    });
  },

  'a few triplets'(a, m, n, k) {
    const all = b.array(k, 1);
    b.call('gesdd', 'N', m, n, b.store(a), m, all, null, 1, null, 1);
    return [1, k >> 1, k - FEW + 1].flatMap((first) => {
      const [s, u, vt] = [b.array(k, 1), b.array(m * FEW), b.array(FEW * n)];
      const range = [0, 0, first, first + FEW - 1, new Int32Array(1)];
      b.call('gesvdx', 'V', 'V', 'I', m, n, b.store(a), m, ...range, s, u, m, vt, FEW);
      const [left, right] = [b.load(u, m, FEW), b.load(vt, FEW, n).adjoint()];
      const values = Matrix.diagonal(b.values(s, FEW));
      return [
        distance([a, right], [left, values]),
        distance([a.adjoint(), left], [right, values]),
        b
          .values(s, FEW)
          .minus(b.values(all.subarray(first - 1), FEW))
          .norm() / a.norm(),
        unitarity(left),
        unitarity(right),
      ];
    });
  },

  'indefinite solve'(given, n) {
    const a = b.rounded(given.plus(given.adjoint()));
    const family = c.complex ? 'hesv' : 'sysv';
    return [...'UL'].map((uplo) =>
      errorOfSolve(a, (x) => b.call(family, uplo, n, 2, b.store(a), n, new Int32Array(n), x, n)),
    );
  },

  'definite band solve'(full, n) {
    const kd = 45;
    const half = full.where((i, j) => i > j && i - j <= kd);
    const a = b.rounded(half.plus(half.adjoint()).plus(Matrix.identity(n).scaled(kd / 2)));
    return [...'UL'].map((uplo) => {
      const stored = b.store(
        Matrix.of(kd + 1, n, (i, j) => a.get(i + j - (uplo === 'U' ? kd : 0), j)),
      );
      return errorOfSolve(a, (x) => b.call('pbsv', uplo, n, kd, 2, stored, kd + 1, x, n));
    });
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
    const system = [n, kl, ku, 2, b.store(stored), stored.rows, new Int32Array(n)];
    return [errorOfSolve(a, (x) => b.call('gbsv', ...system, x, n))];
  },
};

const HARD = ['ones', 'cyclic', 'glued tightly', 'graded upwards', 'badly scaled', 'sparse signs'];
const RECTANGLES = [
  ['random', 300, 290],
  ['random', 290, 300],
  ['random', 9001, 61],
  ['random', 61, 9001],
];
// A block that stays in the cache is reduced by passes. These begin with a few panels.
const IN_CACHE = (8 << 20) / ((eps > 1e-10 ? 4 : 8) * (c.complex ? 2 : 1));
const beyond = (entries) => Math.ceil(Math.sqrt(entries)) + 75;
const SQUARE = [['random', 331, 331]];
const HARD_SQUARES = HARD.map((kind) => [kind, 140, 140]);

const MAKERS = {
  ...KINDS,
  // Of each pair of its Schur vectors, one has zeros wherever the other has none.
  'skew tridiagonal': (_, m, n) => Matrix.of(m, n, (i, j) => (Math.abs(i - j) === 1 ? i - j : 0)),
};

const PLANS = {
  systems: [['inverse', 'band solve', 'indefinite solve', 'definite band solve'], SQUARE],
  QR: [['QR'], [...RECTANGLES, ...HARD_SQUARES]],
  'least squares': [['least squares'], RECTANGLES],
  SVD: [['SVD'], [...RECTANGLES, ...HARD_SQUARES]],
  eigh: [['eigh'], [...SQUARE, ...HARD_SQUARES]],
  eig: [
    ['Schur', 'eig'],
    [...SQUARE, ...HARD_SQUARES, ['skew tridiagonal', 140, 140]],
  ],
  pencils: [
    ['QZ', 'eig of a pair'],
    [...SQUARE, ...HARD_SQUARES, ...Array(6).fill(['random', 140, 140])],
  ],
  panels: [
    ['tridiagonal form', 'bidiagonal form', 'Hessenberg form', 'pivoted QR'],
    [['random', beyond(IN_CACHE), beyond(IN_CACHE)]],
  ],
  'tall panels': [['pivoted QR'], [['random', Math.ceil(IN_CACHE / 16), 45]]],
  subsets: [
    ['a few eigenpairs', 'a few triplets'],
    [...HARD_SQUARES, ['random', 140, 140], ['ties', 140, 140]],
  ],
};

const errors = {};
const [names, matrices] = PLANS[area];
for (const [index, [kind, m, n]] of matrices.entries()) {
  const a = b.rounded(MAKERS[kind](c, m, n));
  for (const name of names) {
    const error = Math.max(...CASES[name](a, m, n, Math.min(m, n)));
    errors[`${name}, ${index}: ${kind}, ${m} × ${n}`] = String(error / (Math.min(m, n) * eps));
  }
}
console.log(JSON.stringify(errors));
