// Finite problems that vendors get wrong. Ours must get them right, and be used for them even when
// a vendor is named.
import { qz } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { describeFinite, rounded } from '../support/finite';

describeFinite(
  'finite problems',
  (valueOf) => {
    it('with tied eigenvalues give as many as were asked for', () => {
      const results = valueOf(`
        return ['dsyevr', 'dsyevx'].map((name) => {
          const [m, w] = [ints(1), zeros(4)];
          const a = byRows([-1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, -1]);
          return [lapack[name]('V', 'I', 'U', 4, a, 4, 0, 0, 4, 4, 0, m, w, zeros(4), 4, ints(4)), shown(w, m[0])];
        });`);
      expect(results).toEqual(Array(2).fill([0, [rounded(Math.SQRT2)]]));
    });

    it('take an interval to be open below and closed above, exactly', () => {
      const results = valueOf(`
        return [[1, 3], [0, 1], [3, 4]].flatMap(([low, high]) => [...'NV'].map((jobz) => {
          const [m, w] = [ints(1), zeros(2)];
          lapack.dstevx(jobz, 'V', 2, doubles(2, 2), doubles(1), low, high, 0, 0, 0, m, w, zeros(4), 2, ints(2));
          return shown(w, m[0]);
        }));`);
      expect(results).toEqual([[3], [3], [1], [1], [], []]);
    });

    it('count the eigenvalues in an interval, though a pivot would overflow', () => {
      const counts = valueOf(`
        return [1, 2 ** 1010].map((unit) => {
          const [d, e, m] = [doubles(2 * unit, 0, -unit), doubles(256 * unit, 256 * unit), ints(1)];
          lapack.dstevx('N', 'V', 3, d, e, 0, h, 0, 0, 0, m, zeros(3), null, 1, null);
          return m[0];
        });`);
      expect(counts).toEqual([2, 2]);
    });

    it('with tied, zero or large singular values give those that were selected', () => {
      const results = valueOf(`
        const select = (name, n, a, ...range) => {
          const [ns, s, u, vt] = [ints(1), ...[n, n * n, n * n].map((length) => new a.constructor(length))];
          const [letter, ...bounds] = range;
          return [lapack[name]('V', 'V', letter, n, n, a, n, ...bounds, ns, s, u, n, vt, n), shown(s, ns[0])];
        };
        const corner = (n) => zeros(n * n).map((_, k) => Number(k === n * n - 2));
        return [
          select('dgesvdx', 4, corner(4), 'I', 0, 0, 2, 2),
          select('dgesvdx', 40, corner(40), 'I', 0, 0, 2, 2),
          select('dgesvdx', 4, byRows([1, 0, 0, 0], [0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 0, 1]), 'I', 0, 0, 3, 4),
          select('sgesvdx', 2, Float32Array.of(3e12, 0, 0, 1e12), 'V', 2e12, 4e12, 0, 0),
        ];`);
      expect(results).toEqual([
        [0, [0]],
        [0, [0]],
        [0, [1, rounded((Math.sqrt(5) - 1) / 2)]],
        [0, [rounded(Math.fround(3e12))]],
      ]);
    });

    it('near overflow get their answers', () => {
      const results = valueOf(`
        const results = {};
        const [m, w, wi] = [ints(1), zeros(3), zeros(2)];
        const a = byRows([-0.77, 7.3e153, 0.019], [0, 1.5e308, 7.1e152], [0, 0, 0.36]);
        results.syevr = [lapack.dsyevr_ec('V', 'A', 'U', 3, a, 3, 0, 0, 0, 0, 0, m, w, zeros(9), 3, ints(6), checked), m[0], w[2]];
        results.hseqr = [lapack.dhseqr_ec('E', 'N', 2, 1, 2, byRows([h, h], [h, -h]), 2, w, wi, null, 1, checked), shown(w, 2)];

        const inverse = doubles(h, h);
        results.trtri = [lapack.ztrtri_ec('U', 'N', 1, inverse, 1, checked), shown(inverse.map((x) => x * h))];
        const [x, y] = [doubles(h, 0), doubles(1.5e308, 0)];
        results.gbsv = [lapack.zgbsv_ec(1, 0, 0, 1, doubles(h, h), 1, ints(1), x, 1, checked), shown(x)];
        const info = lapack.zgelsy_ec(1, 1, 1, doubles(1.5e308, 1.5e308), 1, y, 1, ints(1), 1e-9, m, checked);
        results.gelsy = [info, m[0], shown(y)];

        const [column, tau] = [doubles(h, 5e307), zeros(1)];
        lapack.dgeqrfp(2, 1, column, 2, tau);
        const r = column[0];
        lapack.dorgqr(2, 1, 1, column, 2, tau);
        results.geqrfp = shown(column.map((q) => q * r));
        results.qr = Math.abs(require('blas-ec').qr([[9e307], [1]]).r[0][0]);
        return results;`);
      expect(results).toEqual({
        syevr: [0, 3, 1.5e308],
        hseqr: [0, [1, -1].map((sign) => rounded(sign * Math.SQRT2 * 1e308))],
        trtri: [0, [0.5, -0.5]],
        gbsv: [0, [0.5, -0.5]],
        // The factor that is left in A does overflow, and INFO says so.
        gelsy: [1, 1, [0.5, -0.5]],
        geqrfp: [1e308, 5e307],
        qr: 9e307,
      });
    });

    it('whose pencil overflows on the way say so', () => {
      const [info, path] = valueOf(`
        const { createCollector, createContext } = require('blas-ec');
        const { onReport, reports } = createCollector();
        const [a, b] = [byRows([1e10, 1, 1], [1, 1, 1], [1, 1, 2]), byRows([1e-300, 0, 0], [0, 1, 0], [0, 0, 1])];
        const run = (...rest) => lapack.dsygvx_ec(1, 'V', 'I', 'U', 3, a.slice(), 3, b.slice(), 3, 0, 0, 1, 2, 0, ints(1), zeros(3), zeros(6), 3, ints(3), ...rest);
        run([2, 2], null, createContext({ onReport }));
        return [run(checked), reports[0].origin.path];`);
      expect(info).toBeGreaterThan(0);
      expect(path).toEqual(['dsygvx', 'dsygst']);
    });

    it('keep the eigenvalues that need balancing, and the eigenvectors that it spoils', () => {
      const { vector, values } = valueOf(`
        const { values: lambda, vectors } = eig([[0, 1e-32], [1, 1]]);
        const j = lambda.findIndex(({ re }) => Math.abs(re) < 0.5);
        // Beside that matrix, D (3 I + ones) D⁻¹ for a D that spans 200 orders of magnitude.
        const both = eig([[0, 1e-32, 0, 0, 0], [1, 1, 0, 0, 0], [0, 0, 4, 1e100, 1e200], [0, 0, 1e-100, 4, 1e100], [0, 0, 1e-200, 1e-100, 4]]);
        return { vector: shown(vectors.map((row) => row[j].re * Math.sign(vectors[0][j].re))), values: shown(both.values.map(({ re }) => re).sort((x, y) => y - x), 4) };`);
      expect(vector).toEqual([1, -1].map((sign) => rounded(sign * Math.SQRT1_2)));
      expect(values).toEqual([6, 3, 3, 1]);
    });

    it('have condition numbers and singular values at any scale', () => {
      const results = valueOf(`
        const tiny = [[1e-310, 0], [0, 1e-310]];
        const orders = [1, 2, Infinity];
        return [
          cond([[h, h], [0, h]], 1),
          shown(orders.map((order) => cond(tiny, order))),
          shown([cond([[1.5 * h, 1.5 * h], [-1.5 * h, 1.5 * h]])]),
          shown(inv([[h, h], [0, h]], { illConditioned: 'throw' }).flat().map((x) => x * h)),
          Object.is(svd([[1, 0], [0, -0]]).s[1], 0),
        ];`);
      expect(results).toEqual([4, [1, 1, 1], [1], [1, -1, 0, 1], true]);
    });

    it('of subnormal numbers are solved to full accuracy, by every way in', () => {
      const results = valueOf(`
        const system = (n) => {
          const a = zeros(n * n).map((_, k) => (k % (n + 1) === 0 ? 2 * n + 1 : 1) * 2 ** -1068);
          return [a, zeros(n).fill(3 * n * 2 ** -1068)];
        };
        return [3, 20, 70].flatMap((n) => {
          const [[a, x], [b, y]] = [system(n), system(n)];
          lapack.dgesv(n, 1, a, n, ints(n), x, n);
          lapack.dposv_ec('L', n, 1, b, n, y, n, [2, 1]);
          return [...new Set([...shown(x), ...shown(y)])];
        });`);
      expect(results).toEqual([1, 1, 1]);
    });

    it('blame an Inf on the argument that holds it', () => {
      const results = valueOf(`
        const bad = () => byRows([1, Infinity], [1, 1]);
        return [
          lapack.dgels_ec('N', 2, 2, 1, bad(), 2, doubles(1, 1), 2, checked),
          lapack.dgecon_ec('1', 2, bad(), 2, 1, zeros(1), checked),
          lapack.zgetf2_ec(2, 1, doubles(Infinity, 0, 1, 0), 2, ints(1), checked),
        ];`);
      expect(results).toEqual([-5, -3, -3]);
    });
  },
  ['builtin', 'openblas', 'netlib'],
);

it('keeps the small eigenvalues of a graded tridiagonal matrix, whose product is its determinant', () => {
  const n = 120;
  const d = Float64Array.from({ length: n }, (_, i) => 2 ** (-i / 2));
  const e = d.subarray(1).map((next, i) => 0.4 * Math.sqrt(d[i] * next));
  // The determinant over the product of the diagonal, pivot by pivot.
  let [pivot, expected] = [1, 1];
  for (let i = 1; i < n; i++) expected *= pivot = 1 - 0.16 / pivot;
  const values = d.slice();
  expect(lapack.dsterf(n, values, e)).toBe(0);
  const ratio = values.reduce((product, value, i) => (product * value) / d[n - 1 - i], 1);
  expect(ratio / expected).toBeCloseTo(1, 11);
});

it('splits a real pencil of order 2 whose B has two tiny pivots', () => {
  const a = [
    [0.7, -0.4],
    [0.3, 0.9],
  ];
  for (let digits = 2; digits < 15; digits++) {
    const b = [
      [0.6 * 10 ** -digits, 0.5],
      [0, 0.8 * 10 ** -digits],
    ];
    expect(qz(a, b, { verify: true }).s[1][0]).toBe(0);
  }
});
