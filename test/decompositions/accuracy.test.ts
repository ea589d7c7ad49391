// Residuals and orthogonality of our own decompositions, on every kind of matrix in kinds.ts.
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { THOROUGH } from '../support/tiers';
import { AREAS } from './areas';

// Each precision takes a minute. Planted faults pick their own among them.
const PRECISIONS = THOROUGH || process.env.ALL_PRECISIONS ? 'sdcz' : 'd';

const SMALL = '1x1,2x2,3x3,4x4,6x6,7x3,3x7,9x8,8x9,1x4,4x1';

/** The entries of the object that a script beside this file prints. */
function runScript(file, ...args) {
  const command = ['--import', 'tsx', `test/decompositions/${file}`, ...args];
  const { status, stdout, stderr } = runNode(command, { env: { BLAS_EC_BACKEND: 'builtin' } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return Object.entries(JSON.parse(stdout));
}

// The bounds are in units of n ε. The measures are Frobenius norms, which grow with n themselves.
describe.each([...PRECISIONS])('in precision %s', (precision) => {
  describe.each(Object.keys(AREAS))('%s', (area) => {
    // A defective eigenvalue converges slowly, and each sweep adds its rounding errors.
    const bound = ['eig', 'pencils'].includes(area) ? 12 : 6;
    it.each([
      ['small matrices, from subnormal to near overflow', SMALL, 'all'],
      ['divided matrices, past the leaves of divide and conquer', '53x53', 'one'],
    ])('is backward stable on %s', (_, sizes, scales) => {
      const worst = runScript('judge.ts', precision, area, process.env.SEED ?? '1', sizes, scales);
      expect(worst.filter(([, { error }]) => !(error <= bound))).toEqual([]);
      expect(worst.map(([key]) => key)).toEqual(
        expect.arrayContaining(Object.keys(AREAS[area].solvers).map((name) => `${name} residual`)),
      );
    });
  });

  const areas = ['systems', 'QR', 'least squares', 'SVD', 'eigh', 'eig', 'pencils', 'subsets'];
  it.each(PRECISIONS.length > 1 ? [...areas, 'panels', 'tall panels'] : areas)(
    '%s is backward stable on large matrices',
    (area) => {
      const errors = runScript('large.ts', precision, area);
      expect(errors).not.toEqual([]);
      expect(errors.filter(([, error]) => !(Number(error) < 1))).toEqual([]);
    },
  );
});
