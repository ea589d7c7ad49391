// Stopping a call, ending the process during one, and what a long queue holds.
import { FormatError } from 'blas-ec';
import * as later from 'blas-ec/promises';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../support/child';
import { scratchFolder } from '../support/scratch';

const { file, folder } = scratchFolder();

const inChild = (body, options) =>
  evaluate(
    `const ec = require('blas-ec'), later = require('blas-ec/promises');
    const { setTimeout: sleep } = require('node:timers/promises');
    const matrix = (n) => {
      const data = new Float64Array(n * n);
      for (let k = 0, state = 1; k < n * n; k++) data[k] = (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
      return { data, shape: [n, n] };
    };
    (async () => { ${body} })().then((value) => console.log(JSON.stringify(value)));`,
    options,
  );

// Left to run, each of these calls would outlast the child's time limit.
const SLOW = { env: { BLAS_EC_THREADS: '1', BLAS_EC_SIMD: 'baseline' }, timeout: 20_000 };

describe('a call that has started', () => {
  it.each([
    'later.eig(a, { signal })',
    'later.svd({ ...a, shape: [100, 500, 500] }, { signal })',
    "later.dsyevd_ec('V', 'L', n, a.data, n, new Float64Array(n), [1, 0], null, null, { signal })",
    'later.dsterf_ec(1e5, a.data.slice(0, 1e5), a.data.slice(1e5, 2e5), [1, 0], null, null, { signal })',
    "later.dbdsqr_ec('U', 1e5, 0, 0, 0, new Float64Array(1e5).fill(1), new Float64Array(1e5).fill(1), null, 1, null, 1, null, 1, [1, 0], null, null, { signal })",
  ])('stops, and frees its worker: %s', (call) => {
    const outcome = inChild(
      `ec.setNumThreads(later.getConcurrency());
      const n = 5000, a = matrix(n), before = a.data[1], controller = new AbortController(), { signal } = controller;
      const slow = ${call}.catch((reason) => reason);
      const next = later.det([[7]]);
      const depth = later.getQueueDepth();
      await sleep(1000);
      controller.abort('enough');
      return [depth, await Promise.race([slow, sleep(0, 'pending')]), await next, a.data[1] === before];`,
      SLOW,
    );
    expect(outcome).toEqual([1, 'enough', 7, true]);
  });

  it('does not hold up the end of the process', () => {
    const body = `later.eig(matrix(5000)); await sleep(1000); console.log('"ended"'); process.exit();`;
    expect(inChild(body, SLOW)).toBe('ended');
  });

  it('leaves its worker sound, wherever it is stopped', () => {
    const [aborted, wrong] = inChild(`
      const a = matrix(300), names = ['eig', 'svd', 'inv', 'expm', 'schur', 'pinv'];
      const expected = names.map((name) => ec[name](a));
      let [aborted, wrong] = [0, 0];
      for (let k = 0; k < 36; k++) {
        const name = names[k % names.length];
        await later[name](a, { signal: AbortSignal.timeout(1 + k) }).catch(() => aborted++);
        wrong += !require('node:util').isDeepStrictEqual(await later[name](a), expected[k % names.length]);
      }
      return [aborted, wrong];`);
    expect([aborted > 6, wrong]).toEqual([true, 0]);
  });
});

it('a queue of 2,000 solves holds no copies', () => {
  const [depth, megabytes] = inChild(`
    const a = matrix(200), b = new Float64Array(200).fill(1);
    const calls = Array.from({ length: 2000 }, () => later.solve(a, b));
    const depth = later.getQueueDepth() + later.getConcurrency();
    await Promise.all(calls);
    return [depth, process.resourceUsage().maxRSS / 1024];`);
  expect(depth).toBe(2000);
  expect(megabytes).toBeLessThan(250);
});

describe('files', () => {
  it('are written and read on a worker, with the same options and errors', async () => {
    await later.writeMatrix(file('a.npy.gz'), [[1, NaN]]);
    expect(await later.readMatrix(file('a.npy.gz'))).toMatchObject({
      data: Float64Array.of(1, NaN),
    });
    const gaps = file('gaps.csv', 'a,b\n1,\n');
    expect(await later.readMatrix(gaps, { columns: ['b'], missing: 'nan' })).toMatchObject({
      data: Float64Array.of(NaN),
      columnNames: ['b'],
    });
    const error = await later.readMatrix(gaps).catch((reason) => reason);
    expect([error instanceof FormatError, error.file, error.line]).toEqual([true, gaps, 2]);
    await expect(later.readMatrix(file('absent'))).rejects.toMatchObject({
      cause: { code: 'ENOENT' },
    });
  });

  it('are not written by a call that is aborted', async () => {
    const before = readdirSync(folder);
    const large = { data: new Float64Array(4e6).map(Math.random), shape: [2000, 2000] };
    const writing = later.writeMatrix(file('late.csv'), large, {
      signal: AbortSignal.timeout(150),
    });
    await expect(writing).rejects.toMatchObject({ name: 'TimeoutError' });
    await later.det([[1]]);
    expect(readdirSync(folder)).toEqual(before);
  });
});
