import type { Asked, DataOf, IfStack, MatrixLike, ScalarOf } from '../../matrix/results';
import type { ComplexNumber, NdArray, Strided, Vector } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { In, Learning, Mode, Out, With } from './modes';
import type { Both, Each, Eigensystem, IfEither, Joint, Like, Matrices } from './results';
import type { Provided, Scalar, Svd, Unless } from './results';

type Switch = boolean | undefined;
type Line = Vector | Strided | NdArray;

type Pairs<A, B, P, Value, Entry> = IfEither<
  A,
  B,
  { values: Each<A, P, Value[], B>; vectors: Each<A, P, Entry[][], B> },
  Eigensystem<A, Value, Entry, DataOf<P, A, B, A>>
>;

interface Left<A, B, P> {
  /** Column j is a y of length 1 with yᴴ A = λ yᴴ, or λ yᴴ B, for λ = `values[j]`. */
  leftVectors: IfEither<
    A,
    B,
    Each<A, P, ComplexNumber[][], B>,
    MatrixLike<A, ComplexNumber, DataOf<P, A, B, A>>
  >;
}

type Triplets<A, P> = IfStack<
  A,
  { u: Like<A, P>; s: Each<A, P, number[]>; vh: Like<A, P> },
  Svd<A, DataOf<P, A>>
>;

/** Eigenvalues and singular values */
export interface Spectra<M extends Mode> {
  /**
   * The eigenvalues and eigenvectors of a square matrix, as `{ values, vectors }`. They are always complex,
   * and in no particular order. The vectors are columns of length 1. With `b`, a singular B gives
   * eigenvalues of `Infinity`, or very large ones where rounding hides the singularity.
   * @throws `ConvergenceError` if the iteration gives up.
   * @throws `SingularMatrixError` if A − λ B is singular for every λ.
   * @example
   * console.log(eig([[0, -1], [1, 0]]).values); // => [ { re: 0, im: 1 }, { re: 0, im: -1 } ]
   */
  eig<
    A extends Matrices,
    B extends Matrices = A,
    P extends Asked = undefined,
    V extends Switch = true,
    L extends Switch = false,
  >(
    a: A,
    options?: With<
      M,
      Given.EigOptions & Given.PencilOptions<B> & Learning<'vectors', V> & Learning<'left', L>,
      P
    >,
  ): Out<
    M,
    Unless<V, Pairs<A, B, P, ComplexNumber, ComplexNumber>, 'vectors'> & Provided<L, Left<A, B, P>>
  >;

  /**
   * The eigenvalues of a symmetric or Hermitian matrix, real and ascending, with orthonormal vectors as columns.
   * With `b`, which must be positive definite, the vectors are scaled so that Vᴴ B V = I. Asking for only
   * some eigenvalues saves at most about half of the work, since A must first be made tridiagonal.
   * @throws `RangeError` if A is not symmetric or Hermitian, and `triangle` is not given.
   * @throws `NotPositiveDefiniteError` if B is not.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * const [stiffness, mass] = [diag([4, 12, 32]), diag([1, 4, 16])];
   * console.log(eigh(stiffness, { b: mass, indices: [0, 1] }).values); // => [ 2, 3 ]
   */
  eigh<
    A extends Matrices,
    B extends Matrices = A,
    P extends Asked = undefined,
    V extends Switch = true,
  >(
    a: A,
    options?: With<
      M,
      Given.SubsetOptions & Given.VectorsOptions & Given.PencilOptions<B> & Learning<'vectors', V>,
      P
    >,
  ): Out<M, Unless<V, Pairs<A, B, P, number, ScalarOf<A, B>>, 'vectors'>>;

  /**
   * As `eigh`, for the tridiagonal matrix with the diagonal `d`, and `e` just below it. Each pair that is
   * asked for takes O(n) time and memory, and more time only to keep the vectors of close eigenvalues orthogonal.
   * @throws `RangeError` if `d` is not real, or `e` is not one shorter.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * const { values } = eighTridiagonal([2, 2, 2], [-1, -1], { indices: [0, 0] });
   * console.log(values[0].toFixed(4)); // => 0.5858
   */
  eighTridiagonal<
    D extends Line,
    E extends Line,
    P extends Asked = undefined,
    V extends Switch = true,
  >(
    d: D,
    e: E,
    options?: In<M, Given.SelectionOptions & Given.VectorsOptions & Learning<'vectors', V>, P>,
  ): Out<M, Unless<V, Eigensystem<E, number, ScalarOf<D, E>, DataOf<P, D, E>>, 'vectors'>>;

  /**
   * Factors A = U diag(s) Vᴴ, and gives `{ u, s, vh }`. The singular values `s` come largest first.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * console.log(svd([[0, 2], [3, 0]]).s); // => [ 3, 2 ]
   */
  svd<A extends Matrices, P extends Asked = undefined, V extends Switch = true>(
    a: A,
    options?: With<M, Given.SvdOptions & Learning<'vectors', V>, P>,
  ): Out<M, Unless<V, Triplets<A, P>, 'u' | 'vh'>>;

  /**
   * Factors A = Z T Zᴴ with Z unitary, and gives `{ t, z }`. T is upper triangular, with the eigenvalues on
   * its diagonal, but for a 2×2 block at each complex pair of a real A.
   * @throws `ConvergenceError` if the iteration gives up, or two eigenvalues that `sort` must exchange are too close.
   * @example
   * const { t, count } = schur([[1, 0], [0, -2]], { sort: 'left' });
   * console.log(diag(t), count); // => [ -2, 1 ] 1
   */
  schur<
    A extends Matrices,
    P extends Asked = undefined,
    S extends Given.Sort | undefined = undefined,
  >(
    a: A,
    options?: With<M, Given.SortOptions & { sort?: S }, P>,
  ): Out<M, { t: Like<A, P>; z: Like<A, P> } & Provided<S, { count: Scalar<A, P, number> }>>;

  /**
   * Factors A = Q S Zᴴ and B = Q T Zᴴ with Q and Z unitary, and gives `{ s, t, q, z }`. T is upper triangular,
   * and S has the form of `schur`'s T. The ratios of their diagonals are the λ with A v = λ B v.
   * @throws `ConvergenceError` if the iteration gives up, or two eigenvalues that `sort` must exchange are too close.
   * @throws `SingularMatrixError` if `sort` is given and A − λ B is singular for every λ.
   * @example
   * const { s, t } = qz([[6]], [[2]]);
   * console.log(s[0][0] / t[0][0]); // => 3
   */
  qz<
    A extends Matrices,
    B extends Matrices,
    P extends Asked = undefined,
    S extends Given.Sort | undefined = undefined,
  >(
    a: A,
    b: B,
    options?: With<M, Given.SortOptions & { sort?: S }, P>,
  ): Out<
    M,
    Record<'s' | 't' | 'q' | 'z', Joint<P, B, A>> &
      Provided<S, { count: IfEither<A, B, Both<A, B, P, number>, number> }>
  >;
}
