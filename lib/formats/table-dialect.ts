// How a CSV-like file separates its cells and marks its decimals.
import { FormatError, quote } from './errors';
import { linesOf, type Line } from './text';

export type DecimalMark = '.' | ',';

export interface TableOptions {
  /** One character. A space stands for any run of white space. */
  delimiter?: string;
  /** Giving it also allows the other mark as a thousands separator. */
  decimal?: DecimalMark;
  /** How many lines come before the numbers. Giving it turns off the search for headers. */
  skipLines?: number;
}

export interface Row {
  line: number;
  /** Trimmed, unquoted, and without the empty ones at the end. */
  cells: string[];
}

/** A spreadsheet's `#NUM!` or `####` at the start of a row is no comment. */
const COMMENT = /^\s*(%|#(?!N\/A|[A-Z/0]+[!?]|#{2,}[,;\t]))/;
const EXCEL_DELIMITER = /^\s*"?sep=(.)"?\s*$/i;

function* contentLines(text: string, skipLines = 0): Generator<Line> {
  for (const line of linesOf(text)) {
    if (line.number <= skipLines || COMMENT.test(line.text)) continue;
    if (!EXCEL_DELIMITER.test(line.text)) yield line;
  }
}

/** Judges by the last line with a digit and a separator, since titles and headers come first. */
export function findDelimiter(text: string, { decimal, skipLines }: TableOptions): string {
  const declared = EXCEL_DELIMITER.exec(linesOf(text).next().value?.text ?? '');
  if (declared) return declared[1];
  let sample = '';
  for (const line of contentLines(text, skipLines)) {
    const content = line.text.trim();
    if (/[;|,\s]/.test(content) && (/\d/.test(content) || !/\d/.test(sample))) sample = content;
  }
  if (sample.includes(';')) return ';';
  if (sample.includes('|')) return '|';
  if (sample.includes('"')) return /",|,"/.test(sample) ? ',' : sample.includes('\t') ? '\t' : ' ';
  const spaced = /[^\s,][ \t]+[^\s,]/.test(sample);
  if (sample.includes(',') && decimal !== ',' && !spaced) return ',';
  return /\S\t\S/.test(sample) ? '\t' : ' ';
}

function splitQuoted({ text, number }: Line, delimiter: string): string[] {
  const cells = [''];
  text.split('"').forEach((piece, i, pieces) => {
    const quoted = i % 2 === 1;
    if (quoted && i === pieces.length - 1) throw new FormatError('a quote is left open', number);
    // A doubled quote stands for itself. Keeping it also stops "1""2" from reading as 12.
    if (!quoted && piece === '' && i > 0 && i < pieces.length - 1) piece = '"';
    const parts = quoted ? [piece] : piece.split(delimiter === ' ' ? /\s+/ : delimiter);
    cells[cells.length - 1] += parts[0];
    for (let k = 1; k < parts.length; k++) cells.push(parts[k]);
  });
  return cells;
}

export function* rowsOf(text: string, delimiter: string, skipLines?: number): Generator<Row> {
  for (const { number, text: raw } of contentLines(text, skipLines)) {
    const line = { number, text: delimiter === ' ' ? raw.trim() : raw };
    const cells = splitQuoted(line, delimiter).map((cell) => cell.trim());
    while (cells.at(-1) === '') cells.pop();
    yield { line: number, cells };
  }
}

/** Could be either a fraction or a count of thousands. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** The mark that the first telling cell uses, or else the one that goes with the delimiter. */
export function findDecimal(rows: Iterable<Row>, delimiter: string): DecimalMark | undefined {
  const usual = delimiter === ';' ? ',' : '.';
  let doubt: FormatError | undefined;
  let found: DecimalMark | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const at = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
      if (at < 0 || !/^[(+−-]{0,2}[\d.,]/.test(cell)) continue;
      found = cell[at] as DecimalMark;
      if (!EITHER_WAY.test(cell)) return found;
      if (found === usual) continue;
      doubt ??= new FormatError(
        `${quote(cell)} could be a fraction or thousands; give the decimal mark with decimal (--decimal)`,
        line,
      );
    }
  }
  if (doubt) throw doubt;
  return found;
}

const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};

export function hasThousands(cell: string, decimal: DecimalMark): boolean {
  return cell.length < 64 && GROUPED[decimal].test(cell);
}

export function withoutThousands(cell: string, decimal: DecimalMark): string {
  if (!hasThousands(cell, decimal)) return cell;
  return cell.replace(/[.,'’\s]/g, (mark) => (mark === decimal ? mark : ''));
}
