import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listSimdLevels } from 'blas-ec';
import { beforeAll, expect, it } from 'vitest';
import { routineNamed, routineNames } from '#lib/lapack/routine';
import { hasCommand } from '../libblas/setup';
import { BACKENDS, describeBackends, withTodays } from '../support/backends';
import { root, runNode } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { byTier, thorough } from '../support/tiers';
import { describeWithWasm } from '../support/wasm';

const compilerFile = (name) =>
  spawnSync('c++', [`-print-file-name=${name}`], { encoding: 'utf8' }).stdout?.trim() ?? '';

// Node itself is not instrumented, so the runtime must come first; and it needs C++'s to see throws.
const preloads = ['libasan.so', 'libstdc++.so'].map(compilerFile);
const present = preloads.every(existsSync) && hasCommand('cmake') && BACKENDS.netlib;

const SANITIZED = {
  LD_PRELOAD: preloads.join(' '),
  BLAS_EC_ADDON: join(root, 'build-sanitize/Release/blas_ec.node'),
  BLAS_EC_SELF_TEST: '0',
  ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1',
};

const OVER_NETLIB = { ...SANITIZED, BLAS_EC_BACKEND: 'netlib' };

const STACKED = '^(solve|p?inv|det|slogdet|matmul|lstsq|qr|eigh?|svd|norm|cholesky)$';

function fuzz(entryPoint, rounds, env, pattern = '') {
  const args = ['test/hostile/fuzz.mjs', entryPoint, `${rounds}`, '1', pattern];
  const { status, signal, stdout, stderr } = runNode(args, { env });
  const report = stderr.replace(/.*WARNING: AddressSanitizer failed to allocate.*\n/g, '');
  expect({ status, signal, report }).toEqual({ status: 0, signal: null, report: '' });
  const tally = JSON.parse(stdout);
  expect(tally.undocumented).toEqual([]);
  expect(tally.accepted).toBeGreaterThan(0);
  expect(tally.refused).toBeGreaterThan(0);
  return tally;
}

/** Every function did real work at least once. */
function expectThorough({ functions, ran }) {
  expect(ran).toBe(functions);
}

thorough(describeIf)(present, 'hostile arguments under ASan and UBSan', INSTALL, () => {
  beforeAll(() => {
    execFileSync(process.execPath, ['scripts/build-cmake.mjs', 'sanitize'], { cwd: root });
  }, 600_000);

  it('would be reported if they got through', () => {
    const imports = execFileSync('nm', ['-Du', SANITIZED.BLAS_EC_ADDON], { encoding: 'utf8' });
    expect(imports).toMatch(/__asan_report_load[^]*__ubsan_handle/);

    // The bare vendor checks nothing, and copies with memcpy, which AddressSanitizer intercepts.
    const source = `require('#lib/backend/bare').bareRoutine('netlib', 'dlacpy')(
      'A', 99, 1, new Float64Array(98), 99, new Float64Array(99), 99)`;
    const { status, stderr } = runNode(['-e', source], { env: SANITIZED });
    expect(status).not.toBe(0);
    expect(stderr).toMatch(/heap-buffer-overflow/);
  });

  it.each(listSimdLevels())('leave the kernels for %s unharmed', (BLAS_EC_SIMD) => {
    const env = { ...SANITIZED, BLAS_EC_BACKEND: 'builtin', BLAS_EC_SIMD };
    expectThorough(fuzz('blas-ec/blas', 10, env));
    expectThorough(
      fuzz('blas-ec/lapack', 10, env, '^.(ge|po)(sv|tr[fs]2?)(_batch_strided)?(_ec)?$'),
    );
    fuzz('blas-ec', 40, env, STACKED);
  });

  it.each([{}, { FENCE: '1' }])('leave our own decompositions unharmed, with %o', (fence) => {
    const own = routineNames().filter((name) => routineNamed(name).signature.ours === 'by-default');
    // The sanitizers do not see masked vector loads, but an unmapped page does.
    const env = {
      ...('FENCE' in fence ? fence : SANITIZED),
      BLAS_EC_BACKEND: 'builtin',
      ORDER: '150',
    };
    const { functions, ran } = fuzz('blas-ec/lapack', 8, env, `^(${own.join('|')})_ec$`);
    expect(ran).toBeGreaterThan(0.95 * functions);
  });

  it('leave blas-ec/cblas unharmed, over a vendor', () => {
    expectThorough(fuzz('blas-ec/cblas', 10, OVER_NETLIB, '^(?!cblas_)'));
  });

  it('leave blas-ec/lapack unharmed', () => {
    const { functions, ran } = fuzz('blas-ec/lapack', 2, OVER_NETLIB);
    expect(ran).toBeGreaterThan(0.9 * functions);
  });

  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const others = Object.keys(exports).filter(
    (path) => !/\/(c?blas|lapack|portable|testing|.*json)$/.test(path),
  );

  it.each(others.map((path) => join('blas-ec', path)))('leave %s unharmed', (entryPoint) => {
    fuzz(entryPoint, 5, OVER_NETLIB);
  });
});

