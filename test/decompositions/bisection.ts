// Judges the singular values of a bidiagonal matrix, each beside its own size, by Sturm's counts. With their
// negatives they are the eigenvalues of a tridiagonal matrix that has zeros on its diagonal, and d and e by
// turns beside it. Its counts are exact for entries that differ by a rounding error or two.
import { timesPowerOfTwo } from '#lib/blas/scalars';

/** As [fraction, exponent], so that squares and quotients cannot leave the range. */
function split(x, shift = 0) {
  const exponent = x === 0 ? 0 : Math.floor(Math.log2(Math.abs(x)));
  return [timesPowerOfTwo(x, -exponent), exponent + shift];
}

/** How many singular values exceed a positive x. Each pivot is taken over x. */
function countAbove(beside, x) {
  const [unit, unitExponent] = split(x);
  let [pivot, exponent] = [-1, 0];
  let count = 0;
  for (const [entry, entryExponent] of beside) {
    const term = (entry / unit) ** 2 / pivot;
    const shift = entry === 0 ? 0 : 2 * (entryExponent - unitExponent) - exponent;
    [pivot, exponent] =
      shift > 100 ? split(-term, shift) : split(-1 - timesPowerOfTwo(term, shift) || -(2 ** -60));
    if (pivot > 0) count++;
  }
  return count;
}

/**
 * The least share, of those that rise from ε by factors of √2, within which each of the descending values is
 * of the true one. An absolute error of `floor` is allowed beside it.
 */
export function relativeError(d, e, values, eps, floor = 0) {
  const beside = Array.from({ length: 2 * d.length - 1 }, (_, i) => split((i % 2 ? e : d)[i >> 1]));
  const brackets = (value, rank, share) => {
    const [low, high] = [value * (1 - share) - floor, value * (1 + share) + floor];
    return (low <= 0 || countAbove(beside, low) > rank) && countAbove(beside, high) <= rank;
  };
  let share = eps;
  for (const [rank, value] of values.entries()) {
    if (!(value >= 0 && value < Infinity)) return Infinity;
    while (share < 1 && !brackets(value, rank, share)) share *= Math.SQRT2;
  }
  return share;
}
