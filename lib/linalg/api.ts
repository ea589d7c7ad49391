// The operations by name, and how a public function is made of each.
import { det, slogdet } from './determinant';
import { eig, schur } from './eigen';
import { add, diag, trace, transpose } from './elementary';
import type { Operation } from './engine/operation';
import { NO_OPTIONS, readOptions, type AnyOptions, type NormOrder } from './engine/options';
import { expm } from './exponential';
import { cholesky, lu } from './factorizations';
import { eigh } from './hermitian-eigen';
import { lstsq, pinv } from './least-squares';
import { matmul } from './matmul';
import { cond, norm } from './norm';
import { identity, plainRows } from './plain';
import { qr } from './qr';
import { matrixRank, nullSpace } from './rank';
import type { Linalg } from './signatures/matrices';
import type { Mode } from './signatures/modes';
import { inv, solve } from './solve';
import { solveBanded, solveTriangular } from './structured';
import { svd } from './svd';
import type { Steps } from '../matrix/slices';

// prettier-ignore
export const OPERATIONS = {
  solve, solveTriangular, solveBanded, inv, det, slogdet, lu, cholesky,
  qr, lstsq, pinv, matrixRank, nullSpace, eig, eigh, schur, svd, expm,
  norm, cond, matmul, add, transpose, diag, trace,
} satisfies Record<Exclude<keyof Linalg<'now'>, 'eye' | 'toRows'>, Operation>;

const CONVERSIONS = { eye: identity, toRows: plainRows };

/** The two ways in which `blas-ec` and `blas-ec/promises` differ. */
export interface Runners {
  operation: (
    operation: Operation,
    options: AnyOptions | undefined,
    a: unknown,
    b?: unknown,
  ) => unknown;
  /** For work that is only copying. `readGiven` checks the options, given the mode's own. */
  steps: (
    readGiven: (own: 'signal'[]) => AnyOptions,
    steps: (options: AnyOptions) => Steps<unknown>,
  ) => unknown;
}

function entryOf(operation: Operation, run: Runners['operation']) {
  if (operation.b) {
    return (a: unknown, b: unknown, options?: AnyOptions) => run(operation, options, a, b);
  }
  if (operation.options.includes('order')) {
    return (a: unknown, order?: NormOrder, options?: AnyOptions) =>
      run(operation, { ...options, order }, a);
  }
  if (operation.options.includes('b')) {
    return (a: unknown, options?: AnyOptions) => run(operation, options, a, options?.b);
  }
  return (a: unknown, options?: AnyOptions) => run(operation, options, a);
}

function conversionOf(name: keyof typeof CONVERSIONS, run: Runners['steps']) {
  return (operand: never, given: unknown = NO_OPTIONS) =>
    run(
      (own) => readOptions(name, given, own),
      (options) => CONVERSIONS[name](operand, options),
    );
}

function functionOf(name: keyof Linalg<Mode>, runners: Runners) {
  if (name === 'eye' || name === 'toRows') return conversionOf(name, runners.steps);
  return entryOf(OPERATIONS[name], runners.operation);
}

/** Returns what makes each public function, given the ways to run one. */
export function binder<M extends Mode>(runners: Runners) {
  return <Name extends keyof Linalg<M>>(name: Name) =>
    Object.defineProperty(functionOf(name, runners), 'name', { value: name }) as Linalg<M>[Name];
}
