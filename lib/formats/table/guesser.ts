// Decides which line names the columns, and whether the rows have labels. The options `header` and
// `rowLabels` come first, then the signs. Where those leave a doubt, the refusal names the option.
import { FormatError } from '../errors';
import type { ReadOptions } from '../options';
import { HEADER_HINT, LABELS_HINT, SKIP_HINT } from './hints';
import { sampleOf, type Sample } from './records';
import * as signs from './signs';
import { hasWantedNames, wantedNames, type TopLines } from './top';

export interface Naming {
  /** The line that names the columns, and its names, without that of the row labels. */
  names?: { line: number; cells: string[] };
  /** Whether the first column names the rows, as pandas and R write it. */
  labelled: boolean;
}

type Guess = Naming & TopLines;

/** What the last line before the data is. A short header has no cell over the row labels. */
type Role = 'title' | 'header' | 'short header' | 'one name';

export class Guesser {
  constructor(
    private readonly delimiter: string,
    private readonly options: ReadOptions,
  ) {}

  guess(top: TopLines): Guess {
    const promoted = this.firstRowIsHeader(top.titles.at(-1), top.rows) ? 1 : 0;
    const titles = [...top.titles, ...top.rows.slice(0, promoted)];
    const rows = top.rows.slice(promoted);
    const last = titles.at(-1);
    const role = last ? this.roleOf(last, rows) : 'title';
    if (last && role === 'title' && this.options.header) refuseMisfit(last, rows);
    return { titles, rows, ...this.namesBy(role, titles, rows) };
  }

  /** Takes a line for a header only if it fits exactly. */
  match({ titles, rows }: TopLines): Guess {
    const [line] = titles;
    let role: Role = 'title';
    if (line && this.isShortHeader(line, rows)) role = 'short header';
    else if (line && line.count === rows[0].count && line.filled >= rows[0].filled) role = 'header';
    return { titles, rows, ...this.namesBy(role, titles, rows) };
  }

  /** Whether the first row names the columns, though it could be read as numbers. */
  private firstRowIsHeader(title: Sample | undefined, rows: Sample[]): boolean {
    const { header } = this.options;
    if (header === false || rows.length === 0) return false;
    if (header) return !title || (title.filled === 1 && this.roleOf(title, rows) === 'title');
    if (title && signs.spans(title, rows)) return false;
    const underNames = title && signs.isOneShort(title, rows) && signs.isQuotedAsByR(title, rows);
    if (!underNames && signs.isQuotedAlone(rows, this.delimiter)) return true;
    const verdict = signs.verdictOnNumbers(rows);
    if (verdict !== 'doubt') return verdict === 'header';
    const reason = `this could be data or the columns' numbers; ${HEADER_HINT}`;
    throw new FormatError(reason, rows[0].line);
  }

  private roleOf(line: Sample, rows: Sample[]): Role {
    if (this.options.header === false) return 'title';
    if (rows.length === 0) return 'header';
    if (this.isShortHeader(line, rows)) return 'short header';
    if (signs.spans(line, rows)) return 'header';
    if (this.delimiter === ' ' && rows[0].count === 1 && !line.quoted[0]) return 'one name';
    return line.filled === 1 || this.isProse(line, rows) ? 'title' : refuseMisfit(line, rows);
  }

  /** The names and labels that the last of `titles` gives in that role. */
  private namesBy(role: Role, titles: Sample[], rows: Sample[]): Naming {
    const { rowLabels } = this.options;
    const last = titles[titles.length - 1];
    if (role === 'title') return { labelled: rowLabels ?? false };
    const line = role === 'header' ? this.lineOfNames(titles) : last;
    const cells = role === 'one name' ? [line.text.trim()] : this.cellsOf(line, rows);
    if (role === 'short header') return { names: { line: line.line, cells }, labelled: true };
    const labelled = rowLabels ?? (cells[0] === '' && last.cells[0] === '');
    return { names: { line: line.line, cells: cells.slice(Number(labelled)) }, labelled };
  }

  /** A title may be one cell short by chance, so something else must show the labels. */
  private isShortHeader(line: Sample, rows: Sample[]): boolean {
    const { rowLabels } = this.options;
    if (rowLabels === false || !signs.isOneShort(line, rows)) return false;
    if (signs.widthOf(rows) > line.count) return rowLabels ?? this.showsLabels(line, rows);
    return line.cells[0] !== '' && this.endsWithGaps(line, rows);
  }

  /** Rows that end empty are longer than the header by a column of gaps, or only by a delimiter. */
  private endsWithGaps(line: Sample, rows: Sample[]): boolean {
    const { rowLabels, missing } = this.options;
    if (signs.isQuotedAsByR(line, rows)) return rowLabels ?? signs.rowsAreNumbered(rows);
    if (!rowLabels || missing !== 'nan') return false;
    throw new FormatError(
      `this header may or may not have a cell over the row labels, since the rows end empty; ${SKIP_HINT}, and set header to false (--no-header)`,
      line.line,
    );
  }

  private showsLabels(line: Sample, rows: Sample[]): boolean {
    const { header } = this.options;
    const several = line.count > 1;
    const spaced = this.delimiter === ' ';
    const numbered = signs.rowsAreNumbered(rows);
    const shown =
      signs.isQuotedAsByR(line, rows) ||
      signs.hasDefaultNamesOfR(line) ||
      wantedNames(this.options).length > 0 ||
      (signs.holdsText(rows, 0) && (several || spaced)) ||
      (numbered && several && (header || !spaced));
    const inDoubt = !shown && numbered && rows.length > 1 && (several || header);
    if (!inDoubt) return Boolean(shown);
    throw new FormatError(
      'this could be a title, or a header over row names; say which with rowLabels (--row-labels, --no-row-labels)',
      line.line,
    );
  }

  /** Spaces split a title into any number of cells. But too many may be names over gaps. */
  private isProse(line: Sample, rows: Sample[]): boolean {
    const { header, missing } = this.options;
    const overGaps =
      line.filled > rows[0].count && (line.quoted.every(Boolean) || missing === 'nan');
    return this.delimiter === ' ' && !header && !overGaps;
  }

  /** A line of units may come between the names and the numbers. */
  private lineOfNames(titles: Sample[]): Sample {
    const last = titles[titles.length - 1];
    const isUnits = ({ cells }: Sample) => cells.every((cell) => /^([[(].*[\])]|-|)$/.test(cell));
    const byName = wantedNames(this.options).length > 0;
    const fits = (line: Sample) =>
      line.count === last.count && (byName ? hasWantedNames(line, this.options) : !isUnits(line));
    return titles.slice(-4).findLast(fits) ?? last;
  }

  /** All of a line's cells, but for the empty ones at its end that stand over no data. */
  private cellsOf({ line, text, count, filled }: Sample, rows: Sample[]): string[] {
    const width = Math.max(filled, Math.min(signs.widthOf(rows), count));
    return sampleOf({ number: line, text }, this.delimiter, width).cells;
  }
}

function refuseMisfit(line: Sample, rows: Sample[]): never {
  const [first] = rows;
  const labels = signs.isOneShort(line, rows) ? `${LABELS_HINT}; ` : '';
  throw new FormatError(
    `the header has ${line.filled} cells, but line ${first.line} has ${first.filled}; ${labels}if it is a title, ${SKIP_HINT}`,
    line.line,
  );
}
