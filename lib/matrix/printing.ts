// How `console.log` shows a matrix that is kept in a flat array.
import type { Inspect, InspectOptions } from '../host/inspection';
import type { Packed } from './types';

/** Along a longer dimension, only so many entries at each end are shown. */
const [LONGEST_WHOLE, AT_EACH_END] = [8, 3];
const MOST_SHOWN_DIMENSIONS = 4;

/** The indices to show, with -1 for the gap. */
function shown(length: number): number[] {
  const from = (first: number, count: number) => Array.from({ length: count }, (_, k) => first + k);
  if (length <= LONGEST_WHOLE) return from(0, length);
  return [...from(0, AT_EACH_END), -1, ...from(length - AT_EACH_END, AT_EACH_END)];
}

function entryAt({ data, complex }: Packed, at: number): string {
  const digits = data instanceof Float32Array ? 7 : 10;
  const brief = (value: number) => String(Number(Number(value).toPrecision(digits)));
  if (!complex) return brief(data[at]);
  const im = brief(data[2 * at + 1]);
  return `${brief(data[2 * at])}${im.startsWith('-') ? '' : '+'}${im}i`;
}

function linesOf(matrix: Packed, dimension: number, start: number): string[] {
  const { shape, stride } = matrix;
  const cellsOf = (d: number, at: number) =>
    shown(shape[d]).map((k) => (k < 0 ? '…' : entryAt(matrix, at + k * stride[d])));
  const bracket = (cells: string[]) => (cells.length > 0 ? `[ ${cells.join(', ')} ]` : '[]');
  if (dimension === shape.length - 1) return [bracket(cellsOf(dimension, start))];

  const starts = shown(shape[dimension]).map((k) =>
    k < 0 ? undefined : start + k * stride[dimension],
  );
  let parts: string[][];
  if (dimension < shape.length - 2) {
    parts = starts.map((at) => (at === undefined ? ['…'] : linesOf(matrix, dimension + 1, at)));
  } else {
    const rows = starts.map((at) => (at === undefined ? undefined : cellsOf(dimension + 1, at)));
    const pad = (cell: string, j: number) =>
      cell.padStart(Math.max(...rows.map((row) => row?.[j].length ?? 0)));
    parts = rows.map((row) => [row ? bracket(row.map(pad)) : '…']);
  }
  const lines = parts.flatMap((part, k) =>
    part.map((line, i) => `  ${line}${i === part.length - 1 && k < parts.length - 1 ? ',' : ''}`),
  );
  return lines.length > 0 ? ['[', ...lines, ']'] : ['[]'];
}

export function printPacked(
  this: Packed & { columnNames?: string[] },
  depth: number,
  options: InspectOptions,
  inspect: Inspect,
): string {
  const { data, shape, complex, offset, columnNames } = this;
  const what = ['vector of', 'matrix'][shape.length - 1] ?? 'stack';
  const title = `${data[Symbol.toStringTag]} ${complex ? 'complex ' : ''}${what} ${shape.join('×')}`;
  if (depth < 0 || shape.length > MOST_SHOWN_DIMENSIONS) {
    return options.stylize(`[${title}]`, 'special');
  }
  const names = columnNames ? `, with columnNames ${inspect(columnNames, options)},` : '';
  return `${title}${names} ${linesOf(this, 0, offset).join('\n')}`;
}
