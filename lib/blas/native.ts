// The one way into the addon's table of routines; native/addon/blas.cc is the other side. The caller
// writes argument p (from 1) to frame[2p], and an imaginary part after it, passes the arrays, and
// crosses. No code of the user's may run in between, as it could make a call of its own.
import { addon } from '../backend/addon';
import { currentSelection } from '../backend/selection';
import * as validate from './validate';

export type View = Float32Array | Float64Array | Int32Array;

const native = addon<{
  callRoutine: () => string | undefined;
  callRoutineOnViews: (...views: (View | undefined)[]) => string | undefined;
  frame: Float64Array;
  control: Int32Array;
  routineNames: string;
}>();
const { callRoutine, callRoutineOnViews, frame: shared, control } = native;

const { byteLengthOf } = validate;

export const frame = shared;

const MOST_ARGUMENTS = 21;
const MOST_ARRAYS = 8;

// Places in the frame, around the arguments.
const RESULT = 0;
const NEW_BYTES = 2 * (MOST_ARGUMENTS + 1);

// Places in `control`.
const ROUTINE = 0;
const MODE = 1;
const WRITTEN = 2;
const ARRAY_COUNT = 3;
/** Each one's position among the arguments, negated if the addon must ask for its address. */
const ARRAYS = 4;

export const COLUMN_MAJOR = 0;
export const ROW_MAJOR = 1;
/** Column-major and on the kernels alone. An array's place in the frame holds its byte offset. */
export const BLOCKS = 2;
const TRIAL = 4;

const indices = new Map(native.routineNames.split(' ').map((name, index) => [name, index]));

/**
 * The arrays of a routine's last call. Asking the engine for an address costs as much as a small
 * problem, so the addon keeps theirs. An address holds while its array is alive, which `views` sees
 * to, and while the array has its length, which it loses when it is detached.
 */
class LastArrays {
  readonly views = Array.from({ length: MOST_ARRAYS }, (): View | undefined => undefined);
  /** -1 until the addon has the address. */
  readonly bytes = new Int32Array(MOST_ARRAYS).fill(-1);
  isHeld = false;
}

export interface NativeRoutine {
  readonly name: string;
  readonly index: number;
  readonly parameters: readonly string[];
  readonly last: LastArrays;
}

const lastByIndex = new Map<number, LastArrays>();

/** `parameters` names the arguments in Netlib's order: 'n x incx'. */
export function nativeRoutine(name: string, parameters: string): NativeRoutine {
  const index = indices.get(name);
  if (index === undefined) throw new Error(`the addon has no ${name}; rebuild it`);
  const last = lastByIndex.get(index) ?? new LastArrays();
  lastByIndex.set(index, last);
  return { name, index, parameters: parameters.split(' '), last };
}

let routed = false;

/** Whether a back end has been chosen. Until then every call must come here, where that is done. */
export const isRouted = (): boolean => routed;

function chooseBackend(): void {
  currentSelection();
  routed = true;
}

// So that no memory is kept from the garbage collector, a large array is let go after its call, and
// the others as soon as the running code ends.
// Bun's engine may move a small array's contents, so there none is held.
const LARGEST_TO_HOLD = 'bun' in process.versions ? -1 : 1 << 20;
const held: LastArrays[] = [];
const settled = Promise.resolve();

function letGo(): void {
  for (const last of held.splice(0)) {
    last.views.fill(undefined);
    last.isHeld = false;
  }
}

function hold(last: LastArrays): void {
  last.isHeld = true;
  if (held.push(last) === 1) void settled.then(letGo);
}

let hasNewArray = false;

function passNewArray(last: LastArrays, ordinal: number, position: number, view: View): void {
  if (!routed) chooseBackend();
  last.views[ordinal] = view;
  last.bytes[ordinal] = -1;
  control[ARRAYS + ordinal] = -position;
  shared[NEW_BYTES + ordinal] = byteLengthOf(view);
  hasNewArray = true;
}

/** Makes a typed array the argument at `position`. A call's arrays have the ordinals 0, 1, …. */
export function passArray(
  { last }: NativeRoutine,
  ordinal: number,
  position: number,
  view: View,
): void {
  if (last.views[ordinal] === view && last.bytes[ordinal] === byteLengthOf(view)) {
    control[ARRAYS + ordinal] = position;
  } else {
    passNewArray(last, ordinal, position, view);
  }
}

function callOnNewArrays(last: LastArrays, count: number): string | undefined {
  const { views: v } = last;
  hasNewArray = false;
  const complaint =
    count <= 3
      ? callRoutineOnViews(v[0], v[1], v[2])
      : callRoutineOnViews(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]);
  for (let i = 0; i < count; i++) {
    if (control[ARRAYS + i] > 0) continue;
    if (shared[NEW_BYTES + i] <= LARGEST_TO_HOLD) last.bytes[i] = shared[NEW_BYTES + i];
    else v[i] = undefined;
  }
  // Only now, since making a promise can run a user's hooks.
  if (!last.isHeld) hold(last);
  return complaint;
}

function complain({ name, parameters }: NativeRoutine, complaint: string): never {
  throw new RangeError(`${name}: ${parameters[shared[RESULT] - 1]} ${complaint}`);
}

/** Runs a routine on the `arrays` just passed. Gives a function's value, or its real part. */
export function cross(routine: NativeRoutine, mode: number, arrays: number): number {
  if (!routed) chooseBackend();
  control[ROUTINE] = routine.index;
  control[MODE] = mode;
  control[ARRAY_COUNT] = arrays;
  const complaint = hasNewArray ? callOnNewArrays(routine.last, arrays) : callRoutine();
  if (complaint !== undefined) complain(routine, complaint);
  return shared[RESULT];
}

/**
 * Runs a small LAPACK routine on copies, and hands back the arguments in `written` (bit p - 1 for
 * argument p) if the call is legal, its data ordinary, INFO 0 and its results finite. Tells if so.
 */
export function crossOnTrial(
  routine: NativeRoutine,
  layout: number,
  arrays: number,
  written: number,
): boolean {
  control[WRITTEN] = written;
  return cross(routine, layout | TRIAL, arrays) === 1;
}

/** Of the value of the function that was run last. */
export function imaginaryResult(): number {
  return shared[RESULT + 1];
}
