import { totalmem } from 'node:os';
import { expect, it } from 'vitest';
import { evaluate, runNode } from '../support/child';
import { describeIf } from '../support/requirements';

const env = { BLAS_EC_BACKEND: 'builtin' };

// The pages stay untouched, but Linux by default promises no more at once than it has.
describeIf(totalmem() > 10e9, 'beyond entry 2³¹', 'use a machine with 10 GB of memory', () => {
  // At order 2 the leading dimension is itself beyond 2³¹. The last order is blocked and shared out.
  it.each(['s', 'c'].flatMap((precision) => [2, 40, 260].map((n) => [precision, n])))(
    'the %s routines give the bits that they give near the start, at order %i',
    (precision, n) => {
      const { stdout, stderr, status } = runNode(['test/kernels/offsets.mjs', precision, n], {
        env,
      });
      expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
      const { problems, calls, megabytes } = JSON.parse(stdout);
      expect(problems).toEqual([]);
      expect(calls).toBeGreaterThan(100);
      expect(megabytes).toBeLessThan(1000);
    },
  );

  it('a row or column that no pivot could name is refused, and a search finds it', () => {
    const outcomes = evaluate(
      `const lapack = require('blas-ec/lapack');
      const m = 2 ** 31;
      const a = new Float32Array(m + 1);
      a[m] = 1;
      const [ints, b] = [new Int32Array(1), new Float32Array(1)];
      console.log(JSON.stringify([
        lapack.sgetrf(m, 1, a, m, ints),
        lapack.sgetrf2(m, 1, a, m, ints),
        lapack.sgbtrf(m, 1, 0, 0, a, 1, ints),
        lapack.sgbsv(m, 0, 0, 0, a, 1, ints, b, m),
        lapack.sgeqp3(1, m, a, 1, ints, b),
        lapack.sgelsy(1, m, 0, a, 1, b, m, ints, 0, ints),
        require('blas-ec/blas').isamax(m + 1, a, 1),
      ]));`,
      { env },
    );
    expect(outcomes).toEqual([-1, -1, -1, -1, -2, -2, 2 ** 31 + 1]);
  });
});
