// Compiles the addon in an installed package: node node_modules/blas-ec/scripts/install.mjs
// It is also the install script of a clone and of a git dependency. A release has none.
import { copyFileSync, existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, hasEngine, refuseToCompileOnWindows, root } from './run.mjs';

/** A release keeps binding.gyp here, since package managers take one at the root for a script. */
const STOWED_RECIPE = join(root, 'native/binding.gyp');
const RECIPE = join(root, 'binding.gyp');

/** node-gyp is seldom on PATH, and the one that Yarn puts there may lead nowhere. npm has a copy. */
function runNodeGyp() {
  const options = { env: { JOBS: process.env.JOBS ?? 'max' } };
  const isOnPath = attempt('node-gyp', ['--version'], { stdio: 'ignore' }).status === 0;
  const { status, error } = isOnPath
    ? attempt('node-gyp', ['rebuild'], options)
    : attempt('npm', ['exec', '--call', 'node-gyp rebuild'], options);
  if (error) console.error('blas-ec needs node-gyp or npm on PATH to compile its addon.');
  return status === 0;
}

function compile() {
  refuseToCompileOnWindows();
  if (!existsSync(STOWED_RECIPE)) return runNodeGyp();
  copyFileSync(STOWED_RECIPE, RECIPE);
  const compiled = runNodeGyp();
  rmSync(RECIPE);
  return compiled;
}

/** For a git URL, npm, pnpm and Yarn first run `npm install` in a clone, only to pack it. */
function isOnlyPacking() {
  const signsOfOuterManager = ['_PACOTE_NO_PREPARE_', 'PNPM_SCRIPT_SRC_DIR', 'BERRY_BIN_FOLDER'];
  const project = process.env.npm_config_local_prefix;
  const isProject = project && realpathSync(project) === realpathSync(root);
  return isProject && signsOfOuterManager.some((name) => process.env[name]);
}

function install() {
  if (isOnlyPacking() || hasEngine(root, 'native')) return true;
  if (!hasEngine(root, 'wasm')) return compile();
  if (process.platform === 'win32' || !compile()) {
    console.error('blas-ec could not compile its addon, and will run on WebAssembly.');
  }
  return true;
}

const succeeded = process.env.npm_lifecycle_event === 'install' ? install() : compile();
process.exitCode = succeeded ? 0 : 1;
