// Calls each driver on a matrix, and measures how far its results are from their defining equations.
// A measure is a norm relative to ‖A‖, or for orthogonality an absolute one.
import * as linalg from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { routineFor } from '#lib/lapack/routine';
import { leastSquaresProblem } from '../lapack/harness/least-squares';
import { Matrix, randomMatrix } from '../lapack/harness/recipe';
import { unpaired } from '../lapack/harness/spectra';

/** Arrays of one precision, whose entries are the test's times 2^exponent where that is asked. */
export class Bench {
  constructor(
    readonly c,
    readonly exponent,
  ) {}

  get parts() {
    return this.c.complex ? 2 : 1;
  }

  array(count, parts = this.parts) {
    return new (this.c.eps > 1e-10 ? Float32Array : Float64Array)(Math.max(1, count) * parts);
  }

  store(a, exponent = this.exponent) {
    const data = this.array(a.rows * a.cols);
    a.re.forEach((re, k) => {
      data[k * this.parts] = timesPowerOfTwo(re, exponent);
      if (this.c.complex) data[2 * k + 1] = timesPowerOfTwo(a.im[k], exponent);
    });
    return data;
  }

  load(data, rows, cols, { exponent = 0, ld = rows, parts = this.parts } = {}) {
    const part = (k) => timesPowerOfTwo(data[k], -exponent);
    return Matrix.of(rows, cols, (i, j) => {
      const k = (i + j * ld) * parts;
      return parts === 1 ? part(k) : [part(k), part(k + 1)];
    });
  }

  /** Real values that scale with the matrix. */
  values(data, count) {
    return this.load(data, count, 1, { exponent: this.exponent, parts: 1 });
  }

  /** Complex vectors from geev's columns, which for a real matrix hold a pair's two parts in turn. */
  eigenvectors(data, [, wi], n) {
    return unpaired(this.c, this.load(data, n, n), wi && this.load(wi, n, 1).scaled([0, 1]));
  }

  /** The matrix as the precision holds it at this scale. */
  rounded(a) {
    return this.load(this.store(a), a.rows, a.cols, { exponent: this.exponent });
  }

  /** One rounding error in a measure. Results that are subnormal have been rounded to a multiple of `noise`. */
  unitOf(measure, norm) {
    const isScaleFree = /orthogonality|length|relative/.test(measure);
    return this.c.eps + (isScaleFree ? 0 : this.c.noise / norm || 0);
  }

  call(family, ...args) {
    const { name } = routineFor(family, this.c.precision);
    const info = lapack[`${name}_ec`](...args, [1, 0]);
    if (info !== 0) throw new Error(`${name} gave INFO ${info}`);
  }
}

export const gap = (x, y) => x.minus(y).norm();
export const relative = (error, a) => (error === 0 ? 0 : error / a.norm());
export const scaledBy = (v, values) => v.times(Matrix.diagonal(values));
export const orthogonality = (q) => gap(q.adjoint().times(q), Matrix.identity(q.cols));

export const columnNorms = (x) =>
  Array.from({ length: x.cols }, (_, j) => x.block(0, j, x.rows, 1).norm());

/** Vectors of zeros would satisfy any eigenvalue equation. */
export const lengthError = (v) => Math.max(...columnNorms(v).map((norm) => Math.abs(norm - 1)));

const traceOf = (a) =>
  Matrix.of(1, a.rows, (_, i) => a.get(i, i)).times(Matrix.of(a.rows, 1, () => 1));

/**
 * Pivoting puts first the column that has most left, so no later one is longer from row i down. Gives the
 * largest share by which one is, of those that stand clear of `noise`.
 */
function pivotingError(r, noise) {
  const excess = (i) => {
    const longest = Math.max(...columnNorms(r.block(i, i, r.rows - i, r.cols - i)));
    return longest <= noise ? 0 : (longest - noise - Math.hypot(...r.get(i, i))) / longest;
  };
  return Math.max(0, ...Array.from({ length: r.rows }, (_, i) => excess(i)));
}

function expectSorted(values, sign) {
  const { re } = values;
  if (re.some((x, i) => i > 0 && sign * x < sign * re[i - 1])) throw new Error('not sorted');
  if (sign < 0 && re.some((x) => x < 0)) throw new Error('a singular value is negative');
}

