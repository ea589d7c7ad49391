// The norms at the edges of the range. Their values in every storage are checked by their recipe.
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { describeBackends } from '../support/backends';

const { dlange, dlansy, dlantr, slange, zlange, zlanhe, zlansy } = lapack;
const doubles = (...values) => Float64Array.from(values);

describeBackends(
  'the norms',
  () => {
    it.each([...'M1IFX'])('%s is NaN wherever a NaN lies, even beside an Inf', (norm) => {
      for (let k = 0; k < 8; k++) {
        const a = new Float64Array(8).fill(Infinity);
        a[k] = NaN;
        expect(zlange(norm, 2, 2, a, 2)).toBeNaN();
        if (norm !== 'X') expect(dlange(norm, 2, 4, a, 2)).toBeNaN();
      }
    });

    it.each([...'M1IF'])('%s is Inf however many entries are', (norm) => {
      expect(dlange(norm, 2, 2, doubles(Infinity, -Infinity, 1, Infinity), 2)).toBe(Infinity);
    });

    it.each([2 ** 1020, 2 ** -600, 2 ** -1074])('scale exactly by %d', (unit) => {
      const sides = doubles(3 * unit, -4 * unit);
      expect(dlange('F', 2, 1, sides, 2)).toBe(5 * unit);
      for (const norm of 'M1IF') expect(zlange(norm, 1, 1, sides, 1)).toBe(5 * unit);
    });

    it('overflow in single precision when the norm does', () => {
      const a = Float32Array.of(2e38, 2e38);
      expect(slange('1', 2, 1, a, 2)).toBe(Infinity);
      expect(slange('F', 2, 1, a, 2)).toBe(Math.fround(Math.SQRT2 * a[0]));
    });

    it('X is finite when every entry is, though the modulus is not', () => {
      const a = doubles(1.5e308, -1.7e308);
      expect(zlange('M', 1, 1, a, 1)).toBe(Infinity);
      expect(zlange('X', 1, 1, a, 1)).toBe(1.7e308);
      expect(() => dlange('X', 1, 1, a, 1)).toThrow(/dlange.*norm/);
    });

    it('leave alone what is not part of the matrix', () => {
      expect(dlansy('1', 'U', 2, doubles(1, NaN, 2, 3), 2)).toBe(5);
      expect(dlantr('I', 'L', 'U', 2, 2, doubles(NaN, 2, NaN, NaN), 2)).toBe(3);
      expect(zlanhe('M', 'U', 1, doubles(2, NaN), 1)).toBe(2);
      expect(zlansy('M', 'U', 1, doubles(2, NaN), 1)).toBeNaN();
    });
  },
  ['builtin', 'openblas'],
);
