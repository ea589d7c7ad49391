// Has the engine try a plan on some problems, in one crossing. Begin, pass each array, and end, with
// no code of the user's in between.
import { BLOCKS, cross, frame, nativeFamily, passArray, type View } from '../../blas/native';
import type { Precision } from '../../catalog/precision';
import type { Plan } from './recorder';

const REPLAYS = nativeFamily('replay', 'plan count verdicts picked');

/** The position of the first array. Each is followed by its stride. */
const FIRST_ARRAY = 5;

let routine = REPLAYS.d;
let passed = 0;

function pass(position: number, view: View, byteOffset: number): void {
  frame[2 * position] = byteOffset;
  passArray(routine, passed++, position, view);
}

export function beginReplay(precision: Precision, plan: Plan): void {
  routine = REPLAYS[precision];
  passed = 0;
  pass(1, plan, 0);
  frame[4] = 1;
  frame[8] = 0;
}

/**
 * For several problems, each of which gets a verdict. If they are `picked`, the verdicts are followed
 * by the item that each takes of the first array, and then of the second.
 */
export function passVerdicts(count: number, verdicts: Int32Array, picked = false): void {
  frame.fill(0, 2 * FIRST_ARRAY);
  frame[4] = count;
  pass(3, verdicts, 0);
  frame[8] = Number(picked);
}

/** The stride is the distance from one problem's item to the next. */
export function passItems(array: number, view: View, byteOffset = 0, byteStride = 0): void {
  const position = FIRST_ARRAY + 2 * array;
  pass(position, view, byteOffset);
  frame[2 * position + 2] = byteStride;
}

/** Gives how many problems are not done: all of them, if an array is too short. */
export function endReplay(): number {
  return cross(routine, BLOCKS, passed);
}
