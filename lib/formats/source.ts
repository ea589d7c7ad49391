// Where a reader's bytes come from.

export interface Source {
  /** The bytes from `start` up to `end`, in pieces. */
  pieces(start?: number, end?: number): Iterable<Buffer>;
  /** What it takes where it is stored, so before any unzipping. */
  storedBytes: () => number;
  /** How many times longer than that its content may be, if it is zipped. */
  greatestRatio?: number;
}

export const PIECE = 1 << 16;

export function memorySource(bytes: Buffer): Source {
  return {
    *pieces(start = 0, end = Infinity) {
      const part = bytes.subarray(start, Math.min(end, bytes.length));
      for (let at = 0; at < part.length; at += PIECE) yield part.subarray(at, at + PIECE);
    },
    storedBytes: () => bytes.length,
  };
}

/** Fewer than `length` if the source ends first. */
export function bytesAt(source: Source, start: number, length: number): Buffer {
  return Buffer.concat([...source.pieces(start, start + length)]);
}
