import { checkpoint } from '../backend/stop';
import { FormatError } from './errors';
import { openGunzip } from './gunzip';
import { overLimit } from './limit';
import type { Source } from './source';

/** Deflate cannot shrink anything by more than this. */
const GREATEST_RATIO = 1032;
/** So many zipped bytes are opened at a time, which gives 8 MiB at most. */
const BITE = 1 << 13;

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

function* inflate(zipped: Iterable<Buffer>, container: string): Generator<Buffer> {
  const stream = openGunzip((cause) => {
    throw new FormatError(`the ${container} is damaged: ${cause}`);
  });
  try {
    for (const piece of zipped) {
      for (let at = 0; at < piece.length; at += BITE) {
        checkpoint();
        yield* stream.write(piece.subarray(at, at + BITE));
      }
    }
    yield* stream.end();
  } finally {
    stream.close();
  }
}

/** The content of a gzip stream, which is unzipped anew on each pass. */
export function unzipped(zipped: Source, maxBytes: number, container = 'gzip data'): Source {
  function* pieces(start = 0, end = Infinity) {
    let at = 0;
    for (const piece of inflate(zipped.pieces(), container)) {
      if (at + piece.length > maxBytes) throw overLimit('unzipped, the file takes', maxBytes);
      if (at + piece.length > start) {
        yield piece.subarray(Math.max(start - at, 0), Math.min(end - at, piece.length));
      }
      if ((at += piece.length) >= end) return;
    }
  }
  // Unzipping alone is many times quicker than reading, so a file that is too large fails sooner.
  if (zipped.storedBytes() * GREATEST_RATIO > maxBytes) pieces(Infinity).next();
  return { pieces, storedBytes: zipped.storedBytes, greatestRatio: GREATEST_RATIO };
}
