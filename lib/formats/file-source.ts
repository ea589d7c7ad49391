// A file as a Source. It is never held whole, and may be gone through many times.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { checkpoint } from '../backend/stop';
import { overLimit } from './limit';
import { PIECE, type Source } from './source';

/** Short only at the end of the file. */
function readPiece(descriptor: number, length: number, position: number | null): Buffer {
  checkpoint();
  const piece = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let count = 1; count > 0 && filled < length; filled += count) {
    const from = position === null ? null : position + filled;
    count = readSync(descriptor, piece, filled, length - filled, from);
  }
  return piece.subarray(0, filled);
}

function fileSource(descriptor: number, size: number): Source {
  return {
    *pieces(start = 0, end = size) {
      for (let at = start; at < Math.min(end, size); at += PIECE) {
        yield readPiece(descriptor, Math.min(PIECE, end - at), at);
      }
    },
    storedBytes: () => size,
  };
}

/** A pipe can be read only once, so its bytes are kept. */
function pipeSource(descriptor: number, maxBytes: number): Source {
  const kept: Buffer[] = [];
  let size = 0;
  const pieceAt = (index: number): Buffer | undefined => {
    while (index >= kept.length && size === kept.length * PIECE) {
      size += kept[kept.push(readPiece(descriptor, PIECE, null)) - 1].length;
      if (size > maxBytes) throw overLimit('the file takes', maxBytes);
    }
    return kept[index];
  };
  return {
    *pieces(start = 0, end = Infinity) {
      for (let k = Math.floor(start / PIECE), piece; k * PIECE < end && (piece = pieceAt(k)); k++) {
        yield piece.subarray(Math.max(start - k * PIECE, 0), Math.min(end - k * PIECE, PIECE));
      }
    },
    storedBytes() {
      pieceAt(Infinity);
      return size;
    },
  };
}

/** Lends a file's source to `read`. Descriptor 0 is the standard input. */
export function withFile<Result>(
  file: string | number,
  maxBytes: number,
  read: (source: Source) => Result,
): Result {
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  try {
    const status = fstatSync(descriptor);
    // The standard input may be a file of which somebody has already read a part.
    if (file === descriptor || !status.isFile() || status.size === 0) {
      return read(pipeSource(descriptor, maxBytes));
    }
    return read(fileSource(descriptor, status.size));
  } finally {
    if (file !== descriptor) closeSync(descriptor);
  }
}
