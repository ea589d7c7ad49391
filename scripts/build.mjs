// Builds what is out of date, installing the development dependencies first if any is missing.
// Usage: node scripts/build.mjs [addon] [lib]; with no argument, both.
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

const steps = {
  addon() {
    refuseToCompileOnWindows();
    whenChanged('build/.stamp', [join(root, 'binding.gyp'), ...filesIn('native')], () => {
      run('node-gyp', ['configure', 'build', '--jobs=max', '--loglevel=error']);
    });
  },
  lib() {
    const sources = filesIn('lib').filter((file) => !file.includes(join('lib', 'generated')));
    whenChanged('dist/.stamp', [...sources, ...filesIn('scripts/generate')], () => {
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
for (const name of wanted.length > 0 ? wanted : Object.keys(steps)) steps[name]();
