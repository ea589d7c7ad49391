// Tells titles, headers and row labels from data. Where it cannot be sure, it says so.
import { FormatError } from './errors';
import { parseComplex, parseReal } from './numbers';
import type { Row } from './table-dialect';

export interface Header {
  /** The last line that is not data, or 0. */
  lastLine: number;
  /** Whether the first column names the rows, as pandas and R write it. */
  labelled: boolean;
  /** How many cells its last line has. */
  width?: number;
}

export const SKIP_HINT = 'give the number of lines before the data with skipLines (--skip-lines)';

const PLACEHOLDER = /^(n\/a|null|none|missing|[-–?]|#\w+[!?])$/i;

/** Generous, so that a mistyped or missing number is an error and not a header. */
function resemblesNumber(cell: string): boolean {
  if (/^[^\p{L}\p{N}]*\p{N}/u.test(cell) || PLACEHOLDER.test(cell)) return true;
  return (parseReal(cell) ?? parseComplex(cell)) !== undefined;
}

const countsFromZero = (cells: string[]) => cells.every((cell, i) => cell === String(i));

function checkWidth(names: Row, first: Row): void {
  const { length } = first.cells;
  if (names.cells.length > 1 && names.cells.length !== length) {
    throw new FormatError(
      `the header has ${names.cells.length} cells, but line ${first.line} has ${length}; if it is a title, ${SKIP_HINT}`,
      names.line,
    );
  }
}

/** pandas numbers unnamed columns from 0, and writes every float with a point. */
function checkNotColumnNumbers(first: Row, second?: Row): void {
  if (!countsFromZero(first.cells) || first.cells.length < 2) return;
  if (!second?.cells.every((cell) => /\d[.,]\d/.test(cell))) return;
  throw new FormatError(`this could be data or the columns' numbers; ${SKIP_HINT}`, first.line);
}

export function findHeader(rows: Iterable<Row>, delimiter: string): Header {
  let names: Row | undefined;
  const data: Row[] = [];
  for (const row of rows) {
    if (row.cells.length === 0) continue;
    // Spaces split a title into words, and any of them may be a number.
    const telling = delimiter === ' ' ? row.cells.slice(0, 2) : row.cells;
    if (data.length === 0 && !telling.some(resemblesNumber)) names = row;
    else if (data.push(row) === 2) break;
  }
  if (data.length === 0) throw new FormatError('the file has no numbers');
  const [first, second] = data;

  const [corner, ...others] = first.cells;
  if (corner === '' && countsFromZero(others) && second?.cells[0] === '0') {
    return { lastLine: first.line, labelled: true };
  }
  checkNotColumnNumbers(first, second);
  if (names && delimiter !== ' ') checkWidth(names, first);
  return {
    lastLine: names?.line ?? 0,
    labelled: names?.cells[0] === '',
    width: names?.cells.length,
  };
}
