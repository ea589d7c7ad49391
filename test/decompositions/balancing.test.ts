// Balancing's search for eigenvalues that have a row or a column to themselves.
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { createRandom } from '../support/random';

function isolate(n, a) {
  const [ilo, ihi] = [new Int32Array(1), new Int32Array(1)];
  const before = process.cpuUsage();
  expect(lapack.dgebal('P', n, a, n, ilo, ihi, new Float64Array(n))).toBe(0);
  return { first: ilo[0] - 1, end: ihi[0], microseconds: process.cpuUsage(before).user };
}

it('leaves just the rows that are coupled, however they were shuffled', () => {
  const random = createRandom(1);
  for (let trial = 0; trial < 40; trial++) {
    const [first, coupled, after] = [random.below(5), 2 + random.below(4), random.below(5)];
    const [n, end] = [first + coupled + after, first + coupled];
    const order = random.shuffled([...Array(n).keys()]);
    const entry = (i, j) =>
      Number(j === i + 1 || (i === end - 1 && j === first) || (i <= j && random.below(2)));
    const a = new Float64Array(n * n).map((_, k) => entry(order[k % n], order[Math.floor(k / n)]));
    expect(isolate(n, a)).toMatchObject({ first, end });
    const isBelowForm = (i, j) => i > j && (j < first || i >= end);
    expect(a.some((x, k) => x !== 0 && isBelowForm(k % n, Math.floor(k / n)))).toBe(false);
  }
});

// To search again after each move would take seconds.
it('takes quadratic time on a lower bidiagonal matrix', () => {
  const n = 2000;
  const a = new Float64Array(n * n);
  for (let i = 0; i < n; i++) a.fill(1, i * (n + 1), i * (n + 1) + 2);
  const { first, end, microseconds } = isolate(n, a);
  expect(end - first).toBe(1);
  expect(microseconds).toBeLessThan(400_000);
});
