// The kernels on blocks of a larger array, for the call trees in lib/lapack. They never go to a
// vendor, so a tree gives the very bits that the whole factorization does. Bounds are checked by the
// addon; the arrays' types are the caller's to check.
import {
  arrayTypeOf,
  isComplex,
  partsOf,
  type FloatArray,
  type Precision,
} from '../catalog/precision';
import {
  BLOCKS,
  cross,
  frame,
  nativeRoutine,
  passArray,
  type NativeRoutine,
  type View,
} from './native';

/** A column-major matrix that starts `offset` elements into `data`. */
export interface Block {
  data: FloatArray;
  offset: number;
  ld: number;
}

export interface Pivots {
  data: Int32Array;
  offset: number;
}

/** These give INFO. */
export interface Factorizations {
  getrf(m: number, n: number, a: Block, ipiv: Pivots): number;
  potrf(uplo: string, n: number, a: Block): number;
}

/** Arguments mean what they do in Netlib's routines of these names. */
// prettier-ignore
export interface BlockKernels extends Factorizations {
  /** Gives INFO, and skips the solve when that is positive, as does posv. */
  gesv(n: number, nrhs: number, a: Block, ipiv: Pivots, b: Block): number;
  posv(uplo: string, n: number, nrhs: number, a: Block, b: Block): number;
  /** Down a column, from 1. */
  iamax(n: number, x: Block): number;
  laswp(n: number, a: Block, k1: number, k2: number, ipiv: Pivots, incx: number): void;
  /** Divides a column by the first element of `pivot`, as getrf2 does. */
  divideByPivot(n: number, x: Block, pivot: Block): void;
  gemm(transa: string, transb: string, m: number, n: number, k: number, alpha: number, a: Block, b: Block, beta: number, c: Block): void;
  /** With alpha = 1. */
  trsm(side: string, uplo: string, trans: string, diag: string, m: number, n: number, a: Block, b: Block): void;
  trmm: BlockKernels['trsm'];
  /** syrk for real data. */
  herk(uplo: string, trans: string, n: number, k: number, alpha: number, a: Block, beta: number, c: Block): void;
  getrs(trans: string, n: number, nrhs: number, a: Block, ipiv: Pivots, b: Block): void;
  potrs(uplo: string, n: number, nrhs: number, a: Block, b: Block): void;
  /** Factors panels of this width while they end clean and nonsingular. Gives the columns done. */
  getrfWhileClean(m: number, n: number, a: Block, ipiv: Pivots, width: number): number;
  /** These give 0 after a clean success. Otherwise they give 1, and put the matrices back. */
  readonly tentative: Factorizations;
}

// Each of these puts an argument in the frame, by its position in Netlib's list.
const slots = frame;

function number(position: number, value: number): void {
  slots[2 * position] = value;
}

function scalar(position: number, value: number): void {
  slots[2 * position] = value;
  slots[2 * position + 1] = 0;
}

function letter(position: number, value: string): void {
  slots[2 * position] = value.charCodeAt(0);
}

function pivots(position: number, { offset }: Pivots): void {
  slots[2 * position] = offset * Int32Array.BYTES_PER_ELEMENT;
}

/** An array and, after it, its leading dimension. */
function matrix(position: number, { offset, ld }: Block, elementBytes: number): void {
  slots[2 * position] = offset * elementBytes;
  slots[2 * position + 2] = ld;
}

const output = (position: number) => slots[2 * position] | 0;

interface BlockRoutine extends NativeRoutine {
  /** The positions of its arrays. */
  arrays: number[];
}

function invoke(routine: BlockRoutine, ...views: View[]): number {
  for (let i = 0; i < views.length; i++) passArray(routine, i, routine.arrays[i], views[i]);
  return cross(routine, BLOCKS, views.length);
}