// A stray access would be a trap, which is no error that the library documents.
thorough(describeWithWasm)('hostile arguments on WebAssembly', () => {
  it.each(['blas-ec', 'blas-ec/blas', 'blas-ec/lapack'])('leave %s unharmed', (entryPoint) => {
    fuzz(entryPoint, 20, { BLAS_EC_ENGINE: 'wasm', BLAS_EC_BACKEND: '' });
  });
});

// The sanitizers see neither a vendor's code nor masked vector loads, but the hardware does.
describeBackends(
  'arrays that end at an unmapped page',
  (BLAS_EC_BACKEND, label) => {
    it('are never overrun by the BLAS', () => {
      const pattern = label === 'builtin' ? '' : '(mm|rk|r2k|trsm)$';
      expectThorough(fuzz('blas-ec/blas', 10, { BLAS_EC_BACKEND, FENCE: '1' }, pattern));
    });

    if (label === 'builtin') {
      it('are never overrun by a stack', () => void fuzz('blas-ec', 60, { FENCE: '1' }, STACKED));
    }

    if (label !== 'netlib') return;
    it('are fatal to a call that does overrun them', () => {
      const source = `import('./test/hostile/values.mjs').then(({ filled }) =>
      require('#lib/backend/bare').bareRoutine('netlib', 'dasum')(9, filled(Float64Array, 8), 1))`;
      expect(runNode(['-e', source], { env: { FENCE: '1' } }).signal).toBe('SIGSEGV');
    });
  },
  withTodays(),
);

it.for(['blas-ec/blas', 'blas-ec/cblas', 'blas-ec/nblas'])(
  'a traced call of %s is refused or done just as any other',
  (entryPoint) => {
    const args = ['test/hostile/fuzz.mjs', entryPoint, '10', '1', '^(?!cblas_)'];
    const [plain, traced] = ['', '1'].map((BLAS_EC_TRACE) =>
      runNode(args, { env: { BLAS_EC_TRACE }, timeout: 30_000 }),
    );
    expect(traced.stderr).toContain('came into');
    expect(traced).toMatchObject({ status: 0, stdout: plain.stdout });
  },
);

it('every everyday function names itself when it refuses', () => void fuzz('blas-ec', 40, {}));

describeBackends(
  'arrays that overlap',
  (BLAS_EC_BACKEND) =>
    it('lead no routine outside them', () => {
      fuzz('blas-ec/lapack', byTier(2, 10), { BLAS_EC_BACKEND, OVERLAP: '1' }, '_ec$');
      fuzz('blas-ec/lapack', 100, { BLAS_EC_BACKEND, OVERLAP: '1' }, '^[sd]ggev3_ec$');
    }),
  ['builtin', 'openblas', 'netlib'],
);
