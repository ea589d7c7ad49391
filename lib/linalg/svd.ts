import { columnsOf, type Dense } from '../matrix/dense';
import { adjoint, makeHermitian, multiplyBy, product } from './arithmetic';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import type { Operation } from './engine/operation';
import { adjointOf, productOf } from './engine/operators';
import { Lane } from './engine/stack-form';
import { scaleByPowerOfTwo, setIdentity } from './engine/steps';
import { verifyLengthAndOrder } from './invariants';
import { bringIntoRange } from './magnitudes';

export function singularValuesOf(job: Job, a: Dense): Dense {
  const s = job.realVector(Math.min(a.rows, a.columns));
  job.lapack('gesdd', 'N', a.rows, a.columns, a, s, null, null);
  return s;
}

export function decompose(job: Job, a: Dense, full = false) {
  const { rows: m, columns: n } = a;
  const k = Math.min(m, n);
  const u = job.matrix(m, full ? m : k);
  const s = job.realVector(k);
  const vh = job.matrix(full ? n : k, n);
  if (k === 0) return { u: setIdentity(u), s, vh: setIdentity(vh) };
  job.lapack('gesdd', full ? 'A' : 'S', m, n, a, s, u, vh);
  return { u, s, vh };
}

export interface Triplets {
  u?: Dense;
  s: Dense;
  vh?: Dense;
}

function checkCount(count: number, m: number, n: number): void {
  if (count <= Math.min(m, n)) return;
  throw new RangeError(
    `svd: a is ${m}×${n}, so count must be at most ${Math.min(m, n)}, but is ${count}`,
  );
}

function largestTriplets(job: Job, a: Dense, count: number): Triplets {
  const { rows: m, columns: n } = a;
  checkCount(count, m, n);
  const hasVectors = job.options.vectors !== false;
  const [u, vh] = hasVectors ? [job.matrix(m, count), job.matrix(count, n)] : [null, null];
  const [all, jobz] = [job.realVector(Math.min(m, n)), hasVectors ? 'V' : 'N'] as const;
  if (count === 0) job.checkOperand(a);
  else job.lapack('gesvdx', jobz, jobz, 'I', m, n, a, 0, 0, 1, count, job.integers(1), all, u, vh);
  const s = { ...all, rows: count };
  return u && vh ? { u, s, vh } : { s };
}

function verifyLargest(judge: Judge, triplets: Triplets, given: Dense): void {
  const { s, u, vh } = triplets as Required<Triplets>;
  if (s.rows === 0) return;
  const [a, left, right] = [judge.matrix(given), judge.matrix(u), adjointOf(judge.matrix(vh))];
  const [values, logSize] = [judge.diagonal(s), () => a.logSize()];
  judge.expectEqual('A V = U diag(s)', productOf(a, right), productOf(left, values), logSize);
  const turned = productOf(adjointOf(a), left);
  judge.expectEqual('Aᴴ U = V diag(s)', turned, productOf(right, values), logSize);
  judge.expectOrthonormal('U', left);
  judge.expectOrthonormal('V', right);
}

function truncatedTo(count: number, hasVectors: boolean): Operation<Triplets> {
  return {
    name: 'svd',
    options: [],
    a: 'matrix',
    compute: (job, a) => largestTriplets(job, a, count),
    verify: hasVectors ? verifyLargest : undefined,
    stack: {
      results({ m, n }) {
        checkCount(count, m, n);
        const s = { name: 's', shape: [count], complex: false };
        return hasVectors
          ? [{ name: 'u', shape: [m, count] }, s, { name: 'vh', shape: [count, n] }]
          : [s];
      },
    },
  };
}

export const svd: Operation<Triplets> = {
  name: 'svd',
  options: ['vectors', 'full', 'count', 'verify', 'info'],
  a: 'matrix',
  compute: (job, a) =>
    job.options.vectors === false
      ? { s: singularValuesOf(job, a) }
      : decompose(job, a, job.options.full),
  variant: ({ count, vectors }) =>
    count === undefined ? undefined : truncatedTo(count, vectors !== false),
  verify(judge, { u, s, vh }, given) {
    const a = judge.matrix(given);
    verifyLengthAndOrder(judge, s, -1, a);
    if (!u || !vh) return;
    const [left, right] = [judge.matrix(u), judge.matrix(vh)];
    const middle = judge.diagonal(s, u.columns, vh.rows);
    judge.expectEqual('A = U diag(s) Vᴴ', a, productOf(left, middle, right));
    judge.expectOrthonormal('U', left);
    judge.expectOrthonormal('V', adjointOf(right));
  },
  stack: {
    results({ m, n }, { vectors, full }) {
      const k = Math.min(m, n);
      const s = { name: 's', shape: [k], complex: false };
      if (vectors === false) return [undefined, s];
      return [{ name: 'u', shape: [m, full ? m : k] }, s, { name: 'vh', shape: [full ? n : k, n] }];
    },
    planned: true,
    lanes(_, { vectors, full }) {
      if (vectors === false) return [Lane.Svd, 'N'];
      return [Lane.Svd, full ? 'A' : 'S'];
    },
  },
};

/** For A = W S Vᴴ, U is W Vᴴ and P is V S Vᴴ. */
export const polar: Operation<{ u: Dense; p: Dense }> = {
  name: 'polar',
  options: ['verify', 'info'],
  a: 'matrix',
  compute(job, a) {
    // A singular value may be out of range when no entry of P is.
    const exponent = bringIntoRange(a);
    const { u: w, s, vh } = decompose(job, a);
    const weighted = adjoint(job, vh);
    for (let j = 0; j < s.rows; j++) multiplyBy(columnsOf(weighted, j, j + 1), s.data[j]);
    const p = makeHermitian(job, product(job, weighted, vh));
    scaleByPowerOfTwo(p, exponent);
    return { u: product(job, w, vh), p };
  },
  verify(judge, result, a) {
    const [u, p] = [judge.matrix(result.u), judge.matrix(result.p)];
    judge.expectEqual('A = U P', judge.matrix(a), productOf(u, p));
    judge.expectEqual('P = Pᴴ', p, adjointOf(p));
    if (u.rows >= u.columns) judge.expectOrthonormal('U', u);
    else judge.expectOrthonormal('Uᴴ', adjointOf(u));
  },
  stack: {
    results: ({ m, n }) => [
      { name: 'u', shape: [m, n] },
      { name: 'p', shape: [n, n] },
    ],
  },
};