function createKernels(precision: Precision): BlockKernels {
  const bytes = arrayTypeOf(precision).BYTES_PER_ELEMENT * partsOf(precision);
  const routine = (pattern: string, signature: string): BlockRoutine => ({
    ...nativeRoutine(pattern.replace('?', precision), signature.replaceAll('[]', '')),
    arrays: signature.split(' ').flatMap((word, i) => (word.endsWith('[]') ? i + 1 : [])),
  });

  const iamax = routine('i?amax', 'n x[] incx');
  const laswp = routine('?laswp', 'n a[] lda k1 k2 ipiv[] incx');
  const divpiv = routine('?divpiv', 'n x[] pivot[]');
  const gemm = routine('?gemm', 'transa transb m n k alpha a[] lda b[] ldb beta c[] ldc');
  const herk = routine(
    isComplex(precision) ? '?herk' : '?syrk',
    'uplo trans n k alpha a[] lda beta c[] ldc',
  );
  const whileClean = routine('?getrf_while_clean', 'm n a[] lda ipiv[] width done');
  const getrs = routine('?getrs', 'trans n nrhs a[] lda ipiv[] b[] ldb info');
  const gesv = routine('?gesv', 'n nrhs a[] lda ipiv[] b[] ldb info');
  const posv = routine('?posv', 'uplo n nrhs a[] lda b[] ldb info');
  const potrs = routine('?potrs', 'uplo n nrhs a[] lda b[] ldb info');

  const solveCholesky =
    (solver: BlockRoutine): BlockKernels['posv'] =>
    (uplo, n, nrhs, a, b) => {
      letter(1, uplo);
      number(2, n);
      number(3, nrhs);
      matrix(4, a, bytes);
      matrix(6, b, bytes);
      invoke(solver, a.data, b.data);
      return output(8);
    };

  function triangular(pattern: string): BlockKernels['trsm'] {
    const native = routine(pattern, 'side uplo transa diag m n alpha a[] lda b[] ldb');
    return (side, uplo, trans, diag, m, n, a, b) => {
      letter(1, side);
      letter(2, uplo);
      letter(3, trans);
      letter(4, diag);
      number(5, m);
      number(6, n);
      scalar(7, 1);
      matrix(8, a, bytes);
      matrix(10, b, bytes);
      invoke(native, a.data, b.data);
    };
  }

  function factorizations(suffix: string): Factorizations {
    const getrf = routine(`?getrf${suffix}`, 'm n a[] lda ipiv[] info');
    const potrf = routine(`?potrf${suffix}`, 'uplo n a[] lda info');
    return {
      getrf(m, n, a, ipiv) {
        number(1, m);
        number(2, n);
        matrix(3, a, bytes);
        pivots(5, ipiv);
        invoke(getrf, a.data, ipiv.data);
        return output(6);
      },
      potrf(uplo, n, a) {
        letter(1, uplo);
        number(2, n);
        matrix(3, a, bytes);
        invoke(potrf, a.data);
        return output(5);
      },
    };
  }

  return {
    iamax(n, x) {
      number(1, n);
      number(2, x.offset * bytes);
      number(3, 1);
      return invoke(iamax, x.data) | 0;
    },
    laswp(n, a, k1, k2, ipiv, incx) {
      number(1, n);
      matrix(2, a, bytes);
      number(4, k1);
      number(5, k2);
      pivots(6, ipiv);
      number(7, incx);
      invoke(laswp, a.data, ipiv.data);
    },
    divideByPivot(n, x, pivot) {
      number(1, n);
      number(2, x.offset * bytes);
      number(3, pivot.offset * bytes);
      invoke(divpiv, x.data, pivot.data);
    },
    gemm(transa, transb, m, n, k, alpha, a, b, beta, c) {
      letter(1, transa);
      letter(2, transb);
      number(3, m);
      number(4, n);
      number(5, k);
      scalar(6, alpha);
      matrix(7, a, bytes);
      matrix(9, b, bytes);
      scalar(11, beta);
      matrix(12, c, bytes);
      invoke(gemm, a.data, b.data, c.data);
    },
    trsm: triangular('?trsm'),
    trmm: triangular('?trmm'),
    herk(uplo, trans, n, k, alpha, a, beta, c) {
      letter(1, uplo);
      letter(2, trans);
      number(3, n);
      number(4, k);
      number(5, alpha);
      matrix(6, a, bytes);
      number(8, beta);
      matrix(9, c, bytes);
      invoke(herk, a.data, c.data);
    },
    getrs(trans, n, nrhs, a, ipiv, b) {
      letter(1, trans);
      number(2, n);
      number(3, nrhs);
      matrix(4, a, bytes);
      pivots(6, ipiv);
      matrix(7, b, bytes);
      invoke(getrs, a.data, ipiv.data, b.data);
    },
    getrfWhileClean(m, n, a, ipiv, width) {
      number(1, m);
      number(2, n);
      matrix(3, a, bytes);
      pivots(5, ipiv);
      number(6, width);
      invoke(whileClean, a.data, ipiv.data);
      return output(7);
    },
    gesv(n, nrhs, a, ipiv, b) {
      number(1, n);
      number(2, nrhs);
      matrix(3, a, bytes);
      pivots(5, ipiv);
      matrix(6, b, bytes);
      invoke(gesv, a.data, ipiv.data, b.data);
      return output(8);
    },
    posv: solveCholesky(posv),
    potrs: solveCholesky(potrs),
    ...factorizations(''),
    tentative: factorizations('_tentative'),
  };
}

const created: Partial<Record<Precision, BlockKernels>> = {};

export function blockKernels(precision: Precision): BlockKernels {
  return (created[precision] ??= createKernels(precision));
}
