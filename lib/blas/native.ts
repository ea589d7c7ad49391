// The one way into the engine's table of routines. `Engine` says how a call is made.
import { MODES } from '../backend/crossing';
import { engine, type NativeRoutine, type View } from '../backend/engine';
import { currentSelection } from '../backend/selection';
import { labelled } from '../host/errors';

export { Use } from '../backend/use';
export type { NativeRoutine, View };

const { frame: shared, cross: run } = engine;

export const { frame, routine: nativeRoutine, passArray, residence } = engine;

/** Where the frame has a function's value. */
const RESULT = 0;

export const { COLUMN_MAJOR, ROW_MAJOR, BLOCKS } = MODES;

/** One for each precision: `nativeFamily('scan', …).d` is dscan. */
export function nativeFamily(family: string, parameters: string) {
  const of = (precision: string) => nativeRoutine(precision + family, parameters);
  return { s: of('s'), d: of('d'), c: of('c'), z: of('z') };
}

let routed = false;

/** Whether a back end has been chosen. Until then every call must come here, where that is done. */
export const isRouted = (): boolean => routed;

function chooseBackend(): void {
  currentSelection();
  routed = true;
}

function complain({ name, parameters }: NativeRoutine, complaint: string): never {
  throw labelled(new RangeError(`${name}: ${parameters[shared[RESULT] - 1]} ${complaint}`));
}

/** Runs a routine on the `arrays` just passed. Gives a function's value, or its real part. */
export function cross(routine: NativeRoutine, mode: number, arrays: number): number {
  if (!routed) chooseBackend();
  const complaint = run(routine, mode, arrays);
  if (complaint !== undefined) complain(routine, complaint);
  return shared[RESULT];
}

/** Of the value of the function that was run last. */
export function imaginaryResult(): number {
  return shared[RESULT + 1];
}
