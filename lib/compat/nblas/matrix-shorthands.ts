// nblas's level 2 and 3 shorthands, for dense row-major matrices and contiguous vectors.
import type { Diag, Side, Transpose, Uplo } from '../../blas/enums';
import { arrayTypeName, checkArray } from '../../blas/validate';
import type { FloatArray } from '../../catalog/precision';
import * as cblas from '../../generated/cblas';
import { Left, NonUnit, NoTrans, Upper } from './constants';
import { pick } from './pick';

const ROWS = cblas.CblasRowMajor;

/** What is no number is left for the routine to refuse by name. */
const width = (columns: unknown) => (typeof columns === 'number' ? Math.max(1, columns) : 1);

/** The length of y, which is needed before the routine can check it. */
function lengthOfY(name: string, x: FloatArray, y: FloatArray): number {
  checkArray(name, 'y', y, arrayTypeName(x) as 'Float64Array');
  return y.length;
}

/** The rows and columns of an A for which op(A) maps x to y. */
function shapeOf(name: string, trans: Transpose, x: FloatArray, y: FloatArray): [number, number] {
  const length = lengthOfY(name, x, y);
  return trans === NoTrans ? [length, x.length] : [x.length, length];
}

/** The row length of a dense matrix whose op has the given shape. */
function widthOf(trans: Transpose, rows: number, columns: number): number {
  return width(trans === NoTrans ? columns : rows);
}

export function gbmv(
  a: FloatArray,
  x: FloatArray,
  y: FloatArray,
  kl = 0,
  ku = 0,
  alpha = 1,
  beta = 0,
  trans: Transpose = NoTrans,
): void {
  const routine = pick('gbmv', x, cblas.dgbmv, cblas.sgbmv);
  const [m, n] = shapeOf('gbmv', trans, x, y);
  routine(ROWS, trans, m, n, kl, ku, alpha, a, width(x.length), x, 1, beta, y, 1);
}

export function gemv(
  a: FloatArray,
  x: FloatArray,
  y: FloatArray,
  alpha = 1,
  beta = 0,
  trans: Transpose = NoTrans,
): void {
  const routine = pick('gemv', x, cblas.dgemv, cblas.sgemv);
  const [m, n] = shapeOf('gemv', trans, x, y);
  routine(ROWS, trans, m, n, alpha, a, width(n), x, 1, beta, y, 1);
}

export function ger(a: FloatArray, x: FloatArray, y: FloatArray, alpha = 1): void {
  const routine = pick('ger', x, cblas.dger, cblas.sger);
  const n = lengthOfY('ger', x, y);
  routine(ROWS, x.length, n, alpha, x, 1, y, 1, a, width(n));
}

export function sbmv(
  a: FloatArray,
  x: FloatArray,
  y: FloatArray,
  k = 0,
  uplo: Uplo = Upper,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('sbmv', x, cblas.dsbmv, cblas.ssbmv);
  routine(ROWS, uplo, x.length, k, alpha, a, width(x.length), x, 1, beta, y, 1);
}

export function spmv(
  ap: FloatArray,
  x: FloatArray,
  y: FloatArray,
  uplo: Uplo = Upper,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('spmv', x, cblas.dspmv, cblas.sspmv);
  routine(ROWS, uplo, x.length, alpha, ap, x, 1, beta, y, 1);
}

export function spr(ap: FloatArray, x: FloatArray, uplo: Uplo = Upper, alpha = 1): void {
  const routine = pick('spr', x, cblas.dspr, cblas.sspr);
  routine(ROWS, uplo, x.length, alpha, x, 1, ap);
}

export function spr2(
  ap: FloatArray,
  x: FloatArray,
  y: FloatArray,
  uplo: Uplo = Upper,
  alpha = 1,
): void {
  const routine = pick('spr2', x, cblas.dspr2, cblas.sspr2);
  routine(ROWS, uplo, x.length, alpha, x, 1, y, 1, ap);
}

export function symv(
  a: FloatArray,
  x: FloatArray,
  y: FloatArray,
  uplo: Uplo = Upper,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('symv', x, cblas.dsymv, cblas.ssymv);
  routine(ROWS, uplo, x.length, alpha, a, width(x.length), x, 1, beta, y, 1);
}

export function syr(a: FloatArray, x: FloatArray, uplo: Uplo = Upper, alpha = 1): void {
  const routine = pick('syr', x, cblas.dsyr, cblas.ssyr);
  routine(ROWS, uplo, x.length, alpha, x, 1, a, width(x.length));
}

