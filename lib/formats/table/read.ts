// CSV, TSV and columns aligned with spaces. One pass measures the table and another reads it, so
// that the matrix is all that is ever held.
import { packed } from '../../matrix/packed';
import type { Packed } from '../../matrix/types';
import { findColumns } from '../columns';
import { FormatError, quote } from '../errors';
import { checkSize, overLimit } from '../limit';
import type { DecimalMark, ReadOptions, StoredMatrix } from '../options';
import type { Source } from '../source';
import { textOf, type Line } from '../text';
import { Body } from './body';
import {
  hasThousands,
  kindOf,
  OVERFLOWED_FIELD,
  parseCell,
  readsAsNumber,
  splitCells,
  withoutThousands,
} from './cells';
import { countRows } from './census';
import { checkNotOneColumn, DecimalFinder, findDelimiter } from './dialect';
import { findHeader, type Header } from './header';
import { DECIMAL_HINT, LABELS_HINT, MISSING_HINT, SKIP_HINT } from './hints';

export interface Reading {
  matrix: StoredMatrix;
  /** What was passed over, in plain words. */
  notes: string[];
  decimal?: DecimalMark;
}

interface Measures {
  rows: number;
  /** How many columns the table has, not counting its labels. */
  width: number;
  complex: boolean;
  decimal?: DecimalMark;
}

/** So much of a table is looked at closely before its rows are counted, to find faults near its top. */
const CHARACTERS_BEFORE_CENSUS = 1 << 16;

class TableReader {
  private readonly body: Body;
  /** 1 if the first cell of each row is a label. */
  private readonly labels: number;
  /** For the option `columns`: the column that each of the matrix's comes from, and the reverse. */
  private readonly picks?: number[];
  private readonly places?: Map<number, number[]>;
  private leastRows?: number;

  constructor(
    private readonly source: Source,
    private readonly delimiter: string,
    private readonly header: Header,
    private readonly options: ReadOptions,
    private readonly maxBytes: number,
  ) {
    this.body = new Body(textOf(source), delimiter, header, options);
    this.labels = Number(header.labelled);
    if (!options.columns || this.body.cellsPerRow === 0) return;
    const names = header.names?.cells;
    const places = (this.places = new Map<number, number[]>());
    this.picks = findColumns(options.columns, names?.length ?? this.valuesPerRow, names);
    this.picks.forEach((column, j) => places.set(column, [...(places.get(column) ?? []), j]));
  }

  private get valuesPerRow(): number {
    return (this.body.cellsPerRow || Infinity) - this.labels;
  }

  read(commasLikely: boolean): Reading {
    const { header, options, body } = this;
    const measures = this.measure();
    const guessed = this.delimiter === ',' && !options.delimiter && !options.decimal;
    const namesTwo = header.names?.cells.length === 2 && !header.suggestsOneColumn;
    if (guessed && !namesTwo && !header.labelled) {
      checkNotOneColumn(body.rows(), commasLikely || header.suggestsOneColumn);
    }
    const matrix: StoredMatrix = this.fill(measures);
    const names = header.names?.cells;
    if (names) matrix.columnNames = this.picks?.map((column) => names[column]) ?? names;
    return { matrix, notes: this.notes(measures), decimal: measures.decimal };
  }

  /** Stops at a row that is plainly wrong, and leaves it to `fill` to say why. */
  private measure(): Measures {
    const { labels, places, options, header } = this;
    const decimals = options.decimal ? undefined : new DecimalFinder(this.delimiter);
    let [rows, line, characters, filled, fewest] = [0, 0, 0, 0, Infinity];
    let [complex, wrong] = [false, false];
    const visit = (cell: string, index: number) => {
      if (cell === '' || index < labels) return;
      filled = Math.max(filled, index + 1 - labels);
      if (places && !places.has(index - labels)) return;
      decimals?.see(cell, line);
      const last = cell.charCodeAt(cell.length - 1);
      if ((last >= 0x30 && last <= 0x39) || wrong) return;
      complex ||= Array.isArray(parseCell(cell, '.') ?? parseCell(cell, ','));
      wrong = !readsAsNumber(cell);
    };
    for (const { number, text } of this.body.rows()) {
      line = number;
      fewest = Math.min(fewest, splitCells(text, this.delimiter, visit) - labels);
      rows++;
      characters += text.length + 1;
      if (wrong || filled > fewest) break;
      const least = this.picks?.length ?? header.names?.cells.length ?? filled;
      const entryBytes = complex || (options.complex && options.precision !== 'single') ? 16 : 8;
      checkSize([rows, least], entryBytes, this.maxBytes, line);
      if (characters > CHARACTERS_BEFORE_CENSUS) this.checkRowsToCome(least, entryBytes);
    }
    const onlyLabels = this.valuesPerRow === 0 || header.names?.cells.length === 0;
    if (rows === 0 || (labels && onlyLabels)) throw new FormatError('the file has no numbers');
    // With no header, an empty last column is only a delimiter at the end of each line, unless
    // the caller expects gaps.
    const widest = options.missing === 'nan' ? Math.max(filled, fewest) : Math.max(filled, 1);
    const asked = this.picks?.reduce((most, column) => Math.max(most, column + 1), 0) ?? 0;
    const width =
      header.names?.cells.length ?? Math.min(Math.max(widest, asked), this.valuesPerRow);
    return { rows, width, complex, decimal: options.decimal ?? decimals?.conclude() };
  }

