// The option `columns`.
import { packed } from '../matrix/packed';
import { allocate } from '../matrix/scratch';
import type { Packed } from '../matrix/types';
import { FormatError, quote, quoteAll } from './errors';
import { checkSize } from './limit';
import { inStoppableSlices } from './stoppable';

/** The index of each wanted column, among `width` that may have names. */
export function findColumns(
  wanted: readonly (string | number)[],
  width: number,
  names?: readonly string[],
): number[] {
  const indices = new Map<string, number>();
  names?.forEach((name, j) => indices.set(name, indices.has(name) ? -1 : j));
  return wanted.map((column) => {
    if (typeof column === 'number' && column < width) return column;
    const index = indices.get(String(column));
    if (index !== undefined && index >= 0) return index;
    const choices = `the indices are 0 to ${width - 1}`;
    if (typeof column === 'number') {
      throw new FormatError(`columns asks for index ${column}, but ${choices}`);
    }
    let cause = 'there is no header';
    if (names) cause = index ? 'several have that name' : `the names are ${quoteAll(names)}`;
    throw new FormatError(`columns asks for ${quote(column)}, but ${cause}; ${choices}`);
  });
}

/** For the formats that are read whole. */
export function pickColumns(
  { data, shape, complex }: Packed,
  wanted: readonly (string | number)[],
  maxBytes: number,
): Packed {
  const [leading, width] =
    shape.length === 1 ? [shape, 1] : [shape.slice(0, -1), shape.at(-1) ?? 0];
  const picks = findColumns(wanted, width);
  const parts = complex ? 2 : 1;
  const rows = data.length / (width * parts);
  checkSize([rows, picks.length], parts * data.BYTES_PER_ELEMENT, maxBytes);
  const picked = allocate(data instanceof Float32Array, rows * picks.length * parts);
  let at = 0;
  inStoppableSlices(rows, picks.length, (from, to) => {
    for (let i = from; i < to; i++) {
      for (const j of picks) {
        for (let part = 0; part < parts; part++)
          picked[at++] = data[(i * width + j) * parts + part];
      }
    }
  });
  return packed(picked, [...leading, picks.length], complex);
}
