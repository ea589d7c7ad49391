export * from '../generated/everyday';
export type { Eigensystem, LeastSquares, Svd } from './signatures/results';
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
