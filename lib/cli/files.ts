// The options and the steps that every command on matrix files shares.
import { FormatError, formatMatrix, type ReadOptions } from '../formats';
import { readMatrixFile } from '../formats/read';
import { OPEN_QUOTE, splitCells } from '../formats/table/cells';
import { writeMatrix } from '../formats/write';
import { packed } from '../matrix/packed';
import type { Packed } from '../matrix/types';
import { UsageError, warn, type OptionValues } from './command';

export const INPUT_OPTIONS = {
  columns: {
    value: 'LIST',
    multiple: true,
    help: 'the columns to read, such as x,y or 0,2; give it again for a second file',
  },
  missing: { value: 'nan', help: "read a table's empty cells as NaN (default: refuse them)" },
  member: {
    value: 'NAME',
    multiple: true,
    help: "the array to read from .npz or Octave's text; give it again for a second file",
  },
  'skip-empty-rows': { help: 'pass over rows in which every cell is empty' },
  comment: { value: 'TEXT', help: 'lines that begin so are comments, whatever follows' },
  delimiter: { value: 'CHAR', help: "a table's separator; 'tab' for a tab (default: detected)" },
  decimal: { value: 'MARK', help: "a table's decimal mark, . or , (default: detected)" },
  header: { help: 'a line names the columns, even with numbers (default: detected)' },
  'no-header': { help: 'no line names the columns' },
  'row-labels': { help: 'the first column labels the rows; leave it out (default: detected)' },
  'no-row-labels': { help: 'the first column is data' },
  'skip-lines': { value: 'N', help: "lines before a table's numbers (default: detected)" },
  'max-memory': {
    value: 'SIZE',
    help: 'the most that a matrix may take, such as 4G (default: 1G)',
  },
} as const;

export const FILES_HELP =
  "Files are Matrix Market, CSV, TSV, Octave's text, .npy or .npz, gzipped or not.\n'-' is the standard input or output.";

export function parseNumber(option: string, text: string, integer = false): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (integer ? Number.isSafeInteger(value) : Number.isFinite(value)) return value;
  throw new UsageError(`--${option} must be ${integer ? 'an integer' : 'a number'}, not '${text}'`);
}

function parseBytes(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmgt]?)(?:i?b)?$/.exec(text.toLowerCase()) ?? [];
  if (!amount) throw new UsageError(`--max-memory must be a size such as 4G, not '${text}'`);
  return Number(amount) * 1024 ** (unit ? 'kmgt'.indexOf(unit) + 1 : 0);
}

/** A name with a comma in it goes in double quotes. */
function parseColumns(list: string): (string | number)[] {
  const columns: (string | number)[] = [];
  const count = splitCells(list, ',', (cell, _, quoted) => {
    columns.push(!quoted && /^\d+$/.test(cell) ? Number(cell) : cell);
  });
  if (count === OPEN_QUOTE) throw new UsageError(`--columns leaves a quote open in '${list}'`);
  return columns;
}

type InputValues = OptionValues<typeof INPUT_OPTIONS>;

/** Undefined if neither the switch nor its opposite is given. */
function parseSwitch(given: InputValues, name: 'header' | 'row-labels'): boolean | undefined {
  if (!given[`no-${name}`]) return given[name];
  if (given[name]) throw new UsageError(`--${name} and --no-${name} cannot both be given`);
  return false;
}

/** Reads each file, and tells of whatever was passed over. */
export function readInputs(paths: string[], given: InputValues): Packed[] {
  const { delimiter, decimal, 'skip-lines': skip, 'max-memory': memory } = given;
  const { columns: lists = [], member: members = [] } = given;
  if (Math.max(lists.length, members.length) > paths.length) {
    const option = lists.length > paths.length ? 'columns' : 'member';
    throw new UsageError(`--${option} can be given only once for each file`);
  }
  const options: ReadOptions = {
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    decimal: decimal as ReadOptions['decimal'],
    missing: given.missing?.toLowerCase() as ReadOptions['missing'],
    skipEmptyRows: given['skip-empty-rows'],
    comment: given.comment,
    header: parseSwitch(given, 'header'),
    rowLabels: parseSwitch(given, 'row-labels'),
    skipLines: skip === undefined ? undefined : parseNumber('skip-lines', skip, true),
    maxBytes: memory === undefined ? undefined : parseBytes(memory),
  };
  let commasLikely = false;
  return paths.map((path, i) => {
    const own = {
      columns: lists[i] ? parseColumns(lists[i]) : undefined,
      member: members[i] || undefined,
    };
    const file = path === '-' ? 0 : path;
    const { matrix, notes, decimal } = readMatrixFile(file, { ...options, ...own }, commasLikely);
    commasLikely ||= decimal === ',';
    for (const note of notes) warn(`${path}: ${note}`);
    if (matrix.shape.length > 2) {
      throw new FormatError(
        `this is a ${matrix.shape.join('×')} stack, and the commands take one matrix`,
        undefined,
        path,
      );
    }
    const [rows, columns = 1] = matrix.shape;
    return packed(matrix.data, [rows, columns], matrix.complex);
  });
}

/** A column of ones that leaves A's precision as it is. */
export function onesFor({ data, shape: [rows] }: Packed): Packed {
  const ones = data instanceof Float32Array ? new Float32Array(rows) : new Float64Array(rows);
  return packed(ones.fill(1), [rows, 1], false);
}

export function writeOutput(path: string, matrix: Packed): void {
  if (path === '-') process.stdout.write(formatMatrix(matrix));
  else writeMatrix(path, matrix);
}
