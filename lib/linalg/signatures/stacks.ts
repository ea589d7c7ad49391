// The functions' signatures for stacks. Each result is a matrix's, with the leading dimensions added.
import type {
  Asked,
  ComplexNumber,
  DataOf,
  DataOfAll,
  EntryOf,
  MatrixOrVector,
} from '../../matrix/types';
import type { Stack, StackOf, Vector } from '../../matrix/types';
import type { CholeskyStack } from '../cholesky-stack';
import type * as Given from '../engine/options';
import type { Mode, Out, ValuesOnly, Verifiable, With } from './modes';

/** An operand that could as well be a matrix, such as an `any[][]`, is taken for one. */
type Surely<A> = A &
  ([A] extends [readonly (readonly number[])[] | { shape: readonly [number, number] }]
    ? never
    : unknown);

type Either = Stack | MatrixOrVector;
type Each<A, P, Item, B = A> = StackOf<A, A | B, Item, DataOf<P, A, B>>;
type Matrices<A, P> = Each<A, P, EntryOf<A>[][]>;

/** For two operands, the result has B's kind, and a vector for each problem if B is one. */
type Both<A, B, P, Item> = StackOf<B, A | B, Item, DataOf<P, A, B>>;
type Solutions<A, B, P, Entry = EntryOf<A | B>> = Both<
  A,
  B,
  P,
  B extends Vector ? Entry[] : Entry[][]
>;

interface Fits<A, B, P> {
  x: Solutions<A, B, P>;
  residuals: Both<A, B, P, number[]>;
  rank: Both<A, B, P, number>;
  s: Both<A, B, P, number[]>;
}

interface Solver<M extends Mode, Options> {
  /** For each pair of items. The leading dimensions of `a` and `b` broadcast. */
  <A extends Stack, B extends Either, P extends Asked = undefined>(
    a: Surely<A>,
    b: B,
    options?: With<M, Options, P>,
  ): Out<M, Solutions<A, B, P>>;
  <A extends Either, B extends Stack, P extends Asked = undefined>(
    a: A,
    b: Surely<B>,
    options?: With<M, Options, P>,
  ): Out<M, Solutions<A, B, P>>;
}

/** For each item. */
type Mapping<M extends Mode, Options> = <A extends Stack, P extends Asked = undefined>(
  a: Surely<A>,
  options?: With<M, Options, P>,
) => Out<M, Matrices<A, P>>;

/** For each item. */
type Measure<M extends Mode> = <A extends Stack, P extends Asked = undefined>(
  a: Surely<A>,
  options?: With<M, Given.Options, P>,
) => Out<M, Each<A, P, EntryOf<A>>>;

/** For each item. */
type Principal<M extends Mode> = <
  A extends Stack,
  C extends boolean = false,
  P extends Asked = undefined,
>(
  a: Surely<A>,
  options?: With<M, Given.PrincipalOptions & { complex?: C }, P>,
) => Out<M, Each<A, P, (C extends true ? ComplexNumber : EntryOf<A>)[][]>>;

/** For several operands, of which `Last` is the last. */
type Joint<Last, Others, P> = StackOf<
  Last,
  Last | Others,
  EntryOf<Last | Others>[][],
  DataOfAll<P, Last | Others>
>;

type Counted<S, Count> = S extends Given.Sort ? { count: Count } : unknown;

type Hermitian<B> = Omit<Given.SubsetOptions, 'interval'> & { b?: B };

