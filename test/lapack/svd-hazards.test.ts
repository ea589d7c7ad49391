// Calls on which the bare libraries hang or end the process.
import { expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate } from '../support/child';

/** What `call` gives in each precision, from `ones` with `bad` in the first entry of A. */
function inEveryPrecision(backend, bad, call) {
  const source = `
    const lapack = require('blas-ec/lapack');
    console.log(JSON.stringify([...'sdcz'].map((p) => {
      const Type = 'sc'.includes(p) ? Float32Array : Float64Array;
      const ones = (count) => new Type('cz'.includes(p) ? 2 * count : count).fill(1);
      const [a, b, u, vt, s] = [ones(9), ones(3), ones(9), ones(9), new Type(3)];
      a[0] = ${bad};
      const [info, ...outputs] = ${call};
      return { info, allNaN: outputs.every((output) => output.every(Number.isNaN)) };
    })));`;
  return evaluate(source, { env: { BLAS_EC_BACKEND: backend }, timeout: 30_000 });
}

const ILL_POSED = Array(4).fill({ info: -4, allNaN: true });

describeBackends(
  'ill-posed singular value problems',
  (backend) => {
    it('gesdd with vectors returns at once from a matrix of ones with an Inf in its corner', () => {
      const call = `[lapack[p + 'gesdd']('A', 3, 3, a, 3, s, u, 3, vt, 3), s, u, vt]`;
      expect(inEveryPrecision(backend, Infinity, call)).toEqual(ILL_POSED);
    });

    it('gelsd returns from a NaN without reaching XERBLA', () => {
      const call = `[lapack[p + 'gelsd'](3, 3, 1, a, 3, b, 3, s, -1, new Int32Array(1)), s, b]`;
      expect(inEveryPrecision(backend, NaN, call)).toEqual(ILL_POSED);
    });
  },
  withTodays(['netlib', 'openblas']),
);

describeBackends(
  'a matrix of low rank',
  (backend) => {
    it('is decomposed by gesvdq when it is asked to transpose R', () => {
      const source = `
        require('blas-ec/testing').setGuardPages(true);
        const n = 6, entry = (i, j) => (i + 1) * (j - 2.5) + (i % 2) * j * j;
        const a = Float64Array.from({ length: n * n }, (_, k) => entry(k % n, Math.floor(k / n)));
        const [s, u, vt, rwork] = [n, n * n, n * n, 2].map((length) => new Float64Array(length));
        const rank = new Int32Array(1);
        const info = require('blas-ec/lapack').dgesvdq(
          'A', 'N', 'T', 'A', 'V', n, n, a, n, s, u, n, vt, n, rank, rwork);
        const errors = a.map((_, k) => {
          const [i, j] = [k % n, Math.floor(k / n)];
          return Math.abs(s.reduce((sum, value, l) => sum + u[i + l * n] * value * vt[l + j * n], -entry(i, j)));
        });
        console.log(JSON.stringify([info, rank[0] < n, Math.max(...errors) < 1e-12]));`;
      expect(evaluate(source, { env: { BLAS_EC_BACKEND: backend } })).toEqual([0, true, true]);
    });
  },
  withTodays(['netlib', 'openblas']),
);
