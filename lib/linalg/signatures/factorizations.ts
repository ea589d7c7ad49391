import type { Asked, DataOf, IfStack } from '../../matrix/results';
import type { CholeskyStack } from '../cholesky-stack';
import type * as Given from '../engine/options';
import type { CholeskyFactors, LuFactors } from '../factors';
import type { LdlFactors } from '../ldl';
import type { In, Learning, Mode, Out, With } from './modes';
import type { Each, Like, Matrices, OneMatrix, Provided, Scalar } from './results';

interface Pivoted<A, P> {
  /** Column j of Q R is column `permutation[j]` of A, counting from 0. */
  permutation: IfStack<A, Each<A, P, number[]>, number[]>;
  rank: Scalar<A, P, number>;
}

/** Factorizations */
export interface Factorizations<M extends Mode> {
  /**
   * Factors A = P L U with partial pivoting, for a matrix of any shape, even a singular one. The result has
   * `l`, `u` and `permutation`: row i of L U is row `permutation[i]` of A. It also has `solve(b)`, `det()`,
   * `slogdet()` and `rcond()`, an estimate of 1 / `cond(a, 1)`, each of which reuses the factors.
   * @throws `SingularMatrixError` from the result's `solve`, if a pivot is exactly zero.
   * @example
   * const factors = lu([[2, 1], [4, 4]]);
   * console.log(factors.solve([3, 8]), factors.det()); // => [ 1, 1 ] 4
   * console.log(factors.permutation, factors.u); // => [ 1, 0 ] [ [ 4, 4 ], [ 0, -1 ] ]
   */
  lu<A extends OneMatrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Given.Options & Given.VerifyOptions, P>,
  ): Out<M, LuFactors<A, DataOf<P, A>>>;

  /**
   * Factors a positive definite A = L Lᴴ. The result has the lower triangular `l`, and the methods of `lu`'s.
   * @throws `NotPositiveDefiniteError` if a pivot is not positive.
   * @throws `RangeError` if A is not symmetric or Hermitian, and `triangle` is not given.
   * @example
   * console.log(cholesky([[4, 2], [2, 10]]).l); // => [ [ 2, 0 ], [ 1, 3 ] ]
   */
  cholesky<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.HermitianOptions, P>,
  ): Out<M, IfStack<A, CholeskyStack<A, DataOf<P, A>>, CholeskyFactors<A, DataOf<P, A>>>>;

  /**
   * Factors a symmetric or Hermitian A, which need not be definite, as L D Lᴴ. D has blocks of order 1 and 2,
   * and entry (i, j) of the product is A's in row `permutation[i]` and column `permutation[j]`. The result has
   * `l`, `d`, `permutation`, the methods of `lu`'s, and `inertia`, which counts the eigenvalues of each sign.
   * A pivot counts as zero if it is below the rounding errors of the terms that cancelled to make it.
   * @throws `RangeError` if A is not symmetric or Hermitian, and `triangle` is not given.
   * @throws `SingularMatrixError` from the result's `solve`, if a pivot is exactly zero.
   * @example
   * console.log(ldl([[0, 1], [1, 0]]).inertia); // => { positive: 1, negative: 1, zero: 0 }
   */
  ldl<A extends OneMatrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Given.HermitianOptions, P>,
  ): Out<M, LdlFactors<A, DataOf<P, A>>>;

  /**
   * Factors A = Q R, and gives `{ q, r }`. Q has orthonormal columns, and R is upper triangular.
   * @example
   * console.log(qr([[3], [4]]).r); // => [ [ -5 ] ]
   * console.log(qr([[1, 2], [2, 4]], { pivoting: true }).rank); // => 1
   */
  qr<A extends Matrices, P extends Asked = undefined, Pivoting extends boolean | undefined = false>(
    a: A,
    options?: With<M, Given.QrOptions & Learning<'pivoting', Pivoting>, P>,
  ): Out<M, { q: Like<A, P>; r: Like<A, P> } & Provided<Pivoting, Pivoted<A, P>>>;

  /**
   * Factors A = U P, and gives `{ u, p }`. U has orthonormal columns, or rows if A is wide, and P is
   * positive semidefinite. U is the nearest such matrix to A.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * console.log(polar([[2, 0], [0, -3]]).p); // => [ [ 2, 0 ], [ 0, 3 ] ]
   */
  polar<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.Options & Given.VerifyOptions, P>,
  ): Out<M, { u: Like<A, P>; p: Like<A, P> }>;

  /**
   * Orthonormal columns that span the x with A x = 0.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * console.log(nullSpace([[1, 0]]).flat().map(Math.abs)); // => [ 0, 1 ]
   */
  nullSpace<A extends OneMatrix, P extends Asked = undefined>(
    a: A,
    options?: In<M, Given.RankOptions & Given.VerifyOptions, P>,
  ): Out<M, Like<A, P>>;
}
