// What is particular to routines that run in a vendor: workspaces, predicates and missing hooks.
import { BackendError } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate } from '../support/child';

const { dgees, dgesdd, dsbev, queryWorkspace, sgesdd } = lapack;
const reals = (length) => new Float64Array(length);
const N = 30_000;

it('exports an _ec form beside at least 700 legacy routines', () => {
  const checked = Object.keys(lapack).filter((name) => name.endsWith('_ec'));
  expect(checked.length).toBeGreaterThanOrEqual(700);
  for (const name of checked) expect(lapack[name.slice(0, -3)].name).toBe(name.slice(0, -3));
});

it('answers a call without arrays as queryWorkspace does, on the default back end too', () => {
  const [queried, called] = evaluate(`const { queryWorkspace, sgesdd } = require('blas-ec/lapack');
    const { info } = queryWorkspace('sgesdd', { jobz: 'S', m: ${N}, n: ${N} });
    let called = 0;
    try { called = sgesdd('S', ${N}, ${N}, null, ${N}, null, null, ${N}, null, ${N}); } catch {}
    console.log(JSON.stringify([info, called]));`);
  expect(called).toBe(queried);
});

describeBackends(
  'workspaces',
  (BLAS_EC_BACKEND, label) => {
    const wide = label.endsWith('64');

    it('are sized for sgesdd at n = 30,000 without being allocated', () => {
      const { query, megabytes } = evaluate(
        `const query = require('blas-ec/lapack').queryWorkspace('sgesdd', { jobz: 'S', m: ${N}, n: ${N} });
        console.log(JSON.stringify({ query, megabytes: process.resourceUsage().maxRSS / 1024 }));`,
        { env: { BLAS_EC_BACKEND } },
      );
      expect(query.info).toBe(wide ? 0 : -12);
      expect(query.sizes.work).toBeGreaterThanOrEqual(4 * N * N + 7 * N);
      expect(query.sizes.iwork).toBe(8 * N);
      expect(megabytes).toBeLessThan(300);
    });

    it('that cannot be counted are refused before the arrays are looked at', () => {
      const call = () => sgesdd('S', N, N, null, N, null, null, N, null, N);
      if (wide) expect(call).toThrow(/^sgesdd: a must be/);
      else expect(call()).toBe(-12);
    });

    it('are what the vendor asks for, and the query checks its arguments', () => {
      expect(queryWorkspace('dgeqrf', { m: 500, n: 400 })).toEqual({
        info: 0,
        sizes: {
          work: label.startsWith('mkl') ? expect.toSatisfy((size) => size > 400) : 400 * 32,
        },
      });
      expect(queryWorkspace('dgeqrf', { m: 500, n: 400, lda: 499 }).info).toBe(-4);
      expect(() => queryWorkspace('dgeqrf', { m: 500 })).toThrow(/^dgeqrf: n must be/);
      expect(() => queryWorkspace('dgeqrf', { m: 5, n: 4, k: 3 })).toThrow(/"k" is not/);
      expect(() => queryWorkspace('dgeqfr', {})).toThrow(/name must be a LAPACK routine's/);
    });
  },
  withTodays(['netlib', 'openblas', 'openblas64']),
);

describeBackends(
  'a selecting predicate',
  () => {
    const schur = (a, select, wr = reals(2), sdim = new Int32Array(1)) => ({
      info: dgees('N', 'S', select, 2, a, 2, sdim, wr, reals(2), null, 1),
      first: wr[0],
      selected: sdim[0],
    });
    const triangular = () => Float64Array.of(1, 0, 5, -3);

    it('may call the library itself', () => {
      const select = (re) =>
        dgesdd('N', 1, 1, reals(1), 1, reals(1), null, 1, null, 1) === 0 && re < 0;
      expect(schur(triangular(), select)).toEqual({ info: 0, first: -3, selected: 1 });
    });

    it('that throws leaves the arrays as they were', () => {
      const a = triangular();
      expect(() => schur(a, () => JSON.parse('{'))).toThrow(SyntaxError);
      expect(a).toEqual(triangular());
    });

    it('cannot free the memory that the vendor is using', () => {
      const a = triangular();
      const select = (re) =>
        (a.length === 0 || structuredClone(a, { transfer: [a.buffer] })) && re < 0;
      expect(schur(a, select)).toEqual({ info: 0, first: -3, selected: 1 });
    });
  },
  ['builtin', 'netlib', 'openblas64'],
);

describeBackends(
  'a LAPACK that cannot be watched',
  (BLAS_EC_BACKEND) => {
    it('leaves its call sites unchecked, and is guarded all the same', () => {
      const results = evaluate(
        `const run = (corner) => {
          const infoArray = new Int32Array(32), w = new Float64Array(2);
          require('blas-ec/lapack').dsyev_ec('N', 'U', 2, Float64Array.of(corner, 0, 0, 2), 2, w, [2, 1], infoArray);
          return [infoArray[3], String(w), [...new Set(infoArray.slice(8, 8 + infoArray[5]))]];
        };
        console.log(JSON.stringify([require('blas-ec').getBackend().watchable, run(1), run(NaN)]));`,
        { env: { BLAS_EC_BACKEND, BLAS_EC_HOOKS: '0' } },
      );
      expect(results).toEqual([false, [0, '1,2', [-1]], [-4, 'NaN,NaN', [-1]]]);
    });
  },
  ['netlib'],
);

describeBackends(
  'a routine that needs a vendor',
  () => {
    it('says what to install', () => {
      const call = () => dsbev('N', 'U', 1, 0, reals(1), 1, reals(1), null, 1);
      expect(call).toThrow(BackendError);
      expect(call).toThrow(/^dsbev needs .*libopenblas0-pthread/);
    });
  },
  ['builtin'],
);
