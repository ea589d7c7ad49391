import { copyCorner, setZero } from '../matrix/dense';
import { kernel } from './engine/crossing';
import type { Operation } from './engine/operation';

export const qr: Operation = {
  name: 'qr',
  options: ['full', 'info'],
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
  kernel: kernel('qr', {
    results({ m, n }, { full }) {
      const inner = full ? m : Math.min(m, n);
      return [
        { name: 'q', shape: [m, inner] },
        { name: 'r', shape: [inner, n] },
      ];
    },
    job: ({ full }) => (full ? 'A' : 'S'),
  }),
};
