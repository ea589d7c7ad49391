// The eigenvalues of a Hermitian matrix, or of a pair of which B is positive definite.
import type { Report } from '../checking/report';
import { mostPlanned } from '../generated/tuning';
import type { Dense } from '../matrix/dense';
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
import { checkIndices, findSubset, pickSubset, subsetOf } from './subset';

function solvePair(job: Job, n: number, attempt: () => Report | undefined): void {
  const failure = attempt();
  if (!failure) return;
  const order = failure.infoArray[0] - n;
  if (order <= 0) job.fail(failure);
  throw new NotPositiveDefiniteError(
    `${job.heading}: b is not positive definite: its leading ${order}×${order} block is not; eig takes any b`,
    failure,
  );
}

/** Gives the triangle to read. */
function checkHalves(job: Job, a: Dense, b?: Dense): 'U' | 'L' {
  const uplo = chooseTriangle(job, a, 'a', false);
  if (b) chooseTriangle(job, b, 'b', true);
  return uplo;
}

function computeAll(job: Job, a: Dense, second: Dense): Eigenpairs {
  const [n, b] = [a.rows, job.options.b ? second : undefined];
  const jobz = job.options.vectors === false ? 'N' : 'V';
  const uplo = checkHalves(job, a, b);
  const values = job.realVector(n);
  if (b) solvePair(job, n, () => job.attempt('sygvd', 1, jobz, uplo, n, a, b, values));
  else job.lapack('syevd', jobz, uplo, n, a, values);
  return jobz === 'V' ? { values, vectors: a } : { values };
}

/** The whole of a small problem is one plan, which is quicker than any part. */
function computeSubset(job: Job, a: Dense, second: Dense): Eigenpairs {
  const [n, b] = [a.rows, job.options.b ? second : undefined];
  checkIndices(job.name, job.options, n);
  if (n <= mostPlanned) return pickSubset(job.options, computeAll(job, a, second));
  const uplo = checkHalves(job, a, b);
  return findSubset(job, n, subsetOf(job, n), (jobz, range, ...rest) => {
    if (!b) return job.lapack('syevx', jobz, range, uplo, n, a, ...rest);
    solvePair(job, n, () => job.attempt('sygvx', 1, jobz, range, uplo, n, a, b, ...rest));
  });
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
  checkIndices('eigh', options, n);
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
    compute: indices || interval ? computeSubset : computeAll,
    verify: vectors === false ? undefined : verify,
    stack: interval ? undefined : { results },
  };
}

export const eigh: Operation<Eigenpairs> = {
  name: 'eigh',
  options: ['b', 'indices', 'interval', 'vectors', 'triangle', 'verify', 'info'],
  a: 'square',
  compute: computeAll,
  verify,
  stack: {
    results,
    planned: true,
    lanes: (_, { vectors }) => [Lane.Eigh, vectors === false ? 'N' : 'V'],
  },
  variant,
};
