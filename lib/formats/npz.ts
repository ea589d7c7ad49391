// NumPy's .npz: a zip archive of .npy files. The records are those of PKWARE's APPNOTE.TXT.
import { checkpoint } from '../backend/stop';
import { FormatError } from './errors';
import { unzipped } from './gzip';
import { chooseMember } from './members';
import { bytesAt, type Source } from './source';

const SIGNATURE = {
  member: 'PK\x03\x04',
  entry: 'PK\x01\x02',
  end: 'PK\x05\x06',
  wideEnd: 'PK\x06\x06',
  wideLocator: 'PK\x06\x07',
};
const METHOD = { stored: 0, deflated: 8 };
/** In a field of 32 bits, it says that the value is in a wider one elsewhere. */
const WIDE = 0xffffffff;
const LARGEST_DIRECTORY = 1 << 26;

interface Entry {
  name: string;
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  storedSize: number;
  position: number;
}

const begins = (bytes: Buffer, signature: string) => bytes.toString('latin1', 0, 4) === signature;

export const isZip = (head: Buffer): boolean =>
  begins(head, SIGNATURE.member) || begins(head, SIGNATURE.end);

function damaged(): never {
  throw new FormatError('this zip archive is damaged or cut short');
}

function record(bytes: Buffer, signature: string, length: number): Buffer {
  return bytes.length >= length && begins(bytes, signature) ? bytes : damaged();
}

const wideAt = (bytes: Buffer, at: number) =>
  at + 8 <= bytes.length ? Number(bytes.readBigUInt64LE(at)) : damaged();

function directoryOf(archive: Source): Buffer {
  // A comment of up to 64 KiB may follow the last record.
  const tail = bytesAt(archive, Math.max(archive.storedBytes() - 0x10040, 0), 0x10040);
  const at = tail.lastIndexOf(SIGNATURE.end, undefined, 'latin1');
  const end = record(tail.subarray(at), SIGNATURE.end, 22);
  let [length, position] = [end.readUInt32LE(12), end.readUInt32LE(16)];
  const locator = tail.subarray(Math.max(at - 20, 0), at);
  if (begins(locator, SIGNATURE.wideLocator)) {
    const wide = record(bytesAt(archive, wideAt(locator, 8), 56), SIGNATURE.wideEnd, 56);
    [length, position] = [wideAt(wide, 40), wideAt(wide, 48)];
  }
  return length > LARGEST_DIRECTORY ? damaged() : bytesAt(archive, position, length);
}

function wideFields(extras: Buffer): Buffer {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) === 1) return extras.subarray(at + 4);
  }
  return damaged();
}

function* entriesOf(directory: Buffer): Generator<Entry> {
  for (let rest = directory; rest.length > 0;) {
    checkpoint();
    const entry = record(rest, SIGNATURE.entry, 46);
    const nameEnd = 46 + entry.readUInt16LE(28);
    const extrasEnd = nameEnd + entry.readUInt16LE(30);
    let widened = 0;
    const [size, storedSize, position] = [24, 20, 42]
      .map((at) => entry.readUInt32LE(at))
      .map((value) =>
        value === WIDE
          ? wideAt(wideFields(entry.subarray(nameEnd, extrasEnd)), 8 * widened++)
          : value,
      );
    yield {
      name: entry.toString('utf8', 46, nameEnd),
      encrypted: (entry.readUInt16LE(8) & 1) === 1,
      method: entry.readUInt16LE(10),
      checksum: entry.readUInt32LE(16),
      size,
      storedSize,
      position,
    };
    rest = rest.subarray(extrasEnd + entry.readUInt16LE(32));
  }
}

/** Deflate's way to hold bytes as they are. */
function* storedBlocks(pieces: Iterable<Buffer>): Generator<Buffer> {
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += 0x8000) {
      const block = piece.subarray(at, at + 0x8000);
      yield Buffer.of(0, block.length, block.length >> 8, ~block.length, ~block.length >> 8);
      yield block;
    }
  }
  yield Buffer.of(1, 0, 0, 0xff, 0xff);
}

/** A member dressed as a gzip stream, so that zlib verifies its checksum and its length. */
function asGzip(archive: Source, entry: Entry): Source {
  const { method, storedSize, position } = entry;
  if (entry.encrypted || (method !== METHOD.stored && method !== METHOD.deflated)) {
    throw new FormatError(
      'this zip archive is encrypted, or packed by a method other than deflate',
    );
  }
  const local = record(bytesAt(archive, position, 30), SIGNATURE.member, 30);
  const start = position + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(entry.checksum);
  trailer.writeUInt32LE(entry.size >>> 0, 4);
  return {
    *pieces() {
      yield Buffer.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
      const body = archive.pieces(start, start + storedSize);
      yield* method === METHOD.stored ? storedBlocks(body) : body;
      yield trailer;
    },
    storedBytes: () => storedSize,
  };
}

/** The .npy file of one array. */
export function npzMember(archive: Source, member: string | undefined, maxBytes: number): Source {
  const arrays = [...entriesOf(directoryOf(archive))].filter(({ name }) => name.endsWith('.npy'));
  if (arrays.length === 0) {
    throw new FormatError(
      'this is a zip archive with no .npy in it, such as .xlsx; unpack it, or save it as CSV',
    );
  }
  const names = arrays.map(({ name }) => name.slice(0, -'.npy'.length));
  const wanted =
    member !== undefined && !names.includes(member) ? member.replace(/\.npy$/, '') : member;
  const entry = arrays[chooseMember(names, wanted, 'arrays')];
  return unzipped(asGzip(archive, entry), maxBytes, 'zip archive');
}
