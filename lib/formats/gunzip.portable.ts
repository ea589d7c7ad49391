// pako's own Inflate would drop a member that starts where a piece does, so this drives its zlib.
import * as zlib from 'pako';
import type * as Node from './gunzip';

const GZIP_WINDOW = 16 + 15;
const PIECE = 1 << 16;

export const openGunzip: typeof Node.openGunzip = (refuse) => {
  const stream = new zlib.ZStream();
  zlib.zlibInflateInit2(stream, GZIP_WINDOW);
  let state: 'inside' | 'between' | 'padding' = 'inside';

  function nextPiece(): Buffer {
    const piece = Buffer.allocUnsafe(PIECE);
    Object.assign(stream, { output: piece, next_out: 0, avail_out: PIECE });
    const status = zlib.zlibInflate(stream, zlib.Z_NO_FLUSH);
    if (status === zlib.Z_STREAM_END) state = 'between';
    else if (status !== zlib.Z_OK && status !== zlib.Z_BUF_ERROR) refuse(stream.msg);
    return piece.subarray(0, stream.next_out);
  }

  /** Another member may follow one that has ended. A zero starts padding, which is ignored. */
  function hasMore(zipped: Buffer): boolean {
    if (state === 'between' && stream.avail_in > 0) {
      state = zipped[stream.next_in] === 0 ? 'padding' : 'inside';
      zlib.zlibInflateReset(stream);
    }
    return state === 'inside' && (stream.avail_in > 0 || stream.avail_out === 0);
  }

  return {
    write(zipped) {
      Object.assign(stream, { input: zipped, next_in: 0, avail_in: zipped.length });
      const pieces: Buffer[] = [];
      while (hasMore(zipped)) pieces.push(nextPiece());
      return pieces.filter(({ length }) => length > 0);
    },
    end: () => (state === 'inside' ? refuse('unexpected end of file') : []),
    close: () => undefined,
  };
};
