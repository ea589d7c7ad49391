// Allocating a typed array costs more than a small solve, and a large one is paid for in page
// faults, so working arrays are borrowed. Borrowing is a stack: `returnScratch(mark)` ends it.
import type { FloatArray } from '../catalog/precision';
import { host } from '../host';

export type Allocate = (single: boolean, length: number) => FloatArray;

export const allocate: Allocate = (single, length) =>
  single ? new Float32Array(length) : new Float64Array(length);

/** For an array that is about to be filled. Zeroing a large one would be a pass of its own. */
export const allocateUnset: Allocate = (single, length) => {
  const bytes = length * (single ? 4 : 8);
  if (bytes < 2 ** 16 || bytes > 2 ** 30) return allocate(single, length);
  const buffer = host.unsetBuffer(bytes);
  return single ? new Float32Array(buffer) : new Float64Array(buffer);
};

/** Arrays up to this long are kept. Longer ones stay only until the garbage collector comes by. */
const KEPT_LENGTH = 1 << 14;
const LONGEST_SPARE = 1 << 24;

/** By depth in the stack, then by width. */
const kept: (FloatArray | undefined)[] = [];
const spare: (WeakRef<FloatArray> | undefined)[] = [];
let depth = 0;

/** An array of at least this length, holding whatever it held before. */
export const borrow: Allocate = (single, length) => {
  if (length > LONGEST_SPARE) return allocate(single, length);
  const slot = 2 * depth++ + (single ? 1 : 0);
  const small = length <= KEPT_LENGTH;
  const old = small ? kept[slot] : spare[slot]?.deref();
  if (old && old.length >= length) return old;
  // A weak reference holds on until the event loop turns, so a slot must not be outgrown often.
  const array = allocate(single, 2 ** Math.ceil(Math.log2(length)));
  if (small) kept[slot] = array;
  else spare[slot] = new WeakRef(array);
  return array;
};

export function markScratch(): number {
  return depth;
}

export function returnScratch(mark: number): void {
  depth = mark;
}
