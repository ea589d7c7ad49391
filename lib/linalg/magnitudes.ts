// Norms that need no LAPACK. Each is exceptional whenever an entry is.
import { larger, modulus } from '../blas/scalars';
import { isComplex, type FloatArray } from '../catalog/precision';
import { full } from '../catalog/regions';
import { Place } from '../lapack/call/place';
import type { Dense } from '../matrix/dense';

/** The absolute value of the element at `index`, counted in elements. */
export function magnitude(data: FloatArray, complex: boolean, index: number): number {
  return complex ? modulus(data[2 * index], data[2 * index + 1]) : Math.abs(data[index]);
}

function columnSum(data: FloatArray, complex: boolean, start: number, end: number): number {
  let k = start;
  let sum = 0;
  // Adding in pairs first shortens the chain of dependent additions.
  for (; !complex && k + 4 <= end; k += 4) {
    sum +=
      Math.abs(data[k]) + Math.abs(data[k + 1]) + (Math.abs(data[k + 2]) + Math.abs(data[k + 3]));
  }
  for (; k < end; k++) sum += magnitude(data, complex, k);
  return sum;
}

export function oneNorm({ precision, rows, columns, data }: Dense): number {
  const complex = isComplex(precision);
  let norm = 0;
  for (let j = 0; j < columns; j++) {
    norm = larger(norm, columnSum(data, complex, j * rows, (j + 1) * rows));
  }
  return norm;
}

export function infinityNorm({ precision, rows, columns, data }: Dense): number {
  const complex = isComplex(precision);
  const sums = new Float64Array(rows);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) sums[i] += magnitude(data, complex, i + j * rows);
  }
  return sums.reduce(larger, 0);
}

export function maxNorm({ precision, rows, columns, data }: Dense): number {
  const complex = isComplex(precision);
  let norm = 0;
  for (let k = 0; k < rows * columns; k++) norm = larger(norm, magnitude(data, complex, k));
  return norm;
}

const placeOf = ({ precision, data, rows }: Dense) => new Place(precision, data, 0, rows);

/** That of the largest real or imaginary part. It is -Infinity for a matrix of zeros. */
export function binaryExponentOf(a: Dense): number {
  const entries = placeOf(a);
  return entries.scan(full(a.rows, a.columns), false)
    ? NaN
    : Math.floor(Math.log2(entries.largest));
}

export function scaleByPowerOfTwo(a: Dense, exponent: number): void {
  if (exponent !== 0) placeOf(a).scale(full(a.rows, a.columns), exponent);
}

/** For work whose result does not depend on A's scale, and whose steps could leave the range. */
export function bringNearOne(a: Dense): void {
  const exponent = binaryExponentOf(a);
  if (Number.isFinite(exponent) && Math.abs(exponent) > 32) scaleByPowerOfTwo(a, -exponent);
}
