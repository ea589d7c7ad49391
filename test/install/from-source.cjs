const { BackendError, getBackend, solve, svd } = require('blas-ec');
const { dpptrf } = require('blas-ec/lapack');
const assert = require('node:assert/strict');
const { A, assertSolution, B, loaded } = require('./expectations.cjs');

assertSolution(solve(A, B));
assert.equal(getBackend().name, 'builtin');
assert.deepEqual(
  svd([
    [0, 2],
    [3, 0],
  ]).s,
  [3, 2],
);
assert.throws(() => dpptrf('U', 0, null), BackendError);
assert.deepEqual(loaded(), ['build/Release/blas_ec.node']);
