import { Gzip } from 'minizlib';
import { checkpoint } from '../backend/stop';
import { pack } from '../matrix/pack';
import type { MatrixOrVector, Packed, Stack } from '../matrix/types';
import { writeAtomically } from './atomic';
import { piecesOf, type WriteOptions } from './content';
import { checkFormat, formatOfPath } from './format';
import { memorySource } from './source';

function* inSmallBuffers(pieces: Iterable<string | Uint8Array>): Generator<Buffer> {
  for (const piece of pieces) {
    if (typeof piece === 'string') yield Buffer.from(piece);
    else yield* memorySource(Buffer.from(piece.buffer, piece.byteOffset, piece.length)).pieces();
  }
}

function* deflate(content: Iterable<Buffer>): Generator<Buffer> {
  const stream = new Gzip({});
  const ready: Buffer[] = [];
  stream.on('data', (piece: Buffer) => ready.push(piece));
  try {
    for (const piece of content) {
      checkpoint();
      stream.write(piece);
      yield* ready.splice(0);
    }
    stream.end();
    yield* ready;
  } finally {
    stream.close();
  }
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
