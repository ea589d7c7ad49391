// Some of the eigenvalues or singular values, sorted Schur forms, pairs of matrices, and inertia.
import * as ec from 'blas-ec';
import { describe, expect, it } from 'vitest';
import {
  adjoint,
  at,
  build,
  convert,
  diagonal,
  expectClose,
  expectNumbers,
  expectUnitColumns,
} from './support';
import { identity, product, random, rows, scaled, TYPES, wellConditioned } from './support';

const REGIONS = {
  left: ({ re }) => re < 0,
  right: ({ re }) => re > 0,
  inside: ({ re, im }) => Math.hypot(re, im) < 1,
  outside: ({ re, im }) => Math.hypot(re, im) > 1,
};

const vector = (type, n, entry) => ({ ...build(type, n, 1, entry), shape: [n] });
const valuesOf = (a, b) => ec.toRows(ec.eig(a, { b, vectors: false }).values);
const corner = (a, count) => ec.slice(a, [0, count], [0, count]);

function expectPairs(type, a, { values, vectors }) {
  expectClose(product(a, vectors), product(vectors, diagonal(values)), type);
  expectClose(product(adjoint(vectors), vectors), identity(values.shape[0]), type);
}

describe.each(TYPES)('in $name', (type) => {
  const noise = random(type, 150, 2);
  const TRIDIAGONALS = {
    random: [(i) => [at(noise, i, 0)[0], 0], (i) => at(noise, i, 1)],
    "Wilkinson's, glued": [
      (i) => [Math.abs((i % 21) - 10), 0],
      (i) => [i % 21 === 20 ? type.eps : 1, 0],
    ],
    tied: [(i) => [i % 2, 0], () => [0, 0]],
  };

  it.each(Object.keys(TRIDIAGONALS))(
    'eighTridiagonal and eigh give parts of a %s matrix',
    (kind) => {
      const n = 147;
      const [d, e] = TRIDIAGONALS[kind].map((entry, k) => vector(type, n - k, entry));
      const lower = build(type, n, n, (i, j) => (i === j + 1 ? at(e, j) : [0, 0]));
      const t = convert(type, ec.add(ec.add(lower, adjoint(lower)), diagonal(d)));
      const all = ec.toRows(ec.eigh(t, { vectors: false }).values);
      const selections = [
        [{}, all],
        [{ indices: [n - 10, n - 1] }, all.slice(-10)],
        [{ indices: [3, 90] }, all.slice(3, 91)],
        [{ interval: [0.875, 1.0625] }, all.filter((value) => value > 0.875 && value <= 1.0625)],
      ];
      for (const [options, expected] of selections) {
        for (const solve of [
          (more) => ec.eighTridiagonal(d, e, more),
          (more) => ec.eigh(t, more),
        ]) {
          const pairs = solve(options);
          expectPairs(type, t, pairs);
          for (const { values } of [pairs, solve({ ...options, vectors: false })])
            expectNumbers(ec.toRows(values), expected, 4 * n * type.eps);
        }
      }
    },
  );

  it.each([
    [5, 3, 3],
    [4, 9, 1],
    [6, 6, 0],
    [130, 90, 4],
    [70, 100, 60],
  ])('svd of %i × %i gives the %i largest triplets', (m, n, count) => {
    for (const a of [random(type, m, n), random(type, m, n, 2)]) {
      const { u, s, vh } = ec.svd(a, { count });
      expectClose(product(a, adjoint(vh)), product(u, diagonal(s)), type);
      for (const basis of [u, adjoint(vh)])
        expectClose(product(adjoint(basis), basis), identity(count), type);
      const expected = ec.slice(ec.svd(a).s, [0, count]);
      for (const values of [s, ec.svd(a, { count, vectors: false }).s])
        expectClose(values, expected, type, n);
    }
  });

  it.each(Object.keys(REGIONS))('schur and qz put the eigenvalues %s first', (sort) => {
    for (const n of [1, 6, 43]) {
      const [a, b] = [
        scaled(type, random(type, n, n), 2 / Math.sqrt(n)),
        scaled(type, wellConditioned(type, n), 1 / n),
      ];
      const alone = ec.schur(a, { sort });
      const pair = ec.qz(a, b, { sort });
      expectClose(product(alone.z, alone.t, adjoint(alone.z)), a, type);
      expectClose(product(pair.q, pair.s, adjoint(pair.z)), a, type);
      expectClose(product(pair.q, pair.t, adjoint(pair.z)), b, type);
      for (const u of [alone.z, pair.q, pair.z])
        expectClose(product(adjoint(u), u), identity(n), type);
      for (const [count, given, forms] of [
        [alone.count, [a], [alone.t]],
        [pair.count, [a, b], [pair.s, pair.t]],
      ]) {
        expect(count).toBe(valuesOf(...given).filter(REGIONS[sort]).length);
        expect(
          valuesOf(...forms.map((form) => corner(form, count))).filter(REGIONS[sort]),
        ).toHaveLength(count);
        for (const form of forms) expect(ec.norm(ec.slice(form, [count], [0, count]))).toBe(0);
      }
    }
  });

  it.each([1, 5, 40])('eig gives left vectors at order %i, of a pair too', (n) => {
    const a = random(type, n, n);
    for (const b of [undefined, random(type, n, n)]) {
      const { values, vectors, leftVectors } = ec.eig(a, { b, left: true });
      const [lambda, y, weight] = [diagonal(values), adjoint(leftVectors), b ?? identity(n)];
      expectClose(product(a, vectors), product(weight, vectors, lambda), type);
      expectClose(product(y, a), product(lambda, y, weight), type);
      expectUnitColumns(leftVectors, type);
      expect(Object.keys(ec.eig(a, { b, left: true, vectors: false }))).toEqual([
        'values',
        'leftVectors',
      ]);
    }
  });

  it.each([
    [1, 0, 0],
    [3, 4, 0],
    [2, 2, 3],
    [50, 41, 0],
  ])('ldl finds the inertia %i, %i, %i', (positive, negative, zero) => {
    const n = positive + negative + zero;
    const { q } = ec.qr(random(type, n, n));
    const signs = vector(type, n, (i) => [
      i < positive ? 1 + i / n : -Number(i < positive + negative),
      0,
    ]);
    const a = convert(type, product(q, diagonal(signs), adjoint(q)));
    const factors = ec.ldl(a);
    const { l, d, permutation: p, inertia } = factors;
    expect(inertia).toEqual({ positive, negative, zero });
    expectClose(
      product(l, d, adjoint(l)),
      build(type, n, n, (i, j) => at(a, p[i], p[j])),
      type,
    );
    if (zero > 0) return;
    const b = random(type, n, 2);
    expectClose(product(a, factors.solve(b)), b, type);
    expectNumbers(factors.slogdet().logAbsDet + 1, ec.slogdet(a).logAbsDet + 1, 40 * n * type.eps);
    expect(Math.sign(factors.det().re ?? factors.det())).toBe((-1) ** negative);
    expect(Math.abs(Math.log2(factors.rcond() * ec.cond(a, 1)))).toBeLessThan(2);
  });
});

