// Calls each driver on a matrix, and measures how far its results are from their defining equations.
// A measure is a norm relative to ‖A‖, or for orthogonality an absolute one.
import * as linalg from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { routineFor } from '#lib/lapack/routine';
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

  call(family, ...args) {
    const { name } = routineFor(family, this.c.precision);
    const info = lapack[`${name}_ec`](...args, [1, 0]);
    if (info !== 0) throw new Error(`${name} gave INFO ${info}`);
  }
}

const gap = (x, y) => x.minus(y).norm();
const relative = (error, a) => (error === 0 ? 0 : error / a.norm());
const scaledBy = (v, values) => v.times(Matrix.diagonal(values));
const orthogonality = (q) => gap(q.adjoint().times(q), Matrix.identity(q.cols));

function expectSorted(values, sign) {
  const { re } = values;
  if (re.some((x, i) => i > 0 && sign * x < sign * re[i - 1])) throw new Error('not sorted');
  if (sign < 0 && re.some((x) => x < 0)) throw new Error('a singular value is negative');
}

function factorization(family) {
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
    b.call(lq ? 'orglq' : 'orgqr', lq ? k : m, lq ? n : k, k, data, m, tau);
    const q = b.load(data, lq ? k : m, lq ? n : k, { ld: m });
    const a = family === 'geqp3' ? given.map((_, i, j) => given.get(i, jpvt[j] - 1)) : given;
    return {
      residual: relative(gap(lq ? triangle.times(q) : q.times(triangle), a), a),
      orthogonality: orthogonality(lq ? q.adjoint() : q),
    };
  };
}

/** Some ranks from 1, as il and iu. */
function someOf({ random }, count) {
  const first = 1 + random.below(count);
  return [first, first + random.below(count - first + 1)];
}

function singularValues(family) {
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

/** X is the least solution if the residual is orthogonal to A's columns; it need not be accurate. */
function leastSquares(family) {
  return (b, a) => {
    const [m, n, length] = [a.rows, a.cols, Math.max(a.rows, a.cols)];
    const rhs = b.rounded(a.times(randomMatrix(b.c, n, 2)).scaled(1 / n));
    const [both, s, rank] = [
      b.store(rhs.block(0, 0, length, 2)),
      b.array(length, 1),
      new Int32Array(1),
    ];
    const cutoff = Math.max(b.c.eps, b.c.noise / a.norm() || 0) * 4;
    const middle = family === 'gelsy' ? new Int32Array(n) : s;
    b.call(family, m, n, 2, b.store(a), m, both, length, middle, Math.min(cutoff, 0.5), rank);
    const x = b.load(both, n, 2, { ld: length });
    return { residual: relative(gap(a.times(x), rhs), a) / Math.max(1, x.norm()) };
  };
}

function hermitian(family) {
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

function geev(b, a) {
  const n = a.rows;
  const [w, vl, vr] = [roomForEigenvalues(b, n), b.array(n * n), b.array(n * n)];
  b.call('geev', 'V', 'V', n, b.store(a), n, ...w, vl, n, vr, n);
  const values = eigenvaluesIn(b, w, n);
  const [left, right] = [vl, vr].map((data) => b.eigenvectors(data, w, n));
  const worstColumn = (x, measure) =>
    Math.max(...Array.from({ length: n }, (_, j) => measure(x.block(0, j, n, 1).norm())));
  const residual = (matrix, v, lambda) =>
    relative(worstColumn(matrix.times(v).minus(scaledBy(v, lambda)), Math.abs), a);
  return {
    residual: residual(a, right, values),
    'left residual': residual(a.adjoint(), left, values.adjoint().transpose()),
    length: worstColumn(right, (norm) => Math.abs(norm - 1)),
  };
}

function gees(b, a) {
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

/** Runs an everyday function on a stack that holds A twice, and loads what it gives for the first. */
function stacked(b, name, a, options) {
  const { rows: m, cols: n } = a;
  const stack = { data: b.store(a), shape: [2, m, n], stride: [0, 1, m], complex: b.c.complex };
  const results = Object.entries(linalg[name](stack, options)).map(
    ([key, { data, shape, complex }]) => {
      const [, rows, cols = 1] = shape;
      const form = {
        exponent: /^(r|s|values)$/.test(key) ? b.exponent : 0,
        parts: complex ? 2 : 1,
      };
      return [key, b.load(data, cols, rows, form).transpose()];
    },
  );
  return Object.fromEntries(results);
}

function stackedQr(b, a) {
  const { q, r } = stacked(b, 'qr', a);
  return { residual: relative(gap(q.times(r), a), a), orthogonality: orthogonality(q) };
}

function stackedSvd(b, a) {
  const { u, s, vh } = stacked(b, 'svd', a);
  expectSorted(s, -1);
  return {
    residual: relative(gap(scaledBy(u, s).times(vh), a), a),
    orthogonality: Math.max(orthogonality(u), orthogonality(vh.adjoint())),
  };
}

const stackedEigen = (name, options) => (b, a) => {
  const { values, vectors } = stacked(b, name, a, options);
  const residual = relative(gap(a.times(vectors), scaledBy(vectors, values)), a);
  if (name === 'eig') return { residual: residual / Math.sqrt(a.rows) };
  expectSorted(values, 1);
  return { residual, orthogonality: orthogonality(vectors) };
};

const each = (make, ...families) =>
  Object.fromEntries(families.map((family) => [family, make(family)]));

export const SOLVERS = {
  rectangular: {
    ...each(factorization, 'geqrf', 'geqrfp', 'gelqf', 'geqp3'),
    ...each(singularValues, 'gesvd', 'gesdd', 'gesvdx'),
    ...each(leastSquares, 'gelsy', 'gelss', 'gelsd'),
    stackedQr,
    stackedSvd,
  },
  hermitian: {
    ...each(hermitian, 'syev', 'syevd', 'syevx', 'syevr'),
    stackedEigh: stackedEigen('eigh', { triangle: 'lower' }),
  },
  square: { geev, gees, stackedEig: stackedEigen('eig') },
};
