import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setTimeout } from 'node:timers/promises';
import {
  createContext,
  getFlagsToReport,
  REPORT_CHANNEL,
  setFlagsToReport,
  withContext,
} from 'blas-ec';
import { dgesv, dgesv_ec } from 'blas-ec/lapack';
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { collecting, singular, system, withNaN } from './system';

describe('a context', () => {
  it('keeps a clamped copy of its flags', () => {
    const context = createContext();
    expect(getFlagsToReport(context)).toEqual([0, 0]);
    const flags = [5, 4];
    setFlagsToReport(context, flags);
    flags[0] = 0;
    expect(getFlagsToReport(context)).toEqual([2, 3]);
  });

  it('is refused when it is not one', () => {
    expect(() => createContext({ onReport: 'print' })).toThrow(TypeError);
    expect(() => setFlagsToReport({}, [1, 1])).toThrow(TypeError);
    expect(() => withContext(undefined, () => 0)).toThrow(TypeError);
  });

  it('whose reporter throws gets every report, after the work is done', () => {
    let heard = 0;
    const onReport = () => {
      throw new Error(`report ${++heard}`);
    };
    const args = withNaN();
    expect(() => dgesv_ec(...args, [2, 3], null, createContext({ onReport }))).toThrow('report 1');
    expect([heard, ...args[5]]).toEqual([6, NaN, NaN]);
    expect(dgesv_ec(...system(), [2, 3])).toBe(0);
  });

  it('whose reporter calls the library gets the same reports', () => {
    const solveIn = (context) => dgesv_ec(...withNaN(), [2, 3], null, context);
    const quiet = collecting();
    solveIn(quiet.context);
    const heard = [];
    const onReport = (report) => heard.push([report, dgesv(...singular())]);
    solveIn(createContext({ onReport }));
    expect(heard).toHaveLength(6);
    expect(heard).toEqual(quiet.reports.map((report) => [report, 2]));
  });
});

describe('an ambient context', () => {
  it('makes legacy calls report, and leaves them their legacy INFO', () => {
    const { context, reports } = collecting([1, 2]);
    expect(withContext(context, () => dgesv(...withNaN()))).toBe(0);
    dgesv(...withNaN());
    expect(reports.map(({ info }) => info)).toEqual([-3]);
    expect(withContext(collecting([-1, 0]).context, () => dgesv(...singular()))).toBe(2);
  });

  it('serves _ec calls that name none', () => {
    const [ambient, own] = [collecting([1, 2]), collecting()];
    withContext(ambient.context, () => {
      dgesv_ec(...withNaN(), [0, 4]);
      dgesv_ec(...singular(), [0, 2], null, own.context);
      dgesv_ec(...withNaN(), [0, 0]);
    });
    expect([ambient, own].map(({ reports }) => reports.map(({ info }) => info))).toEqual([
      [-3],
      [2],
    ]);
  });

  it('follows its own task through awaits', async () => {
    const task = async (make, delay) => {
      const { context, reports } = collecting([1, 2]);
      await withContext(context, async () => {
        await setTimeout(delay);
        dgesv(...make());
      });
      return reports.map(({ info }) => info);
    };
    expect(await Promise.all([task(withNaN, 9), task(system, 5), task(singular, 1)])).toEqual([
      [-3],
      [],
      [2],
    ]);
  });
});

it('publishes reports on a diagnostics channel', () => {
  const heard = [];
  const listener = ({ routine, info }) => heard.push([routine, info]);
  subscribe(REPORT_CHANNEL, listener);
  dgesv_ec(...withNaN(), [1, 2]);
  dgesv_ec(...withNaN(), [1, 1]);
  unsubscribe(REPORT_CHANNEL, listener);
  expect(heard).toEqual([['dgesv', -3]]);
});

describe('BLAS_EC_FLAGS', () => {
  const program = `const { dgesv } = require('blas-ec/lapack');
    console.log(dgesv(1, 1, Float64Array.of(NaN), 1, new Int32Array(1), Float64Array.of(1), 1));`;
  const runWith = (BLAS_EC_FLAGS) => runNode(['-e', program], { env: { BLAS_EC_FLAGS } });

  it('switches tracing on for an unchanged program', () => {
    expect(runWith('')).toMatchObject({ status: 0, stdout: '0\n', stderr: '' });
    const { stdout, stderr } = runWith('2, 3');
    expect(stdout).toBe('0\n');
    expect(stderr.match(/^blas-ec: \w+/gm)).toEqual(
      ['dgetrf2', 'dgetrf', 'dgetrs', 'dgesv'].map((name) => `blas-ec: ${name}`),
    );
  });

  it('is an error when it is not two integers', () => {
    expect(runWith('on').stderr).toContain('BLAS_EC_FLAGS must be two integers');
  });
});
