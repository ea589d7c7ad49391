import { inspect, types } from 'node:util';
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
}

export function show(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 40, breakLength: 200 });
}

export function describeShape({ rows, columns, vector }: Operand): string {
  return vector ? `a vector of length ${rows}` : `${rows}×${columns}`;
}

export function isNested(source: Operand['source']): source is readonly unknown[] {
  return Array.isArray(source);
}

function isLine(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function isSingleArray(value: unknown): boolean {
  if (Array.isArray(value) || value instanceof Float64Array) return false;
  return types.isFloat32Array(value);
}

function nested(label: string, source: readonly unknown[], columnsIfEmpty = 0): Operand {
  const rows = source.length;
  const first = source[0];
  const vector = !isLine(first) && columnsIfEmpty === 0;
  const columns = vector ? 1 : isLine(first) ? first.length : columnsIfEmpty;
  let single = !vector && rows > 0;
  for (let i = 0; !vector && i < rows; i++) {
    const row = source[i];
    if (!isLine(row)) throw new TypeError(`${label}[${i}] must be a row, but is ${show(row)}`);
    if (row.length !== columns) {
      throw new RangeError(
        `${label} is ragged: the row at index ${i} has length ${row.length}, and the first has ${columns}`,
      );
    }
    single &&= isSingleArray(row);
  }
  return { label, kind: 'nested', rows, columns, vector, single, complex: false, source };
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

function strided(label: string, kind: Kind, value: Strided & { strides?: unknown }): Operand {
  const { data, shape, offset = 0 } = value;
  // stdlib's spelling. To ignore it would be to misread a column-major array.
  const stride = value.stride ?? value.strides;
  checkData(label, data);
  const rank = isIntegerList(shape) ? shape.length : 0;
  if (rank < 1 || rank > 2 || shape[0] < 0 || shape[rank - 1] < 0) {
    throw new RangeError(`${label}.shape must be [rows, columns] or [length], not ${show(shape)}`);
  }
  if (stride !== undefined && !(isIntegerList(stride) && stride.length === rank)) {
    throw new RangeError(`${label}.stride must be an integer per dimension, not ${show(stride)}`);
  }
  if (!Number.isSafeInteger(offset)) {
    throw new RangeError(`${label}.offset must be an integer, not ${show(offset)}`);
  }

  const vector = rank === 1;
  const complex = value.complex === true;
  const parts = complex ? 2 : 1;
  const rows = shape[0];
  const columns = vector ? 1 : shape[1];
  const start = offset * parts;
  const rowStep = (stride ? stride[0] : columns) * parts;
  const columnStep = (stride && !vector ? stride[1] : 1) * parts;

  const down = (rows - 1) * rowStep;
  const across = (columns - 1) * columnStep;
  const first = start + Math.min(down, 0) + Math.min(across, 0);
  const last = start + Math.max(down, 0) + Math.max(across, 0) + parts - 1;
  const needed = rows * columns * parts;
  if (!stride && value.offset === undefined && data.length !== needed) {
    throw new RangeError(
      `${label} has shape ${show(shape)}, so its data must have length ${needed}, not ${data.length}`,
    );
  }
  if (needed > 0 && (first < 0 || last >= data.length)) {
    throw new RangeError(
      `${label} has shape ${show(shape)} and reaches from data[${first}] to data[${last}], but its data has length ${data.length}`,
    );
  }
  const source = { data, start, rowStep, columnStep };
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

function surveyEntry(operand: Operand, entry: unknown, i: number, j: number): void {
  const { re, im } = (entry ?? {}) as Partial<ComplexNumber>;
  if (typeof re !== 'number' || typeof im !== 'number') {
    const place = operand.vector ? `[${i}]` : `[${i}][${j}]`;
    throw new TypeError(
      `${operand.label}${place} must be a number or { re, im }, but is ${show(entry)}`,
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
