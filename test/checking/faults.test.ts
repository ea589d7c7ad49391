import { MAX_INFO_ARRAY } from 'blas-ec';
import { dgesv_ec } from 'blas-ec/lapack';
import { clearFaults, injectFault, withFault } from 'blas-ec/testing';
import { describe, expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { runNode } from '../support/child';
import { collecting, system } from './system';

describe('a fault', () => {
  it('lands in the chosen entry at the chosen call', () => {
    const { context, reports } = collecting();
    const options = {
      routine: 'dgetrf2',
      when: 'exit',
      occurrence: 3,
      argument: 'A',
      row: 2,
      column: 1,
      value: -Infinity,
    };
    const infoArray = new Int32Array(MAX_INFO_ARRAY);
    expect(withFault(options, () => dgesv_ec(...system(), [2, 2], infoArray, context))).toBe(3);
    expect([...infoArray.slice(6, 10)]).toEqual([2, 2, 3, 4]);
    expect(reports[0].origin).toEqual({
      path: ['dgesv', 'dgetrf', 'dgetrf2'],
      finding: { argument: 'a', when: 'exit', row: 2, column: 1, value: -Infinity },
    });
  });

  it('is planted at any flags, once', () => {
    const fault = injectFault({ routine: 'dgetrs', argument: 'b' });
    expect([fault.state, dgesv_ec(...system(), [1, 0]), fault.state]).toEqual([
      'waiting',
      4,
      'planted',
    ]);
    expect(dgesv_ec(...system(), [1, 0])).toBe(0);
  });

  it('can be removed', () => {
    const faults = [injectFault({ routine: 'dgetrs' }), injectFault({ routine: 'dgetrf' })];
    faults[0].remove();
    expect(faults.map(({ state }) => state)).toEqual(['removed', 'waiting']);
    clearFaults();
    expect(dgesv_ec(...system(), [2, 1])).toBe(0);
  });

  it('that cannot land is an error', () => {
    const solve = () => dgesv_ec(...system(), [2, 1]);
    expect(() => injectFault({ routine: 'dgemm' })).toThrow(/routine must be/);
    expect(() => injectFault({ routine: 'dgetrs', when: 'exit', argument: 'a' })).toThrow(
      /on exit \(b\)/,
    );
    expect(() => injectFault({ routine: 'dgetrs', row: 0 })).toThrow(/row must be at least 1/);
    expect(() => withFault({ routine: 'dgetrs', row: 3 }, solve)).toThrow(/did not read or define/);
    expect(() => withFault({ routine: 'dgetrs', occurrence: 2 }, solve)).toThrow(
      /not called often enough/,
    );
  });
});

/** What each driver reaches: in our own trees and a vendor's, and after the bar in a vendor's alone. */
const REACHED = {
  gesv: 'getrf getrf2 getrs',
  posv: 'potrf potrf2 potrs',
  geev: 'lascl gebal gehrd (or|un)ghr (or|un)gqr hseqr trevc3 gebak | gehd2 lahqr laqr0 trexc',
  syev: 'lascl (sy|he)trd (or|un)gtr (or|un)gql steqr sterf | (sy|he)td2',
  gesvd: 'lascl geqrf gelqf gebrd (or|un)gbr bdsqr | gebd2 lasq1',
  gels: 'lascl geqrf gelqf (or|un)mqr (or|un)mlq trtrs',
};

/** The drivers that are swept only where they are ours. */
const REACHED_IN_OURS = {
  gesdd: 'lascl geqrf gelqf gebrd bdsdc (or|un)mbr (or|un)mqr (or|un)mlq',
  gelsd: 'lascl geqrf gelqf gebrd lalsd (or|un)mbr',
  syevd: 'lascl (sy|he)trd stedc (or|un)mtr sterf',
  syevr: '(sy|he)trd stemr (or|un)mtr',
  sygvd: 'potrf (sy|he)gst (sy|he)evd stedc',
};

describeBackends(
  'faults in every routine beneath a driver',
  (selector) => {
    const isOurs = selector === 'builtin';
    const drivers = Object.entries(isOurs ? { ...REACHED, ...REACHED_IN_OURS } : REACHED);
    it.each(drivers)('%s: they show at the right entries of every ancestor', (driver, reached) => {
      const env = { BLAS_EC_BACKEND: selector, BLAS_EC_HOOKS: isOurs ? '0' : '1' };
      const { status, stdout, stderr } = runNode(
        ['--import', 'tsx', 'test/checking/fault-sweep.ts', driver],
        { env },
      );
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      const expected = reached
        .split(' | ')
        .slice(0, isOurs ? 1 : 2)
        .join(' ')
        .split(' ');
      for (const families of JSON.parse(stdout)) {
        for (const family of expected)
          expect(families).toContainEqual(expect.stringMatching(`^${family}$`));
      }
    });
  },
  withTodays(['builtin', 'netlib', 'openblas']).filter((label) => label !== 'mkl'),
);
