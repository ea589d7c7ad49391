// Builds what is out of date, installing the development dependencies first if any is missing.
// Usage: node scripts/build.mjs [readers] [addon] [wasm] [lib]. With no argument it builds the addon
// and lib, and keeps the WebAssembly module up to date if `npm run build:wasm` has made one.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileWasm, hasEmscripten, WASM_MODULE } from './build-wasm.mjs';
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

const nativeSources = () => ['native', 'lib/catalog/lapack', 'scripts/generate'].flatMap(sourcesIn);

const steps = {
  /** native/sources.mjs asks for this, so every build of native code has it. */
  readers() {
    run('tsx', ['scripts/generate/readers.ts']);
  },
  addon() {
    refuseToCompileOnWindows();
    whenChanged('build/.stamp', [join(root, 'binding.gyp'), ...nativeSources()], () => {
      run('node-gyp', ['configure', 'build', '--jobs=max', '--loglevel=error']);
    });
  },
  wasm() {
    whenChanged('build-wasm/.stamp', nativeSources(), compileWasm);
  },
  lib() {
    const sources = ['lib', 'scripts/generate'].flatMap(sourcesIn);
    const others = ['native/kernels/tuning.h', 'scripts/bundle-portable.mjs', WASM_MODULE];
    const inputs = [...sources, ...others.map((file) => join(root, file)).filter(existsSync)];
    whenChanged('dist/.stamp', inputs, () => {
      run('tsx', ['scripts/generate/main.ts']);
      run('tsc', []);
      run('node', ['scripts/bundle-portable.mjs']);
    });
  },
};

const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
if (Object.keys(devDependencies).some((name) => !existsSync(join(root, 'node_modules', name)))) {
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']);
}
const wanted = process.argv.slice(2);
const hasWasm = existsSync(join(root, WASM_MODULE)) && hasEmscripten();
const usual = hasWasm ? ['addon', 'wasm', 'lib'] : ['addon', 'lib'];
for (const name of wanted.length > 0 ? wanted : usual) steps[name]();
