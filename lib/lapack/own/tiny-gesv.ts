// dgesv with one right-hand side, on a copy in memory that the addon shares: for the smallest systems
// that is cheaper than passing arrays. native/addon/tiny_gesv.cc is the other side.
import { addon } from '../../backend/addon';
import { currentSelection } from '../../backend/selection';
import { arrayTypeName, lengthOf } from '../../blas/validate';
import type { FloatArray } from '../../catalog/precision';
import { tinyForSolvers } from '../call/exponents';
import { hasFaults } from '../call/faults';

const LARGEST_ORDER = 6;
const TINY = tinyForSolvers('d');

const { tinyGesv } = addon<{ tinyGesv: (() => void) & { buffer: ArrayBuffer } }>();
/** A, with b as one more column. */
const entries = new Float64Array(tinyGesv.buffer, 0, LARGEST_ORDER * (LARGEST_ORDER + 1));
/** The pivots, and after them the order. */
const integers = new Int32Array(tinyGesv.buffer, entries.byteLength, LARGEST_ORDER + 1);

const holds = (array: unknown, type: string, length: number) =>
  arrayTypeName(array) === type && lengthOf(array as Float64Array) >= length;

/** Whether the first of some entries that is not zero is so small that the system may need scaling. */
export function startsTiny(
  entries: FloatArray,
  count: number,
  step: number,
  tiny: number,
): boolean {
  for (let k = 0; k < count * step; k += step) {
    if (entries[k] !== 0) return Math.abs(entries[k]) < tiny;
  }
  return false;
}

/**
 * Does what dgesv does, if the system is tiny, its arrays are right, and there would be nothing to
 * report. Otherwise it writes nothing and returns false. A(i, j) is a[i * down + j * across], where
 * one step is 1 and the other an integer of at least n.
 */
export function tryTinyGesv(
  n: number,
  a: FloatArray,
  down: number,
  across: number,
  ipiv: Int32Array,
  b: FloatArray,
): boolean {
  const fits =
    n >= 1 &&
    n <= LARGEST_ORDER &&
    holds(a, 'Float64Array', (n - 1) * (down + across) + 1) &&
    holds(ipiv, 'Int32Array', n) &&
    holds(b, 'Float64Array', n);
  if (!fits || hasFaults() || startsTiny(a, n, down, TINY) || startsTiny(b, n, 1, TINY))
    return false;
  // A back end that is named but missing is an error even here.
  currentSelection();

  const shared = entries;
  const size = n * n;
  for (let i = 0; i < n; i++) {
    for (let k = i, at = i * down; k < size; k += n, at += across) shared[k] = a[at];
    shared[size + i] = b[i];
  }
  integers[LARGEST_ORDER] = n;
  tinyGesv();
  if (integers[LARGEST_ORDER] === 0) return false;
  for (let i = 0; i < n; i++) {
    for (let k = i, at = i * down; k < size; k += n, at += across) a[at] = shared[k];
    b[i] = shared[size + i];
    ipiv[i] = integers[i];
  }
  return true;
}
