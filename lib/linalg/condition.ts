// Judges ‖A‖₁‖A⁻¹‖₁ from A's factors, by the cheapest means that settles it.
import { blockKernels } from '../blas/blocks';
import { epsilonOf, isComplex, overflowThreshold, type FloatArray } from '../catalog/precision';
import { lengthOf, type Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { oneNorm } from './magnitudes';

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
function solveQuietly({ factors, pivots, uplo = 'L' }: Factored, x: FloatArray) {
  const { rows: n, data, precision } = factors;
  const kernels = blockKernels(precision);
  const a = { data, offset: 0, ld: n };
  const b = { data: x, offset: 0, ld: n };
  if (pivots) kernels.getrs('N', n, 1, a, { data: pivots, offset: 0 }, b);
  else kernels.potrs(uplo, n, 1, a, b);
}

/** Right-hand sides of size √‖A‖ keep the solves in range, however A is scaled. */
function scaleOf({ norm }: Factored): number {
  return Math.sqrt(Math.min(norm, Number.MAX_VALUE));
}

/** A lower bound, seldom out by more than a factor of 3. */
export function estimateCondition(
  job: Job,
  { factors, norm, pivots, uplo = 'L' }: Factored,
): number {
  const rcond = job.realVector(1);
  const size = Math.min(norm, overflowThreshold(job.precision));
  if (pivots) job.quietly('gecon', '1', factors.rows, factors, size, rcond);
  else job.quietly('pocon', uplo, factors.rows, factors, size, rcond);
  return Number.isNaN(rcond.data[0]) ? Infinity : 1 / rcond.data[0];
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
  solveQuietly(factored, x.data);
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
