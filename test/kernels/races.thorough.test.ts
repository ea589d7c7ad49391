import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { root, runNode } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const program = join(scratchFolder().folder, 'races');

/** Older sanitizers cannot start where addresses are random in many bits. */
function run(...args) {
  const fixed = spawnSync('setarch', ['-R', 'true']).status === 0 ? ['setarch', '-R'] : [];
  const [command, ...rest] = [...fixed, program, ...args];
  const env = { ...process.env, TSAN_OPTIONS: 'halt_on_error=1' };
  return spawnSync(command, rest, { env, encoding: 'utf8', timeout: 100_000 });
}

describeIf(spawnSync('c++', ['--version']).status === 0, 'under ThreadSanitizer', INSTALL, () => {
  beforeAll(() => {
    const platform = runNode(['native/sources.mjs', 'platform']).stdout.trim();
    const runtime = ['threads', 'thread_setting', 'stop', 'scratch'].map(
      (name) => `native/kernels/runtime/${name}.cc`,
    );
    const flags = ['-std=c++20', '-g1', '-fsanitize=thread', '-pthread', '-Inative', '-o', program];
    execFileSync('c++', [...flags, 'test/kernels/races.cc', platform, ...runtime], { cwd: root });
  });

  it('the pool has no race through nesting, rival callers, new counts, stops and throws', () => {
    expect(run()).toMatchObject({ stderr: '', stdout: '0 checks failed\n', status: 0 });
  });

  it('a race between tasks is seen', () => {
    expect(run('careless').stderr).toContain('ThreadSanitizer: data race');
  });
});
