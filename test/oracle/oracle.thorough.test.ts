// The product against fortran-ref, which shares nothing with it.
import { createCollector, createContext, MAX_INFO_ARRAY } from 'blas-ec';
import * as blas from 'blas-ec/blas';
import * as lapack from 'blas-ec/lapack';
import { arrayTypeOf, isSingle, partsOf, PRECISIONS } from '#lib/catalog/precision';
import { isDeepStrictEqual } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { createRandom } from '../support/random';
import { describeWithFortran, runProblems, runVectors } from './fortran';
import { EXCEPTIONAL, problemOf, rangeOf } from './problems';

const pairsOf = (whats, hows) => whats.flatMap((what) => hows.map((how) => [what, how]));
const FLAG_PAIRS = pairsOf([-1, 0, 1, 2], [0, 1, 2, 3, 4]);
const BEYOND_THE_ENDS = pairsOf([-7, 2, 9], [-3, 3, 11]);
const UNTOUCHED = 77;

const LEGACY_ARGUMENTS = {
  gesv: 'n nrhs a lda ipiv b ldb',
  getrf: 'm n a lda ipiv',
  getrf2: 'm n a lda ipiv',
  getrs: 'trans n nrhs a lda ipiv b ldb',
};

function runProduct(problem, { flags, contextFlags }) {
  const { precision, family, a, b, ipiv } = problem;
  const values = { ...problem, a: a.slice(), b: b.slice(), ipiv: ipiv.slice() };
  const { onReport, reports } = createCollector();
  const infoArray = new Int32Array(MAX_INFO_ARRAY).fill(UNTOUCHED);
  const info = lapack[`${precision}${family}_ec`](
    ...LEGACY_ARGUMENTS[family].split(' ').map((name) => values[name]),
    ...[flags, infoArray, createContext({ onReport, flags: contextFlags })],
  );
  return {
    info,
    infoArray: [...infoArray.subarray(0, infoArray.findLastIndex((x) => x !== UNTOUCHED) + 1)],
    reports: reports.map(({ routine, infoArray }) => ({ routine, infoArray: [...infoArray] })),
    b: values.b,
  };
}

/** Of the solution only the exceptional places count: its digits depend on rounding. */
function observable({ b, ...protocol }, precision) {
  const parts = partsOf(precision);
  const spoilt = new Set();
  b.forEach((value, k) => Number.isFinite(value) || spoilt.add(Math.floor(k / parts)));
  return { ...protocol, spoilt: [...spoilt] };
}

function compareOnProblems(title, { count, sizes, families, extraFlags, backends }) {
  describe(title, () => {
    let problems, expected;
    beforeAll(() => {
      const random = createRandom(count);
      const contextFlags = () => random.pick([undefined, ...FLAG_PAIRS, ...BEYOND_THE_ENDS]);
      problems = Array.from({ length: count }, (_, i) => ({
        ...problemOf(random, PRECISIONS[i % 4], random.pick(families), () => random.pick(sizes)),
        runs: [...FLAG_PAIRS, ...extraFlags].map((flags) => ({
          flags,
          contextFlags: contextFlags(),
        })),
      }));
      expected = runProblems(problems);
    });

    it('is tested on exceptions that come in and on ones that arise', () => {
      const [states, codes] = [new Set(), new Set()];
      for (const { infoArray } of expected.flat()) {
        infoArray.slice(6).forEach((entry, k) => (k < infoArray[4] ? states : codes).add(entry));
      }
      // An exception in an LU tree never goes away, so none is seen by a deeper call alone.
      expect([...states]).toEqual(expect.arrayContaining([-1, 0, 2, 3]));
      expect([...codes].sort()).toEqual([-1, 0, 2, 3, 4]);
    });

    const suite = () => {
      it('agrees on INFO, infoArray, the reports and what is exceptional in X', () => {
        problems.forEach((problem, i) => {
          const { precision, family, trouble, m, n, nrhs } = problem;
          problem.runs.forEach((run, k) => {
            const ours = observable(runProduct(problem, run), precision);
            const theirs = observable(expected[i][k], precision);
            if (isDeepStrictEqual(ours, theirs)) return;
            const name = `problem ${i}: ${precision}${family} ${m}×${n}, ${nrhs} right-hand sides`;
            expect(ours, `${name}, ${trouble}, ${JSON.stringify(run)}`).toEqual(theirs);
          });
        });
      });
    };
    describeBackends('the product', suite, backends);
  });
}

