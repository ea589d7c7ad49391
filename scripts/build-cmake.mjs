// Builds one of the targets in CMakeLists.txt, in build-TARGET.
// Usage: node scripts/build-cmake.mjs libblas|sanitize
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { root, run } from './run.mjs';

const targets = {
  libblas(folder) {
    run('node', ['scripts/build.mjs', 'addon']);
    const objects = join(root, 'build/Release/obj.target/blas_ec');
    run('cmake', ['-B', folder, `-DBLAS_EC_OBJECTS=${objects}`]);
    return ['libblas', 'lapack_ec'];
  },
  sanitize(folder) {
    run('cmake-js', ['configure', '--out', folder, '--log-level=error', '--CDBLAS_EC_SANITIZE=ON']);
    return ['addon'];
  },
};

const name = process.argv[2];
if (!Object.hasOwn(targets, name)) {
  console.error(`Usage: node scripts/build-cmake.mjs ${Object.keys(targets).join('|')}`);
  process.exit(2);
}
const folder = `build-${name}`;
const wanted = targets[name](folder);
run('cmake', ['--build', folder, '--target', ...wanted, '--parallel', `${availableParallelism()}`]);
