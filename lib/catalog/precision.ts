/** LAPACK's prefixes: single and double real, single and double complex. */
export type Precision = 's' | 'd' | 'c' | 'z';

export type FloatArray = Float32Array | Float64Array;

/** A complex scalar: `[re, im]`. */
export type Complex = readonly [number, number];

export const PRECISIONS: readonly Precision[] = ['s', 'd', 'c', 'z'];

export function isComplex(precision: Precision): boolean {
  return precision === 'c' || precision === 'z';
}

export function isSingle(precision: Precision): boolean {
  return precision === 's' || precision === 'c';
}

/** How many array entries one element takes. */
export function partsOf(precision: Precision): 1 | 2 {
  return isComplex(precision) ? 2 : 1;
}

export function arrayTypeOf(
  precision: Precision,
): Float32ArrayConstructor | Float64ArrayConstructor {
  return isSingle(precision) ? Float32Array : Float64Array;
}

export function precisionOf(single: boolean, complex: boolean): Precision {
  return PRECISIONS[Number(!single) + 2 * Number(complex)];
}

export function epsilonOf(precision: Precision): number {
  return isSingle(precision) ? 2 ** -23 : Number.EPSILON;
}

/** The largest finite number. */
export function overflowThreshold(precision: Precision): number {
  return isSingle(precision) ? (2 - 2 ** -23) * 2 ** 127 : Number.MAX_VALUE;
}

export function leastSubnormal(precision: Precision): number {
  return isSingle(precision) ? 2 ** -149 : Number.MIN_VALUE;
}

/** The binary exponent of the least normal number. */
export function leastExponent(precision: Precision): number {
  return isSingle(precision) ? -126 : -1022;
}

/** Whether data of this size is far from both ends of the range, as native/kernels/scalar.h has it. */
export function isOrdinary(size: number, precision: Precision): boolean {
  const most = isSingle(precision) ? 2 ** 29 : 2 ** 239;
  return size === 0 || (size >= 1 / most && size <= most);
}
