// Singular values without vectors, each of which is judged beside its own size.
import * as lapack from 'blas-ec/lapack';
import { describe, expect, it } from 'vitest';
import { formatOf } from '../search/problem';
import { sweepsTakenBy } from '../support/sweeps';
import { createRandom } from '../support/random';
import { byTier } from '../support/tiers';
import { relativeError } from './bisection';
import { Bench } from './solvers';

function valuesOf(b, d, e) {
  const values = d.slice();
  b.call('bdsqr', 'U', d.length, 0, 0, 0, values, e.slice(), null, 1, null, 1, null, 1);
  return values;
}

/** Each gives row i's [d, e], where t runs from 0 to 1 down the matrix. */
const BIDIAGONALS = {
  random: ({ random }) => [random.signed(), random.signed()],
  'one cluster': ({ eps }) => [1, Math.sqrt(eps)],
  'a cluster beside others': ({ eps, random }, _, t) =>
    t < 0.5 ? [1, Math.cbrt(eps)] : [3 + random.signed(), 0.5],
  glued: ({ eps }, i) => [1 + Math.abs((i % 7) - 3), i % 7 === 6 ? Math.sqrt(eps) : 1],
  valley: (_, __, t) => [1 + 100 * Math.abs(t - 0.5), 1],
  'one tiny value': () => [1, 2],
  singular: ({ random }) => [random.pick([0, 1, 1]), random.pick([0, 1, 1, 1])],
  'graded over the whole range': ({ least, most }, _, t) =>
    Array(2).fill(2 ** (most - 2 + t * (least - most + 2))),
  'graded upwards': ({ least }, _, t) => Array(2).fill(2 ** (((1 - t) * least) / 2)),
  'scattered over the whole range': ({ most, random }) =>
    [0, 1].map(() => 2 ** ((most - 2) * random.signed())),
  'subnormal beside 1': ({ least }, i) => Array(2).fill(i === 0 ? 1 : 2 ** (least + 9)),
  'subnormal rows between others': ({ least }, i) =>
    Array(2).fill(i % 3 === 1 ? 1 : 3 * 2 ** least),
  'near overflow': ({ most, random }) => [0, 1].map(() => 2 ** (most - 1) * random.signed()),
};

describe.each([...'sdcz'])('in precision %s', (precision) => {
  const c = { ...formatOf(precision), random: createRandom(precision) };
  const b = new Bench(c, 0);

  it.each(byTier([1000], [700, 1000, 1500]))('%i rows of ones have errors under 30 ε', (n) => {
    const ones = b.array(n, 1).fill(1);
    const errors = [...valuesOf(b, ones, ones)].map((value, k) =>
      Math.abs(value / (2 * Math.sin(((n - k - 0.5) * Math.PI) / (2 * n + 1))) - 1),
    );
    expect(Math.max(...errors) / c.eps).toBeLessThan(30);
  });

  it.each(byTier([2, 24], [1, 2, 3, 4, 24, 25, 200]))('order %i is accurate and quick', (n) => {
    for (const [kind, rowOf] of Object.entries(BIDIAGONALS)) {
      const rows = Array.from({ length: n }, (_, i) => rowOf(c, i, i / n));
      const [d, e] = [0, 1].map((k) => b.array(n, 1).map((_, i) => rows[i][k]));
      const { result, sweeps } = sweepsTakenBy(() => valuesOf(b, d, e));
      expect(relativeError(d, e, result, c.eps, 16 * 2 ** c.least) / c.eps, kind).toBeLessThan(30);
      expect(sweeps / n, kind).toBeLessThan(7);
    }
  });
});

it('every driver gives the values that bdsqr does', () => {
  const [n, random] = [40, createRandom(1)];
  const [d, e] = [0, 1].map(() => new Float64Array(n).map(() => random.signed()));
  const a = () =>
    new Float64Array(n * n).map((_, k) => [d, e][Math.floor(k / n) - (k % n)]?.[k % n] ?? 0);
  const [none, found] = [[null, 1, null, 1], new Int32Array(1)];
  const drivers = [
    (s) => lapack.dbdsdc('U', 'N', n, s, e.slice(), ...none, null, null),
    (s) => lapack.dgesdd('N', n, n, a(), n, s, ...none),
    (s) => lapack.dgesvd('N', 'N', n, n, a(), n, s, ...none),
    (s) => lapack.dgesvdx('N', 'N', 'A', n, n, a(), n, 0, 0, 0, 0, found, s, ...none),
  ];
  const expected = valuesOf(new Bench(formatOf('d'), 0), d, e);
  for (const driver of drivers) {
    const s = d.slice();
    expect([driver(s), s]).toEqual([0, expected]);
  }
});
