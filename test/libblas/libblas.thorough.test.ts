import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { describeIf, INSTALL } from '../support/requirements';
import { describeLiblapack } from './liblapack';
import { describeScalapack } from './scalapack';
import { debianFolder, hasCommand, linesWith, ours, useLibblas } from './setup';
import { symbolsOf } from './symbols';

const netlib = debianFolder('blas', 'xblat1d');
const lapack = debianFolder('lapack', 'xlintstd');
const library = join(ours, 'libblas.so.3');

const PASSED = /pass/i;
const FAILED = /fail|fatal|suspect|illegal|not detected|abandoned|\*\*\*/i;

describeIf(netlib && lapack && BACKENDS.openblas && hasCommand('cmake'), 'libblas', INSTALL, () => {
  const { path, run } = useLibblas();
  beforeAll(() => {
    const source = join(import.meta.dirname, 'caller.c');
    execFileSync('cc', [
      source,
      library,
      join(lapack, 'liblapack.so.3'),
      '-lm',
      '-o',
      path('caller'),
    ]);
  });

  it("exports everything that Netlib's does", () => {
    const exported = new Set(symbolsOf(library));
    const wanted = symbolsOf(join(netlib, 'libblas.so.3'));
    expect(wanted.length).toBeGreaterThan(300);
    expect(wanted.filter((name) => !exported.has(name))).toEqual([]);
  });

  it('is the library that the testers load', () => {
    expect(run('ldd', { args: [join(netlib, 'xblat3d')] }).stdout).toContain(library);
  });

  /** What a tester says, on the terminal and in its summary file. */
  function verdicts(program, inputFile, options) {
    const input = existsSync(inputFile) ? readFileSync(inputFile, 'utf8') : '';
    const summary = path(/^'(\w+\.out)'/.exec(input)?.[1] ?? 'none');
    const { status, stdout, stderr } = run(program, { input, ...options });
    expect(status, stderr).toBe(0);
    const text = stdout + (existsSync(summary) ? readFileSync(summary, 'utf8') : '');
    rmSync(summary, { force: true });
    return { passed: linesWith(PASSED, text), failed: linesWith(FAILED, text) };
  }

  const testers = [...'sdcz'].flatMap((p) =>
    [1, 2, 3].flatMap((level) => [
      [`xblat${level}${p}`, `${p}blat${level}.in`],
      [`x${p}cblat${level}`, `${p}in${level}`],
    ]),
  );

  let reference;

  describe.each(['builtin', 'openblas'])('over %s', (backend) => {
    it.each(testers)('passes %s', (name, input) => {
      const files = [join(netlib, name), join(netlib, input)];
      const { passed } = verdicts(...files, { libraries: [netlib] });
      expect(passed.length).toBeGreaterThanOrEqual(10);
      expect(verdicts(...files, { backend })).toEqual({ passed, failed: [] });
    });

    it("does no worse than Netlib's BLAS under LAPACK's xlintstd", () => {
      const files = [join(lapack, 'xlintstd'), join(lapack, 'dtest.in')];
      reference ??= verdicts(...files, { libraries: [netlib, lapack] });
      const result = verdicts(...files, { libraries: [ours, lapack], backend });
      expect(reference.passed.length).toBeGreaterThan(50);
      expect(reference.failed).toEqual(expect.arrayContaining(result.failed));
      expect(result.passed).toEqual(expect.arrayContaining(reference.passed));
    });
  });

  describe('in a C program', () => {
    const attempt = (what, backend?, env?) =>
      run(path('caller'), { args: [what], libraries: [ours, lapack], backend, env });

    it('keeps exceptions, and returns complex values as Fortran does', () => {
      expect(attempt('exceptions').stdout).toBe('1 1 2 3 -6\n');
    });

    it("reports to the program's XERBLA, and does nothing", () => {
      expect(attempt('illegal')).toMatchObject({ stdout: 'mine: DGEMM 8\n1\n', stderr: '' });
    });

    it("prints the caller's own position for CBLAS, and carries on", () => {
      const stderr = 'cblas_dger: argument 10 is illegal\n';
      expect(attempt('cblas')).toMatchObject({ status: 0, stderr });
    });

    it.each(['', ...Object.values(BACKENDS).filter(Boolean)])('works over "%s"', (backend) => {
      expect(attempt('product', backend)).toMatchObject({ stdout: '300\n', stderr: '' });
      expect(attempt('lapack', backend)).toMatchObject({ stdout: '11', stderr: '' });
    });

    it.each([
      [{ BLAS_EC_THREADS: '1' }, 1],
      [{ BLAS_EC_THREADS: '', OPENBLAS_NUM_THREADS: '', OMP_NUM_THREADS: '3' }, 3],
    ])('loads no vendor by default, and with %o has %i threads', (env, threads) => {
      expect(attempt('footprint', '', env).stdout).toBe(`${threads} 0\n`);
    });

    it('works in the child of a fork', () => {
      expect(attempt('fork').stdout).toBe('0\n');
    });

    it.each([
      ['missing', '/no/such/libblas.so', /no\/such\/libblas\.so/],
      ['libblas itself', library, /is blas-ec itself/],
    ])('stops when the back end is %s', (_, backend, cause) => {
      const { status, stdout, stderr } = attempt('product', backend);
      expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
      expect(stderr).toMatch(cause);
    });
  });

  describeLiblapack(netlib, lapack, { path, run });
  describeScalapack({ path, run });
});
