/** The addons of a release: each one's target in build-cmake.mjs, and its place in the package. */
export const PREBUILDS = {
  'linux-x64': 'prebuilds/linux-x64/blas-ec.glibc.node',
  'linux-x64-musl': 'prebuilds/linux-x64/blas-ec.musl.node',
  'darwin-x64': 'prebuilds/darwin-x64/blas-ec.node',
  'win32-x64': 'prebuilds/win32-x64/blas-ec.node',
  'linux-arm64': 'prebuilds/linux-arm64/blas-ec.glibc.node',
  'linux-arm64-musl': 'prebuilds/linux-arm64/blas-ec.musl.node',
  'darwin-arm64': 'prebuilds/darwin-arm64/blas-ec.node',
};
