// The BLAS, by precision.
import { isComplex, isSingle, type FloatArray, type Precision } from '../catalog/precision';
import { cgemm, dgemm, dnrm2, sgemm, snrm2, zgemm } from '../generated/blas';
import { recorder } from '../lapack/plan/recorder';
import { ld, type Dense } from '../matrix/dense';
import { step } from './engine/steps';

const GEMM = { s: sgemm, d: dgemm, c: cgemm, z: zgemm };

/** C ← α op(A) op(B) + β C, on the arrays as column-major ones, with C m×n and k terms a sum. */
export function gemm(
  [transA, transB]: 'NN' | 'CC',
  [m, n, k]: [number, number, number],
  alpha: number,
  a: Dense,
  b: Dense,
  beta: number,
  c: Dense,
): void {
  if (recorder) {
    step(
      c.precision,
      'gemm',
      transA as 'N' | 'C',
      transB as 'N' | 'C',
      m,
      n,
      k,
      alpha,
      a,
      b,
      beta,
      c,
    );
    return;
  }
  // The public routine, which a vendor that is named may run.
  const scalar = (value: number) => (isComplex(c.precision) ? [value, 0] : value);
  const routine = GEMM[c.precision] as (...args: unknown[]) => void;
  routine(
    transA,
    transB,
    m,
    n,
    k,
    scalar(alpha),
    a.data,
    ld(a),
    b.data,
    ld(b),
    scalar(beta),
    c.data,
    ld(c),
  );
}

/** The Euclidean norm of the first `length` entries, which serves complex elements as well. */
export function nrm2(precision: Precision, length: number, data: FloatArray): number {
  if (isSingle(precision)) return snrm2(length, data as Float32Array, 1);
  return dnrm2(length, data as Float64Array, 1);
}
