import { epsilonOf } from '../catalog/precision';
import { checkCondition, normToWatch } from './condition';
import { rightHandSide, type Operation } from './engine/operation';
import type { Settings } from './engine/settings';
import { Lane, type Problem } from './engine/stack-form';
import { setIdentity } from './engine/steps';
import { completeTriangle } from './hermitian';

export const solutionOf = ({ n, k, bIsVector }: Problem) => ({ shape: bIsVector ? [n] : [n, k] });

const leastRcond = ({ precision }: Problem, { watchesCondition }: Settings) =>
  watchesCondition ? epsilonOf(precision) : 0;

export const solve: Operation = {
  name: 'solve',
  options: ['illConditioned', 'positiveDefinite', 'triangle', 'info'],
  a: 'square',
  b: rightHandSide,
  compute(job, a, b) {
    const uplo = job.options.positiveDefinite ? completeTriangle(job, a) : undefined;
    const norm = normToWatch(job, a);
    if (uplo) job.lapack('posv', uplo, a.rows, b.columns, a, b);
    else job.lapack('gesv', a.rows, b.columns, a, job.integers(a.rows), b);
    checkCondition(job, uplo ?? 'G', a, norm);
    return b;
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

export const inv: Operation = {
  name: 'inv',
  options: ['illConditioned', 'info'],
  a: 'square',
  compute(job, a) {
    const n = a.rows;
    const norm = normToWatch(job, a);
    const inverse = setIdentity(job.matrix(n, n));
    job.lapack('gesv', n, n, a, job.integers(n), inverse);
    checkCondition(job, 'I', inverse, norm);
    return inverse;
  },
  stack: {
    results: ({ n }) => [{ shape: [n, n] }],
    planned: true,
    lanes: (problem, _, settings) => [Lane.Solve, 'G', leastRcond(problem, settings)],
    alwaysOurs: true,
  },
};
