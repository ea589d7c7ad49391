// Where the i?amax and nrm2 families put their NaNs and Infs. Positions k count from 1.
import { arrayTypeOf, partsOf, type FloatArray, type Precision } from '../../catalog/precision';

/** The paper's lengths, and a longer one that no vector width divides. */
export const LENGTHS = [1, 2, 3, 10, 128, 259];

export const alternating = (k: number) => (k % 2 === 0 ? 1 : -1);

export type Entry = readonly [k: number, value: number];

export interface Placement {
  /** 'a', 'b' or 'c' for one, two or three positions, and 'd' for all. */
  letter: string;
  positions: number[];
}

function subsets(from: number[], size: number): number[][] {
  if (size === 0) return [[]];
  return from.flatMap((k, i) => subsets(from.slice(i + 1), size - 1).map((rest) => [k, ...rest]));
}

function oneTo(n: number): number[] {
  return Array.from({ length: n }, (_, i) => i + 1);
}

/** Every set of one, two or three of the candidates, and then all positions. */
export function placements(n: number, candidates: number[]): Placement[] {
  const usable = [...new Set(candidates.map(Math.floor))].filter((k) => k >= 1 && k <= n);
  const some = [...'abc'].flatMap((letter, i) =>
    subsets(usable, i + 1).map((positions) => ({ letter, positions })),
  );
  return [...some, { letter: 'd', positions: oneTo(n) }];
}

export const nansAt = ({ positions }: Placement): Entry[] => positions.map((k) => [k, NaN]);

export const infsAt = ({ positions }: Pick<Placement, 'positions'>): Entry[] =>
  positions.map((k) => [k, alternating(k) * Infinity]);

/** The ways to put Infs among the positions that a placement leaves: none, if it leaves none. */
export function fillings(n: number, { positions }: Placement): Entry[][] {
  const taken = new Set(positions);
  const left = oneTo(n).filter((k) => !taken.has(k));
  if (left.length === 0) return [];
  const [first, last] = [left[0], left[left.length - 1]];
  const ends = first === last ? [[first]] : [[first], [last], [first, last]];
  const signed = [Infinity, -Infinity].flatMap((value) =>
    ends.map((end) => end.map((k): Entry => [k, value])),
  );
  return [...signed, infsAt({ positions: left })];
}

/** `entry` gives an element's parts. */
export function vectorOf(
  precision: Precision,
  n: number,
  entry: (k: number) => readonly number[],
): FloatArray {
  const parts = partsOf(precision);
  const x = new (arrayTypeOf(precision))(n * parts);
  for (let k = 1; k <= n; k++) {
    const element = entry(k);
    for (let part = 0; part < parts; part++) x[(k - 1) * parts + part] = element[part] ?? 0;
  }
  return x;
}

/** A copy with entries replaced. In complex data they go to real and imaginary parts by turns. */
export function planted(x: FloatArray, parts: number, ...lists: Entry[][]): FloatArray {
  const copy = x.slice();
  for (const entries of lists) {
    for (const [k, value] of entries) copy[(k - 1) * parts + ((k - 1) % parts)] = value;
  }
  return copy;
}
