// Finds the addon's file and loads it, in ways that no bundler tries to follow.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as builds from 'node-gyp-build';
import { failureOfSelfTest, needsSelfTest } from './self-test';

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

const UNBUNDLE =
  "To have it, keep blas-ec out of the bundle, and install it beside it: esbuild --external:blas-ec, or webpack's externals: { 'blas-ec': 'commonjs blas-ec' }.";

const REINSTALL = 'To have it, install a release tarball of blas-ec with x64 Node.js.';

/** In a bundle this file lies somewhere else, and an ES module has no `__dirname`. */
export function packageRoot(): string {
  try {
    const root = join(__dirname, '../..');
    const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
      name: string;
    };
    if (name === 'blas-ec' && existsSync(join(__dirname, 'addon-file.js'))) return root;
  } catch {
    // The error below says what it means.
  }
  throw new NoAddon(["blas-ec has been bundled, which leaves the addon's file behind"], UNBUNDLE);
}

function findIn(root: string, remedy: string): string {
  try {
    return builds.resolve(root);
  } catch {
    const folders = ['build/Release', `prebuilds/${process.platform}-${process.arch}`];
    const tried = folders.map((folder) => `${join(root, folder)}: no addon for this platform`);
    throw new NoAddon(tried, remedy);
  }
}

/** BLAS_EC_ADDON names another build of the addon, such as the one with sanitizers. */
export function loadBinary(): unknown {
  const root = packageRoot();
  const named = process.env.BLAS_EC_ADDON;
  const usual = process.platform === 'win32' ? REINSTALL : COMPILE(root);
  const remedy = named ? 'Correct BLAS_EC_ADDON, or unset it.' : usual;
  const file = named ? resolve(named) : findIn(root, remedy);
  const binary = { exports: {} };
  try {
    const failure = (named || needsSelfTest(file)) && failureOfSelfTest(root, file);
    if (failure) throw new Error(failure);
    process.dlopen(binary, file);
  } catch (error) {
    const cause = (error as Error).message.replace(`${file}: `, '');
    throw new NoAddon([`${file}: ${cause}`], remedy);
  }
  return binary.exports;
}
