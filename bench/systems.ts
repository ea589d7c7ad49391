// Contenders that solve the same random system of order n.
import * as lapack from 'blas-ec/lapack';
import { MAX_INFO_ARRAY, createContext } from 'blas-ec';
import { random, rowsOf } from './data';
import { atItsBest, mlMatrix, nlapack, vendorRoutine, type Routine } from './peers';
import { destructive, repeated, type Contender } from './timing';

const { dgesv_ec } = lapack;

export const system = (n: number): [Float64Array, Float64Array] => [random(n * n, 1), random(n, 2)];

/** A call that fails early would look fast. */
export function succeed(info: unknown): void {
  if (info) throw new Error(`a timed call gave INFO = ${info}`);
}

export function checkedGesv(n: number, flags: [number, number]): Contender {
  const [ipiv, infoArray] = [new Int32Array(n), new Int32Array(MAX_INFO_ARRAY)];
  const context = createContext();
  return destructive(`[${flags.join(', ')}]`, system(n), (a, b) =>
    succeed(dgesv_ec(n, 1, a, n, ipiv, b, n, flags, infoArray, context)),
  );
}

export function bareGesv(n: number, name = 'OpenBLAS', dgesv = vendorRoutine('dgesv')): Contender {
  const [ipiv, info] = [new Int32Array(n), new Int32Array(1)];
  return atItsBest(
    destructive(name, system(n), (a, b) => {
      dgesv(n, 1, a, n, ipiv, b, n, info);
      succeed(info[0]);
    }),
  );
}

/** Through nlapack's interface, which is row-major. */
export function rowMajorGesv(n: number, name: string, dgesv: Routine): Contender {
  const ipiv = new Int32Array(n);
  return destructive(name, system(n), (a, b) => succeed(dgesv(n, 1, a, n, ipiv, b, 1)));
}

export const nlapackGesv = (n: number, dgesv = nlapack().dgesv): Contender =>
  atItsBest(rowMajorGesv(n, 'nlapack', dgesv));

export function mlMatrixSolve(n: number): Contender {
  const { Matrix, solve } = mlMatrix();
  const [a, b] = system(n);
  const [left, right] = [new Matrix(rowsOf(a, n)), new Matrix(rowsOf(b, 1))];
  return repeated('ml-matrix', () => solve(left, right));
}
