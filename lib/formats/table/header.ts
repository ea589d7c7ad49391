// Tells titles, headers and row labels from data. Where it cannot be sure, it says so.
import { FormatError } from '../errors';
import type { ReadOptions } from '../options';
import type { Lines } from '../text';
import { kindOf } from './cells';
import { recordsOf, sampleOf, type Sample } from './records';

export interface Header {
  /** The last line that is not data, or 0. */
  lastLine: number;
  /** The line that names the columns, and its names, without that of the row labels. */
  names?: { line: number; cells: string[] };
  /** Whether the first column names the rows, as pandas and R write it. */
  labelled: boolean;
  /** Whether the first column holds text, be it labels or a column that has a name. */
  beginsWithText: boolean;
  /** Whether the last line before the data is a single cell. */
  endsWithOneCell: boolean;
  /** Whether an empty row comes after a title, as in a spreadsheet that pads its export. */
  padded: boolean;
}

export const SKIP_HINT = 'give the number of lines before the data with skipLines (--skip-lines)';

export const MOST_TITLES = { lines: 100_000, characters: 2 ** 24 };
const ROWS_TO_JUDGE_BY = 20;

/** The lines before the data, and the first rows of it. */
interface Top {
  titles: Sample[];
  rows: Sample[];
}

/** A line is judged whole: it is a title or a header if it has a word, and no number in digits. */
function isTitle({ cells }: Sample, delimiter: string): boolean {
  // Spaces split a title into words, and any but the first two may be a number.
  const kinds = (delimiter === ' ' ? cells.slice(0, 2) : cells).map(kindOf);
  return kinds.includes('word') && !kinds.includes('figure');
}

const holdsText = (rows: Sample[], column: number) =>
  rows.some(({ cells }) => ['word', 'doubtful'].includes(kindOf(cells[column] ?? '')));

/** Whether a line's words all stand over columns of text, as in `NA,red` over `1,blue`. */
function isRowWithoutFigures({ cells, count }: Sample, rows: Sample[]): boolean {
  const figures = cells.map((_, j) => rows.some((row) => kindOf(row.cells[j] ?? '') === 'figure'));
  return (
    count === rows[0].count &&
    cells.every((cell, j) => kindOf(cell) !== 'word' || (!figures[j] && holdsText(rows, j)))
  );
}

