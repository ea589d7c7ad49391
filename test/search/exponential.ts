// The exponential of a small matrix by Taylor's series and squaring, in integers of as many bits as it needs.
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { Matrix } from '../lapack/harness/matrix';
import { exponentOf, largestPart } from './problem';

/** x 2^shift, without its fraction. */
function toInteger(x, shift) {
  if (x === 0) return 0n;
  const last = exponentOf(x) - 54;
  return BigInt(timesPowerOfTwo(x, -last)) << BigInt(last + shift);
}

const product = (x, y) =>
  x.map((row) => row.map((_, j) => row.reduce((sum, entry, k) => sum + entry * y[k][j], 0n)));

const mapEntries = (x, change) => x.map((row, i) => row.map((entry, j) => change(entry, i, j)));

/** Cuts the largest entry to so many bits. Gives the entries, and how many bits were dropped. */
function cut(x, bits) {
  const all = x.flat().reduce((sum, entry) => sum | (entry < 0n ? -entry : entry), 0n);
  const dropped = all.toString(2).length - bits;
  return [mapEntries(x, (entry) => entry >> BigInt(dropped)), dropped];
}

/** A complex matrix X + iY acts as the real [X -Y; Y X]. */
function realForm(a) {
  const n = a.rows;
  const indices = [...Array(a.im.some((x) => x !== 0) ? 2 * n : n).keys()];
  const entry = (i, j) => {
    const [re, im] = a.get(i % n, j % n);
    if (i < n === j < n) return re;
    return i < n ? -im : im;
  };
  return indices.map((i) => indices.map((j) => entry(i, j)));
}

/** The series is summed for a matrix of norm below 2 to the minus this. */
const BITS_PER_TERM = 16;

/** e^A is `value`, whose largest entry is near 1, times 2^exponent. */
export function exponential(a) {
  const n = a.rows;
  const size = Math.max(0, exponentOf(4 * n * largestPart(a)));
  const squarings = size + BITS_PER_TERM;
  // The condition number is below about ‖A‖^2n.
  const bits = 100 + 2 * n * size;
  const small = mapEntries(realForm(a), (x) => toInteger(x, bits - squarings));
  const identity = mapEntries(small, (_, i, j) => BigInt(i === j) << BigInt(bits));
  let x = identity;
  for (let k = BigInt(Math.ceil(bits / BITS_PER_TERM)); k > 0n; k--) {
    x = mapEntries(product(small, x), (sum, i, j) => identity[i][j] + (sum >> BigInt(bits)) / k);
  }

  let exponent = BigInt(-bits);
  for (let left = squarings; left > 0; left--) {
    const [square, dropped] = cut(product(x, x), bits);
    x = square;
    exponent = 2n * exponent + BigInt(dropped);
  }
  const part = (entry = 0n) => Number(entry >> BigInt(bits - 64)) / 2 ** 64;
  const value = Matrix.of(n, n, (i, j) => [part(x[i][j]), part(x[n + i]?.[j])]);
  return { value, exponent: Number(exponent) + bits };
}
