// The eigenvalues of a Hermitian matrix, or of a pair of which B is positive definite.
import { columnsOf, type Dense } from '../matrix/dense';
import { verifyEigenvectors, type Eigenpairs } from './eigen';
import { NotPositiveDefiniteError } from './engine/errors';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { sameOrder, type Operation } from './engine/operation';
import { adjointOf, productOf } from './engine/operators';
import type { AnyOptions } from './engine/options';
import { Lane, type StackForm } from './engine/stack-form';
import { chooseTriangle } from './hermitian';
import { verifyLengthAndOrder, verifyTrace } from './invariants';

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
  chooseTriangle(job, b, 'b', true);
  const failure = job.attempt('sygvd', 1, jobz, uplo, a.rows, a, b, values);
  if (!failure) return;
  const order = failure.infoArray[0] - a.rows;
  if (order <= 0) job.fail(failure);
  throw new NotPositiveDefiniteError(
    `${job.label}: b is not positive definite: its leading ${order}×${order} block is not; eig takes any b`,
    failure,
  );
}

function compute(job: Job, a: Dense, b: Dense): Eigenpairs {
  const { options } = job;
  checkIndices(options, a.rows);
  const jobz = options.vectors === false ? 'N' : 'V';
  const uplo = chooseTriangle(job, a, 'a', false);
  const all = job.realVector(a.rows);
  if (options.b) solvePair(job, jobz, uplo, a, b, all);
  else job.lapack('syevd', jobz, uplo, a.rows, a, all);
  if (!options.indices && !options.interval)
    return jobz === 'V' ? { values: all, vectors: a } : { values: all };
  const [first, end] = rangeOf(options, all);
  const values = { ...all, rows: end - first, data: all.data.subarray(first) };
  return jobz === 'V' ? { values, vectors: columnsOf(a, first, end) } : { values };
}

function verify(judge: Judge, { values, vectors }: Eigenpairs, given: Dense, second: Dense): void {
  const a = judge.hermitian(given);
  const b = judge.job.options.b ? judge.hermitian(second) : undefined;
  if (!b && values.rows === given.rows) {
    verifyTrace(judge, values, given, a);
    verifyLengthAndOrder(judge, values, 1, a);
  }
  if (!vectors || vectors.columns === 0) return;
  verifyEigenvectors(judge, values, vectors, a, b);
  const v = judge.matrix(vectors);
  if (!b) return judge.expectOrthonormal('V', v);
  const [identity, gram] = [judge.identity(v.columns), productOf(adjointOf(v), b, v)];
  const logSize = () => Math.max(identity.logSize(), gram.logSize() - Math.log2(v.rows));
  judge.expectEqual('Vᴴ B V = I', identity, gram, logSize);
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
function variant({ b, indices, interval, vectors }: AnyOptions): Operation<Eigenpairs> | undefined {
  if (!b && !indices && !interval) return undefined;
  return {
    name: 'eigh',
    options: [],
    a: 'square',
    b: b ? sameOrder : undefined,
    resultsLike: 'a',
    compute,
    verify: vectors === false ? undefined : verify,
    stack: interval ? undefined : { results },
  };
}

export const eigh: Operation<Eigenpairs> = {
  name: 'eigh',
  options: ['b', 'indices', 'interval', 'vectors', 'triangle', 'verify', 'info'],
  a: 'square',
  compute,
  verify,
  stack: {
    results,
    planned: true,
    lanes: (_, { vectors }) => [Lane.Eigh, vectors === false ? 'N' : 'V'],
  },
  variant,
};
