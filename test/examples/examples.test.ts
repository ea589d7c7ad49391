import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root, runNode } from '../support/child';

it('the tour solves a system and takes an SVD with no vendor, then locates an overflow', () => {
  const { status, stdout, stderr } = runNode(['examples/tour.mjs'], {
    env: { FORCE_COLOR: '0', BLAS_EC_LIBRARY_PATH: '' },
  });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/first seen in dgesv → dgetrf → dgetrf2(?! →)/);
  expect(stdout).toMatch(/x = \[ 1, 1 \][^]*\[ 3\.618\d+, 1\.381\d+ \][^]*Inf at row 2, column 2/);
});

it.each([
  [
    'regression',
    /t\^0: (1\.9|2\.0)\d+ ± 0\.02\d\nt\^1: -(2\.9|3\.0)\d+ ± 0\.0\d+\nt\^2: 0\.(49|50)/,
  ],
  ['kalman', /speed: 1\.(49|50)\d ± 0\.0/],
  ['pca', /component: 0\.60 0\.80 0\.00 0\.00 0\.00\nshare of the variance: 0\.90/],
  ['vibration', /π: 1\.000 2\.000 3\.000\nsag: 0\.125/],
  ['lqr', /gain: 1\.000 2\.000 1\.732 3\.000\n[^]*below 1e-12: true/],
  ['frechet', /true: 2\.236\nestimated: 2\.2\d\d\n.* itself: 0\.000/],
  ['string', /π: 1\.0000 2\.0000 3\.0000 4\.0000 5\.0000\nnodes: 0 1 2 3 4/],
])('the example %s finds what its data was made from, with no vendor', (name, expected) => {
  const env = { BLAS_EC_LIBRARY_PATH: '' };
  const { stdout, stderr } = runNode(['--import', 'tsx', `examples/${name}.ts`], { env });
  expect(stderr).toBe('');
  expect(stdout).toMatch(expected);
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
      const [usage] = await once(child, 'message');
      held.push(usage);
    }
    // A leak of 150 bytes a request would show.
    expect(held[9].heapUsed - held[2].heapUsed).toBeLessThan(2 ** 20);
    // Operands count until their worker collects them. Keeping them all would take 6 MB.
    expect(held[9].arrayBuffers - held[2].arrayBuffers).toBeLessThan(2 ** 22);
  });

  it.each([
    ['{', 400, /JSON/],
    [{ a: [[1, 2], [3]], b: [1, 2] }, 400, /ragged/],
    [{ a: { data: [1], shape: [9e4, 9e4], stride: [0, 0] }, b: [] }, 400, /the body must be/],
    [{ a: [[0]], b: [1] }, 422, /singular/],
  ])('explains %j', async (body, status, message) => {
    expect(await post(body)).toMatchObject({ status, error: expect.stringMatching(message) });
  });

  it('answers others while it takes in a large body', async () => {
    const n = 520;
    const a = Array.from({ length: n }, (_, i) =>
      Array.from({ length: n }, (_, j) => Math.sin((i * n + j) ** 2)),
    );
    let [done, others] = [false, 0];
    const large = post({ a, b: a[0] }).finally(() => (done = true));
    while (!done) others += (await post({ a: [[2]], b: [1] })).x[0] === 0.5;
    expect([(await large).status, others > 0]).toEqual([200, true]);
  });

  it('refuses an oversized body and an unknown path', async () => {
    expect((await post(' '.repeat(2 ** 24 + 1))).status).toBe(413);
    expect((await post('{}', '/')).status).toBe(404);
  });
});
