import { constants } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { show } from '../matrix/operand';
import type { Packed } from '../matrix/types';
import { causeOf } from './atomic';
import { FormatError } from './errors';
import { checkFormat, formatOfPath, type Format } from './format';
import { DEFAULT_MAX_BYTES, overLimit } from './limit';
import { readMatrixMarketText } from './matrix-market-reader';
import { NPY_MAGIC, readNpy } from './npy';
import { readTable, type Table } from './table';
import type { TableOptions } from './table-dialect';
import { decodeText } from './text';

export interface ReadOptions extends TableOptions {
  /** By default the content decides, and failing that the file's name. */
  format?: Format;
  /** The most that the matrix, and the file once unzipped, may each take. 1 GiB by default. */
  maxBytes?: number;
}

function checkOptions({ format, maxBytes, delimiter, decimal, skipLines }: ReadOptions): void {
  const check = (name: string, value: unknown, valid: boolean, wanted: string) => {
    if (value === undefined || valid) return;
    throw new RangeError(`${name} must be ${wanted}, not ${show(value)}`);
  };
  if (format !== undefined) checkFormat(format);
  check('maxBytes', maxBytes, typeof maxBytes === 'number' && maxBytes >= 1, 'a positive number');
  check('delimiter', delimiter, /^[^\w."+-]$/.test(delimiter ?? ''), 'one separating character');
  check('decimal', decimal, decimal === '.' || decimal === ',', "'.' or ','");
  check('skipLines', skipLines, /^\d+$/.test(String(skipLines)), 'a count');
}

function unzipped(bytes: Buffer, maxBytes: number): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH) });
  } catch (error) {
    if (error instanceof RangeError) throw overLimit('unzipped, the file takes', maxBytes);
    throw new FormatError(`the gzip data is damaged: ${(error as Error).message}`);
  }
}

function refuseOtherFormats(bytes: Buffer): void {
  const holds = (text: string, at = 0) => bytes.toString('latin1', at, at + text.length) === text;
  if (holds('PK\x03\x04')) {
    throw new FormatError('this is a zip archive, such as .xlsx or .npz; save it as CSV or .npy');
  }
  if (holds('ustar', 257)) throw new FormatError('this is a tar archive; unpack it first');
  if (holds('MATLAB 5.0 MAT') || holds('MATLAB 7.3 MAT')) {
    throw new FormatError('this is a MAT-file; save the matrix as Matrix Market or CSV');
  }
}

interface Hints {
  /** The format that the file's name suggests. */
  named?: Format;
  /** Whether a companion file had decimal commas. */
  commasLikely?: boolean;
}

function parse(content: string | Buffer, options: ReadOptions, hints: Hints): Table {
  const { format, maxBytes = DEFAULT_MAX_BYTES } = options;
  if (typeof content !== 'string') {
    const bytes = unzipped(content, maxBytes);
    refuseOtherFormats(bytes);
    const isNpy = format ? format === 'npy' : NPY_MAGIC.equals(bytes.subarray(0, 6));
    if (isNpy) return { matrix: readNpy(bytes, maxBytes), notes: [] };
    content = decodeText(bytes);
  }
  const hasBanner = /%\s*matrixmarket/i.test(content.slice(0, 4096));
  if ((format ?? (hasBanner ? 'mtx' : hints.named)) === 'mtx') {
    return { matrix: readMatrixMarketText(content, maxBytes), notes: [] };
  }
  return readTable(content, options, maxBytes, hints.commasLikely);
}

/** Reads in pieces, because a pipe does not say how much is to come. */
function readBytes(file: string | number, maxBytes: number): Buffer {
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  try {
    const buffer = Buffer.allocUnsafe(1 << 16);
    const pieces = [];
    for (let total = 0, count; (count = readSync(descriptor, buffer)) > 0;) {
      if ((total += count) > maxBytes) throw overLimit('the file takes', maxBytes);
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(pieces);
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
}

/** `readMatrix`, with what was learnt about the file. Descriptor 0 is the standard input. */
export function readMatrixFile(
  file: string | 0,
  options: ReadOptions,
  commasLikely = false,
): Table {
  checkOptions(options);
  const name = file === 0 ? 'standard input' : String(file);
  try {
    const bytes = readBytes(file, options.maxBytes ?? DEFAULT_MAX_BYTES);
    return parse(bytes, options, { named: formatOfPath(name), commasLikely });
  } catch (error) {
    if (error instanceof FormatError) throw new FormatError(error.reason, error.line, name);
    throw new Error(`cannot read ${name}: ${causeOf(error)}`, { cause: error });
  }
}

/** Reads Matrix Market, CSV, TSV or .npy, gzipped or not. */
export function readMatrix(path: string, options: ReadOptions = {}): Packed {
  return readMatrixFile(path, options).matrix;
}

/** `readMatrix` for what is already in memory. */
export function parseMatrix(content: string | Uint8Array, options: ReadOptions = {}): Packed {
  checkOptions(options);
  if (typeof content === 'string' && options.format !== 'npy') {
    return parse(content, options, {}).matrix;
  }
  if (!ArrayBuffer.isView(content)) {
    throw new TypeError(`parseMatrix: content must be text or bytes, not ${show(content)}`);
  }
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  return parse(bytes, options, {}).matrix;
}