export function factorization(family) {
  return (b, given) => {
    const lq = family === 'gelqf';
    const [m, n, k] = [given.rows, given.cols, Math.min(given.rows, given.cols)];
    const [data, tau, jpvt] = [b.store(given), b.array(k), new Int32Array(n)];
    b.call(family, m, n, data, m, ...(family === 'geqp3' ? [jpvt] : []), tau);
    const stored = b.load(data, lq ? m : k, lq ? k : n, { exponent: b.exponent, ld: m });
    const triangle = stored.where((i, j) => (lq ? i >= j : i <= j));
    if (
      family === 'geqrfp' &&
      triangle.re.some((x, at) => at % (k + 1) === 0 && at < k * k && x < 0)
    ) {
      throw new Error("R's diagonal is negative");
    }
    if (triangle.where((i, j) => i === j).im.some((x) => x !== 0)) {
      throw new Error("the triangle's diagonal is not real");
    }
    b.call(lq ? 'orglq' : 'orgqr', lq ? k : m, lq ? n : k, k, data, m, tau);
    const q = b.load(data, lq ? k : m, lq ? n : k, { ld: m });
    // Below the last term, the squares in this test's own norms lose digits.
    const noise = m * b.c.noise + b.c.eps ** 4 * given.norm() + 2 ** -480;
    if (family === 'geqp3' && new Set(jpvt).size < n) throw new Error('a column is taken twice');
    const a = family === 'geqp3' ? given.map((_, i, j) => given.get(i, jpvt[j] - 1)) : given;
    return {
      residual: relative(gap(lq ? triangle.times(q) : q.times(triangle), a), a),
      orthogonality: orthogonality(lq ? q.adjoint() : q),
      // The norms that choose the pivots are downdated, and keep about half their digits.
      pivoting: family === 'geqp3' ? pivotingError(triangle, noise) * Math.sqrt(b.c.eps) : 0,
    };
  };
}

/** Some ranks from 1, as il and iu. */
export function someOf({ random }, count) {
  const first = 1 + random.below(count);
  return [first, first + random.below(count - first + 1)];
}

export function singularValues(family) {
  return (b, a) => {
    const [m, n, k] = [a.rows, a.cols, Math.min(a.rows, a.cols)];
    const [s, u, vt, alone] = [b.array(k, 1), b.array(m * k), b.array(k * n), b.array(k, 1)];
    const [first, last] = family === 'gesvdx' ? someOf(b.c, k) : [1, k];
    const found = Int32Array.of(k);
    if (family === 'gesvdx') {
      b.call(family, 'V', 'V', 'I', m, n, b.store(a), m, 0, 0, first, last, found, s, u, m, vt, k);
    } else {
      b.call(family, ...(family === 'gesvd' ? 'SS' : 'S'), m, n, b.store(a), m, s, u, m, vt, k);
    }
    b.call('gesdd', 'N', m, n, b.store(a), m, alone, null, 1, null, 1);
    const count = last - first + 1;
    if (found[0] !== count) throw new Error(`found ${found[0]} values of ${count}`);
    const [values, left, right] = [
      b.values(s, count),
      b.load(u, m, count),
      b.load(vt, count, n, { ld: k }).adjoint(),
    ];
    expectSorted(values, -1);
    return {
      residual: relative(gap(a.times(right), scaledBy(left, values)), a),
      'left residual': relative(gap(a.adjoint().times(left), scaledBy(right, values)), a),
      orthogonality: Math.max(orthogonality(left), orthogonality(right)),
      'values alone': relative(gap(values, b.values(alone.subarray(first - 1), count)), a),
    };
  };
}

/** X, and the rank if the routine finds it. */
export const fit = (family) => (b, a, rhs, cutoff) => {
  const [m, n, length] = [a.rows, a.cols, Math.max(a.rows, a.cols)];
  const both = b.store(rhs.block(0, 0, length, rhs.cols));
  const system = [m, n, rhs.cols, b.store(a), m, both, length];
  const rank = Int32Array.of(Math.min(m, n));
  const pivotsOrValues = family === 'gelsy' ? new Int32Array(n) : b.array(length, 1);
  if (family === 'gels') b.call(family, 'N', ...system);
  else b.call(family, ...system, pivotsOrValues, cutoff, rank);
  return { x: b.load(both, n, rhs.cols, { ld: length }), rank: rank[0] };
};

