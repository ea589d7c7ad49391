import * as ec from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import * as later from 'blas-ec/promises';
import { availableParallelism } from 'node:os';
import { describe, expect, it } from 'vitest';
import { collecting } from '../checking/system';
import { describeWithLapack, expectClose, product, random, rows } from '../linalg/support';
import { thrownBy, TYPES, wellConditioned } from '../linalg/support';
import { evaluate, runNode } from '../support/child';
import { itOnAddon } from '../support/wasm';

const a = rows('2 1; 4 4');
const double = TYPES[1];

describeWithLapack('asynchronous calls', () => {
  it.each(TYPES)('give what synchronous ones do in $name', async (type) => {
    const matrix = wellConditioned(type, 5, true);
    const b = random(type, 5, 2);
    const calls = [
      ...['inv', 'det', 'slogdet', 'qr', 'pinv', 'eig', 'eigh', 'svd', 'norm'].map((name) => [
        name,
      ]),
      ...['solve', 'lstsq', 'matmul'].map((name) => [name, b]),
      ['cond', 1],
      ['svd', { vectors: false }],
    ];
    for (const [name, ...rest] of calls) {
      expect(await later[name](matrix, ...rest), name).toEqual(ec[name](matrix, ...rest));
    }
    for (const name of ['lu', 'cholesky']) {
      expectClose(product(matrix, (await later[name](matrix)).solve(b)), b, type);
    }
  });

  it('consult a function that selects eigenvalues, and pass on its error', async () => {
    const schur = async (select) => {
      const [sdim, wr, wi] = [new Int32Array(1), new Float64Array(2), new Float64Array(2)];
      const matrix = Float64Array.of(1, 0, 5, 3);
      await later.dgees_ec('N', 'S', select, 2, matrix, 2, sdim, wr, wi, null, 1, [1, 0]);
      return [...sdim, ...wr];
    };
    expect(await schur((re) => re > 2)).toEqual([1, 3, 1]);
    await expect(schur(() => JSON.parse(''))).rejects.toThrow(SyntaxError);
  });

  it('use the back end that was current at the call', async () => {
    const needsVendor = () => later.dpptrf_ec('U', 1, Float64Array.of(2), [1, 0]);
    const before = needsVendor();
    ec.setBackend('builtin');
    await expect(needsVendor()).rejects.toThrow(ec.BackendError);
    expect(await before).toBe(0);
  });
});

