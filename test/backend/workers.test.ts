import { describe, expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate, runNode } from '../support/child';
import { byTier, thorough } from '../support/tiers';

// dgesvx goes through the vendor's own threaded dgetrf, and dgesv through ours.
const JOB = `
  const { dgesv_ec, dgesvx_ec } = require('blas-ec/lapack');
  const n = 400;
  const reals = (length) => new Float64Array(length);
  const matrix = () => reals(n * n).map((_, k) => (k % (n + 1) === 0 ? n : Math.sin(k)));
  const infos = [[1, 1], [2, 1]].flatMap((flags) => [
    dgesv_ec(n, 1, matrix(), n, new Int32Array(n), reals(n).fill(1), n, flags),
    dgesvx_ec('N', 'N', n, 1, matrix(), n, reals(n * n), n, new Int32Array(n), 'N', reals(n), reals(n),
      reals(n).fill(1), n, reals(n), n, reals(1), reals(1), reals(1), flags),
  ]);
  require('node:worker_threads').parentPort.postMessage(infos);`;

describeBackends(
  'worker threads',
  (BLAS_EC_BACKEND) => {
    it('run side by side, one after another, and on small stacks', () => {
      const results = evaluate(
        `const { Worker } = require('node:worker_threads');
        const { once } = require('node:events');
        const run = async (stackSizeMb) =>
          (await once(new Worker(${JSON.stringify(JOB)}, { eval: true, resourceLimits: { stackSizeMb } }), 'message'))[0];
        Promise.all([4, 4, 0.5].map(run)).then(async (first) => console.log(JSON.stringify([...first, await run(1)])));`,
        { env: { BLAS_EC_BACKEND } },
      );
      expect(results).toEqual(Array(4).fill([0, 0, 0, 0]));
    });

    thorough(it)('carry on while this thread tries to load other libraries', () => {
      const info = evaluate(
        `const { dgeqrf_ec } = require('blas-ec/promises');
        const factor = (n) => dgeqrf_ec(n, n, new Float64Array(n * n).map(Math.random), n, new Float64Array(n), [0, 0]);
        const load = () => require('node:assert').throws(() => require('blas-ec').setBackend('./absent.so'));
        factor(2)
          .then(() => (setInterval(load, 5).unref(), factor(700)))
          .then((info) => console.log(JSON.stringify(info)));`,
        { env: { BLAS_EC_BACKEND, BLAS_EC_THREADS: '2' } },
      );
      expect(info).toBe(0);
    });

    it('can be terminated in the middle of a watched call', () => {
      const job = `const { dggev_ec } = require('blas-ec/lapack');
        const n = 100, reals = (length) => new Float64Array(length);
        for (;;) {
          const [a, b] = [Math.sin, Math.cos].map((f) => reals(n * n).map((_, k) => f(k * k)));
          dggev_ec('N', 'N', n, a, n, b, n, reals(n), reals(n), reals(n), null, 1, null, 1, [2, 1]);
          require('node:worker_threads').parentPort.postMessage(0);
        }`;
      const exitCode = evaluate(
        `const worker = new (require('node:worker_threads').Worker)(${JSON.stringify(job)}, { eval: true });
        worker.once('message', () => worker.terminate().then(console.log));`,
        { env: { BLAS_EC_BACKEND, FORCE_COLOR: '0' } },
      );
      expect(exitCode).toBe(1);
    });
  },
  withTodays(['openblas', 'netlib']),
);

describe('busy workers', () => {
  // The full counts take over a minute, since each worker has to load the library.
  const [terminations, exits] = byTier([10, 3], [200, 40]);
  const BUSY = `const { svd, solve } = require('blas-ec');
    const { dpptrf } = require('blas-ec/lapack');
    const a = Array.from({ length: 8 }, (_, i) => Array.from({ length: 8 }, (_, j) => Math.sin(i + j * j) + 8 * (i === j)));
    const hasVendor = require('blas-ec').getBackend().lapackPath;
    for (let turn = 0; ; turn++) {
      svd(a);
      solve(a, a);
      if (hasVendor) dpptrf('U', 1, Float64Array.of(2));
      if (turn === 0) require('node:worker_threads').parentPort.postMessage(0);
    }`;
  const START = `const { once } = require('node:events');
    const busyWorker = async () => {
      const worker = new (require('node:worker_threads').Worker)(${JSON.stringify(BUSY)}, { eval: true });
      await once(worker, 'message');
      await require('node:timers/promises').setTimeout(5);
      return worker;
    };`;

  it(`can be terminated, ${terminations} times`, { timeout: 900_000 }, () => {
    const codes = evaluate(
      `${START}
      (async () => {
        const codes = [];
        while (codes.length < ${terminations}) codes.push(await (await busyWorker()).terminate());
        console.log(JSON.stringify(codes));
      })();`,
      { timeout: 900_000 },
    );
    expect(codes).toEqual(Array(terminations).fill(1));
  });

  it(`let the process exit, ${exits} times`, { timeout: 900_000 }, () => {
    const source = `${START} Promise.all([busyWorker(), busyWorker()]).then(() => process.exit(7));`;
    for (let i = 0; i < exits; i++) {
      expect(runNode(['-e', source])).toMatchObject({ status: 7, signal: null, stderr: '' });
    }
  });
});