/**
 * However ill-conditioned A is, a B in its range leaves no residual, and any other leaves one that is
 * orthogonal to A's columns.
 */
export const anyCondition = (solve) => (b, a) => {
  const inRange = a.times(randomMatrix(b.c, a.cols, 1)).scaled(1 / a.cols);
  const other = randomMatrix(b.c, a.rows, 1).scaled(a.norm() / (2 * a.rows));
  const rhs = b.rounded(Matrix.of(a.rows, 2, (i, j) => [inRange, other][j].get(i, 0)));
  const cutoff = Math.max(b.c.eps, b.c.noise / a.norm() || 0) * 4;
  const { x } = solve(b, a, rhs, Math.min(cutoff, 0.5));
  const residuals = a.times(x).minus(rhs);
  const [first, second] = columnNorms(x).map((norm) => Math.max(1, norm));
  const slope = relative(columnNorms(a.adjoint().times(residuals))[1], a);
  return {
    residual: relative(columnNorms(residuals)[0], a) / first,
    'normal equations': relative(slope, a) / second,
  };
};

/** Far from both the least singular value of a leastSquaresProblem and its rounding errors. */
const CUTOFF = 2 ** -8;

const byLapack = (family) => (b, problem) => {
  const { x, rank } = fit(family)(b, problem.a, problem.b, CUTOFF);
  if (rank !== problem.rank) throw new Error(`the rank is ${rank}, not ${problem.rank}`);
  return x;
};

/** How far each solver is from the shortest best solution, for a problem of this shape and rank. */
export function fittingErrors(b, m, n, rank, names = Object.keys(FITTERS)) {
  const problem = leastSquaresProblem(b.c, m, n, rank, 2);
  const size = Math.hypot(problem.x.norm(), problem.residual.norm());
  return names
    .filter((name) => name !== 'gels' || rank === Math.min(m, n))
    .map((name) => [name, gap(FITTERS[name](b, problem), problem.x) / size]);
}

export function hermitian(family) {
  return (b, a) => {
    const [n, uplo] = [a.rows, b.c.random.pick(['U', 'L'])];
    const [data, w, z, alone] = [b.store(a), b.array(n, 1), b.array(n * n), b.array(n, 1)];
    const selects = family === 'syevx' || family === 'syevr';
    const [first, last] = selects ? someOf(b.c, n) : [1, n];
    const found = Int32Array.of(n);
    if (selects)
      b.call(
        family,
        'V',
        'I',
        uplo,
        n,
        data,
        n,
        0,
        0,
        first,
        last,
        0,
        found,
        w,
        z,
        n,
        new Int32Array(2 * n),
      );
    else b.call(family, 'V', uplo, n, data, n, w);
    b.call('syev', 'N', uplo, n, b.store(a), n, alone);
    const count = last - first + 1;
    if (found[0] !== count) throw new Error(`found ${found[0]} values of ${count}`);
    const [values, v] = [b.values(w, count), b.load(selects ? z : data, n, count)];
    expectSorted(values, 1);
    return {
      residual: relative(gap(a.times(v), scaledBy(v, values)), a),
      orthogonality: orthogonality(v),
      'values alone': relative(gap(values, b.values(alone.subarray(first - 1), count)), a),
    };
  };
}

export function eigenvaluesIn(b, [w, wi], n) {
  if (!wi) return b.load(w, n, 1, { exponent: b.exponent });
  return b.values(w, n).plus(b.values(wi, n).scaled([0, 1]));
}

export const roomForEigenvalues = (b, n) => (b.c.complex ? [b.array(n)] : [b.array(n), b.array(n)]);

/** An eigenvalue that is given twice, in the place of another, leaves no residual. */
const traceError = (a, values) =>
  relative(gap(traceOf(Matrix.diagonal(values)), traceOf(a)), a) / Math.sqrt(a.rows);

