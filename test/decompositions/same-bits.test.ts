// The drivers, as a program calls them. test/kernels holds the kernels beneath to the same, on NEON too.
import { listSimdLevels } from 'blas-ec';
import { beforeAll, expect, it } from 'vitest';
import { runNode } from '../support/child';

const levels = listSimdLevels().filter((level) => level !== 'baseline');

function digestsAt(level, threads, what) {
  const args = ['--import', 'tsx', 'test/decompositions/digest.ts', `${threads}`, `${what}`];
  const { status, stdout, stderr } = runNode(args, {
    env: { BLAS_EC_SIMD: level, BLAS_EC_BACKEND: '' },
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const best = levels[0] ?? 'baseline';
let expected;
beforeAll(() => {
  expected = digestsAt(best, 1, 1);
  expect(Object.keys(expected).length).toBeGreaterThan(100);
});

it('gives the same bits on several threads, and when every inner call is checked', () => {
  expect(digestsAt(best, 5, 2)).toEqual(expected);
});

it.each(levels.slice(1))('gives the same bits at the %s level', (level) => {
  expect(digestsAt(level, 2, 0)).toEqual(expected);
});
