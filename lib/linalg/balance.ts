// A similarity by a permutation and by powers of two, which is exact, for the matrix exponential.
import { checkpoint } from '../backend/stop';
import { isComplex, partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { copyCorner, maxNorm, scaleLines } from './engine/steps';
import { magnitude } from './magnitudes';

/** B(i, j) = A(order[i], order[j]) × 2^(exponents[j] - exponents[i]). */
export interface Balanced {
  b: Dense;
  order: number[];
  exponents: number[];
  /** Whether B is upper triangular. */
  triangular: boolean;
}

/** Scaling can magnify errors as well as shrink them, so it must lower the norm by this much. */
const WORTHWHILE = 16;

/** As a binary exponent, whatever the balancing adds to it. */
const FAR_OUT_OF_RANGE = 2 ** 30;

/** Permutes A towards upper triangular form. Only the rows and columns `first` to `end` - 1 resist. */
function permute(job: Job, a: Dense) {
  const n = a.rows;
  const [low, high, swaps] = [new Int32Array(1), new Int32Array(1), job.realVector(n)];
  job.lapack('gebal', 'P', n, a, low, high, swaps);
  const [first, end] = [low[0] - 1, high[0]];
  const order = Array.from({ length: n }, (_, i) => i);
  const swap = (i: number, j = swaps.data[i] - 1) => ([order[i], order[j]] = [order[j], order[i]]);
  for (let i = n - 1; i >= end; i--) swap(i);
  for (let i = 0; i < first; i++) swap(i);
  return { first, end, order };
}

function findExponents(job: Job, a: Dense, first: number, end: number): number[] {
  const { rows: n, data, precision } = a;
  const sizeAt = (i: number, j: number) => magnitude(data, isComplex(precision), i + j * n);
  const corner = { ...a, data: data.subarray(first * (n + 1) * partsOf(precision)) };
  const core = copyCorner(corner, job.matrix(end - first, end - first));
  const factors = job.realVector(core.rows);
  job.lapack('gebal', 'S', core.rows, core, new Int32Array(1), new Int32Array(1), factors);
  const exponents = new Array<number>(n).fill(0);
  for (let j = first; j < end; j++) exponents[j] = Math.round(Math.log2(factors.data[j - first]));

  // Above the diagonal, each column in turn can be brought down to the size of what cannot be.
  let limit = Math.max(1, maxNorm(core));
  for (let k = 0; k < n; k++) limit = Math.max(limit, sizeAt(k, k));
  for (let from = 0, to; from < n; from = to) {
    to = from === first ? end : from + 1;
    let excess = 0;
    for (let j = from; j < to; j++) {
      checkpoint();
      for (let i = 0; i < from; i++) {
        const size = Math.log2(sizeAt(i, j) / limit) + exponents[j] - exponents[i];
        excess = Math.max(excess, Math.floor(size));
      }
    }
    for (let j = from; j < to; j++) exponents[j] -= excess;
  }
  return exponents;
}

/** Gives A permuted, with and without scaling: first the form that promises more. Destroys A. */
export function balance(job: Job, a: Dense): [Balanced, Balanced] {
  const { first, end, order } = permute(job, a);
  const exponents = findExponents(job, a, first, end);
  const plain = { b: a, order, exponents: exponents.map(() => 0), triangular: end - first <= 1 };
  if (exponents.every((exponent) => exponent === 0)) return [plain, plain];
  const columns = Int32Array.from(exponents);
  const b = scaleLines(
    job.copyOf(a),
    columns.map((each) => -each),
    columns,
  );
  const scaled = { ...plain, b, exponents };
  return maxNorm(b) < maxNorm(a) / WORTHWHILE ? [scaled, plain] : [plain, scaled];
}

/** Undoes the similarity on f(B) × 2^-exponent, which gives f(A). It destroys f. */
export function unbalance(job: Job, { order, exponents }: Balanced, f: Dense, exponent: number) {
  const n = f.rows;
  const parts = partsOf(f.precision);
  const common = Math.max(-FAR_OUT_OF_RANGE, Math.min(FAR_OUT_OF_RANGE, exponent));
  const rows = Int32Array.from(exponents, (each) => each + common);
  scaleLines(
    f,
    rows,
    Int32Array.from(exponents, (each) => -each),
  );
  const result = job.matrix(n, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      for (let part = 0; part < parts; part++) {
        result.data[(order[i] + order[j] * n) * parts + part] = f.data[(i + j * n) * parts + part];
      }
    }
  }
  return result;
}
