// Eigenproblems on which the bare libraries go wrong, hang or end the process.
import { expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate } from '../support/child';

const PRELUDE = `
  const { createCollector, createContext } = require('blas-ec');
  const lapack = require('blas-ec/lapack');
  const doubles = (...values) => Float64Array.from(values);
  const zeros = (count) => new Float64Array(count);
  const ints = (...values) => Int32Array.from(values);
  const allNaN = (...arrays) => arrays.every((array) => array.every(Number.isNaN));
  const thrown = (action) => { try { action(); } catch (error) { return String(error); } };`;

describeBackends(
  'eigenproblems',
  (backend) => {
    const valueOf = (body) =>
      evaluate(`${PRELUDE} console.log(JSON.stringify((() => { ${body} })()));`, {
        env: { BLAS_EC_BACKEND: backend },
        timeout: 60_000,
      });

    it('syev and geev give INFO -4 and NaN eigenvalues for one Inf or NaN', () => {
      const results = valueOf(`
        return [NaN, Infinity].flatMap((bad) => [...'sdcz'].flatMap((p) => {
          const Type = 'sc'.includes(p) ? Float32Array : Float64Array;
          const complex = 'cz'.includes(p);
          const a = () => Type.from(complex ? [bad, 0, 0, 0, 0, 0, 2, 0] : [bad, 0, 0, 2]);
          const w = new Type(2);
          const parts = complex ? [new Type(4)] : [new Type(2), new Type(2)];
          return [
            [lapack[p + (complex ? 'heev' : 'syev')]('N', 'U', 2, a(), 2, w), allNaN(w)],
            [lapack[p + 'geev']('N', 'N', 2, a(), 2, ...parts, null, 1, null, 1), allNaN(...parts)],
          ];
        }));`);
      expect(results).toEqual(Array(16).fill([-4, true]));
    });

    it('stemr and syevr report nothing where their recurrences divide by zero', () => {
      const results = valueOf(`
        const { onReport, reports } = createCollector();
        const checked = [[2, 3], new Int32Array(64), createContext({ onReport })];
        const n = 41;
        const found = () => [ints(0), zeros(n), zeros(n * n), n];
        const isuppz = new Int32Array(2 * n);
        const a = zeros(n * n).map((_, k) => (k % (n + 1) === 1 ? 1 : 0));
        const [d, e] = [zeros(n), zeros(n).fill(1)];
        return [
          lapack.dstemr_ec('V', 'A', n, d, e, 0, 0, 0, 0, ...found(), n, isuppz, ints(1), ...checked),
          lapack.dsyevr_ec('V', 'A', 'L', n, a, n, 0, 0, 0, 0, 0, ...found(), isuppz, ...checked),
          reports,
        ];`);
      expect(results).toEqual([0, 0, []]);
    });

    it('a B that is not positive definite gives n + its order, and unset outputs go unreported', () => {
      const results = valueOf(`
        const infoArray = new Int32Array(64).fill(77);
        const [a, b] = [doubles(1, NaN, 0, 1), doubles(1, NaN, 0, -1)];
        const info = lapack.dsygv_ec(1, 'V', 'U', 2, a, 2, b, 2, doubles(NaN, NaN), [1, 1], infoArray);
        return [info, infoArray.subarray(6, 9).every((code) => code <= 0)];`);
      expect(results).toEqual([4, true]);
    });

    it('problems of order 0 and 1 come out right', () => {
      const results = valueOf(`
        const [w, z, basis, m] = [zeros(1), zeros(1), doubles(-1), ints(7)];
        return [
          lapack.dsbevd('V', 'U', 1, 1, doubles(3, 5), 2, w, z, 1), w[0], z[0],
          lapack.dstedc('V', 1, doubles(2), null, basis, 1), basis[0],
          lapack.dstegr('V', 'V', 0, null, null, 0, 1, 0, 0, 0, m, null, null, 1, null), m[0],
        ];`);
      expect(results).toEqual([0, 5, 1, 0, -1, 0, 0]);
    });

    it('a band wider than its matrix is solved even when it has to be scaled', () => {
      const results = valueOf(`
        const w = zeros(2);
        const info = lapack.dsbev('N', 'U', 2, 2, doubles(NaN, NaN, 2e300, NaN, 1e300, 2e300), 3, w, null, 1);
        return [info, ...w.map((value) => Math.round(value / 1e298))];`);
      expect(results).toEqual([0, 100, 300]);
    });

    it('contents that would hang a routine, or lead it out of its arrays, are refused', () => {
      const errors = valueOf(`
        const hsein = (wr, wi) => () => lapack.dhsein(
          'R', 'N', 'N', ints(1, 1), 2, zeros(4), 2, wr, wi, null, 1, zeros(6), 2, 3, ints(0), null, ints(0, 0, 0));
        const overlapping = zeros(9).fill(1);
        return [
          hsein(doubles(1, 1), zeros(2)),
          hsein(zeros(2), doubles(0, 1)),
          () => lapack.dgebak('P', 'R', 2, 1, 1, doubles(1, 1e6), 1, zeros(2), 2),
          () => lapack.dtrexc('N', 3, overlapping, 3, null, 1, ints(1), ints(3)),
          () => lapack.dstein(2, zeros(2), zeros(1), 1, zeros(2), ints(1, 0), ints(9, 0), zeros(2), 2, ints(0)),
          () => lapack.ddisna('E', 2 ** 30 - 1, 0, zeros(2), zeros(2)),
        ].map(thrown);`);
      const named = errors.map((error) => /^RangeError: (\w+: \w+)/.exec(error)?.[1]);
      expect(named).toEqual([
        'dhsein: wr',
        'dhsein: wi',
        'dgebak: scale',
        'dtrexc: t',
        'dstein: isplit',
        'ddisna: d',
      ]);
    });

    it('the complex tgsen stays inside B when most eigenvalues are selected', () => {
      const [info, ...dif] = valueOf(`
        require('blas-ec/testing').setGuardPages(true);
        const n = 6, ld = 8, dif = zeros(2);
        const triangle = (diagonal) => zeros(2 * (n + (n - 1) * ld)).map((_, k) => {
          const [i, j] = [(k >> 1) % ld, Math.floor(k / 2 / ld)];
          return i >= n ? NaN : k % 2 || i > j ? 0 : i === j ? diagonal(i) : 0.25;
        });
        const info = lapack.ztgsen(
          3, false, false, ints(1, 1, 1, 1, 1, 0), n, triangle((i) => i + 1), ld, triangle(() => 1), ld,
          zeros(2 * n), zeros(2 * n), null, 1, null, 1, ints(0), null, null, dif);
        return [info, ...dif];`);
      expect(info).toBe(0);
      expect(dif).toEqual(Array(2).fill(expect.toSatisfy((value) => value > 0.01 && value < 1)));
    });

    it('pbstf rejects a band whose middle row lies outside the matrix', () => {
      expect(valueOf(`return lapack.dpbstf('U', 2, 4, zeros(10).fill(1), 5);`)).toBe(-3);
    });

    it("an error in gees's select reaches the caller, and the next call works", () => {
      const results = valueOf(`
        const [sdim, wr] = [ints(0), zeros(2)];
        const gees = (select) => lapack.dgees('N', 'S', select, 2, doubles(1, 0, 1, 2), 2, sdim, wr, zeros(2), null, 1);
        const error = thrown(() => gees(() => { throw new Error('mine'); }));
        return [error, gees((re) => re > 1.5), sdim[0], Math.round(wr[0])];`);
      expect(results).toEqual(['Error: mine', 0, 1, 2]);
    });
  },
  withTodays(['netlib', 'openblas']),
);
