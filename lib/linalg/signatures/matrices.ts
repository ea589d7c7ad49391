// The functions' signatures. `P` is the option `precision`, which decides a result's kind of array.
import type { FloatArray } from '../../catalog/precision';
import type {
  Asked,
  ComplexNumber,
  DataOf,
  EntryOf,
  MathjsMatrix,
  Matrix,
} from '../../matrix/types';
import type { MatrixLike, MatrixOrVector, Packed, SameKind, ScalarOf } from '../../matrix/types';
import type { Stack, Strided, Vector, VectorLike, Width } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { CholeskyFactors, LogDeterminant, LuFactors } from '../factors';
import type { In, Mode, Out, ValuesOnly, Verifiable, With } from './modes';
import type { OnStacks } from './stacks';

export interface LeastSquares<A, B, Data extends FloatArray = FloatArray> {
  /** Of all that minimise ‖b − A x‖₂, the shortest. */
  x: SameKind<B, ScalarOf<A | B>, Data>;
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

/** A matrix that is computed from A alone. */
type Like<A, P> = MatrixLike<A, ScalarOf<A>, DataOf<P, A>>;

/** What is computed from A and B, and has B's shape. */
type Solution<A, B, P> = SameKind<B, ScalarOf<A | B>, DataOf<P, A, B>>;

type Product<A, B, Data extends FloatArray, Entry = ScalarOf<A | B>> = A extends Vector
  ? B extends Vector
    ? Entry
    : VectorLike<B, Entry, Data> | (B extends Strided | MathjsMatrix ? Entry : never)
  : SameKind<B, Entry, Data>;

type Diagonal<X, Entry, Data extends FloatArray> = X extends Vector
  ? MatrixLike<X, Entry, Data>
  : X extends MathjsMatrix
    ? Entry[] | Entry[][]
    : VectorLike<X, Entry, Data>;

/** A strided operand is taken for a matrix unless its type says that it has one dimension. */
type Rows<A> = A extends Vector | { shape: readonly [number] }
  ? EntryOf<A>[]
  : A extends Stack
    ? EntryOf<A>[][][]
    : EntryOf<A>[][];

interface Pencil<B> {
  /** Solves A v = λ B v. */
  b?: B;
}

interface Pivoted {
  /** Column j of Q R is column `permutation[j]` of A, counting from 0. */
  permutation: number[];
  rank: number;
}

interface OnMatrices<M extends Mode> {
  /** Solves A x = b for a square A. `b` is a vector, or a matrix with a column per system. */
  solve<A extends Matrix, B extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.SolveOptions, P>,
  ): Out<M, Solution<A, B, P>>;
  /** Solves A x = b for a triangular A. The other half of `a` is not read. */
  solveTriangular<A extends Matrix, B extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.TriangularOptions, P>,
  ): Out<M, Solution<A, B, P>>;
  /** Solves A x = b for a band matrix, where A(i, j) is `bands[upper + i - j][j]`. */
  solveBanded<A extends Matrix, B extends MatrixOrVector, P extends Asked = undefined>(
    bands: A,
    b: B,
    options: With<M, Given.BandOptions, P>,
  ): Out<M, Solution<A, B, P>>;
  /** The inverse. To solve a system, `solve` is faster and more accurate. */
  inv<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Verifiable<Given.ConditionOptions>, P>,
  ): Out<M, Like<A, P>>;
  /** The determinant. */
  det<A extends Matrix>(a: A, options?: With<M, Given.Options>): Out<M, ScalarOf<A>>;
  /** The determinant as a sign and a logarithm, which do not overflow or underflow. */
  slogdet<A extends Matrix>(
    a: A,
    options?: With<M, Given.Options>,
  ): Out<M, LogDeterminant<ScalarOf<A>>>;
  /** Factors A = P L U with partial pivoting. A may be rectangular or singular. */
  lu<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Verifiable, P>,
  ): Out<M, LuFactors<A, DataOf<P, A>>>;
  /** Factors a positive definite A = L Lᴴ. */
  cholesky<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.HermitianOptions, P>,
  ): Out<M, CholeskyFactors<A, DataOf<P, A>>>;
  /** Factors A's columns, in the order that reveals its rank, as Q R. */
  qr<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options: With<M, Given.QrOptions & { pivoting: true }, P>,
  ): Out<M, { q: Like<A, P>; r: Like<A, P> } & Pivoted>;
  /** Factors A = Q R, where Q has orthonormal columns and R is upper triangular. */
  qr<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.QrOptions, P>,
  ): Out<M, { q: Like<A, P>; r: Like<A, P> }>;
  /** Solves A x ≈ b by least squares, for an A of any shape and rank. */
  lstsq<A extends Matrix, B extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.LeastSquaresOptions, P>,
  ): Out<M, LeastSquares<A, B, DataOf<P, A, B>>>;
  /** The Moore–Penrose pseudoinverse. */
  pinv<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Verifiable<Given.RankOptions>, P>,
  ): Out<M, Like<A, P>>;
  /** How many singular values are not negligible. */
  matrixRank(a: Matrix, options?: With<M, Given.RankOptions>): Out<M, number>;
  /** Orthonormal columns that span the x with A x = 0. */
  nullSpace<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Verifiable<Given.RankOptions>, P>,
  ): Out<M, Like<A, P>>;
  /** The eigenvalues of a square matrix, always complex and in no particular order. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options: With<M, Verifiable & Pencil<B> & ValuesOnly, P>,
  ): Out<M, { values: VectorLike<A, ComplexNumber, DataOf<P, A, B>> }>;
  /** The eigenvalues and right eigenvectors of a square matrix, always complex. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.VectorsOptions & Pencil<B>, P>,
  ): Out<M, Eigensystem<A, ComplexNumber, ComplexNumber, DataOf<P, A, B>>>;
  /** The eigenvalues of a symmetric or Hermitian matrix, ascending. */
  eigh<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options: With<M, Given.SubsetOptions & Pencil<B> & ValuesOnly, P>,
  ): Out<M, { values: VectorLike<A, number, DataOf<P, A, B>> }>;
  /** The eigenvalues of a symmetric or Hermitian matrix, ascending, and orthonormal vectors. */
  eigh<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.SubsetOptions & Pencil<B> & Given.VectorsOptions, P>,
  ): Out<M, Eigensystem<A, number, ScalarOf<A | B>, DataOf<P, A, B>>>;
  /** Factors A = Z T Zᴴ with Z unitary. T is upper triangular, but for 2×2 blocks if A is real. */
  schur<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Verifiable, P>,
  ): Out<M, { t: Like<A, P>; z: Like<A, P> }>;
  /** The singular values, largest first. */
  svd<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options: With<M, Verifiable & ValuesOnly, P>,
  ): Out<M, Pick<Svd<A, DataOf<P, A>>, 's'>>;
  /** Factors A = U diag(s) Vᴴ. */
  svd<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.FullOptions & Given.VectorsOptions, P>,
  ): Out<M, Svd<A, DataOf<P, A>>>;
  /** The matrix exponential, I + A + A²/2 + …. */
  expm<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Like<A, P>>;
  /** A norm of a matrix or vector; by default `'fro'`, the root of the sum of squares. */
  norm(
    a: MatrixOrVector,
    order?: Given.NormOrder,
    options?: With<M, Given.Options>,
  ): Out<M, number>;
  /** The condition number ‖A‖‖A⁻¹‖, by default in the 2-norm. It is Infinity at a zero pivot. */
  cond(a: Matrix, order?: Given.NormOrder, options?: In<M, Given.Options>): Out<M, number>;
  /** The product A B. A vector is a row on the left and a column on the right. */
  matmul<A extends MatrixOrVector, B extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Verifiable, P>,
  ): Out<M, Product<A, B, DataOf<P, A, B>>>;
  /** A + scale·B, for two matrices or two vectors of one shape. */
  add<
    A extends MatrixOrVector,
    B extends MatrixOrVector,
    S extends number | ComplexNumber = number,
    P extends Asked = undefined,
  >(
    a: A,
    b: B,
    options?: With<M, Given.Options & { scale?: S }, P>,
  ): Out<M, SameKind<B, ScalarOf<A | B | S[]>, DataOf<P, A, B>>>;
  /** Aᵀ, or with `conjugate` Aᴴ. */
  transpose<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.TransposeOptions, P>,
  ): Out<M, Like<A, P>>;
  /** The diagonal matrix of a vector, or the diagonal of a matrix. */
  diag<X extends MatrixOrVector, P extends Asked = undefined>(
    x: X,
    options?: In<M, Given.Options, P>,
  ): Out<M, Diagonal<X, ScalarOf<X>, DataOf<P, X>>>;
  /** The sum of the diagonal. */
  trace<A extends Matrix>(a: A, options?: With<M, Given.Options>): Out<M, ScalarOf<A>>;
  /** The identity in a typed array. */
  eye<P extends Width>(
    n: number,
    options: In<M, { precision: P }>,
  ): Out<M, Packed<DataOf<P, never>, false>>;
  /** The identity, as an array of rows. */
  eye(n: number, options?: In<M, { precision?: undefined }>): Out<M, number[][]>;
  /** A copy in plain arrays: a matrix's rows, or a vector's entries. */
  toRows<A extends MatrixOrVector | Stack>(a: A, options?: In<M, object>): Out<M, Rows<A>>;
}

/** The signatures for stacks come first, since a strided stack would also pass for a matrix. */
export type Linalg<M extends Mode> = {
  [Name in keyof OnMatrices<M>]: Name extends keyof OnStacks<M>
    ? OnStacks<M>[Name] & OnMatrices<M>[Name]
    : OnMatrices<M>[Name];
};