describe('eighTridiagonal', () => {
  it('finds the lowest modes of a long string', () => {
    const n = 100_000;
    const { values, vectors } = ec.eighTridiagonal(
      new Float64Array(n).fill(2),
      new Float64Array(n - 1).fill(-1),
      { indices: [0, 2] },
    );
    const angle = Math.PI / (n + 1);
    expectNumbers(
      [...values],
      [1, 2, 3].map((k) => 4 * Math.sin((k * angle) / 2) ** 2),
      1e-6,
    );
    expectNumbers(Math.abs(at(vectors, 50_000, 0)[0]), Math.sqrt(2 / n), 1e-4);
  });

  it('takes the smallest orders, and refuses what does not fit', () => {
    expect(ec.eighTridiagonal([], [])).toEqual({ values: [], vectors: [] });
    expect(ec.eighTridiagonal([3], [])).toEqual({ values: [3], vectors: [[1]] });
    expect(ec.eighTridiagonal([1, 2], [0], { interval: [5, Infinity] })).toEqual({
      values: [],
      vectors: [[], []],
    });
    expect(() => ec.eighTridiagonal([1, 2], [1, 2])).toThrow(/e must have 1 entries/);
    expect(() => ec.eighTridiagonal([1, 2], [1], { indices: [0, 2] })).toThrow(/indices/);
    expect(() => ec.eighTridiagonal([{ re: 1, im: 1 }], [])).toThrow(/d is not real at row 1/);
  });
});

describe('a pair of matrices', () => {
  it('has as many infinite eigenvalues as its determinant lacks in degree', () => {
    // A mass on a constraint: two finite modes, and a block of index 3.
    const a = rows('0 0 1 0 0; 0 0 0 1 0; -2 1 0 0 1; 1 -2 0 0 -1; 1 -1 0 0 0');
    const b = ec.diag([1, 1, 1, 1, 0]);
    const finite = valuesOf(a, b).filter(({ re }) => re !== Infinity);
    expectNumbers(finite.map(({ im }) => im).sort(), [-1, 1]);
    expect(ec.qz(a, b, { sort: 'outside' }).count).toBeGreaterThanOrEqual(3);
  });

  it('that is singular has a Schur form, but no eigenvalues', () => {
    const type = TYPES[1];
    const common = random(type, 6, 6, 5);
    const [a, b] = [0, 1].map(() => convert(type, product(random(type, 6, 6), common)));
    const { q, s, z } = ec.qz(a, b);
    expectClose(product(q, s, adjoint(z)), a, type);
    expect(() => ec.eig(a, { b })).toThrow(/singular for every λ/);
    expect(() => ec.qz(a, b, { sort: 'left' })).toThrow(ec.SingularMatrixError);
  });
});

it('ldl takes a zero diagonal, and a singular matrix until it must solve', () => {
  const swap = ec.ldl(rows('0 2; 2 0'));
  expect([swap.d, swap.det(), swap.solve([2, 4])]).toEqual([rows('0 2; 2 0'), -4, [2, 1]]);
  expect(ec.ldl(rows('1e-300 0; 0 -1e300')).inertia).toEqual({ positive: 1, negative: 1, zero: 0 });
  expect(() => ec.ldl(rows('1 1; 1 1')).solve([1, 1])).toThrow(ec.SingularMatrixError);
  expect(() => ec.ldl(rows('1 2; 3 4'))).toThrow(/not symmetric/);
});
