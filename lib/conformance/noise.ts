// Large matrices that a short program can make again: programs/ writes these loops in C and JavaScript.
import type { Values } from './call';

/** All counts are of an array's entries, of which a complex element has two. */
export interface Noise {
  seed: number;
  /** The length of a column. */
  rows: number;
  /** How many diagonals below the main one are filled, if not all. */
  below?: number;
  /** Where the elements start that are made real, large and distinct. */
  diagonal: number[];
  /** By how much each of those exceeds the one before. */
  slope: number;
}

/** The first element of such a diagonal. It outweighs the noise, at any order up to 100. */
export const LEAST_DIAGONAL = 8;

/** Odd, with their bits well mixed. */
export const MULTIPLIERS = [2654435761, 2246822519] as const;

/** Less than 1/8 in magnitude, and exact in single precision. */
function noiseAt(index: number): number {
  const mixed = Math.imul(index, MULTIPLIERS[0]);
  return (Math.imul(mixed ^ (mixed >>> 15), MULTIPLIERS[1]) >> 24) / 1024;
}

/** The values must be zeros. */
export function fillWithNoise(values: Values, parts: number, noise: Noise): void {
  const { seed, rows, below = rows, diagonal, slope } = noise;
  for (let j = 0; j * rows < values.length; j++) {
    const end = j * rows + Math.min(rows, parts * (j + 1 + below));
    for (let i = j * rows; i < end; i++) values[i] = noiseAt(seed + i);
  }
  diagonal.forEach((start, k) => {
    values.fill(0, start, start + parts);
    values[start] = LEAST_DIAGONAL + slope * k;
  });
}
