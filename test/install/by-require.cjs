const { solve, svd } = require('blas-ec');
const {
  A,
  assertOnlyTheRelease,
  assertSingularValues,
  assertSolution,
  B,
} = require('./expectations.cjs');

assertSolution(solve(A, B));
assertSingularValues(svd(A).s);
assertOnlyTheRelease();
