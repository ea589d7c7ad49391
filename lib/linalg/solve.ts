import { epsilonOf, overflowThreshold } from '../catalog/precision';
import { setIdentity, type Dense } from '../matrix/dense';
import { checkCondition } from './condition';
import { chooseTriangle, hermitianNorm } from './hermitian';
import { kernel, type Kernel, type Problem } from './engine/crossing';
import type { Job } from './engine/job';
import { oneNorm } from './magnitudes';
import { rightHandSide, type Operation } from './engine/operation';

function solveGeneral(job: Job, a: Dense, b: Dense): Dense {
  const norm = job.watchesCondition ? oneNorm(a) : 0;
  const pivots = job.pivots(a.rows);
  job.lapack('gesv', a.rows, b.columns, a, pivots, b);
  if (job.watchesCondition) checkCondition(job, { factors: a, norm, pivots });
  return b;
}

function solvePositiveDefinite(job: Job, a: Dense, b: Dense): Dense {
  const uplo = chooseTriangle(job, a);
  const norm = job.watchesCondition ? hermitianNorm(job, a, uplo) : 0;
  job.lapack('posv', uplo, a.rows, b.columns, a, b);
  if (job.watchesCondition) checkCondition(job, { factors: a, norm, uplo });
  return b;
}

export const solutionOf = ({ n, k, bIsVector }: Problem) => ({ shape: bIsVector ? [n] : [n, k] });

const threshold: Kernel['threshold'] = ({ precision }, _, { watchesCondition }) =>
  watchesCondition ? epsilonOf(precision) : 0;

export const solve: Operation = {
  name: 'solve',
  options: ['illConditioned', 'positiveDefinite', 'triangle', 'info'],
  a: 'square',
  b: rightHandSide,
  compute: (job, a, b) =>
    job.options.positiveDefinite ? solvePositiveDefinite(job, a, b) : solveGeneral(job, a, b),
  kernel: kernel('solve', {
    alwaysOurs: true,
    results: (problem) => [solutionOf(problem)],
    job: ({ positiveDefinite }) => (positiveDefinite ? 'P' : 'G'),
    threshold,
  }),
};

/** Solves A X = I, destroying A. A singular A gives a report in place of an error. */
export function attemptInverse(job: Job, a: Dense) {
  const n = a.rows;
  const inverse = setIdentity(job.matrix(n, n));
  const failure = job.attempt('gesv', n, n, a, job.pivots(n), inverse);
  return { inverse, failure };
}

export const inv: Operation = {
  name: 'inv',
  options: ['illConditioned', 'info'],
  a: 'square',
  compute(job, a) {
    // A sum of huge entries may overflow, which says nothing of the condition.
    const norm = job.watchesCondition ? Math.min(oneNorm(a), overflowThreshold(a.precision)) : 0;
    const { inverse, failure } = attemptInverse(job, a);
    if (failure) job.fail(failure);
    if (job.watchesCondition) job.judgeCondition(norm * oneNorm(inverse), a.rows);
    return inverse;
  },
  kernel: kernel('inv', { alwaysOurs: true, results: ({ n }) => [{ shape: [n, n] }], threshold }),
};
