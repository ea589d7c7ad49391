const { BackendError, getBackend, solve, svd } = require('blas-ec');
const assert = require('node:assert/strict');
const { A, assertSolution, B, loaded } = require('./expectations.cjs');

assertSolution(solve(A, B));
assert.equal(getBackend().name, 'builtin');
assert.throws(() => svd(A), BackendError);
assert.deepEqual(loaded(), ['build/Release/blas_ec.node']);
