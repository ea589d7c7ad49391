// CSV, TSV and columns aligned with spaces.
import type { Complex } from '../catalog/precision';
import { packed } from '../matrix/packed';
import type { Packed } from '../matrix/types';
import { FormatError, quote } from './errors';
import { checkSize } from './limit';
import { formatElement, parseComplex, parseReal } from './numbers';
import {
  findDecimal,
  findDelimiter,
  hasThousands,
  rowsOf,
  withoutThousands,
  type DecimalMark,
  type Row,
  type TableOptions,
} from './table-dialect';
import { findHeader, SKIP_HINT } from './table-header';

export interface Table {
  matrix: Packed;
  /** What was passed over, in plain words. */
  notes: string[];
  decimal?: DecimalMark;
}

/** Collects values whose number is not known beforehand, and turns complex when one of them is. */
class Values {
  data = new Float64Array(64);
  complex = false;
  private length = 0;

  push(value: number | Complex): void {
    if (typeof value !== 'number' && !this.complex) this.turnComplex();
    this.append(typeof value === 'number' ? value : value[0]);
    if (this.complex) this.append(typeof value === 'number' ? 0 : value[1]);
  }

  finish(shape: number[]): Packed {
    return packed(this.data.slice(0, this.length), shape, this.complex);
  }

  private append(part: number): void {
    if (this.length === this.data.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = part;
  }

  private turnComplex(): void {
    const reals = this.data.slice(0, this.length);
    this.length = 0;
    this.complex = true;
    for (const re of reals) this.push(re);
  }
}

function parseCell(cell: string, decimal: DecimalMark): number | Complex | undefined {
  if (decimal === ',' && cell.includes('.')) return undefined;
  const text = decimal === ',' ? cell.replaceAll(',', '.') : cell;
  return parseReal(text) ?? parseComplex(text);
}

function explainCell(cell: string, decimal: DecimalMark, inFirstRow: boolean): string {
  if (cell === '') return 'is empty; write 0 or NaN';
  const holds = `holds ${quote(cell)}`;
  if (hasThousands(cell, decimal)) {
    return `${holds}; to allow thousands separators, give the decimal mark with decimal (--decimal)`;
  }
  if (parseCell(cell, decimal === '.' ? ',' : '.') !== undefined) {
    return `${holds}, but the decimal mark elsewhere is '${decimal}'`;
  }
  return `${holds}, which is not a number${inFirstRow ? `; if this is a header, ${SKIP_HINT}` : ''}`;
}

/** `1,5` on every line is two columns, unless something suggests one column of fractions. */
function checkNotOneColumn(rows: Iterable<Row>, suspected: boolean): void {
  let pair: Row | undefined;
  let lone: Row | undefined;
  for (const row of rows) {
    const { cells } = row;
    if (cells.length === 0) continue;
    if (!/^[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i.test(cells.join())) return;
    if (cells.length === 1) lone ??= row;
    else pair ??= row;
    suspected ||= cells[0] === '-0' || /^0\d/.test(cells[1] ?? '');
  }
  if (!pair || !(suspected || lone)) return;
  const ragged = lone ? `; if it is two, line ${lone.line} lacks a value` : '';
  throw new FormatError(
    `${quote(pair.cells.join())} could be two numbers or one with a decimal comma${ragged}; give the decimal mark with decimal (--decimal)`,
    pair.line,
  );
}

/** `commasLikely` says that a companion file had decimal commas. */
export function readTable(
  text: string,
  options: TableOptions,
  maxBytes: number,
  commasLikely = false,
): Table {
  const delimiter = options.delimiter ?? findDelimiter(text, options);
  const { lastLine, labelled, width } =
    options.skipLines === undefined
      ? findHeader(rowsOf(text, delimiter), delimiter)
      : { lastLine: options.skipLines, labelled: false, width: undefined };
  function* dataRows(): Generator<Row> {
    for (const row of rowsOf(text, delimiter, lastLine)) {
      yield labelled ? { line: row.line, cells: row.cells.slice(1) } : row;
    }
  }
  if (delimiter === ',' && !options.delimiter && !options.decimal && width !== 2) {
    checkNotOneColumn(dataRows(), commasLikely || width === 1);
  }
  const decimal = options.decimal ?? findDecimal(dataRows(), delimiter);
  const mark = decimal ?? '.';

  const values = new Values();
  let first: Row | undefined;
  let gap: number | undefined;
  let rows = 0;
  for (const row of dataRows()) {
    const { line, cells } = row;
    if (cells.length === 0) {
      if (first) gap ??= line;
      continue;
    }
    // pandas writes a row of NaNs that way, so it cannot be dropped as a blank line is.
    if (gap) throw new FormatError('every cell is empty; remove the row, or write 0 or NaN', gap);
    first ??= row;
    cells.forEach((cell, j) => {
      const value = parseCell(options.decimal ? withoutThousands(cell, mark) : cell, mark);
      if (value !== undefined) return values.push(value);
      const column = j + (labelled ? 2 : 1);
      throw new FormatError(`column ${column} ${explainCell(cell, mark, row === first)}`, line);
    });
    if (cells.length !== first.cells.length) {
      throw new FormatError(
        `this row has ${cells.length} values, but line ${first.line} has ${first.cells.length}`,
        line,
      );
    }
    checkSize([++rows, cells.length], values.complex ? 16 : 8, maxBytes, line);
  }
  if (!first) throw new FormatError('the file has no numbers');

  const notes = [];
  if (lastLine > 0 && options.skipLines === undefined) {
    notes.push(`took ${lastLine === 1 ? 'line 1' : `lines 1 to ${lastLine}`} for a header`);
  }
  if (labelled) notes.push('took column 1 for row labels');
  return { matrix: values.finish([rows, first.cells.length]), notes, decimal };
}

export function tableText(matrix: Packed, delimiter: string): string {
  const [rows, columns = 1] = matrix.shape;
  const cells = (i: number) =>
    Array.from({ length: columns }, (_, j) => formatElement(matrix, i * columns + j));
  return Array.from({ length: rows }, (_, i) => `${cells(i).join(delimiter)}\n`).join('');
}
