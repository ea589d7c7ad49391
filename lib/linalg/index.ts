import { bindOperations } from './api';
import { run } from './run';

export const {
  solve,
  inv,
  det,
  slogdet,
  lu,
  cholesky,
  qr,
  lstsq,
  pinv,
  eig,
  eigh,
  svd,
  norm,
  cond,
  matmul,
} = bindOperations<'now'>(run);

export type { Eigensystem, LeastSquares, Svd } from './api';
export {
  ConvergenceError,
  LinalgError,
  NonFiniteError,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './errors';
export type { CholeskyFactors, LogDeterminant, LuFactors } from './factors';
export type {
  ConditionOptions,
  FullOptions,
  HermitianOptions,
  NormOrder,
  Options,
  RankOptions,
  SolveOptions,
  VectorsOptions,
} from './options';
