// Writes release/blas-ec-VERSION.tgz, the tarball that users get: the package, prebuilt addons and
// OpenBLAS. It needs Debian on x86-64. Usage: npm run pack:release
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleOpenBlas } from './bundle-openblas.mjs';
import { OWN_CXX_LIBRARY, root, run } from './run.mjs';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const release = join(root, 'release');
const stage = join(release, 'package');
const pack = (cwd) =>
  run('npm', ['pack', '--pack-destination', release, '--loglevel=error'], { cwd });

// The binary is built from a plain pack, which proves that the source fallback has all its files,
// and keeps prebuilds/ and vendor/ out of the checkout, where they would be loaded.
for (const folder of [stage, join(root, 'dist')]) rmSync(folder, { recursive: true, force: true });
mkdirSync(release, { recursive: true });
pack(root);
run('tar', ['-xzf', `${manifest.name}-${manifest.version}.tgz`], { cwd: release });

run('prebuildify', ['--napi', '--strip', '--tag-libc', '--target', process.version], {
  cwd: stage,
  env: { JOBS: 'max', npm_config_loglevel: 'error', LDFLAGS: OWN_CXX_LIBRARY },
});
for (const [platform, file] of [
  ['linux-arm64', 'blas-ec.glibc.node'],
  ['win32-x64', 'blas-ec.node'],
]) {
  run('node', ['scripts/build-cmake.mjs', platform]);
  cpSync(
    join(root, `build-${platform}/Release/blas_ec.node`),
    join(stage, 'prebuilds', platform, file),
  );
}
bundleOpenBlas(join(stage, 'vendor/linux-x64'), 'x86_64-linux-gnu');
bundleOpenBlas(join(stage, 'vendor/linux-arm64'), 'aarch64-linux-gnu');

const published = {
  ...manifest,
  files: [...manifest.files, 'prebuilds', 'vendor'],
  scripts: { install: manifest.scripts.install },
  devDependencies: undefined,
};
writeFileSync(join(stage, 'package.json'), JSON.stringify(published, null, 2) + '\n');
pack(stage);
rmSync(stage, { recursive: true });
