// The eigenvalues of a Hermitian matrix, or of a pair of which B is positive definite.
import { columnsOf, type Dense } from '../matrix/dense';
import { NotPositiveDefiniteError } from './engine/errors';
import type { Job } from './engine/job';
import { sameOrder, type Operation } from './engine/operation';
import type { AnyOptions } from './engine/options';
import { Lane, type StackForm } from './engine/stack-form';
import { chooseTriangle } from './hermitian';

function checkIndices({ indices }: AnyOptions, n: number): void {
  if (!indices || indices[1] < n) return;
  throw new RangeError(
    `eigh: a is ${n}×${n}, so indices must be below ${n}, but end at ${indices[1]}`,
  );
}

/** Which of the ascending values are wanted: from the first up to, and without, the second. */
function rangeOf({ indices, interval }: AnyOptions, { data, rows: n }: Dense): [number, number] {
  if (indices) return [indices[0], indices[1] + 1];
  const values = data.subarray(0, n);
  // An unchecked NaN lies in no interval, and must not vanish for that.
  if (!interval || values.some(Number.isNaN)) return [0, n];
  const [first, end] = interval.map((bound) => values.findLastIndex((value) => value <= bound) + 1);
  return [first, end];
}

function solvePair(job: Job, jobz: 'N' | 'V', uplo: 'U' | 'L', a: Dense, b: Dense, values: Dense) {
  chooseTriangle(job, b, 'b');
  const failure = job.attempt('sygvd', 1, jobz, uplo, a.rows, a, b, values);
  if (!failure) return;
  const order = failure.infoArray[0] - a.rows;
  if (order <= 0) job.fail(failure);
  throw new NotPositiveDefiniteError(
    `${job.label}: b is not positive definite: its leading ${order}×${order} block is not; eig takes any b`,
    failure,
  );
}

function compute(job: Job, a: Dense, b: Dense) {
  const { options } = job;
  checkIndices(options, a.rows);
  const jobz = options.vectors === false ? 'N' : 'V';
  const uplo = chooseTriangle(job, a);
  const all = job.realVector(a.rows);
  if (options.b) solvePair(job, jobz, uplo, a, b, all);
  else job.lapack('syevd', jobz, uplo, a.rows, a, all);
  if (!options.indices && !options.interval)
    return jobz === 'V' ? { values: all, vectors: a } : { values: all };
  const [first, end] = rangeOf(options, all);
  const values = { ...all, rows: end - first, data: all.data.subarray(first) };
  return jobz === 'V' ? { values, vectors: columnsOf(a, first, end) } : { values };
}

const results: StackForm['results'] = ({ n }, options) => {
  checkIndices(options, n);
  const { indices, vectors } = options;
  const count = indices ? indices[1] - indices[0] + 1 : n;
  return [
    { name: 'values', shape: [count], complex: false },
    vectors === false ? undefined : { name: 'vectors', shape: [n, count] },
  ];
};

/** An interval may hold a different number of values for each item, so it takes no stack. */
function variant({ b, indices, interval }: AnyOptions): Operation | undefined {
  if (!b && !indices && !interval) return undefined;
  return {
    name: 'eigh',
    options: [],
    a: 'square',
    b: b ? sameOrder : undefined,
    resultsLike: 'a',
    compute,
    stack: interval ? undefined : { results },
  };
}

export const eigh: Operation = {
  name: 'eigh',
  options: ['b', 'indices', 'interval', 'vectors', 'triangle', 'info'],
  a: 'square',
  compute,
  stack: {
    results,
    planned: true,
    lanes: (_, { vectors }) => [Lane.Eigh, vectors === false ? 'N' : 'V'],
  },
  variant,
};
