// The traces that headers and row labels leave. guesser.ts weighs them.
import { kindOf } from './cells';
import type { Sample } from './records';

/** Without the empty cells that end every row. */
export const widthOf = (rows: Sample[]): number =>
  rows.reduce((most, { filled }) => Math.max(most, filled), 0);

export const holdsText = (rows: Sample[], column: number): boolean =>
  rows.some(({ cells }) => ['word', 'doubtful'].includes(kindOf(cells[column] ?? '')));

/** Whether a line has a cell for each column. */
export function spans(line: Sample, rows: Sample[]): boolean {
  const width = widthOf(rows);
  // A spreadsheet pads a title with empty cells.
  if (line.filled === 1 && width > 1) return false;
  return line.filled <= rows[0].count && Math.min(width, rows[0].count) <= line.count;
}

/** Whether it has a cell for each column but one, as R's write.table leaves it over row names. */
export const isOneShort = ({ count, filled }: Sample, rows: Sample[]): boolean =>
  count === filled && rows[0].count > count && widthOf(rows) <= count + 1;

const countsFrom = (first: number, cells: string[]) =>
  cells.every((cell, i) => cell === String(first + i));

const firstColumn = (rows: Sample[]) => rows.map(({ cells }) => cells[0]);

export const rowsAreNumbered = (rows: Sample[]): boolean =>
  countsFrom(0, firstColumn(rows)) || countsFrom(1, firstColumn(rows));

export const hasDefaultNamesOfR = ({ cells }: Sample): boolean =>
  cells.every((name, j) => name === `V${j + 1}`);

const isAllQuoted = ({ quoted }: Sample) => quoted.every(Boolean);

/** R quotes names and labels. Where the numbers are in quotes too, its labels must count from 1. */
export const isQuotedAsByR = (names: Sample, rows: Sample[]): boolean =>
  [names, ...rows].every(({ quoted }) => quoted[0]) &&
  (countsFrom(1, firstColumn(rows)) || !rows.every(isAllQuoted));

/** Whether the first row is all in quotes, even a cell that needs none over a column that has none. */
export function isQuotedAlone([first, ...rest]: Sample[], delimiter: string): boolean {
  // Writers quote what has a separator in it, and some quote `NA` since it is text.
  const isName = (cell: string) =>
    /^[^\s,;|]+$/.test(cell) &&
    !cell.includes(delimiter) &&
    kindOf(cell) !== 'special' &&
    (/\d/.test(cell) || kindOf(cell) === 'word');
  const isBare = (j: number) =>
    rest.some(({ cells }) => cells[j]) && !rest.some(({ quoted }) => quoted[j]);
  return (
    rest.length > 0 &&
    (spans(first, rest) || (isOneShort(first, rest) && isQuotedAsByR(first, rest))) &&
    first.cells.every((cell, j) => first.quoted[j] || cell === '') &&
    first.cells.some((cell, j) => isName(cell) && isBare(j))
  );
}

const hasFraction = (cell: string) => /\d[.,]\d/.test(cell);

type Verdict = 'header' | 'data' | 'doubt';

/** For a first row whose corner is empty, as it would be over row labels. */
function verdictOnCorner([first, ...rest]: Sample[]): Verdict {
  const others = first.cells.slice(1, first.filled);
  if (rest.length === 0 || firstColumn(rest).includes('')) return 'data';
  if (holdsText(rest, 0)) return others.some((cell) => /[.,]/.test(cell)) ? 'data' : 'header';
  if (isAllQuoted(first) && !isAllQuoted(rest[0])) return 'header';
  if (!countsFrom(0, others)) return 'data';
  // pandas' labels count from 0 too, unless rows were dropped. Floats then tell, by their points.
  const hasFloats = rest.some(({ cells }) => cells.some(hasFraction));
  return rest[0].cells[0] === '0' || (others.length > 1 && hasFloats) ? 'header' : 'doubt';
}

/** Whether the first row holds the columns' numbers. */
export function verdictOnNumbers(rows: Sample[]): Verdict {
  const [first, second] = rows;
  if (first.cells[0] === '') return verdictOnCorner(rows);
  // pandas numbers unnamed columns from 0, and writes every float with a point.
  const counts = first.filled > 1 && countsFrom(0, first.cells.slice(0, first.filled));
  return counts && second?.cells.every((cell) => cell === '' || hasFraction(cell))
    ? 'doubt'
    : 'data';
}
