// Finds the addon's file and loads it, in ways that no bundler tries to follow.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as builds from 'node-gyp-build';
import { packageRoot, UNBUNDLE } from './package-root';
import type * as SelfTest from './self-test';

/** Why the addon cannot be had. */
export class NoAddon extends Error {
  constructor(
    readonly tried: readonly string[],
    readonly remedy: string,
  ) {
    super(tried.join('; '));
  }
}

const COMPILE = (root: string) =>
  `To compile it, which takes a C++20 compiler, make and Python, run: node ${JSON.stringify(join(root, 'scripts/install.mjs'))}`;

const REINSTALL = 'To have it, install a release tarball of blas-ec with x64 Node.js.';

function findIn(root: string, remedy: string): string {
  try {
    return builds.resolve(root);
  } catch {
    const folders = ['build/Release', `prebuilds/${process.platform}-${process.arch}`];
    const tried = folders.map((folder) => `${join(root, folder)}: no addon for this platform`);
    throw new NoAddon(tried, remedy);
  }
}

/** Only Windows, and Linux with glibc, have had the project's tests run on them. */
function needsSelfTest(file: string): boolean {
  if (process.platform !== 'linux') return process.platform !== 'win32';
  return file.endsWith('.musl.node') || existsSync('/etc/alpine-release');
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every start
const selfTest = () => require('./self-test') as typeof SelfTest;

/** BLAS_EC_ADDON names another build of the addon, such as the one with sanitizers. */
export function loadBinary(): { binary: unknown; root: string } {
  const root = packageRoot();
  if (!root) throw new NoAddon(["blas-ec has been bundled, without the addon's file"], UNBUNDLE);
  const named = process.env.BLAS_EC_ADDON;
  const usual = process.platform === 'win32' ? REINSTALL : COMPILE(root);
  const remedy = named ? 'Correct BLAS_EC_ADDON, or unset it.' : usual;
  const file = named ? resolve(named) : findIn(root, remedy);
  const loaded = { exports: {} };
  try {
    const failure = (named || needsSelfTest(file)) && selfTest().failureOfSelfTest(root, file);
    if (failure) throw new Error(failure);
    process.dlopen(loaded, file);
  } catch (error) {
    const cause = (error as Error).message.replace(`${file}: `, '');
    throw new NoAddon([`${file}: ${cause}`], remedy);
  }
  return { binary: loaded.exports, root };
}
