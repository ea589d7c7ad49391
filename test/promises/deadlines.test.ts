// Stopping a call, ending the process during one, and what a long queue holds.
import { FormatError } from 'blas-ec';
import * as later from 'blas-ec/promises';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { evaluate, runNode } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { byTier, thorough } from '../support/tiers';
import { itOnAddon } from '../support/wasm';

const { file, folder } = scratchFolder();

const sourceOf = (body) => `const ec = require('blas-ec'), later = require('blas-ec/promises');
    const { setTimeout: sleep } = require('node:timers/promises');
    const matrix = (n) => {
      const data = new Float64Array(n * n);
      for (let k = 0, state = 1; k < n * n; k++) data[k] = (state = (Math.imul(state, 1664525) + 1013904223) | 0) / 2 ** 31;
      return { data, shape: [n, n] };
    };
    (async () => { ${body} })().then((value) => console.log(JSON.stringify(value)));`;

const inChild = (body, options) => evaluate(sourceOf(body), options);

// Left to run, each of these calls would outlast the child's time limit.
const SLOW = { env: { BLAS_EC_THREADS: '1', BLAS_EC_SIMD: 'baseline' }, timeout: 20_000 };

describe('a call that has started', () => {
  it.each([
    'later.eig(a, { signal })',
    'later.svd({ ...a, shape: [100, 500, 500] }, { signal })',
    "later.dsyevd_ec('V', 'L', n, a.data, n, new Float64Array(n), [1, 0], null, null, { signal })",
    'later.dsterf_ec(1e5, new Float64Array(1e5).fill(2), new Float64Array(1e5).fill(1), [1, 0], null, null, { signal })',
    "later.dbdsqr_ec('U', 1e5, 0, 0, 0, new Float64Array(1e5).fill(1), new Float64Array(1e5).fill(1), null, 1, null, 1, null, 1, [1, 0], null, null, { signal })",
  ])('stops, and frees its worker: %s', (call) => {
    const outcome = inChild(
      `ec.setNumThreads(later.getConcurrency());
      const n = 5000, a = matrix(n), before = a.data[1], controller = new AbortController(), { signal } = controller;
      const slow = ${call}.catch((reason) => reason);
      // WebAssembly has a worker for each core, whatever the thread count.
      for (let k = 1; k < later.getConcurrency(); k++) ${call}.catch(() => {});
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

it('an aborted call of any function soon stops working', () => {
  const slowOnes = '^(eig|expm), bidiagonal|trace, tiny|solveBanded, dense';
  const { stdout, stderr } = runNode(['test/promises/aborting.mjs', byTier(slowOnes, '.'), '300']);
  expect(stderr).toBe('');
  const times = Object.entries(JSON.parse(stdout));
  expect(times.length).toBeGreaterThanOrEqual(byTier(1, 50));
  // Collecting a worker's garbage is part of it.
  expect(times.filter(([, milliseconds]) => milliseconds > 400)).toEqual([]);
});

thorough(describeIf)(BACKENDS.netlib, "an aborted call in a vendor's routine", INSTALL, () => {
  it('leaves the queue to other workers, until four are stranded', () => {
    // The vendor would hold up any gentler end of the process.
    const source = sourceOf(
      `ec.setNumThreads(ec.getNumThreads() * later.getConcurrency());
      const a = matrix(1500), served = [];
      for (let k = 0; k < 5; k++) {
        await later.det([[1]]);
        const controller = new AbortController();
        const slow = later.eig(a, { b: a, signal: controller.signal }).catch(() => {});
        for (const { user } = process.cpuUsage(); process.cpuUsage().user < user + 2e5 * (k + 1); ) await sleep(10);
        controller.abort();
        await slow;
        served.push(await Promise.race([later.det([[7]]), sleep(k < 4 ? 20_000 : 1000, 'waiting')]));
      }
      console.log(JSON.stringify(served));
      process.kill(process.pid, 'SIGKILL');`,
    );
    const { stdout } = runNode(['-e', source], { env: { BLAS_EC_BACKEND: BACKENDS.netlib } });
    expect(JSON.parse(stdout)).toEqual([7, 7, 7, 7, 'waiting']);
  });
});

it('a matrix or stack with no entries takes no time, however long its sides', () => {
  const unexpected = inChild(
    `
    const empty = (shape) => ({ data: new Float64Array(0), shape });
    const names = Object.keys(later).filter((name) => name in ec && !/Matrix$|eye|zeros/.test(name));
    const unexpected = [];
    for (const api of [ec, later]) for (const name of names) for (const long of [2e9, 1e12]) {
      for (const shape of [[long, 0], [0, long], [long / 20, 0, 0], [2, long, 0]]) {
        const others = (count, side) => Array(count).fill(empty([shape.at(side), 0]));
        const rest = { norm: [], cond: [], matrixPower: [2], scale: [2], slice: [[1]], matmul: others(1, -1) }[name] ?? others(Math.max(0, api[name].length - 2), -2);
        // Their results have entries.
        if (name === 'lstsq' && shape[0] === 0) continue;
        if (shape[2] === 0 && /det|norm|trace|Rank|lstsq|toRows/.test(name) && long < 1e12) continue;
        try {
          await api[name](name === 'block' ? [[empty(shape)]] : empty(shape), ...rest);
        } catch (error) {
          if (!(error instanceof RangeError || error instanceof TypeError)) unexpected.push(error.message);
        }
      }
    }
    return [names.length, ...unexpected];`,
    { timeout: 30_000 },
  );
  expect(unexpected).toEqual([40]);
});

itOnAddon('a queue of 2,000 solves holds no copies', () => {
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
