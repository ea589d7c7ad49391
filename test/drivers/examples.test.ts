// Small systems whose every code is known, and the faults that vendors have on them.
import {
  createCollector,
  createContext,
  getSimdLevel,
  listSimdLevels,
  MAX_INFO_ARRAY,
} from 'blas-ec';
import { expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { PRECISIONS } from './dense';

function solve(precision, rows, rhs, flags) {
  const collector = createCollector();
  const infoArray = new Int32Array(MAX_INFO_ARRAY);
  const b = precision.array(rhs.map((value) => [value]));
  const info = precision.routine('gesv_ec')(
    2,
    1,
    precision.array(rows),
    2,
    new Int32Array(2),
    b,
    2,
    flags,
    infoArray,
    createContext(collector),
  );
  const reports = collector.reports.map(({ routine, info }) => `${routine.slice(1)} ${info}`);
  return { info, entries: [...infoArray.slice(0, 10)], x: precision.realParts(b), reports };
}

const exceptional = expect.toSatisfy((value) => !Number.isFinite(value));

// prettier-ignore
const examplesIn = ({ huge }, root = Math.sqrt(huge) * 1e3) => [
  ['a clean system', [[2, 1], [1, 3]], [3, 4], [0, 2, 1, 0, 2, 2, 0, 0, 0, 0], [1, 1]],
  ['a NaN in A', [[1, 0], [NaN, 2]], [0, 1], [0, 2, 1, -3, 2, 2, 3, 2, 4, 4], [NaN, NaN]],
  ['an Inf in b', [[2, 1], [1, 3]], [Infinity, 4], [0, 2, 1, -6, 2, 2, 0, 3, 0, 4], [exceptional, exceptional]],
  ['an overflow in the factors', [[1, huge], [-1, huge]], [1, 1], [0, 2, 1, 3, 2, 2, 2, 0, 3, 2], [1, 0]],
  ['an overflow in the solve', [[1 / root, 0], [0, 1]], [root, 1], [0, 2, 1, 4, 2, 2, 0, 2, 0, 3], [Infinity, 1]],
  ['a singular A and a NaN in b', [[1, 2], [2, 4]], [NaN, 1], [2, 2, 1, 2, 2, 2, 0, 3, 0, -1], [NaN, 1]],
];

it('runs at the SIMD level that was asked for', () => {
  expect(getSimdLevel()).toBe(process.env.BLAS_EC_SIMD ?? listSimdLevels()[0]);
});

describeBackends('the drivers', () => {
  for (const precision of PRECISIONS) {
    const { letter, array, realParts, routine, subnormal } = precision;
    const examples = examplesIn(precision);

    it.each(examples)(`${letter}gesv_ec on %s`, (_, a, b, entries, x) => {
      expect(solve(precision, a, b, [2, 1])).toEqual({ info: entries[3], entries, x, reports: [] });

      const [legacy, , , info, ...rest] = entries;
      const own = [legacy, 1, 1, info, ...rest.slice(0, 4), -1, -1];
      expect(solve(precision, a, b, [1, 1])).toMatchObject({ info, entries: own, x });
      const none = [legacy, 0, 1, legacy, 2, 2, -1, -1, -1, -1];
      expect(solve(precision, a, b, [0, 1])).toMatchObject({ info: legacy, entries: none, x });
    });

    it(`${letter}gesv_ec reports from every routine at HOW = 3`, () => {
      const reportsOf = ([, a, b], flags) => solve(precision, a, b, flags).reports.join(', ');
      expect(reportsOf(examples[1], [2, 3])).toBe(
        'getrf2 -3, getrf2 -3, getrf2 -3, getrf -3, getrs -4, gesv -3',
      );
      expect(reportsOf(examples[5], [1, 3])).toBe('getrf2 1, getrf2 2, getrf 2, gesv 2');
      expect(reportsOf(examples[1], [2, 2])).toBe('gesv -3');
    });

    it(`${letter}gesv solves a system of subnormal numbers`, () => {
      const scaled = (rows) => array(rows.map((row) => row.map((value) => value * subnormal)));
      const b = scaled([[3], [4]]);
      expect(
        routine('gesv')(
          2,
          1,
          scaled([
            [2, 1],
            [1, 3],
          ]),
          2,
          new Int32Array(2),
          b,
          2,
        ),
      ).toBe(0);
      for (const x of realParts(b)) expect(x).toBeCloseTo(1, 10);
    });

    it(`${letter}getrf keeps its pivots in place on a matrix of NaNs`, () => {
      const ipiv = new Int32Array(8);
      expect(
        routine('getrf')(8, 8, new precision.Type(64 * precision.parts).fill(NaN), 8, ipiv),
      ).toBe(0);
      expect([...ipiv]).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    });

    it.each(['U', 'L'])(`${letter}potrf %s fails on a NaN`, (uplo) => {
      for (const family of ['potrf', 'potrf2']) {
        expect(
          routine(family)(
            uplo,
            2,
            array([
              [4, NaN],
              [NaN, 4],
            ]),
            2,
          ),
        ).toBe(2);
      }
    });

    it(`${letter}gesv_ec and ${letter}posv_ec show a failure in X at WHAT = -1`, () => {
      expect(
        solve(
          precision,
          [
            [1, 2],
            [2, 4],
          ],
          [1, 1],
          [-1, 3],
        ),
      ).toEqual({
        info: 0,
        entries: Array(10).fill(0),
        x: [exceptional, exceptional],
        reports: [],
      });
      const b = array([[1], [1]]);
      expect(
        routine('posv_ec')(
          'L',
          2,
          1,
          array([
            [1, 2],
            [2, 1],
          ]),
          2,
          b,
          2,
          [-1, 0],
        ),
      ).toBe(0);
      expect(realParts(b)).toEqual([NaN, NaN]);
    });
  }
});
