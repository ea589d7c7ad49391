// A tiny system is solved sooner than the protocol is set up. These try it first, tentatively, and
// leave whatever is not plainly well-formed, clean and solvable to the full path.
import { blockKernels } from '../../blas/blocks';
import { arrayTypeName, lengthOf } from '../../blas/validate';
import { arrayTypeOf, partsOf, type FloatArray, type Precision } from '../../catalog/precision';

const LARGEST_ORDER = 48;

function isSmall(count: unknown): count is number {
  return typeof count === 'number' && (count | 0) === count && count >= 1 && count <= LARGEST_ORDER;
}

function matrixTest(precision: Precision) {
  const typeName = arrayTypeOf(precision).name;
  const parts = partsOf(precision);
  return (data: unknown, rows: number, cols: number, ld: unknown): data is FloatArray =>
    typeof ld === 'number' &&
    (ld | 0) === ld &&
    ld >= rows &&
    arrayTypeName(data) === typeName &&
    lengthOf(data as FloatArray) >= ld * cols * parts;
}

const block = (data: FloatArray, ld: unknown) => ({ data, offset: 0, ld: ld as number });

export function quickGesv(precision: Precision) {
  const { tentative } = blockKernels(precision);
  const holds = matrixTest(precision);
  return ({ 0: n, 1: nrhs, 2: a, 3: lda, 4: ipiv, 5: b, 6: ldb }: readonly unknown[]): boolean =>
    isSmall(n) &&
    isSmall(nrhs) &&
    holds(a, n, n, lda) &&
    holds(b, n, nrhs, ldb) &&
    arrayTypeName(ipiv) === 'Int32Array' &&
    lengthOf(ipiv as Int32Array) >= n &&
    tentative.gesv(
      n,
      nrhs,
      block(a, lda),
      { data: ipiv as Int32Array, offset: 0 },
      block(b, ldb),
    ) === 0;
}

export function quickPosv(precision: Precision) {
  const { tentative } = blockKernels(precision);
  const holds = matrixTest(precision);
  return ({ 0: uplo, 1: n, 2: nrhs, 3: a, 4: lda, 5: b, 6: ldb }: readonly unknown[]): boolean =>
    (uplo === 'U' || uplo === 'L') &&
    isSmall(n) &&
    isSmall(nrhs) &&
    holds(a, n, n, lda) &&
    holds(b, n, nrhs, ldb) &&
    tentative.posv(uplo, n, nrhs, block(a, lda), block(b, ldb)) === 0;
}
