// The functions' signatures for stacks. Each result is a matrix's, with the leading dimensions added.
import type {
  ComplexNumber,
  MatrixOrVector,
  Stack,
  StackOf,
  EntryOf,
  Vector,
} from '../matrix/types';
import type { CholeskyStack } from './cholesky-stack';
import type { ConditionOptions, FullOptions, HermitianOptions, NormOrder } from './engine/options';
import type {
  Options,
  RankOptions,
  SolveOptions,
  StackOptions,
  VectorsOptions,
} from './engine/options';

export type Mode = 'now' | 'later';
export type Out<M extends Mode, Result> = M extends 'now' ? Result : Promise<Result>;
export type In<M extends Mode, Given> = M extends 'now' ? Given : Given & { signal?: AbortSignal };
export type ValuesOnly = { vectors: false };

type With<M extends Mode, Given = Options> = In<M, Given & StackOptions>;

/** An operand that could as well be a matrix, such as an `any[][]`, is taken for one. */
type Surely<A> = A &
  ([A] extends [readonly (readonly number[])[] | { shape: readonly [number, number] }]
    ? never
    : unknown);

type Either = Stack | MatrixOrVector;
type Matrices<A, Entry = EntryOf<A>> = StackOf<A, A, Entry[][]>;
type Vectors<A, Entry = number> = StackOf<A, A, Entry[]>;
type Numbers<A, Entry = number> = StackOf<A, A, Entry>;

/** For two operands, the result has B's kind, and a vector for each problem if B is one. */
type Both<A, B, Item> = StackOf<B, A | B, Item>;
type Solutions<A, B, Entry = EntryOf<A | B>> = Both<A, B, B extends Vector ? Entry[] : Entry[][]>;

interface Fits<A, B> {
  x: Solutions<A, B>;
  residuals: Both<A, B, number[]>;
  rank: Both<A, B, number>;
  s: Both<A, B, number[]>;
}

export interface OnStacks<M extends Mode> {
  solve: {
    /** Solves each A x = b. The leading dimensions of `a` and `b` broadcast. */
    <A extends Stack, B extends Either>(
      a: Surely<A>,
      b: B,
      options?: With<M, SolveOptions>,
    ): Out<M, Solutions<A, B>>;
    <A extends Either, B extends Stack>(
      a: A,
      b: Surely<B>,
      options?: With<M, SolveOptions>,
    ): Out<M, Solutions<A, B>>;
  };
  lstsq: {
    /** Solves each A x ≈ b by least squares. The leading dimensions of `a` and `b` broadcast. */
    <A extends Stack, B extends Either>(
      a: Surely<A>,
      b: B,
      options?: With<M, RankOptions>,
    ): Out<M, Fits<A, B>>;
    <A extends Either, B extends Stack>(
      a: A,
      b: Surely<B>,
      options?: With<M, RankOptions>,
    ): Out<M, Fits<A, B>>;
  };
  matmul: {
    /** Each product A B. The leading dimensions of `a` and `b` broadcast. */
    <A extends Stack, B extends Either>(
      a: Surely<A>,
      b: B,
      options?: With<M>,
    ): Out<M, Solutions<A, B>>;
    <A extends Either, B extends Stack>(
      a: A,
      b: Surely<B>,
      options?: With<M>,
    ): Out<M, A extends Vector ? Vectors<B, EntryOf<A | B>> : Solutions<A, B>>;
  };
  /** Each inverse. */
  inv<A extends Stack>(a: Surely<A>, options?: With<M, ConditionOptions>): Out<M, Matrices<A>>;
  /** Each pseudoinverse. */
  pinv<A extends Stack>(a: Surely<A>, options?: With<M, RankOptions>): Out<M, Matrices<A>>;
  /** Each determinant. */
  det<A extends Stack>(a: Surely<A>, options?: With<M>): Out<M, Numbers<A, EntryOf<A>>>;
  /** Each determinant, as a sign and a logarithm. */
  slogdet<A extends Stack>(
    a: Surely<A>,
    options?: With<M>,
  ): Out<M, { sign: Numbers<A, EntryOf<A>>; logAbsDet: Numbers<A> }>;
  /** Factors each A = L Lᴴ. */
  cholesky<A extends Stack>(
    a: Surely<A>,
    options?: With<M, HermitianOptions>,
  ): Out<M, CholeskyStack<A>>;
  /** Factors each A = Q R. */
  qr<A extends Stack>(
    a: Surely<A>,
    options?: With<M, FullOptions>,
  ): Out<M, { q: Matrices<A>; r: Matrices<A> }>;
  /** Each matrix's eigenvalues, always complex. */
  eig<A extends Stack>(
    a: Surely<A>,
    options: With<M, Options & ValuesOnly>,
  ): Out<M, { values: Vectors<A, ComplexNumber> }>;
  /** Each matrix's eigenvalues and right eigenvectors, always complex. */
  eig<A extends Stack>(
    a: Surely<A>,
    options?: With<M, VectorsOptions>,
  ): Out<M, { values: Vectors<A, ComplexNumber>; vectors: Matrices<A, ComplexNumber> }>;
  /** Each Hermitian matrix's eigenvalues, ascending. */
  eigh<A extends Stack>(
    a: Surely<A>,
    options: With<M, HermitianOptions & ValuesOnly>,
  ): Out<M, { values: Vectors<A> }>;
  /** Each Hermitian matrix's eigenvalues, ascending, and orthonormal vectors. */
  eigh<A extends Stack>(
    a: Surely<A>,
    options?: With<M, HermitianOptions & VectorsOptions>,
  ): Out<M, { values: Vectors<A>; vectors: Matrices<A> }>;
  /** Each matrix's singular values, largest first. */
  svd<A extends Stack>(
    a: Surely<A>,
    options: With<M, Options & ValuesOnly>,
  ): Out<M, { s: Vectors<A> }>;
  /** Factors each A = U diag(s) Vᴴ. */
  svd<A extends Stack>(
    a: Surely<A>,
    options?: With<M, FullOptions & VectorsOptions>,
  ): Out<M, { u: Matrices<A>; s: Vectors<A>; vh: Matrices<A> }>;
  /** Each matrix's norm. */
  norm<A extends Stack>(a: Surely<A>, order?: NormOrder, options?: With<M>): Out<M, Numbers<A>>;
}
