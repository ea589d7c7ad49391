// All of blas-ec that needs no files. scripts/bundle-portable.mjs makes blas-ec/portable of it.
export type { Complex, FloatArray, Precision } from '../catalog/precision';
export * from '../formats';
export type {
  ComplexMatrix,
  ComplexNumber,
  ComplexVector,
  Matrix,
  MatrixOrVector,
  Packed,
  RealMatrix,
  RealVector,
  Shape,
  Stack,
  Strided,
} from '../matrix/types';

export { getEngine, init, type EngineName } from '../backend/start';
export { BackendError } from '../backend/error';
export { listBackends, type Backend } from '../backend/library';
export { getBackend, setBackend } from '../backend/selection';
export { getSimdLevel, listSimdLevels, type SimdLevel } from '../backend/simd';
export { getNumThreads, setNumThreads } from '../backend/threads';

export {
  createContext,
  currentContext,
  getFlagsToReport,
  setFlagsToReport,
  withContext,
  type Context,
  type ContextOptions,
} from '../checking/context';
export { REPORT_CHANNEL } from '../checking/delivery';
export type { FlagReport } from '../checking/flags';
export { markChecked } from '../checking/marks';
export type { Caller, Finding, OperandSize, Origin, Report } from '../checking/report';
export {
  createCollector,
  terseReporter,
  verboseReporter,
  type Collector,
  type Reporter,
} from '../checking/reporters';
export { MAX_INFO_ARRAY } from '../generated/limits';

export * from '../linalg';
