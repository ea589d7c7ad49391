// What the signatures take and give. `P` is the option `precision`. Each result is first stated for
// one problem, and a stack's has the leading dimensions added.
import type { FloatArray } from '../../catalog/precision';
import type { DataOf, DataOfAll, IfStack, IfVector, MatrixLike } from '../../matrix/results';
import type { SameKind, ScalarOf, StackOf, VectorLike } from '../../matrix/results';
import type { Matrix, NdArray, Stack, Vector } from '../../matrix/types';

export type OneMatrix = Matrix | NdArray;
export type OneOperand = OneMatrix | Vector;
export type Matrices = OneMatrix | Stack;
export type Operands = OneOperand | Stack;

export interface LeastSquares<A, B, Data extends FloatArray = FloatArray> {
  /** Of all that minimise ‖b − A x‖₂, the shortest. */
  x: SameKind<B, ScalarOf<A, B>, Data>;
  /** ‖b − A x‖₂ for each column of b. */
  residuals: VectorLike<B, number, Data>;
  rank: number;
  /** A's singular values, largest first. */
  s: VectorLike<B, number, Data>;
}

export interface Eigensystem<A, Value, Entry, Data extends FloatArray = FloatArray> {
  values: VectorLike<A, Value, Data>;
  /** Column j goes with `values[j]`. It has length 1, unless `eigh` was given `b`: then vᴴ B v = 1. */
  vectors: MatrixLike<A, Entry, Data>;
}

export interface Svd<A, Data extends FloatArray = FloatArray> {
  u: MatrixLike<A, ScalarOf<A>, Data>;
  /** Largest first. */
  s: VectorLike<A, number, Data>;
  /** The conjugate transpose of V. */
  vh: MatrixLike<A, ScalarOf<A>, Data>;
}

export type IfEither<A, B, Yes, No> = IfStack<A, Yes, IfStack<B, Yes, No>>;

/** An `Item` for each matrix of the stack A, which B may have joined as an option. */
export type Each<A, P, Item, B = A> = StackOf<A, A | B, Item, DataOf<P, A, B, A>>;

/** An `Item` for each problem of two operands, in B's kind. */
export type Both<A, B, P, Item> = StackOf<B, A | B, Item, DataOf<P, A, B>>;

/** A scalar that is computed from A. */
export type Scalar<A, P, Entry = ScalarOf<A>> = IfStack<A, Each<A, P, Entry>, Entry>;

/** A matrix that is computed from A alone. */
export type Like<A, P, Entry = ScalarOf<A>> = IfStack<
  A,
  Each<A, P, Entry[][]>,
  MatrixLike<A, Entry, DataOf<P, A>>
>;

/** The same, or a vector if A is one. */
export type SameAs<A, P, Entry = ScalarOf<A>> = IfStack<
  A,
  Each<A, P, Entry[][]>,
  SameKind<A, Entry, DataOf<P, A>>
>;

/** What is computed from A and B, and has B's shape. */
export type Solution<A, B, P, Entry = ScalarOf<A, B>> = IfEither<
  A,
  B,
  Both<A, B, P, IfVector<B, Entry[], Entry[][]>>,
  SameKind<B, Entry, DataOf<P, A, B>>
>;

/** A matrix that is computed from up to four operands, of which `Last` is the last. */
export type Joint<P, Last, A, B = A, C = A, Entry = ScalarOf<Last, A, B, C>> =
  true extends IfEither<Last, A, true, IfEither<B, C, true, false>>
    ? StackOf<Last, Last | A | B | C, Entry[][], DataOfAll<P, Last | A | B | C, Last>>
    : MatrixLike<Last, Entry, DataOfAll<P, Last | A | B | C, Last>>;

/** A result whose members `Names` are there unless an option is `false`. */
export type Unless<Flag, Result, Names extends PropertyKey> = 0 extends 1 & Flag
  ? Result
  : [Flag] extends [false]
    ? Omit<Result, Names>
    : false extends Flag
      ? Omit<Result, Names> & Partial<Result>
      : Result;

/** Members that are there only if an option is set. */
export type Provided<Flag, Members> = [Flag] extends [false | undefined]
  ? unknown
  : [Flag] extends [true | string]
    ? Members
    : Partial<Members>;
