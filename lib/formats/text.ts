import { constants, isUtf8 } from 'node:buffer';
import { FormatError } from './errors';

function encodingOf(bytes: Uint8Array): string {
  const [first, second, third] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  // Code pages agree on digits, so the choice among them affects only comments and headers.
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else a legacy code page. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new FormatError('there is more text than Node.js can hold; save the matrix as .npy');
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new FormatError('this is not text in UTF-8 or UTF-16, nor .npy');
  return text;
}

export interface Line {
  number: number;
  text: string;
}

/** The lines that are not blank, one at a time, however they end. */
export function* linesOf(text: string): Generator<Line, undefined> {
  const ending = /\r\n?|\n/g;
  // DOS programs end a file with Ctrl-Z.
  const length = text.endsWith('\x1a') ? text.length - 1 : text.length;
  for (let start = 0, number = 1; start < length; number++) {
    const end = ending.exec(text)?.index ?? length;
    const line = text.slice(start, end);
    if (/\S/.test(line)) yield { number, text: line };
    start = ending.lastIndex || length;
  }
  return undefined;
}
