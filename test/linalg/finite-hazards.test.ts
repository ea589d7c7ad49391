// Finite problems on which a plain algorithm gives a wrong answer with no complaint, or complains of
// an overflow that the answer does not have. Each stands with its right result.
import * as ec from 'blas-ec';
import * as later from 'blas-ec/promises';
import { describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { at, build, growing, heard, rows, TYPES, wellConditioned } from './support';

const isSingle = ({ Data }) => Data === Float32Array;
const of = (type, entries) =>
  build(type, entries.length, entries[0].length, (i, j) => [entries[i][j], 0]);
const diagonal = (type, values) =>
  build(type, values.length, values.length, (i, j) => [i === j ? values[i] : 0, 0]);
const column = (type, values) => build(type, values.length, 1, (i) => [values[i], 0]);
const stackOf = (a) => ({
  ...a,
  data: a.data.constructor.from([...a.data, ...a.data]),
  shape: [2, ...a.shape],
});
const partsOf = ({ data, complex }) => [...data].filter((_, k) => !complex || k % 2 === 0);
const realOf = (value) => value.re ?? value;

function expectEach(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const errors = expected.map((value, k) => Math.abs(actual[k] - value) / (Math.abs(value) || 1));
  expect(Math.max(...errors), String(actual)).toBeLessThanOrEqual(tolerance);
}

const timesOnes = (a) =>
  ec.matmul(
    a,
    build({ ...TYPES[0], complex: a.complex }, a.shape[1], 1, () => [1, 0]),
  );

describe.each(TYPES)('growth in the LU factors, in $name', (type) => {
  const ones = (n) => Array(n).fill(1);

  it.each([
    [16, 1],
    [40, 3],
    [64, 0],
    [100, 2],
  ])('does not spoil a solution of order %i with %i random columns', async (n, count) => {
    const a = growing(type, n, count);
    const b = timesOnes(a);
    const tolerance = 4 * n * type.eps * ec.cond(a);
    const options = { verify: true, illConditioned: 'throw' };
    for (const x of [
      ec.solve(a, b, options),
      ec.solve(a, b, { check: false, overwrite: true }),
      await later.solve(a, b),
      ec.lu(a).solve(b, options),
      (await later.lu(a)).solve(b),
      ec.matmul(ec.inv(a, options), b),
    ]) {
      expectEach(partsOf(x), ones(n), tolerance);
    }
    expectEach(partsOf(ec.solve(stackOf(a), b)), ones(2 * n), tolerance);
  });

  it('does not spoil a determinant or a condition number', () => {
    const a = growing(type, 70, 3);
    const s = [...ec.svd(a, { vectors: false }).s.data];
    const logarithm = s.reduce((sum, value) => sum + Math.log(value), 0);
    const turned = ec.slogdet(ec.transpose(a));
    for (const { sign, logAbsDet } of [ec.slogdet(a), ec.lu(a).slogdet()]) {
      expectEach([logAbsDet, realOf(sign)], [logarithm, realOf(turned.sign)], 1e4 * type.eps);
    }
    const inFrobenius = Math.hypot(...s) * Math.hypot(...s.map((value) => 1 / value));
    expectEach([ec.cond(a, 'fro')], [inFrobenius], 1e4 * type.eps);
  });

  it('is reported where A is gone, or in band storage', () => {
    const n = 30;
    const a = growing(type, n);
    const b = timesOnes(a);
    const byColumns = { ...ec.transpose(a), stride: [1, n] };
    const bands = build(type, 2 * n - 1, n, (d, j) => {
      const i = d + j - (n - 1);
      return i < 0 || i >= n ? [0, 0] : at(a, i, j);
    });
    for (const call of [
      (context) => ec.solve(byColumns, b, { overwrite: true, context }),
      (context) => ec.solveBanded(bands, b, { lower: n - 1, context }),
    ]) {
      expectEach([heard(call)[0].growth], [2 ** (n - 1) / n], 2 * type.eps);
    }
  });
});

describe.each(TYPES)('a determinant in $name', (type) => {
  const single = isSingle(type);
  const [least, g] = single ? [2 ** -149, 2 ** 80] : [2 ** -1074, 2 ** 540];
  const small = single ? 2 ** -100 : 2 ** -800;

  // prettier-ignore
  it.each([
    ['subnormal entries', [[3 * least, 2 * least], [2 * least, least]], 2 * Math.log(least)],
    ['a multiplier that underflows', [[g, g], [2 / g, 1 / g]], 0],
    ['a multiplier that underflows in an ordinary matrix', [[4, 4], [least, 0]], Math.log(4 * least)],
    ['a pivot that underflows', [[1, small], [small, 0]], 2 * Math.log(small)],
  ])('survives %s', async (_, entries, logarithm) => {
    const a = of(type, entries);
    const stacked = ec.slogdet(stackOf(a));
    for (const { sign, logAbsDet } of [
      ec.slogdet(a),
      await later.slogdet(a),
      ec.lu(a).slogdet(),
      { sign: stacked.sign.data[0], logAbsDet: stacked.logAbsDet.data[1] },
    ]) {
      expectEach([realOf(sign), logAbsDet], [-1, logarithm], 4 * type.eps);
    }
    if (logarithm === 0) expect(realOf(ec.det(a))).toBe(-1);
  });

  it('survives a long chain of small entries, and a pivot that overflows', () => {
    const [n, link] = [60, 2 ** -20];
    const chain = build(type, n, n, (i, j) => [
      j === (i + 1) % n ? link : +(i === j && i < n - 1),
      0,
    ]);
    expectEach([ec.slogdet(chain).logAbsDet], [n * Math.log(link)], 4 * type.eps);
    const h = single ? 2 ** 127 : 2 ** 1023;
    const { logAbsDet } = ec.slogdet(
      of(type, [
        [1, h],
        [-1, h],
      ]),
    );
    expectEach([logAbsDet], [Math.log(h) + Math.LN2], 4 * type.eps);
  });

  it('is still exactly 0 where rows repeat', () => {
    expect(realOf(ec.det(of(type, rows('1 2 3; 4 5 7; 1 2 3'))))).toBe(0);
  });
});

it('the sign of a determinant has the same bits alone and in a stack', () => {
  const a = { data: Float32Array.of(1e12, 2e12), shape: [1, 1], complex: true };
  const { re, im } = ec.slogdet(a).sign;
  expect([...ec.slogdet(stackOf(a)).sign.data]).toEqual([re, im, re, im]);
});

describe.each(TYPES)('asymmetry in $name', (type) => {
  const hidden = (large, n = 3) =>
    build(type, n, n, (i, j) => [
      [
        [large, 0, 0],
        [0, 4, 1],
        [0, -3, 9],
      ][i]?.[j] ?? +(i === j),
      0,
    ]);

  it.each([3, 20, 60])('is not hidden by one large entry at order %i', (n) => {
    const [a, identity] = [hidden(1e30, n), diagonal(type, Array(n).fill(1))];
    for (const call of [
      () => ec.solve(hidden(1e8, n), identity, { positiveDefinite: true }),
      () => ec.solve(a, identity, { positiveDefinite: true }),
      () => ec.cholesky(a),
      () => ec.cholesky(stackOf(hidden(1e8, n))),
      () => ec.eigh(identity, { b: a }),
      () => ec.eigh(hidden(isSingle(type) ? 1e5 : 1e9, n)),
    ]) {
      expect(call).toThrow(/is not (symmetric|Hermitian): row 3, column 2/);
    }
  });

  it('is forgiven where it is noise beside a zero diagonal', () => {
    const { values } = ec.eigh(
      of(type, [
        [1, 0, 0],
        [0, 0, 4 * type.eps],
        [0, 0, 0],
      ]),
    );
    expect(partsOf(values)).toEqual([0, 0, 1]);
  });
});

it('asymmetry is seen in an entry whose modulus overflows', () => {
  expect(() =>
    ec.eigh([
      [1, { re: 1.5e308, im: 1.5e308 }],
      [0, 1],
    ]),
  ).toThrow(/not Hermitian/);
});

describe.each(TYPES)('a structured solve in $name', (type) => {
  const n = 50;
  const b = column(type, Array(n).fill(1));

  it('warns of a band matrix that is singular but for rounding', () => {
    const weights = Array.from({ length: n + 1 }, (_, k) =>
      k % n === 0 ? 0 : 1 / (2 + Math.sqrt(k)),
    );
    const bands = build(type, 3, n, (d, j) => [
      [-weights[j], weights[j] + weights[j + 1], -weights[j + 1]][d],
      0,
    ]);
    const [report] = heard((context) => ec.solveBanded(bands, b, { lower: 1, context }));
    expect(report.rcond).toBeLessThan(type.eps);
    bands.data[type.complex ? 2 * n : n] += 1;
    expect(heard((context) => ec.solveBanded(bands, b, { lower: 1, context }))).toEqual([]);
  });

  it.each(['upper', 'lower'])('warns of an ill-conditioned %s triangle', (triangle) => {
    const a = build(type, n, n, (i, j) => [i === j ? 1 : -2, 0]);
    for (const unitDiagonal of [false, true]) {
      const options = { triangle, unitDiagonal, illConditioned: 'throw' };
      expect(() => ec.solveTriangular(a, b, options)).toThrow(/ill-conditioned/);
      ec.solveTriangular(
        build(type, n, n, (i, j) => [i === j ? 1 : 0.01, 0]),
        b,
        options,
      );
    }
  });

  it('warns when it reads the empty half of a triangle', () => {
    const { l } = ec.cholesky(wellConditioned(type, n, true));
    const reportsOf = (a, triangle) =>
      heard((context) => ec.solveTriangular(a, b, { triangle, context }));
    expect(reportsOf(l)[0].message).toMatch(/a is lower triangular.*the option triangle/);
    const clean = [
      reportsOf(l, 'lower'),
      reportsOf(ec.transpose(l)),
      reportsOf(diagonal(type, partsOf(b))),
    ];
    expect(clean.flat()).toEqual([]);
  });
});

describeBackends(
  'graded problems',
  (_, backend) =>
    describe.each(TYPES)('in $name', (type) => {
      const single = isSingle(type);
      const tight = 16 * type.eps;

      it.each(single ? [2 ** 40, 1e25, 1e37] : [1e140, 1e235, 1e307])(
        'a pencil that spans %d keeps its small entries',
        (g) => {
          const { values, vectors } = ec.eigh(diagonal(type, [g, 2 / g]), {
            b: diagonal(type, [g, 1 / g]),
            verify: true,
          });
          expectEach(partsOf(values), [1, 2], tight);
          expectEach(partsOf(vectors).map(Math.abs), [g ** -0.5, 0, 0, g ** 0.5], tight);
        },
      );

      it('a pencil whose values span the range does not overflow', () => {
        const g = single ? 1e25 : 1e200;
        expectEach(
          partsOf(ec.eigh(diagonal(type, [1, 1]), { b: diagonal(type, [g, 1 / g]) }).values),
          [1 / g, g],
          tight,
        );
      });

      it.each([2, 16, 32, 33, 70])('lstsq of order %i drops nothing at an rcond of 0', (n) => {
        const small = single ? 2 ** -127 : 1e-50;
        const values = [...Array(n - 1).fill(1), small];
        // A wide matrix is not scaled, and a vendor's gelsd raises its small values to ε.
        for (const extra of backend === 'builtin' ? [0, 1] : [0]) {
          const a = build(type, n, n + extra, (i, j) => [i === j ? values[i] : 0, 0]);
          const { x, rank } = ec.lstsq(a, column(type, Array(n).fill(1)), { rcond: 0 });
          expect(rank).toBe(n);
          expectEach(
            partsOf(x).slice(0, n),
            values.map((value) => 1 / value),
            tight,
          );
        }
      });

      it.each([12, 40, 82])(
        'a polynomial through %i points is fitted to the digits that its scaled columns allow',
        (m) => {
          const [degree, unit] = single ? [3, 2 ** 8] : [7, 2 ** 14];
          // Every number here is exact.
          const t = (i) => ((i % 12) - 3) * unit;
          const a = build(type, m, degree + 1, (i, k) => [t(i) ** k, 0]);
          const wanted = Array.from({ length: degree + 1 }, (_, k) => (-2 * unit) ** -k);
          const b = ec.matmul(a, column(type, wanted));
          const fit = ec.lstsq(a, b, { illConditioned: 'throw', verify: true });
          expectEach(partsOf(fit.x), wanted, single ? 1e-4 : 1e-10);
          expectEach(partsOf(fit.s).slice(0, 1), [ec.norm(a, 2)], tight);
          expectEach(
            partsOf(ec.lstsq(stackOf(a), b).x),
            [...wanted, ...wanted],
            single ? 1e-4 : 1e-10,
          );
          expect(ec.lstsq(a, b, { rcond: 1e-5 }).rank).toBeLessThanOrEqual(degree);
        },
      );

      it('a fit that is truly deficient still gets the shortest x', () => {
        const k = 2 ** 16;
        const { x, rank } = ec.lstsq(
          of(type, [
            [1, k],
            [2, 2 * k],
            [3, 3 * k],
          ]),
          column(type, [1, 2, 3]),
          { illConditioned: 'ignore' },
        );
        expect(rank).toBe(1);
        expectEach(partsOf(x), [1 / (1 + k * k), k / (1 + k * k)], 2 * tight);
      });

      it('results in range are not reported as overflows', () => {
        const h = single ? 3e38 : 1.5e308;
        const entry = 0.5 / h;
        expectEach(
          partsOf(
            ec.pinv(
              of(type, [
                [h, h],
                [-h, h],
              ]),
              { verify: true },
            ),
          ),
          [entry, -entry, entry, entry],
          4 * tight,
        );
        const u = h / 15;
        const { x, residuals } = ec.lstsq(
          of(type, [
            [4 * u, 4 * u],
            [4 * u, 3 * u],
          ]),
          column(type, [0, 10 * u]),
          { verify: true },
        );
        expectEach(partsOf(x), [10, -10], 16 * tight);
        expect(residuals.data[0]).toBeLessThan(16 * tight * h);
        const [large, small] = single ? [2 ** -20, 2 ** -140] : [2 ** -30, 2 ** -1030];
        for (const order of [1, 2, 'fro'])
          expectEach([ec.cond(diagonal(type, [large, small]), order)], [large / small], tight);
      });
    }),
  ['builtin', 'openblas'],
);