function readTop(
  lines: Lines,
  delimiter: string,
  options: ReadOptions,
): Top & { firstEmpty: number } {
  const wanted = options.columns?.filter((column) => typeof column === 'string') ?? [];
  const hasWanted = ({ cells }: Sample) => wanted.every((name) => cells.includes(name));
  const titles: Sample[] = [];
  const rows: Sample[] = [];
  let [count, characters, firstEmpty, sampled] = [0, 0, Infinity, 0];
  for (const record of recordsOf(lines, delimiter, options, 0)) {
    // NumPy's savetxt writes its header as a comment.
    if (record.kind === 'marked' && wanted.length > 0 && rows.length + titles.length === 0) {
      const sample = sampleOf({ ...record, text: record.text.replace(/^\s*[#%]/, '') }, delimiter);
      if (hasWanted(sample)) titles.push(sample);
    }
    if (record.kind !== 'row') continue;
    if (!/[^\s,;|"]/.test(record.text)) {
      firstEmpty = Math.min(firstEmpty, record.number);
      continue;
    }
    const sample = sampleOf(record, delimiter);
    if (sample.filled === 0) continue;
    if (rows.length === 0 && isTitle(sample, delimiter)) {
      characters += record.text.length;
      if (++count > MOST_TITLES.lines || characters > MOST_TITLES.characters) {
        const reason = `the titles and headers are over the limit of 100,000 lines or 16 MiB; ${SKIP_HINT}`;
        throw new FormatError(reason, record.number);
      }
      titles.push(sample);
      continue;
    }
    sampled += record.text.length;
    if (rows.push(sample) > ROWS_TO_JUDGE_BY || (rows.length > 2 && sampled > 1 << 20)) break;
  }
  // The names that the caller asks for show a header, even one of numbers.
  const named = wanted.length > 0 && rows[0] && !titles.some(hasWanted) && hasWanted(rows[0]);
  if (named) titles.push(...rows.splice(0, 1));
  const judges = [...rows];
  while (!named && judges.length > 0 && titles.length > 0) {
    const last = titles[titles.length - 1];
    if ((wanted.length > 0 && hasWanted(last)) || !isRowWithoutFigures(last, judges)) break;
    rows.unshift(...titles.splice(-1));
  }
  return { titles, rows, firstEmpty };
}

const countsFrom = (first: number, cells: string[]) =>
  cells.every((cell, i) => cell === String(first + i));

function refuseColumnNumbers({ line }: Sample): never {
  throw new FormatError(`this could be data or the columns' numbers; ${SKIP_HINT}`, line);
}

/** Whether the first row is a header of numbers, with an empty corner over row labels. */
function isNumberedHeader([first, ...rest]: Sample[]): boolean {
  const [corner, ...others] = first.cells.slice(0, first.filled);
  if (corner !== '' || rest.length === 0 || rest.some(({ cells }) => cells[0] === '')) return false;
  if (holdsText(rest, 0)) return !others.some((cell) => /[.,]/.test(cell));
  if (first.quoted.every(Boolean) && !rest[0].quoted.every(Boolean)) return true;
  if (!countsFrom(0, others)) return false;
  // The labels count from 0 too, unless rows were dropped. Floats then tell, by their points.
  const hasFloats = rest.some(({ cells }) => cells.some((cell) => /\d[.,]\d/.test(cell)));
  if (rest[0].cells[0] === '0' || (others.length > 1 && hasFloats)) return true;
  refuseColumnNumbers(first);
}

/** pandas numbers unnamed columns from 0, and writes every float with a point. */
function checkNotColumnNumbers([first, second]: Sample[]): void {
  if (first.filled < 2 || !countsFrom(0, first.cells.slice(0, first.filled))) return;
  if (!second?.cells.every((cell) => cell === '' || /\d[.,]\d/.test(cell))) return;
  refuseColumnNumbers(first);
}

/** R's write.table gives its row names no cell in the header. A title may be as short by chance. */
function isOneShort(names: Sample, rows: Sample[], delimiter: string, byName: boolean): boolean {
  const width = Math.max(...rows.map(({ filled }) => filled));
  if (rows[0].count <= names.filled || width > names.filled + 1) return false;
  const firsts = rows.map(({ cells }) => cells[0]);
  const counting = countsFrom(1, firsts) || countsFrom(0, firsts);
  const asRQuotes = names.quoted[0] && rows.every(({ quoted }) => quoted[0]);
  // Where the numbers are in quotes too, quotes tell less.
  const quoted =
    asRQuotes && (countsFrom(1, firsts) || rows.some(({ quoted }) => !quoted.every(Boolean)));
  // The rows may be longer only by a delimiter at the end, or by a column that is all gaps.
  if (width <= names.filled) return quoted && counting && names.count === names.filled;
  if (names.count > names.filled) return false;
  if (quoted || byName || names.cells.every((name, j) => name === `V${j + 1}`)) return true;
  if (holdsText(rows, 0)) return names.filled > 1 || delimiter === ' ';
  if (!counting || names.filled === 1) return false;
  if (delimiter !== ' ') return true;
  if (rows.length < 2) return false;
  throw new FormatError(
    `this could be a title, or a header over row names; ${SKIP_HINT}, and choose the columns with columns (--columns)`,
    names.line,
  );
}

/** Whether a line has a cell for each column. */
function spans(names: Sample, rows: Sample[]): boolean {
  const width = Math.max(...rows.map(({ filled }) => filled));
  // A spreadsheet pads a title with empty cells.
  if (names.filled === 1 && width > 1) return false;
  return names.filled <= rows[0].count && Math.min(width, rows[0].count) <= names.count;
}

function namesIn(line: Sample, delimiter: string, rows: Sample[]): string[] {
  const width = Math.max(line.filled, ...rows.map(({ filled }) => Math.min(filled, line.count)));
  return sampleOf({ number: line.line, text: line.text }, delimiter, width).cells;
}

function findNames({ titles, rows }: Top, delimiter: string, options: ReadOptions) {
  const last = titles.at(-1);
  if (!last) return { labelled: false };
  const wanted = options.columns?.filter((column) => typeof column === 'string') ?? [];
  const found = (line: Sample, cells: string[], labelled: boolean) => ({
    names: { line: line.line, cells },
    labelled,
  });
  if (rows.length > 0 && isOneShort(last, rows, delimiter, wanted.length > 0)) {
    return found(last, namesIn(last, delimiter, []), true);
  }
  if (rows.length === 0 || spans(last, rows)) {
    // A line of units may come between the names and the numbers.
    const isUnits = ({ cells }: Sample) => cells.every((cell) => /^([[(].*[\])]|-|)$/.test(cell));
    const fits = (line: Sample) =>
      line.count === last.count &&
      (wanted.length > 0 ? wanted.every((name) => line.cells.includes(name)) : !isUnits(line));
    const line = titles.slice(-4).findLast(fits) ?? last;
    const cells = namesIn(line, delimiter, rows);
    const labelled = cells[0] === '' && last.cells[0] === '';
    return found(line, cells.slice(labelled ? 1 : 0), labelled);
  }
  const [first] = rows;
  const surelyNames = last.quoted.every(Boolean) || options.missing === 'nan';
  if (delimiter === ' ' && first.count === 1 && !last.quoted[0]) {
    return found(last, [last.text.trim()], false);
  }
  if (last.filled === 1 || (delimiter === ' ' && !(surelyNames && last.filled > first.count))) {
    return { labelled: false };
  }
  throw new FormatError(
    `the header has ${last.filled} cells, but line ${first.line} has ${first.filled}; if it is a title, ${SKIP_HINT}`,
    last.line,
  );
}

/** The last of the skipped lines names the columns, if it has a cell for each. */
function headerByCount(lines: Lines, delimiter: string, options: ReadOptions): Header {
  const lastLine = Number(options.skipLines);
  let title: Sample | undefined;
  for (const line of lines()) {
    if (line.number < lastLine) continue;
    if (lastLine > 0 && line.text.length <= MOST_TITLES.characters)
      title = sampleOf(line, delimiter);
    break;
  }
  const rows: Sample[] = [];
  for (const record of recordsOf(lines, delimiter, options, lastLine)) {
    if (record.kind === 'row' && rows.push(sampleOf(record, delimiter))) break;
  }
  const isHeader = rows[0] && title?.count === rows[0].count && title.filled >= rows[0].filled;
  return {
    lastLine,
    names:
      title && isHeader && !/^\s*[#%]/.test(title.text)
        ? { line: lastLine, cells: namesIn(title, delimiter, rows) }
        : undefined,
    labelled: false,
    beginsWithText: holdsText(rows, 0),
    endsWithOneCell: false,
    padded: false,
  };
}

export function findHeader(lines: Lines, delimiter: string, options: ReadOptions): Header {
  if (options.skipLines !== undefined) return headerByCount(lines, delimiter, options);
  const { titles, rows, firstEmpty } = readTop(lines, delimiter, options);
  if (rows.length === 0 && titles.length > 1) {
    throw new FormatError(`the file has no numbers; if some lines are data, ${SKIP_HINT}`);
  }
  if (rows.length > 0 && !(titles.length > 0 && spans(titles[titles.length - 1], rows))) {
    if (isNumberedHeader(rows)) titles.push(...rows.splice(0, 1));
    else checkNotColumnNumbers(rows);
  }
  const last = titles.at(-1);
  const { names, labelled } = findNames({ titles, rows }, delimiter, options) as Partial<Header>;
  return {
    lastLine: last ? last.line + last.text.split('\n').length - 1 : 0,
    names,
    labelled: labelled === true,
    beginsWithText: labelled || holdsText(rows, 0),
    endsWithOneCell: last?.filled === 1,
    padded: last !== undefined && firstEmpty < (names ? last.line : (rows[0]?.line ?? 0)),
  };
}
