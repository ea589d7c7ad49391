// From bytes to lines, a piece at a time.
import { checkpoint } from '../backend/stop';
import { host } from '../host';
import { FormatError } from './errors';
import { describeBytes } from './limit';
import { bytesAt, type Source } from './source';

export interface Line {
  number: number;
  text: string;
}

/** Each call starts a new pass over the text. Blank lines are included. */
export type Lines = () => Generator<Line, undefined>;

/** Six million doubles. A line may be longer only if the file is large as well as its content. */
const LONGEST_LINE = 2 ** 27;
/** Twice the rows of a spreadsheet, all of which it may export empty. */
const MOST_IDLE_LINES = 2 ** 21;
const MOST_IDLE_CHARACTERS = 2 ** 28;

const [LINE_FEED, RETURN, END_OF_FILE] = [0x0a, 0x0d, 0x1a];

function* utf16AsUtf8(pieces: Iterable<Buffer>, encoding: string): Generator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for (const piece of pieces) yield Buffer.from(decoder.decode(piece, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** UTF-16 is known by its byte-order mark, or by the zeros in its first characters. */
export function piecesOfText(source: Source): Iterable<Buffer> {
  const [first, second, third] = bytesAt(source, 0, 3);
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third)) {
    return utf16AsUtf8(source.pieces(), 'utf-16le');
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return utf16AsUtf8(source.pieces(), 'utf-16be');
  }
  return source.pieces(first === 0xef && second === 0xbb && third === 0xbf ? 3 : 0);
}

export function decode(bytes: Buffer): string {
  // Node keeps a long Latin-1 string outside the heap, which a long line could otherwise fill.
  if (bytes.length > LONGEST_LINE) return bytes.toString('latin1');
  // Code pages agree on digits, so the choice among them affects only comments and headers.
  return host.isUtf8(bytes) ? bytes.toString() : new TextDecoder('latin1').decode(bytes);
}

function refuseZeroByte(piece: Buffer, firstLine?: number): never {
  const endings = piece.toString('latin1', 0, piece.indexOf(0)).match(/\r\n?|\n/g)?.length ?? 0;
  throw new FormatError(
    'there is a zero byte, so this is not text in UTF-8 or UTF-16, nor .npy',
    firstLine && firstLine + endings,
  );
}

/** `Buffer.concat`, which can be stopped. */
function joined(pieces: Buffer[]): Buffer {
  const whole = Buffer.allocUnsafe(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    checkpoint();
    at += piece.copy(whole, at);
  }
  return whole;
}

/** The text in blocks of whole lines. `nextLine` tells a refusal where the caller has got to. */
export function* blocksOf(source: Source, nextLine?: () => number): Generator<Buffer> {
  let pending: Buffer[] = [];
  let length = 0;
  for (const piece of piecesOfText(source)) {
    checkpoint();
    if (piece.includes(0)) refuseZeroByte(piece, nextLine?.());
    // A return at the very end may be half of a line ending.
    const lastReturn = piece.length > 1 ? piece.lastIndexOf(RETURN, -2) : -1;
    const cut = Math.max(piece.lastIndexOf(LINE_FEED), lastReturn) + 1;
    if (cut > 0) {
      const block = joined([...pending, piece.subarray(0, cut)]);
      [pending, length] = [[], 0];
      yield block;
    }
    pending.push(piece.subarray(cut));
    length += piece.length - cut;
    if (length > LONGEST_LINE && length > longestLine(source)) {
      const limit = describeBytes(longestLine(source));
      throw new FormatError(`this line is longer than the limit of ${limit}`, nextLine?.());
    }
  }
  const rest = joined(pending);
  // DOS programs end a file with Ctrl-Z.
  yield rest.at(-1) === END_OF_FILE ? rest.subarray(0, -1) : rest;
}

function longestLine(source: Source): number {
  const most = host.longestString - 2 ** 20;
  return Math.max(LONGEST_LINE, Math.min(4 * source.storedBytes(), most));
}

/** Blank, a comment, or nothing but separators. */
function isIdle(text: string): boolean {
  const first = text.charCodeAt(0);
  return !(first >= 0x30 && first <= 0x39) && /^(\s*[#%]|[\s,;|"]*$)/.test(text);
}

function* linesOf(source: Source): Generator<Line, undefined> {
  let number = 0;
  let idleLines = 0;
  let idleCharacters = 0;
  for (const bytes of blocksOf(source, () => number + 1)) {
    const block = decode(bytes);
    const ending = block.includes('\r') ? /\r\n?|\n/g : undefined;
    for (let start = 0; start < block.length;) {
      let end = ending ? (ending.exec(block)?.index ?? -1) : block.indexOf('\n', start);
      if (end < 0) end = block.length;
      const text = block.slice(start, end);
      start = ending?.lastIndex || end + 1;
      number++;
      if (text === '' || isIdle(text)) {
        const busyLines = number - ++idleLines;
        idleCharacters += text.length;
        if (idleLines > MOST_IDLE_LINES + 2 * busyLines || idleCharacters > MOST_IDLE_CHARACTERS) {
          throw new FormatError(
            `${idleLines} lines so far hold no data, which is over the limit for blank lines and comments`,
            number,
          );
        }
      }
      yield { number, text };
    }
  }
  return undefined;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, or else a legacy code page. */
export function textOf(source: Source): Lines {
  return () => linesOf(source);
}

/** The first few thousand characters, by which a format is known. */
export function beginningOf(source: Source): string {
  const head = { ...source, pieces: (start = 0, end = 8192) => source.pieces(start, end) };
  return Buffer.concat([...piecesOfText(head)]).toString('latin1');
}
