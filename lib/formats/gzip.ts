import { Gunzip, Gzip } from 'minizlib';
import { checkpoint } from '../backend/stop';
import { FormatError } from './errors';
import { overLimit } from './limit';
import type { Source } from './source';

/** Deflate cannot shrink anything by more than this. */
const GREATEST_RATIO = 1032;
/** So many zipped bytes are opened at a time, which gives 8 MiB at most. */
const BITE = 1 << 13;

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

function* inflate(zipped: Iterable<Buffer>, container: string): Generator<Buffer> {
  // Node's own zlib can stream only asynchronously.
  const stream = new Gunzip({ chunkSize: 1 << 16 } as ConstructorParameters<typeof Gunzip>[0]);
  const ready: Buffer[] = [];
  let damage: Error | undefined;
  stream.on('data', (piece: Buffer) => ready.push(piece));
  stream.on('error', (error) => (damage ??= error as Error));
  const take = () => {
    if (!damage) return ready.splice(0);
    throw new FormatError(`the ${container} is damaged: ${damage.message.replace('zlib: ', '')}`);
  };
  try {
    for (const piece of zipped) {
      for (let at = 0; at < piece.length; at += BITE) {
        checkpoint();
        stream.write(piece.subarray(at, at + BITE));
        yield* take();
      }
    }
    stream.end();
    yield* take();
  } finally {
    stream.close();
  }
}

export function* deflate(content: Iterable<Buffer>): Generator<Buffer> {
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
