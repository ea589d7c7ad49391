import type { Asked, DataOf } from '../../matrix/results';
import type * as Given from '../engine/options';
import type { Mode, Out, With } from './modes';
import type { Both, IfEither, LeastSquares, Like, Matrices, Operands, Solution } from './results';

type Fit<A, B, P> = IfEither<
  A,
  B,
  {
    x: Solution<A, B, P>;
    residuals: Both<A, B, P, number[]>;
    rank: Both<A, B, P, number>;
    s: Both<A, B, P, number[]>;
  },
  LeastSquares<A, B, DataOf<P, A, B>>
>;

/** Linear systems and least squares */
export interface Systems<M extends Mode> {
  /**
   * Solves A x = b for a square A. `b` is a vector, or a matrix with a column for each system.
   * @throws `SingularMatrixError` if a pivot is exactly zero. An A that is only nearly singular gets a warning.
   * @throws `NotPositiveDefiniteError` if `positiveDefinite` is set and A is not.
   * @example
   * console.log(solve([[2, 1], [1, 3]], [3, 4])); // => [ 1, 1 ]
   */
  solve<A extends Matrices, B extends Operands, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.SolveOptions, P>,
  ): Out<M, Solution<A, B, P>>;

  /**
   * Solves A x = b for a triangular A, by default the upper half of `a`. The other half is not read.
   * @throws `SingularMatrixError` if the diagonal has a zero.
   * @example
   * console.log(solveTriangular([[2, 0], [1, 1]], [2, 3], { triangle: 'lower' })); // => [ 1, 2 ]
   */
  solveTriangular<A extends Matrices, B extends Operands, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.TriangularOptions, P>,
  ): Out<M, Solution<A, B, P>>;

  /**
   * Solves A x = b for a band matrix. `bands` has a row for each diagonal, the highest first, and each
   * entry stays in its own column: A(i, j) is `bands[upper + i - j][j]`. The unused corners are not read.
   * @throws `SingularMatrixError` if a pivot is exactly zero.
   * @throws `NotPositiveDefiniteError` if `positiveDefinite` is set and A is not.
   * @example
   * // A has 1 above its diagonal, 2 on it, and -1 below it.
   * const bands = [[0, 1, 1], [2, 2, 2], [-1, -1, 0]];
   * console.log(solveBanded(bands, [2, -1, 0], { lower: 1, upper: 1 })); // => [ 1, 0, 0 ]
   */
  solveBanded<A extends Matrices, B extends Operands, P extends Asked = undefined>(
    bands: A,
    b: B,
    options: With<M, Given.BandOptions, P>,
  ): Out<M, Solution<A, B, P>>;

  /**
   * The inverse of a square matrix. To solve a system, `solve` is faster and more accurate.
   * @throws `SingularMatrixError` if a pivot is exactly zero. An A that is only nearly singular gets a warning.
   * @example
   * console.log(inv([[2, 1], [2, 2]])); // => [ [ 1, -0.5 ], [ -1, 1 ] ]
   */
  inv<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.ConditionOptions & Given.VerifyOptions, P>,
  ): Out<M, Like<A, P>>;

  /**
   * Solves A x ≈ b by least squares, for an A of any shape and rank. It gives `{ x, residuals, rank, s }`:
   * the shortest of the best x, ‖b − A x‖₂ for each column of `b`, A's rank, and A's singular values.
   * A rank that is not full gets a warning, unless `rcond` is given.
   * @throws `ConvergenceError` if the singular values cannot be found.
   * @example
   * // The line through (0, 1), (1, 2) and (2, 4).
   * const { x, residuals } = lstsq([[1, 0], [1, 1], [1, 2]], [1, 2, 4]);
   * console.log(x.map((c) => c.toFixed(2)), residuals[0].toFixed(2)); // => [ '0.83', '1.50' ] 0.41
   */
  lstsq<A extends Matrices, B extends Operands, P extends Asked = undefined>(
    a: A,
    b: B,
    options?: With<M, Given.LeastSquaresOptions, P>,
  ): Out<M, Fit<A, B, P>>;

  /**
   * The Moore–Penrose pseudoinverse, which exists for a matrix of any shape and rank.
   * @throws `ConvergenceError` if the singular values cannot be found.
   * @example
   * console.log(pinv([[2, 0], [0, 0]])); // => [ [ 0.5, 0 ], [ 0, 0 ] ]
   */
  pinv<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.RankOptions & Given.VerifyOptions, P>,
  ): Out<M, Like<A, P>>;
}
