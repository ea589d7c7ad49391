// Builds what is out of date, installing the development dependencies first if any is missing.
// Usage: node scripts/build.mjs [readers] [addon] [lib]; with no argument, the last two.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { refuseToCompileOnWindows, root, run } from './run.mjs';

function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
}

/** Runs `build` unless the inputs are what they were when it last succeeded. */
function whenChanged(stamp, inputs, build) {
  const state = inputs.map((file) => `${file} ${statSync(file).mtimeMs}`).join('\n');
  const path = join(root, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === state) return;
  build();
  writeFileSync(path, state);
}

const sourcesIn = (folder) =>
  filesIn(folder).filter((file) => !file.startsWith(join(root, folder, 'generated')));

const steps = {
  /** native/sources.mjs asks for this, so every build of native code has it. */
  readers() {
    run('tsx', ['scripts/generate/readers.ts']);
  },
  addon() {
    refuseToCompileOnWindows();
    const sources = ['native', 'lib/catalog/lapack', 'scripts/generate'].flatMap(sourcesIn);
    whenChanged('build/.stamp', [join(root, 'binding.gyp'), ...sources], () => {
      run('node-gyp', ['configure', 'build', '--jobs=max', '--loglevel=error']);
    });
  },
  lib() {
    const sources = ['lib', 'scripts/generate'].flatMap(sourcesIn);
    whenChanged('dist/.stamp', [...sources, join(root, 'native/kernels/tuning.h')], () => {
      run('tsx', ['scripts/generate/main.ts']);
      run('tsc', []);
    });
  },
};

const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
if (Object.keys(devDependencies).some((name) => !existsSync(join(root, 'node_modules', name)))) {
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']);
}
const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : ['addon', 'lib']) steps[name]();
