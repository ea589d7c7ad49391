import { epsilonOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { checkCondition, storeNorm } from './condition';
import { solveByLu } from './elimination';
import { residualOfSystem } from './engine/columns';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { rightHandSide, type Operation } from './engine/operation';
import type { Operator } from './engine/operators';
import type { Settings } from './engine/settings';
import { Lane, type Problem } from './engine/stack-form';
import { setIdentity } from './engine/steps';
import { completeTriangle } from './hermitian';

export const solutionOf = ({ n, k, bIsVector }: Problem) => ({ shape: bIsVector ? [n] : [n, k] });

const leastRcond = ({ precision }: Problem, { watchesCondition }: Settings) =>
  watchesCondition ? epsilonOf(precision) : 0;

/** Without B, X is an inverse. */
export function verifySolution(judge: Judge, a: Operator, x: Dense, b?: Dense): void {
  judge.expectZeroColumns('A x = b', residualOfSystem(judge.job, a, x, b));
}

function solveDefinite(job: Job, a: Dense, b: Dense): Dense {
  const uplo = completeTriangle(job, a);
  const norm = job.watchesCondition && storeNorm(job, a);
  job.lapack('posv', uplo, a.rows, b.columns, a, b);
  if (norm) checkCondition(job, uplo, a, norm);
  return b;
}

export const solve: Operation<Dense> = {
  name: 'solve',
  options: ['illConditioned', 'positiveDefinite', 'triangle', 'verify', 'info'],
  a: 'square',
  b: rightHandSide,
  recalls: true,
  compute(job, a, b) {
    if (job.options.positiveDefinite) return solveDefinite(job, a, b);
    const { x, factors, norm, failure } = solveByLu(job, a, b, (given) => job.copyOf(given));
    if (failure) job.fail(failure);
    checkCondition(job, 'G', factors, norm);
    return x;
  },
  verify(judge, x, a, b) {
    const matrix = judge.job.options.positiveDefinite ? judge.hermitian(a) : judge.matrix(a);
    verifySolution(judge, matrix, x, b);
  },
  stack: {
    results: (problem) => [solutionOf(problem)],
    planned: true,
    lanes: (problem, { positiveDefinite }, settings) => [
      Lane.Solve,
      positiveDefinite ? 'P' : 'G',
      leastRcond(problem, settings),
    ],
    alwaysOurs: true,
  },
};

/** Destroys A. */
export function invert(job: Job, a: Dense) {
  const identity = () => setIdentity(job.matrix(a.rows, a.rows));
  return solveByLu(job, a, identity(), identity);
}

export const inv: Operation<Dense> = {
  name: 'inv',
  options: ['illConditioned', 'verify', 'info'],
  a: 'square',
  recalls: true,
  compute(job, a) {
    const { x, norm, failure } = invert(job, a);
    if (failure) job.fail(failure);
    checkCondition(job, 'I', x, norm);
    return x;
  },
  verify: (judge, x, a) => verifySolution(judge, judge.matrix(a), x),
  stack: {
    results: ({ n }) => [{ shape: [n, n] }],
    planned: true,
    lanes: (problem, _, settings) => [Lane.Solve, 'G', leastRcond(problem, settings)],
    alwaysOurs: true,
  },
};