export function syr2(
  a: FloatArray,
  x: FloatArray,
  y: FloatArray,
  uplo: Uplo = Upper,
  alpha = 1,
): void {
  const routine = pick('syr2', x, cblas.dsyr2, cblas.ssyr2);
  routine(ROWS, uplo, x.length, alpha, x, 1, y, 1, a, width(x.length));
}

export function tbmv(
  a: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('tbmv', x, cblas.dtbmv, cblas.stbmv);
  routine(ROWS, uplo, trans, diag, x.length, 0, a, width(x.length), x, 1);
}

export function tbsv(
  a: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('tbsv', x, cblas.dtbsv, cblas.stbsv);
  routine(ROWS, uplo, trans, diag, x.length, 0, a, width(x.length), x, 1);
}

export function tpmv(
  ap: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('tpmv', x, cblas.dtpmv, cblas.stpmv);
  routine(ROWS, uplo, trans, diag, x.length, ap, x, 1);
}

export function tpsv(
  ap: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('tpsv', x, cblas.dtpsv, cblas.stpsv);
  routine(ROWS, uplo, trans, diag, x.length, ap, x, 1);
}

export function trmv(
  a: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('trmv', x, cblas.dtrmv, cblas.strmv);
  routine(ROWS, uplo, trans, diag, x.length, a, width(x.length), x, 1);
}

export function trsv(
  a: FloatArray,
  x: FloatArray,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  diag: Diag = NonUnit,
): void {
  const routine = pick('trsv', x, cblas.dtrsv, cblas.strsv);
  routine(ROWS, uplo, trans, diag, x.length, a, width(x.length), x, 1);
}

export function gemm(
  a: FloatArray,
  b: FloatArray,
  c: FloatArray,
  m: number,
  n: number,
  k: number,
  transa: Transpose = NoTrans,
  transb: Transpose = NoTrans,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('gemm', a, cblas.dgemm, cblas.sgemm);
  const [lda, ldb] = [widthOf(transa, m, k), widthOf(transb, k, n)];
  routine(ROWS, transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, width(n));
}

export function symm(
  a: FloatArray,
  b: FloatArray,
  c: FloatArray,
  m: number,
  n: number,
  side: Side = Left,
  uplo: Uplo = Upper,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('symm', a, cblas.dsymm, cblas.ssymm);
  const lda = width(side === Left ? m : n);
  routine(ROWS, side, uplo, m, n, alpha, a, lda, b, width(n), beta, c, width(n));
}

export function syrk(
  a: FloatArray,
  c: FloatArray,
  n: number,
  k: number,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('syrk', a, cblas.dsyrk, cblas.ssyrk);
  routine(ROWS, uplo, trans, n, k, alpha, a, widthOf(trans, n, k), beta, c, width(n));
}

export function syr2k(
  a: FloatArray,
  b: FloatArray,
  c: FloatArray,
  n: number,
  k: number,
  uplo: Uplo = Upper,
  trans: Transpose = NoTrans,
  alpha = 1,
  beta = 0,
): void {
  const routine = pick('syr2k', a, cblas.dsyr2k, cblas.ssyr2k);
  const ld = widthOf(trans, n, k);
  routine(ROWS, uplo, trans, n, k, alpha, a, ld, b, ld, beta, c, width(n));
}

export function trmm(
  a: FloatArray,
  b: FloatArray,
  m: number,
  n: number,
  side: Side = Left,
  uplo: Uplo = Upper,
  transa: Transpose = NoTrans,
  diag: Diag = NonUnit,
  alpha = 1,
): void {
  const routine = pick('trmm', a, cblas.dtrmm, cblas.strmm);
  const lda = width(side === Left ? m : n);
  routine(ROWS, side, uplo, transa, diag, m, n, alpha, a, lda, b, width(n));
}

export function trsm(
  a: FloatArray,
  b: FloatArray,
  m: number,
  n: number,
  side: Side = Left,
  uplo: Uplo = Upper,
  transa: Transpose = NoTrans,
  diag: Diag = NonUnit,
  alpha = 1,
): void {
  const routine = pick('trsm', a, cblas.dtrsm, cblas.strsm);
  const lda = width(side === Left ? m : n);
  routine(ROWS, side, uplo, transa, diag, m, n, alpha, a, lda, b, width(n));
}
