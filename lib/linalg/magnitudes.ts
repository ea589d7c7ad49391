// The sizes of entries, and exact changes to them.
import { modulus } from '../blas/scalars';
import { isOrdinary, type FloatArray } from '../catalog/precision';
import { full } from '../catalog/regions';
import { Place } from '../lapack/call/place';
import { excessOf } from '../lapack/own/scaling';
import type { Dense } from '../matrix/dense';
import { scaleByPowerOfTwo } from './engine/steps';

/** The absolute value of the element at `index`, counted in elements. */
export function magnitude(data: FloatArray, complex: boolean, index: number): number {
  return complex ? modulus(data[2 * index], data[2 * index + 1]) : Math.abs(data[index]);
}

const placeOf = ({ precision, data, rows }: Dense) => new Place(precision, data, 0, rows);

/** That of the largest real or imaginary part. It is -Infinity for a matrix of zeros. */
export function binaryExponentOf(a: Dense): number {
  const entries = placeOf(a);
  return entries.scan(full(a.rows, a.columns), false)
    ? NaN
    : Math.floor(Math.log2(entries.largest));
}

/** For work whose result does not depend on A's scale, and whose steps could leave the range. */
export function bringNearOne(a: Dense): void {
  const exponent = binaryExponentOf(a);
  if (Number.isFinite(exponent)) scaleByPowerOfTwo(a, -exponent);
}

/** Scales A only if it is near an end of the range. Returns the exponent that scales it back. */
export function bringIntoRange(a: Dense): number {
  const exponent = excessOf(placeOf(a), full(a.rows, a.columns));
  scaleByPowerOfTwo(a, -exponent);
  return exponent;
}

/**
 * Brings the largest of some matrices near 1, by one power of four, if it is far from there.
 * Returns the exponent of two that scales them back.
 */
export function normalizeIfExtreme(...matrices: Dense[]): number {
  const top = Math.max(...matrices.map(binaryExponentOf));
  if (top === -Infinity || isOrdinary(2 ** top, matrices[0].precision)) return 0;
  const exponent = 2 * Math.floor(top / 2);
  for (const matrix of matrices) scaleByPowerOfTwo(matrix, -exponent);
  return exponent;
}
