// A tiny system is solved sooner than the protocol is set up. These try it first, tentatively, and
// leave whatever is not plainly well-formed, clean and solvable to the full path.
import { blockKernels, type Block } from '../../blas/blocks';
import { arrayTypeName, isInt32 } from '../../blas/validate';
import { arrayTypeOf, partsOf, type FloatArray, type Precision } from '../../catalog/precision';
import { tinyForSolvers } from '../call/exponents';
import { startsTiny, tryTinyGesv } from './tiny-gesv';

const LARGEST_ORDER = 48;

const isSmall = (count: unknown): count is number =>
  isInt32(count) && count >= 1 && count <= LARGEST_ORDER;

type Shortcut = (args: readonly unknown[]) => boolean;

/** The addon checks lengths before it writes. The full path will say what is wrong with them. */
function unlessRefused(attempt: Shortcut): Shortcut {
  return (args) => {
    try {
      return attempt(args);
    } catch {
      return false;
    }
  };
}

function blockMaker(precision: Precision) {
  const typeName = arrayTypeOf(precision).name;
  const [parts, tiny] = [partsOf(precision), tinyForSolvers(precision)];
  return (data: unknown, ld: unknown, n: number) =>
    isInt32(ld) &&
    arrayTypeName(data) === typeName &&
    !startsTiny(data as FloatArray, parts * n, 1, tiny) &&
    ({ data, offset: 0, ld } as Block);
}

const onCopy: Shortcut = ({ 0: n, 1: nrhs, 2: a, 3: lda, 4: ipiv, 5: b, 6: ldb }) =>
  nrhs === 1 &&
  isInt32(n) &&
  isInt32(lda) &&
  isInt32(ldb) &&
  Math.min(lda, ldb) >= n &&
  tryTinyGesv(n, a as Float64Array, 1, lda, ipiv as Int32Array, b as Float64Array);

export function quickGesv(precision: Precision): Shortcut {
  const { tentative } = blockKernels(precision);
  const blockOf = blockMaker(precision);
  const inPlace = unlessRefused(
    ({ 0: n, 1: nrhs, 2: aData, 3: lda, 4: ipiv, 5: bData, 6: ldb }) => {
      if (!isSmall(n) || !isSmall(nrhs) || arrayTypeName(ipiv) !== 'Int32Array') return false;
      const a = blockOf(aData, lda, n);
      const b = blockOf(bData, ldb, n);
      return a && b && tentative.gesv(n, nrhs, a, { data: ipiv as Int32Array, offset: 0 }, b) === 0;
    },
  );
  return precision === 'd' ? (args) => onCopy(args) || inPlace(args) : inPlace;
}

export function quickPosv(precision: Precision): Shortcut {
  const { tentative } = blockKernels(precision);
  const blockOf = blockMaker(precision);
  return unlessRefused(({ 0: uplo, 1: n, 2: nrhs, 3: aData, 4: lda, 5: bData, 6: ldb }) => {
    if (!isSmall(n) || !isSmall(nrhs) || (uplo !== 'U' && uplo !== 'L')) return false;
    const a = blockOf(aData, lda, n);
    const b = blockOf(bData, ldb, n);
    return a && b && tentative.posv(uplo, n, nrhs, a, b) === 0;
  });
}
