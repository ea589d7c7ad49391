// Comparisons of one output with what it should be.
import type { Values } from './call';

export const FAULTS = {
  hang: 'the call never returned',
  crash: 'the process died of a signal',
  exit: 'the library ended the process',
  threw: 'the call threw an error',
  overwrote: 'the call wrote where it must not',
  overread: 'the call read past the end of an array',
  printed: 'the library printed',
  lost: 'an exception was lost',
  leaked: 'an exception reached an output that should be finite',
  wrong: 'a result is wrong',
} as const;

/** A case with several faults counts under the one that comes first in `FAULTS`. */
export type Fault = keyof typeof FAULTS;

export const FAULT_ORDER = Object.keys(FAULTS) as Fault[];

/** The faults that cost the process. */
export const FATAL_FAULTS = ['hang', 'crash', 'exit'] as const satisfies Fault[];

/** Words, or the parts of a real or complex number. */
export type Shown = string | ArrayLike<number>;

export interface Check {
  output: string;
  expected: Shown;
  actual: Shown;
  fault?: Fault;
  /** The value is not the one expected, but the routine's documentation allows it. */
  allowed?: boolean;
  /** Of an access where there must be none. */
  stray?: { array: string; where: 'within' | 'beside' | 'past' };
}

/** No standard says how accurate a result must be, so a miss of so many tolerances is allowed. */
const NEAR_MISS = 16;

export function isExceptional(parts: ArrayLike<number>): boolean {
  for (let i = 0; i < parts.length; i++) if (!Number.isFinite(parts[i])) return true;
  return false;
}

export function hasNaN(parts: ArrayLike<number>): boolean {
  return Array.from(parts).some(Number.isNaN);
}

export function check(
  output: string,
  actual: Shown,
  expected: Shown,
  holds: boolean,
  fault: Fault = 'wrong',
): Check {
  return { output, expected, actual, fault: holds ? undefined : fault };
}

export function checkExceptional(output: string, actual: ArrayLike<number>): Check {
  return check(output, actual, 'Inf or NaN', isExceptional(actual), 'lost');
}

function agree(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number): boolean {
  for (let i = 0; i < actual.length; i++) {
    const isClose = actual[i] === expected[i] || Math.abs(actual[i] - expected[i]) <= tolerance;
    if (!isClose) return false;
  }
  return true;
}

/** Parts must agree within the tolerance. An infinity must be the same one; a NaN, in any part. */
export function checkValue(
  output: string,
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 0,
): Check {
  if (agree(actual, expected, tolerance) || (hasNaN(expected) && hasNaN(actual))) {
    return { output, expected, actual };
  }
  const [is, shouldBe] = [isExceptional(actual), isExceptional(expected)];
  const allowed = agree(actual, expected, NEAR_MISS * tolerance);
  if (is === shouldBe) return { output, expected, actual, fault: 'wrong', allowed };
  return { output, expected, actual, fault: is ? 'leaked' : 'lost' };
}

/** The first index at which two arrays differ, taking all NaNs as alike, or -1. */
export function firstDifference(before: Values, after: Values): number {
  for (let i = 0; i < before.length; i++) if (!Object.is(before[i], after[i])) return i;
  return -1;
}

export function overwrote(name: string, index: number, before: Values, after: Values): Check {
  const changed = check(`${name}[${index}]`, [after[index]], [before[index]], false, 'overwrote');
  return { ...changed, stray: { array: name, where: 'within' } };
}

export function wroteBeside(array: string): Check {
  const changed = check(`memory beside ${array}`, 'changed', 'unchanged', false, 'overwrote');
  return { ...changed, stray: { array, where: 'beside' } };
}

/** `written` is how many elements past the array's `length` the writes went; 0 if it only read. */
export function wentPast(array: string, length: number, written: number): Check {
  const output = `memory past ${array}(${length})`;
  const stray = { array, where: 'past' } as const;
  if (written === 0) return { ...check(output, 'read', 'untouched', false, 'overread'), stray };
  const actual = `written, as far as ${array}(${length + written})`;
  return { ...check(output, actual, 'untouched', false, 'overwrote'), stray };
}
