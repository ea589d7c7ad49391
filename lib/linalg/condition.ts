// Judges ‖A‖₁‖A⁻¹‖₁.
import { overflowThreshold } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';

export interface Factored {
  factors: Dense;
  /** ‖A‖₁. */
  norm: number;
  /** For LU. */
  pivots?: Int32Array;
  /** For Cholesky. */
  uplo?: 'U' | 'L';
}

/** A lower bound, seldom out by more than a factor of 3. */
export function estimateCondition(
  job: Job,
  { factors, norm, pivots, uplo = 'L' }: Factored,
): number {
  const rcond = job.realVector(1);
  const size = Math.min(norm, overflowThreshold(job.precision));
  if (pivots) job.step('gecon', '1', factors.rows, factors, size, rcond);
  else job.step('pocon', uplo, factors.rows, factors, size, rcond);
  return Number.isNaN(rcond.data[0]) ? Infinity : 1 / rcond.data[0];
}

/** ‖A‖₁, or for S the smallest part that is not zero, where a plan's steps can find it. */
export function storeNorm(job: Job, a: Dense, letter: '1' | 'S' = '1'): Dense {
  const norm = job.realVector(1);
  job.step('store_norm', letter, a.rows, a.columns, a, norm);
  return norm;
}

/** `form` says whether the matrix holds LU factors (G), a Cholesky factor (U or L) or A⁻¹ (I). */
export function checkCondition(job: Job, form: 'G' | 'U' | 'L' | 'I', matrix: Dense, norm: Dense) {
  if (!job.watchesCondition) return;
  const rcond = job.realVector(1);
  if (job.step('is_ill_conditioned', form, matrix.rows, matrix, norm, rcond)) {
    job.judgeCondition(1 / rcond.data[0], matrix.rows);
  }
}
