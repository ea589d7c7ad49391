// Magnitudes of single entries, which keep a NaN.

/** Below this, a sum of squares may have lost digits to underflow. */
const LEAST_SAFE_SUM = 2 ** -900;

export const isSafeSum = (squares: number): boolean =>
  squares > LEAST_SAFE_SUM && squares < Infinity;

/** The larger, or the NaN. */
export const larger = (x: number, y: number): number => (y > x || Number.isNaN(y) ? y : x);

export function modulus(re: number, im: number): number {
  const squares = re * re + im * im;
  // hypot is slow, and lets an Inf hide a NaN.
  return isSafeSum(squares) || Number.isNaN(squares) ? Math.sqrt(squares) : Math.hypot(re, im);
}

/** `**` takes far longer than a look-up. */
const POWERS_OF_TWO = Float64Array.from({ length: 129 }, (_, k) => 2 ** (k - 64));

/** In two steps, since the power of two alone may be out of range when the product is not. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  if (value === 0) return 0;
  if (Number.isInteger(exponent) && Math.abs(exponent) <= 64)
    return value * POWERS_OF_TWO[exponent + 64];
  const half = Math.trunc(exponent / 2);
  return value * 2 ** half * 2 ** (exponent - half);
}
