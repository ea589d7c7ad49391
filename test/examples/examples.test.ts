import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root, runNode } from '../support/child';

it('the tour solves a system and takes an SVD with no vendor, then locates an overflow', () => {
  const { status, stdout } = runNode(['examples/tour.mjs'], {
    env: { FORCE_COLOR: '0', BLAS_EC_LIBRARY_PATH: '' },
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /x = \[ 1, 1 \][^]*\[ 3\.618\d+, 1\.381\d+ \][^]*Inf at row 2, column 2[^]*dgetrf2/,
  );
});

describe('the solver service', () => {
  const agent = new Agent({ keepAlive: true, maxFreeSockets: 1000 });
  let child;
  let port;

  beforeAll(async () => {
    const source = `import { createSolverService } from './examples/solver-service.mjs';
      const server = createSolverService();
      server.keepAliveTimeout = 0;
      server.listen({ host: '127.0.0.1', port: 0, backlog: 1000 }, () => process.send(server.address().port));
      process.on('message', () => { gc(); process.send(process.memoryUsage()); });
      process.on('disconnect', () => process.exit());`;
    child = spawn(process.execPath, ['--expose-gc', '--input-type=module', '-e', source], {
      cwd: root,
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    [port] = await once(child, 'message');
  });

  afterAll(() => {
    agent.destroy();
    child.kill();
  });

  async function post(body, path = '/solve') {
    const outgoing = request({ host: '127.0.0.1', port, path, method: 'POST', agent });
    outgoing.end(typeof body === 'string' ? body : JSON.stringify(body));
    const [response] = await once(outgoing, 'response');
    return { status: response.statusCode, ...JSON.parse(Buffer.concat(await response.toArray())) };
  }

  /** Every tenth request has a NaN, each at a place of its own. */
  async function ask(id) {
    const n = 10;
    const a = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => +(i === j)));
    const b = Array(n).fill(id);
    if (id % 10 !== 0)
      return expect(await post({ a, b })).toEqual({ status: 200, x: b, reports: [] });
    const [row, column] = [Math.floor(id / 100), (id / 10) % 10];
    a[row][column] = 'NaN';
    const { status, reports } = await post({ a, b });
    expect([status, ...reports.map(({ findings }) => findings[0])]).toEqual([
      422,
      { argument: 'a', when: 'entry', row: row + 1, column: column + 1, value: 'NaN' },
    ]);
  }

  it('gives each of 1,000 concurrent requests its own reports, in flat memory', async () => {
    const held = [];
    for (let round = 0; round < 10; round++) {
      await Promise.all(Array.from({ length: 1000 }, (_, id) => ask(id)));
      child.send('measure');
      const [{ heapUsed, arrayBuffers }] = await once(child, 'message');
      held.push(heapUsed + arrayBuffers);
    }
    // A leak of 150 bytes a request would show.
    expect(held[9] - held[2]).toBeLessThan(2 ** 20);
  });

  it.each([
    ['{', 400, /JSON/],
    [{ a: [[1, 2], [3]], b: [1, 2] }, 400, /ragged/],
    [{ a: { data: [1], shape: [9e4, 9e4], stride: [0, 0] }, b: [] }, 400, /the body must be/],
    [{ a: [[0]], b: [1] }, 422, /singular/],
  ])('explains %j', async (body, status, message) => {
    expect(await post(body)).toMatchObject({ status, error: expect.stringMatching(message) });
  });

  it('refuses an oversized body and an unknown path', async () => {
    expect((await post(' '.repeat(2 ** 24 + 1))).status).toBe(413);
    expect((await post('{}', '/')).status).toBe(404);
  });
});
