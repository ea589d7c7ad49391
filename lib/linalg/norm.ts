import { copyCorner, lengthOf, type Dense } from '../matrix/dense';
import { kernel } from './engine/crossing';
import type { Job } from './engine/job';
import { bringNearOne, infinityNorm, maxNorm, oneNorm } from './magnitudes';
import type { Operation } from './engine/operation';
import type { NormOrder } from './engine/options';
import { nrm2 } from './products';
import { attemptInverse } from './solve';
import { singularValuesOf } from './svd';

function normOf(job: Job, a: Dense, order: NormOrder): number {
  if (order === 1) return oneNorm(a);
  if (order === Infinity) return infinityNorm(a);
  if (order === 'max') return maxNorm(a);
  // A single row or column has one singular value, which is its length.
  if (order === 'fro' || Math.min(a.rows, a.columns) <= 1) {
    return nrm2(a.precision, lengthOf(a), a.data);
  }
  const s = singularValuesOf(job, copyCorner(a, job.matrix(a.rows, a.columns)));
  return order === 2 ? s.data[0] : oneNorm(s);
}

const JOBS: Record<NormOrder, string> = {
  fro: 'F',
  1: '1',
  [Infinity]: 'I',
  max: 'M',
  2: '2',
  nuclear: 'N',
};

export const norm: Operation = {
  name: 'norm',
  options: ['order', 'info'],
  a: 'matrix or vector',
  reads: 'a',
  compute(job, a) {
    const result = job.realVector(1);
    result.data[0] = normOf(job, a, job.options.order ?? 'fro');
    job.checkResult(result, [a]);
    return result.data[0];
  },
  kernel: kernel('norm', {
    results: () => [{ shape: [], complex: false }],
    job: ({ order = 'fro' }) => JOBS[order],
  }),
};

export const cond: Operation = {
  name: 'cond',
  options: ['order'],
  a: 'matrix',
  compute(job, a) {
    const { order = 2 } = job.options;
    const { rows, columns } = a;
    if (order !== 2 && rows !== columns) {
      throw new RangeError(
        `cond: a is ${rows}×${columns}, so it has no inverse and order must be 2`,
      );
    }
    if (rows * columns === 0) return 1;
    bringNearOne(a);
    if (order === 2) {
      const { data: s, rows: k } = singularValuesOf(job, a);
      return s[k - 1] === 0 ? Infinity : s[0] / s[k - 1];
    }
    job.checkOperand(a);
    const size = normOf(job, a, order);
    const { inverse, failure } = attemptInverse(job, a);
    // Added, so that an unchecked NaN still shows.
    return failure ? size + Infinity : size * normOf(job, inverse, order);
  },
};
