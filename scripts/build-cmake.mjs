// Builds one of the targets in CMakeLists.txt through cmake-js, in build-TARGET.
// Usage: node scripts/build-cmake.mjs TARGET; without one it lists them.
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { root, run } from './run.mjs';

/** Node's C++ library may be older. Ours drops its unused parts, which call for a newer glibc. */
const GLIBC_LINKAGE = '-s -static-libstdc++ -Wl,--gc-sections';

/** Brings node-gyp's build up to date, so that its objects can be linked again. */
function nodeGypObjects() {
  run('node', ['scripts/build.mjs', 'addon']);
  return join(root, 'build/Release/obj.target/blas_ec');
}

// zig turns off whatever is not named. evex512 adds no instruction by itself, but without it not even
// the AVX-512 kernels could use 512 bits.
const ZIG_PROCESSORS = { x86_64: 'baseline+evex512', aarch64: 'baseline' };

function withZig(processor, { system, target, linkage }) {
  run('scripts/install-conda-packages.sh', ['zig']);
  return {
    compiler: `zig c++ -target ${processor}-${target} -mcpu=${ZIG_PROCESSORS[processor]}`,
    settings: {
      BLAS_EC_ZIG: 'ON',
      CMAKE_SYSTEM_NAME: system,
      CMAKE_SHARED_LINKER_FLAGS: `-s ${linkage}`,
      // To link CMake's trial programs, zig would compile its C++ library once more.
      CMAKE_CXX_COMPILER_ID_TEST_FLAGS_FIRST: '-c',
      CMAKE_TRY_COMPILE_TARGET_TYPE: 'STATIC_LIBRARY',
      // CMake asks for this tool of Apple's, although only installing would use it.
      CMAKE_INSTALL_NAME_TOOL: 'false',
    },
  };
}

const MACOS = { system: 'Darwin', target: 'macos.11.0', linkage: '-Wl,-dead_strip' };
const MUSL = { system: 'Linux', target: 'linux-musl', linkage: '-Wl,--gc-sections' };

const targets = {
  libblas: () => ({
    products: ['libblas', 'lapack_ec'],
    settings: { BLAS_EC_OBJECTS: nodeGypObjects() },
  }),
  sanitize: () => ({ settings: { BLAS_EC_SANITIZE: 'ON' } }),
  'linux-x64': () => ({
    settings: { BLAS_EC_OBJECTS: nodeGypObjects(), CMAKE_SHARED_LINKER_FLAGS: GLIBC_LINKAGE },
  }),
  'linux-arm64': () => ({
    compiler: 'aarch64-linux-gnu-g++',
    settings: { CMAKE_SYSTEM_NAME: 'Linux', CMAKE_SHARED_LINKER_FLAGS: GLIBC_LINKAGE },
  }),
  'linux-x64-musl': () => withZig('x86_64', MUSL),
  'linux-arm64-musl': () => withZig('aarch64', MUSL),
  'darwin-x64': () => withZig('x86_64', MACOS),
  'darwin-arm64': () => withZig('aarch64', MACOS),
  'win32-x64': () => ({
    compiler: 'x86_64-w64-mingw32-g++-posix',
    settings: { CMAKE_SYSTEM_NAME: 'Windows', CMAKE_SHARED_LINKER_FLAGS: '-s' },
  }),
};

const name = process.argv[2];
if (!Object.hasOwn(targets, name)) {
  console.error(`Usage: node scripts/build-cmake.mjs ${Object.keys(targets).join('|')}`);
  process.exit(2);
}
const { products = ['addon'], compiler = process.env.CXX, settings } = targets[name]();

function cmakeJs(command, ...options) {
  const PATH = [process.env.PATH, join(root, 'build-conda/zig/bin')].join(delimiter);
  const common = [`--out=build-${name}`, '--prefer-make', '--log-level=error'];
  const program = join(root, 'node_modules/.bin/cmake-js');
  run(program, [command, ...common, ...options], { env: { PATH, CXX: compiler } });
}

const definitions = Object.entries({ ...settings, CMAKE_MESSAGE_LOG_LEVEL: 'WARNING' });
cmakeJs('configure', ...definitions.map(([key, value]) => `--CD${key}=${value}`));
for (const product of products) {
  cmakeJs('build', `--target=${product}`, `--parallel=${availableParallelism()}`);
}
