// The top of a table: the lines of words that come before its data, and its first rows.
import { checkpoint } from '../../backend/stop';
import { FormatError } from '../errors';
import type { ReadOptions } from '../options';
import type { Line, Lines } from '../text';
import { kindOf } from './cells';
import { SKIP_HINT } from './hints';
import { recordsOf, sampleOf, type Sample } from './records';
import { holdsText, spans } from './signs';

export const MOST_TITLES = { lines: 100_000, characters: 2 ** 24 };
const ROWS_TO_JUDGE_BY = 20;

export interface TopLines {
  /** Titles and headers alike. */
  titles: Sample[];
  rows: Sample[];
}

interface Top extends TopLines {
  /** The first row in which every cell is empty, or Infinity. */
  firstEmpty: number;
}

export const wantedNames = ({ columns = [] }: ReadOptions): string[] =>
  columns.filter((column) => typeof column === 'string');

export function hasWantedNames({ cells }: Sample, options: ReadOptions): boolean {
  const wanted = wantedNames(options);
  return wanted.length > 0 && wanted.every((name) => cells.includes(name));
}

export const COMMENT_MARK = /^\s*[#%]/;

/** NumPy's savetxt writes its header as a comment. */
export const uncommented = ({ number, text }: Line): Line => ({
  number,
  text: text.replace(COMMENT_MARK, ''),
});

export function areEnoughRows(rows: Sample[]): boolean {
  const characters = rows.reduce((sum, { text }) => sum + text.length, 0);
  return rows.length > ROWS_TO_JUDGE_BY || (rows.length > 2 && characters > 1 << 20);
}

const isStars = ({ text }: Sample) => /^[\s+-]*\*[\s*+,;|-]*$/.test(text);

/** A line is judged whole: it is a title or a header if it has a word, and no number in digits. */
function isTitle(line: Sample, delimiter: string, { rowLabels }: ReadOptions): boolean {
  const kinds = line.cells.map(kindOf);
  const values = kinds.slice(1);
  if (rowLabels && values.length > 0 && values.every((kind) => kind === 'special')) return false;
  // Spaces split a title into words, and any but the first two may be a number. A run of stars is one.
  const start = Math.max(line.cells.findIndex((cell) => !/^\*+$/.test(cell)) - 1, 0);
  const telling = delimiter === ' ' ? kinds.slice(start, start + 2) : kinds;
  return isStars(line) || (telling.includes('word') && !telling.includes('figure'));
}

function sampleTop(lines: Lines, delimiter: string, options: ReadOptions) {
  const titles: Sample[] = [];
  const rows: Sample[] = [];
  let lastComment: Line | undefined;
  let [count, characters, firstEmpty] = [0, 0, Infinity];
  const byName = wantedNames(options).length > 0;
  for (const record of recordsOf(lines, delimiter, options, 0)) {
    if (record.kind === 'marked' && rows.length === 0) {
      lastComment = uncommented(record);
      const sample = byName && titles.length === 0 && sampleOf(lastComment, delimiter);
      if (sample && hasWantedNames(sample, options)) titles.push(sample);
    }
    if (record.kind !== 'row') continue;
    if (!/[^\s,;|"]/.test(record.text)) {
      firstEmpty = Math.min(firstEmpty, record.number);
      continue;
    }
    const sample = sampleOf(record, delimiter);
    if (sample.filled === 0) continue;
    if (rows.length === 0 && isTitle(sample, delimiter, options)) {
      characters += record.text.length;
      if (++count > MOST_TITLES.lines || characters > MOST_TITLES.characters) {
        const reason = `the titles and headers are over the limit of 100,000 lines or 16 MiB; ${SKIP_HINT}`;
        throw new FormatError(reason, record.number);
      }
      titles.push(sample);
      continue;
    }
    rows.push(sample);
    if (areEnoughRows(rows)) break;
  }
  return { titles, rows, firstEmpty, lastComment };
}

/** Whether a line's words all stand over columns of text, as in `NA,red` over `1,blue`. */
function isRowWithoutFigures({ cells, count }: Sample, rows: Sample[]): boolean {
  const figures = cells.map((_, j) => rows.some((row) => kindOf(row.cells[j] ?? '') === 'figure'));
  return (
    count === rows[0].count &&
    cells.every((cell, j) => kindOf(cell) !== 'word' || (!figures[j] && holdsText(rows, j)))
  );
}

/** How many of the lines of words are not rows of data after all. */
function countTitles({ titles, rows }: Top, options: ReadOptions): number {
  const opening = titles.find(isStars);
  const closesFrame = (line: Sample, index: number) =>
    line !== opening && line.text === opening?.text && !isStars(titles[index - 1]);
  const isRow = (line: Sample, index: number) => {
    checkpoint();
    // Stars that frame no title may be numbers that overflowed their Fortran fields.
    if (isStars(line)) return !closesFrame(line, index);
    if (options.header === false) return rows.length === 0 || line.count === rows[0].count;
    return rows.length > 0 && !hasWantedNames(line, options) && isRowWithoutFigures(line, rows);
  };
  return titles.findLastIndex((line, index) => !isRow(line, index)) + 1;
}

/** Where a header is promised and no line of words gives one, a comment may. */
function commentAsHeader({ titles, rows }: TopLines, comment: Sample): Sample[] {
  const title = titles.at(-1);
  if (rows.length === 0 || !spans(comment, rows)) return [];
  if (title && (title.line > comment.line || title.filled > 1 || spans(title, rows))) return [];
  if (!rows[0].cells.every((cell) => /^\d*$/.test(cell))) return [comment];
  throw new FormatError(
    `this comment or line ${rows[0].line} could be the header; ${SKIP_HINT}`,
    comment.line,
  );
}

export function readTop(lines: Lines, delimiter: string, options: ReadOptions): Top {
  const top = sampleTop(lines, delimiter, options);
  const { titles, rows, firstEmpty, lastComment } = top;
  const isWanted = (line: Sample) => options.header !== false && hasWantedNames(line, options);
  // The names that the caller asks for show a header, even one of numbers.
  if (rows.length > 0 && isWanted(rows[0]) && !titles.some(isWanted)) {
    return { titles: [...titles, rows[0]], rows: rows.slice(1), firstEmpty };
  }
  const count = countTitles(top, options);
  const sorted = { titles: titles.slice(0, count), rows: [...titles.slice(count), ...rows] };
  if (options.header && lastComment) {
    sorted.titles.push(...commentAsHeader(sorted, sampleOf(lastComment, delimiter)));
  }
  return { ...sorted, firstEmpty };
}
