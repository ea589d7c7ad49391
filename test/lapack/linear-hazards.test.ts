// What vendors' linear solvers are known to get wrong. Whatever could crash or hang runs in a child.
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate } from '../support/child';
import { createRandom } from '../support/random';

const PRELUDE = `
  const lapack = require('blas-ec/lapack');
  const { blockPivots, permutation } = require('#lib/catalog/predicates');
  require('blas-ec/testing').setGuardPages(true);
  const arrayOf = (name, count) =>
    new ('sc'.includes(name[0]) ? Float32Array : Float64Array)(count * ('cz'.includes(name[0]) ? 2 : 1));
  const isFinite = (array) => array.every(Number.isFinite);
  const print = (value) => console.log(JSON.stringify(value));
`;

// Factors matrices with NaN, Inf or huge entries in some places, and lists those that go wrong.
const FACTOR_SPOILED = `
  const wrong = [];
  let seed = 1, calls = 0;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const symmetric = ['sptrf', 'sytf2', 'sytrf', 'sytrf_rook', 'sytrf_rk', 'sytrf_aa', 'pstrf'];
  const hermitian = ['hptrf', 'hetf2', 'hetrf', 'hetrf_rook', 'hetrf_rk', 'hetrf_aa'];
  const names = [...'sdcz'].flatMap((p) =>
    [...symmetric, ...('cz'.includes(p) ? hermitian : [])].map((family) => p + family));
  for (const name of names) for (const uplo of 'UL') for (const n of [1, 2, 3, 4, 7, 67]) {
    const huge = 'sc'.includes(name[0]) ? 3e38 : 1.7e308;
    for (const value of [NaN, Infinity, huge]) for (const share of n > 7 ? [0.002] : [0.1, 0.5, 1]) {
      const packed = name[2] === 'p';
      const a = arrayOf(name, packed ? (n * (n + 1)) / 2 : n * n).map(() =>
        random() < share ? value * (random() < 0.5 ? 1 : -1) : Math.round(4 * random() - 2));
      a[0] = value;
      const ipiv = new Int32Array(n);
      const rest = name.endsWith('pstrf') ? [n, ipiv, new Int32Array(1), -1]
        : name.endsWith('rk') ? [n, arrayOf(name, n), ipiv] : packed ? [ipiv] : [n, ipiv];
      const info = lapack[name](uplo, n, a, ...rest);
      const usable = (name.endsWith('pstrf') ? permutation : blockPivots)(ipiv, n);
      const lost = value !== huge && info === 0 && isFinite(a);
      if (info < 0 || !usable || lost) wrong.push([name, uplo, n, value, share, info].join(' '));
      calls++;
    }
  }
  print({ calls, wrong });
`;

