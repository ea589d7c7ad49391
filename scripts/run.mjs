import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * Links the C++ library into a prebuilt addon, out of sight of Node's, which may be older. Its unused
 * parts are dropped, since they would call for a newer glibc.
 */
export const OWN_CXX_LIBRARY = '-static-libstdc++ -Wl,--exclude-libs,ALL,--gc-sections';

/** Runs a command from the project's root, and ends this script if it fails. */
export function run(command, args, options = {}) {
  const PATH = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, ...options.env };
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    ...options,
    env,
  });
  if (status === 0) return;
  console.error(`${[command, ...args].join(' ')} failed${error ? `: ${error.message}` : ''}`);
  process.exit(status ?? 1);
}

export function refuseToCompileOnWindows() {
  if (process.platform !== 'win32') return;
  console.error(
    'blas-ec cannot be compiled on Windows: its kernels use vector extensions that MSVC lacks.\n' +
      'Install a release tarball, which has an addon for x64. `npm run pack:release` makes one on\n' +
      'Debian, WSL included, with MinGW. See docs/install.md.',
  );
  process.exit(1);
}
