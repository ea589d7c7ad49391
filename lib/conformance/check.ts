// Comparisons of one output with what it should be.
import type { Values } from './call';

export const FAULTS = {
  hang: 'the call never returned',
  crash: 'the process died of a signal',
  exit: 'the library ended the process',
  threw: 'the call threw an error',
  overwrote: 'the call wrote where it must not',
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
}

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

/** Parts must agree within the tolerance. An infinity must be the same one; a NaN, in any part. */
export function checkValue(
  output: string,
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 0,
): Check {
  let holds = true;
  for (let i = 0; i < actual.length; i++) {
    holds &&= actual[i] === expected[i] || Math.abs(actual[i] - expected[i]) <= tolerance;
  }
  if (holds || (hasNaN(expected) && hasNaN(actual))) return { output, expected, actual };
  const [is, shouldBe] = [isExceptional(actual), isExceptional(expected)];
  if (is === shouldBe) return { output, expected, actual, fault: 'wrong' };
  return { output, expected, actual, fault: is ? 'leaked' : 'lost' };
}

/** The first index at which two arrays differ, taking all NaNs as alike, or -1. */
export function firstDifference(before: Values, after: Values): number {
  for (let i = 0; i < before.length; i++) if (!Object.is(before[i], after[i])) return i;
  return -1;
}

export function overwrote(name: string, index: number, before: Values, after: Values): Check {
  return check(`${name}[${index}]`, [after[index]], [before[index]], false, 'overwrote');
}