export interface OnStacks<M extends Mode> {
  solve: Solver<M, Given.SolveOptions>;
  solveTriangular: Solver<M, Given.TriangularOptions>;
  solveBanded: Solver<M, Given.BandOptions>;
  add: Solver<M, Given.Options & { scale?: number }>;
  inv: Mapping<M, Verifiable<Given.ConditionOptions>>;
  pinv: Mapping<M, Verifiable<Given.RankOptions>>;
  expm: Mapping<M, Given.ConditionOptions>;
  logm: Principal<M>;
  sqrtm: Principal<M>;
  solveLyapunov: Solver<M, Given.EquationOptions>;
  kron: Solver<M, Given.Options>;
  transpose: Mapping<M, Given.TransposeOptions>;
  det: Measure<M>;
  trace: Measure<M>;
  /** Each Aᵏ. */
  matrixPower<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    k: number,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Matrices<A, P>>;
  /** Each alpha·A. */
  scale<A extends Stack, S extends number | ComplexNumber, P extends Asked = undefined>(
    a: Surely<A>,
    alpha: S,
    options?: With<M, Given.Options, P>,
  ): Out<M, Each<A, P, EntryOf<A | S[]>[][]>>;
  /** The same part of each matrix. */
  slice<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    rows?: Given.Ends,
    columns?: Given.Ends,
    options?: With<M, Given.Options, P>,
  ): Out<M, Matrices<A, P>>;
  /** Solves each A X + X B = C. The leading dimensions broadcast. */
  solveSylvester<A extends Stack, B extends Either, C extends Either, P extends Asked = undefined>(
    a: Surely<A>,
    b: B,
    c: C,
    options?: With<M, Verifiable<Given.ConditionOptions>, P>,
  ): Out<M, Joint<C, A | B, P>>;
  /** Solves each regulator's equation. The leading dimensions broadcast. */
  solveRiccati<
    A extends Stack,
    B extends Either,
    Q extends Either,
    R extends Either,
    P extends Asked = undefined,
  >(
    a: Surely<A>,
    b: B,
    q: Q,
    r: R,
    options?: With<M, Given.EquationOptions, P>,
  ): Out<M, Joint<R, A | B | Q, P>>;
  /** Factors each A = U P. */
  polar<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Verifiable, P>,
  ): Out<M, { u: Matrices<A, P>; p: Matrices<A, P> }>;
  /** Factors each A = Q S Zᴴ and B = Q T Zᴴ. */
  qz<
    A extends Stack,
    B extends Either,
    P extends Asked = undefined,
    S extends Given.Sort | undefined = undefined,
  >(
    a: Surely<A>,
    b: B,
    options?: With<M, Given.SortOptions & { sort?: S }, P>,
  ): Out<M, Record<'s' | 't' | 'q' | 'z', Joint<B, A, P>> & Counted<S, Both<A, B, P, number>>>;
  lstsq: {
    /** Solves each A x ≈ b by least squares. The leading dimensions of `a` and `b` broadcast. */
    <A extends Stack, B extends Either, P extends Asked = undefined>(
      a: Surely<A>,
      b: B,
      options?: With<M, Given.LeastSquaresOptions, P>,
    ): Out<M, Fits<A, B, P>>;
    <A extends Either, B extends Stack, P extends Asked = undefined>(
      a: A,
      b: Surely<B>,
      options?: With<M, Given.LeastSquaresOptions, P>,
    ): Out<M, Fits<A, B, P>>;
  };
  matmul: {
    /** Each product A B. The leading dimensions of `a` and `b` broadcast. */
    <A extends Stack, B extends Either, P extends Asked = undefined>(
      a: Surely<A>,
      b: B,
      options?: With<M, Given.ProductOptions, P>,
    ): Out<M, Solutions<A, B, P>>;
    <A extends Either, B extends Stack, P extends Asked = undefined>(
      a: A,
      b: Surely<B>,
      options?: With<M, Given.ProductOptions, P>,
    ): Out<M, A extends Vector ? Both<A, B, P, EntryOf<A | B>[]> : Solutions<A, B, P>>;
  };
  /** Each determinant, as a sign and a logarithm. */
  slogdet<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.Options, P>,
  ): Out<M, { sign: Each<A, P, EntryOf<A>>; logAbsDet: Each<A, P, number> }>;
  /** Each matrix's rank. */
  matrixRank<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.RankOptions, P>,
  ): Out<M, Each<A, P, number>>;
  /** Factors each A = L Lᴴ. */
  cholesky<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.HermitianOptions, P>,
  ): Out<M, CholeskyStack<A, DataOf<P, A>>>;
  /** Factors each A's columns, in the order that reveals its rank, as Q R. */
  qr<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options: With<M, Given.QrOptions & { pivoting: true }, P>,
  ): Out<
    M,
    {
      q: Matrices<A, P>;
      r: Matrices<A, P>;
      permutation: Each<A, P, number[]>;
      rank: Each<A, P, number>;
    }
  >;
  /** Factors each A = Q R. */
  qr<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.QrOptions, P>,
  ): Out<M, { q: Matrices<A, P>; r: Matrices<A, P> }>;
  /** Each matrix's eigenvalues, with its right and left eigenvectors, always complex. */
  eig<A extends Stack, B extends Either = A, P extends Asked = undefined>(
    a: Surely<A>,
    options: With<M, Verifiable & { b?: B; left: true }, P>,
  ): Out<
    M,
    { values: Each<A, P, ComplexNumber[], B> } & Record<
      'vectors' | 'leftVectors',
      Each<A, P, ComplexNumber[][], B>
    >
  >;
  /** Each matrix's eigenvalues, always complex. */
  eig<A extends Stack, B extends Either = A, P extends Asked = undefined>(
    a: Surely<A>,
    options: With<M, Verifiable & { b?: B } & ValuesOnly, P>,
  ): Out<M, { values: Each<A, P, ComplexNumber[], B> }>;
  /** Each matrix's eigenvalues and right eigenvectors, always complex. */
  eig<A extends Stack, B extends Either = A, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.VectorsOptions & { b?: B }, P>,
  ): Out<M, { values: Each<A, P, ComplexNumber[], B>; vectors: Each<A, P, ComplexNumber[][], B> }>;
  /** Each Hermitian matrix's eigenvalues, ascending. */
  eigh<A extends Stack, B extends Either = A, P extends Asked = undefined>(
    a: Surely<A>,
    options: With<M, Hermitian<B> & ValuesOnly, P>,
  ): Out<M, { values: Each<A, P, number[], B> }>;
  /** Each Hermitian matrix's eigenvalues, ascending, and orthonormal vectors. */
  eigh<A extends Stack, B extends Either = A, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Hermitian<B> & Given.VectorsOptions, P>,
  ): Out<M, { values: Each<A, P, number[], B>; vectors: Each<A, P, EntryOf<A | B>[][], B> }>;
  /** Factors each A = Z T Zᴴ. */
  schur<A extends Stack, P extends Asked = undefined, S extends Given.Sort | undefined = undefined>(
    a: Surely<A>,
    options?: With<M, Given.SortOptions & { sort?: S }, P>,
  ): Out<M, { t: Matrices<A, P>; z: Matrices<A, P> } & Counted<S, Each<A, P, number>>>;
  /** Each matrix's singular values, largest first. */
  svd<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options: With<M, Omit<Given.SvdOptions, 'full'> & ValuesOnly, P>,
  ): Out<M, { s: Each<A, P, number[]> }>;
  /** Factors each A = U diag(s) Vᴴ. */
  svd<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.SvdOptions, P>,
  ): Out<M, { u: Matrices<A, P>; s: Each<A, P, number[]>; vh: Matrices<A, P> }>;
  /** Each matrix's norm. */
  norm<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    order?: Given.NormOrder,
    options?: With<M, Given.Options, P>,
  ): Out<M, Each<A, P, number>>;
}