export function geev(b, a) {
  const n = a.rows;
  const [w, vl, vr] = [roomForEigenvalues(b, n), b.array(n * n), b.array(n * n)];
  b.call('geev', 'V', 'V', n, b.store(a), n, ...w, vl, n, vr, n);
  const values = eigenvaluesIn(b, w, n);
  const [left, right] = [vl, vr].map((data) => b.eigenvectors(data, w, n));
  const residual = (matrix, v, lambda) =>
    relative(Math.max(...columnNorms(matrix.times(v).minus(scaledBy(v, lambda)))), a);
  return {
    residual: residual(a, right, values),
    'left residual': residual(a.adjoint(), left, values.adjoint().transpose()),
    length: Math.max(lengthError(left), lengthError(right)),
    trace: traceError(a, values),
  };
}

export function gees(b, a) {
  const n = a.rows;
  const [data, w, vs, count] = [
    b.store(a),
    roomForEigenvalues(b, n),
    b.array(n * n),
    new Int32Array(1),
  ];
  const { name } = routineFor('gees', b.c.precision);
  const info = lapack[name]('V', 'S', (x) => (x[0] ?? x) > 0, n, data, n, count, ...w, vs, n);
  // Eigenvalues that rounding can move across the axis may not be sorted; the form must still hold.
  if (info !== 0 && info <= n) throw new Error(`${name} gave INFO ${info}`);
  const [t, z] = [b.load(data, n, n, { exponent: b.exponent }), b.load(vs, n, n)];
  const isKept = (i, j) => i <= j || (i === j + 1 && w[1]?.[j] > 0);
  return {
    residual: relative(gap(a.times(z), z.times(t.where(isKept))), a),
    orthogonality: orthogonality(z),
    diagonal: relative(
      gap(
        eigenvaluesIn(b, w, n).map(([re]) => re),
        Matrix.of(n, 1, (i) => t.get(i, i)[0]),
      ),
      a,
    ),
  };
}

/** A stack that holds A twice. */
export const twice = (b, a, exponent) => ({
  data: b.store(a, exponent),
  shape: [2, a.rows, a.cols],
  stride: [0, 1, a.rows],
  complex: b.c.complex,
});

/** The first item of a stack that an everyday function gave. */
export function byRows(b, { data, shape: [, rows, cols = 1], complex }, exponent = 0) {
  return b.load(data, cols, rows, { exponent, parts: complex ? 2 : 1 }).transpose();
}

function stacked(b, name, a, options) {
  const results = Object.entries(linalg[name](twice(b, a), options));
  const exponentOf = (key) => (/^(r|s|values)$/.test(key) ? b.exponent : 0);
  return Object.fromEntries(results.map(([key, x]) => [key, byRows(b, x, exponentOf(key))]));
}

export function stackedQr(b, a) {
  const { q, r } = stacked(b, 'qr', a);
  return { residual: relative(gap(q.times(r), a), a), orthogonality: orthogonality(q) };
}

export function stackedSvd(b, a) {
  const { u, s, vh } = stacked(b, 'svd', a);
  expectSorted(s, -1);
  return {
    residual: relative(gap(scaledBy(u, s).times(vh), a), a),
    orthogonality: Math.max(orthogonality(u), orthogonality(vh.adjoint())),
    'values alone': relative(gap(s, stacked(b, 'svd', a, { vectors: false }).s), a),
  };
}

export const stackedEigen = (name, options) => (b, a) => {
  const { values, vectors } = stacked(b, name, a, options);
  const residual = relative(gap(a.times(vectors), scaledBy(vectors, values)), a);
  const alone = stacked(b, name, a, { ...options, vectors: false }).values;
  if (name === 'eig') {
    return {
      residual: residual / Math.sqrt(a.rows),
      length: lengthError(vectors),
      trace: Math.max(traceError(a, values), traceError(a, alone)),
    };
  }
  expectSorted(values, 1);
  return {
    residual,
    orthogonality: orthogonality(vectors),
    'values alone': relative(gap(values, alone), a),
  };
};

export const each = (make, ...families) =>
  Object.fromEntries(families.map((family) => [family, make(family)]));

/** Each gives X for a problem of leastSquaresProblem. */
const FITTERS = {
  ...each(byLapack, 'gels', 'gelsy', 'gelss', 'gelsd'),
  lstsq: (b, { a, b: rhs }) =>
    byRows(b, linalg.lstsq(twice(b, a), twice(b, rhs), { rcond: CUTOFF }).x),
  pinv: (b, { a, b: rhs }) =>
    byRows(b, linalg.pinv(twice(b, a), { rcond: CUTOFF }), -b.exponent).times(rhs),
};