  /** A small gzip file can hold more rows than could be measured in a minute. */
  private checkRowsToCome(columns: number, entryBytes: number): void {
    const { source, delimiter, options, header, maxBytes } = this;
    const mostCells = source.storedBytes() * (source.greatestRatio ?? 1);
    if (mostCells * entryBytes <= maxBytes) return;
    const tooMany = Math.floor(maxBytes / (Math.max(columns, 1) * entryBytes)) + 1;
    // Excel's `sep=` line is counted as a row too, wherever the header ends.
    const others = header.lastLine + 1;
    this.leastRows ??= countRows(source, delimiter, options, tooMany + others) - others;
    if (this.leastRows < tooMany) return;
    throw overLimit(`a matrix of at least ${tooMany}×${columns} takes`, maxBytes);
  }

  private fill({ rows, width, complex, decimal = '.' }: Measures): Packed {
    const { labels, places, options } = this;
    const columns = this.picks?.length ?? width;
    const parts = complex ? 2 : 1;
    checkSize([rows, columns], 8 * parts, this.maxBytes);
    const data = new Float64Array(rows * columns * parts);
    let [i, line] = [0, 0];
    let filled: number;
    let first: Line | undefined;
    const visit = (cell: string, index: number) => {
      const column = index - labels;
      if (cell !== '') filled = column + 1;
      if (column < 0 || column >= width || (places && !places.has(column))) return;
      const text = options.decimal ? withoutThousands(cell, decimal) : cell;
      const value = cell === '' && options.missing === 'nan' ? NaN : parseCell(text, decimal);
      if (value === undefined) throw this.refusal(cell, column, decimal, line, i === 0);
      if (typeof value !== 'number' && !complex) refuseChange();
      if (!places) return put(column, value);
      for (const j of places.get(column) ?? []) put(j, value);
    };
    const put = (j: number, value: number | readonly [number, number]) => {
      const at = (i * columns + j) * parts;
      if (typeof value === 'number') data[at] = value;
      else data.set(value, at);
    };
    for (const row of this.body.rows()) {
      if (i === rows) refuseChange();
      first ??= row;
      [line, filled] = [row.number, 0];
      const count = splitCells(row.text, this.delimiter, visit) - labels;
      if (count < width || filled > width) {
        const { names } = this.header;
        const other = names ? `the header at line ${names.line}` : `line ${first.number}`;
        const has = count < width ? count : filled;
        throw new FormatError(`this row has ${has} values, but ${other} has ${width}`, line);
      }
      i++;
    }
    if (i < rows) refuseChange();
    return packed(data, [rows, columns], complex);
  }

  private refusal(cell: string, column: number, mark: DecimalMark, line: number, top: boolean) {
    const name = this.header.names?.cells[column];
    const refuse = (reason: string) =>
      new FormatError(`column ${column + 1 + this.labels} ${reason}`, line);
    if (cell === '') {
      const aligned = this.delimiter === '\t' && !name && !this.options.delimiter;
      const hint = aligned ? ", and delimiter ' ' takes a run of tabs for one" : '';
      return refuse(`is empty; ${MISSING_HINT}${hint}`);
    }
    const holds = `holds ${quote(cell)}`;
    if (hasThousands(cell, mark)) {
      return refuse(`${holds}; to allow thousands separators, ${DECIMAL_HINT}`);
    }
    if (readsAsNumber(cell)) return refuse(`${holds}, but the decimal mark elsewhere is '${mark}'`);
    const { header, skipLines } = this.options;
    const several = this.body.cellsPerRow > 1;
    const overflowed = OVERFLOWED_FIELD.test(cell);
    const placeholder = !overflowed && kindOf(cell) === 'doubtful' && !/\d/.test(cell);
    const mayBeLabel = top && several && column + this.labels === 0 && !placeholder && !overflowed;
    const hints = [
      overflowed && 'Fortran writes stars for a number that is too wide for its field',
      placeholder && 'for a missing number, write NaN',
      mayBeLabel && LABELS_HINT,
      several &&
        `to leave out ${name ? quote(name) : 'this column'}, list the others in columns (--columns)`,
      /^[#%]/.test(cell) && column === 0 && 'if this is a comment, say so with comment (--comment)',
      top && !name && header === undefined && 'if this is a header, say so with header (--header)',
      top &&
        (!name || placeholder || overflowed || skipLines !== undefined) &&
        `if the line is not data, ${SKIP_HINT}`,
    ];
    return refuse([`${holds}, which is not a number`, ...hints.filter(Boolean)].join('; '));
  }

  private notes({ width }: Measures): string[] {
    const { lastLine, labelled, names } = this.header;
    const which = lastLine === 1 ? 'line 1' : `lines 1 to ${lastLine}`;
    const unnamed = !names && this.body.cellsPerRow > width + this.labels;
    return [
      lastLine > 0 &&
        this.options.skipLines === undefined &&
        `took ${which} for a ${names ? 'header' : 'title'}`,
      labelled && !this.options.rowLabels && 'took column 1 for row labels',
      unnamed && `passed over the empty cells at the end of each row; ${MISSING_HINT}`,
      ...this.body.notes(),
    ].filter((note) => typeof note === 'string');
  }
}

function refuseChange(): never {
  throw new FormatError('the file changed while it was being read');
}

/** `commasLikely` says that a companion file had decimal commas. */
export function readTable(
  source: Source,
  options: ReadOptions,
  maxBytes: number,
  commasLikely = false,
): Reading {
  const lines = textOf(source);
  const delimiter = options.delimiter ?? findDelimiter(lines, options);
  const header = findHeader(lines, delimiter, options);
  return new TableReader(source, delimiter, header, options, maxBytes).read(commasLikely);
}
