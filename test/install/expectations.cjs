// Shared by the programs that scripts/check-install.mjs runs in freshly installed applications.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { dirname, relative } = require('node:path');

const PACKAGE = dirname(require.resolve('blas-ec/package.json'));
const PLATFORM = `${process.platform}-${process.arch}`;

/** Solved by (1, 2). Its singular values are √45 and √5. */
const A = [
  [3, 0],
  [4, 5],
];
const B = [3, 14];

function assertClose(actual, expected) {
  assert.equal(actual.length, expected.length);
  expected.forEach((x, i) => assert(Math.abs(actual[i] - x) < 1e-12, `${actual} ≠ ${expected}`));
}

/** The addons and numerical libraries that a process has mapped, relative to the package. */
function loaded(maps = readFileSync('/proc/self/maps', 'utf8')) {
  const files = maps.match(
    /\/.*\/(.*\.node|lib[^/\n]*(blas|lapack|blis|fortran|quadmath)[^/\n]*)$/gm,
  );
  return [...new Set(files)].map((file) => relative(PACKAGE, file)).sort();
}

function assertOnlyTheRelease(maps) {
  const [addon, ...libraries] = loaded(maps);
  assert.equal(addon, `prebuilds/${PLATFORM}/blas-ec.glibc.node`);
  assert(libraries.includes(`vendor/${PLATFORM}/libopenblas.so.0`), `only ${libraries} loaded`);
  for (const library of libraries) assert(library.startsWith(`vendor/${PLATFORM}/`), library);
}

const assertSolution = (x) => assertClose(x, [1, 2]);
const assertSingularValues = (s) => assertClose(s, [Math.sqrt(45), Math.sqrt(5)]);

module.exports = {
  A,
  B,
  assertClose,
  assertOnlyTheRelease,
  assertSingularValues,
  assertSolution,
  loaded,
};
