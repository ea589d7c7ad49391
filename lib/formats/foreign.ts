// Formats that are not read, known by their first bytes so that the refusal can say what to do.
import { FormatError } from './errors';
import { isGzip } from './gzip';
import { isZip } from './npz';

type Test = (head: Buffer) => boolean;

const holds =
  (text: string, at = 0): Test =>
  (head) =>
    head.toString('latin1', at, at + text.length) === text;

/** Version 4 has no signature. It begins with five integers, in either byte order, and a name. */
function isOldMatFile(head: Buffer): boolean {
  if (head.length < 20) return false;
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  return [true, false].some((littleEndian) => {
    const [type, imaginary, nameLength] = [0, 12, 16].map((at) => view.getUint32(at, littleEndian));
    // The digits are the machine, a zero, the precision, and full, text or sparse.
    const isType = /^[0-4]0[0-5][0-2]$/.test(String(type).padStart(4, '0'));
    return isType && imaginary <= 1 && nameLength > 1 && head.indexOf(0, 20) === 19 + nameLength;
  });
}

/** The text that begins a later version is free, but a version and a byte order follow it. */
const isMatFile: Test = (head) =>
  isOldMatFile(head) ||
  /^MATLAB \d\.\d MAT/.test(head.toString('latin1', 0, 14)) ||
  ['\0\x01IM', '\x01\0MI', '\0\x02IM', '\x02\0MI'].some((mark) => holds(mark, 124)(head));

const EXPORT = 'save the matrix as Matrix Market or CSV';
const UNPACK = 'unpack it first';

const FOREIGN: [test: Test, what: string, advice: string][] = [
  [isZip, 'a zip archive inside gzip', UNPACK],
  [isGzip, 'gzip inside gzip', UNPACK],
  [holds('ustar', 257), 'a tar archive', UNPACK],
  [holds('1AY&SY', 4), 'packed with bzip2', UNPACK],
  [holds('\xfd7zXZ\0'), 'packed with xz', UNPACK],
  [holds('\x28\xb5\x2f\xfd'), 'packed with zstd', UNPACK],
  [isMatFile, 'a MAT-file', EXPORT],
  [holds('\x89HDF\r\n'), 'an HDF5 file', EXPORT],
  [holds('Octave-1-'), "Octave's binary format", 'save the matrix with -text'],
];

/** `head` is the first 512 bytes, once unzipped. */
export function refuseForeignFormats(head: Buffer): void {
  for (const [test, what, advice] of FOREIGN) {
    if (test(head)) throw new FormatError(`this is ${what}; ${advice}`);
  }
}