describeWithFortran('fortran-ref', () => {
  it.each([
    [[2, 1, 1, 3], [3, 4], '0 2 1 0 2 2 0 0 0 0', [1, 1], 0],
    [[1, NaN, 0, 2], [0, 1], '0 2 1 -3 2 2 3 2 4 4', [NaN, NaN], 6],
    [[1, -1, 1e308, 1e308], [1, 1], '0 2 1 3 2 2 2 0 3 2', [1, 0], 5],
    [[1e-200, 0, 0, 1], [1e200, 1], '0 2 1 4 2 2 0 2 0 3', [Infinity, 1], 2],
    [[1, 2, 2, 4], [NaN, 1], '2 2 1 2 2 2 0 3 0 -1', [NaN, 1], 4],
  ])('solves A = %j, b = %j as worked out by the rules', (a, b, infoArray, x, reports) => {
    const shape = { trans: 'N', m: 2, n: 2, nrhs: 1, lda: 2, ldb: 2, ipiv: [0, 0] };
    const runs = [{ flags: [2, 1] }, { flags: [2, 3] }];
    const [[quiet, loud]] = runProblems([{ precision: 'd', family: 'gesv', ...shape, a, b, runs }]);
    expect(quiet.infoArray.join(' ')).toBe(infoArray);
    expect(quiet.b).toEqual(x);
    expect(loud.reports).toHaveLength(reports);
  });

  compareOnProblems('small problems', {
    count: 2000,
    sizes: [0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 12, 17],
    families: ['gesv', 'gesv', 'getrf', 'getrf2', 'getrs'],
    extraFlags: BEYOND_THE_ENDS,
    backends: ['builtin', 'openblas', 'netlib'],
  });

  compareOnProblems('problems around the panel width', {
    count: 96,
    sizes: [63, 64, 65, 66, 90, 128, 129],
    families: ['gesv', 'gesv', 'getrf'],
    extraFlags: [],
  });

  describe('vectors', () => {
    const random = createRandom(1);
    const cases = Array.from({ length: 2000 }, (_, i) => {
      const precision = PRECISIONS[i % 4];
      const [n, incx] = [random.pick([0, 1, 2, 3, 10, 33, 130]), random.pick([1, 1, 2, 0, -1])];
      const top = rangeOf(precision) - 1;
      const scale = 2 ** random.pick([0, 0, top, top - 5, top / 2, -top / 2, -top, -top - 12]);
      // Eighths make ties, which must go to the first.
      const entry = random.pick([() => random.signed(), () => (random.below(15) - 7) / 8]);
      const length = partsOf(precision) * Math.max(1, n * Math.abs(incx));
      const x = arrayTypeOf(precision).from({ length }, () => 1.99 * entry() * scale);
      for (let k = random.pick([0, 0, 1, 3]); k > 0; k--) {
        x[random.below(length)] = random.pick(EXCEPTIONAL);
      }
      return { precision, n, incx, x };
    });
    let expected;
    beforeAll(() => void (expected = runVectors(cases)));

    describeBackends('the product', () => {
      it('agrees on i?amax', () => {
        const ours = cases.map(({ precision, n, x, incx }) =>
          blas[`i${precision}amax`](n, x, incx),
        );
        expect(ours).toEqual(expected.map(({ iamax }) => iamax));
      });

      it('agrees on nrm2 to a few ulps', () => {
        const names = { s: 'snrm2', d: 'dnrm2', c: 'scnrm2', z: 'dznrm2' };
        cases.forEach(({ precision, n, x, incx }, i) => {
          const [ours, theirs] = [blas[names[precision]](n, x, incx), expected[i].nrm2];
          if (!Number.isFinite(theirs)) return expect(ours, `case ${i}`).toBe(theirs);
          const [epsilon, least] = isSingle(precision) ? [2 ** -23, 2 ** -149] : [2 ** -52, 5e-324];
          const ulp = Math.max(epsilon * theirs, least);
          expect(Math.abs(ours - theirs), `case ${i}`).toBeLessThanOrEqual(8 * ulp);
        });
      });
    });
  });
});
