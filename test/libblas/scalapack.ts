// ScaLAPACK over MPI, with libblas beneath it in every rank.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { describeIf, INSTALL } from '../support/requirements';
import { debianFolder, hasCommand, linesWith, ours } from './setup';

const testers = debianFolder('scalapack/openmpi-tests', 'xdlu');
const lapack = debianFolder('lapack', 'liblapack.so.3');
const present = testers && lapack && hasCommand('mpirun') && hasCommand('gfortran');

/** The ranks talk through shared memory, and Open MPI's daemon on the loopback alone. */
const LOCAL = [
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo'],
  ...[
    '--mca',
    'btl_vader_single_copy_mechanism',
    'none',
    '--mca',
    'plm',
    'isolated',
    '--oversubscribe',
  ],
  ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
];

/** The testers' input: one problem in blocks of 64, with one right-hand side, on a row of ranks. */
function settings(sizes, ranks) {
  const lines = ["''", "''", "''", 6, ...sizes, 1, 64, 1, 1, 1, 1, 1, 1, ranks, 3.0, 'F'];
  return `${lines.join('\n')}\n`;
}

export function describeScalapack({ path, run }) {
  describeIf(present, 'ScaLAPACK on one thread in each rank', INSTALL, () => {
    beforeAll(() => {
      const counted = '-DROUTINES=ROUTINE(sgemm_) ROUTINE(dgemm_)';
      const counter = join(import.meta.dirname, 'counter.c');
      execFileSync('cc', ['-shared', '-fPIC', counted, '-o', path('products.so'), counter]);
      const source = join(import.meta.dirname, 'distributed.f90');
      execFileSync('gfortran', [
        source,
        '-l:libscalapack-openmpi.so.2.2',
        '-o',
        path('distributed'),
      ]);
    });

    /** Returns what the program printed, having seen that every rank's products were ours. */
    function mpirun(ranks, program) {
      const env = ['-x', 'BLAS_EC_THREADS=1', '-x', `LD_PRELOAD=${path('products.so')}`];
      const args = [...LOCAL, '-np', `${ranks}`, ...env, program];
      const { status, stdout, stderr } = run('mpirun', {
        args,
        libraries: [ours, lapack],
        backend: '',
      });
      expect(status, stdout + stderr).toBe(0);
      const files = linesWith(/^[sd]gemm_ \d+ /, stderr).map((line) => line.split(' ')[2]);
      expect(files).toEqual(Array(ranks).fill(join(ours, 'libblas.so.3')));
      return stdout;
    }

    // Debian's testers have a fixed 2 or 4 MB in each rank, so order 1000 takes four of them.
    it.each([
      ['xdlu', 'LU.dat', [1, 800, 800], 2],
      ['xsllt', 'LLT.dat', ["'L'", 1, 800], 2],
      ['xdlu', 'LU.dat', [1, 1000, 1000], 4],
      ['xsllt', 'LLT.dat', ["'U'", 1, 1000], 4],
    ])('passes %s with %s at %j on %i ranks', (tester, input, sizes, ranks) => {
      writeFileSync(path(input), settings(sizes, ranks));
      expect(mpirun(ranks, join(testers, tester))).toMatch(/ 1 tests completed and passed/);
    });

    it('solves at order 1200 on 2 ranks, and carries a NaN to the solution with INFO 0', () => {
      const lines = mpirun(2, path('distributed')).trim().split('\n');
      const [lu, cholesky, planted] = lines.map((line) =>
        line.trim().split(/ +/).slice(1).map(Number),
      );
      for (const [info, error, nans] of [lu, cholesky])
        expect([info, error < 1e-12, nans]).toEqual([0, true, 0]);
      expect(planted).toEqual([0, 0, 1200]);
    });
  });
}
