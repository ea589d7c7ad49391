import { formatElement } from '../formats/numbers';
import type { Packed } from '../matrix/types';
import { columns, defineCommand, EXIT, print, UsageError } from './command';
import { describeMatrix, OUTPUT_OPTIONS, printJson } from './display';
import { FILES_HELP, INPUT_OPTIONS, parseNumber, readInputs } from './files';

function findExceptional(matrix: Packed, limit: number) {
  const { data, shape, complex } = matrix;
  const parts = complex ? 2 : 1;
  const entries = [];
  let count = 0;
  for (let at = 0; at < data.length; at += parts) {
    if (Number.isFinite(data[at]) && Number.isFinite(data[at + parts - 1])) continue;
    if (count++ >= limit) continue;
    const index = at / parts;
    entries.push({
      row: Math.floor(index / shape[1]) + 1,
      column: (index % shape[1]) + 1,
      value: formatElement(matrix, index, String),
    });
  }
  return { count, entries };
}

export const command = defineCommand({
  operands: 'FILE',
  arity: [1, 1],
  description: `Lists a matrix's Inf and NaN entries by row and column, counting from 1.\n${FILES_HELP}`,
  options: {
    limit: { value: 'N', help: 'the most entries to list (default: 100)' },
    json: OUTPUT_OPTIONS.json,
    ...INPUT_OPTIONS,
  },
  run([path], options) {
    const limit = parseNumber('limit', options.limit ?? '100', true);
    if (limit < 0) throw new UsageError('--limit must not be negative');
    const [matrix] = readInputs([path], options);
    const { count, entries } = findExceptional(matrix, limit);
    if (options.json) printJson({ shape: matrix.shape, complex: matrix.complex, count, entries });
    else {
      const verdict = ['no entry is', '1 entry is'][count] ?? `${count} entries are`;
      print(`${path}: ${describeMatrix(matrix)}; ${verdict} Inf or NaN`);
      const rows = entries.map(({ row, column, value }) => [
        `row ${row}`,
        `column ${column}`,
        value,
      ]);
      if (rows.length > 0) print(columns(rows));
      if (count > limit) print(`  … and ${count - limit} more; --limit N lists them`);
    }
    return count > 0 ? EXIT.reported : EXIT.clean;
  },
});
