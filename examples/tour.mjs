// What `npm start` runs: an ordinary solve and SVD, then an overflow that is caught and located.
import { getBackend, NonFiniteError, solve, svd } from 'blas-ec';

const { name, version } = getBackend();
console.log(`Back end: ${name} ${version}`.trim() + '\n');

const a = [
  [2, 1],
  [1, 3],
];
console.log('[2 1; 1 3] x = (3, 4) gives x =', solve(a, [3, 4]));
console.log('Its singular values are', svd(a).s);

const huge = [
  [1, 1e308],
  [-1, 1e308],
];
console.log('\n[1 1e308; -1 1e308] x = (1, 1) has the solution (0, 1e-308).');
console.log('Unchecked, as in any LAPACK, it gives x =', solve(huge, [1, 1], { check: false }));
console.log('That is finite and wrong. Checked, it gives:\n');
try {
  solve(huge, [1, 1], { check: 'deep' });
} catch (error) {
  if (!(error instanceof NonFiniteError)) throw error;
  console.log(`${error.name}: ${error.message}`);
}
