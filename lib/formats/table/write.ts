import { checkpoint } from '../../backend/stop';
import type { Packed } from '../../matrix/types';
import { formatElement } from '../numbers';

export function tableText(matrix: Packed, delimiter: string): string {
  const [rows, columns = 1] = matrix.shape;
  const lineOf = (i: number) => {
    checkpoint();
    const cells = Array.from({ length: columns }, (_, j) => formatElement(matrix, i * columns + j));
    // A reader could take `0,1,2` for the columns' numbers, and `-0,5` for a fraction.
    const counts = i === 0 && columns > 1 && cells.every((cell, j) => cell === String(j));
    if (counts || (columns === 2 && cells[0] === '-0')) cells[0] += '.0';
    return `${cells.join(delimiter)}\n`;
  };
  return Array.from({ length: rows }, (_, i) => lineOf(i)).join('');
}
