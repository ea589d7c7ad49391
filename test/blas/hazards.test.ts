// What real libraries get wrong, each with its right result written out.
import * as blas from 'blas-ec/blas';
import { describe, expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { evaluate } from '../support/child';

const REALS = [
  ['s', Float32Array, 3.4e38],
  ['d', Float64Array, 1.7e308],
];

describeBackends(
  'known hazards',
  (selector) => {
    describe.each(REALS)('%s', (p, Floats, nearOverflow) => {
      it('scal by 0 keeps NaN and makes one of Inf', () => {
        const x = Floats.of(NaN, Infinity);
        blas[`${p}scal`](2, 0, x, 1);
        expect([...x]).toEqual([NaN, NaN]);
      });

      it('trmm does not leak a NaN through the other triangle', () => {
        const b = Floats.of(NaN, 1);
        blas[`${p}trmm`]('L', 'U', 'N', 'N', 2, 1, 1, Floats.of(1, 0, 1, 1), 2, b, 2);
        expect([...b]).toEqual([NaN, 1]);
      });

      it('rotg does not overflow needlessly', () => {
        const { c, s, r } = blas[`${p}rotg`](nearOverflow / 1.7, nearOverflow / 1.7);
        expect(c).toBeCloseTo(Math.SQRT1_2, 6);
        expect(s).toBeCloseTo(Math.SQRT1_2, 6);
        expect(r / nearOverflow).toBeCloseTo(Math.SQRT2 / 1.7, 6);
      });

      it('nrm2 counts an element n times at an increment of 0', () => {
        expect(blas[`${p}nrm2`](4, Floats.of(1), 0)).toBe(2);
      });

      it('scal refuses an array that is too short, and leaves it alone', () => {
        const x = Floats.of(1, 2, 3, 4);
        expect(() => blas[`${p}scal`](1e8, 2, x, 1)).toThrow(RangeError);
        expect([...x]).toEqual([1, 2, 3, 4]);
      });
    });

    it('rotmg of an infinite weight returns, with an exceptional output', () => {
      const source = `
      const { srotmg, drotmg } = require('blas-ec/blas');
      const finite = (rotmg, param) =>
        [...Object.values(rotmg(Infinity, 1, 1, 1, param)), ...param].every(Number.isFinite);
      console.log([finite(srotmg, new Float32Array(5)), finite(drotmg, new Float64Array(5))]);`;
      expect(evaluate(source, { env: { BLAS_EC_BACKEND: selector } })).toEqual([false, false]);
    });
  },
  withTodays(),
);

/** So that a table need not say which zero it means. */
const unsigned = (rotation) =>
  Object.fromEntries(
    Object.entries(rotation).map(([name, value]) => [
      name,
      Array.isArray(value) ? value.map((part) => part + 0) : value + 0,
    ]),
  );

describe.each(REALS)('the table of %srotg', (p) => {
  const infinite = expect.toBeOneOf([Infinity, -Infinity]);
  it.each([
    [Infinity, 1, { c: 1, s: 0, r: Infinity, z: 0 }],
    [-Infinity, 1, { c: 1, s: 0, r: -Infinity, z: 0 }],
    [1, Infinity, { c: 0, s: 1, r: Infinity, z: 1 }],
    [1, -Infinity, { c: 0, s: 1, r: -Infinity, z: 1 }],
    [Infinity, -Infinity, { c: NaN, s: NaN, r: infinite, z: NaN }],
    [NaN, 0, { c: NaN, s: NaN, r: NaN, z: NaN }],
    [Infinity, NaN, { c: NaN, s: NaN, r: NaN, z: NaN }],
  ])('x = %s, y = %s', (x, y, expected) => {
    expect(unsigned(blas[`${p}rotg`](x, y))).toEqual(expected);
  });
});

describe.each(['c', 'z'])('the table of %srotg', (p) => {
  const nan = expect.arrayContaining([NaN]);
  const r = [Infinity, 0];
  // prettier-ignore
  it.each([
    [[2, -Infinity], [1, 1], { c: 1, s: [0, 0], r: [2, -Infinity] }],
    [[1, 1], [Infinity, 2], { c: 0, s: [1, 0], r }],
    [[1, 1], [-Infinity, 2], { c: 0, s: [-1, 0], r }],
    [[1, 1], [2, Infinity], { c: 0, s: [0, -1], r }],
    [[1, 1], [2, -Infinity], { c: 0, s: [0, 1], r }],
    [[1, 1], [Infinity, -Infinity], { c: 0, s: nan, r }],
    [[Infinity, 1], [1, Infinity], { c: NaN, s: nan, r }],
    [[Infinity, NaN], [1, 1], { c: NaN, s: nan, r: nan }],
    [[0, 0], [1, NaN], { c: NaN, s: nan, r: nan }],
  ])('x = %s, y = %s', (x, y, expected) => {
    expect(unsigned(blas[`${p}rotg`](x, y))).toEqual(expected);
  });
});

it.each(['N', 'T'])('gemv %s may write its result over x', (trans) => {
  const n = 70;
  const [a, x] = [n * n, n].map((length) => Float64Array.from({ length }, (_, k) => (k * k) % 7));
  const y = new Float64Array(n);
  blas.dgemv(trans, n, n, 1, a, n, x, 1, 0, y, 1);
  blas.dgemv(trans, n, n, 1, a, n, x, 1, 0, x, 1);
  expect(x).toEqual(y);
});
