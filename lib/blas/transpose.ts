import { isComplex, type FloatArray, type Precision } from '../catalog/precision';
import { COLUMN_MAJOR, cross, frame, nativeFamily, passArray } from './native';

const TRANSPOSITIONS = nativeFamily('transpose', 'm n a lda b ldb');

/** Up to this order a loop here is quicker than a call to the addon. */
const LARGEST_TO_FLIP_HERE = 16;

function flip(n: number, a: FloatArray, ld: number): void {
  for (let j = 1; j < n; j++) {
    for (let i = 0; i < j; i++) {
      const above = a[i + j * ld];
      a[i + j * ld] = a[j + i * ld];
      a[j + i * ld] = above;
    }
  }
}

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
  if (a === b && !isComplex(precision) && m === n && lda === ldb && n <= LARGEST_TO_FLIP_HERE) {
    flip(n, a, lda);
    return;
  }
  const routine = TRANSPOSITIONS[precision];
  frame[2] = m;
  frame[4] = n;
  passArray(routine, 0, 3, a);
  frame[8] = lda;
  passArray(routine, 1, 5, b);
  frame[12] = ldb;
  cross(routine, COLUMN_MAJOR, 2);
}
