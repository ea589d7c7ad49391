// Legal calls that MKL, or LAPACK 3.12.1 in today's OpenBLAS, gets wrong. Every array ends at a guard page.
import { expect, it } from 'vitest';
import { withTodays } from '../support/backends';
import { describeFinite } from '../support/finite';

const GUARDED = `require('blas-ec/testing').setGuardPages(true);
  const floats = (p, count) => new (/[sc]/.test(p) ? Float32Array : Float64Array)(count);
  const partsOf = (p) => (/[cz]/.test(p) ? 2 : 1);
  // A matrix with 1, 2, 3… in the entries that start at \`first\` and lie \`step\` apart.
  const counting = (p, length, first, step, count) => {
    const a = floats(p, partsOf(p) * length);
    for (let k = 0; k < count; k++) a[partsOf(p) * (first + k * step)] = k + 1;
    return a;
  };`;

describeFinite(
  'a vendor',
  (valueOf) => {
    it('has room for what the queries of syevx_2stage and sbevx_2stage write', () => {
      const outcomes = valueOf(`${GUARDED}
        const n = 100;
        return [...'sdcz'].flatMap((p) => {
          const [dense, band] = partsOf(p) === 1 ? ['sy', 'sb'] : ['he', 'hb'];
          const solve = (name, ...matrix) => {
            const [m, w] = [ints(1), floats(p, n)];
            const info = lapack[p + name + 'evx_2stage']('N', 'A', 'U', n, ...matrix, 0, 0, 0, 0, 0, m, w, null, 1, null);
            return [info, m[0], w[0], w[n - 1]];
          };
          return [
            solve(dense, counting(p, n * n, 0, n + 1, n), n),
            solve(band, 1, counting(p, 2 * n, 1, 2, n), 2, null, 1),
          ];
        });`);
      expect(outcomes).toEqual(Array(8).fill([0, 100, 1, 100]));
    });

    it('has the workspace that sbgvd uses, whatever its query says', () => {
      const outcomes = valueOf(`${GUARDED}
        const n = 100;
        return [...'sdcz'].map((p) => {
          const [a, b] = [0, 1].map(() => counting(p, 2 * n, 1, 2, n));
          const w = floats(p, n);
          const name = p + (partsOf(p) === 1 ? 'sbgvd' : 'hbgvd');
          const info = lapack[name]('N', 'U', n, 1, 1, a, 2, b, 2, w, null, 1);
          return [info, w.every((value) => Math.abs(value - 1) < 1e-6)];
        });`);
      expect(outcomes).toEqual(Array(4).fill([0, true]));
    });

    it('factors a complex matrix with a subnormal column or row', () => {
      const outcomes = valueOf(`
        const matrix = (isTiny) => zeros(50).map((_, k) => Math.sin(k * k + 1) * (isTiny(k >> 1) ? 2 ** -1040 : 1));
        const [column, row] = [(k) => k >= 5, (k) => k % 5 > 0];
        const results = (a, run, s = zeros(10)) => [run(a, s), s.every(Number.isFinite)];
        const b = () => zeros(10).fill(1);
        return [
          results(matrix(column), (a, tau) => lapack.zgeqrf(5, 5, a, 5, tau)),
          results(matrix(row), (a, tau) => lapack.zgelqf(5, 5, a, 5, tau)),
          results(matrix(column), (a, s) => lapack.zgesvd('N', 'N', 5, 2, a, 5, s, null, 1, null, 1)),
          results(matrix(column), (a, s) => lapack.zgesdd('N', 5, 2, a, 5, s, null, 1, null, 1)),
          results(matrix(column), (a, x) => lapack.zgelss(5, 2, 1, a, 5, x, 5, zeros(2), -1, ints(1)), b()),
          results(matrix(column), (a, x) => lapack.zgelsd(5, 2, 1, a, 5, x, 5, zeros(2), -1, ints(1)), b()),
        ];`);
      expect(outcomes).toEqual(Array(6).fill([0, true]));
    });

    it("meets none of LAPACK 3.12's hangs and new error codes", () => {
      const results = valueOf(`
        const column = () => doubles(Infinity, 0, 1, 0);
        const [one, other] = [column(), column()];
        return [
          [lapack.zgetf2(2, 1, one, 2, ints(1)), one.join()].join() === [lapack.zgetrf(2, 1, other, 2, ints(1)), other.join()].join(),
          lapack.dgecon_ec('1', 1, doubles(Infinity), 1, 1, zeros(1), checked),
          lapack.dsysv_aa_2stage('U', 0, 1, zeros(0), 1, zeros(1), 0, ints(0), ints(0), zeros(0), 1),
        ];`);
      expect(results).toEqual([true, -3, 0]);
    });
  },
  withTodays(['openblas']),
);
