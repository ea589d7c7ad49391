import type { Asked } from '../../matrix/results';
import type * as Given from '../engine/options';
import type { Mode, Out, With } from './modes';
import type { Joint, Matrices } from './results';

/** Matrix equations */
export interface Equations<M extends Mode> {
  /**
   * Solves A X + X B = C.
   * @throws `SingularMatrixError` if an eigenvalue of A and one of B add up to 0, so that X is not unique.
   * @example
   * console.log(solveSylvester([[1]], [[3]], [[8]])); // => [ [ 2 ] ]
   */
  solveSylvester<
    A extends Matrices,
    B extends Matrices,
    C extends Matrices,
    P extends Asked = undefined,
  >(
    a: A,
    b: B,
    c: C,
    options?: With<M, Given.ConditionOptions & Given.VerifyOptions, P>,
  ): Out<M, Joint<P, C, A, B>>;

  /**
   * Solves A X + X Aᴴ + Q = 0, or with `discrete` A X Aᴴ − X + Q = 0.
   * @throws `SingularMatrixError` if A has eigenvalues with λ + conj(μ) = 0, or with `discrete` λ conj(μ) = 1.
   * @example
   * console.log(solveLyapunov([[-1]], [[4]])); // => [ [ 2 ] ]
   */
  solveLyapunov<A extends Matrices, Q extends Matrices, P extends Asked = undefined>(
    a: A,
    q: Q,
    options?: With<M, Given.EquationOptions, P>,
  ): Out<M, Joint<P, Q, A>>;

  /**
   * The X of a linear-quadratic regulator: the stabilising solution of Aᴴ X + X A − X B R⁻¹ Bᴴ X + Q = 0,
   * or with `discrete` of Aᴴ X A − X − Aᴴ X B (R + Bᴴ X B)⁻¹ Bᴴ X A + Q = 0.
   * @throws `LinalgError` if no solution stabilises the system. The message says why.
   * @throws `RangeError` if Q or R is not symmetric or Hermitian.
   * @example
   * console.log(solveRiccati([[0]], [[1]], [[9]], [[1]])[0][0].toFixed(6)); // => 3.000000
   */
  solveRiccati<
    A extends Matrices,
    B extends Matrices,
    Q extends Matrices,
    R extends Matrices,
    P extends Asked = undefined,
  >(
    a: A,
    b: B,
    q: Q,
    r: R,
    options?: With<M, Given.EquationOptions, P>,
  ): Out<M, Joint<P, R, A, B, Q>>;
}
