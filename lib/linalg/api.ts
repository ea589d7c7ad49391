// The operations by name, and how a public function is made of each.
import { labelRefusal } from '../checking/delivery';
import type { Steps } from '../matrix/slices';
import { block, blocksOf, kron, slice } from './assembly';
import { det, slogdet } from './determinant';
import { eig } from './eigen';
import { add, diag, scale, trace, transpose } from './elementary';
import { labelOf } from './engine/account';
import { namesOf, type Operation } from './engine/operation';
import { NO_OPTIONS, readOptions, type AnyOptions } from './engine/options';
import { expm } from './exponential';
import { cholesky, lu } from './factorizations';
import { eigh } from './hermitian-eigen';
import { ldl } from './ldl';
import { lstsq, pinv } from './least-squares';
import { logm } from './logarithm';
import { matmul } from './matmul';
import { cond, norm } from './norm';
import { identity, plainRows, zeroMatrix } from './plain';
import { matrixPower } from './power';
import { qr } from './qr';
import { matrixRank, nullSpace } from './rank';
import { solveRiccati } from './riccati';
import { qz, schur } from './schur';
import type { Linalg } from './signatures';
import type { Mode } from './signatures/modes';
import { inv, solve } from './solve';
import { sqrtm } from './square-root';
import { solveBanded } from './banded';
import { polar, svd } from './svd';
import { solveLyapunov, solveSylvester } from './sylvester';
import { solveTriangular } from './triangular';
import { eighTridiagonal } from './tridiagonal-eigen';

/** Each takes its arguments and then its options. */
const CONVERSIONS = {
  eye: { count: 1, steps: identity },
  zeros: { count: 2, steps: zeroMatrix },
  toRows: { count: 1, steps: plainRows },
};

// prettier-ignore
export const OPERATIONS = {
  solve, solveTriangular, solveBanded, inv, det, slogdet, lu, cholesky, ldl,
  qr, lstsq, pinv, matrixRank, nullSpace, eig, eigh, eighTridiagonal, schur, qz, svd, polar,
  expm, logm, sqrtm, matrixPower, solveSylvester, solveLyapunov, solveRiccati,
  norm, cond, matmul, add, scale, kron, transpose, diag, trace, block, slice,
} satisfies Record<Exclude<keyof Linalg<'now'>, keyof typeof CONVERSIONS>, Operation>;

/** The two ways in which `blas-ec` and `blas-ec/promises` differ. */
export interface Runners {
  operation: (
    operation: Operation,
    options: AnyOptions | undefined,
    ...values: unknown[]
  ) => unknown;
  /** For work that is only copying. `readGiven` checks the options, given the mode's own. */
  steps: (
    readGiven: (own: 'signal'[]) => AnyOptions,
    steps: (options: AnyOptions) => Steps<unknown>,
  ) => unknown;
}

function entryOf(operation: Operation, run: Runners['operation']) {
  const { positional, options: own } = operation;
  const count = namesOf(operation).length;
  if (operation === OPERATIONS.block) {
    return (grid: unknown, options?: AnyOptions) => {
      const { layout, blocks } = blocksOf(grid);
      return run(operation, { ...options, layout }, ...blocks);
    };
  }
  if (positional) {
    return (a: unknown, ...rest: unknown[]) => {
      const options = { ...(rest[positional.length] as Record<string, unknown>) };
      for (const [i, name] of positional.entries()) options[name] = rest[i];
      return run(operation, options, a);
    };
  }
  if (count > 2) {
    return (...args: unknown[]) =>
      run(operation, args[count] as AnyOptions, ...args.slice(0, count));
  }
  if (count === 2) {
    return (a: unknown, b: unknown, options?: AnyOptions) => run(operation, options, a, b);
  }
  if (own.includes('b')) {
    return (a: unknown, options?: AnyOptions) => run(operation, options, a, options?.b);
  }
  return (a: unknown, options?: AnyOptions) => run(operation, options, a);
}

function conversionOf(name: keyof typeof CONVERSIONS, run: Runners['steps']) {
  const { count, steps } = CONVERSIONS[name];
  function* convert(args: unknown[], options: AnyOptions): Steps<unknown> {
    try {
      return yield* steps(args, options);
    } catch (error) {
      throw labelRefusal(error, name, labelOf(options));
    }
  }
  return (...args: unknown[]) =>
    run(
      (own) => readOptions(name, args[count] === undefined ? NO_OPTIONS : args[count], own),
      (options) => convert(args, options),
    );
}

const isConversion = (name: string): name is keyof typeof CONVERSIONS => name in CONVERSIONS;

function functionOf(name: keyof Linalg<Mode>, runners: Runners) {
  if (isConversion(name)) return conversionOf(name, runners.steps);
  return entryOf(OPERATIONS[name], runners.operation);
}

/** Returns what makes each public function, given the ways to run one. */
export function binder<M extends Mode>(runners: Runners) {
  return <Name extends keyof Linalg<M>>(name: Name) =>
    Object.defineProperty(functionOf(name, runners), 'name', { value: name }) as Linalg<M>[Name];
}
