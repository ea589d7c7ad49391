import type { FloatArray } from '../catalog/precision';
import { isCount, show } from '../matrix/operand';
import type { Asked, DataOf } from '../matrix/results';
import type { Packed } from '../matrix/types';
import { checkFormat, type Format } from './format';

export type DecimalMark = '.' | ',';

export interface StoredMatrix<
  Data extends FloatArray = FloatArray,
  IsComplex extends boolean = boolean,
> extends Packed<Data, IsComplex> {
  /** Where a table had a header: the name of each column that was read. */
  columnNames?: string[];
}

/**
 * What is read with the options `complex` and `precision`. The condition keeps the compiler from
 * inferring `IsComplex` from where the result is used.
 */
export type Stored<IsComplex extends boolean = boolean, P = undefined> = StoredMatrix<
  DataOf<P, FloatArray>,
  IsComplex extends true ? true : false
>;

export interface ReadOptions<IsComplex extends boolean = boolean, P extends Asked = Asked> {
  /** By default the content decides, and failing that the file's name. */
  format?: Format;
  /** The most that the matrix, and the file once unzipped, may each take. 1 GiB by default. */
  maxBytes?: number;
  /** The columns to read, in this order: names from the header, or indices from 0. */
  columns?: readonly (string | number)[];
  /** Which array of a .npz archive to read, or which variable of a file from Octave. */
  member?: string;
  /** `false` refuses a complex matrix, and `true` makes a real one complex. */
  complex?: IsComplex;
  /** By default double, unless a .npy file is single. */
  precision?: P;
  /** `'nan'` reads a table's empty cells as NaN. By default they are errors. */
  missing?: 'nan' | 'error';
  /** Passes over a table's rows in which every cell is empty. */
  skipEmptyRows?: boolean;
  /** A line that begins with this is a comment, however much it looks like data. */
  comment?: string;
  /** One character. A space stands for any run of white space. */
  delimiter?: string;
  /** Giving it also allows the other mark as a thousands separator. */
  decimal?: DecimalMark;
  /** Whether a line names the columns, even with numbers. By default it is detected. */
  header?: boolean;
  /** Whether the first column labels the rows, and so is left out. By default it is detected. */
  rowLabels?: boolean;
  /** How many lines come before the numbers. Giving it turns off the search for headers. */
  skipLines?: number;
}

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const isSwitch = (value: unknown) => typeof value === 'boolean';

const RULES: Record<keyof ReadOptions, [wanted: string, accepts: (value: unknown) => unknown]> = {
  format: ['a format', (value) => checkFormat(value as string)],
  maxBytes: ['a positive number', (value) => typeof value === 'number' && value >= 1],
  columns: [
    'a list of names or of indices from 0',
    (value) =>
      Array.isArray(value) &&
      value.length > 0 &&
      [...(value as unknown[])].every((column) => typeof column === 'string' || isCount(column)),
  ],
  member: ['a name', isText],
  complex: ['true or false', isSwitch],
  precision: ["'single' or 'double'", (value) => value === 'single' || value === 'double'],
  missing: ["'nan' or 'error'", (value) => value === 'nan' || value === 'error'],
  skipEmptyRows: ['true or false', isSwitch],
  comment: ['the text that begins a comment', isText],
  delimiter: [
    'one separating character',
    (value) => isText(value) && /^[^\w."+-]$/.test(value as string),
  ],
  decimal: ["'.' or ','", (value) => value === '.' || value === ','],
  header: ['true or false', isSwitch],
  rowLabels: ['true or false', isSwitch],
  skipLines: ['a count', (value) => /^\d+$/.test(String(value))],
};

/** A checked copy, which is plain data. */
export function readOptionsOf(given: ReadOptions): ReadOptions {
  if (typeof given !== 'object' || given === null) {
    throw new TypeError(`options must be an object, not ${show(given)}`);
  }
  const options: Record<string, unknown> = {};
  for (const [name, [wanted, accepts]] of Object.entries(RULES)) {
    const value = given[name as keyof ReadOptions];
    if (value === undefined) continue;
    if (!accepts(value)) throw new RangeError(`${name} must be ${wanted}, not ${show(value)}`);
    options[name] = Array.isArray(value) ? [...(value as unknown[])] : value;
  }
  return options;
}
