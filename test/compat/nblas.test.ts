import * as nblas from 'blas-ec/nblas';
import { describe, expect, it } from 'vitest';

const { Left, Lower, NonUnit, NoTrans, Right, Trans, Upper } = nblas;
const of = (...values) => Float64Array.of(...values);
const zeros = (length) => new Float64Array(length);
const wide = () => of(1, 2, 3, 4, 5, 6);

describe('shorthands on matrices that are not square, where nblas goes wrong', () => {
  it.each([
    ['gemv', 2, [wide(), of(1, 0, -1), zeros(2)], [-2, -2]],
    ['gemv', 2, [wide(), of(1, -1), zeros(3), 1, 0, Trans], [-3, -3, -3]],
    ['gbmv', 2, [of(1, 2, 0, 3, 4), of(1, 10, 100), zeros(2), 0, 1], [21, 430]],
    ['ger', 0, [zeros(6), of(1, 2), of(1, 10, 100)], [1, 10, 100, 2, 20, 200]],
    ['gemm', 2, [wide(), of(1, -1), zeros(3), 3, 1, 2, Trans], [-3, -3, -3]],
    ['gemm', 2, [of(1, 0, -1), wide(), zeros(2), 1, 2, 3, NoTrans, Trans], [-2, -2]],
    ['symm', 2, [of(1, 2, NaN, 3), wide(), zeros(6), 2, 3, Left], [9, 12, 15, 14, 19, 24]],
    ['symm', 2, [of(1, 2, NaN, 3), wide(), zeros(6), 3, 2, Right], [5, 8, 11, 18, 17, 28]],
    ['syrk', 1, [wide(), zeros(4), 2, 3], [14, 32, 0, 77]],
    ['syr2k', 2, [wide(), wide(), zeros(4), 2, 3, Lower], [28, 0, 64, 154]],
    ['trmm', 1, [of(1, 1, NaN, 2), wide(), 2, 3], [5, 7, 9, 8, 10, 12]],
    [
      'trsm',
      1,
      [of(1, 1, NaN, 2), wide(), 3, 2, Right, Upper, NoTrans, NonUnit],
      [1, 0.5, 3, 0.5, 5, 0.5],
    ],
  ])('%s, case %#', (name, output, args, expected) => {
    nblas[name](...args);
    expect([...args[output]]).toEqual(expected);
  });
});

describe('blas-ec/nblas', () => {
  it('loses no exception', () => {
    const x = of(NaN, Infinity);
    nblas.scal(x, 0);
    expect([...x]).toEqual([NaN, NaN]);
    expect(nblas.iamax(of(1, Infinity, NaN))).toBe(2);
  });

  it('throws where nblas crashes or reads one precision as the other', () => {
    expect(() => nblas.dscal(1e8, 2, zeros(4), 1)).toThrow(RangeError);
    expect(() => nblas.axpy(zeros(4), zeros(3))).toThrow(/daxpy: y/);
    expect(() => nblas.dot(zeros(2), new Float32Array(4))).toThrow(
      /ddot: y must be a Float64Array/,
    );
    expect(() => nblas.gemv(wide(), zeros(3))).toThrow(/gemv: y must be a Float64Array/);
    expect(() => nblas.asum([1, 2])).toThrow(/asum: each array must be/);
  });

  it('writes nothing when an output of rotg is too short', () => {
    const a = of(3);
    expect(() => nblas.rotg(a, of(4), of(0), of())).toThrow(/drotg: s must have a length/);
    expect(a[0]).toBe(3);
  });

  it("takes rotmg's y1 as a number or as the array that nblas declares", () => {
    const [first, second] = [4, of(4)].map((y1) => {
      const args = [of(1), of(2), of(3), y1, zeros(5)];
      nblas.rotmg(...args);
      return args.toSpliced(3, 1);
    });
    expect(second).toEqual(first);
    expect(first[2][0]).not.toBe(3);
  });
});
