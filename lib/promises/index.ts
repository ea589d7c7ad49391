import { bindOperations } from '../linalg/api';
import { runLater } from './operations';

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
} = bindOperations<'later'>(runLater);

export { getConcurrency } from './pool';
export type { RoutineOptions } from './routines';
