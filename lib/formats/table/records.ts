// A table's lines, sorted into rows, blank lines and comments.
import { FormatError } from '../errors';
import { isErrorValue } from '../numbers';
import type { ReadOptions } from '../options';
import type { Line, Lines } from '../text';
import { OPEN_QUOTE, splitCells } from './cells';

/** A line, or several if a quoted cell has line breaks in it. */
export interface TableRecord extends Line {
  /** A `marked` line begins as a comment does. Whether it is one depends on the table. */
  kind: 'row' | 'blank' | 'marked' | 'comment';
}

export const EXCEL_DELIMITER = /^\s*"?sep=(.)"?[\s,;]*$/i;

const LONGEST_QUOTATION = { lines: 1000, characters: 1 << 18 };

export function kindOfLine(text: string, delimiter: string, comment?: string): TableRecord['kind'] {
  if (comment !== undefined && text.trimStart().startsWith(comment)) return 'comment';
  const code = text.charCodeAt(0);
  if (code >= 0x30 && code <= 0x39) return 'row';
  const start = text.search(/\S/);
  if (start < 0) return delimiter !== ' ' && text.includes(delimiter) ? 'row' : 'blank';
  if (
    delimiter === '\t' &&
    text.lastIndexOf('\t', start) >= 0 &&
    !/^[#%] /.test(text.slice(start))
  ) {
    return 'row';
  }
  if (text[start] !== '#' && text[start] !== '%')
    return EXCEL_DELIMITER.test(text) ? 'comment' : 'row';
  const [first] = text.slice(start, start + 64).split(/\s(?![!?])|[,;|]/, 1);
  return isErrorValue(first) ? 'row' : 'marked';
}

const isOpen = (text: string, delimiter: string) =>
  text.includes('"') && splitCells(text, delimiter, () => {}) === OPEN_QUOTE;

/** The records after line `skipped`. */
export function* recordsOf(
  lines: Lines,
  delimiter: string,
  { comment }: ReadOptions,
  skipped: number,
): Generator<TableRecord> {
  const pass = lines();
  for (const line of pass) {
    const { number } = line;
    if (number <= skipped) continue;
    let { text } = line;
    const kind = kindOfLine(text, delimiter, comment);
    for (let open = kind === 'row' && isOpen(text, delimiter); open;) {
      const next = pass.next().value;
      const { lines: mostLines, characters } = LONGEST_QUOTATION;
      if (!next || next.number > number + mostLines || text.length > characters) {
        throw new FormatError('a quote is left open', number);
      }
      text += `\n${next.text}`;
      // Only the new line is looked at, as the rest of a cell that has been opened.
      open = isOpen(`" ${next.text}`, delimiter);
    }
    yield { number, text, kind };
  }
}

/** The first cells of a record, to judge it by. */
export interface Sample {
  line: number;
  text: string;
  cells: string[];
  quoted: boolean[];
  /** How many cells it has in all, and how many without the empty ones at the end. */
  count: number;
  filled: number;
}

export function sampleOf({ number, text }: Line, delimiter: string, most = 1000): Sample {
  const sample: Sample = { line: number, text, cells: [], quoted: [], count: 0, filled: 0 };
  sample.count = splitCells(text, delimiter, (cell, index, quoted) => {
    if (cell !== '') sample.filled = index + 1;
    if (index >= most) return;
    sample.cells.push(cell);
    sample.quoted.push(quoted);
  });
  return sample;
}
