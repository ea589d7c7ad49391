// Writes release/blas-ec-VERSION.tgz, the tarball that users get: the package with its WebAssembly,
// prebuilt addons and OpenBLAS. It needs Debian on x86-64. Usage: npm run pack:release
import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleOpenBlas } from './bundle-openblas.mjs';
import { PREBUILDS } from './prebuilds.mjs';
import { hasEngine, root, run } from './run.mjs';
import { outputOf, runTasks } from './tasks.mjs';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const release = join(root, 'release');
const stage = join(release, 'package');
const pack = (cwd) =>
  run('npm', ['pack', '--pack-destination', release, '--loglevel=error'], { cwd });

/** Working on a copy keeps prebuilds/ and vendor/ out of the checkout, where they would be loaded. */
function stagePackage() {
  for (const folder of [stage, join(root, 'dist')]) {
    rmSync(folder, { recursive: true, force: true });
  }
  run('npm', ['run', 'build:wasm']);
  mkdirSync(release, { recursive: true });
  pack(root);
  const plain = `${manifest.name}-${manifest.version}.tgz`;
  run('tar', ['-xzf', plain], { cwd: release });
  rmSync(join(release, plain));
  if (!hasEngine(stage, 'wasm')) throw new Error('the package does not run on WebAssembly');
}

async function addPrebuild(target) {
  await outputOf([process.execPath, 'scripts/build-cmake.mjs', target], { cwd: root });
  cpSync(join(root, `build-${target}/Release/blas_ec.node`), join(stage, PREBUILDS[target]));
}

/** Package managers warn of a package that has an install script or a binding.gyp, or refuse it. */
function writeManifestWithoutScripts() {
  renameSync(join(stage, 'binding.gyp'), join(stage, 'native/binding.gyp'));
  const published = {
    ...manifest,
    files: [...manifest.files.filter((file) => file !== 'binding.gyp'), 'prebuilds', 'vendor'],
    // Yarn would otherwise keep the package in a zip file, from which no library can be loaded.
    preferUnplugged: true,
    scripts: undefined,
    devDependencies: undefined,
  };
  writeFileSync(join(stage, 'package.json'), JSON.stringify(published, null, 2) + '\n');
}

stagePackage();
// Two builds must not both find it missing.
run('scripts/install-conda-packages.sh', ['zig']);
const builds = Object.keys(PREBUILDS).map((target) => [target, () => addPrebuild(target)]);
await runTasks(Object.fromEntries(builds));
bundleOpenBlas(join(stage, 'vendor/linux-x64'), 'x86_64-linux-gnu');
bundleOpenBlas(join(stage, 'vendor/linux-arm64'), 'aarch64-linux-gnu');
writeManifestWithoutScripts();
pack(stage);
rmSync(stage, { recursive: true });
