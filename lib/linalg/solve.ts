import { overflowThreshold } from '../catalog/precision';
import { tryTinyGesv } from '../lapack/own/tiny-gesv';
import { ld, setIdentity, type Dense } from '../matrix/dense';
import { checkCondition } from './condition';
import { chooseTriangle, hermitianNorm } from './hermitian';
import type { Job } from './engine/job';
import { oneNorm } from './magnitudes';
import { rightHandSide, type Operation } from './engine/operation';

function solveGeneral(job: Job, a: Dense, b: Dense): Dense {
  if (job.options.triangle) throw new RangeError('solve: triangle needs positiveDefinite');
  const norm = job.watchesCondition ? oneNorm(a) : 0;
  const pivots = job.pivots(a.rows);
  const isPlain = a.precision === 'd' && b.columns === 1;
  if (!isPlain || !tryTinyGesv(a.rows, a.data, 1, ld(a), pivots, b.data)) {
    job.lapack('gesv', a.rows, b.columns, a, pivots, b);
  }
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

export const solve: Operation = {
  name: 'solve',
  options: ['illConditioned', 'positiveDefinite', 'triangle'],
  a: 'square',
  b: rightHandSide,
  compute: (job, a, b) =>
    job.options.positiveDefinite ? solvePositiveDefinite(job, a, b) : solveGeneral(job, a, b),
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
  options: ['illConditioned'],
  a: 'square',
  compute(job, a) {
    // A sum of huge entries may overflow, which says nothing of the condition.
    const norm = job.watchesCondition ? Math.min(oneNorm(a), overflowThreshold(a.precision)) : 0;
    const { inverse, failure } = attemptInverse(job, a);
    if (failure) job.fail(failure);
    if (job.watchesCondition) job.judgeCondition(norm * oneNorm(inverse), a.rows);
    return inverse;
  },
};