describeBackends(
  'linear solvers',
  (selector) => {
    const inChild = (source, env = {}) =>
      evaluate(PRELUDE + source, { env: { ...env, BLAS_EC_BACKEND: selector }, timeout: 60_000 });

    it('gbsv solves a system of subnormal numbers', () => {
      const ab = Float64Array.of(0, 0, 2e-310, 1e-310, 0, 1e-310, 3e-310, 0);
      const b = Float64Array.of(3e-310, 4e-310);
      expect(lapack.dgbsv_ec(2, 1, 1, 1, ab, 4, new Int32Array(2), b, 2, [1, 0])).toBe(0);
      for (const x of b) expect(x).toBeCloseTo(1, 10);
    });

    it('gbtrf gives the same factors, scaled, for a matrix near underflow', () => {
      const random = createRandom(1);
      const tiny = 2 ** -1000;
      for (let trial = 0; trial < 300; trial++) {
        const [m, n, kl, ku] = [9, 9, 5, 5].map((limit) => random.below(limit));
        const [name, parts] = random.pick([
          ['dgbtrf', 1],
          ['zgbtrf', 2],
        ]);
        const ld = 2 * kl + ku + 1;
        const plain = Float64Array.from({ length: parts * ld * n }, random.signed);
        const scaled = plain.map((x) => x * tiny);
        const [expected, actual] = [plain, scaled].map((ab) => {
          const ipiv = new Int32Array(Math.min(m, n));
          return { info: lapack[name](m, n, kl, ku, ab, ld, ipiv), ipiv };
        });
        expect(actual).toEqual(expected);
        const differs = (x, k) => {
          const [row, j] = [Math.floor(k / parts) % ld, Math.floor(k / parts / ld)];
          const i = row - kl - ku + j;
          return i >= 0 && i < m && !(Math.abs(x - scaled[k] / (i > j ? 1 : tiny)) < 1e-9);
        };
        expect(plain.findIndex(differs)).toBe(-1);
      }
    });

    it('gecon gives NaN for a matrix of NaNs', () => {
      const rcond = new Float64Array(1);
      lapack.dgecon('1', 3, new Float64Array(9).fill(NaN), 3, 1, rcond);
      expect(rcond[0]).toBeNaN();
    });

    it('symmetric factorizations carry on past NaN, Inf and overflow, with usable pivots', () => {
      const { calls, wrong } = inChild(FACTOR_SPOILED);
      expect(wrong).toEqual([]);
      expect(calls).toBe(3840);
    });

    it.each(['1', '0'])(
      'spsv and spsvx carry on past a NaN pivot with BLAS_EC_HOOKS=%s',
      (hooks) => {
        const results = inChild(
          `
        const [one, nan] = [1, NaN].map((x) => () => Float64Array.of(x));
        const [b, x] = [one(), one()];
        const info = lapack.dspsv('U', 1, 1, nan(), new Int32Array(1), b, 1);
        lapack.dspsvx('N', 'L', 1, 1, nan(), one(), new Int32Array(1), one(), 1, x, 1, one(), one(), one());
        print([info, b[0], x[0]].map(String));
      `,
          { BLAS_EC_HOOKS: hooks },
        );
        expect(results).toEqual(['0', 'NaN', 'NaN']);
      },
    );

    it('complex triangular solves that are past a block size stay inside one column', () => {
      const solutions = inChild(`
        const n = 258, ones = () => new Float64Array(2 * n).fill(1), real = () => new Float64Array(n);
        const a = new Float64Array(2 * n * n).map((_, k) => (k % (2 * n + 2) === 0 ? 2 : 0));
        const ipiv = Int32Array.from({ length: n }, (_, k) => k + 1);
        const [x, y, z] = [ones(), ones(), ones()];
        lapack.ztrtrs('U', 'N', 'N', n, 1, a, n, x, n);
        lapack.zlatrs('U', 'N', 'N', 'N', n, a, n, y, real(), real());
        lapack.zgerfs('N', n, 1, a, n, a, n, ipiv, ones(), n, z, n, real(), real());
        print([...new Set([...x, ...y, ...z])]);
      `);
      expect(solutions).toEqual([0.5]);
    });

    it('trtrs names the first zero on the diagonal, and leaves B alone', () => {
      const [a, b] = [Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0), Float64Array.of(1, 2, 3, 4)];
      expect(lapack.ztrtrs('U', 'N', 'N', 2, 1, a, 2, b, 2)).toBe(2);
      expect([...b]).toEqual([1, 2, 3, 4]);
    });

    it('the packed, tridiagonal and band solvers name the first zero pivot', () => {
      const [doubles, ipiv] = [(...x) => Float64Array.from(x), new Int32Array(3)];
      expect(lapack.dsptrf('L', 3, doubles(1, 1, 0, 1, 0, 0), ipiv)).toBe(2);
      expect(lapack.dsptrf('U', 3, doubles(0, 0, 1, 0, 1, 1), ipiv)).toBe(2);
      expect(lapack.dgtsv(2, 1, doubles(1), doubles(1, 1), doubles(1), doubles(1, 1), 2)).toBe(2);
      expect(lapack.dgbtrf(3, 3, 0, 0, doubles(1e300, 0, 0), 1, ipiv)).toBe(2);
    });

    it('gtsv with no right-hand side leaves B alone', () => {
      const [dl, d, du, b] = [[1], [2, 2], [1], [5, 7]].map((x) => Float64Array.from(x));
      expect(lapack.dgtsv(2, 0, dl, d, du, b, 2)).toBe(0);
      expect([...d]).toEqual([2, 1.5]);
      expect([...b]).toEqual([5, 7]);
    });
  },
  withTodays(['netlib', 'openblas', 'openblas64']),
);
