import type { Asked, IfStack, ScalarOf } from '../../matrix/results';
import type { Stack } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { LogDeterminant } from '../factors';
import type { In, Mode, Out, With } from './modes';
import type { Each, Matrices, OneMatrix, OneOperand, Scalar } from './results';

/** These keep a signature for stacks apart, so that any one matrix gives plainly a number. */
type Surely<A> = A & IfStack<A, unknown, never>;

/** Determinants, norms and rank */
export interface Measures<M extends Mode> {
  /**
   * The determinant of a square matrix. It is 0 for a singular one.
   * @throws `NonFiniteError` if it is too large for a number. `slogdet` never is.
   * @example
   * console.log(det([[2, 1], [4, 4]])); // => 4
   */
  det<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.Options, P>,
  ): Out<M, Scalar<A, P>>;

  /**
   * The determinant as `{ sign, logAbsDet }`, which neither overflows nor underflows. A singular matrix
   * gives 0 and `-Infinity`.
   * @example
   * const { sign, logAbsDet } = slogdet([[1e200, 0], [0, -1e200]]);
   * console.log(sign, Math.round(logAbsDet)); // => -1 921
   */
  slogdet<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.Options, P>,
  ): Out<
    M,
    IfStack<A, { sign: Scalar<A, P>; logAbsDet: Scalar<A, P, number> }, LogDeterminant<ScalarOf<A>>>
  >;

  /**
   * The sum of the diagonal.
   * @example
   * console.log(trace([[1, 2], [3, 4]])); // => 5
   */
  trace<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.Options, P>,
  ): Out<M, Scalar<A, P>>;

  /**
   * A norm of a matrix or a vector. `order` is `'fro'`, the root of the sum of squares, unless you give
   * `1`, `2`, `Infinity`, `'max'` or `'nuclear'`.
   * @example
   * console.log(norm([3, 4]), norm([[1, -2], [3, 4]], 1)); // => 5 6
   */
  norm<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    order?: Given.NormOrder,
    options?: With<M, Given.Options, P>,
  ): Out<M, Each<A, P, number>>;
  /** A norm of a matrix or a vector: `'fro'` by default, or `1`, `2`, `Infinity`, `'max'` or `'nuclear'`. */
  norm(a: OneOperand, order?: Given.NormOrder, options?: With<M, Given.Options>): Out<M, number>;

  /**
   * The condition number ‖A‖ ‖A⁻¹‖ in one of `norm`'s orders, by default `2`. A solve can lose about
   * its logarithm in digits. It is `Infinity` at a zero pivot.
   * @example
   * console.log(cond([[100, 0], [0, 2]])); // => 50
   */
  cond(a: OneMatrix, order?: Given.NormOrder, options?: In<M, Given.Options>): Out<M, number>;

  /**
   * How many singular values are not negligible.
   * @throws `ConvergenceError` if the iteration gives up.
   * @example
   * console.log(matrixRank([[1, 2], [2, 4]])); // => 1
   */
  matrixRank<A extends Stack, P extends Asked = undefined>(
    a: Surely<A>,
    options?: With<M, Given.RankOptions, P>,
  ): Out<M, Each<A, P, number>>;
  /** How many singular values are not negligible. */
  matrixRank(a: OneMatrix, options?: With<M, Given.RankOptions>): Out<M, number>;
}
