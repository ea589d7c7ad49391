// The functions' signatures. `P` is the option `precision`, which decides a result's kind of array.
import type { FloatArray } from '../../catalog/precision';
import type {
  Asked,
  ComplexNumber,
  DataOf,
  DataOfAll,
  EntryOf,
  MathjsMatrix,
  Matrix,
} from '../../matrix/types';
import type { MatrixLike, MatrixOrVector, Packed, SameKind, ScalarOf } from '../../matrix/types';
import type { Stack, Strided, Vector, VectorLike, Width } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { CholeskyFactors, LogDeterminant, LuFactors } from '../factors';
import type { LdlFactors } from '../ldl';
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

/** The result is complex if it was asked to be. */
type PrincipalValue<A, C, P> = MatrixLike<
  A,
  C extends true ? ComplexNumber : ScalarOf<A>,
  DataOf<P, A>
>;

type Principal<M extends Mode> = <
  A extends Matrix,
  C extends boolean = false,
  P extends Asked = undefined,
>(
  a: A,
  options?: With<M, Given.PrincipalOptions & { complex?: C }, P>,
) => Out<M, PrincipalValue<A, C, P>>;

/** A matrix that is computed from several operands, of which `Last` is the last. */
type Joint<Last, Others, P> = MatrixLike<
  Last,
  ScalarOf<Last | Others>,
  DataOfAll<P, Last | Others>
>;

/** The same, with room for how many eigenvalues were put first. */
type Sorted<Result, S> = S extends Given.Sort ? Result & { count: number } : Result;

type Sorting<S> = Given.SortOptions & { sort?: S };

interface Left<A, Data extends FloatArray> {
  /** Column j is a y of length 1 with yᴴ A = λ yᴴ, or λ yᴴ B, for λ = `values[j]`. */
  leftVectors: MatrixLike<A, ComplexNumber, Data>;
}

/** The last entry of a tuple, or any entry of another array. */
type LastOf<List> = List extends readonly [...unknown[], infer Last]
  ? Last
  : List extends readonly (infer Entry)[]
    ? Entry
    : never;

