// nlapack's dgesv. Converting a tiny system would take longer than solving it.
import { isInt32 } from '../../blas/validate';
import { tryTinyGesv } from '../../lapack/own/tiny-gesv';
import { rowMajorRoutine } from './row-major';

const converting = rowMajorRoutine('dgesv');

/** Solves A X = B by LU factorization with partial pivoting. Returns INFO. */
export function dgesv(
  n: number,
  nrhs: number,
  a: Float64Array,
  lda: number,
  ipiv: Int32Array,
  b: Float64Array,
  ldb: number,
): number {
  const isPlain = nrhs === 1 && ldb === 1 && isInt32(n) && isInt32(lda) && lda >= n;
  if (isPlain && tryTinyGesv(n, a, lda, 1, ipiv, b)) return 0;
  return converting(n, nrhs, a, lda, ipiv, b, ldb);
}
