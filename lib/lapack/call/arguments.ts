// Checks what a JavaScript caller passed, before anything is written.
import {
  arrayTypeName,
  checkArray,
  checkInteger,
  checkLength,
  checkReal,
  complexOf,
  lengthOf,
  letterOf,
  reject,
} from '../../blas/validate';
import { isComplex, isSingle, type FloatArray } from '../../catalog/precision';
import type { ArrayArgument, ScalarArgument, Values } from '../../catalog/signature';
import { type ArrayParameter, type Routine } from './description';

/** What formulas see of an array that is absent. */
export const NO_ENTRIES = new Int32Array(0);

function scalarOf(routine: Routine, { name, type }: ScalarArgument, value: unknown): unknown {
  if (type === 'int') {
    checkInteger(routine.name, name, value);
    return value;
  }
  if (type === 'letter') return letterOf(routine.name, name, value);
  if (type === 'bool') {
    if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
    reject(TypeError, routine.name, name, 'a boolean', value);
  }
  const precision = routine.precisionOf(type);
  if (isComplex(precision)) return complexOf(routine.name, name, value);
  checkReal(routine.name, name, value);
  // What is legal is judged on the value that the routine will see.
  return isSingle(precision) ? Math.fround(value) : value;
}

/** The value that formulas see in an integer, logical or letter that the routine may set. */
export function settableValue({ type }: ArrayArgument | ScalarArgument, code: number): unknown {
  if (type === 'letter') return String.fromCharCode(code).toUpperCase();
  return type === 'bool' ? code !== 0 : code;
}

function arrayOf(
  routine: Routine,
  { argument, typeName, settable }: ArrayParameter,
  value: unknown,
): unknown {
  const absent = value === null || value === undefined;
  if (argument.type === 'letter') {
    if (typeof value === 'string') return letterOf(routine.name, argument.name, value);
    if (!absent && arrayTypeName(value) !== 'Int32Array')
      checkArray(routine.name, argument.name, value, typeName);
  } else if (!absent) {
    checkArray(routine.name, argument.name, value, typeName);
  }
  if (!settable) return absent ? NO_ENTRIES : value;
  const unset = absent || argument.intent === 'out' || lengthOf(value as Int32Array) === 0;
  return settableValue(argument, unset ? 0 : (value as Int32Array)[0]);
}

/** Checks the types. This is the last point at which code of the caller's can run. */
export function valuesOf(routine: Routine, args: readonly unknown[]): unknown[] {
  const { passed, arrays } = routine;
  const values = new Array<unknown>(passed.length);
  for (let i = 0, array = 0; i < passed.length; i++) {
    const argument = passed[i];
    if (argument.kind === 'scalar') values[i] = scalarOf(routine, argument, args[i]);
    else if (argument.kind === 'array') values[i] = arrayOf(routine, arrays[array++], args[i]);
    else values[i] = args[i];
  }
  return values;
}

/** For a vector, its length, so that all its entries are in the first column. */
export function leadingDimension(argument: ArrayArgument, values: Values): number {
  return Math.max(1, argument.ld < 0 ? argument.rows(values) : (values[argument.ld] as number));
}

/** How many elements an array must have. */
export function leastElements(argument: ArrayArgument, values: Values): number {
  if (!argument.used(values)) return 0;
  const rows = argument.rows(values);
  const cols = argument.cols(values);
  return rows <= 0 || cols <= 0
    ? 0
    : Math.ceil(rows + (cols - 1) * leadingDimension(argument, values));
}

/** How many entries each array must have. */
export function lengthsOf({ arrays }: Routine, values: Values): number[] {
  return arrays.map(({ argument, parts }) => parts * leastElements(argument, values));
}

export function checkLengths(routine: Routine, args: Values, lengths: readonly number[]): void {
  for (let i = 0; i < lengths.length; i++) {
    const { argument, typeName } = routine.arrays[i];
    const needed = lengths[i];
    const array = args[argument.index];
    if (needed === 0 || typeof array === 'string') continue;
    if (array === null || array === undefined)
      checkArray(routine.name, argument.name, array, typeName);
    checkLength(routine.name, argument.name, array as FloatArray, needed);
  }
}

/** Refuses a predicate that is no function, and integers, such as pivots, that lead out of bounds. */
export function checkContents(routine: Routine, values: Values): void {
  const { select } = routine;
  if (select?.used(values) && typeof values[select.index] !== 'function') {
    reject(TypeError, routine.name, select.name, 'a function', values[select.index]);
  }
  for (const { argument } of routine.arrays) {
    if (argument.valid && argument.used(values) && !argument.valid(values)) {
      throw new RangeError(
        `${routine.name}: ${argument.name} holds a value that is out of range for this call`,
      );
    }
  }
}
