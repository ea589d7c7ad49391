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
export const ldl: Api['ldl'] = bind('ldl');
export const qr: Api['qr'] = bind('qr');
export const lstsq: Api['lstsq'] = bind('lstsq');
export const pinv: Api['pinv'] = bind('pinv');
export const matrixRank: Api['matrixRank'] = bind('matrixRank');
export const nullSpace: Api['nullSpace'] = bind('nullSpace');
export const eig: Api['eig'] = bind('eig');
export const eigh: Api['eigh'] = bind('eigh');
export const eighTridiagonal: Api['eighTridiagonal'] = bind('eighTridiagonal');
export const schur: Api['schur'] = bind('schur');
export const qz: Api['qz'] = bind('qz');
export const svd: Api['svd'] = bind('svd');
export const polar: Api['polar'] = bind('polar');
export const expm: Api['expm'] = bind('expm');
export const logm: Api['logm'] = bind('logm');
export const sqrtm: Api['sqrtm'] = bind('sqrtm');
export const matrixPower: Api['matrixPower'] = bind('matrixPower');
export const solveSylvester: Api['solveSylvester'] = bind('solveSylvester');
export const solveLyapunov: Api['solveLyapunov'] = bind('solveLyapunov');
export const solveRiccati: Api['solveRiccati'] = bind('solveRiccati');
export const norm: Api['norm'] = bind('norm');
export const cond: Api['cond'] = bind('cond');
export const matmul: Api['matmul'] = bind('matmul');
export const add: Api['add'] = bind('add');
export const scale: Api['scale'] = bind('scale');
export const kron: Api['kron'] = bind('kron');
export const transpose: Api['transpose'] = bind('transpose');
export const diag: Api['diag'] = bind('diag');
export const trace: Api['trace'] = bind('trace');
export const block: Api['block'] = bind('block');
export const slice: Api['slice'] = bind('slice');
export const eye: Api['eye'] = bind('eye');
export const zeros: Api['zeros'] = bind('zeros');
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
export type { Inertia, LdlFactors } from './ldl';
export type {
  AddOptions,
  BandOptions,
  ConditionOptions,
  EigOptions,
  EquationOptions,
  FullOptions,
  HermitianOptions,
  LeastSquaresOptions,
  NormOrder,
  Options,
  PrincipalOptions,
  ProductOptions,
  QrOptions,
  RankOptions,
  SolveOptions,
  SortOptions,
  StackOptions,
  SubsetOptions,
  SvdOptions,
  TransposeOptions,
  TriangularOptions,
  VectorsOptions,
  VerifyOptions,
} from './engine/options';
