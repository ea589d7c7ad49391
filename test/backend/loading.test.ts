import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BackendError, getBackend, getNumThreads, setBackend, setNumThreads } from 'blas-ec';
import { bareRoutine, bareThreads } from '#lib/backend/bare';
import { describe, expect, it } from 'vitest';
import { BACKENDS, describeBackends, withTodays } from '../support/backends';
import { evaluate, root, runNode } from '../support/child';
import { CONDA_VENDORS } from '../support/conda';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const { folder } = scratchFolder();
const PRINT_BACKEND = `console.log(JSON.stringify(require('blas-ec').getBackend()))`;
const SOLVE = `require('blas-ec/lapack').dgesv(1, 1, Float64Array.of(2), 1, new Int32Array(1), Float64Array.of(2), 1)`;
const NO_VENDORS = { BLAS_EC_LIBRARY_PATH: '', BLAS_EC_BACKEND: '' };

describe('the ABI is probed, not guessed from the name', () => {
  it.each([
    ['libplain64.so', [], 32],
    ['libwide.so', ['-DINTEGER=int64_t'], 64],
    ['libsuffixed.so', ['-DINTEGER=int64_t', '-DSUFFIX=_64_'], 64],
    ['libf2c.so', ['-DF2C'], 32],
  ])('%s', (file, macros, integerBits) => {
    const path = join(folder, file);
    execFileSync('cc', [
      '-shared',
      '-fPIC',
      ...macros,
      '-o',
      path,
      join(root, 'test/backend/mock-blas.c'),
    ]);
    expect(setBackend(path)).toMatchObject({ name: 'unknown', integerBits });
    const [x, y] = [
      [1, 2],
      [3, 4],
    ];
    expect(
      bareRoutine(path, 'sdot', 'real')(2, Float32Array.from(x), 1, Float32Array.from(y), 1),
    ).toBe(11);
    expect(
      bareRoutine(path, 'zdotc', 'complex')(1, Float64Array.from(x), 1, Float64Array.from(y), 1),
    ).toEqual([11, -2]);
  });
});

describe('what cannot be loaded', () => {
  it('is an error that says why, and changes nothing', () => {
    const [text, empty] = [join(folder, 'notes.so'), join(folder, 'empty.so')];
    writeFileSync(text, 'not a library');
    execFileSync('cc', ['-shared', '-x', 'c', '-o', empty, '/dev/null']);
    const before = setBackend('builtin');
    expect(() => setBackend(text)).toThrow(/notes\.so cannot be loaded as a library/);
    expect(() => setBackend(empty)).toThrow(/empty\.so is not a BLAS/);
    expect(() => setBackend(join(folder, 'absent.so'))).toThrow(/absent\.so: no such file/);
    expect(() => setBackend('openblast')).toThrow(/expected builtin, .*openblas/);
    expect(() => setBackend('')).toThrow(BackendError);
    expect(() => setBackend(7)).toThrow(TypeError);
    expect(getBackend()).toBe(before);
  });

  it.each([SOLVE, `require('blas-ec/blas').dasum(0, new Float64Array(0), 1)`])(
    'is never replaced in silence (%#)',
    (call) => {
      const { status, stderr } = runNode(['-e', call], {
        env: { ...NO_VENDORS, BLAS_EC_BACKEND: 'openblas' },
      });
      expect(status).toBe(1);
      expect(stderr).toContain(
        'BLAS_EC_BACKEND: openblas was not found; install it with: apt install',
      );
    },
  );
});

it('serves from the kernels when there is no vendor, and says what the rest needs', () => {
  const results = evaluate(
    `let message;
    try { require('blas-ec/lapack').dpptrf('U', 0, null); } catch (error) { message = error.message; }
    console.log(JSON.stringify([require('blas-ec').listBackends().map(({ name }) => name), ${SOLVE}, message]));`,
    { env: NO_VENDORS },
  );
  expect(results).toEqual([
    ['builtin'],
    0,
    expect.stringMatching(/^dpptrf needs .* apt install libopenblas0/),
  ]);
});

it('refuses an unknown BLAS_EC_SIMD', () => {
  expect(runNode(['-e', SOLVE], { env: { BLAS_EC_SIMD: 'sse9' } }).stderr).toMatch(
    /BLAS_EC_SIMD.*sse9/,
  );
});

describeBackends(
  'BLAS_EC_BACKEND',
  (path, label) => {
    it('takes a name or a path', () => {
      const name = label.replace(/^new-|64$/, '');
      const chosen = (BLAS_EC_BACKEND) => evaluate(PRINT_BACKEND, { env: { BLAS_EC_BACKEND } });
      if (!(label in CONDA_VENDORS)) expect(chosen(name).name).toBe(name);
      expect(chosen(path)).toMatchObject({
        name,
        path,
        watchable: name !== 'mkl',
        version: expect.stringMatching(/^\d+\.\d+/),
      });
    });
  },
  withTodays(['openblas', 'openblas64', 'netlib', 'blis', 'atlas']),
);

describeIf(
  BACKENDS.netlib && BACKENDS.atlas && BACKENDS.blis,
  'vendors that share a soname',
  INSTALL,
  () => {
    it.each(['netlib atlas blis', 'atlas blis netlib', 'blis netlib atlas'])(
      'keep their own BLAS when loaded as %s',
      (order) => {
        const pairs = evaluate(`const { openLibrary } = require('#lib/backend/library');
      console.log(JSON.stringify('${order}'.split(' ').map((name) => openLibrary(name)).map((l) => [l.blasBehindLapack, l.backend.path])));`);
        for (const [called, own] of pairs) expect(called).toBe(own);
      },
    );

    it('do not bring in the one that the system prefers', () => {
      const maps = evaluate(
        `require('blas-ec').getBackend();
      console.log(JSON.stringify(require('node:fs').readFileSync('/proc/self/maps', 'utf8')));`,
        { env: { BLAS_EC_BACKEND: 'netlib' } },
      );
      expect(maps).toContain(BACKENDS.netlib);
      expect(maps).not.toMatch(/openblas|atlas|blis/);
    });
  },
);

describeBackends(
  'the thread count',
  (path) => {
    it('reaches the vendor', () => {
      const before = getNumThreads();
      for (const count of [1, 2]) {
        setNumThreads(count);
        expect([getNumThreads(), bareThreads(path)]).toEqual([count, count]);
      }
      setNumThreads(before);
      for (const count of [0, 1.5, 1e9]) expect(() => setNumThreads(count)).toThrow(RangeError);
    });
  },
  withTodays(['openblas', 'blis']),
);
