// Residuals and orthogonality of our own decompositions, on every kind of matrix in kinds.ts.
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { SOLVERS } from './solvers';

/** In units of n ε. The measures are Frobenius norms, which grow with n themselves. */
const BOUND = 8;

const solvers = Object.values(SOLVERS).flatMap(Object.keys);

/** The entries of the object that a script beside this file prints. */
function runScript(file, ...args) {
  const command = ['--import', 'tsx', `test/decompositions/${file}`, ...args];
  const { status, stdout, stderr } = runNode(command, { env: { BLAS_EC_BACKEND: 'builtin' } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return Object.entries(JSON.parse(stdout));
}

describe.each([...'sdcz'])('in precision %s', (precision) => {
  it.each([
    [
      'at every scale, from subnormal to near overflow',
      '1x1,2x2,3x3,4x4,6x6,7x3,3x7,9x8,8x9,1x4,4x1',
      'all',
    ],
    ['past the size at which divide and conquer divides', '53x53', 'one'],
  ])('errors are a small multiple of n ε %s', (_, sizes, scales) => {
    const worst = runScript('judge.ts', precision, process.env.SEED ?? '1', sizes, scales);
    expect(worst.filter(([, { error }]) => error > BOUND)).toEqual([]);
    expect(worst.map(([key]) => key)).toEqual(
      expect.arrayContaining(solvers.map((name) => `${name} residual`)),
    );
  });
});

it.each([...'sdcz'])('large matrices keep their identities in precision %s', (precision) => {
  const errors = runScript('large.ts', precision);
  expect(errors.length).toBeGreaterThan(40);
  expect(errors.filter(([, error]) => !(Number(error) < 1))).toEqual([]);
});
