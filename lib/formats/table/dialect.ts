// How a table separates its cells and marks its decimals.
import { FormatError, quote } from '../errors';
import type { DecimalMark, ReadOptions } from '../options';
import type { Line, Lines } from '../text';
import { kindOf } from './cells';
import { DECIMAL_HINT } from './hints';
import { EXCEL_DELIMITER, kindOfLine } from './records';
import { MOST_TITLES } from './top';

/** In order of preference. */
const DELIMITERS = [';', '|', '\t', ',', ' '];
const LINES_TO_JUDGE_BY = 200;
const CHARACTERS_TO_JUDGE_BY = 1000;

/** What the lines say for one delimiter. */
class Evidence {
  /** Each line that it splits adds the share of its cells that are numbers or empty. */
  score = 0;
  lines = 0;
  /** The numbers of cells in the lines that have numbers. */
  readonly widths = new Set<number>();

  constructor(readonly delimiter: string) {}

  /** Returns whether the line, so split, has a number. */
  add(text: string, whole: boolean): boolean {
    const { delimiter } = this;
    const cells = delimiter === ' ' ? text.trim().split(/\s+/) : text.split(delimiter);
    if (cells.length < 2) return false;
    let [numbers, gaps] = [0, 0];
    for (const cell of cells) {
      const kind = kindOf(cell.trim());
      if (kind === 'empty') gaps++;
      // A comma at either end of a cell is more likely a delimiter than a decimal mark.
      else if ((kind === 'figure' || kind === 'special') && !/^\s*,|,\s*$/.test(cell)) numbers++;
    }
    this.lines++;
    if (numbers > 0 || gaps === cells.length) this.score += (numbers + gaps) / cells.length;
    if (numbers > 0 && whole) this.widths.add(cells.length);
    return numbers > 0;
  }
}

/** A line's beginning, with a stand-in for each quoted cell, whose content may be any character. */
function outlineOf(text: string): string {
  return text
    .slice(0, CHARACTERS_TO_JUDGE_BY)
    .replace(/(?<![^\s,;|])"((?:[^"]|"")*)("|$)/g, (_, cell: string) =>
      ['figure', 'special', 'empty'].includes(kindOf(cell.trim())) ? '0' : 'x',
    );
}

/** The delimiter that makes numbers of the most cells. */
export function findDelimiter(lines: Lines, options: ReadOptions): string {
  const { decimal, comment, skipLines = 0 } = options;
  const candidates = DELIMITERS.map((delimiter) => new Evidence(delimiter));
  let [rows, characters, telling] = [0, 0, 0];
  let tabsSeparate = false;
  let example: Line | undefined;
  for (const line of lines()) {
    const { number, text } = line;
    const declared = rows === 0 && EXCEL_DELIMITER.exec(text);
    if (declared) return declared[1];
    if (text === '' || number <= skipLines || kindOfLine(text, '\t', comment) !== 'row') continue;
    const outline = outlineOf(text);
    // A long run of titles need not be split five ways.
    if (rows < LINES_TO_JUDGE_BY || /(^|[\s,;|])[-+.]?\d/.test(outline)) {
      const whole = text.length <= CHARACTERS_TO_JUDGE_BY;
      const withNumbers = candidates.filter((candidate) => candidate.add(outline, whole));
      tabsSeparate ||= withNumbers.includes(candidates[2]) && /\S\t\S/.test(outline);
      if (withNumbers.length > 0) example ??= line;
      if (rows >= LINES_TO_JUDGE_BY || withNumbers.length > 0) telling++;
    }
    characters += text.length;
    if (++rows > MOST_TITLES.lines || characters > MOST_TITLES.characters) break;
    if (telling >= LINES_TO_JUDGE_BY) break;
  }

  const [, , tab, comma, space] = candidates;
  // Tabs that only line columns up come in runs of varying length.
  if (tabsSeparate) space.score = 0;
  else if (tab.widths.size > 1) tab.score = 0;
  if (decimal === ',' && !example?.text.includes('"')) comma.score = 0;
  const best = candidates.reduce((x, y) => (y.score > x.score + 1e-9 ? y : x));
  if (best.score === 0) return ' ';
  if (best !== comma || space.score < comma.score - 1e-9) return best.delimiter;
  if (comma.lines !== space.lines) return comma.lines > space.lines ? ',' : ' ';
  throw new FormatError(
    'commas or spaces could separate these cells; say which with delimiter (--delimiter)',
    example?.number,
  );
}

/** Could be either a fraction or a count of thousands. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Finds the mark that the first telling cell uses, or else the one that goes with the delimiter. */
export class DecimalFinder {
  private found?: DecimalMark;
  private certain = false;
  private doubt?: FormatError;

  constructor(private readonly delimiter: string) {}

  see(cell: string, line: number): void {
    if (this.certain) return;
    const at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    if (at < 0 || !/^[(+−-]{0,2}[\d.,]/.test(cell)) return;
    this.found = cell[at] as DecimalMark;
    this.certain = !EITHER_WAY.test(cell);
    if (this.certain || this.found === (this.delimiter === ';' ? ',' : '.')) return;
    const reason = `${quote(cell)} could be a fraction or thousands; ${DECIMAL_HINT}`;
    this.doubt ??= new FormatError(reason, line);
  }

  conclude(): DecimalMark | undefined {
    if (this.doubt && !this.certain) throw this.doubt;
    return this.found;
  }
}

/** `1,5` on every line is two columns, unless something suggests one column of fractions. */
export function checkNotOneColumn(rows: Iterable<Line>, suspected: boolean): void {
  let pair: Line | undefined;
  let lone: Line | undefined;
  for (const row of rows) {
    const [, whole, fraction, more] =
      /^\s*([+-]?\d+)\s*(?:,\s*(\d+(?:e[+-]?\d+)?)?([\s,]*))?$/i.exec(row.text) ?? [];
    if (whole === undefined || (more !== undefined && fraction === undefined)) return;
    if (fraction === undefined) lone ??= row;
    else pair ??= row;
    suspected ||= whole === '-0' || /^0\d/.test(fraction ?? '');
  }
  if (!pair || !(suspected || lone)) return;
  const ragged = lone ? `; if it is two, line ${lone.number} lacks a value` : '';
  throw new FormatError(
    `${quote(pair.text.trim())} could be two numbers or one with a decimal comma${ragged}; ${DECIMAL_HINT}`,
    pair.number,
  );
}
