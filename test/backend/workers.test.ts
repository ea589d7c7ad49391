import { expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { evaluate } from '../support/child';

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

    it('can be terminated in the middle of a watched call', () => {
      const job = `const { dgeev_ec } = require('blas-ec/lapack');
        const n = 150, reals = (length) => new Float64Array(length);
        for (;;) {
          dgeev_ec('N', 'N', n, reals(n * n).map((_, k) => Math.sin(k * k)), n, reals(n), reals(n), null, 1, null, 1, [2, 1]);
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
  ['openblas', 'netlib'],
);
