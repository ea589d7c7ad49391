import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { Lane, type ResultForm } from './engine/stack-form';

/** Without pivots, the factor is Cholesky's. */
function multiplyPivots(job: Job, factors: Dense, pivots?: Int32Array, logarithm?: Dense): Dense {
  const value = job.scalar();
  const form = pivots ? 'G' : 'P';
  job.step(
    'determinant',
    form,
    !!logarithm,
    factors.rows,
    factors,
    pivots ?? null,
    value,
    logarithm ?? null,
  );
  return value;
}

export function determinantOf(job: Job, factors: Dense, pivots?: Int32Array) {
  return multiplyPivots(job, factors, pivots);
}

export function logDeterminantOf(job: Job, factors: Dense, pivots?: Int32Array) {
  const logAbsDet = job.unboundedReal();
  return { sign: multiplyPivots(job, factors, pivots, logAbsDet), logAbsDet };
}

export const IF_DETERMINANT_OVERFLOWS = 'slogdet gives its logarithm';

type Finish = (job: Job, factors: Dense, pivots?: Int32Array) => unknown;

/** The operation on A, and on a stack of its Cholesky factors. */
function operationsOf(
  name: string,
  finish: Finish,
  lane: Lane,
  results: ResultForm[],
): [Operation, Operation] {
  const common = {
    name,
    options: ['info'],
    a: 'square',
    ifOverflowed: IF_DETERMINANT_OVERFLOWS,
  } as const;
  const stack = { results: () => results, planned: true, alwaysOurs: true } as const;
  return [
    {
      ...common,
      compute(job, a) {
        const pivots = job.integers(a.rows);
        job.attempt('getrf', a.rows, a.rows, a, pivots);
        return finish(job, a, pivots);
      },
      stack: { ...stack, lanes: () => [lane] },
    },
    {
      ...common,
      compute(job, l) {
        job.checkOperand(l);
        return finish(job, l);
      },
      stack,
    },
  ];
}

export const [det, detOfFactors] = operationsOf('det', determinantOf, Lane.Det, [{ shape: [] }]);
export const [slogdet, slogdetOfFactors] = operationsOf('slogdet', logDeterminantOf, Lane.Slogdet, [
  { name: 'sign', shape: [] },
  { name: 'logAbsDet', shape: [], complex: false },
]);
