import { pack } from '../matrix/pack';
import type { MatrixOrVector, Packed, Stack } from '../matrix/types';
import { writeAtomically } from './atomic';
import { checkFormat, formatOfPath, type Format } from './format';
import { deflate } from './gzip';
import { matrixMarketText, type MatrixMarketOptions } from './matrix-market-writer';
import { npyBytes } from './npy';
import { memorySource } from './source';
import { tableText } from './table/write';

export interface WriteOptions extends MatrixMarketOptions {
  /** By default the file's name decides, and failing that it is Matrix Market. */
  format?: Format;
}

/** Whatever is to be refused is refused at once. The pieces are made as they are taken. */
function piecesOf(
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

function* inSmallBuffers(pieces: Iterable<string | Uint8Array>): Generator<Buffer> {
  for (const piece of pieces) {
    if (typeof piece === 'string') yield Buffer.from(piece);
    else yield* memorySource(Buffer.from(piece.buffer, piece.byteOffset, piece.length)).pieces();
  }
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

/** `writeMatrix` for what has been copied already. */
export function writePacked(path: string, matrix: Packed, options: WriteOptions): void {
  const format = checkFormat(options.format ?? formatOfPath(path) ?? 'mtx');
  const content = inSmallBuffers(piecesOf(matrix, format, options));
  writeAtomically(path, /\.gz$/i.test(path) ? deflate(content) : content);
}

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. */
export function writeMatrix(
  path: string,
  matrix: MatrixOrVector | Stack,
  options: WriteOptions = {},
): void {
  writePacked(path, pack(matrix, 'the matrix'), options);
}
