import { transpose } from '../blas/transpose';
import {
  isComplex,
  isSingle,
  partsOf,
  type FloatArray,
  type Precision,
} from '../catalog/precision';
import type { Layout } from './operand';
import type { Allocate } from './scratch';
import type { ComplexNumber } from './types';

/** A working matrix without gaps. It is plain data, so that it can go to another thread. */
export interface Dense {
  precision: Precision;
  rows: number;
  columns: number;
  /** Whether the caller sees its one column as a vector. */
  vector: boolean;
  /** Only matmul works on row-major matrices. LAPACK takes none. */
  rowMajor: boolean;
  /** It may be longer than the matrix. */
  data: FloatArray;
  /** Whether the caller sees its one element as a number. */
  scalar?: true;
  /** Whether an Inf in it is a right answer, as the logarithm of 0 is. */
  unbounded?: true;
}

export function createDense(
  allocate: Allocate,
  precision: Precision,
  rows: number,
  columns: number,
): Dense {
  const data = allocate(isSingle(precision), rows * columns * partsOf(precision));
  return { precision, rows, columns, vector: false, rowMajor: false, data };
}

/** How many entries of `data` the matrix takes. */
export function lengthOf({ precision, rows, columns }: Dense): number {
  return rows * columns * partsOf(precision);
}

/** The leading dimension. */
export function ld({ rows, columns, rowMajor }: Dense): number {
  return Math.max(1, rowMajor ? columns : rows);
}

export function layoutOf({ precision, rows, columns, rowMajor, data }: Dense): Layout<FloatArray> {
  const parts = partsOf(precision);
  const rowStep = rowMajor ? columns * parts : parts;
  return { data, start: 0, rowStep, columnStep: rowMajor ? parts : rows * parts };
}

/** The element at `index`, counted in elements. */
export function elementOf({ precision, data }: Dense, index: number): number | ComplexNumber {
  return isComplex(precision) ? { re: data[2 * index], im: data[2 * index + 1] } : data[index];
}

/** The columns of a column-major matrix from `first` up to `end`, in place. */
export function columnsOf(matrix: Dense, first: number, end: number): Dense {
  const data = matrix.data.subarray(first * matrix.rows * partsOf(matrix.precision));
  return { ...matrix, columns: end - first, data };
}

export function transposed(source: Dense, target: Dense, conjugate: boolean): Dense {
  const { precision, rows, columns, data } = source;
  if (rows * columns > 0) transpose(precision, rows, columns, data, rows, target.data, columns);
  if (!conjugate || !isComplex(precision)) return target;
  for (let k = 1, length = lengthOf(target); k < length; k += 2)
    target.data[k] = 0 - target.data[k];
  return target;
}

export function isDense(value: object): value is Dense {
  return 'rowMajor' in value;
}
