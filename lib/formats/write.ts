import { gzipSync } from 'node:zlib';
import { pack } from '../matrix/pack';
import type { MatrixOrVector, Stack } from '../matrix/types';
import { writeAtomically } from './atomic';
import { checkFormat, formatOfPath, type Format } from './format';
import { matrixMarketText, type MatrixMarketOptions } from './matrix-market-writer';
import { npyBytes } from './npy';
import { tableText } from './table/write';

export interface WriteOptions extends MatrixMarketOptions {
  /** By default the file's name decides, and failing that it is Matrix Market. */
  format?: Format;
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
  const copy = pack(matrix, 'the matrix');
  if (copy.shape.length > 2 && format !== 'npy') {
    throw new RangeError(`only .npy can hold a stack, and this one is ${copy.shape.join('×')}`);
  }
  if (format === 'mtx') return matrixMarketText(copy, options);
  return format === 'npy' ? npyBytes(copy) : tableText(copy, format === 'csv' ? ',' : '\t');
}

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. */
export function writeMatrix(
  path: string,
  matrix: MatrixOrVector | Stack,
  options: WriteOptions = {},
): void {
  const content = formatMatrix(matrix, {
    ...options,
    format: options.format ?? formatOfPath(path),
  });
  writeAtomically(path, /\.gz$/i.test(path) ? gzipSync(content) : content);
}
