import { addon } from '../backend/addon';
import { isSingle, partsOf, type FloatArray, type Precision } from '../catalog/precision';
import { checkArray, checkLength, reject } from './validate';

const native = addon<{ transpose(...values: (number | FloatArray)[]): void }>();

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

function checkAtLeast(argument: string, value: number, least: number): void {
  if (Number.isSafeInteger(value) && value >= least) return;
  reject(RangeError, 'transpose', argument, `an integer of at least ${least}`, value);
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
  checkAtLeast('m', m, 0);
  checkAtLeast('n', n, 0);
  if (m === 0 || n === 0) return;
  const single = isSingle(precision);
  const parts = partsOf(precision);
  checkAtLeast('lda', lda, m);
  checkAtLeast('ldb', ldb, n);
  checkArray('transpose', 'a', a, single ? 'Float32Array' : 'Float64Array');
  checkArray('transpose', 'b', b, single ? 'Float32Array' : 'Float64Array');
  checkLength('transpose', 'a', a, parts * (m + (n - 1) * lda));
  checkLength('transpose', 'b', b, parts * (n + (m - 1) * ldb));
  if (a === b && parts === 1 && m === n && lda === ldb && n <= LARGEST_TO_FLIP_HERE)
    flip(n, a, lda);
  else native.transpose(parts * (single ? 4 : 8), m, n, a, lda, b, ldb);
}
