// The functions' signatures, said once for `blas-ec` and for `blas-ec/promises`.
import type {
  ComplexNumber,
  MathjsMatrix,
  Matrix,
  MatrixLike,
  MatrixOrVector,
} from '../matrix/types';
import type { SameKind, ScalarOf, Strided, Vector, VectorLike } from '../matrix/types';
import { det, slogdet } from './determinant';
import { eig, eigh } from './eigen';
import { cholesky, lu, type CholeskyFactors, type LogDeterminant, type LuFactors } from './factors';
import { lstsq, pinv } from './least-squares';
import { matmul } from './matmul';
import { cond, norm } from './norm';
import type { Operation } from './engine/operation';
import type { AnyOptions, ConditionOptions, FullOptions, HermitianOptions } from './engine/options';
import type {
  NormOrder,
  Options,
  RankOptions,
  SolveOptions,
  StackOptions,
  VectorsOptions,
} from './engine/options';
import { qr } from './qr';
import { inv, solve } from './solve';
import type { In, Mode, OnStacks, Out, ValuesOnly } from './stack-api';
import { svd } from './svd';

export const OPERATIONS = {
  solve,
  inv,
  det,
  slogdet,
  lu,
  cholesky,
  qr,
  lstsq,
  pinv,
  eig,
  eigh,
  svd,
  norm,
  cond,
  matmul,
} satisfies Record<keyof Linalg<'now'>, Operation>;

export interface LeastSquares<A, B> {
  /** Of all that minimise ‖b − A x‖₂, the shortest. */
  x: SameKind<B, ScalarOf<A | B>>;
  /** ‖b − A x‖₂ for each column of b. */
  residuals: VectorLike<B, number>;
  rank: number;
  /** A's singular values, largest first. */
  s: VectorLike<B, number>;
}

export interface Eigensystem<A, Value, Entry> {
  values: VectorLike<A, Value>;
  /** Column j, of length 1, goes with `values[j]`. */
  vectors: MatrixLike<A, Entry>;
}

export interface Svd<A> {
  u: MatrixLike<A>;
  /** Largest first. */
  s: VectorLike<A, number>;
  /** The conjugate transpose of V. */
  vh: MatrixLike<A>;
}

type Product<A, B, Entry = ScalarOf<A | B>> = A extends Vector
  ? B extends Vector
    ? Entry
    : VectorLike<B, Entry> | (B extends Strided | MathjsMatrix ? Entry : never)
  : SameKind<B, Entry>;

