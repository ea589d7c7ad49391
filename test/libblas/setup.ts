import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { root } from '../support/child';
import { scratchFolder } from '../support/scratch';

export const ours = join(root, 'build-libblas');

/** The folder of Debian's that holds a file such as blas/xblat1d. */
export function debianFolder(name, file) {
  const candidates = existsSync('/usr/lib') ? readdirSync('/usr/lib') : [];
  return candidates
    .map((triplet) => join('/usr/lib', triplet, name))
    .find((folder) => existsSync(join(folder, file)));
}

export const hasCommand = (name) => spawnSync(name, ['--version']).status === 0;

export const linesWith = (pattern, text) => text.split('\n').filter((line) => pattern.test(line));

/** Builds libblas for the enclosing suite, and gives it a way to run programs in a scratch folder. */
export function useLibblas() {
  const { folder, file } = scratchFolder();
  beforeAll(() => {
    execFileSync(process.execPath, ['scripts/build-cmake.mjs', 'libblas'], { cwd: root });
  });

  return {
    path: file,
    run: (
      program,
      { args = [], libraries = [ours], backend = 'builtin', input = '', env = {} } = {},
    ) =>
      spawnSync(program, args, {
        cwd: folder,
        input,
        encoding: 'utf8',
        timeout: 100_000,
        killSignal: 'SIGKILL',
        env: {
          ...process.env,
          // OpenBLAS's threads spin, which is very slow while other tests have the cores.
          ...(backend === 'openblas' && { OPENBLAS_NUM_THREADS: '1' }),
          ...env,
          LD_LIBRARY_PATH: libraries.join(':'),
          BLAS_EC_BACKEND: backend,
        },
      }),
  };
}
