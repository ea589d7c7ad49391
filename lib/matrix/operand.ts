import { arrayTypeName, lengthOf } from '../blas/validate';
import { host } from '../host';
import type { ComplexNumber, MathjsMatrix, MlMatrix, NumericArray, Strided } from './types';

/** Where a flat array keeps its elements. The steps count array entries, not elements. */
export interface Layout<Data = ArrayLike<number>> {
  data: Data;
  start: number;
  rowStep: number;
  columnStep: number;
}

export type Kind = 'nested' | 'typed' | 'strided';

/** A caller's matrix or vector, of whatever kind, with its shape checked. A vector is a column. */
export interface Operand {
  /** For messages: `solve: b`. */
  label: string;
  kind: Kind;
  rows: number;
  columns: number;
  vector: boolean;
  single: boolean;
  /** For nested arrays this is known only once `surveyRows` has seen every row. */
  complex: boolean;
  /** The rows of a nested matrix, or the entries of a nested vector, or else a flat array. */
  source: readonly unknown[] | Layout;
  /** For the rows of a nested stack, the dimensions that they came from. */
  nesting?: readonly number[];
}

export const { show } = host;

export function describeShape({ rows, columns, vector }: Operand): string {
  return vector ? `a vector of length ${rows}` : `${rows}×${columns}`;
}

export function isNested(source: Operand['source']): source is readonly unknown[] {
  return Array.isArray(source);
}

