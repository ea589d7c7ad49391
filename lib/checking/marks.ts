// "Already checked". A fresh infoArray is all zeros and a used one holds old results, so its entries
// speak for the arguments only when the caller has just said so.
import { arrayTypeName, lengthOf } from '../blas/validate';
import { CLEAN, HEADER_LENGTH, ON_ENTRY, UNCHECKED } from './info-array';

const armed = new WeakSet<Int32Array>();
let everArmed = false;

/**
 * Spares the next call that gets this infoArray its scans of inputs whose state is known. `states`
 * has one value per floating-point argument, in order: 0 for clean, 1 for exceptional, -1 for
 * unknown. Without `states`, the entries that the array holds now are taken to say the same.
 */
export function markChecked(
  infoArray: Int32Array,
  ...states: (number | ArrayLike<number>)[]
): Int32Array {
  if (arrayTypeName(infoArray) !== 'Int32Array') {
    throw new TypeError('markChecked: infoArray must be an Int32Array');
  }
  const entries = states.flatMap((state) =>
    typeof state === 'number' ? state : Array.from(state),
  );
  if (entries.some((entry) => ![UNCHECKED, CLEAN, ON_ENTRY].includes(entry))) {
    throw new RangeError('markChecked: a state must be 0 (clean), 1 (exceptional) or -1 (unknown)');
  }
  if (HEADER_LENGTH + entries.length > lengthOf(infoArray)) {
    throw new RangeError(`markChecked: infoArray is too short for ${entries.length} states`);
  }
  if (states.length > 0) infoArray.fill(UNCHECKED, HEADER_LENGTH).set(entries, HEADER_LENGTH);
  armed.add(infoArray);
  everArmed = true;
  return infoArray;
}

/** Whether the array was armed. It no longer is. */
export function disarm(infoArray: Int32Array): boolean {
  return everArmed && armed.delete(infoArray);
}
