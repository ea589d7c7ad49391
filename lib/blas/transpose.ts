import type { FloatArray, Precision } from '../catalog/precision';
import { COLUMN_MAJOR, cross, frame, nativeFamily, passArray, Use } from './native';

const TRANSPOSITIONS = nativeFamily('transpose', 'm n a lda b ldb');

/**
 * B ← Aᵀ, without conjugating, for a column-major m×n A. Read row by row, B is then A itself. A
 * square matrix is transposed in place by passing it as both.
 */
export function transpose(
  precision: Precision,
  m: number,
  n: number,
  a: FloatArray,
  lda: number,
  b: FloatArray,
  ldb: number,
): void {
  if (m === 0 || n === 0) return;
  const routine = TRANSPOSITIONS[precision];
  frame[2] = m;
  frame[4] = n;
  passArray(routine, 0, 3, a, Use.Read);
  frame[8] = lda;
  passArray(routine, 1, 5, b, Use.Write);
  frame[12] = ldb;
  cross(routine, COLUMN_MAJOR, 2);
}