interface OnMatrices<M extends Mode> {
  /** Solves A x = b for a square A. `b` is a vector, or a matrix with a column per system. */
  solve<A extends Matrix, B extends MatrixOrVector>(
    a: A,
    b: B,
    options?: In<M, SolveOptions & StackOptions>,
  ): Out<M, SameKind<B, ScalarOf<A | B>>>;
  /** The inverse. To solve a system, `solve` is faster and more accurate. */
  inv<A extends Matrix>(
    a: A,
    options?: In<M, ConditionOptions & StackOptions>,
  ): Out<M, MatrixLike<A>>;
  /** The determinant. */
  det<A extends Matrix>(a: A, options?: In<M, Options & StackOptions>): Out<M, ScalarOf<A>>;
  /** The determinant as a sign and a logarithm, which do not overflow or underflow. */
  slogdet<A extends Matrix>(
    a: A,
    options?: In<M, Options & StackOptions>,
  ): Out<M, LogDeterminant<ScalarOf<A>>>;
  /** Factors A = P L U with partial pivoting. A may be rectangular or singular. */
  lu<A extends Matrix>(a: A, options?: In<M, Options>): Out<M, LuFactors<A>>;
  /** Factors a positive definite A = L Lᴴ. */
  cholesky<A extends Matrix>(
    a: A,
    options?: In<M, HermitianOptions & StackOptions>,
  ): Out<M, CholeskyFactors<A>>;
  /** Factors A = Q R, where Q has orthonormal columns and R is upper triangular. */
  qr<A extends Matrix>(
    a: A,
    options?: In<M, FullOptions & StackOptions>,
  ): Out<M, { q: MatrixLike<A>; r: MatrixLike<A> }>;
  /** Solves A x ≈ b by least squares, for an A of any shape and rank. */
  lstsq<A extends Matrix, B extends MatrixOrVector>(
    a: A,
    b: B,
    options?: In<M, RankOptions & StackOptions>,
  ): Out<M, LeastSquares<A, B>>;
  /** The Moore–Penrose pseudoinverse. */
  pinv<A extends Matrix>(a: A, options?: In<M, RankOptions & StackOptions>): Out<M, MatrixLike<A>>;
  /** The eigenvalues of a square matrix, always complex and in no particular order. */
  eig<A extends Matrix>(
    a: A,
    options: In<M, Options & ValuesOnly & StackOptions>,
  ): Out<M, { values: VectorLike<A, ComplexNumber> }>;
  /** The eigenvalues and right eigenvectors of a square matrix, always complex. */
  eig<A extends Matrix>(
    a: A,
    options?: In<M, VectorsOptions & StackOptions>,
  ): Out<M, Eigensystem<A, ComplexNumber, ComplexNumber>>;
  /** The eigenvalues of a symmetric or Hermitian matrix, ascending. */
  eigh<A extends Matrix>(
    a: A,
    options: In<M, HermitianOptions & ValuesOnly & StackOptions>,
  ): Out<M, { values: VectorLike<A, number> }>;
  /** The eigenvalues of a symmetric or Hermitian matrix, ascending, and orthonormal vectors. */
  eigh<A extends Matrix>(
    a: A,
    options?: In<M, HermitianOptions & VectorsOptions & StackOptions>,
  ): Out<M, Eigensystem<A, number, ScalarOf<A>>>;
  /** The singular values, largest first. */
  svd<A extends Matrix>(
    a: A,
    options: In<M, Options & ValuesOnly & StackOptions>,
  ): Out<M, Pick<Svd<A>, 's'>>;
  /** Factors A = U diag(s) Vᴴ. */
  svd<A extends Matrix>(
    a: A,
    options?: In<M, FullOptions & VectorsOptions & StackOptions>,
  ): Out<M, Svd<A>>;
  /** A norm of a matrix or vector; by default `'fro'`, the root of the sum of squares. */
  norm(
    a: MatrixOrVector,
    order?: NormOrder,
    options?: In<M, Options & StackOptions>,
  ): Out<M, number>;
  /** The condition number ‖A‖‖A⁻¹‖, by default in the 2-norm. It is Infinity at a zero pivot. */
  cond(a: Matrix, order?: NormOrder, options?: In<M, Options>): Out<M, number>;
  /** The product A B. A vector is a row on the left and a column on the right. */
  matmul<A extends MatrixOrVector, B extends MatrixOrVector>(
    a: A,
    b: B,
    options?: In<M, Options & StackOptions>,
  ): Out<M, Product<A, B>>;
}

/** The signatures for stacks come first, since a strided stack would also pass for a matrix. */
export type Linalg<M extends Mode> = {
  [Name in keyof OnMatrices<M>]: Name extends keyof OnStacks<M>
    ? OnStacks<M>[Name] & OnMatrices<M>[Name]
    : OnMatrices<M>[Name];
};

type Runner = (
  operation: Operation,
  options: AnyOptions | undefined,
  a: unknown,
  b?: unknown,
) => unknown;

function entryOf(operation: Operation, run: Runner) {
  if (operation.b)
    return (a: unknown, b: unknown, options?: Options) => run(operation, options, a, b);
  if (operation.options.includes('order')) {
    return (a: unknown, order?: NormOrder, options?: Options) =>
      run(operation, { ...options, order }, a);
  }
  return (a: unknown, options?: Options) => run(operation, options, a);
}

/** Returns what makes each public function, given the way to run an operation. */
export function binder<M extends Mode>(run: Runner) {
  return <Name extends keyof Linalg<M>>(name: Name) =>
    Object.defineProperty(entryOf(OPERATIONS[name], run), 'name', {
      value: name,
    }) as Linalg<M>[Name];
}
