import { execFile, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { listSimdLevels } from 'blas-ec';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { root, runNode } from '../support/child';
import { describeIf } from '../support/requirements';
import { thorough } from '../support/tiers';

const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'blas-ec-kernels-'));
afterAll(() => rmSync(folder, { recursive: true }));

const sources = runNode(['native/sources.mjs', 'platform', 'kernels']).stdout.trim().split('\n');
const objects = sources.map((file) => `build/Release/obj.target/blas_ec/${file.slice(0, -2)}o`);
const isInstalled = (command) => spawnSync(command, ['--version']).status === 0;

function build(compiler, program, inputs, main = 'test/kernels/main.cc') {
  const flags = ['-std=c++20', '-O1', '-ffp-contract=off', '-pthread', '-Inative'];
  return run(compiler, [...flags, main, ...inputs, '-o', program], { cwd: root });
}

async function expectToPass(level, command, args) {
  const env = { ...process.env, BLAS_EC_SIMD: level };
  const { stdout } = await run(command, args, { env, timeout: 110_000 }).catch((error) => error);
  expect(stdout).toMatch(new RegExp(`^${level}: 0 of \\d{4,} checks failed\\n$`));
}

/** Hashes of every kind of routine's results. The large order shares all their work among threads. */
async function fingerprints(level, threads, order, [command, ...args] = [native]) {
  const env = { ...process.env, BLAS_EC_SIMD: level };
  const { stdout } = await run(command, [...args, 'fingerprint', `${threads}`, `${order}`], {
    env,
  });
  expect(stdout).toMatch(/^([sdcz] .* [0-9a-f]{16}\n){72}$/);
  return stdout;
}

const native = join(folder, 'native');
const [best, ...lesser] = listSimdLevels();

describeIf(
  isInstalled('c++') && objects.every((file) => existsSync(join(root, file))),
  'the kernels, as compiled for the addon',
  'build the addon from source: npm run build',
  () => {
    beforeAll(() => build('c++', native, objects));

    it.each(listSimdLevels())('agree with naive loops at the %s level', (level) =>
      expectToPass(level, native, []),
    );

    it.each([135, 600])(
      'give the same bits at any thread count and level, at order %i',
      async (n) => {
        const expected = await fingerprints(best, 1, n);
        expect(await fingerprints(best, 3, n)).toBe(expected);
        for (const level of lesser) {
          // The baseline has no fused multiply-add, so it is slow, and agrees with itself alone.
          if (level === 'baseline' && n > 135) continue;
          const same = level === 'baseline' ? await fingerprints(level, 1, n) : expected;
          expect(await fingerprints(level, 2, n), level).toBe(same);
        }
      },
    );

    thorough(it.runIf(process.platform === 'linux'))(
      'find the pivot among 2³¹ - 1 rows',
      async () => {
        const program = join(folder, 'tallest');
        await build('c++', program, objects, 'test/kernels/tallest.cc');
        expect((await run(program, { timeout: 100_000 })).stdout).toBe(`2\n${2 ** 31 - 1}\n`);
      },
    );

    // The linker keeps one copy of each shared inline function, so a wide one would crash elsewhere.
    it.runIf(process.platform === 'linux' && process.arch === 'x64')(
      'use AVX only inside the levels that need it',
      async () => {
        const options = { cwd: root, maxBuffer: 1 << 28 };
        const { stdout } = await run('objdump', ['-d', '--no-show-raw-insn', ...objects], options);
        const wide = stdout.split('\n\n').filter((body) => /\tv[a-z0-9]+ .*%[xyz]mm/.test(body));
        const names = wide.map((body) => body.slice(0, body.indexOf('\n')));
        expect(names).not.toEqual([]);
        const levels = objects.flatMap(
          (path) => /simd\/(?!baseline)(\w+)\.o$/.exec(path)?.[1] ?? [],
        );
        const isInLevel = (name) =>
          levels.some((each) => name.includes(`7kernels${each.length}${each}`));
        expect(names.filter((name) => !isInLevel(name))).toEqual([]);
      },
    );
  },
);

thorough(describeIf)(
  ['aarch64-linux-gnu-g++', 'qemu-aarch64', 'cmake'].every(isInstalled),
  'the kernels on aarch64',
  'apt-get install g++-aarch64-linux-gnu qemu-user cmake',
  () => {
    const program = join(folder, 'aarch64');
    beforeAll(async () => {
      await run(process.execPath, ['scripts/build-cmake.mjs', 'linux-arm64'], { cwd: root });
      const released = sources.map((file) => `build-linux-arm64/CMakeFiles/core.dir/${file}.o`);
      await build('aarch64-linux-gnu-g++', program, [...released, '-static']);
    }, 600_000);

    it('agree with naive loops at the neon level', () =>
      expectToPass('neon', 'qemu-aarch64', [program, 'emulated']));

    it.skipIf(best === 'baseline')("give the same bits as this machine's", async () => {
      const emulated = await fingerprints('neon', 2, 135, ['qemu-aarch64', program]);
      expect(emulated).toBe(await fingerprints(best, 1, 135));
    });
  },
);
