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
