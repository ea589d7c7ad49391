import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { adjointOf, productOf } from './engine/operators';
import { Lane } from './engine/stack-form';
import { setIdentity } from './engine/steps';
import { verifyLengthAndOrder } from './invariants';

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

export const svd: Operation<{ u?: Dense; s: Dense; vh?: Dense }> = {
  name: 'svd',
  options: ['vectors', 'full', 'verify', 'info'],
  a: 'matrix',
  compute: (job, a) =>
    job.options.vectors === false
      ? { s: singularValuesOf(job, a) }
      : decompose(job, a, job.options.full),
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
