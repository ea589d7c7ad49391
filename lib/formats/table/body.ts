// The rows of a table. A line that could be data is one of them, or is refused, or is noted.
import { FormatError } from '../errors';
import type { ReadOptions } from '../options';
import { checkpointAtStep } from '../stoppable';
import type { Line, Lines } from '../text';
import { kindOf } from './cells';
import type { Header } from './header';
import { MISSING_HINT } from './hints';
import { recordsOf, sampleOf, type TableRecord } from './records';

export const keepsEmptyRows = ({ missing, skipEmptyRows }: ReadOptions): boolean =>
  missing === 'nan' && !skipEmptyRows;

type Passed = 'comment' | 'blank line' | 'empty row';

export class Body {
  /** How many cells a row has, with its label and with any that end it empty. */
  readonly cellsPerRow: number;
  private passed = new Map<Passed, { line: number; count: number }>();

  constructor(
    private readonly lines: Lines,
    private readonly delimiter: string,
    private readonly header: Header,
    private readonly options: ReadOptions,
  ) {
    let count = header.names ? header.names.cells.length + Number(header.labelled) : 0;
    for (const record of this.records()) {
      if (record.kind !== 'row' || this.isEmpty(record.text)) continue;
      count = sampleOf(record, delimiter, 0).count;
      break;
    }
    this.cellsPerRow = count;
  }

  /** Each call starts a new pass. A row of one empty cell has the text `""`. */
  *rows(): Generator<Line> {
    const { skipEmptyRows } = this.options;
    const keepsGaps = keepsEmptyRows(this.options);
    this.passed = new Map();
    let begun = false;
    let padding: number | undefined;
    let blanks = { line: 0, count: 0 };
    for (const record of this.records()) {
      const { number, text, kind } = record;
      if (kind === 'blank') {
        if (this.cellsPerRow > 1) blanks = { line: blanks.line || number, count: blanks.count + 1 };
        else if (keepsGaps) yield { number, text: '""' };
        else this.pass('blank line', number);
      } else if (kind === 'comment' || (kind === 'marked' && !this.isRow(record, begun))) {
        this.pass('comment', number);
      } else if (!keepsGaps && this.isEmpty(text)) {
        // pandas writes a row of NaNs that way, so only a spreadsheet's padding can be dropped.
        if (!skipEmptyRows && !this.header.padded) refuseEmptyRow(number);
        if (!skipEmptyRows && (begun || this.header.names)) padding ??= number;
        this.pass('empty row', number);
      } else {
        if (padding) refuseEmptyRow(padding);
        if (blanks.count > 0) {
          // Blank lines between rows may part two tables. Those around the rows tell nothing.
          if (begun) this.pass('blank line', blanks.line, blanks.count);
          blanks = { line: 0, count: 0 };
        }
        begun = true;
        yield record;
      }
    }
  }

  /** What the latest pass went over. */
  notes(): string[] {
    return [...this.passed].map(([what, { line, count }]) => {
      const which = count > 1 ? `${count} ${what}s, the first at line` : `the ${what} at line`;
      const couldBeCell = what === 'blank line' && this.cellsPerRow <= 1;
      const hint = couldBeCell && !this.options.skipEmptyRows ? `; ${MISSING_HINT}` : '';
      return `passed over ${which} ${line}${hint}`;
    });
  }

  private records(): Iterable<TableRecord> {
    return recordsOf(this.lines, this.delimiter, this.options, this.header.lastLine);
  }

  private pass(what: Passed, line: number, count = 1): void {
    const tally = this.passed.get(what);
    if (tally) tally.count += count;
    else this.passed.set(what, { line, count });
  }

  private isEmpty(text: string): boolean {
    for (let at = 0; at < text.length; at++) {
      checkpointAtStep(at);
      if (text[at] !== this.delimiter && !' \t"'.includes(text[at])) return false;
    }
    return true;
  }

  /** Whether a line that begins with # or % is a row: one with a label, or a rare error value. */
  private isRow(record: TableRecord, begun: boolean): boolean {
    const { delimiter, cellsPerRow, header } = this;
    const glued = /^\s*#(\p{L}|#+\s*([,;|\t]|$))/u.test(record.text);
    if (!glued && !header.beginsWithText) return false;
    const { cells, count } = sampleOf(record, delimiter);
    if (count !== cellsPerRow) return false;
    const [first, ...others] = cells;
    const kinds = others.map(kindOf);
    const hasNumbers = kinds.includes('figure') || kinds.every((kind) => kind !== 'word');
    if (!hasNumbers) return false;
    if (delimiter !== ' ' && count > 1) return true;
    // Among spaces, a row's first cell and a comment's first word look the same.
    const couldBeCell = /^#+$/.test(first)
      ? begun && first.length > 2
      : kindOf(first) === 'special';
    if (!couldBeCell && !(header.beginsWithText && first.length > 1)) return false;
    throw new FormatError(
      "this could be a comment or a row; if such lines are comments, say so with comment (--comment '#'), and if not, put the cell in quotes",
      record.number,
    );
  }
}

function refuseEmptyRow(line: number): never {
  throw new FormatError(
    `every cell is empty; ${MISSING_HINT}, and skipEmptyRows (--skip-empty-rows) drops such rows`,
    line,
  );
}
