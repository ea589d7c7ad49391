// Calls the addon's table of routines; native/addon/blas.cc is the other side. The caller writes
// argument p (from 1) to frame[2p], and an imaginary part after it. No code of the user's may run
// between that and `invoke`, as it could make a call of its own.
import { addon } from '../backend/addon';
import { currentSelection } from '../backend/selection';

type View = Float32Array | Float64Array | Int32Array;

const { blasCall, blasFrame, blasNames } = addon<{
  blasCall: (first?: View, second?: View, third?: View) => string | undefined;
  blasFrame: Float64Array;
  blasNames: string;
}>();

export const frame = blasFrame;

const ROUTINE = 0;
const ARRAYS = 1;
const RESULT = 28;
const MODE = 30;

export const COLUMN_MAJOR = 0;
export const ROW_MAJOR = 1;
/** Column-major and on the kernels alone. An array's place in the frame holds its byte offset. */
export const BLOCKS = 2;

const indices = new Map(blasNames.split(' ').map((name, index) => [name, index]));

export interface NativeRoutine {
  readonly name: string;
  readonly index: number;
  readonly parameters: readonly string[];
  /** Bit i is set when parameter i is an array. */
  readonly arrays: number;
}

/** Its place in the addon's table. */
export function routineIndex(name: string): number {
  const index = indices.get(name);
  if (index === undefined) throw new Error(`the addon has no ${name}; rebuild it`);
  return index;
}

/** `signature` names Netlib's arguments, the arrays among them with brackets: 'n x[] incx'. */
export function nativeRoutine(name: string, signature: string): NativeRoutine {
  const words = signature.split(' ');
  return {
    name,
    index: routineIndex(name),
    parameters: words.map((word) => word.replace('[]', '')),
    arrays: words.reduce((mask, word, i) => (word.endsWith('[]') ? mask | (1 << i) : mask), 0),
  };
}

let routed = false;

/** Whether a back end has been chosen. Until then every call must reach `invoke`, which chooses. */
export function isRouted(): boolean {
  return routed;
}

function chooseBackend(): void {
  currentSelection();
  routed = true;
}

function complain({ name, parameters }: NativeRoutine, complaint: string): never {
  throw new RangeError(`${name}: ${parameters[frame[RESULT] - 1]} ${complaint}`);
}

/** Gives a function's value, or its real part. An array left undefined repeats the one before. */
export function invoke(routine: NativeRoutine, mode: number, a?: View, b?: View, c?: View): number {
  if (!routed) chooseBackend();
  blasFrame[ROUTINE] = routine.index;
  blasFrame[ARRAYS] = routine.arrays;
  blasFrame[MODE] = mode;
  const complaint = blasCall(a, b, c);
  if (complaint !== undefined) complain(routine, complaint);
  return blasFrame[RESULT];
}

/** Of the value of the function invoked last. */
export function imaginaryResult(): number {
  return blasFrame[RESULT + 1];
}
