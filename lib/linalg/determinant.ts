import { overflowThreshold } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { eliminate, recallOrDoubt } from './elimination';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { Lane, type ResultForm } from './engine/stack-form';
import { binaryExponentOf } from './magnitudes';

/** LU factors (G), a Cholesky factor (P), or a matrix that is still to be factored with every care (A). */
export interface Pivots {
  form: 'G' | 'P' | 'A';
  matrix: Dense;
  pivots?: Int32Array;
}

function multiplyPivots(job: Job, { form, matrix, pivots }: Pivots, logarithm?: Dense): Dense {
  const value = job.scalar();
  const splits = logarithm !== undefined;
  job.step(
    'determinant',
    form,
    splits,
    matrix.rows,
    matrix,
    pivots ?? null,
    value,
    logarithm ?? null,
  );
  return value;
}

export function determinantOf(job: Job, pivots: Pivots) {
  return multiplyPivots(job, pivots);
}

export function logDeterminantOf(job: Job, pivots: Pivots) {
  const logAbsDet = job.unboundedReal();
  return { sign: multiplyPivots(job, pivots, logAbsDet), logAbsDet };
}

/** Destroys A. */
function pivotsOf(job: Job, a: Dense): Pivots {
  const n = a.rows;
  // Harmless growth is at most n ‖A‖₁.
  const mayOverflow = 2 ** (binaryExponentOf(a) + 4) * n * n > overflowThreshold(job.precision);
  if (mayOverflow) return { form: 'A', matrix: a };
  const { pivots, growth, hasUnderflowed } = eliminate(job, a);
  const given = (growth > 0 || hasUnderflowed) && recallOrDoubt(job, n, growth);
  return given ? { form: 'A', matrix: job.copyOf(given[0]) } : { form: 'G', matrix: a, pivots };
}

export const IF_DETERMINANT_OVERFLOWS = 'slogdet gives its logarithm';

type Finish = (job: Job, pivots: Pivots) => unknown;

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
      recalls: true,
      compute: (job, a) => finish(job, pivotsOf(job, a)),
      stack: { ...stack, lanes: () => [lane] },
    },
    {
      ...common,
      compute(job, l) {
        job.checkOperand(l);
        return finish(job, { form: 'P', matrix: l });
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
