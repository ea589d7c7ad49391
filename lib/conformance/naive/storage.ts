// Where each entry of a matrix lives in its array.
import type { Layout } from '../call';

export type Scheme = 'full' | 'band' | 'packed';

/** Entry (i, j), counted from 0, is in the band when -above ≤ i - j ≤ below. */
export interface Band {
  rows: number;
  cols: number;
  below: number;
  above: number;
}

/** All in elements. */
export interface Storage {
  /** The least that the array can have. */
  length: number;
  /** The leading dimension, or a vector's increment. */
  step: number;
  offset: (i: number, j: number) => number;
}

export function stridedStorage(n: number, step: number): Storage {
  const start = step < 0 ? (1 - n) * step : 0;
  return { length: n && 1 + (n - 1) * Math.abs(step), step, offset: (i) => start + i * step };
}

function byColumns(scheme: Scheme, { rows, cols, below, above }: Band, padding: number): Storage {
  if (scheme === 'packed') {
    const length = (rows * (rows + 1)) / 2;
    const upper = (i: number, j: number) => (j * (j + 1)) / 2 + i;
    // A lower triangle is an upper one read backwards.
    const lower = (i: number, j: number) => length - 1 - upper(rows - 1 - i, rows - 1 - j);
    return { length, step: 0, offset: below === 0 ? upper : lower };
  }
  const height = scheme === 'band' ? below + above + 1 : rows;
  const step = Math.max(1, height) + padding;
  return {
    length: rows && cols && (cols - 1) * step + height,
    step,
    offset: scheme === 'band' ? (i, j) => above + i - j + j * step : (i, j) => i + j * step,
  };
}

export function matrixStorage(
  scheme: Scheme,
  band: Band,
  padding: number,
  layout: Layout,
): Storage {
  if (layout === 'column') return byColumns(scheme, band, padding);
  const transposed = { rows: band.cols, cols: band.rows, below: band.above, above: band.below };
  const { length, step, offset } = byColumns(scheme, transposed, padding);
  return { length, step, offset: (i, j) => offset(j, i) };
}
