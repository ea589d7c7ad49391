import { runAtOnce } from '../matrix/slices';
import { binder } from './api';
import { run } from './engine/run';
import type { Linalg } from './signatures/matrices';

type Api = Linalg<'now'>;
const bind = binder<'now'>({
  operation: run,
  steps: (options, steps) => runAtOnce(steps(options([]))),
});

// The annotations carry each signature's documentation into the declarations.
export const solve: Api['solve'] = bind('solve');
export const solveTriangular: Api['solveTriangular'] = bind('solveTriangular');
export const solveBanded: Api['solveBanded'] = bind('solveBanded');
export const inv: Api['inv'] = bind('inv');
export const det: Api['det'] = bind('det');
export const slogdet: Api['slogdet'] = bind('slogdet');
export const lu: Api['lu'] = bind('lu');
export const cholesky: Api['cholesky'] = bind('cholesky');
export const qr: Api['qr'] = bind('qr');
export const lstsq: Api['lstsq'] = bind('lstsq');
export const pinv: Api['pinv'] = bind('pinv');
export const matrixRank: Api['matrixRank'] = bind('matrixRank');
export const nullSpace: Api['nullSpace'] = bind('nullSpace');
export const eig: Api['eig'] = bind('eig');
export const eigh: Api['eigh'] = bind('eigh');
export const schur: Api['schur'] = bind('schur');
export const svd: Api['svd'] = bind('svd');
export const expm: Api['expm'] = bind('expm');
export const norm: Api['norm'] = bind('norm');
export const cond: Api['cond'] = bind('cond');
export const matmul: Api['matmul'] = bind('matmul');
export const add: Api['add'] = bind('add');
export const transpose: Api['transpose'] = bind('transpose');
export const diag: Api['diag'] = bind('diag');
export const trace: Api['trace'] = bind('trace');
export const eye: Api['eye'] = bind('eye');
export const toRows: Api['toRows'] = bind('toRows');

export type { Eigensystem, LeastSquares, Svd } from './signatures/matrices';
export {
  AccuracyError,
  ConvergenceError,
  LinalgError,
  NonFiniteError,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './engine/errors';
export type { CholeskyStack } from './cholesky-stack';
export type { CholeskyFactors, LogDeterminant, LuFactors } from './factors';
export type {
  AddOptions,
  BandOptions,
  ConditionOptions,
  FullOptions,
  HermitianOptions,
  LeastSquaresOptions,
  NormOrder,
  Options,
  QrOptions,
  RankOptions,
  SolveOptions,
  StackOptions,
  SubsetOptions,
  TransposeOptions,
  TriangularOptions,
  VectorsOptions,
  VerifyOptions,
} from './engine/options';
