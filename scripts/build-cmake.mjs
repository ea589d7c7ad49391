// Builds one of the targets in CMakeLists.txt, in build-TARGET.
// Usage: node scripts/build-cmake.mjs libblas|sanitize|clang|linux-arm64|win32-x64
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { OWN_CXX_LIBRARY, root, run } from './run.mjs';

const addon = (settings) => (folder) => {
  const definitions = Object.entries(settings).map(([name, value]) => `-D${name}=${value}`);
  run('cmake', ['-B', folder, '--log-level=warning', ...definitions]);
  return ['addon'];
};

const targets = {
  libblas(folder) {
    run('node', ['scripts/build.mjs', 'addon']);
    const objects = join(root, 'build/Release/obj.target/blas_ec');
    run('cmake', ['-B', folder, `-DBLAS_EC_OBJECTS=${objects}`]);
    return ['libblas', 'lapack_ec'];
  },
  sanitize: addon({ BLAS_EC_SANITIZE: 'ON' }),
  // The compiler and library of macOS. It is only to see that they take the code, so is not optimised.
  clang: addon({
    CMAKE_CXX_COMPILER: 'clang++',
    CMAKE_CXX_FLAGS: '-stdlib=libc++',
    CMAKE_CXX_FLAGS_RELEASE: '-O0',
  }),
  'linux-arm64': addon({
    CMAKE_SYSTEM_NAME: 'Linux',
    CMAKE_CXX_COMPILER: 'aarch64-linux-gnu-g++',
    CMAKE_MODULE_LINKER_FLAGS: `-s ${OWN_CXX_LIBRARY}`,
  }),
  'win32-x64': addon({
    CMAKE_SYSTEM_NAME: 'Windows',
    CMAKE_CXX_COMPILER: 'x86_64-w64-mingw32-g++-posix',
    CMAKE_MODULE_LINKER_FLAGS: '-s',
  }),
};

const name = process.argv[2];
if (!Object.hasOwn(targets, name)) {
  console.error(`Usage: node scripts/build-cmake.mjs ${Object.keys(targets).join('|')}`);
  process.exit(2);
}
const folder = `build-${name}`;
const wanted = targets[name](folder);
run('cmake', ['--build', folder, '--target', ...wanted, '--parallel', `${availableParallelism()}`]);
