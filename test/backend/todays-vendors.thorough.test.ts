// Finding, loading and threading the real MKL, and today's OpenBLAS and BLIS.
import { copyFileSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { evaluate, runNode } from '../support/child';
import { CONDA_VENDORS, condaPath, INSTALL_CONDA } from '../support/conda';
import { describeIf } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const { file } = scratchFolder();
// Not empty, since LLVM's OpenMP runtime may crash on that.
const UNSET = {
  BLAS_EC_THREADS: undefined,
  OPENBLAS_NUM_THREADS: undefined,
  OMP_NUM_THREADS: undefined,
};

const valueOf = (body, env) =>
  evaluate(
    `const linalg = require('blas-ec');
    const lapack = require('blas-ec/lapack');
    const { bareRoutine, bareThreads } = require('#lib/backend/bare');
    (async () => { ${body} })().then((value) => console.log(JSON.stringify(value)));`,
    { env: { ...UNSET, BLAS_EC_BACKEND: '', ...env } },
  );

const environmentOf = (label) => ({
  ...CONDA_VENDORS[label].env,
  BLAS_EC_BACKEND: CONDA_VENDORS[label].path,
});

/** A prefix that holds MKL, with something that is no library in the place of one that it needs. */
function mklWithout(missing) {
  const { path } = CONDA_VENDORS.mkl;
  const folder = join(file(missing), 'lib');
  mkdirSync(folder, { recursive: true });
  // MKL looks for its parts beside the real file.
  copyFileSync(path, join(folder, basename(path)));
  writeFileSync(join(folder, missing), 'no library');
  for (const name of readdirSync(dirname(path))) {
    if (name === missing || name.startsWith('libmkl_rt')) continue;
    symlinkSync(join(dirname(path), name), join(folder, name));
  }
  return dirname(folder);
}

/**
 * Factors a matrix through the vendor, on this thread and then on a worker, and tells for each whether
 * other threads had a share in the work. Some vendors' threads end with the call, so theirs is the
 * time that the process took beyond that of the caller and of Node's own threads.
 */
const SHARES = `
  const fs = require('node:fs');
  const ticksOf = (path) => fs.readFileSync(path, 'utf8').split(') ')[1].split(' ').slice(11, 13).reduce((sum, ticks) => sum + Number(ticks), 0);
  const byThread = () => new Map(fs.readdirSync('/proc/self/task').map((id) => [id, ticksOf('/proc/self/task/' + id + '/stat')]));
  // No vendor has been loaded yet.
  const nodes = new Set(byThread().keys());
  const promises = require('blas-ec/promises');
  function randomShared(length) {
    const array = new Float64Array(new SharedArrayBuffer(8 * length));
    for (let k = 0; k < length; k++) array[k] = Math.random();
    return array;
  }
  const argumentsOf = (n) => [n, n, randomShared(n * n), n, new Float64Array(n)];
  async function isShared(run) {
    await run(...argumentsOf(2));
    const given = argumentsOf(order);
    const [before, start] = [byThread(), ticksOf('/proc/self/stat')];
    await run(...given);
    const used = new Map([...byThread()].map(([id, ticks]) => [id, ticks - (before.get(id) ?? 0)]));
    const caller = run === onWorker ? [...used].filter(([id]) => !nodes.has(id)).sort((x, y) => y[1] - x[1])[0][0] : String(process.pid);
    const known = [...used].filter(([id]) => id === caller || nodes.has(id)).reduce((sum, [, ticks]) => sum + ticks, 0);
    // Alone, the rest is a tick or two of rounding. Shared, it is about as much as the caller's.
    return ticksOf('/proc/self/stat') - start - known > 2 + 0.1 * used.get(caller);
  }
  const onWorker = (...given) => promises.dgeqrf_ec(...given, [0, 0]);`;

const present = BACKENDS.netlib && Object.values(CONDA_VENDORS).every(({ path }) => path);

describeIf(present, "today's vendors", INSTALL_CONDA, () => {
  it.each([
    ['mkl', 'mkl', '2026.1', 32],
    ['mkl64', 'mkl', '2026.1', 64],
    ['new-openblas', 'openblas', '0.3.34', 32],
    ['new-openblas-openmp', 'openblas', '0.3.34', 32],
    ['new-openblas64', 'openblas', '0.3.33', 64],
    ['new-blis', 'blis', '2.0', 32],
  ])('are told apart: %s', (label, name, version, integerBits) => {
    const backend = valueOf('return linalg.getBackend()', environmentOf(label));
    expect(backend).toMatchObject({ name, version, integerBits, watchable: name !== 'mkl' });
  });

  it.each(['mkl', 'openblas', 'blis'])('are found under CONDA_PREFIX: %s', (name) => {
    const CONDA_PREFIX = condaPath(name);
    const { path } = valueOf(`return linalg.setBackend('${name}')`, { CONDA_PREFIX });
    expect(dirname(path)).toBe(join(CONDA_PREFIX, 'lib'));
  });

  describe.each(Object.keys(CONDA_VENDORS))('the thread count of %s', (label) => {
    it('is the one that getNumThreads gives, whichever variable sets it', () => {
      const body = 'return [linalg.getNumThreads(), bareThreads(process.env.BLAS_EC_BACKEND)]';
      for (const variable of Object.keys(UNSET)) {
        for (const count of [1, 2]) {
          const counts = valueOf(body, { ...environmentOf(label), [variable]: `${count}` });
          expect(counts, variable).toEqual([count, count]);
        }
      }
    });

    it('holds on every thread that calls it', () => {
      // BLIS is slower, and far slower while other tests have the cores.
      const body = `const order = ${label === 'new-blis' ? 1400 : 2000}; ${SHARES}
        const alone = [await isShared(lapack.dgeqrf), await isShared(onWorker)];
        linalg.setNumThreads(2);
        return [...alone, await isShared(lapack.dgeqrf), await isShared(onWorker)];`;
      const env = { ...environmentOf(label), OPENBLAS_NUM_THREADS: '1' };
      expect(valueOf(body, env)).toEqual([false, false, true, true]);
    });
  });

  it('keep their own routines when they are loaded after MKL', () => {
    const others = [BACKENDS.netlib, CONDA_VENDORS['new-openblas'].path];
    const outcomes = valueOf(
      `linalg.getBackend();
      return ${JSON.stringify(others)}.map((path) => {
        linalg.setBackend(path);
        const { blasBehindLapack } = require('#lib/backend/library').openLibrary(path);
        const [a, pivots, b] = [Float64Array.of(2, 0, 0, 4), new Int32Array(2), Float64Array.of(2, 12)];
        return [blasBehindLapack, lapack.dsysv('U', 2, 1, a, 2, pivots, b, 2), ...pivots, ...b];
      });`,
      environmentOf('mkl64'),
    );
    expect(outcomes).toEqual(others.map((path) => [path, 0, 1, 2, 1, 3]));
  });

  describe('MKL', () => {
    it("runs on one thread without Intel's OpenMP runtime", () => {
      const CONDA_PREFIX = mklWithout('libiomp5.so');
      // Debian's Clang may bring a runtime of that name, which this hides from the search.
      const env = { CONDA_PREFIX, LD_LIBRARY_PATH: join(CONDA_PREFIX, 'lib') };
      const body = `linalg.setBackend('mkl');
        linalg.setNumThreads(2);
        return [bareThreads('mkl'), linalg.svd([[3]]).s[0]];`;
      expect(valueOf(body, env)).toEqual([1, 3]);
    });

    it.each([
      ['libtbb.so.12', { MKL_THREADING_LAYER: 'TBB' }],
      ['libmkl_core.so.3', {}],
    ])('does not end the process when %s is unusable', (missing, settings) => {
      const env = { ...settings, CONDA_PREFIX: mklWithout(missing), BLAS_EC_BACKEND: '' };
      const { status, stdout, stderr } = runNode(['dist/cli/main.js', 'doctor', '--json'], { env });
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(JSON.parse(stdout).unusable).toEqual([
        expect.stringMatching(/libmkl_rt.* would end the process: .*Cannot load/),
      ]);
      expect(() => valueOf("linalg.setBackend('mkl')", env)).toThrow(
        /BackendError: .*libmkl_rt.* would end the process/,
      );
    });

    it.each(['mkl', 'mkl64'])('has its XERBLA hooked, for our calls alone: %s', (label) => {
      const source = `
        const { vendors } = require('#lib/backend/engine');
        const { routineNamed } = require('#lib/lapack/routine');
        const linkage = require('#lib/lapack/vendor/linkage').linkageOf(routineNamed('dpttrf'));
        const heard = [];
        const listener = (event, position, name) => (heard.push(name.trim(), position), 0);
        const { Route } = require('#lib/backend/vendors');
        vendors().call(linkage, [-1, null, null, 0], Route.Vendor, listener);
        console.error(...heard);
        vendors().call(linkage, [-1, null, null, 0], Route.Bare);`;
      const { stdout, stderr } = runNode(['-e', source], { env: environmentOf(label) });
      expect(stderr).toBe('DPTTRF 1\n');
      expect(stdout.match(/Parameter 1 was incorrect on entry to DPTTRF/g)).toHaveLength(1);
    });
  });
});
