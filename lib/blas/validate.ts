// Checks of single arguments. The checks stay small so that the JIT inlines them; the messages are
// built elsewhere.
import { intrinsic } from '../backend/intrinsic';
import type { Complex, FloatArray } from '../catalog/precision';
import { labelled } from '../host/errors';

export const ARRAY_TYPES = { Float32Array, Float64Array, Int32Array, Uint8Array };

export type ArrayTypeName = keyof typeof ARRAY_TYPES;

/** An array of the named type, or of any of them. */
export type Entries<Name extends ArrayTypeName = ArrayTypeName> =
  (typeof ARRAY_TYPES)[Name]['prototype'];

const typeName = intrinsic<string | undefined>(Symbol.toStringTag);
const trueLength = intrinsic<number>('length');

/** Such as 'Float64Array', from any realm; undefined for what is not a typed array. */
export const arrayTypeName = typeName;

/** The true number of entries: 0 once the buffer is detached or has shrunk from under the view. */
export function lengthOf(array: FloatArray | Int32Array): number {
  return trueLength(array);
}

const withArticle = (noun: string) => `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;

/** Names a value in a message without running any of its code. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null) return 'null';
  if (value === undefined) return 'undefined';
  return withArticle(typeName(value) ?? (Array.isArray(value) ? 'Array' : typeof value));
}

/** Throws "dgemm: m must be an integer, but is 1.5". */
export function reject(
  ErrorType: TypeErrorConstructor | RangeErrorConstructor,
  routine: string,
  argument: string,
  expected: string,
  value: unknown,
): never {
  throw labelled(
    new ErrorType(`${routine}: ${argument} must be ${expected}, but is ${describeValue(value)}`),
  );
}

export function checkArray<Name extends ArrayTypeName>(
  routine: string,
  argument: string,
  value: unknown,
  type: Name,
): asserts value is Entries<Name> {
  if (typeName(value) !== type) reject(TypeError, routine, argument, withArticle(type), value);
}

/** `needed` counts the array's own entries: two for each complex element. */
export function checkLength(
  routine: string,
  argument: string,
  array: FloatArray | Int32Array,
  needed: number,
): void {
  const length = trueLength(array);
  if (length >= needed) return;
  const hint = length === 0 ? ' (is its buffer detached?)' : '';
  const complaint = `must have a length of at least ${needed}, but has ${length}${hint}`;
  throw labelled(new RangeError(`${routine}: ${argument} ${complaint}`));
}

export function isInt32(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

function rejectInteger(routine: string, argument: string, value: unknown): never {
  const ErrorType = typeof value === 'number' ? RangeError : TypeError;
  reject(ErrorType, routine, argument, 'a safe integer', value);
}

export function checkInteger(
  routine: string,
  argument: string,
  value: unknown,
): asserts value is number {
  if (!Number.isSafeInteger(value)) rejectInteger(routine, argument, value);
}

export function checkReal(
  routine: string,
  argument: string,
  value: unknown,
): asserts value is number {
  if (typeof value !== 'number') reject(TypeError, routine, argument, 'a number', value);
}

/** A private copy of a complex scalar. Reading the original may run the caller's getters. */
export function complexOf(routine: string, argument: string, value: unknown): Complex {
  if (typeof value === 'object' && value !== null) {
    const { 0: re, 1: im, length } = value as ArrayLike<unknown>;
    if (length === 2 && typeof re === 'number' && typeof im === 'number') return [re, im];
  }
  reject(TypeError, routine, argument, 'a pair of numbers [re, im]', value);
}

/** A word that begins with one of the letters, in either case, or a string that is not known until it is run. */
export type Letter<Letters extends string, Given extends string> =
  `${Letters | Lowercase<Letters>}${string}` | (string extends Given ? Given : never);

const LOWER_A = 97;
const LOWER_Z = 122;
const CASE_BIT = 32;

/** The character code of an option's first letter, in upper case; 0 for the empty string. */
export function letterCodeOf(routine: string, argument: string, value: unknown): number {
  if (typeof value !== 'string') reject(TypeError, routine, argument, 'a string', value);
  const code = value.charCodeAt(0) | 0;
  return code >= LOWER_A && code <= LOWER_Z ? code - CASE_BIT : code;
}

/** An option's first letter, in upper case. Whether the routine knows it is not checked. */
export function letterOf(routine: string, argument: string, value: unknown): string {
  return String.fromCharCode(letterCodeOf(routine, argument, value));
}
