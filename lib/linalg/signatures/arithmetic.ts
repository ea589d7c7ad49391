import type { FloatArray } from '../../catalog/precision';
import type { Asked, DataOf, DataOfAll, IfStack, IfVector, MatrixLike } from '../../matrix/results';
import type {
  OtherKind,
  RankOf,
  ScalarOf,
  ScalarOfAll,
  VectorLike,
  Width,
} from '../../matrix/results';
import type { ComplexNumber, Packed, Vector } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { In, Mode, Out, With } from './modes';
import type {
  Both,
  Joint,
  Like,
  Matrices,
  OneMatrix,
  OneOperand,
  Operands,
  SameAs,
  Solution,
} from './results';

/** An array of numbers times an operand of unknown rank may be a number. */
type RowTimes<A, B, Entry, Data extends FloatArray> = B extends unknown
  ? RankOf<B> extends 1
    ? Entry
    : VectorLike<B, Entry, Data> | (RankOf<B> extends 2 ? never : A extends Vector ? Entry : never)
  : never;

type Product<A, B, P, Entry = ScalarOf<A, B>> = IfVector<
  A,
  IfStack<B, Both<A, B, P, Entry[]>, RowTimes<A, B, Entry, DataOf<P, A, B>>>,
  Solution<A, B, P>
>;

/** The last entry of a tuple, or any entry of another array. */
type LastOf<List> = List extends readonly [...unknown[], infer Last]
  ? Last
  : List extends readonly (infer Entry)[]
    ? Entry
    : never;

type Grid =
  readonly (readonly OneMatrix[] | readonly [OneMatrix])[] | readonly [readonly [OneMatrix]];

type Joined<Blocks, Last, P> = MatrixLike<Last, ScalarOfAll<Blocks>, DataOfAll<P, Blocks, Last>>;

type Constant<P> = P extends Width
  ? Packed<DataOf<P, never, never, unknown>, false, 2>
  : number[][];

/** An operand of unknown rank is taken for a matrix. */
type Rows<A, Entry = ScalarOf<A>> = IfStack<A, Entry[][][], IfVector<A, Entry[], Entry[][]>>;

/** Arithmetic and assembly */
export interface Arithmetic<M extends Mode> {
  /**
   * The product A B. A vector is a row on the left and a column on the right, so two give a number.
   * @throws `RangeError` if the inner sizes differ.
   * @example
   * console.log(matmul([[1, 2], [3, 4]], [1, 1]), matmul([1, 2], [3, 4])); // => [ 3, 7 ] 11
   */
  matmul<A extends Operands, B extends Operands, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.ProductOptions, P>,
  ): Out<M, Product<A, B, P>>;

  /**
   * A + scale·B, for two matrices or two vectors of one shape.
   * @example
   * console.log(add([5, 5], [1, 2], { scale: -1 })); // => [ 4, 3 ]
   */
  add<
    A extends Operands,
    B extends Operands,
    S extends number | ComplexNumber = number,
    P extends Asked = undefined,
  >(
    a: A,
    b: B,
    options?: With<M, Given.AddOptions & { scale?: S }, P>,
  ): Out<M, Solution<A, B, P, ScalarOf<A, B, S[]>>>;

  /**
   * alpha·A, for a matrix or a vector. `alpha` is a number or `{ re, im }`.
   * @example
   * console.log(scale([1, 2], 3)); // => [ 3, 6 ]
   */
  scale<A extends Operands, S extends number | ComplexNumber, P extends Asked = undefined>(
    a: A,
    alpha: S,
    options?: With<M, Given.Options, P>,
  ): Out<M, SameAs<A, P, ScalarOf<A, S[]>>>;

  /**
   * The Kronecker product, whose block (i, j) is A(i, j) B. A vector is a column.
   * @example
   * console.log(kron([[1, 2]], [[1, 10]])); // => [ [ 1, 10, 2, 20 ] ]
   */
  kron<A extends Operands, B extends Operands, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.Options, P>,
  ): Out<M, IfVector<A, Solution<A, B, P>, Joint<P, B, A>>>;

  /**
   * The transpose Aᵀ, as a copy.
   * @example
   * console.log(transpose([[1, 2]])); // => [ [ 1 ], [ 2 ] ]
   */
  transpose<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.TransposeOptions, P>,
  ): Out<M, Like<A, P>>;

  /**
   * The diagonal matrix of a vector, or the diagonal of a matrix.
   * @example
   * console.log(diag([1, 2]), diag([[1, 2], [3, 4]])); // => [ [ 1, 0 ], [ 0, 2 ] ] [ 1, 4 ]
   */
  diag<X extends OneOperand, P extends Asked = undefined>(
    x: X,
    options?: In<M, Given.Options, P>,
  ): Out<M, OtherKind<X, ScalarOf<X>, DataOf<P, X>>>;

  /**
   * Joins rows of matrices into one matrix, as in `block([[a, b], [c, d]])`.
   * @throws `RangeError` if the blocks of a row differ in height, or the rows in width.
   * @example
   * console.log(block([[eye(2), zeros(2, 1)]])); // => [ [ 1, 0, 0 ], [ 0, 1, 0 ] ]
   */
  block<G extends Grid, P extends Asked = undefined>(
    blocks: G,
    options?: In<M, Given.Options, P>,
  ): Out<M, Joined<G[number][number], LastOf<LastOf<G>>, P>>;

  /**
   * A copy of some rows and columns. Each is given as `[start, end]`, as for `Array.prototype.slice`.
   * All of `a` is checked for Inf and NaN.
   * @example
   * console.log(slice([[1, 2], [3, 4]], [0, 1], [-1])); // => [ [ 2 ] ]
   */
  slice<A extends Operands, P extends Asked = undefined>(
    a: A,
    rows?: Given.Ends,
    columns?: Given.Ends,
    options?: With<M, Given.Options, P>,
  ): Out<M, SameAs<A, P>>;

  /**
   * The identity matrix, as an array of rows, or with `precision` in a typed array.
   * @example
   * console.log(eye(2)); // => [ [ 1, 0 ], [ 0, 1 ] ]
   */
  eye<P extends Asked = undefined>(
    n: number,
    options?: In<M, { precision?: P }>,
  ): Out<M, Constant<P>>;

  /**
   * An m × n matrix of zeros, as an array of rows, or with `precision` in a typed array.
   * @example
   * console.log(zeros(1, 2, { precision: 'double' }).data); // => Float64Array(2) [ 0, 0 ]
   */
  zeros<P extends Asked = undefined>(
    m: number,
    n: number,
    options?: In<M, { precision?: P }>,
  ): Out<M, Constant<P>>;

  /**
   * A copy in plain arrays: a matrix's rows, or a vector's entries. It lets Inf and NaN through.
   * @example
   * console.log(toRows({ data: Float64Array.of(1, NaN), shape: [2, 1] })); // => [ [ 1 ], [ NaN ] ]
   */
  toRows<A extends Operands>(a: A, options?: In<M, object>): Out<M, Rows<A>>;
}
