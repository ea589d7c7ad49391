import { epsilonOf, type Precision } from '../catalog/precision';
import { columnsOf, transposed, type Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { productOf } from './engine/operators';
import type { AnyOptions } from './engine/options';
import { bringNearOne } from './magnitudes';
import { decompose, singularValuesOf } from './svd';

export function cutoffOf({ rcond }: AnyOptions, precision: Precision, m: number, n: number) {
  return rcond ?? Math.max(m, n) * epsilonOf(precision);
}

/** How many of A's sizes, which descend, are not negligible. An unchecked NaN is not. */
export function rankOf(job: Job, a: Dense, size: (k: number) => number): number {
  const count = Math.min(a.rows, a.columns);
  const negligible = cutoffOf(job.options, job.precision, a.rows, a.columns) * size(0);
  let rank = 0;
  while (rank < count && !(size(rank) <= negligible)) rank++;
  return rank;
}

export const matrixRank: Operation = {
  name: 'matrixRank',
  options: ['rcond', 'info'],
  a: 'matrix',
  compute(job, a) {
    bringNearOne(a);
    const { data: s, rows: count } = singularValuesOf(job, a);
    return count > 0 && Number.isNaN(s[0]) ? NaN : rankOf(job, a, (k) => s[k]);
  },
  stack: { results: () => [{ shape: [], complex: false }] },
};

export const nullSpace: Operation<Dense> = {
  name: 'nullSpace',
  options: ['rcond', 'verify'],
  a: 'matrix',
  compute(job, a) {
    bringNearOne(a);
    const { s, vh } = decompose(job, a, a.rows < a.columns);
    // With an unchecked NaN every vector is given, since none would hide it.
    const rank = Number.isNaN(s.data[0]) ? 0 : rankOf(job, a, (k) => s.data[k]);
    return columnsOf(transposed(vh, job.matrix(a.columns, a.columns), true), rank, a.columns);
  },
  verify(judge, basis, given) {
    if (basis.columns === 0) return;
    const { options, precision } = judge.job;
    const [a, n] = [judge.matrix(given), judge.matrix(basis)];
    const cutoff = cutoffOf(options, precision, a.rows, a.columns);
    judge.allowing(n.columns, cutoff).expectZero('A N = 0', productOf(a, n), a.logSize());
    judge.expectOrthonormal('N', n);
  },
};
