import type { Asked, ScalarOf } from '../../matrix/results';
import type { ComplexNumber } from '../../matrix/types';
import type * as Given from '../engine/options';
import type { Mode, Out, With } from './modes';
import type { Like, Matrices } from './results';

/** The result is complex if it was asked to be. */
type Principal<A, C, P> = Like<A, P, C extends true ? ComplexNumber : ScalarOf<A>>;

/** Matrix functions */
export interface Functions<M extends Mode> {
  /**
   * The matrix exponential, I + A + A²/2 + …. A result whose digits are in doubt gets a warning.
   * @throws `NonFiniteError` if the result is too large for its precision.
   * @example
   * console.log(expm([[0, 2], [0, 0]])); // => [ [ 1, 2 ], [ 0, 1 ] ]
   */
  expm<A extends Matrices, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Like<A, P>>;

  /**
   * The principal logarithm: the X with eˣ = A whose eigenvalues have imaginary parts above −π and up to π.
   * @throws `LinalgError` if a real A has a negative eigenvalue, and `complex` is not set.
   * @throws `SingularMatrixError` if A is singular.
   * @example
   * console.log(logm([[1, 2], [0, 1]])[0][1].toFixed(6)); // => 2.000000
   */
  logm<A extends Matrices, C extends boolean = false, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.PrincipalOptions & { complex?: C }, P>,
  ): Out<M, Principal<A, C, P>>;

  /**
   * The principal square root: the X with X² = A whose eigenvalues have no negative real part.
   * @throws `LinalgError` if a real A has a negative eigenvalue, and `complex` is not set.
   * @throws `SingularMatrixError` if there is no such root, as for [0 1; 0 0].
   * @example
   * console.log(sqrtm([[4, 5], [0, 9]])); // => [ [ 2, 1 ], [ 0, 3 ] ]
   * console.log(sqrtm([[-4]], { complex: true })); // => [ [ { re: 0, im: 2 } ] ]
   */
  sqrtm<A extends Matrices, C extends boolean = false, P extends Asked = undefined>(
    a: A,
    options?: With<M, Given.PrincipalOptions & { complex?: C }, P>,
  ): Out<M, Principal<A, C, P>>;

  /**
   * Aᵏ, for an integer `k` of either sign.
   * @throws `SingularMatrixError` if `k` is negative and A is singular.
   * @example
   * console.log(matrixPower([[1, 1], [1, 0]], 10)); // => [ [ 89, 55 ], [ 55, 34 ] ]
   */
  matrixPower<A extends Matrices, P extends Asked = undefined>(
    a: A,
    k: number,
    options?: With<M, Given.ConditionOptions, P>,
  ): Out<M, Like<A, P>>;
}