export function isLine(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isSingleArray(value: unknown): boolean {
  if (Array.isArray(value) || value instanceof Float64Array) return false;
  return arrayTypeName(value) === 'Float32Array';
}

/** The i-th of all the rows of a matrix or a stack. Rows count from 1, and items as `index` does. */
function describeRow(i: number, nesting: readonly number[] | undefined, column = ''): string {
  const rows = nesting?.at(-1) ?? Infinity;
  return `row ${1 + (i % rows)}${column}${nesting ? ` of item ${Math.floor(i / rows)}` : ''}`;
}

function rejectRow(
  label: string,
  row: unknown,
  columns: number,
  i: number,
  nesting?: readonly number[],
): never {
  const place = describeRow(i, nesting);
  if (!isLine(row)) throw new TypeError(`${label} must hold rows, but ${place} is ${show(row)}`);
  throw new RangeError(
    `${label} is ragged: ${place} has length ${row.length}, and the first has ${columns}`,
  );
}

export function nested(
  label: string,
  source: readonly unknown[],
  columnsIfEmpty = 0,
  nesting?: readonly number[],
): Operand {
  const rows = source.length;
  const first = source[0];
  const vector = !isLine(first) && columnsIfEmpty === 0;
  const columns = isLine(first) ? first.length : columnsIfEmpty || 1;
  let single = !vector && rows > 0;
  for (let i = 0; !vector && i < rows; i++) {
    const row = source[i];
    if (!isLine(row) || row.length !== columns) rejectRow(label, row, columns, i, nesting);
    single &&= isSingleArray(row);
  }
  return { label, kind: 'nested', rows, columns, vector, single, complex: false, source, nesting };
}

function isIntegerList(list: unknown): list is readonly number[] {
  if (!Array.isArray(list)) return false;
  for (let i = 0; i < list.length; i++) if (!Number.isSafeInteger(list[i])) return false;
  return true;
}

function checkData(label: string, data: unknown): void {
  if (!isLine(data)) throw new TypeError(`${label}.data must be an array, but is ${show(data)}`);
  const untyped = Array.isArray(data) ? data.length : Math.min(data.length, 1);
  for (let i = 0; i < untyped; i++) {
    if (typeof data[i] !== 'number') {
      throw new TypeError(`${label}.data[${i}] must be a number, but is ${show(data[i])}`);
    }
  }
}

/** Checks a strided array of up to `most` dimensions. Its steps count array entries. */
export function stepsOf(label: string, value: Strided & { strides?: unknown }, most: number) {
  const { data, shape, offset = 0 } = value;
  // stdlib's spelling. To ignore it would be to misread a column-major array.
  const stride = value.stride ?? value.strides;
  checkData(label, data);
  const rank = isIntegerList(shape) ? shape.length : 0;
  if (rank < 1 || rank > most || shape.some((size) => size < 0)) {
    const wanted = most > 2 ? `up to ${most} sizes` : '[rows, columns] or [length]';
    throw new RangeError(`${label}.shape must be ${wanted}, not ${show(shape)}`);
  }
  if (stride !== undefined && !(isIntegerList(stride) && stride.length === rank)) {
    throw new RangeError(`${label}.stride must be an integer per dimension, not ${show(stride)}`);
  }
  if (!Number.isSafeInteger(offset)) {
    throw new RangeError(`${label}.offset must be an integer, not ${show(offset)}`);
  }

  const complex = value.complex === true;
  const parts = complex ? 2 : 1;
  const start = offset * parts;
  const steps = new Array<number>(rank);
  let first = start;
  let last = start + parts - 1;
  let needed = parts;
  for (let d = rank - 1; d >= 0; needed *= shape[d--]) {
    steps[d] = stride ? stride[d] * parts : needed;
    first += Math.min((shape[d] - 1) * steps[d], 0);
    last += Math.max((shape[d] - 1) * steps[d], 0);
  }
  // A typed array's `length` can be redefined.
  const length = arrayTypeName(data) ? lengthOf(data as Float64Array) : data.length;
  if (!stride && value.offset === undefined && length !== needed) {
    throw new RangeError(
      `${label} has shape ${show(shape)}, so its data must have length ${needed}, not ${length}`,
    );
  }
  if (needed > 0 && (first < 0 || last >= length)) {
    throw new RangeError(
      `${label} has shape ${show(shape)} and reaches from data[${first}] to data[${last}], but its data has length ${length}`,
    );
  }
  return { data, shape, start, steps, complex };
}

function strided(label: string, kind: Kind, value: Strided): Operand {
  const { data, shape, start, steps, complex } = stepsOf(label, value, 2);
  const vector = steps.length === 1;
  const [rows, columns] = [shape[0], vector ? 1 : shape[1]];
  const columnStep = vector ? 1 + Number(complex) : steps[1];
  const source = { data, start, rowStep: steps[0], columnStep };
  return { label, kind, rows, columns, vector, single: isSingleArray(data), complex, source };
}

function fromMlMatrix(label: string, matrix: MlMatrix & { data?: unknown }): Operand {
  // A Matrix proper holds its rows as typed arrays, which spares a copy. Its views do not.
  const { data } = matrix;
  const direct = Array.isArray(data) && data[0] instanceof Float64Array;
  return nested(label, direct ? data : matrix.to2DArray(), matrix.columns);
}

/** Recognises a matrix or vector and checks its shape. `surveyRows` checks the entries. */
export function toOperand(value: unknown, label: string): Operand {
  if (Array.isArray(value)) return nested(label, value);
  if (isLine(value)) {
    return strided(label, 'typed', { data: value as NumericArray, shape: [value.length] });
  }
  if (typeof value === 'object' && value !== null) {
    if ('shape' in value) return strided(label, 'strided', value as Strided);
    if ('to2DArray' in value) return fromMlMatrix(label, value as MlMatrix);
    if ('isMatrix' in value) {
      return nested(
        label,
        value.valueOf() as unknown[],
        (value as unknown as MathjsMatrix).size()[1],
      );
    }
  }
  throw new TypeError(
    `${label} must be an array of rows, { data, shape }, or an ml-matrix or mathjs matrix, but is ${show(value)}`,
  );
}

/** `[]` passes for a vector until a matrix is called for. */
export function requireMatrix(operand: Operand): Operand {
  if (!operand.vector) return operand;
  if (operand.rows === 0) return { ...operand, columns: 0, vector: false };
  throw new RangeError(`${operand.label} must be a matrix, but is ${describeShape(operand)}`);
}

/** For a copy that is made in slices, between which the caller's code runs. */
export function requireAttached({ source, label, rows, columns }: Operand): void {
  if (!isNested(source) && source.data.length === 0 && rows * columns > 0) {
    throw new TypeError(`${label} was detached before it had been copied`);
  }
}

function surveyEntry(operand: Operand, entry: unknown, i: number, j: number): void {
  const { re, im } = (entry ?? {}) as Partial<ComplexNumber>;
  if (typeof re !== 'number' || typeof im !== 'number') {
    const place = describeRow(i, operand.nesting, operand.vector ? '' : `, column ${j + 1}`);
    throw new TypeError(
      `${operand.label} must hold numbers or { re, im }, but has ${show(entry)} at ${place}`,
    );
  }
  operand.complex = true;
}

/** Checks that some rows of a nested array hold only numbers, and notes any that is complex. */
export function surveyRows(operand: Operand, from: number, to: number): void {
  const { source, columns } = operand;
  if (!isNested(source)) return;
  for (let i = from; i < to; i++) {
    if (operand.vector) {
      if (typeof source[i] !== 'number') surveyEntry(operand, source[i], i, 0);
      continue;
    }
    const row = source[i] as ArrayLike<unknown>;
    if (!Array.isArray(row) && row instanceof Float64Array) continue;
    for (let j = 0; j < columns; j++) {
      if (typeof row[j] !== 'number') surveyEntry(operand, row[j], i, j);
    }
  }
}

export const isCount = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 0;
