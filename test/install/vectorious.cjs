// vectorious catches whatever the native path throws and falls back to JavaScript in silence, so
// right answers prove nothing: each operation must also be seen to return from our routines.
const { createCollector, createContext, withContext } = require('blas-ec');
const assert = require('node:assert/strict');
const { array } = require('vectorious');
const { A, assertClose, assertOnlyTheRelease, B } = require('./expectations.cjs');

const returned = [];
const routines = { nblas: ['dgemm'], nlapack: ['dgesv', 'dgetrf', 'dgetri', 'dgeev'] };
for (const [replaced, names] of Object.entries(routines)) {
  const ours = require(`blas-ec/${replaced}`);
  for (const name of names) {
    const routine = ours[name];
    ours[name] = (...args) => {
      const result = routine(...args);
      returned.push(name);
      return result;
    };
  }
}

function check(result, expected, calls) {
  assertClose(result.data, expected);
  assert.deepEqual(returned.splice(0), calls);
}

const column = (values) => array(values.map((value) => [value]));
check(array(A).multiply(column([1, 2])), B, ['dgemm']);
// Its own length check lets only a square B reach gesv; for any other it just factors natively.
check(array(A).solve(array(A)), [1, 0, 0, 1], ['dgesv']);
check(array(A).solve(column(B)), [1, 2], ['dgetrf']);
check(array(A).inv(), [1 / 3, 0, -4 / 15, 1 / 5], ['dgetrf', 'dgetri']);
check(array(A).eig()[0], [5, 3], ['dgeev']);

// The application's context reaches calls that it does not make itself.
const { onReport, reports } = createCollector();
withContext(createContext({ onReport, flags: [1, 2] }), () => array(A).solve(array([B, [0, NaN]])));
assert.deepEqual(
  reports.map(({ routine, info }) => [routine, info]),
  [['dgesv', -6]],
);
assertOnlyTheRelease();
