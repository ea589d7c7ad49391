// From a matrix to the content of a file, in any format.
import { pack } from '../matrix/pack';
import type { MatrixOrVector, Packed, Stack } from '../matrix/types';
import { checkFormat, type Format } from './format';
import { matrixMarketText, type MatrixMarketOptions } from './matrix-market-writer';
import { npyBytes } from './npy';
import { tableText } from './table/write';

export interface WriteOptions extends MatrixMarketOptions {
  /** By default the file's name decides, and failing that it is Matrix Market. */
  format?: Format;
}

/** Whatever is to be refused is refused at once. The pieces are made as they are taken. */
export function piecesOf(
  matrix: Packed,
  format: Format,
  options: WriteOptions,
): Iterable<string | Uint8Array> {
  if (format === 'npy') return npyBytes(matrix);
  if (matrix.shape.length > 2) {
    throw new RangeError(`only .npy can hold a stack, and this one is ${matrix.shape.join('×')}`);
  }
  if (format === 'mtx') return matrixMarketText(matrix, options);
  return tableText(matrix, format === 'csv' ? ',' : '\t');
}

/** The content that `writeMatrix` would write: text, or bytes for .npy. */
export function formatMatrix(
  matrix: MatrixOrVector,
  options?: WriteOptions & { format?: Exclude<Format, 'npy'> },
): string;
export function formatMatrix(
  matrix: MatrixOrVector | Stack,
  options: WriteOptions,
): string | Uint8Array;
export function formatMatrix(matrix: MatrixOrVector | Stack, options: WriteOptions = {}) {
  if (options === null) throw new TypeError('formatMatrix: options must be an object, not null');
  const format = checkFormat(options.format ?? 'mtx');
  const pieces = [...piecesOf(pack(matrix, 'the matrix'), format, options)];
  return format === 'npy' ? Buffer.concat(pieces as Uint8Array[]) : pieces.join('');
}
