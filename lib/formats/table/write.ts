import type { Packed } from '../../matrix/types';
import { formatElement } from '../numbers';
import { inStoppableSlices, textInPieces } from '../stoppable';

/** A reader could take such a row for the columns' numbers. */
function beginsByCounting({ data, complex }: Packed, columns: number): boolean {
  let counts = !complex && columns > 1;
  inStoppableSlices(columns, 1, (from, to) => {
    counts &&= data.subarray(from, to).every((value, k) => Object.is(value, from + k));
  });
  return counts;
}

export function tableText(matrix: Packed, delimiter: string): Iterable<string> {
  const [rows, columns = 1] = matrix.shape;
  const counts = rows > 0 && beginsByCounting(matrix, columns);
  return textInPieces(rows * columns, (index) => {
    const column = index % columns;
    const cell = formatElement(matrix, index);
    // A reader could take `-0,5` for a fraction.
    const likeFraction = columns === 2 && column === 0 && cell === '-0';
    const point = likeFraction || (counts && index === 0) ? '.0' : '';
    return cell + point + (column === columns - 1 ? '\n' : delimiter);
  });
}
