// Netlib's own testers, on Netlib's LAPACK with liblapack_ec ahead of it.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { linesWith, ours, symbolsOf } from './setup';

const library = join(ours, 'liblapack_ec.so');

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

    /** What a tester says, and the routines of ours that it called. */
    function runTester(program, input) {
      const { status, stdout, stderr } = run('sh', {
        // The complex testers keep more on the stack than is usually allowed.
        args: [
          '-c',
          `ulimit -s "$(ulimit -Hs)"; LD_PRELOAD="$1" exec "$0"`,
          join(lapack, program),
          `${path('counter.so')} ${library}`,
        ],
        libraries: [netlib, lapack],
        input: readFileSync(input, 'utf8'),
      });
      expect(status, stderr).toBe(0);
      const counts = linesWith(/^\w+_ \d+ /, stderr).map((line) => line.split(' '));
      expect(counts.filter(([, , file]) => file !== library)).toEqual([]);
      return { stdout, called: counts.map(([name]) => name) };
    }

    it.each([...'sdcz'])('passes xlintst%s and xeigtst, which call all its routines', (p) => {
      const inputOf = (name) =>
        [name, p + name].map((file) => join(lapack, `${file}.in`)).find(existsSync);
      const jobs = [
        [`xlintst${p}`, 'test'],
        ...['nep', 'sep', 'svd', 'ed'].map((name) => [`xeigtst${p}`, name]),
      ];
      const called = new Set();
      for (const [program, name] of jobs) {
        const result = runTester(program, inputOf(name));
        expect(linesWith(/fail|error messages|\*\*\*/i, result.stdout), name).toEqual([]);
        expect(linesWith(/passed/i, result.stdout).length, name).toBeGreaterThanOrEqual(6);
        expect(result.stdout).toMatch(/End of tests/);
        result.called.forEach((routine) => called.add(routine));
      }
      const own = routines.filter((name) => name.startsWith(p));
      expect(own.length).toBeGreaterThanOrEqual(39);
      expect(own.filter((name) => !called.has(name))).toEqual([]);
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
