// Containers, musl, macOS and other distributions' libraries, as far as mocks can stand for them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { evaluate, runNode } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const { folder } = scratchFolder();
const UNSET = {
  BLAS_EC_THREADS: '',
  OPENBLAS_NUM_THREADS: '',
  OMP_NUM_THREADS: '',
  BLAS_EC_BACKEND: '',
};

function build(name, sources, ...flags) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  const files = sources.map((file) => join(import.meta.dirname, file));
  execFileSync('cc', ['-shared', '-fPIC', ...flags, '-o', path, ...files]);
  return path;
}

const vendor = (name, ...flags) => build(name, ['mock-blas.c', 'mock-vendor.c'], ...flags);
const valueOf = (code, env) =>
  evaluate(
    `const linalg = require('blas-ec');
    Promise.resolve(${code}).then((value) => console.log(JSON.stringify(value)));`,
    { env: { ...UNSET, ...env } },
  );

const SYSTEM = '2, 1, Float64Array.of(2, 2), Float64Array.of(1), Float64Array.of(3, 3), 2';
const PTSV = `require('blas-ec/lapack').dptsv(${SYSTEM})`;

let LD_PRELOAD;
beforeAll(() => void (LD_PRELOAD = build('system.so', ['mock-system.c'])));

describe('the number of threads', () => {
  function doctor(env) {
    const { stdout } = runNode(['dist/cli/main.js', 'doctor', '--json'], {
      env: { ...UNSET, ...env },
    });
    return JSON.parse(stdout);
  }

  it.each([
    [
      { BLAS_EC_THREADS: '3', OPENBLAS_NUM_THREADS: '4', OMP_NUM_THREADS: '5' },
      3,
      'BLAS_EC_THREADS',
    ],
    [{ OPENBLAS_NUM_THREADS: '4', OMP_NUM_THREADS: '5' }, 4, 'OPENBLAS_NUM_THREADS'],
    [{ OPENBLAS_NUM_THREADS: '0', OMP_NUM_THREADS: '5,2' }, 5, 'OMP_NUM_THREADS'],
    [{ BLAS_EC_THREADS: '100000' }, 256, 'BLAS_EC_THREADS'],
  ])('comes from %o', (env, threads, threadSource) => {
    expect(doctor({ ...env, BLAS_EC_BACKEND: 'builtin', BLAS_EC_LIBRARY_PATH: '' })).toMatchObject({
      threads,
      threadSource,
    });
  });

  it.each(['0', '-2', '1.5', 'many'])('cannot be %s', (BLAS_EC_THREADS) => {
    expect(() => valueOf('linalg.det([[1]])', { BLAS_EC_THREADS })).toThrow(
      `BLAS_EC_THREADS must be a positive integer, not '${BLAS_EC_THREADS}'`,
    );
  });

  const V1 = '5:cpuset:/\n4:cpu,cpuacct:/docker/abc\n0::/\n';
  it.runIf(availableParallelism() > 1).each([
    ['a container', '0::/\n', { 'cpu.max': '100000 100000' }, true],
    ['half a core', '0::/\n', { 'cpu.max': '50000 100000' }, true],
    ['a parent', '0::/a/b\n', { 'a/cpu.max': '1000 1000', 'a/b/cpu.max': 'max 1000' }, true],
    ['version 1', V1, { 'cpu/cpu.cfs_quota_us': '90000', 'cpu/cpu.cfs_period_us': '100000' }, true],
    [
      'version 1 with none',
      V1,
      { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' },
      false,
    ],
    ['another group', '0::/a\n', { 'b/cpu.max': '1000 1000', 'a/cpu.max': 'max 1000' }, false],
  ])('follows the quota of %s', (name, groups, files, limits) => {
    const MOCK_ROOT = join(folder, name);
    const tree = Object.entries(files).map(([file, text]) => [
      `sys/fs/cgroup/${file}`,
      `${text}\n`,
    ]);
    for (const [file, text] of [['proc/self/cgroup', groups], ...tree]) {
      mkdirSync(dirname(join(MOCK_ROOT, file)), { recursive: true });
      writeFileSync(join(MOCK_ROOT, file), text);
    }
    const { threads, cores, threadSource } = doctor({
      LD_PRELOAD,
      MOCK_ROOT,
      BLAS_EC_LIBRARY_PATH: '',
    });
    expect([threads === 1, cores === 1, threadSource.includes('quota')]).toEqual([
      limits,
      limits,
      limits,
    ]);
  });
});

it("a worker that wakes on its caller's core moves, and is not left bound", () => {
  const MOCK_CROWDED = join(folder, 'moves');
  const affinities = `(async () => {
    const fs = require('node:fs');
    const a = { data: new Float64Array(500 * 500), shape: [500, 500] };
    for (const pause of [30, 30, 30, 500]) {
      linalg.matmul(a, a);
      await require('node:timers/promises').setTimeout(pause);
    }
    const statusOf = (task) => fs.readFileSync('/proc/self/task/' + task + '/status', 'utf8');
    return fs.readdirSync('/proc/self/task').map((task) => /Cpus_allowed:.*/.exec(statusOf(task))[0]);
  })()`;
  const env = { LD_PRELOAD, MOCK_CROWDED, BLAS_EC_BACKEND: 'builtin', BLAS_EC_THREADS: '2' };
  expect(new Set(valueOf(affinities, env)).size).toBe(1);
  const filtered = !/^Seccomp:\s0/m.test(readFileSync('/proc/self/status', 'utf8'));
  expect(existsSync(MOCK_CROWDED)).toBe(!filtered);
});

describeIf(BACKENDS.netlib, "with musl's idea of the stack", INSTALL, () => {
  it('a vendor is still called', () => {
    expect(valueOf(PTSV, { LD_PRELOAD, MOCK_MUSL: '1', BLAS_EC_BACKEND: 'netlib' })).toBe(0);
  });
});

describe('a vendor', () => {
  it('is found as libflexiblas.so.3', () => {
    const path = vendor('flexiblas/libflexiblas.so.3', '-DFLEXIBLAS');
    const found = valueOf('linalg.getBackend()', { BLAS_EC_LIBRARY_PATH: dirname(path) });
    expect(found).toMatchObject({ name: 'flexiblas', path });
  });

  it.each([
    ['as it loads', '-DDIES_LOADING', 'no licence'],
    ['at its first call', '-DDIES_CALLED', 'it exits'],
    ['by a crash', '-DDIES_CRASHING', 'Aborted'],
  ])('that ends the process %s is passed over, or refused if it is named', (_, macro, cause) => {
    const path = build(`${macro}/libopenblas.so.0`, ['mock-fatal.c'], macro);
    vendor(`${macro}/libflexiblas.so.3`, '-DFLEXIBLAS');
    const outcomes = `(() => {
      const names = [linalg.getBackend(), ...linalg.listBackends()].map(({ name }) => name);
      try {
        linalg.setBackend('${path}');
      } catch (error) {
        return [...names, String(error)];
      }
    })()`;
    expect(valueOf(outcomes, { BLAS_EC_LIBRARY_PATH: dirname(path) })).toEqual([
      'flexiblas',
      'flexiblas',
      'builtin',
      `BackendError: ${path} would end the process: ${cause}`,
    ]);
  });

  it("is called by Accelerate's current names, and never by those of LAPACK 3.2.1", () => {
    expect(
      valueOf(PTSV, { BLAS_EC_BACKEND: vendor('new.so', '-DACCELERATE', '-DNEWLAPACK') }),
    ).toBe(391);
    const old = vendor('old/libopenblas.so.0', '-DACCELERATE');
    expect(valueOf(PTSV, { BLAS_EC_BACKEND: old, BLAS_EC_LIBRARY_PATH: '' })).toBe(0);
    vendor('old/libflexiblas.so.3', '-DFLEXIBLAS');
    expect(valueOf('linalg.getBackend().name', { BLAS_EC_LIBRARY_PATH: dirname(old) })).toBe(
      'flexiblas',
    );
  });

  it("keeps its path when it has no file on disk, as macOS's have not", () => {
    const path = vendor('fleeting.so', '-DFLEXIBLAS');
    const gone = `(linalg.setBackend('${path}'), require('node:fs').rmSync('${path}'), linalg.setBackend('${path}'))`;
    expect(valueOf(`[${gone}.lapackPath, ${PTSV}]`)).toEqual([path, 0]);
  });

  // Nothing can unwind this vendor's frames, so an exception that tried to would end the process.
  it('survives running out of memory beneath a routine', () => {
    const flags = [
      '-DGREEDY',
      '-DINTEGER=int64_t',
      '-fno-asynchronous-unwind-tables',
      '-fno-unwind-tables',
    ];
    const outcomes = `[2, 3, 1].map((n) => {
      const ones = () => new Float64Array(n).fill(1);
      try {
        return require('blas-ec/lapack').dptsv(n, 1, ones(), ones(), ones(), n);
      } catch (error) {
        return String(error);
      }
    })`;
    const refusal = expect.stringMatching(/^RangeError: .*out of memory$/);
    expect(valueOf(outcomes, { BLAS_EC_BACKEND: vendor('greedy.so', ...flags) })).toEqual([
      refusal,
      refusal,
      0,
    ]);
  });

  it.each(['-fplt', '-fno-plt'])('has its XERBLA hooked when it is built with %s', (flag) => {
    const BLAS_EC_BACKEND = vendor(`hooked${flag}.so`, flag);
    const b = `((b) => (require('blas-ec/lapack').dptsv(2, 1, Float64Array.of(2, 2), Float64Array.of(1), b, 2), String(b)))(Float64Array.of(3, 3))`;
    const outcome = valueOf(`[linalg.getBackend().watchable, ${b}]`, { BLAS_EC_BACKEND });
    expect(outcome).toEqual([true, 'NaN,NaN']);
  });
});
