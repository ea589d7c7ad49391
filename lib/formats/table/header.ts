// What comes before a table's numbers, and beside them: titles, a header and row labels.
import { FormatError } from '../errors';
import type { ReadOptions } from '../options';
import type { Line, Lines } from '../text';
import { Guesser, type Naming } from './guesser';
import { SKIP_HINT } from './hints';
import { recordsOf, sampleOf, type Sample } from './records';
import { holdsText } from './signs';
import { areEnoughRows, COMMENT_MARK, MOST_TITLES, readTop, uncommented } from './top';

export interface Header extends Naming {
  /** The last line that is not data, or 0. */
  lastLine: number;
  /** Whether the first column holds text, be it labels or a column that has a name. */
  beginsWithText: boolean;
  /** Whether a line of one cell stands over the numbers, as it would over decimal commas. */
  suggestsOneColumn: boolean;
  /** Whether an empty row comes after a title, as in a spreadsheet that pads its export. */
  padded: boolean;
}

function lineNumbered(lines: Lines, number: number): Line | undefined {
  for (const line of lines()) if (line.number >= number) return line;
  return undefined;
}

const lastLineOf = ({ line, text }: Sample) => line + text.split('\n').length - 1;

/**
 * With `skipLines`, the last of the skipped lines names the columns if it has a cell for each.
 * Where a header is promised and that line is no more than a title, the next one does.
 */
function headerByCount(lines: Lines, delimiter: string, options: ReadOptions): Header {
  const { header, rowLabels = false } = options;
  const guesser = new Guesser(delimiter, { ...options, rowLabels });
  const skipLines = Number(options.skipLines);
  const rows: Sample[] = [];
  for (const record of recordsOf(lines, delimiter, options, skipLines)) {
    const sample = record.kind === 'row' && sampleOf(record, delimiter);
    if (sample && (sample.filled > 0 || !header)) rows.push(sample);
    if (header ? areEnoughRows(rows) : rows.length > 0) break;
  }
  const skipped = skipLines > 0 && (header || rows.length > 0) && lineNumbered(lines, skipLines);
  const mayName =
    skipped &&
    skipped.text.length <= MOST_TITLES.characters &&
    (header ?? !COMMENT_MARK.test(skipped.text));
  const titles = mayName ? [sampleOf(uncommented(skipped), delimiter)] : [];
  const top = { titles: titles.filter(({ filled }) => filled > 0), rows };
  const { names, labelled, titles: taken } = header ? guesser.guess(top) : guesser.match(top);
  return {
    lastLine: Math.max(skipLines, ...taken.map(lastLineOf)),
    names,
    labelled,
    beginsWithText: labelled || holdsText(rows, 0),
    suggestsOneColumn: false,
    padded: false,
  };
}

function headerBySigns(lines: Lines, delimiter: string, options: ReadOptions): Header {
  const top = readTop(lines, delimiter, options);
  if (top.rows.length === 0 && top.titles.length > 1) {
    throw new FormatError(`the file has no numbers; if some lines are data, ${SKIP_HINT}`);
  }
  const { titles, rows, names, labelled } = new Guesser(delimiter, options).guess(top);
  const last = titles.at(-1);
  // Under a line of one cell, a header such as `1,5` may be a number like the rest.
  const lastOfWords = titles.findLast(({ text }) => !/^[+-]?\d+,\d+$/.test(text));
  return {
    lastLine: last ? lastLineOf(last) : 0,
    names,
    labelled,
    beginsWithText: labelled || holdsText(rows, 0),
    suggestsOneColumn: lastOfWords?.filled === 1,
    padded: last !== undefined && top.firstEmpty < (names ? last.line : (rows[0]?.line ?? 0)),
  };
}

export function findHeader(lines: Lines, delimiter: string, options: ReadOptions): Header {
  const find = options.skipLines === undefined ? headerBySigns : headerByCount;
  return find(lines, delimiter, options);
}
