import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command from the project's root, with the project's own tools on PATH. */
export function attempt(command, args, options = {}) {
  const PATH = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, ...options.env };
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options, env });
}

/** The same, but it ends this script if the command fails. */
export function run(command, args, options = {}) {
  const { status, error } = attempt(command, args, options);
  if (status === 0) return;
  console.error(`${[command, ...args].join(' ')} failed${error ? `: ${error.message}` : ''}`);
  process.exit(status ?? 1);
}

/** Whether the package in a folder can compute on this engine, 'native' or 'wasm'. */
export function hasEngine(folder, engine) {
  const program = `const { getEngine, solve } = require('./');
    solve([[2]], [4]);
    process.exit(getEngine() === '${engine}' ? 0 : 1);`;
  const options = { cwd: folder, stdio: 'ignore', env: { BLAS_EC_ENGINE: engine } };
  return attempt(process.execPath, ['--eval', program], options).status === 0;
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
