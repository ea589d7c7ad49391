import { copyCorner, setZero } from '../matrix/dense';
import type { Operation } from './engine/operation';

export const qr: Operation = {
  name: 'qr',
  options: ['full'],
  a: 'matrix',
  compute(job, a) {
    const { rows: m, columns: n } = a;
    const k = Math.min(m, n);
    const inner = job.options.full ? m : k;
    const tau = job.vector(k);
    job.lapack('geqrf', m, n, a, tau);
    const r = copyCorner(a, setZero(job.matrix(inner, n)), 'upper');
    const q = inner <= n ? { ...a, columns: inner } : copyCorner(a, setZero(job.matrix(m, inner)));
    job.lapack('orgqr', m, inner, k, q, tau);
    return { q, r };
  },
};
