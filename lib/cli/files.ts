// The options and the steps that every command on matrix files shares.
import { FormatError, formatMatrix, writeMatrix, type ReadOptions } from '../formats';
import { readMatrixFile } from '../formats/read';
import { packed } from '../matrix/packed';
import type { Packed } from '../matrix/types';
import { UsageError, warn, type OptionValues } from './command';

export const INPUT_OPTIONS = {
  delimiter: { value: 'CHAR', help: "a table's separator; 'tab' for a tab (default: detected)" },
  decimal: { value: 'MARK', help: "a table's decimal mark, . or , (default: detected)" },
  'skip-lines': { value: 'N', help: "lines before a table's numbers (default: detected)" },
  'max-memory': {
    value: 'SIZE',
    help: 'the most that a matrix may take, such as 4G (default: 1G)',
  },
} as const;

export const FILES_HELP =
  "Files are Matrix Market, CSV, TSV or .npy, gzipped or not; '-' is the standard input or output.";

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

/** Reads each file, and tells of any header or labels that were passed over. */
export function readInputs(paths: string[], given: OptionValues<typeof INPUT_OPTIONS>): Packed[] {
  const { delimiter, decimal, 'skip-lines': skip, 'max-memory': memory } = given;
  const options: ReadOptions = {
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    decimal: decimal as ReadOptions['decimal'],
    skipLines: skip === undefined ? undefined : parseNumber('skip-lines', skip, true),
    maxBytes: memory === undefined ? undefined : parseBytes(memory),
  };
  let commasLikely = false;
  return paths.map((path) => {
    const { matrix, notes, decimal } = readMatrixFile(
      path === '-' ? 0 : path,
      options,
      commasLikely,
    );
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
