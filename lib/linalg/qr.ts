import { isComplex } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { requireHeapFor } from '../matrix/packed';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import type { Operation } from './engine/operation';
import { permutationOperator, productOf, type Operator } from './engine/operators';
import { Lane, type StackForm } from './engine/stack-form';
import { copyCorner, setZero } from './engine/steps';
import { magnitude } from './magnitudes';
import { rankOf } from './rank';

/** Q and R from LAPACK's compact form, which is destroyed. */
function unpack(job: Job, a: Dense, tau: Dense) {
  const { rows: m, columns: n } = a;
  const inner = job.options.full ? m : tau.rows;
  const r = copyCorner(a, setZero(job.matrix(inner, n)), 'U');
  const q = inner <= n ? { ...a, columns: inner } : copyCorner(a, setZero(job.matrix(m, inner)));
  job.lapack('orgqr', m, inner, tau.rows, q, tau);
  return { q, r };
}

export interface Qr {
  q: Dense;
  r: Dense;
  permutation?: number[];
  rank?: number;
}

function verify(judge: Judge, { q, r, permutation }: Qr, a: Dense): void {
  const factors: Operator[] = [judge.matrix(q), judge.matrix(r)];
  if (permutation) factors.push(permutationOperator(judge.job, permutation));
  judge.expectEqual('A = Q R', judge.matrix(a), productOf(...factors));
  judge.expectOrthonormal('Q', factors[0]);
}

const results: StackForm['results'] = ({ m, n }, { full }) => {
  const inner = full ? m : Math.min(m, n);
  return [
    { name: 'q', shape: [m, inner] },
    { name: 'r', shape: [inner, n] },
  ];
};

const pivotedQr: Operation<Qr> = {
  name: 'qr',
  options: [],
  a: 'matrix',
  compute(job, a) {
    const { rows: m, columns: n, data } = a;
    requireHeapFor([n], false);
    const tau = job.vector(Math.min(m, n));
    const columns = new Int32Array(n);
    job.lapack('geqp3', m, n, a, columns, tau);
    const rank = rankOf(job, a, (k) => magnitude(data, isComplex(a.precision), k * (m + 1)));
    // LAPACK leaves the columns unnumbered when it has nothing to do.
    const permutation = Array.from(columns, (column, j) => (column > 0 ? column - 1 : j));
    return { ...unpack(job, a, tau), permutation, rank };
  },
  verify,
  stack: {
    results: (problem, options) => [
      ...results(problem, options),
      { name: 'permutation', shape: [problem.n], complex: false },
      { name: 'rank', shape: [], complex: false },
    ],
  },
};

export const qr: Operation<Qr> = {
  name: 'qr',
  options: ['full', 'pivoting', 'rcond', 'verify', 'info'],
  a: 'matrix',
  compute(job, a) {
    const tau = job.vector(Math.min(a.rows, a.columns));
    job.lapack('geqrf', a.rows, a.columns, a, tau);
    return unpack(job, a, tau);
  },
  verify,
  stack: { results, planned: true, lanes: () => [Lane.Qr] },
  variant: ({ pivoting }) => (pivoting ? pivotedQr : undefined),
};
