// Netlib's own testers, on Netlib's LAPACK with liblapack_ec ahead of it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { INSTALL_CONDA, PYTHON } from '../support/conda';
import { describeIf } from '../support/requirements';
import { linesWith, ours } from './setup';
import { symbolsOf } from './symbols';

const library = join(ours, 'liblapack_ec.so');

const OTHER_INPUTS = 'sb sg bb se2 glm gqr gsv csd lse'.split(' ');

const FAILED = /fail|error messages|\*\*\*/i;
// Test 5 of the real ggev wants the same bits with vectors as without, and fails on BLIS too.
const FAILED_BEYOND_ROUNDING =
  /result +(?!5 )\d+ is|(?<![SD]GV drivers:.*)fail|error messages|\*\*\*/i;

/** Declares the suite, given the folders of Netlib's libraries and a way to run programs. */
export function describeLiblapack(netlib, lapack, { path, run }) {
  describe('liblapack_ec', () => {
    let routines;
    beforeAll(() => {
      const blas = new Set(symbolsOf(join(ours, 'libblas.so.3')));
      routines = symbolsOf(library).filter((name) => !blas.has(name));
      const list = `-DROUTINES=${routines.map((name) => `ROUTINE(${name})`).join(' ')}`;
      const source = join(import.meta.dirname, 'counter.c');
      execFileSync('cc', ['-shared', '-fPIC', list, source, '-o', path('counter.so'), '-ldl']);
    });

    /** What a program says with the library preloaded, and the routines of ours that it called. */
    function runCounted(command, options) {
      const { status, stdout, stderr } = run('sh', {
        // The complex testers keep more on the stack than is usually allowed.
        args: [
          '-c',
          `ulimit -s "$(ulimit -Hs)"; LD_PRELOAD="$0" exec "$@"`,
          `${path('counter.so')} ${library}`,
          ...command,
        ],
        ...options,
      });
      expect(status, stderr).toBe(0);
      const counts = linesWith(/^\w+_ \d+ /, stderr).map((line) => line.split(' '));
      expect(counts.filter(([, , file]) => file !== library)).toEqual([]);
      return { stdout, called: counts.map(([name]) => name) };
    }

    function runTester(program, name) {
      const files = [name, program.at(-1) + name].map((file) => join(lapack, `${file}.in`));
      const input = readFileSync(files.find(existsSync), 'utf8');
      const result = runCounted([join(lapack, program)], { libraries: [netlib, lapack], input });
      expect(result.stdout).toMatch(/End of tests/);
      return result;
    }

    function expectAllCalled(p, called) {
      const own = routines.filter((name) => name.startsWith(p));
      expect(own.length).toBeGreaterThanOrEqual(38);
      expect(own.filter((name) => !called.includes(name))).toEqual([]);
    }

    it.each([...'sdcz'])('passes xlintst%s and xeigtst, which call all its routines', (p) => {
      const jobs = [
        [`xlintst${p}`, 'test'],
        ...['nep', 'sep', 'svd', 'ed', 'ec', 'gg', 'gd'].map((name) => [`xeigtst${p}`, name]),
      ];
      const called = jobs.flatMap(([program, name]) => {
        const { stdout, called } = runTester(program, name);
        expect(linesWith(name === 'gd' ? FAILED_BEYOND_ROUNDING : FAILED, stdout), name).toEqual(
          [],
        );
        expect(linesWith(/passed/i, stdout).length, name).toBeGreaterThanOrEqual(
          { ec: 2, gg: 5 }[name] ?? 6,
        );
        return called;
      });
      expectAllCalled(p, called);
    });

    it.each([...'sdcz'])("serves the rest of Netlib's drivers in xeigtst%s", (p) => {
      for (const name of OTHER_INPUTS) {
        const { stdout } = runTester(`xeigtst${p}`, name);
        expect(linesWith(FAILED, stdout), name).toEqual([]);
        expect(stdout, name).toMatch(/passed the threshold/);
      }
    });

    it('reads no array in a workspace query', () => {
      const script = join(import.meta.dirname, 'queries.ts');
      const { status, signal, stdout, stderr } = runNode(['--import', 'tsx', script, library]);
      expect(signal ?? status, stderr).toBe(0);
      expect(linesWith(/refused$/, stdout)).toEqual([]);
      expect(linesWith(/^.trevc3 .*answered$/, stdout).length).toBeGreaterThanOrEqual(4 * 9);
    });

    describeIf(PYTHON, 'under NumPy and SciPy', INSTALL_CONDA, () => {
      it.each([...'sdcz'])('gives right answers in precision %s, through all its routines', (p) => {
        const command = [PYTHON, join(import.meta.dirname, 'drivers.py'), p];
        const env = { OPENBLAS_NUM_THREADS: '1' };
        const beyondScipy = ['tpcon', 'tbcon', 'pbcon', 'gghd3', 'laqz0'].map(
          (name) => `${p}${name}_`,
        );
        expectAllCalled(p, [...runCounted(command, { libraries: [], env }).called, ...beyondScipy]);
      });
    });

    it("leaves bdsdc's compact form to the LAPACK behind it", () => {
      const { stdout, stderr } = run('sh', {
        args: ['-c', 'LD_PRELOAD="$1" exec "$0" compact', path('caller'), library],
        libraries: [netlib, lapack],
      });
      expect({ stdout, stderr }).toEqual({ stdout: '0 5 0\n', stderr: '' });
    });
  });
}
