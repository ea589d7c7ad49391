// Estimates ‖A‖₁‖A⁻¹‖₁ from a few solves with A's factors, so it needs no LAPACK library.
import { blockKernels } from '../blas/blocks';
import { epsilonOf, isComplex, type FloatArray } from '../catalog/precision';
import { lengthOf, setZero, type Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { magnitude, oneNorm } from './magnitudes';

export interface Factored {
  factors: Dense;
  /** ‖A‖₁. */
  norm: number;
  /** For LU. */
  pivots?: Int32Array;
  /** For Cholesky. */
  uplo?: 'U' | 'L';
}

/** Overflow here only means that A is ill-conditioned, so these solves go straight to the kernels. */
function solveQuietly({ factors, pivots, uplo = 'L' }: Factored, trans: 'N' | 'C', x: FloatArray) {
  const { rows: n, data, precision } = factors;
  const kernels = blockKernels(precision);
  const a = { data, offset: 0, ld: n };
  const b = { data: x, offset: 0, ld: n };
  if (pivots) kernels.getrs(trans, n, 1, a, { data: pivots, offset: 0 }, b);
  else kernels.potrs(uplo, n, 1, a, b);
}

/** Right-hand sides of size √‖A‖ keep the solves in range, however A is scaled. */
function scaleOf({ norm }: Factored): number {
  return Math.sqrt(Math.min(norm, Number.MAX_VALUE));
}

function replaceBySigns({ precision, rows, data }: Dense, scale: number): void {
  const complex = isComplex(precision);
  for (let i = 0; i < rows; i++) {
    const size = magnitude(data, complex, i);
    const at = complex ? 2 * i : i;
    data[at] = size === 0 ? scale : (data[at] / size) * scale;
    if (complex && size !== 0) data[at + 1] = (data[at + 1] / size) * scale;
  }
}

function indexOfLargest({ precision, rows, data }: Dense): number {
  const complex = isComplex(precision);
  let best = 0;
  for (let i = 1; i < rows; i++) {
    if (magnitude(data, complex, i) > magnitude(data, complex, best)) best = i;
  }
  return best;
}

/**
 * Hager's method with Higham's extra vector: climb from one column of A⁻¹ to a larger one by the
 * gradient of ‖A⁻¹x‖₁. The result is a lower bound, seldom out by more than a factor of 3.
 */
export function estimateCondition(job: Job, factored: Factored): number {
  const n = factored.factors.rows;
  if (n === 0) return 1;
  const scale = scaleOf(factored);
  const x = job.vector(n);
  const parts = lengthOf(x) / n;
  const gain = (entry: (i: number) => number) => {
    setZero(x);
    for (let i = 0; i < n; i++) x.data[i * parts] = scale * entry(i);
    const before = oneNorm(x) / scale;
    solveQuietly(factored, 'N', x.data);
    const after = oneNorm(x);
    return after < Infinity ? (after / before) * scale : Infinity;
  };

  let estimate = gain(() => 1);
  for (let step = 0, previous = -1; step < 4 && estimate < Infinity; step++) {
    replaceBySigns(x, scale);
    solveQuietly(factored, 'C', x.data);
    const column = indexOfLargest(x);
    if (column === previous) break;
    const next = gain((i) => (i === column ? 1 : 0));
    if (next <= estimate) break;
    [estimate, previous] = [next, column];
  }
  return Math.max(
    estimate,
    gain((i) => (i % 2 ? -1 : 1) * (1 + i / n)),
  );
}

/** Up to this order the bound below is cheaper than a native call, and usually good enough. */
const LARGEST_TO_BOUND = 16;
const sums = new Float64Array(LARGEST_TO_BOUND);

/** For real LU factors, an upper bound on ‖A⁻¹‖₁: the substitutions with nothing left to cancel. */
function boundOnInverse({ rows: n, data }: Dense): number {
  for (let j = 0; j < n; j++) {
    let sum = 1;
    for (let i = 0; i < j; i++) sum += Math.abs(data[i + j * n]) * sums[i];
    sums[j] = sum / Math.abs(data[j + j * n]);
  }
  let total = 0;
  for (let j = n - 1; j >= 0; j--) {
    let sum = sums[j];
    for (let i = j + 1; i < n; i++) sum += Math.abs(data[i + j * n]) * sums[i];
    total += sums[j] = sum;
  }
  return total;
}

/** The chance, at most, that a random vector shows less than this share of ‖A⁻¹‖₁. */
const UNLUCKY = 1e-6;

/** One solve clears most double-precision matrices, where the estimate would take five. */
function isPlainlyWellConditioned(job: Job, factored: Factored, limit: number): boolean {
  const scale = scaleOf(factored);
  const x = job.vector(factored.factors.rows);
  for (let k = 0, length = lengthOf(x), bits = 0x2545f491; k < length; k++) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    x.data[k] = bits * 2 ** -31 * scale;
  }
  solveQuietly(factored, 'N', x.data);
  return oneNorm(x) * scale < limit * UNLUCKY;
}

export function checkCondition(job: Job, factored: Factored): void {
  const { factors, norm, pivots } = factored;
  const limit = 1 / epsilonOf(job.precision);
  // A norm that is NaN comes from an unchecked NaN, which the result already shows.
  if (factors.rows === 0 || Number.isNaN(norm)) return;
  const boundable = pivots && factors.rows <= LARGEST_TO_BOUND && !isComplex(job.precision);
  if (boundable && norm * boundOnInverse(factors) < limit) return;
  if (isPlainlyWellConditioned(job, factored, limit)) return;
  job.judgeCondition(estimateCondition(job, factored), factors.rows);
}