describe('asynchronous functions', () => {
  it('copy large operands in slices, whatever their kind', async () => {
    const n = 300;
    const { data, shape } = wellConditioned(double, n);
    const nested = Array.from({ length: n }, (_, i) => [...data.subarray(i * n, (i + 1) * n)]);
    for (const matrix of [nested, { data, shape }, { data, shape, stride: [1, n] }]) {
      expect(await later.inv(matrix)).toEqual(ec.inv(matrix));
      expect(await later.matmul(matrix, matrix)).toEqual(ec.matmul(matrix, matrix));
    }
  });

  it('reject with the same errors', async () => {
    for (const bad of [rows('1 0; NaN 2'), rows('1 2; 2 4'), rows('1 2; 3')]) {
      const solveWith = (api) => api.solve(bad, [1, 1]);
      const expected = thrownBy(() => solveWith(ec));
      const error = await solveWith(later).catch((reason) => reason);
      expect(error).toBeInstanceOf(expected.constructor);
      expect({ ...error, message: error.message }).toEqual({
        ...expected,
        message: expected.message,
      });
    }
  });

  it("report to the caller's context, by its flags", async () => {
    const listeners = [collecting([2, 3]), collecting(), collecting()];
    const matrices = [rows('1 0; NaN 2'), a, rows('1 1; 1 1.0000000000000002')];
    await Promise.allSettled(
      listeners.map(({ context }, i) =>
        ec.withContext(context, () => later.solve(matrices[i], [0, 1])),
      ),
    );
    expect(listeners.map(({ reports }) => reports.length)).toEqual([6, 0, 1]);
  });

  it('outlive a reporter that throws', async () => {
    const context = ec.createContext({ onReport: () => JSON.parse('') });
    await expect(later.solve([[NaN]], [1], { context })).rejects.toThrow(SyntaxError);
    expect(await later.solve(a, [3, 8])).toEqual([1, 1]);
  });

  it('cancel what is queued and what has started', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const calls = Array.from({ length: later.getConcurrency() + 20 }, () =>
      later.det(a, { signal }),
    );
    // Long enough for the calls to reach the pool, and too short for a reply to arrive.
    for (let i = 0; i < 10; i++) await Promise.resolve();
    controller.abort('enough');
    const outcomes = (await Promise.allSettled(calls)).map(({ value, reason }) => value ?? reason);
    expect(outcomes).toEqual(calls.map(() => 'enough'));
    await expect(later.det(a, { signal })).rejects.toBe('enough');
  });

  itOnAddon('run only as many at once as the threads leave room for', () => {
    const threads = ec.getNumThreads();
    const concurrency = [1, availableParallelism(), 2 * availableParallelism()].map((count) => {
      ec.setNumThreads(Math.min(count, 256));
      return later.getConcurrency();
    });
    ec.setNumThreads(threads);
    expect(concurrency).toEqual([availableParallelism(), 1, 1]);
  });

  it('fail cleanly when a buffer is taken away', async () => {
    const matrix = random(double, 400, 400);
    const pivots = new Int32Array(400);
    const calls = [later.det(matrix), later.dgetrf_ec(400, 400, matrix.data, 400, pivots, [0, 0])];
    structuredClone(matrix.data, { transfer: [matrix.data.buffer] });
    for (const { reason } of await Promise.allSettled(calls))
      expect(reason.message).toMatch(/^(det|dgetrf): a /);
  });

  it('keep the process alive while they run, and no longer', () => {
    const source = `import { det } from 'blas-ec/promises';
      det([[2]]).then((first) => det([[first + 1]])).then((second) => console.log(String(second)));`;
    expect(runNode(['--input-type=module', '-e', source], { timeout: 30_000 })).toMatchObject({
      status: 0,
      stdout: '3\n',
    });
  });

  it('let the event loop turn throughout a large solve', () => {
    const { turns, residual } = evaluate(`
      const { matmul, norm } = require('blas-ec');
      const n = 1500;
      const a = { data: new Float64Array(n * n).map((_, k) => Math.sin(k * k)), shape: [n, n] };
      let turns = 0;
      let timer = setImmediate(function turn() { turns++; timer = setImmediate(turn); });
      require('blas-ec/promises').solve(a, new Float64Array(n).fill(1)).then((x) => {
        clearImmediate(timer);
        const residual = norm(matmul(a, x).map((value) => value - 1), 'max');
        console.log(JSON.stringify({ turns, residual }));
      });`);
    expect(turns).toBeGreaterThan(100);
    expect(residual).toBeLessThan(1e-8);
  });
});

describe('asynchronous _ec routines', () => {
  it('are all there', () => {
    const routinesOf = (module) => Object.keys(module).filter((name) => name.endsWith('_ec'));
    expect(routinesOf(later).sort()).toEqual(routinesOf(lapack).sort());
  });

  it.each([
    [2, [2, 3], false],
    [2, [1, 1], true],
    [2, [0, 4], false],
    [2, [1, 0], false],
    [-1, [1, 2], false],
    [0, [1, 2], false],
  ])('agree with the synchronous at n = %i, flags %j, marked %s', async (n, flags, marked) => {
    const [expected, actual] = await Promise.all(
      [lapack, later].map(async ({ dgesv_ec }) => {
        const { context, reports } = collecting([2, 2]);
        const [matrix, b] = [Float64Array.of(1, NaN, 7, 0, 2), Float64Array.of(0, 1)];
        const [ipiv, infoArray] = [new Int32Array(2), new Int32Array(12).fill(9)];
        if (marked) ec.markChecked(infoArray, 0, 0);
        const info = await dgesv_ec(n, 1, matrix, 3, ipiv, b, 2, flags, infoArray, context);
        return { info, matrix, b, ipiv, infoArray, reports };
      }),
    );
    expect(actual).toEqual(expected);
  });

  it('can work at once on interleaved blocks of one array', async () => {
    const blocks = Float64Array.of(4, 0, 16, 0, 0, 9, 0, 25);
    const factor = (offset) => later.dpotrf_ec('L', 2, blocks.subarray(offset), 4, [1, 0]);
    expect(await Promise.all([factor(0), factor(2)])).toEqual([0, 0]);
    expect([...blocks]).toEqual([2, 0, 4, 0, 0, 3, 0, 5]);
  });

  it('reject bad arguments by name', async () => {
    const [matrix, b] = [new Float64Array(4), new Float64Array(2)];
    await expect(later.dpotrf_ec('L', 3, matrix, 3, [0, 0])).rejects.toThrow(/^dpotrf: a /);
    await expect(
      later.dgetrs_ec('N', 2, 1, matrix, 2, Int32Array.of(9, 9), b, 2, [0, 0]),
    ).rejects.toThrow(RangeError);
  });
});
