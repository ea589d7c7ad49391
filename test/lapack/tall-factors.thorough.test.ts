// The T that geqr and gelq hand to gemqr and gemlq.
import { describe, expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { valueIn } from '../support/finite';

// `factor` works on an order × k matrix for QR, and on its transpose's shape for LQ.
const helpersFor = (kind) => `
  require('blas-ec/testing').setGuardPages(true);
  const isQr = ${kind === 'qr'};
  function factor(p, order, k, tsize) {
    const [m, n] = isQr ? [order, k] : [k, order];
    const parts = p === 'z' ? 2 : 1;
    const original = zeros(parts * m * n).map((_, i) => Math.sin(i * i));
    const [a, best] = [original.slice(), zeros(parts * 5)];
    lapack[p + 'ge${kind}'](m, n, null, m, best, -1);
    tsize ??= best[0];
    const t = zeros(parts * tsize);
    const info = lapack[p + 'ge${kind}'](m, n, a, m, t, tsize);
    const multiply = (side, trans, rows, cols, c, count = k) =>
      lapack[p + 'gem${kind}'](side, trans, rows, cols, count, a, m, t, tsize, c, rows);
    return { info, m, n, parts, original, a, t, multiply };
  }
  const distance = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0);
  function adjointOf(x, rows, cols, parts) {
    const y = zeros(x.length);
    for (let i = 0; i < x.length; i++) {
      const [element, part] = [Math.floor(i / parts), i % parts];
      y[parts * ((element % rows) * cols + Math.floor(element / rows)) + part] = part ? -x[i] : x[i];
    }
    return y;
  }`;

describeBackends(
  "geqr's and gelq's T",
  (BLAS_EC_BACKEND) => {
    describe.each(['qr', 'lq'])('for %s', (kind) => {
      const valueOf = (body) =>
        valueIn({ BLAS_EC_BACKEND, BLAS_EC_THREADS: '1' }, helpersFor(kind) + body);

      it('takes A to its triangle and back from either side, at the best and the least size', () => {
        const outcomes = valueOf(`
          const shapes = [[6, 4], [6, 4, 9], [90, 70], [90, 70, 220], [20000, 8], [20000, 8, 13]];
          return [...'dz'].flatMap((p) => shapes.map((shape) => {
            const { info, m, n, parts, original, a, multiply } = factor(p, ...shape);
            const triangle = a.map((value, i) => {
              const [row, col] = [Math.floor(i / parts) % m, Math.floor(i / parts / m)];
              return (isQr ? row <= col : row >= col) ? value : 0;
            });
            const [near, far] = isQr ? 'LR' : 'RL';
            const adjoint = p === 'z' ? 'C' : 'T';
            const [c, d] = [original.slice(), adjointOf(original, m, n, parts)];
            const errors = [
              multiply(near, adjoint, m, n, c) || distance(c, triangle),
              multiply(near, 'N', m, n, c) || distance(c, original),
              multiply(far, 'N', n, m, d) || distance(d, adjointOf(triangle, m, n, parts)),
              multiply(far, adjoint, n, m, d) || distance(d, adjointOf(original, m, n, parts)),
            ];
            return [info, errors.every((error) => Math.abs(error) < 1e-11)];
          }));`);
        expect(outcomes).toEqual(Array(12).fill([0, true]));
      });

      it('serves for its first reflectors alone, and for none', () => {
        const errors = valueOf(`
          const { m, n, original, a, multiply } = factor('z', 6, 4);
          const [one, none] = [original.slice(), original.slice()];
          const side = isQr ? 'L' : 'R';
          return [
            multiply(side, 'C', m, n, one, 1) || distance(one.subarray(0, 2), a),
            multiply(side, 'C', m, n, none, 0) || distance(none, original),
          ];`);
        expect(errors).toEqual([expect.closeTo(0, 14), 0]);
      });

      it('is refused, or is used within its bounds, when it is damaged', () => {
        const outcomes = valueOf(`
          const outcomes = new Set();
          for (const shape of [[6, 4], [17000, 8]]) {
            const { m, n, original, t, multiply } = factor('d', ...shape);
            for (let i = 0; i < 6; i++) {
              const sound = t[i];
              for (t[i] of [0, -1, 1, 2.5, 5, 99, 5000, 2 ** 31, 1e300, NaN]) {
                try {
                  outcomes.add(multiply(isQr ? 'L' : 'R', 'T', m, n, original.slice()));
                } catch (error) {
                  outcomes.add(error.name);
                }
              }
              t[i] = sound;
            }
          }
          return [...outcomes].sort();`);
        expect(outcomes).toEqual([0, 'RangeError']);
      });
    });
  },
  withTodays(['netlib', 'openblas']),
);