type Grid = readonly (readonly Matrix[] | readonly [Matrix])[] | readonly [readonly [Matrix]];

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
  /** Factors a symmetric or Hermitian A, in another order of its rows and columns, as L D Lᴴ. */
  ldl<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Given.HermitianOptions, P>,
  ): Out<M, LdlFactors<A, DataOf<P, A>>>;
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
  /** The eigenvalues and left eigenvectors of a square matrix, always complex. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options: With<M, Verifiable & Pencil<B> & ValuesOnly & { left: true }, P>,
  ): Out<M, { values: VectorLike<A, ComplexNumber, DataOf<P, A, B>> } & Left<A, DataOf<P, A, B>>>;
  /** The eigenvalues of a square matrix, with its right and left eigenvectors, always complex. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options: With<M, Given.VectorsOptions & Pencil<B> & { left: true }, P>,
  ): Out<
    M,
    Eigensystem<A, ComplexNumber, ComplexNumber, DataOf<P, A, B>> & Left<A, DataOf<P, A, B>>
  >;
  /** The eigenvalues of a square matrix, always complex and in no particular order. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options: With<M, Given.EigOptions & Pencil<B> & ValuesOnly, P>,
  ): Out<M, { values: VectorLike<A, ComplexNumber, DataOf<P, A, B>> }>;
  /** The eigenvalues and right eigenvectors of a square matrix, always complex. */
  eig<A extends Matrix, B extends Matrix = A, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.EigOptions & Pencil<B>, P>,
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
  /** The eigenvalues of the tridiagonal matrix with the diagonal `d`, and `e` below it, ascending. */
  eighTridiagonal<
    D extends Vector | Strided,
    E extends Vector | Strided,
    P extends Asked = undefined,
  >(
    d: D,
    e: E,
    options: In<M, Omit<Given.SubsetOptions, 'triangle'> & ValuesOnly, P>,
  ): Out<M, { values: VectorLike<E, number, DataOf<P, D, E>> }>;
  /** The same, with orthonormal vectors. Each pair that is asked for takes O(n) time and memory. */
  eighTridiagonal<
    D extends Vector | Strided,
    E extends Vector | Strided,
    P extends Asked = undefined,
  >(
    d: D,
    e: E,
    options?: In<M, Omit<Given.SubsetOptions, 'triangle'> & Given.VectorsOptions, P>,
  ): Out<M, Eigensystem<E, number, ScalarOf<D | E>, DataOf<P, D, E>>>;
  /** Factors A = Z T Zᴴ with Z unitary. T is upper triangular, but for 2×2 blocks if A is real. */
  schur<
    A extends Matrix,
    P extends Asked = undefined,
    S extends Given.Sort | undefined = undefined,
  >(
    a: A,
    options?: With<M, Sorting<S>, P>,
  ): Out<M, Sorted<{ t: Like<A, P>; z: Like<A, P> }, S>>;
  /** Factors A = Q S Zᴴ and B = Q T Zᴴ with Q and Z unitary. T is upper triangular, and S as in `schur`. */
  qz<
    A extends Matrix,
    B extends Matrix,
    P extends Asked = undefined,
    S extends Given.Sort | undefined = undefined,
  >(
    a: A,
    b: B,
    options?: With<M, Sorting<S>, P>,
  ): Out<M, Sorted<Record<'s' | 't' | 'q' | 'z', Joint<B, A, P>>, S>>;
  /** The singular values, largest first. */
  svd<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options: With<M, Omit<Given.SvdOptions, 'full'> & ValuesOnly, P>,
  ): Out<M, Pick<Svd<A, DataOf<P, A>>, 's'>>;
  /** Factors A = U diag(s) Vᴴ. */
  svd<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.SvdOptions, P>,
  ): Out<M, Svd<A, DataOf<P, A>>>;
  /** Factors A = U P. U has orthonormal columns, or rows if A is wide, and P is positive semidefinite. */
  polar<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Verifiable, P>,
  ): Out<M, { u: Like<A, P>; p: Like<A, P> }>;
  /** The matrix exponential, I + A + A²/2 + …. */
  expm<A extends Matrix, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Like<A, P>>;
  /** The principal logarithm: the X with e^X = A whose eigenvalues have imaginary parts in (−π, π]. */
  logm: Principal<M>;
  /** The principal square root: the X with X² = A whose eigenvalues have no negative real part. */
  sqrtm: Principal<M>;
  /** Aᵏ, for an integer k of either sign. */
  matrixPower<A extends Matrix, P extends Asked = undefined>(
    a: A,
    k: number,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Like<A, P>>;
  /** Solves A X + X B = C. */
  solveSylvester<A extends Matrix, B extends Matrix, C extends Matrix, P extends Asked = undefined>(
    a: A,
    b: B,
    c: C,
    options?: With<M, Verifiable<Given.ConditionOptions>, P>,
  ): Out<M, Joint<C, A | B, P>>;
  /** Solves A X + X Aᴴ + Q = 0, or with `discrete` A X Aᴴ − X + Q = 0. */
  solveLyapunov<A extends Matrix, Q extends Matrix, P extends Asked = undefined>(
    a: A,
    q: Q,
    options?: With<M, Given.EquationOptions, P>,
  ): Out<M, Joint<Q, A, P>>;
  /**
   * The stabilising X with Aᴴ X + X A − X B R⁻¹ Bᴴ X + Q = 0, or with `discrete`
   * Aᴴ X A − X − Aᴴ X B (R + Bᴴ X B)⁻¹ Bᴴ X A + Q = 0.
   */
  solveRiccati<
    A extends Matrix,
    B extends Matrix,
    Q extends Matrix,
    R extends Matrix,
    P extends Asked = undefined,
  >(
    a: A,
    b: B,
    q: Q,
    r: R,
    options?: With<M, Given.EquationOptions, P>,
  ): Out<M, Joint<R, A | B | Q, P>>;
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
    options?: With<M, Given.ProductOptions, P>,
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
  /** alpha·A, for a matrix or a vector. */
  scale<A extends MatrixOrVector, S extends number | ComplexNumber, P extends Asked = undefined>(
    a: A,
    alpha: S,
    options?: With<M, Given.Options, P>,
  ): Out<M, SameKind<A, ScalarOf<A | S[]>, DataOf<P, A>>>;
  /** The Kronecker product, whose block (i, j) is A(i, j) B. A vector is a column. */
  kron<A extends MatrixOrVector, B extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.Options, P>,
  ): Out<M, A extends Vector ? Solution<A, B, P> : Joint<B, A, P>>;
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
  /** Joins rows of matrices into one, as in `block([[a, b], [c, d]])`. */
  block<G extends Grid, P extends Asked = undefined>(
    blocks: G,
    options?: In<M, Given.Options, P>,
  ): Out<M, Joint<LastOf<LastOf<G>>, G[number][number], P>>;
  /** A copy of some rows and columns, each given as the arguments of `Array.prototype.slice`. */
  slice<A extends MatrixOrVector, P extends Asked = undefined>(
    a: A,
    rows?: Given.Ends,
    columns?: Given.Ends,
    options?: With<M, Given.Options, P>,
  ): Out<M, SameKind<A, ScalarOf<A>, DataOf<P, A>>>;
  /** Zeros in a typed array. */
  zeros<P extends Width>(
    m: number,
    n: number,
    options: In<M, { precision: P }>,
  ): Out<M, Packed<DataOf<P, never>, false>>;
  /** Zeros, as an array of rows. */
  zeros(m: number, n: number, options?: In<M, { precision?: undefined }>): Out<M, number[][]>;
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
