import { binder, type Linalg } from './api';
import { run } from './engine/run';

type Api = Linalg<'now'>;
const bind = binder<'now'>(run);

// The annotations carry each signature's documentation into the declarations.
export const solve: Api['solve'] = bind('solve');
export const inv: Api['inv'] = bind('inv');
export const det: Api['det'] = bind('det');
export const slogdet: Api['slogdet'] = bind('slogdet');
export const lu: Api['lu'] = bind('lu');
export const cholesky: Api['cholesky'] = bind('cholesky');
export const qr: Api['qr'] = bind('qr');
export const lstsq: Api['lstsq'] = bind('lstsq');
export const pinv: Api['pinv'] = bind('pinv');
export const eig: Api['eig'] = bind('eig');
export const eigh: Api['eigh'] = bind('eigh');
export const svd: Api['svd'] = bind('svd');
export const norm: Api['norm'] = bind('norm');
export const cond: Api['cond'] = bind('cond');
export const matmul: Api['matmul'] = bind('matmul');

export type { Eigensystem, LeastSquares, Svd } from './api';
export {
  ConvergenceError,
  LinalgError,
  NonFiniteError,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './engine/errors';
export type { CholeskyStack } from './cholesky-stack';
export type { CholeskyFactors, LogDeterminant, LuFactors } from './factors';
export type {
  ConditionOptions,
  FullOptions,
  HermitianOptions,
  NormOrder,
  Options,
  RankOptions,
  SolveOptions,
  StackOptions,
  VectorsOptions,
} from './engine/options';
